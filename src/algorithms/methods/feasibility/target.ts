/** Where greedy misses the target: seeks the most value until some answer reaches it, or the bound falls below it. */

import type { Task } from "../../../base/work.js";
import type { Assignment } from "../../../model/problem.js";
import { withoutTarget } from "../../../model/target.js";
import type { Run } from "../../engine/run.js";
import { subSolve } from "../../engine/sub-solve.js";

/** Once the target is known to be out of reach, this fraction of the run goes to finding out by how much. */
const EXPLAINING_FRACTION = 1 / 10;
const MAX_EXPLAINING_WORK = 1e8;

/**
 * `maximise` is the strategy for the most value. Unless it is stopped, this ends with an answer or a proof that there
 * is none.
 */
export function* reachTarget(run: Run, base: Assignment, maximise: (run: Run) => Task): Task {
  const { problem, incumbent, work, pacing } = run;
  const { target } = problem;
  let giveUpAt = Infinity;
  yield* subSolve(run, {
    problem: withoutTarget(problem),
    solver: maximise,
    start: base,
    liftAnswer({ assignment, value }) {
      if (value >= target) incumbent.offer(problem, assignment);
    },
    liftBound({ bound }) {
      const allowance = Math.min(EXPLAINING_FRACTION * pacing.horizon, MAX_EXPLAINING_WORK);
      if (bound < target) giveUpAt = Math.min(giveUpAt, work.done + allowance);
    },
    isDone: () => incumbent.hasAnswer || work.done >= giveUpAt,
    conclude({ infeasibility, bound, isOptimal, entries }) {
      if (incumbent.hasAnswer || incumbent.lazyRows.needsRestart) return;
      if (infeasibility !== null) incumbent.infeasibility = infeasibility;
      else if (isOptimal || bound < target)
        incumbent.infeasibility = run.explainShortfall(isOptimal ? entries[0].assignment : bound);
    },
  });
}
