/** Greedy insertion: the units that are outside go, largest first, to the cheapest slot with room, which may be a new one. */

import { indicesWhere, sortBy, tabulate } from "../../../base/arrays.js";
import type { Task, Work } from "../../../base/work.js";
import type { ArcFinder } from "../model/arc-source.js";
import { type AssignmentProblem, roomOf } from "../model/problem.js";
import { type Loading, OUTSIDE } from "./loading.js";

/** An item first looks at this many of its cheapest facilities. */
const NEAR = 16;
/** First fit tries at most this many of a facility's slots. It passes over the older ones once those have failed very often. */
const MAX_TRIED = 600;
/** A cluster's charge is taken to be shared by this many slots. */
const SLOTS_PER_CLUSTER = 8;

/** By item: the share that it takes of the largest facility, added up over the resources. */
export function sizesOf(problem: AssignmentProblem): Float64Array {
  const { itemCount, facilityCount, localCount, capacity, leastCost, uses } = problem;
  const largest = new Float64Array(localCount).fill(1);
  for (let at = 0; at < facilityCount * localCount; at++)
    if (capacity[at] < Infinity) largest[at % localCount] = Math.max(largest[at % localCount], capacity[at]);
  return tabulate(itemCount, (item) => {
    let size = leastCost[item] / largest[0];
    for (let e = uses.start[item]; e < uses.start[item + 1] && uses.index[e] < localCount; e++)
      size += uses.amount[e] / largest[uses.index[e]];
    return size;
  });
}

/** The units outside: first those that must be placed, by falling size, and then the others, by falling loss per size. */
export function waitingUnits({ problem, slotOf, itemOf }: Loading): Int32Array {
  const sizes = sizesOf(problem);
  const rank = sizes.map((size, item) =>
    problem.leaveCharge[item] === Infinity ? -size : size / (problem.leaveCharge[item] + 1e-9),
  );
  return sortBy(
    indicesWhere(slotOf.length, (unit) => slotOf[unit] === OUTSIDE),
    tabulate(slotOf.length, (unit) => rank[itemOf[unit]]),
  );
}

export class Insertion {
  private readonly finder: ArcFinder;
  /** By facility: the first of its slots that first fit still tries. */
  private readonly firstTried: Int32Array;
  /** The best way found for the unit at hand. A slot of `OUTSIDE` is a new one. */
  private bestScore = 0;
  private bestArc = -1;
  private bestSlot = 0;

  /** It uses only the facilities whose entry of `most` is above 0. */
  constructor(
    private readonly loading: Loading,
    private readonly work: Work,
    most = loading.problem.count,
  ) {
    const { facilityCount, arcs } = loading.problem;
    this.finder = arcs.finder(new Uint8Array(facilityCount).map((_, k) => +(most[k] > 0)));
    this.firstTried = new Int32Array(facilityCount);
  }

  /** Returns whether every unit that must be placed has found room. */
  *run(): Task<boolean> {
    const { loading, finder, work } = this;
    const { leaveCharge, facilityCount, arcs } = loading.problem;
    let isComplete = true;
    for (const unit of waitingUnits(loading)) {
      const item = loading.itemOf[unit];
      for (let count = NEAR; ; count *= 8) {
        finder.cheapest(item, count);
        this.#choose(unit, item);
        work.done += (arcs.isListed ? 50 : 1500) + 20 * finder.size;
        if (this.bestArc >= 0 || leaveCharge[item] < Infinity || arcs.isListed || count >= facilityCount) break;
      }
      const arc = this.bestArc;
      if (arc >= 0)
        loading.move(unit, this.bestSlot || loading.open(finder.facility[arc]), finder.charge[arc], finder.cost[arc]);
      else if (leaveCharge[item] === Infinity) isComplete = false;
      if (work.due()) yield;
    }
    return isComplete;
  }

  #choose(unit: number, item: number): void {
    const { loading, finder } = this;
    this.bestScore = loading.problem.leaveCharge[item];
    this.bestArc = -1;
    let isOpening = false;
    for (let arc = 0; arc < finder.size; arc++) {
      const [k, cost] = [finder.facility[arc], finder.cost[arc]];
      const charge = finder.charge[arc] - loading.rebateIn(unit, k);
      if (charge > this.bestScore || (charge === this.bestScore && !isOpening)) continue;
      const slot = this.#firstFit(k, item, cost);
      if (slot === OUTSIDE && !(loading.mayOpen(k) && loading.hasRoom(k, OUTSIDE, item, cost))) continue;
      const score = slot === OUTSIDE ? charge + this.#shareOfOpening(k, item, cost) : charge;
      if (score > this.bestScore || (score === this.bestScore && slot === OUTSIDE)) continue;
      this.bestScore = score;
      this.bestArc = arc;
      this.bestSlot = slot;
      isOpening = slot === OUTSIDE;
    }
  }

  #firstFit(facility: number, item: number, cost: number): number {
    const { loading, firstTried } = this;
    const slots = loading.slotsOf[facility];
    for (let at = firstTried[facility]; at < slots.length; at++) {
      if (!loading.hasRoom(facility, slots[at], item, cost)) continue;
      this.work.done += 8 * (at - firstTried[facility]);
      return slots[at];
    }
    this.work.done += 8 * (slots.length - firstTried[facility]);
    firstTried[facility] = Math.max(firstTried[facility], slots.length - MAX_TRIED);
    return OUTSIDE;
  }

  /** The copy's share of a new slot's charge, if the slot were filled with its like. */
  #shareOfOpening(facility: number, item: number, cost: number): number {
    const { problem } = this.loading;
    const { uses, localCount, charge } = problem;
    let share = cost > 0 ? cost / roomOf(problem, facility, 0) : 0;
    for (let e = uses.start[item]; e < uses.start[item + 1] && uses.index[e] < localCount; e++)
      share = Math.max(share, uses.amount[e] / roomOf(problem, facility, uses.index[e]));
    const ofClusters = this.loading.openingCharge(facility) - charge[facility];
    return Math.max(share, 1 / this.loading.slotOf.length) * (charge[facility] + ofClusters / SLOTS_PER_CLUSTER);
  }
}
