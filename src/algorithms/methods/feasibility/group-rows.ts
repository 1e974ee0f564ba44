/**
 * Seeks any answer that meets the groups' targets. On a large problem a tree would take too long, so PDHG comes first. Its bound may
 * rule an answer out, and otherwise dives on its cores and the weighting search take turns with the tree.
 */

import { sum } from "../../../base/arrays.js";
import { type Task, within } from "../../../base/work.js";
import type { Problem } from "../../../model/problem.js";
import type { Run } from "../../engine/run.js";
import { runSchedule, type ScheduledMethod } from "../../engine/schedule.js";
import { SHARE } from "../../engine/share.js";
import { roundValues } from "../../formulations/sets/root.js";
import { coreOf } from "../../presolve/core.js";
import { branchAndCut, presolveAndBranch } from "../proof/branch-and-cut.js";
import { startRelaxation } from "../proof/relaxation-methods.js";
import { groupWeighting } from "../search/group-weighting.js";
import { dive, pdhgDiving } from "../search/pdhg-diving.js";
import { offerRecombined } from "../search/recombine.js";

/** PDHG runs alone until this gap, or for this much work. */
const FIRST_RELAXATION = { gap: 3e-3, work: 1e8, workPerNonzero: 250 } as const;
/** Each dive has a core of this many sets for each one in the LP's point. */
const CORE_FACTORS = [4, 6, 10] as const;

/** It goes on until it is stopped. The caller does that once there is an answer, or the bound rules one out. */
export function* meetGroupRows(run: Run): Task {
  const { problem, monitor, work } = run;
  const relaxation = startRelaxation(run);
  relaxation.byGreedy();
  const tree: ScheduledMethod = {
    ...branchAndCut,
    start: () => presolveAndBranch(run),
    share: () => (relaxation.suitsSimplex ? SHARE.decisive : SHARE.token),
  };
  const methods = [tree, { ...groupWeighting, share: () => SHARE.main }];
  if (relaxation.isSmall) return yield* runSchedule(problem, run, methods);
  monitor.begin("relaxation", "PDHG");
  const allowance = FIRST_RELAXATION.work + FIRST_RELAXATION.workPerNonzero * problem.nonzeroCount;
  yield* within(relaxation.approximate(FIRST_RELAXATION.gap), work, allowance);
  const totals = relaxation.point()?.totals(problem.setCount) ?? new Float64Array(problem.setCount);
  yield* roundValues(problem, totals, run);
  yield* runSchedule(problem, run, [
    ...methods,
    { name: "PDHG", phase: "relaxation", needs: [], start: () => relaxation.approximate(0), share: () => SHARE.main },
    {
      ...pdhgDiving,
      appliesTo: () => true,
      start: () => diveOnCores(problem, sum(totals), run),
      share: () => 2 * SHARE.decisive,
    },
  ]);
}

function* diveOnCores(problem: Problem, chosenCount: number, run: Run): Task {
  for (const factor of CORE_FACTORS) {
    const core = yield* coreOf(problem, run, factor * (chosenCount + 1));
    const selection = yield* dive(core, run);
    if (!selection) return;
    yield* offerRecombined(core, selection, run);
  }
}
