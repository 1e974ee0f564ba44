/** The arcs that the search on sites considers: for each item, its cheapest facilities, whether they are open or not. */

import { sortEntries, transposeInSlices } from "../../../base/amount-rows.js";
import { type AmountRows, sum, withRoom } from "../../../base/arrays.js";
import type { Task, Work } from "../../../base/work.js";
import type { AssignmentProblem } from "../model/problem.js";

/** The amounts are the arcs' charges. An item's cheapest arcs come first. */
export interface Reach {
  readonly byItem: AmountRows;
  readonly byFacility: AmountRows;
  /** Whether no arc has a charge. */
  readonly isCovering: boolean;
}

/** An item that pays more than its `width` arcs would gets up to this many times as many. */
const MAX_WIDENING = 4;
/** Up to this many times as many facilities as are needed, it is quicker to look at all of them than to search. */
const MAX_SCANNED = 8;

/** Each item gets its `width` cheapest arcs to the wanted facilities, and those that tie with them. `paying` is what it pays now, or 0. */
export function* reachOf(
  { arcs, itemCount, facilityCount }: AssignmentProblem,
  isWanted: Uint8Array,
  width: number,
  paying: (item: number) => number,
  work: Work,
): Task<Reach> {
  const finder = arcs.finder(isWanted);
  const wantedCount = sum(isWanted);
  const start = new Int32Array(itemCount + 1);
  let [index, amount] = [new Int32Array(itemCount), new Float64Array(itemCount)];
  for (let item = 0, size = 0; item < itemCount; item++) {
    let kept = 0;
    for (let count = width; count <= MAX_WIDENING * width; count *= 2) {
      finder.cheapest(item, wantedCount < MAX_SCANNED * count ? wantedCount : count);
      kept = Math.min(count, finder.size);
      if (kept < finder.size) sortEntries(finder.facility, finder.charge, 0, finder.size, kept);
      sortEntries(finder.facility, finder.charge, 0, kept);
      work.done += (arcs.isListed ? 10 + 8 * finder.size : 300 + 30 * finder.size) + 30 * kept;
      if (kept < count || finder.charge[kept - 1] >= paying(item)) break;
    }
    for (let at = kept, last = finder.charge[kept - 1]; at < finder.size; at++) {
      if (finder.charge[at] !== last) continue;
      finder.facility[kept] = finder.facility[at];
      finder.charge[kept++] = last;
    }
    [index, amount] = [withRoom(index, size + kept), withRoom(amount, size + kept)];
    index.set(finder.facility.subarray(0, kept), size);
    amount.set(finder.charge.subarray(0, kept), size);
    size += kept;
    start[item + 1] = size;
    if (work.due()) yield;
  }
  const byItem = { start, index: index.subarray(0, start[itemCount]), amount: amount.subarray(0, start[itemCount]) };
  const isCovering = byItem.amount.every((charge) => charge === 0);
  return { byItem, byFacility: yield* transposeInSlices(byItem, facilityCount, work), isCovering };
}
