/** The arcs that the search on sites considers: for each item, its cheapest facilities, whether they are open or not. */

import { sortEntries, transposeInSlices } from "../../../base/amount-rows.js";
import { type AmountRows, withRoom } from "../../../base/arrays.js";
import type { Task, Work } from "../../../base/work.js";
import type { AssignmentProblem } from "../model/problem.js";

/** The amounts are the arcs' charges. An item's cheapest arcs come first. */
export interface Reach {
  readonly byItem: AmountRows;
  readonly byFacility: AmountRows;
}

/** An item that pays more than its `width` arcs would gets up to this many times as many. */
const MAX_WIDENING = 8;

/** Each item gets its `width` cheapest arcs to the wanted facilities, and those that tie with them. `paying` is what it pays now, or 0. */
export function* reachOf(
  { arcs, itemCount, facilityCount }: AssignmentProblem,
  isWanted: Uint8Array,
  width: number,
  paying: (item: number) => number,
  work: Work,
): Task<Reach> {
  const finder = arcs.finder(isWanted);
  const start = new Int32Array(itemCount + 1);
  let [index, amount] = [new Int32Array(itemCount), new Float64Array(itemCount)];
  for (let item = 0, size = 0; item < itemCount; item++) {
    let kept = 0;
    for (let count = width; count <= MAX_WIDENING * width; count *= 2) {
      finder.cheapest(item, count);
      if (finder.size > count) sortEntries(finder.facility, finder.charge, 0, finder.size);
      kept = Math.min(count, finder.size);
      work.done += arcs.isListed ? 10 + 12 * finder.size : 500 + 150 * finder.size;
      if (kept < count || finder.charge[kept - 1] >= paying(item)) break;
    }
    while (kept > 0 && kept < finder.size && finder.charge[kept] === finder.charge[kept - 1]) kept++;
    [index, amount] = [withRoom(index, size + kept), withRoom(amount, size + kept)];
    index.set(finder.facility.subarray(0, kept), size);
    amount.set(finder.charge.subarray(0, kept), size);
    sortEntries(index, amount, size, size + kept);
    size += kept;
    start[item + 1] = size;
    if (work.due()) yield;
  }
  const byItem = { start, index: index.subarray(0, start[itemCount]), amount: amount.subarray(0, start[itemCount]) };
  return { byItem, byFacility: yield* transposeInSlices(byItem, facilityCount, work) };
}
