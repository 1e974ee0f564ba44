/**
 * The least total distance. Each stage solves the relaxation of `median-problem.ts`. Where its best answer leaves items at
 * their caps, and that explains much of the gap, the caps are raised and the next stage goes on from there. If it leaves none,
 * its optimum is the true one.
 */

import { BestFit } from "../../algorithms/state/best-fit.js";
import { Loads } from "../../algorithms/state/loads.js";
import { indicesWhere, largest, sequence, sortBy, tabulate } from "../../base/arrays.js";
import type { Task } from "../../base/work.js";
import type { Located } from "../../model/distances.js";
import { MAX_TOTAL_PLACES, type Nearest, nearestAmong, placesOfDistances } from "../../model/distances.js";
import { totalBoundFrom } from "./lagrangian-bounds.js";
import { estimateEntries, listsWithin, sampleOf } from "./lists.js";
import { medianProblem } from "./median-problem.js";
import { MedianStage } from "./median-stage.js";
import type { NearestRun } from "./nearest-run.js";
import { Recentring } from "./recentre.js";
import { seedSites } from "./seeding.js";

/** At first an item lists about this many times the sets that there are for each chosen one: more where that is cheap. */
const LIST_FACTOR = { min: 2.2, max: 5 } as const;
/** It lists at least about this many sets. */
const MIN_LISTED = 24;
/** The first cap is the distance of this nearest set in a random sample, which is dense enough for that. */
const SAMPLE_RANK = 12;

/** A raised cap is this many times the distance of the item's second-nearest chosen set. */
const CAP_MARGIN = 1.1;

/** The work of a certificate for each pair within the caps. Only about half of those are within the prices. */
const WORK_PER_PAIR = 3;

/** Where lists are dear, an item's first cap is this many times the mean of its two nearest distances in a good answer. */
const TIGHT_CAP = 1.2;

export function* leastTotal(run: NearestRun): Task {
  const { located, incumbent, monitor, work, outer } = run;
  const setsPerChoice = run.usable.length / typicalCount(run);
  const affordable = outer.thresholds.cheapListedPairs / located.profit.length;
  const listed =
    MIN_LISTED + Math.max(LIST_FACTOR.min * setsPerChoice, Math.min(LIST_FACTOR.max * setsPerChoice, affordable));
  const mostPerItem =
    "listed" in located.distances ? located.covers.index.length / located.profit.length : run.usable.length;
  const isDear = Math.min(mostPerItem, MIN_LISTED + LIST_FACTOR.min * setsPerChoice) > affordable;
  if (isDear) {
    yield* seedSites(run);
    outer.pacing.ignoresLimits = false;
    yield* new Recentring(run, "total").improve(run.best);
  }
  monitor.begin("setup", "neighbour search");
  let cap = yield* firstCaps(run, listed);
  if (isDear) {
    const { distance } = run.judge.serviceOf(run.best);
    cap = cap.map((first, i) =>
      Math.min(first, roundedUp(located, (TIGHT_CAP * (distance[2 * i] + distance[2 * i + 1])) / 2)),
    );
  }
  // The first answer may be any one set, which is no start for a stage.
  let hasStart = isDear || outer.start !== null || located.minimums.length > 0;
  for (let certifiedAt = 0; !incumbent.isOptimal; hasStart = true) {
    monitor.begin("setup", "neighbour search");
    const stage = yield* buildStage(run, cap);
    const inner = yield* stage.solve(hasStart ? run.best : null, isDear);
    // Where the lists are too long to keep, a pass over them is slow too, so it gets at most half of the work.
    if (!stage.isRelaxation && work.done - certifiedAt >= WORK_PER_PAIR * stage.pairCount) {
      monitor.begin("relaxation", "certificate");
      const prices = stage.pricesOf(inner);
      run.offerPrices({ bound: yield* totalBoundFrom(run, prices), prices });
      certifiedAt = work.done;
    }
    if (run.isGreedy || incumbent.isOptimal) return;
    outer.pacing.ignoresLimits = false;
    yield;
    cap = raisedCaps(run, cap, run.judge.serviceOf(inner.entries[0]?.assignment ?? run.best));
  }
}

/** How many sets an answer has, judged by filling the knapsacks in a random order. */
function typicalCount({ bare, usable, random }: NearestRun): number {
  const loads = new Loads(bare.problem);
  const fit = new BestFit(loads);
  const order = usable.slice();
  random.shuffle(order);
  for (const j of order) {
    const k = fit.find(j);
    if (k >= 0) loads.assign(j, k);
  }
  return Math.max(1, loads.totalHeld);
}

/** The caps within which each item has about `listed` sets. */
function* firstCaps(run: NearestRun, listed: number): Task<Float64Array> {
  const { located, usable, existingDistance, random, work } = run;
  const { profit } = located;
  const sample = sampleOf(usable, (SAMPLE_RANK * usable.length) / listed, random);
  const { distance } = yield* nearestAmong(located, sample, SAMPLE_RANK, work);
  const beyond = beyondAll(run);
  return tabulate(profit.length, (i) =>
    profit[i] > 0 ? Math.min(distance[SAMPLE_RANK * (i + 1) - 1], existingDistance[i], beyond) : 0,
  );
}

/** A whole number above every distance. */
function beyondAll({ located: { distances } }: NearestRun): number {
  if ("listed" in distances) return roundedAbove(largest(distances.listed));
  const { sets, items } = distances.geometry;
  let diagonal = 0;
  for (let axis = 0; axis < 3; axis++) {
    let [low, high] = [Infinity, -Infinity];
    for (const points of [sets, items]) {
      for (let at = axis; at < points.length; at += 3)
        [low, high] = [Math.min(low, points[at]), Math.max(high, points[at])];
    }
    diagonal += high - low;
  }
  return roundedAbove(diagonal);
}

/** Twice a distance has no more decimal places than it has. */
const roundedAbove = (distance: number): number => 2 * distance || 1;

/** A cap has no more decimal places than a distance. */
function roundedUp(located: Located, cap: number): number {
  const places = placesOfDistances(located);
  return places > MAX_TOTAL_PLACES ? cap : Math.ceil(cap * 10 ** places) / 10 ** places;
}

function raisedCaps(run: NearestRun, cap: Float64Array, { distance }: Nearest): Float64Array {
  const { located, existingDistance, distance: known } = run;
  const beyond = beyondAll(run);
  return cap.map((old, i) => {
    if (located.profit[i] === 0) return 0;
    const [first, second] = [distance[2 * i], distance[2 * i + 1]];
    // An item that the relaxation has left unserved gets a cap that costs more than a whole known answer.
    if (first === Infinity) return roundedUp(located, Math.max(2 * old, beyond, (2 * known) / located.profit[i]));
    const wanted = Math.min(
      beyond,
      CAP_MARGIN * (second < Infinity ? second : 2 * first),
      first > old ? Infinity : 2 * old,
    );
    return Math.min(existingDistance[i], Math.max(old, roundedUp(located, wanted)));
  });
}

/** Where the lists would be too long, the stage takes only some of the sets, and its bound does not hold for the others. */
function* buildStage(run: NearestRun, cap: Float64Array): Task<MedianStage> {
  const { located, usable, random, work } = run;
  const expected = yield* estimateEntries(located, usable, cap, random, work);
  const { maxListedPairs } = run.outer.thresholds;
  const isRelaxation = expected <= maxListedPairs;
  const sets = isRelaxation ? usable : yield* someSets(run, (usable.length * maxListedPairs) / expected / 4);
  const lists = yield* listsWithin(located, sets, cap, (expected * sets.length) / usable.length || 0, work);
  return new MedianStage(run, yield* medianProblem(run, lists, cap), cap, isRelaxation, expected);
}

/** The best answer's sets, and about `count` others. Half are random. The others are the nearest candidates of items that lie close to a chosen site. */
function* someSets(run: NearestRun, count: number): Task<Int32Array> {
  const { located, usable, random, work } = run;
  const service = run.judge.serviceOf(run.best);
  const isTaken = Uint8Array.from(run.best, (k) => +(k >= 0));
  for (const j of sampleOf(usable, count / 2, random)) isTaken[j] = 1;
  const { set: nearestCandidate } = yield* nearestAmong(located, usable, 1, work);
  const closeness = tabulate(nearestCandidate.length, (i) => service.distance[2 * i] * random.unit());
  for (const i of sortBy(sequence(closeness.length), closeness).subarray(0, count / 2))
    if (nearestCandidate[i] >= 0) isTaken[nearestCandidate[i]] = 1;
  return indicesWhere(isTaken.length, (j) => isTaken[j] === 1);
}
