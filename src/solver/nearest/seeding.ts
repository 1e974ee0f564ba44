/**
 * A first answer for the total distance that needs no lists. Sites are drawn where items travel most, as in the seeding of
 * k-means++ (Arthur and Vassilvitskii, 2007), but in rounds of growing size, so that the distances are found only a few times.
 */

import { BestFit } from "../../algorithms/state/best-fit.js";
import { Loads } from "../../algorithms/state/loads.js";
import { firstAtLeast, sortBy, tabulate } from "../../base/arrays.js";
import type { Random } from "../../base/random.js";
import type { Task } from "../../base/work.js";
import { nearestAmong, presentSets } from "../../model/distances.js";
import type { Assignment } from "../../model/problem.js";
import type { NearestRun } from "./nearest-run.js";

/** Each round may add this fraction of the sets so far. */
const ROUND_GROWTH = 0.5;
/** A drawn item tries this many of its nearest sets. */
const CANDIDATES = 2;
/** The seeding ends after this many draws in a row that add no set. */
const MAX_MISSES = 50;
/** Where costs differ, it is tried again on the cheapest sets, each time on this fraction of those before. */
const CHEAPER_FRACTION = 1 / 5;
/** Those must be at least this many for each chosen set. */
const MIN_POOL = 10;

/** Adds sets to the best answer, and offers the results. Returns the sets among which the best one was drawn. */
export function* seedSites(run: NearestRun): Task<Int32Array> {
  const { best, incumbent } = run;
  const { cost } = run.bare.problem;
  run.monitor.begin("greedy", "distance sampling");
  let bestPool = run.usable;
  for (let pool = sortBy(run.usable.slice(), cost); ; ) {
    const before = run.distance;
    yield* drawSites(run, best, pool);
    if (run.distance < before) bestPool = pool;
    const cheaper = pool.subarray(0, CHEAPER_FRACTION * pool.length);
    if (cheaper.length < MIN_POOL * incumbent.chosenCount || cost[pool[0]] === cost[pool[pool.length - 1]])
      return bestPool;
    pool = cheaper;
  }
}

/** Fills the knapsacks from the pool in a random order. */
export function fillAtRandom(loads: Loads, pool: Int32Array, random: Random): void {
  const fit = new BestFit(loads);
  const order = pool.slice();
  random.shuffle(order);
  for (const j of order) {
    const k = loads.knapsackOf[j] < 0 && loads.keepsSideRows(j, 1) ? fit.find(j) : -1;
    if (k >= 0) loads.assign(j, k);
  }
}

/** Adds sets of the pool to `start` while they fit, and offers the result. If the run is stopped, the rest are taken at random. */
function* drawSites(run: NearestRun, start: Assignment, pool: Int32Array): Task {
  const { located, work, random } = run;
  const { profit } = located;
  const loads = new Loads(run.bare.problem);
  loads.adopt(start);
  const fit = new BestFit(loads);
  let misses = 0;
  try {
    const candidates = yield* nearestAmong(located, pool, CANDIDATES, work);
    while (misses < MAX_MISSES) {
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
    if (misses < MAX_MISSES) fillAtRandom(loads, pool, random);
    run.offer(loads.knapsackOf);
  }
}
