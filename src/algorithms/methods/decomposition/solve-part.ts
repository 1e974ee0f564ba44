/** Branch and cut on one part of a decomposition. */

import { decimalOf } from "../../../base/decimal-sum.js";
import type { Task } from "../../../base/work.js";
import { compile } from "../../../model/compile.js";
import { withTarget } from "../../../model/target.js";
import type { Incumbent } from "../../engine/incumbent.js";
import type { PartJob, PartOutcome } from "../../engine/part-job.js";
import type { Run } from "../../engine/run.js";
import { subSolve } from "../../engine/sub-solve.js";
import { presolveAndBranch } from "../proof/branch-and-cut.js";

/** `onBound` hears of the part's bound as it falls, so that little is lost if the run ends first. */
export function* solvePart(job: PartJob, outer: Run, onBound: (bound: number) => void = () => {}): Task<PartOutcome> {
  const { tolerance, sufficientBound, allowance, start } = job;
  const isSolved = ({ bound, objective }: Incumbent): boolean =>
    bound <= Math.max(objective, sufficientBound) + tolerance;
  const { incumbent } = yield* subSolve(outer, {
    problem: withTarget(compile(job.covering), decimalOf(job.covering.profit.length)),
    solver: presolveAndBranch,
    start,
    liftBound: ({ bound }) => onBound(bound),
    isDone: isSolved,
    allowance,
    // No search runs on a part, so dives are its only heuristic.
    settings: { thresholds: { ...outer.thresholds, maxDivingNonzeros: Infinity } },
  });
  return { best: incumbent.entries[0].assignment, bound: incumbent.bound, isSolved: isSolved(incumbent) };
}
