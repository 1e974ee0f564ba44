/** Where greedy misses the target: seeks the most value until some answer reaches it, or the bound falls below it. */

import type { Task } from "../../../base/work.js";
import type { Assignment } from "../../../model/problem.js";
import { assemble } from "../../../model/problem.js";
import { Findings } from "../../engine/findings.js";
import { Hints } from "../../engine/hints.js";
import { Incumbent } from "../../engine/incumbent.js";
import type { Run } from "../../engine/run.js";

/** Once the target is known to be out of reach, this fraction of the run goes to finding out by how much. */
const EXPLAINING_FRACTION = 1 / 10;
const MAX_EXPLAINING_WORK = 1e8;

/**
 * `maximise` is the strategy for the most value. Unless it is stopped, this ends with an answer or a proof that there
 * is none.
 */
export function* reachTarget(run: Run, base: Assignment, maximise: (run: Run) => Task): Task {
  const { incumbent, work } = run;
  const target = run.problem.target as number;
  const problem = assemble({ ...run.problem, target: null }, run.problem.coveredBy);
  const bestByValue = new Incumbent(problem, work, { alternatives: 0, kindOf: (j) => j, dropsRedundantSets: true });
  const inner: Run = {
    ...run,
    problem,
    incumbent: bestByValue,
    start: base,
    team: null,
    pacing: run.pacing.nested(),
    hints: new Hints(run.hints.timesChosen),
    findings: new Findings(),
  };
  const task = maximise(inner);
  let [offered, giveUpAt] = [bestByValue.entries[0], Infinity];
  try {
    for (let hasEnded = false; !hasEnded && !incumbent.hasAnswer && work.done < giveUpAt; yield) {
      hasEnded = task.next().done === true;

      if (bestByValue.entries[0] !== offered && bestByValue.value >= target)
        incumbent.offer(problem, bestByValue.entries[0].assignment);
      offered = bestByValue.entries[0];
      if (bestByValue.bound < target)
        giveUpAt = Math.min(
          giveUpAt,
          work.done + Math.min(EXPLAINING_FRACTION * run.pacing.horizon, MAX_EXPLAINING_WORK),
        );
    }
  } finally {
    task.return();

    if (!incumbent.hasAnswer && bestByValue.value >= target)
      incumbent.offer(problem, bestByValue.entries[0].assignment);
    if (bestByValue.infeasibility !== null) incumbent.infeasibility = bestByValue.infeasibility;
    else if (!incumbent.hasAnswer && (bestByValue.bound < target || bestByValue.isOptimal))
      incumbent.infeasibility = run.explainShortfall(
        bestByValue.isOptimal ? bestByValue.entries[0].assignment : bestByValue.bound,
      );
  }
}
