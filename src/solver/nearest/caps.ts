/** The caps of a stage for the total distance: by item, the distance within which its sets are listed. */

import { largest, tabulate } from "../../base/arrays.js";
import type { Task } from "../../base/work.js";
import {
  type Located,
  MAX_TOTAL_PLACES,
  type Nearest,
  nearestAmong,
  placesOfDistances,
} from "../../model/distances.js";
import { sampleOf } from "./lists.js";
import type { NearestRun } from "./nearest-run.js";

/** The first cap is the distance of this nearest set in a random sample, which is dense enough for that. */
const SAMPLE_RANK = 12;
/** A raised cap is this many times the distance of the item's second-nearest chosen set. */
const CAP_MARGIN = 1.1;

/** The caps within which each item has about `listed` sets. */
export function* firstCaps(run: NearestRun, listed: number): Task<Float64Array> {
  const { located, usable, existingDistance, random, work } = run;
  const { profit } = located;
  const sample = sampleOf(usable, (SAMPLE_RANK * usable.length) / listed, random);
  const { distance } = yield* nearestAmong(located, sample, SAMPLE_RANK, work);
  const beyond = beyondAll(run);
  return tabulate(profit.length, (i) =>
    profit[i] > 0 ? Math.min(distance[SAMPLE_RANK * (i + 1) - 1], existingDistance[i], beyond) : 0,
  );
}

/** Each cap is `factor` times the mean of the item's two nearest distances in the best answer. */
export function capsAroundBest(run: NearestRun, factor: number): Float64Array {
  const { located, existingDistance } = run;
  const { distance } = run.judge.serviceOf(run.best);
  const beyond = beyondAll(run);
  return located.profit.map((profit, i) => {
    const wanted = roundedUp(located, (factor * (distance[2 * i] + distance[2 * i + 1])) / 2);
    return profit > 0 ? Math.min(wanted, existingDistance[i], beyond) : 0;
  });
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

/** The next stage's caps, from the service that the last stage's answer gives. */
export function raisedCaps(run: NearestRun, cap: Float64Array, { distance }: Nearest): Float64Array {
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
