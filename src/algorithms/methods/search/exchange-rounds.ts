/** The exchange search as a method of the portfolio. */

import type { Method } from "../../engine/method.js";
import { exchangeFrom, packSelection } from "../../packing/pack-selection.js";
import { belowBestCost } from "../../presolve/core.js";
import { Solution } from "../../state/solution.js";

/** The work, for each knapsack, that the search first gets to find a better answer. */
const PATIENCE = 1e4;

export const exchangeSearch: Method = {
  name: "breakout local search",
  phase: "search",
  needs: ["binary"],
  appliesTo: ({ problem }) => problem.disjoint || problem.knapsackCount > 1,
  /** Works on the packing: from the best answer, and from the surrogate optimum once there is one. */
  *start(original, run) {
    for (let round = 0; ; round++) {
      const problem = belowBestCost(original, run);
      const patience = PATIENCE * (problem.knapsackCount + 10) * (1 + round / 4);
      const choice = round % 2 === 0 ? run.hints.surrogateSelection : null;
      if (choice) yield* packSelection(problem, choice, run, patience);
      else yield* exchangeFrom(Solution.from(problem, run.incumbent.bestIn(problem)), run, patience);
      yield;
    }
  },
};
