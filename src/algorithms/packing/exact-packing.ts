/** Decides whether given sets fit the knapsacks, by depth-first search from the largest set down. */

import { sequence, sortBy } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import { sumAt } from "../../model/indices.js";
import { accountOf, COST, SETS } from "../../model/limits.js";
import { type Assignment, type Problem, usesNoMore } from "../../model/problem.js";
import { denseResources } from "../../model/resources.js";
import { Loads } from "../state/loads.js";
import { byFallingCost, packBestFit, packTightly } from "./minimum-slack.js";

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

/** Returns a packing of all the sets, or `infeasible` after proving that there is none. */
export function* packExactly(problem: Problem, sets: Int32Array, work: Work): Task<Assignment | "infeasible"> {
  const { cost, knapsackCount } = problem;
  const loads = new Loads(problem);
  const order = byFallingCost(loads, sets.slice());
  const waiting = new Float64Array(order.length + 1);
  for (let at = order.length - 1; at >= 0; at--) waiting[at] = waiting[at + 1] + cost[order[at]];
  if (problem.hasNamedUses && exceedsSupply(problem, sets)) return "infeasible";
  const pruner = new Pruner(loads, order);
  for (let depth = 0; depth < order.length; ) {
    if (depth < 0) return "infeasible";
    const j = order[depth];
    const first = depth > 0 && pruner.areAlike(j, order[depth - 1]) ? loads.knapsackOf[order[depth - 1]] : 0;
    let k = Math.max(first, loads.knapsackOf[j] + 1);
    if (loads.knapsackOf[j] >= 0) loads.remove(j);
    else if (!pruner.canHold(waiting[depth], order.length - depth)) k = knapsackCount;
    while (k < knapsackCount && !(loads.canAssign(j, k) && pruner.isFirstOfItsKind(k, first))) k++;
    if (k < knapsackCount) loads.assign(j, k);
    depth += k < knapsackCount ? 1 : -1;
    if (work.due(20 + 6 * knapsackCount + loads.load.length)) yield;
  }
  return loads.knapsackOf;
}

/** Whether the sets want more of a dense resource than all knapsacks have. */
function exceedsSupply(problem: Problem, sets: Int32Array): boolean {
  const { amounts, supply } = denseResources(problem);
  return amounts.some((use, d) => sumAt(use, sets) > supply[d]);
}

/** To break symmetry, a knapsack is compared with at most this many knapsacks before it. */
const MAX_COMPARED = 64;

class Pruner {
  private readonly problem: Problem;
  private readonly smallest: number;
  /** Knapsacks are interchangeable only if no rule tells them apart and their capacities are not rounded. */
  private readonly hasSymmetry: boolean;
  /** By limit: what `canHold` has not yet counted of it. */
  private readonly left: Float64Array;

  constructor(
    private readonly loads: Loads,
    order: Int32Array,
  ) {
    this.problem = loads.problem;
    this.smallest = order.length > 0 ? this.problem.cost[order[order.length - 1]] : 0;
    this.hasSymmetry = !this.problem.hasRoundedUses && order.every((j) => this.problem.access[j] < 0);
    this.left = new Float64Array(loads.load.length);
  }

  /** Whether the room that can still take some set adds up to enough, in cost and in number. */
  canHold(cost: number, count: number): boolean {
    const { loads, smallest, left } = this;
    const { limits, knapsackCount } = this.problem;
    for (let limit = 0; limit < left.length; limit++) left[limit] = limits.capacity[limit] - loads.load[limit];
    let room = 0;
    let places = 0;
    for (let k = 0; k < knapsackCount; k++) {
      const free = loads.room(k);
      if (free < smallest) continue;
      room += this.#take(k, free);
      places += this.#take(
        limits.innermost[accountOf(limits, SETS, k)],
        smallest > 0 ? Math.floor(free / smallest) : count,
      );
    }
    return room >= cost && places >= count;
  }

  /** Takes up to `max` off the limits from `innermost` up. Returns how much they had. */
  #take(innermost: number, max: number): number {
    const { above } = this.problem.limits;
    let amount = max;
    for (let limit = innermost; limit >= 0; limit = above[limit]) amount = Math.min(amount, this.left[limit]);
    for (let limit = innermost; limit >= 0; limit = above[limit]) this.left[limit] -= amount;
    return amount;
  }

  /**
   * Whether two sets are interchangeable. Such sets are packed in the order of their knapsacks, which breaks their
   * symmetry.
   */
  areAlike(a: number, b: number): boolean {
    const { problem } = this;
    const { cost, access, hasRoundedUses } = problem;
    return (
      cost[a] === cost[b] &&
      access[a] === access[b] &&
      !hasRoundedUses &&
      usesNoMore(problem, a, b) &&
      usesNoMore(problem, b, a)
    );
  }

  /** Whether no knapsack from `first` up to k is in the same state as k. */
  isFirstOfItsKind(k: number, first: number): boolean {
    const { tree, limits } = this.problem;
    for (let other = Math.max(first, k - MAX_COMPARED); this.hasSymmetry && other < k; other++) {
      let isSame = tree.parent[other] === tree.parent[k] && this.#ownRoom(COST, other) === this.#ownRoom(COST, k);
      for (let at = 0; at < limits.tiered.length && isSame; at++)
        isSame = this.#ownRoom(limits.tiered[at], other) === this.#ownRoom(limits.tiered[at], k);
      if (isSame) return false;
    }
    return true;
  }

  /** What is left of knapsack k's own limit on a resource. */
  #ownRoom(resource: number, k: number): number {
    const { limits } = this.problem;
    const limit = limits.innermost[accountOf(limits, resource, k)];
    return limit >= 0 && limits.node[limit] === k ? limits.capacity[limit] - this.loads.load[limit] : Infinity;
  }
}
