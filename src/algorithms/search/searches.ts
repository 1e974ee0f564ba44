/** The weighting and the exchange search as endless tasks, for the strategy to share time among. */

import { type Task, within } from "../../base/work.js";
import { Relaxation } from "../../lp/relaxation/relaxation.js";
import { assemble, type Problem } from "../../model/problem.js";
import { coreBy, leastOfBest } from "../presolve/core.js";
import type { Run } from "../run.js";
import { Solution } from "../state/solution.js";
import { type Batch, batchesOf, exchangeFrom, packSelection } from "./pack-selection.js";
import { Weighting } from "./weighting.js";

/** The work, for each knapsack, that the exchange search first gets to find a better answer. */
const PATIENCE = 1e4;

/** Each round starts afresh from the best answer, on a core of a few sets for each item, and lasts longer. */
export function* weighting(problem: Problem, run: Run): Task {
  const { incumbent, work, random } = run;
  const surplus = yield* scarceSurplus(problem, run);
  for (let round = 0; ; round++) {
    const most = problem.itemCount * 2 ** (2 + (round % 3));
    const core = yield* coreBy(problem, run, surplus, leastOfBest(surplus, most));
    const search = new Weighting(core, incumbent.bestIn(core), random);
    const patience = 4e4 * core.itemCount * (1 + round / 2);
    for (;;) {
      const choice = yield* within(
        search.nextChoice(() => incumbent.value + 1, work),
        work,
        patience,
      );
      if (!choice || (yield* isFruitless(packSelection(core, batchesOf(search.pools.budgets, choice), run, 0)))) break;
    }
  }

  function* isFruitless(task: Task): Task<boolean> {
    const before = incumbent.value;
    yield* task;
    return incumbent.value === before;
  }
}

/** Where the LP covers everything, its prices are all zero. With a little less capacity they tell the sets apart. */
function* scarceSurplus(problem: Problem, { work }: Run): Task<Float64Array> {
  const less = (capacity: number): number => Math.floor(0.98 * capacity);
  const tighter = assemble({ ...problem, clusterCapacity: problem.clusterCapacity.map(less) }, problem.coveredBy);
  const relaxation = new Relaxation(tighter, work, () => {});
  yield* relaxation.approximate(1e-3, 4);
  return relaxation.best?.surplus ?? new Float64Array(problem.setCount);
}

/** Works on the packing: from the best answer, and from the pooled optimum once `pooled` has one. */
export function* exchanging(problem: Problem, run: Run, pooled: () => Batch[] | null): Task {
  for (let round = 0; ; round++) {
    const patience = PATIENCE * (problem.knapsackCount + 10) * (1 + round / 4);
    const choice = round % 2 === 0 ? pooled() : null;
    if (choice) yield* packSelection(problem, choice, run, patience);
    else yield* exchangeFrom(Solution.from(problem, run.incumbent.bestIn(problem)), run, patience);
    yield;
  }
}
