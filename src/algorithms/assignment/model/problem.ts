/**
 * The assignment problem: items go whole into facilities, which have capacities and may have to be opened, at the least charge.
 *
 * An item has `copies` that are alike, and each copy is a *unit*. A facility has a `count` of copies that are alike, and a copy in use is a
 * *slot*. The counts of the slots are a *fleet*. Amounts and capacities are integers. Nothing here knows of ids, knapsacks or sets.
 */

import type { AmountRows, Rows } from "../../../base/arrays.js";
import type { ArcSource } from "./arc-source.js";

/** The conditions that join facilities. Each row is Σ amount ≤ capacity. */
export interface SharedRows {
  readonly capacity: Float64Array;
  /** By row: the cluster that owns it, as a node. Nothing counts towards it while that is closed. */
  readonly node: Int32Array;
  /** By `zoneOf(facility)` × `resourceCount` + resource: the rows towards which a use of that resource in that facility counts. */
  readonly byUse: Rows;
  /** By facility: what each of its slots adds. A slot with a negative amount helps a row, and is *held*: it counts even if it is empty. */
  readonly byOpening: AmountRows;
  /** By item: what each copy that stays out adds. These amounts may have either sign, and such a row has no others. */
  readonly byLeaving: AmountRows;
}

/** By item with several copies: the facilities at which up to `amount` of them pay `rebate` less. Each of those has a count of 1. */
export interface Stays extends AmountRows {
  readonly rebate: number;
}

export interface AssignmentProblem {
  readonly itemCount: number;
  readonly facilityCount: number;
  /** By item. Its units are `firstUnit[item]` … `firstUnit[item + 1] − 1`. */
  readonly copies: Int32Array;
  readonly firstUnit: Int32Array;
  /** By item: what a copy pays if it stays out, or Infinity if it must be placed. */
  readonly leaveCharge: Float64Array;
  readonly arcs: ArcSource;
  /** By item: no arc of it has a lower cost. */
  readonly leastCost: Float64Array;
  readonly stays: Stays;
  /** Resource 0 is the cost, which belongs to the arc. The first `localCount` resources are those that some facility limits. */
  readonly resourceCount: number;
  readonly localCount: number;
  /** By item: its other resources, ascending. */
  readonly uses: AmountRows;
  /** By facility × `localCount` + resource. It may be Infinity. */
  readonly capacity: Float64Array;
  /** By facility. It is never more than the number of units. */
  readonly count: Int32Array;
  /** By node: the facilities, then the clusters, each before the one that it lies in, and last the root, whose parent is −1. */
  readonly parent: Int32Array;
  /** By node: what each slot of a facility pays, and what a cluster pays if it has a slot. */
  readonly charge: Float64Array;
  readonly rows: SharedRows;
  /** Every answer pays this too. */
  readonly offset: number;
  /** Every answer's charge is a multiple of this. It is 0 if there is no such number. */
  readonly step: number;
}

/** Every problem passes through here, so that all have one shape for the compiler. */
export function assignmentProblem(
  parts: Omit<AssignmentProblem, "itemCount" | "facilityCount" | "firstUnit">,
): AssignmentProblem {
  const { copies, count } = parts;
  const firstUnit = new Int32Array(copies.length + 1);
  for (let item = 0; item < copies.length; item++) firstUnit[item + 1] = firstUnit[item] + copies[item];
  return {
    itemCount: copies.length,
    facilityCount: count.length,
    copies,
    firstUnit,
    leaveCharge: parts.leaveCharge,
    arcs: parts.arcs,
    leastCost: parts.leastCost,
    stays: parts.stays,
    resourceCount: parts.resourceCount,
    localCount: parts.localCount,
    uses: parts.uses,
    capacity: parts.capacity,
    count,
    parent: parts.parent,
    charge: parts.charge,
    rows: parts.rows,
    offset: parts.offset,
    step: parts.step,
  };
}

/** Whether copies are charged for leaving an earlier plan. Each pays that in the offset, and gets it back if it stays. */
export function hasMoves({ stays }: AssignmentProblem): boolean {
  return stays.rebate > 0;
}

/** The most that a copy of an item can get back for staying where it was. */
export function rebateOf({ stays }: AssignmentProblem, item: number): number {
  return stays.start[item] < stays.start[item + 1] ? stays.rebate : 0;
}

/** Whether it is a plain choice of sites: single items and facilities, one resource, no clusters and no earlier plan. */
export function isSiting(problem: AssignmentProblem): boolean {
  const { resourceCount, parent, facilityCount, itemCount, count, rows } = problem;
  const isFlat = resourceCount === 1 && parent.length === facilityCount + 1 && rows.byUse.index.length === 0;
  return isFlat && unitCount(problem) === itemCount && !hasMoves(problem) && count.every((slots) => slots <= 1);
}

/** Whether a facility's slots count although they hold nothing. */
export function isHeld({ rows: { byOpening } }: AssignmentProblem, facility: number): boolean {
  for (let e = byOpening.start[facility]; e < byOpening.start[facility + 1]; e++)
    if (byOpening.amount[e] < 0) return true;
  return false;
}

/** By facility: 1 if it has any of these slots. */
export function facilitiesWith({ facilityCount }: AssignmentProblem, slots: Int32Array): Uint8Array {
  return new Uint8Array(facilityCount).map((_, k) => +(slots[k] > 0));
}

export function unitCount({ firstUnit, itemCount }: AssignmentProblem): number {
  return firstUnit[itemCount];
}

/** The cluster that a facility lies in directly, counted from 0. The facilities of one zone draw on the same rows. */
export function zoneOf({ parent, facilityCount }: AssignmentProblem, facility: number): number {
  return parent[facility] - facilityCount;
}

/** By unit: its item. */
export function itemsOfUnits({ firstUnit, itemCount }: AssignmentProblem): Int32Array {
  const items = new Int32Array(firstUnit[itemCount]);
  for (let item = 0; item < itemCount; item++)
    for (let unit = firstUnit[item]; unit < firstUnit[item + 1]; unit++) items[unit] = item;
  return items;
}

/** The most of a resource that one slot of a facility could take if it were the only one. */
export function roomOf(problem: AssignmentProblem, facility: number, resource: number): number {
  const { capacity, localCount, resourceCount, rows } = problem;
  const { start, index } = rows.byUse;
  const at = zoneOf(problem, facility) * resourceCount + resource;
  let room = resource < localCount ? capacity[facility * localCount + resource] : Infinity;
  for (let e = start[at]; e < start[at + 1]; e++) room = Math.min(room, rows.capacity[index[e]]);
  return room;
}

/** Adds to `totals`, by row, what some copies of an item use in a facility where each has this cost. */
export function addToRows(
  problem: AssignmentProblem,
  totals: Float64Array,
  facility: number,
  item: number,
  cost: number,
  copies: number,
): void {
  const { uses } = problem;
  const { start, index } = problem.rows.byUse;
  const first = zoneOf(problem, facility) * problem.resourceCount;
  for (let e = start[first]; e < start[first + 1]; e++) totals[index[e]] += copies * cost;
  for (let use = uses.start[item]; use < uses.start[item + 1]; use++) {
    const at = first + uses.index[use];
    for (let e = start[at]; e < start[at + 1]; e++) totals[index[e]] += copies * uses.amount[use];
  }
}

/** By resource: the least that the items which must be placed use together. */
export function demandsOf({
  itemCount,
  resourceCount,
  copies,
  leaveCharge,
  leastCost,
  uses,
}: AssignmentProblem): Float64Array {
  const demand = new Float64Array(resourceCount);
  for (let item = 0; item < itemCount; item++) {
    if (leaveCharge[item] < Infinity) continue;
    demand[0] += copies[item] * leastCost[item];
    for (let e = uses.start[item]; e < uses.start[item + 1]; e++)
      demand[uses.index[e]] += copies[item] * uses.amount[e];
  }
  return demand;
}

/** The most of a resource that this many slots of each facility could take together, under the clusters' limits. */
export function totalRoom(problem: AssignmentProblem, slots: ArrayLike<number>, resource: number): number {
  const { parent, facilityCount, resourceCount, rows } = problem;
  const below = new Float64Array(parent.length - facilityCount);
  for (let k = 0; k < facilityCount; k++)
    if (slots[k] > 0) below[zoneOf(problem, k)] += slots[k] * roomOf(problem, k, resource);
  for (let zone = 0; zone < below.length; zone++) {
    const at = zone * resourceCount + resource;
    for (let e = rows.byUse.start[at]; e < rows.byUse.start[at + 1]; e++)
      below[zone] = Math.min(below[zone], rows.capacity[rows.byUse.index[e]]);
    if (zone + 1 < below.length) below[zoneOf(problem, facilityCount + zone)] += below[zone];
  }
  return below[below.length - 1];
}
