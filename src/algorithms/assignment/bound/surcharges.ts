/**
 * Thins out a network. Where far more copies would gain from a facility than it can hold, its capacity is sure to have a high price. Charging most of that
 * price to each arc, and giving it back to the slot for its whole capacity, loses nothing while the slot stays full, and leaves few arcs with any gain.
 */

import { sortEntries } from "../../../base/amount-rows.js";
import type { Task, Work } from "../../../base/work.js";
import type { AssignmentProblem } from "../model/problem.js";
import { Arcs, type Network, rowPriceOfCost } from "./domain.js";

/** The fraction of its charge that a facility spreads over its capacity. A slot that is worth opening is nearly full. */
const SPREAD = 0.8;

/** Surcharges that spread most of each slot's charge over its capacity in one resource. */
export function spreadCharges({ capacity, localCount, charge }: AssignmentProblem, resource: number): Float64Array {
  return capacity.map((room, at) =>
    at % localCount === resource && room > 0 ? (SPREAD * charge[Math.floor(at / localCount)]) / room : 0,
  );
}

/** A facility's price is that at which its gaining arcs would fill it this many times, less `margin`. */
const FILLINGS = 1.5;

export function* withRaisedSurcharges(
  problem: AssignmentProblem,
  { arcs, priceLimits, surcharge: given }: Network,
  prices: Float64Array,
  margin: number,
  work: Work,
): Task<Network> {
  const { facilityCount, localCount, capacity, itemCount, stays } = problem;
  const { start, item, charge, cost, most } = arcs;
  const surcharge = given?.slice() ?? new Float64Array(capacity.length);
  const [order, key] = [
    new Int32Array(itemCount + stays.index.length),
    new Float64Array(itemCount + stays.index.length),
  ];
  const kept = new Arcs(facilityCount, arcs.size);
  for (let k = 0, size = 0; k < facilityCount; k++) {
    const room = capacity[k * localCount];
    const rowPrice = rowPriceOfCost(problem, prices, k);
    let count = 0;
    for (let arc = start[k]; arc < start[k + 1]; arc++) {
      key[count] = rowPrice + margin - (prices[item[arc]] - charge[arc]) / cost[arc];
      if (cost[arc] > 0 && key[count] < 0) order[count++] = arc;
    }
    sortEntries(order, key, 0, count);
    let price = 0;
    for (let at = 0, load = 0; at < count && price === 0; at++) {
      load += most[order[at]] * cost[order[at]];
      if (load > FILLINGS * room) price = -key[at];
    }
    surcharge[k * localCount] += price;
    const leastRowPrice = priceLimits ? rowPriceOfCost(problem, priceLimits, k) : 0;
    for (let arc = start[k]; arc < start[k + 1]; arc++) {
      const raised = charge[arc] + price * cost[arc];
      if (!priceLimits || raised + leastRowPrice * cost[arc] < priceLimits[item[arc]])
        kept.set(size++, item[arc], raised, cost[arc], most[arc]);
    }
    kept.start[k + 1] = size;
    if (work.due(20 + 12 * (start[k + 1] - start[k]) + 40 * count)) yield;
  }
  return { arcs: kept, priceLimits, surcharge };
}
