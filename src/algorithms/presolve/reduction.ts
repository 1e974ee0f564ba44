import type { Task, Work } from "../../base/work.js";
import type { ObjectiveName } from "../../model/objective.js";
import type { Problem } from "../../model/problem.js";

/** One step of presolve. It keeps at least one optimal answer, and the value and the cost of every answer that it keeps. */
export interface Reduction {
  readonly name: string;
  /** The objectives for which it has been shown to be valid. It is skipped for all others. */
  readonly objectives: readonly ObjectiveName[];
  appliesTo(problem: Problem): boolean;
  apply(problem: Problem, work: Work): Task<Reduced>;
}

export interface Reduced {
  readonly problem: Problem;
  /** How many sets, items or limits the reduction changed. */
  readonly changes: number;
}
