/**
 * First prices for a siting problem whose arcs have no charges. Each facility shares its price among the most load that it could serve, and each item pays
 * the least share that it can get, or what staying out would cost. No facility then gains anything, and where all fill up, the bound is the sum of their capacities.
 */

import { sequence, sortBy, tabulate } from "../../../base/arrays.js";
import { rootOpeningRow } from "../bound/opening-price.js";
import type { ListedArcs } from "../model/arc-source.js";
import type { AssignmentProblem } from "../model/problem.js";

export function coveringPrices(problem: AssignmentProblem, arcs: ListedArcs): Float64Array {
  const { itemCount, leaveCharge, rows, charge } = problem;
  const prices = new Float64Array(itemCount + rows.capacity.length);
  const opening = rootOpeningRow(problem);
  if (charge.some((own) => own > 0) || !opening) {
    const share = leastShares(problem, arcs, charge);
    const { start, index, amount } = rows.byLeaving;
    // The first row on staying out is the target, if there is one. Each item that may stay out then costs its amount at that row's price.
    const row = index.at(0) ?? -1;
    const inRow = tabulate(itemCount, (item) =>
      leaveCharge[item] < Infinity && start[item] < start[item + 1] && index[start[item]] === row
        ? amount[start[item]]
        : 0,
    );
    const price = row < 0 ? 0 : breakingRatio(share, inRow, rows.capacity[row]);
    if (row >= 0) prices[itemCount + row] = price;
    for (let item = 0; item < itemCount; item++)
      prices[item] = Math.min(share[item], leaveCharge[item] + price * inRow[item]);
  } else {
    const share = leastShares(problem, arcs, opening.amount);
    const finite = leaveCharge.reduce((most, own) => (own < Infinity ? Math.max(most, own) : most), 1);
    const worth = leaveCharge.map((own) => Math.min(own, finite));
    const price = breakingRatio(worth, share, rows.capacity[opening.row]);
    prices[itemCount + opening.row] = price;
    for (let item = 0; item < itemCount; item++) prices[item] = Math.min(leaveCharge[item], price * share[item]);
  }
  return prices;
}

/** By item: the least share that it can take of a facility's amount. It is 0 for an item without arcs. */
function leastShares(
  { itemCount, capacity, leastCost }: AssignmentProblem,
  { start, index, size }: ListedArcs,
  amount: Float64Array,
): Float64Array {
  const inReach = new Float64Array(capacity.length);
  for (let item = 0, arc = 0; arc < size; item++)
    for (; arc < start[item + 1]; arc++) inReach[index[arc]] += leastCost[item];
  const rate = capacity.map((own, k) => amount[k] / (Math.min(own, inReach[k]) || 1));
  return tabulate(itemCount, (item) => {
    let least = start[item] < start[item + 1] ? Infinity : 0;
    for (let arc = start[item]; arc < start[item + 1]; arc++) least = Math.min(least, rate[index[arc]]);
    return least * leastCost[item];
  });
}

/** Takes the entries by falling gain per weight, and returns that ratio for the first one that no longer fits the room, or 0. */
function breakingRatio(gain: Float64Array, weight: Float64Array, room: number): number {
  const key = tabulate(gain.length, (at) => (weight[at] > 0 ? -gain[at] / weight[at] : 0));
  let left = room;
  for (const at of sortBy(sequence(gain.length), key)) {
    left -= weight[at];
    if (left < 0) return 0 - key[at];
  }
  return 0;
}
