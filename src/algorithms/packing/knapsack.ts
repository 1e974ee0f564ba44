/**
 * The 0-1 knapsack problem by an expanding-core dynamic program (Pisinger, 1997).
 *
 * It starts from the greedy prefix and lets the items next to the break item change sides, one at a time outward. The
 * states are the undominated (cost, profit) pairs; one whose LP bound cannot beat the best answer is dropped. With
 * more states than `width`, the weakest go too, and their best bound is reported instead of a proof.
 */
import { indicesWhere, sortBy, tabulate, withRoom } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";

export interface KnapsackAnswer {
  readonly chosen: Int32Array;
  readonly value: number;
  /** Equal to `value` when it is proved optimal. */
  readonly bound: number;
}

class States {
  size = 0;
  cost = new Float64Array(16);
  profit = new Float64Array(16);
  bound = new Float64Array(16);
  /** The last change on the way to this state, or −1. */
  trail = new Int32Array(16);

  reserve(size: number): void {
    this.cost = withRoom(this.cost, size);
    this.profit = withRoom(this.profit, size);
    this.bound = withRoom(this.bound, size);
    this.trail = withRoom(this.trail, size);
  }
}

export function* solveKnapsack(
  costs: Float64Array,
  profits: Float64Array,
  capacity: number,
  width: number,
  work: Work,
): Task<KnapsackAnswer> {
  const fitting = indicesWhere(costs.length, (j) => costs[j] <= capacity && profits[j] > 0);
  const order = sortBy(
    fitting,
    tabulate(costs.length, (j) => -profits[j] / costs[j]),
  );
  const core = new Core(
    tabulate(order.length, (at) => costs[order[at]]),
    tabulate(order.length, (at) => profits[order[at]]),
    width,
  );
  core.begin(order.length, capacity, 1);
  if (work.due(100 * costs.length)) yield;
  while (!core.isDone) if (work.due(core.expand())) yield;
  const taken = core.taken(new Uint8Array(order.length));
  return {
    chosen: order.filter((_, at) => taken[at] === 1),
    value: core.best,
    bound: Math.max(core.best, Math.floor(core.abandoned)),
  };
}

/** The dynamic program, over items that are sorted by falling profit per cost. It can be begun again and again without allocating. */
export class Core {
  best = 0;
  /** The best bound among the states dropped for want of room. */
  abandoned = 0;
  private bestTrail = -1;
  /** The width of cost within which states were last merged. */
  private band = 2;
  private states = new States();
  private spare = new States();
  /** The changes form a tree: each names an item and the change before it. */
  private changedItem = new Int32Array(64);
  private changeBefore = new Int32Array(64);
  private changes = 0;
  private size = 0;
  private capacity = 0;
  private step = 0;
  private breakItem = 0;
  /** The next items to add and to take out. */
  private adding = 0;
  private removing = 0;
  private breakBound = 0;
  /** Covers the rounding in a bound, and in the order of nearly equal ratios. */
  private margin = 0;

  constructor(
    readonly cost: Float64Array,
    readonly profit: Float64Array,
    public width: number,
  ) {}

  /** Begins on the first `size` items. Only answers that are better by at least `step` are looked for. */
  begin(size: number, capacity: number, step: number): void {
    const { states, cost, profit } = this;
    let used = 0;
    let total = 0;
    let at = 0;
    for (; at < size && used + cost[at] <= capacity; at++) {
      used += cost[at];
      total += profit[at];
    }
    states.cost[0] = used;
    states.profit[0] = this.best = total;
    states.trail[0] = this.bestTrail = -1;
    states.size = 1;
    this.abandoned = this.changes = 0;
    this.band = 2;
    this.size = size;
    this.capacity = capacity;
    this.step = step;
    this.breakItem = this.adding = at;
    this.removing = at - 1;
    this.breakBound = total + (capacity - used) * this.#ratio(at);
    for (; at < size; at++) total += profit[at];
    this.margin = 16 * Number.EPSILON * total;
  }

  get isDone(): boolean {
    return (
      this.states.size === 0 ||
      (this.adding === this.size && this.removing < 0) ||
      this.breakBound + this.margin < this.best + this.step
    );
  }

  #ratio(at: number): number {
    return at < 0 ? Infinity : at < this.size ? this.profit[at] / this.cost[at] : 0;
  }

  /** Lets one more item change sides, and returns the work done. */
  expand(): number {
    const adds =
      this.removing < 0 || (this.adding < this.size && this.adding - this.breakItem < this.breakItem - this.removing);
    const item = adds ? this.adding++ : this.removing--;
    const reducedCost = Math.abs(this.profit[item] - this.cost[item] * this.#ratio(this.breakItem));
    if (this.breakBound - reducedCost + this.margin < this.best + this.step) return 10;
    const before = this.states.size;
    if (this.changes + before + 1 > this.changedItem.length) this.#collectChanges(before + 1);
    this.#merge(item, adds ? 1 : -1);
    if (this.states.size > this.width) this.#narrow();
    return 30 + 8 * before;
  }

  #merge(item: number, sign: number): void {
    const { states: from, spare: to, capacity, changedItem, changeBefore } = this;
    to.reserve(2 * from.size);
    const { cost, profit, trail, size } = from;
    const moreCost = sign * this.cost[item];
    const moreProfit = sign * this.profit[item];
    const gainRate = this.#ratio(this.adding);
    const lossRate = this.#ratio(this.removing);
    let count = 0;
    let maxProfit = -1;
    for (let kept = 0, changed = 0; kept < size || changed < size; ) {
      const isChanged = kept === size || (changed < size && cost[changed] + moreCost < cost[kept]);
      const source = isChanged ? changed++ : kept++;
      const p = isChanged ? profit[source] + moreProfit : profit[source];
      if (p <= maxProfit) continue;
      maxProfit = p;
      const c = isChanged ? cost[source] + moreCost : cost[source];
      const bound = p + (capacity - c) * (c <= capacity ? gainRate : lossRate) + this.margin;
      if (bound < this.best + this.step) continue;
      let last = trail[source];
      if (isChanged) {
        changedItem[this.changes] = item;
        changeBefore[this.changes] = last;
        last = this.changes++;
      }
      if (c <= capacity && p > this.best) {
        this.best = p;
        this.bestTrail = last;
      }
      if (count > 0 && to.cost[count - 1] === c) count--;
      to.cost[count] = c;
      to.profit[count] = p;
      to.bound[count] = bound;
      to.trail[count++] = last;
    }
    to.size = count;
    this.states = to;
    this.spare = from;
  }

  /**
   * Halves the states by keeping the best bound in each band of cost. Bands of one width thin out the crowds of nearly
   * equal states, and spare those that are really different.
   */
  #narrow(): void {
    const { cost, profit, bound, trail, size } = this.states;
    const bandCount = (band: number): number => {
      let count = 1;
      for (let at = 1; at < size; at++) count += +(Math.floor(cost[at] / band) > Math.floor(cost[at - 1] / band));
      return count;
    };
    this.band = Math.max(2, this.band / 2);
    while (bandCount(this.band) > 0.6 * size + 1) this.band *= 2;
    let count = 0;
    for (let at = 0; at < size; at++) {
      if (count > 0 && Math.floor(cost[at] / this.band) === Math.floor(cost[count - 1] / this.band)) {
        this.abandoned = Math.max(this.abandoned, Math.min(bound[at], bound[count - 1]));
        if (bound[at] <= bound[count - 1]) continue;
        count--;
      }
      cost[count] = cost[at];
      profit[count] = profit[at];
      bound[count] = bound[at];
      trail[count++] = trail[at];
    }
    this.states.size = count;
  }

  /** Frees the changes that no state leads back to, and makes room for `needed` more. */
  #collectChanges(needed: number): void {
    const { changedItem, changeBefore } = this;
    const { trail, size } = this.states;
    // Shifted by one, so that "no change" maps to itself.
    const renamed = new Int32Array(this.changes + 1);
    for (let s = 0; s < size; s++) renamed[trail[s] + 1] = 1;
    renamed[this.bestTrail + 1] = 1;
    for (let at = this.changes - 1; at >= 0; at--) if (renamed[at + 1]) renamed[changeBefore[at] + 1] = 1;
    renamed[0] = -1;
    let count = 0;
    for (let at = 0; at < this.changes; at++) {
      if (!renamed[at + 1]) continue;
      changedItem[count] = changedItem[at];
      changeBefore[count] = renamed[changeBefore[at] + 1];
      renamed[at + 1] = count++;
    }
    for (let s = 0; s < size; s++) trail[s] = renamed[trail[s] + 1];
    this.bestTrail = renamed[this.bestTrail + 1];
    this.changes = count;
    this.changedItem = withRoom(changedItem, 2 * (count + needed));
    this.changeBefore = withRoom(changeBefore, 2 * (count + needed));
  }

  /** Marks the items of the best answer. */
  taken(taken: Uint8Array): Uint8Array {
    for (let at = 0; at < this.size; at++) taken[at] = +(at < this.breakItem);
    for (let at = this.bestTrail; at >= 0; at = this.changeBefore[at]) taken[this.changedItem[at]] ^= 1;
    return taken;
  }
}
