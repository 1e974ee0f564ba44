import type { Task, Work } from "../../base/work.js";
import type { Problem } from "../../model/problem.js";
import type { Conditional } from "../../model/properties.js";

/** One step of presolve. It keeps at least one optimal answer, and the value and the cost of every answer that it keeps. */
export interface Reduction extends Conditional {
  readonly name: string;
  /** Whether it could find anything, where its `needs` are met. It must be valid wherever those are. */
  appliesTo?(problem: Problem): boolean;
  apply(problem: Problem, work: Work): Task<Reduced>;
}

export interface Reduced {
  readonly problem: Problem;
  /** How many sets, items or limits the reduction changed. */
  readonly changes: number;
}
