/** Branch and cut on one part of a decomposition. */

import type { Task } from "../../../base/work.js";
import { Meter } from "../../../base/work.js";
import { compile } from "../../../model/compile.js";
import { withTarget } from "../../../model/target.js";
import { Incumbent } from "../../engine/incumbent.js";
import type { PartJob, PartOutcome } from "../../engine/part-job.js";
import type { Run } from "../../engine/run.js";
import { newRun } from "../../engine/run.js";
import { presolveSets } from "../../presolve/presolve.js";
import { runBranchAndCut } from "../proof/branch-and-cut.js";

/** `onBound` hears of the part's bound as it falls, so that little is lost if the run ends first. */
export function* solvePart(job: PartJob, outer: Run, onBound: (bound: number) => void = () => {}): Task<PartOutcome> {
  const { tolerance, sufficientBound, allowance } = job;
  const covering = withTarget(compile(job.covering), job.covering.profit.length);
  const { work, random, pacing } = outer;
  // No search runs on a part, so dives are its only heuristic.
  const thresholds = { ...outer.thresholds, maxDivingNonzeros: Infinity };
  const incumbent = new Incumbent(covering, work, { alternatives: 0, kindOf: (j) => j, dropsRedundantSets: true });
  incumbent.offer(covering, job.start);
  const run = newRun({ problem: covering, incumbent, work, random, pacing, thresholds });
  const isSolved = (): boolean => incumbent.bound <= Math.max(incumbent.objective, sufficientBound) + tolerance;
  const meter = new Meter(work);
  for (const _ of meter.run(runBranchAndCut(yield* presolveSets(covering, work), run))) {
    onBound(incumbent.bound);
    if (isSolved() || meter.spent > allowance) break;
    yield;
  }
  return { best: incumbent.entries[0].assignment, bound: incumbent.bound, isSolved: isSolved() };
}
