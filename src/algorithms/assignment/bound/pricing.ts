/**
 * The most that one slot can gain, under all of its facility's own limits.
 *
 * Where just one limit can bind, this is the knapsack problem. Otherwise the limits are added up with weights, into a surrogate
 * constraint (Glover, 1965). Its LP bound prunes a depth-first search, and is the answer if that search takes too long.
 */

import { sortEntries } from "../../../base/amount-rows.js";
import { firstAtLeast } from "../../../base/arrays.js";
import type { Work } from "../../../base/work.js";
import type { AssignmentProblem } from "../model/problem.js";
import { BoundedKnapsack, Entries, gainTolerance } from "./bounded-knapsack.js";

/** The search may take this many steps, and this many more for each entry. The verifier allows itself more. */
const MAX_STEPS = 2000;
const STEPS_PER_ENTRY = 4;
const STEPS_PER_RETREAT = 4;
/** A weight changes by at most this fraction at a time, and by less each time that the change turns round. */
const MAX_WEIGHT_CHANGE = 0.5;
const MIN_WEIGHT_CHANGE = 0.01;
const CHANGE_GROWTH = 1.3;
const CHANGE_DECAY = 0.5;
/** A weight, as a share of all, never falls below this, so that it can recover. */
const MIN_WEIGHT = 1e-3;
/** The surrogate's room is widened by this factor, since its sums are rounded. */
const WIDENING = 1 + 1e-12;

export class Pricing {
  /** The caller fills these in. Their labels are arcs, and their weights are costs. */
  readonly entries: Entries;
  /** By facility × `localCount` + resource: the weight that the last solve gave to a unit of the resource. */
  readonly weights: Float64Array;
  /** After a solve: about what a unit more of the first resource would gain. */
  costPrice = 0;
  /** If this is set, several limits get only their LP bound, and `weights` are then the prices that prove it. */
  isLinear = false;
  readonly knapsack: BoundedKnapsack;
  /** The same index: the weight of the whole capacity, and its last change. */
  private readonly importance: Float64Array;
  private readonly change: Float64Array;
  /** By resource. */
  private readonly demand: Float64Array;
  private readonly free: Float64Array;
  /** By entry, or by position in the order of falling gain per surrogate weight. */
  private readonly itemOf: Int32Array;
  private readonly surrogate: Float64Array;
  private readonly order: Int32Array;
  private readonly key: Float64Array;
  private readonly weightBefore: Float64Array;
  private readonly gainBefore: Float64Array;
  /** The positions that the search has taken copies of, and how many. */
  private readonly path: Int32Array;
  private readonly pathCopies: Float64Array;

  constructor(
    private readonly problem: AssignmentProblem,
    private readonly work: Work,
  ) {
    const { localCount, facilityCount, itemCount, stays } = problem;
    const size = itemCount + stays.index.length + 1;
    const [multiSize, weightCount] = localCount > 1 ? [size, facilityCount * localCount] : [0, 0];
    this.entries = new Entries(size);
    this.knapsack = new BoundedKnapsack(work);
    this.weights = new Float64Array(weightCount);
    this.importance = new Float64Array(weightCount).fill(1);
    this.change = new Float64Array(weightCount).fill(MAX_WEIGHT_CHANGE);
    this.demand = new Float64Array(localCount);
    this.free = new Float64Array(localCount);
    this.itemOf = new Int32Array(multiSize);
    this.surrogate = new Float64Array(multiSize);
    this.order = new Int32Array(multiSize);
    this.key = new Float64Array(multiSize);
    this.weightBefore = new Float64Array(multiSize);
    this.gainBefore = new Float64Array(multiSize);
    this.path = new Int32Array(multiSize);
    this.pathCopies = new Float64Array(multiSize);
  }

  /** Returns a bound on the gain. `room` is indexed like the problem's capacities, and `items` by the entries' labels. */
  solve(facility: number, room: Float64Array, items: Int32Array): number {
    const { entries, demand, itemOf } = this;
    const { localCount } = this.problem;
    const first = facility * localCount;
    if (localCount === 1) return this.#solveSingle(entries.weight, room[first], 0);
    demand.fill(0);
    for (let at = 0; at < entries.size; at++) {
      itemOf[at] = items[entries.label[at]];
      this.#addUses(demand, at, entries.most[at]);
    }
    let [binding, bindingCount] = [0, 0];
    for (let r = 0; r < localCount; r++) {
      this.weights[first + r] = +(demand[r] > room[first + r]);
      if (demand[r] <= room[first + r]) continue;
      binding = r;
      bindingCount++;
    }
    this.work.done += 10 * entries.size + 3 * localCount;
    if (bindingCount > (this.isLinear ? 0 : 1)) return this.#solveSeveral(first, room);
    this.#weigh(first);
    return this.#solveSingle(this.surrogate, room[first + binding], binding);
  }

  #solveSingle(weight: Float64Array, capacity: number, resource: number): number {
    const bound = this.knapsack.solve(this.entries, weight, capacity);
    this.costPrice = resource === 0 ? this.knapsack.breakRatio : 0;
    return bound;
  }

  /** Adds what some copies of an entry use to `totals`, by resource. */
  #addUses(totals: Float64Array, entry: number, copies: number): void {
    const { uses, localCount } = this.problem;
    const item = this.itemOf[entry];
    totals[0] += copies * this.entries.weight[entry];
    for (let e = uses.start[item]; e < uses.start[item + 1] && uses.index[e] < localCount; e++)
      totals[uses.index[e]] += copies * uses.amount[e];
  }

  /** Gives each entry its weight in the surrogate constraint. */
  #weigh(first: number): void {
    const { entries, weights, surrogate, itemOf } = this;
    const { uses, localCount } = this.problem;
    for (let at = 0; at < entries.size; at++) {
      let total = weights[first] * entries.weight[at];
      for (let e = uses.start[itemOf[at]]; e < uses.start[itemOf[at] + 1] && uses.index[e] < localCount; e++)
        total += weights[first + uses.index[e]] * uses.amount[e];
      surrogate[at] = total;
    }
  }

  #solveSeveral(first: number, room: Float64Array): number {
    const { entries, weights, importance, surrogate, order, key, weightBefore, gainBefore, free } = this;
    const { size, gain, most } = entries;
    let surrogateRoom = 0;
    for (let r = 0; r < free.length; r++) {
      free[r] = room[first + r];
      if (weights[first + r] === 0) continue;
      weights[first + r] = importance[first + r] / Math.max(1, free[r]);
      surrogateRoom += WIDENING * weights[first + r] * free[r];
    }
    this.#weigh(first);
    for (let at = 0; at < size; at++) {
      most[at] = Math.min(most[at], this.#fitting(at));
      order[at] = at;
      key[at] = surrogate[at] > 0 ? -gain[at] / surrogate[at] : -Number.MAX_VALUE;
    }
    sortEntries(order, key, 0, size);
    for (let at = 0; at < size; at++) {
      weightBefore[at + 1] = weightBefore[at] + most[order[at]] * surrogate[order[at]];
      gainBefore[at + 1] = gainBefore[at] + most[order[at]] * gain[order[at]];
    }
    this.work.done += 70 * size;
    const bound = this.#search(surrogateRoom);
    this.#adaptWeights(first, room, surrogateRoom);
    return bound;
  }

  /** The most copies of an entry that fit into what is free. */
  #fitting(entry: number): number {
    const { free } = this;
    const { uses, localCount } = this.problem;
    const item = this.itemOf[entry];
    const cost = this.entries.weight[entry];
    if (cost > free[0]) return 0;
    let copies = this.entries.most[entry];
    if (copies * cost > free[0]) copies = Math.floor(free[0] / cost);
    for (let e = uses.start[item]; e < uses.start[item + 1] && uses.index[e] < localCount; e++)
      if (copies * uses.amount[e] > free[uses.index[e]]) copies = Math.floor(free[uses.index[e]] / uses.amount[e]);
    return copies;
  }

  /** The LP bound on the entries from a position on. */
  #boundFrom(position: number, room: number): number {
    const { weightBefore, gainBefore, key } = this;
    const { size } = this.entries;
    const end = weightBefore[position] * WIDENING + room;
    const last = firstAtLeast(weightBefore, end, position + 1, size + 1) - 1;
    const whole = gainBefore[last] - gainBefore[position];
    return last < size ? whole - key[last] * (end - weightBefore[last]) : whole;
  }

  #search(surrogateRoom: number): number {
    const { entries, order, surrogate, path, pathCopies, free } = this;
    const { size, gain, taken } = entries;
    const tolerance = gainTolerance(size, this.gainBefore[size]);
    const maxSteps = this.isLinear ? 0 : MAX_STEPS + STEPS_PER_ENTRY * size;
    // A trace of room keeps the entries without a surrogate weight in every bound.
    let room = surrogateRoom + Number.MIN_VALUE;
    let [best, total, depth, position, steps] = [-1, 0, 0, 0, 0];
    for (;;) {
      for (; position < size; position++, steps++) {
        const entry = order[position];
        const copies = this.#fitting(entry);
        if (copies === 0) continue;
        if (total + this.#boundFrom(position, room) <= best + tolerance) break;
        this.#addUses(free, entry, -copies);
        room -= copies * surrogate[entry];
        total += copies * gain[entry];
        path[depth] = position;
        pathCopies[depth++] = copies;
      }
      if (total > best) {
        best = total;
        taken.fill(0, 0, size);
        for (let level = 0; level < depth; level++) taken[order[path[level]]] = pathCopies[level];
      }
      steps += STEPS_PER_RETREAT;
      if (depth === 0 || steps > maxSteps) break;
      position = path[depth - 1] + 1;
      const entry = order[position - 1];
      this.#addUses(free, entry, 1);
      room += surrogate[entry];
      total -= gain[entry];
      if (--pathCopies[depth - 1] === 0) depth--;
    }
    this.work.done += 8 * steps;
    // The running total gathers rounding errors with every step.
    const drift = steps * Number.EPSILON * best;
    return 2 * tolerance + drift + (depth === 0 ? best : this.#boundFrom(0, surrogateRoom + Number.MIN_VALUE));
  }

  /** Gives more weight to the resources that the surrogate's LP solution overdraws, and less to the others. */
  #adaptWeights(first: number, room: Float64Array, surrogateRoom: number): void {
    const { demand, order, surrogate, weightBefore, importance, change, weights } = this;
    demand.fill(0);
    let position = 0;
    for (; position < this.entries.size && weightBefore[position] < surrogateRoom; position++) {
      const entry = order[position];
      const copies = Math.min(this.entries.most[entry], (surrogateRoom - weightBefore[position]) / surrogate[entry]);
      this.#addUses(demand, entry, copies);
    }
    const isFull = weightBefore[position] >= surrogateRoom && position > 0 && surrogate[order[position - 1]] > 0;
    const price = isFull ? -this.key[position - 1] : 0;
    this.costPrice = price * weights[first];
    let total = 0;
    for (let r = 0, at = first; r < demand.length; r++, at++) {
      if (weights[at] === 0) continue;
      const direction = demand[r] > room[at] ? 1 : -1;
      const size = Math.abs(change[at]) * (direction * change[at] > 0 ? CHANGE_GROWTH : CHANGE_DECAY);
      change[at] = direction * Math.min(MAX_WEIGHT_CHANGE, Math.max(MIN_WEIGHT_CHANGE, size));
      importance[at] *= 1 + change[at];
      total += importance[at];
    }
    for (let at = first; at < first + demand.length; at++)
      if (weights[at] > 0) importance[at] = Math.max(MIN_WEIGHT, importance[at] / total);
    for (let at = first; at < first + demand.length && (isFull || this.isLinear); at++) weights[at] *= price;
  }
}
