/** Row weighting local search as a method of the portfolio. */

import { type Task, within } from "../../../base/work.js";
import { Relaxation } from "../../../lp/relaxation/relaxation.js";
import { costAllowedFor } from "../../../model/objective.js";
import { type Problem, withCapacities } from "../../../model/problem.js";
import type { Method } from "../../engine/method.js";
import type { Run } from "../../engine/run.js";
import { batchesOf } from "../../packing/batches.js";
import { packSelection } from "../../packing/pack-selection.js";
import { belowBestCost, coreBy, coreOf, reducedCostThreshold } from "../../presolve/core.js";
import { RowWeighting } from "./row-weighting.js";

export const rowWeighting: Method = {
  name: "row weighting",
  phase: "search",
  // It mends a broken budget by dropping sets, which does not mend a side row.
  needs: ["binary", "overlapping", "no side rows", "no group rows"],
  start: weightingRounds,
};

/** Sets are ranked by their reduced costs at this fraction of each capacity. */
const SCARCER = 0.98;
/** The work, for each item, that a first round of the weighting search gets to find a better answer. */
const WEIGHTING_PATIENCE = 4e4;

/** Each round starts afresh from the best answer, on a core of a few sets for each item, and lasts longer. */
function* weightingRounds(problem: Problem, run: Run): Task {
  const { incumbent, work, random } = run;
  const reducedCost = problem.objective === "mostValue" ? yield* scarceReducedCosts(problem, run) : null;
  for (let round = 0; ; round++) {
    const coreSize = problem.itemCount * 2 ** (2 + (round % 3));
    const core = reducedCost
      ? yield* coreBy(problem, run, reducedCost, reducedCostThreshold(reducedCost, coreSize))
      : belowBestCost(yield* coreOf(problem, run, coreSize), run);
    const search = new RowWeighting(core, incumbent.bestIn(core), random);
    const patience = WEIGHTING_PATIENCE * core.itemCount * (1 + round / 2);
    for (;;) {
      search.softBudgets.limitCost(costAllowedFor(problem, incumbent.cutoff));
      const choice = yield* within(
        search.nextChoice(() => incumbent.wanted, work),
        work,
        patience,
      );
      const before = incumbent.objective;
      if (choice) yield* packSelection(core, batchesOf(search.softBudgets.budgets, choice), run, 0);
      if (incumbent.objective === before) break;
    }
  }
}

/** Where the LP covers everything, its multipliers are all zero. With a little less capacity they tell the sets apart. */
function* scarceReducedCosts(problem: Problem, { work }: Run): Task<Float64Array> {
  const capacity = problem.limits.capacity.map((limitCapacity, limit) =>
    limit <= problem.tree.root ? Math.floor(SCARCER * limitCapacity) : limitCapacity,
  );
  const tighter = withCapacities(problem, capacity);
  const relaxation = new Relaxation(tighter, work, () => {});
  yield* relaxation.approximate(1e-3, { maxRounds: 4 });
  return relaxation.best?.reducedCost ?? new Float64Array(problem.setCount);
}
