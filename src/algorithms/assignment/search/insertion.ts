/** Greedy insertion: the units that are outside go, largest first, to the cheapest slot with room, which may be a new one. */

import { indicesWhere, sortBy, tabulate } from "../../../base/arrays.js";
import type { Task, Work } from "../../../base/work.js";
import type { ArcFinder } from "../model/arc-source.js";
import { type AssignmentProblem, facilitiesWith, roomOf } from "../model/problem.js";
import { type Loading, OUTSIDE } from "./loading.js";
import { RoomTree } from "./room-tree.js";

/** An item first looks at this many of its cheapest facilities. */
const NEAR = 16;
/** Up to this many slots of a facility are simply tried in their order. Of more, the newest so many are tried when the tree finds none. */
const FEW_SLOTS = 16;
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
  /** By facility with many slots. */
  private readonly trees = new Map<number, RoomTree>();
  /** By slot: its place among those of its facility. */
  private readonly positionOf = new Map<number, number>();
  /** By resource: what the unit at hand needs. */
  private readonly need: Float64Array;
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
    this.finder = loading.problem.arcs.finder(facilitiesWith(loading.problem, most));
    this.need = new Float64Array(loading.problem.localCount);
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
      if (arc >= 0) this.#place(unit, finder.facility[arc], finder.charge[arc], finder.cost[arc]);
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

  #place(unit: number, facility: number, charge: number, cost: number): void {
    const { loading, positionOf } = this;
    const slot = this.bestSlot || loading.open(facility);
    loading.move(unit, slot, charge, cost);
    if (!this.bestSlot) positionOf.set(slot, loading.slotsOf[facility].length - 1);
    this.trees.get(facility)?.update(positionOf.get(slot) as number, loading.slack, slot);
  }

  #treeOf(facility: number): RoomTree {
    const { loading, trees } = this;
    const known = trees.get(facility);
    if (known) return known;
    const tree = new RoomTree(loading.problem.localCount);
    for (const [position, slot] of loading.slotsOf[facility].entries()) {
      this.positionOf.set(slot, position);
      tree.update(position, loading.slack, slot);
    }
    trees.set(facility, tree);
    return tree;
  }

  #firstFit(facility: number, item: number, cost: number): number {
    const { loading, need, work } = this;
    const { uses } = loading.problem;
    const slots = loading.slotsOf[facility];
    if (slots.length > FEW_SLOTS) {
      need.fill(0)[0] = cost;
      for (let e = uses.start[item]; e < uses.start[item + 1] && uses.index[e] < need.length; e++)
        need[uses.index[e]] = uses.amount[e];
      const tree = this.#treeOf(facility);
      const position = tree.find(need, (at) => loading.hasRoom(facility, slots[at], item, cost));
      work.done += 50 + 6 * tree.visits;
      if (position >= 0) return slots[position];
    }
    for (let at = Math.max(0, slots.length - FEW_SLOTS); at < slots.length; at++) {
      work.done += 8;
      if (loading.hasRoom(facility, slots[at], item, cost)) return slots[at];
    }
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
