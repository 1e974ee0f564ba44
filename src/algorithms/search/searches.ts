/** The weighting and the exchange search as endless tasks, for the strategy to share time among. */
import type { Problem } from "../../model/problem.js";
import type { Task } from "../../model/work.js";

import type { Run } from "../run.js";
import { Solution } from "../state/solution.js";

import { type Batch, batchesOf, exchangeFrom, realise } from "./realise.js";
import { Weighting } from "./weighting.js";

/** The work, for each knapsack, that the exchange search first gets to find a better answer. */
const PATIENCE = 1e4;

export function* weighting(problem: Problem, run: Run): Task {
  const { keeper, work, random } = run;
  const search = new Weighting(problem, keeper.bestIn(problem), random);
  for (;;) {
    const choice = yield* search.nextChoice(() => keeper.value + 1, work);
    yield* realise(problem, batchesOf(search.pools.budgets, choice), run, 0);
    yield;
  }
}

/** Works on the packing: from the best answer, and from the pooled optimum once `pooled` has one. */
export function* exchanging(problem: Problem, run: Run, pooled: () => Batch[] | null): Task {
  for (let round = 0; ; round++) {
    const patience = PATIENCE * (problem.knapsackCount + 10) * (1 + round / 4);
    const choice = round % 2 === 0 ? pooled() : null;
    if (choice) yield* realise(problem, choice, run, patience);
    else yield* exchangeFrom(Solution.from(problem, run.keeper.bestIn(problem)), run, patience);
    yield;
  }
}
