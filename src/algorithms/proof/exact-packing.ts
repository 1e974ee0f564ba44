/** Decides whether given sets fit the knapsacks, by depth-first search from the largest set down. */

import { sequence, sortBy } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import type { Assignment, Problem } from "../../model/problem.js";
import { byFallingCost, packBestFit, packTightly } from "../search/pack.js";
import { Loads } from "../state/loads.js";

/** Tries the quick packers. Returns `null` if they fail, which proves nothing. */
export function* packQuickly(problem: Problem, sets: Int32Array, work: Work): Task<Assignment | null> {
  for (let attempt = 0; attempt < 3; attempt++) {
    const loads = new Loads(problem);
    if (attempt === 1 && problem.hasAccess)
      packBestFit(
        loads,
        sets.filter((j) => problem.access[j] >= 0),
      );
    const knapsacks = sortBy(sequence(problem.knapsackCount), problem.capacity);
    const open = sets.filter((j) => loads.knapsackOf[j] < 0);
    if (attempt > 0) yield* packTightly(loads, open, attempt === 1 ? knapsacks : knapsacks.reverse(), work);
    packBestFit(loads, sets);
    work.done += 1500 + 60 * sets.length + problem.setCount;
    if (loads.totalHeld === sets.length) return loads.knapsackOf;
  }
  return null;
}

/** Returns a packing of all the sets, or `null` after proving that there is none. */
export function* packExactly(problem: Problem, sets: Int32Array, work: Work): Task<Assignment | null> {
  const { cost, knapsackCount } = problem;
  const loads = new Loads(problem);
  const order = byFallingCost(loads, sets.slice());
  const waiting = new Float64Array(order.length + 1);
  for (let at = order.length - 1; at >= 0; at--) waiting[at] = waiting[at + 1] + cost[order[at]];
  const pruner = new Pruner(loads, order);
  for (let depth = 0; depth < order.length; ) {
    if (depth < 0) return null;
    const j = order[depth];
    const first = depth > 0 && pruner.areAlike(j, order[depth - 1]) ? loads.knapsackOf[order[depth - 1]] : 0;
    let k = Math.max(first, loads.knapsackOf[j] + 1);
    if (loads.knapsackOf[j] >= 0) loads.remove(j);
    else if (!pruner.canHold(waiting[depth], order.length - depth)) k = knapsackCount;
    while (k < knapsackCount && !(loads.canAssign(j, k) && pruner.isFirstOfItsKind(k, first))) k++;
    if (k < knapsackCount) loads.assign(j, k);
    depth += k < knapsackCount ? 1 : -1;
    if (work.due(20 + 8 * knapsackCount)) yield;
  }
  return loads.knapsackOf;
}

class Pruner {
  private readonly problem: Problem;
  private readonly smallest: number;
  /** Knapsacks can stand in for each other only if no list tells them apart and their rooms are exact. */
  private readonly hasSymmetry: boolean;

  constructor(
    private readonly loads: Loads,
    order: Int32Array,
  ) {
    this.problem = loads.problem;
    this.smallest = order.length > 0 ? this.problem.cost[order[order.length - 1]] : 0;
    this.hasSymmetry = this.problem.exactCosts === null && order.every((j) => this.problem.access[j] < 0);
  }

  /** Whether the room that can still take some set adds up to enough, in cost and in number. */
  canHold(cost: number, count: number): boolean {
    const { loads, smallest } = this;
    const { members, clusterCapacity, clusterSlots, clusterCount, totalSlots } = this.problem;
    let room = 0;
    let places = 0;
    for (let l = 0; l < clusterCount; l++) {
      let ownRoom = 0;
      let ownPlaces = 0;
      for (let e = members.start[l]; e < members.start[l + 1]; e++) {
        const free = loads.room(members.index[e]);
        if (free < smallest) continue;
        ownRoom += free;
        ownPlaces += Math.min(loads.freeSlots(members.index[e]), smallest > 0 ? Math.floor(free / smallest) : count);
      }
      room += Math.min(ownRoom, clusterCapacity[l] - loads.clusterLoad[l]);
      places += Math.min(ownPlaces, clusterSlots[l] - loads.clusterHeld[l]);
    }
    return room >= cost && Math.min(places, totalSlots - loads.totalHeld) >= count;
  }

  /** Alike sets are packed in the order of their knapsacks. */
  areAlike(a: number, b: number): boolean {
    const { cost, access, exactCosts } = this.problem;
    return cost[a] === cost[b] && access[a] === access[b] && exactCosts === null;
  }

  /** Whether no knapsack from `first` up to k is in the same state as k. */
  isFirstOfItsKind(k: number, first: number): boolean {
    const { capacity, clusterOf, knapsackSlots } = this.problem;
    const { load, held } = this.loads;
    for (let other = Math.max(first, k - 64); this.hasSymmetry && other < k; other++) {
      if (
        capacity[other] - load[other] !== capacity[k] - load[k] ||
        knapsackSlots[other] - held[other] !== knapsackSlots[k] - held[k]
      )
        continue;
      if (clusterOf[other] === clusterOf[k] || (this.#standsAlone(k) && this.#standsAlone(other))) return false;
    }
    return true;
  }

  #standsAlone(k: number): boolean {
    const { members, clusterOf, clusterSlots } = this.problem;
    return (
      members.start[clusterOf[k] + 1] - members.start[clusterOf[k]] === 1 && clusterSlots[clusterOf[k]] === Infinity
    );
  }
}
