/** The branch-and-bound model of a list of patterns: it branches on the sets, and then on the patterns. */

import { sequence } from "../../../base/arrays.js";
import type { Task, Work } from "../../../base/work.js";
import type { Program } from "../../../lp/simplex/program.js";
import { WarmEngine } from "../../../lp/simplex/warm.js";
import type { BranchModel, LeafOutcome } from "../../../mip/tree/branch-and-bound.js";
import type { Relaxation } from "../../../mip/tree/relaxation.js";
import { LIGHT_STRONG_BRANCHING } from "../../../mip/tree/reliability-branching.js";
import type { Problem } from "../../../model/problem.js";
import type { Incumbent } from "../../engine/incumbent.js";
import { assignmentOf, type Pattern } from "./program.js";

export interface PatternTreeDescription {
  readonly kind: "patterns";
  readonly problem: Problem;
  readonly program: Program;
  readonly patterns: readonly Pattern[];
  /** Pattern f is this column + f. */
  readonly firstPattern: number;
  readonly basis: Uint8Array;
}

export function patternModel(
  { problem, program, patterns, firstPattern, basis }: PatternTreeDescription,
  { incumbent, work }: { incumbent: Incumbent; work: Work },
): BranchModel {
  const engine = new WarmEngine(program, work);
  engine.setBasis(basis);
  const columns = sequence(patterns.length).map((f) => firstPattern + f);
  return {
    engine,
    strongBranching: LIGHT_STRONG_BRANCHING,
    priorityClasses: [sequence(problem.setCount), columns],
    *evaluateLeaf({ values, domain: { lower, upper } }: Relaxation): Task<LeafOutcome> {
      const used = columns.filter((column) => values[column] > 0.5);
      incumbent.offer(
        problem,
        assignmentOf(
          problem,
          Array.from(used, (column) => patterns[column - firstPattern]),
        ),
      );
      yield;
      const isFree = (column: number): boolean => lower[column] < upper[column];
      return used.find(isFree) ?? columns.find(isFree) ?? "closed";
    },
  };
}
