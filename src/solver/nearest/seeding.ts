/**
 * A first answer for the total distance that needs no lists. Sites are drawn where items travel most, as in the seeding of
 * k-means++ (Arthur and Vassilvitskii, 2007), but in rounds of growing size, so that the distances are found only a few times.
 */

import { BestFit } from "../../algorithms/state/best-fit.js";
import { Loads } from "../../algorithms/state/loads.js";
import { firstAtLeast, tabulate } from "../../base/arrays.js";
import type { Task } from "../../base/work.js";
import { nearestAmong, presentSets } from "../../model/distances.js";
import type { NearestRun } from "./nearest-run.js";

/** Each round may add this fraction of the sets so far. */
const ROUND_GROWTH = 0.5;
/** A drawn item tries this many of its nearest sets. */
const CANDIDATES = 2;
/** The seeding ends after this many draws in a row that add no set. */
const MAX_MISSES = 50;

/** Adds sets to the best answer while they fit, and offers the result, also if the run is stopped. */
export function* seedSites(run: NearestRun): Task {
  const { located, work, random } = run;
  const { profit } = located;
  run.monitor.begin("greedy", "distance sampling");
  const candidates = yield* nearestAmong(located, run.usable, CANDIDATES, work);
  const loads = new Loads(run.bare.problem);
  loads.adopt(run.best);
  const fit = new BestFit(loads);
  try {
    for (let misses = 0; misses < MAX_MISSES; ) {
      const present = presentSets(located, (j) => loads.knapsackOf[j] >= 0);
      const { distance } = yield* nearestAmong(located, present, 1, work);
      let total = 0;
      // By item: the travel that nearer sets could save, for this item and all before it.
      const savings = tabulate(profit.length, (i) => {
        if (profit[i] > 0) total += profit[i] * Math.max(0, distance[i] - candidates.distance[CANDIDATES * i]);
        return total;
      });
      for (let left = ROUND_GROWTH * present.length + 1; left > 0 && misses < MAX_MISSES; misses++) {
        const i = Math.min(profit.length - 1, firstAtLeast(savings, total * random.unit()));
        const isFree = (set: number): boolean => set >= 0 && loads.knapsackOf[set] < 0 && loads.keepsSideRows(set, 1);
        const j = candidates.set
          .subarray(CANDIDATES * i, CANDIDATES * (i + 1))
          .find((set) => isFree(set) && fit.find(set) >= 0);
        if (j === undefined) continue;
        loads.assign(j, fit.find(j));
        [left, misses] = [left - 1, -1];
      }
    }
  } finally {
    run.offer(loads.knapsackOf);
  }
}
