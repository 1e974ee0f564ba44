/** What is left to decide at a node of a tree: the copies still to place, the arcs that they may take, and the room for them. */

import { tabulate, withRoom } from "../../../base/arrays.js";
import { entryOf } from "../../../base/sorted-rows.js";
import type { Task, Work } from "../../../base/work.js";
import { type AssignmentProblem, zoneOf } from "../model/problem.js";
import type { FleetRanges } from "./fleet-ranges.js";

/** By facility. An item that has a rebate there has two arcs: one for the copies that get it, and one for the others. */
export class Arcs {
  readonly start: Int32Array;
  readonly item: Int32Array;
  readonly charge: Float64Array;
  readonly cost: Float64Array;
  /** The most copies that one slot may take along the arc. */
  readonly most: Int32Array;

  constructor(facilityCount: number, size: number) {
    // Small arrays are slow to allocate, so these share a buffer.
    const buffer = new ArrayBuffer(24 * size + 4 * (facilityCount + 1));
    this.charge = new Float64Array(buffer, 0, size);
    this.cost = new Float64Array(buffer, 8 * size, size);
    this.item = new Int32Array(buffer, 16 * size, size);
    this.most = new Int32Array(buffer, 20 * size, size);
    this.start = new Int32Array(buffer, 24 * size, facilityCount + 1);
  }

  get size(): number {
    return this.start[this.start.length - 1];
  }

  set(arc: number, item: number, charge: number, cost: number, most: number): void {
    this.item[arc] = item;
    this.charge[arc] = charge;
    this.cost[arc] = cost;
    this.most[arc] = most;
  }
}

/**
 * The arcs that matter while the prices keep their limits. A large problem is also relaxed: the arcs' charges include a `surcharge` on what they use of a slot,
 * and the slot gets that back for its whole capacity. So a slot that is not full pays less than it should, and fewer arcs gain anything.
 */
export interface Network {
  readonly arcs: Arcs;
  /** By item: the highest price. By row: the lowest. It is `null` if no arc is left out. */
  readonly priceLimits: Float64Array | null;
  /** Indexed like the problem's capacities, or `null` for none. */
  readonly surcharge: Float64Array | null;
}

export interface Domain {
  readonly network: Network;
  readonly ranges: FleetRanges;
  /** By item: the copies still to decide, and the most of them that may stay out. */
  readonly left: Int32Array;
  readonly leavable: Int32Array;
  /** Indexed like the problem's capacities. */
  readonly room: Float64Array;
  /** By shared row: what the decided copies use. */
  readonly rowLoad: Float64Array;
  /** The problem's offset, and the charges of the decided copies. */
  readonly paid: number;
}

/** The domain in which no copy is decided. */
export function openDomain(problem: AssignmentProblem, network: Network, ranges: FleetRanges): Domain {
  const { copies, leaveCharge, capacity, rows, offset } = problem;
  return {
    network,
    ranges,
    left: copies,
    leavable: copies.map((count, item) => (leaveCharge[item] < Infinity ? count : 0)),
    room: capacity,
    rowLoad: new Float64Array(rows.capacity.length),
    paid: offset,
  };
}

/** What a unit of cost pays to the shared rows in a facility. */
export function rowPriceOfCost(problem: AssignmentProblem, prices: Float64Array, facility: number): number {
  const { start, index } = problem.rows.byUse;
  const at = zoneOf(problem, facility) * problem.resourceCount;
  let total = 0;
  for (let e = start[at]; e < start[at + 1]; e++) total += prices[problem.itemCount + index[e]];
  return total;
}

/** What a copy pays of a facility's surcharges, where it has this cost. */
export function surchargeOn(
  { uses, localCount }: AssignmentProblem,
  surcharge: Float64Array,
  facility: number,
  item: number,
  cost: number,
): number {
  let total = surcharge[facility * localCount] * cost;
  for (let e = uses.start[item]; e < uses.start[item + 1] && uses.index[e] < localCount; e++)
    total += surcharge[facility * localCount + uses.index[e]] * uses.amount[e];
  return total;
}

/** What a slot of a facility gets back. */
export function refundOf(
  { capacity, localCount }: AssignmentProblem,
  surcharge: Float64Array,
  facility: number,
): number {
  let total = 0;
  for (let at = facility * localCount; at < (facility + 1) * localCount; at++)
    if (surcharge[at] > 0) total += surcharge[at] * capacity[at];
  return total;
}

export function* buildNetwork(
  problem: AssignmentProblem,
  isWanted: Uint8Array,
  priceLimits: Float64Array | null,
  surcharge: Float64Array | null,
  work: Work,
): Task<Network> {
  const { itemCount, facilityCount, localCount, copies, stays } = problem;
  const rowPrice = tabulate(facilityCount, (k) => (priceLimits ? rowPriceOfCost(problem, priceLimits, k) : 0));
  const finder = problem.arcs.finder(
    isWanted,
    rowPrice.map((price, k) => price + (surcharge ? surcharge[k * localCount] : 0)),
  );
  const leastSurcharge = tabulate(localCount, (resource) =>
    surcharge && isWanted.includes(1)
      ? isWanted.reduce(
          (least, marked, k) => (marked ? Math.min(least, surcharge[k * localCount + resource]) : least),
          Infinity,
        )
      : 0,
  );
  const found = new FoundArcs();
  for (let item = 0; item < itemCount; item++) {
    if (copies[item] === 0) continue;
    const highest = priceLimits ? priceLimits[item] : Infinity;
    const hasStays = stays.start[item] < stays.start[item + 1];
    finder.below(item, highest - surchargeOn(problem, leastSurcharge, 0, item, 0));
    for (let at = 0; at < finder.size; at++) {
      const [k, cost] = [finder.facility[at], finder.cost[at]];
      const charge = finder.charge[at] + (surcharge ? surchargeOn(problem, surcharge, k, item, cost) : 0);
      const stay = hasStays ? entryOf(stays, item, k) : -1;
      const rebated = stay < 0 ? 0 : Math.min(copies[item], stays.amount[stay]);
      if (rebated > 0) found.add(k, item, charge - stays.rebate, cost, rebated);
      if (rebated < copies[item] && charge + rowPrice[k] * cost < highest)
        found.add(k, item, charge, cost, copies[item] - rebated);
    }
    if (work.due(problem.arcs.isListed ? 10 + 12 * finder.size : 300 + 40 * finder.size)) yield;
  }
  return { arcs: found.byFacility(facilityCount), priceLimits, surcharge };
}

/** Arcs in the order in which they were found. */
class FoundArcs {
  private size = 0;
  /** For each: its facility, its item and its most copies; and its charge and its cost. */
  private whole = new Int32Array(3 * 256);
  private amounts = new Float64Array(2 * 256);

  add(facility: number, item: number, charge: number, cost: number, most: number): void {
    const at = this.size++;
    if (2 * at === this.amounts.length) {
      this.whole = withRoom(this.whole, 3 * this.size);
      this.amounts = withRoom(this.amounts, 2 * this.size);
    }
    this.whole[3 * at] = facility;
    this.whole[3 * at + 1] = item;
    this.whole[3 * at + 2] = most;
    this.amounts[2 * at] = charge;
    this.amounts[2 * at + 1] = cost;
  }

  byFacility(facilityCount: number): Arcs {
    const { size, whole, amounts } = this;
    const arcs = new Arcs(facilityCount, size);
    for (let at = 0; at < size; at++) arcs.start[whole[3 * at] + 1]++;
    for (let k = 0; k < facilityCount; k++) arcs.start[k + 1] += arcs.start[k];
    const next = arcs.start.slice();
    for (let at = 0; at < size; at++)
      arcs.set(next[whole[3 * at]]++, whole[3 * at + 1], amounts[2 * at], amounts[2 * at + 1], whole[3 * at + 2]);
    return arcs;
  }
}
