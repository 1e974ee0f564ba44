/**
 * Pours sets into knapsacks: each goes into the smallest one that can hold it and has room, and on into the next.
 * Every pour fills a knapsack or finishes a set, so the shares form a forest.
 */
import { firstAtLeast, sequence, tabulate } from "../../base/arrays.js";
import type { Problem } from "../../model/problem.js";
import type { Shares } from "../../model/shares.js";

export class Pour {
  /** By place in `ascending`. */
  private readonly capacity: Float64Array;
  private readonly room: Float64Array;
  /** Leads from a full knapsack towards the next one with room, with path halving. */
  private readonly onward: Int32Array;
  private lastOpen: number;

  /** `ascending` lists the knapsacks to use, and `room` is by knapsack. */
  constructor(
    private readonly problem: Problem,
    private readonly ascending: Int32Array,
    room: Float64Array,
    private readonly shares: Shares,
  ) {
    this.capacity = tabulate(ascending.length, (at) => problem.capacity[ascending[at]]);
    this.room = tabulate(ascending.length, (at) => room[ascending[at]]);
    this.onward = sequence(ascending.length + 1).map((at) => (this.room[at] === 0 ? at + 1 : at));
    this.lastOpen = ascending.length - 1;
  }

  /** The capacity of the largest knapsack with room, or −1. */
  largestOpen(): number {
    while (this.lastOpen >= 0 && this.room[this.lastOpen] === 0) this.lastOpen--;
    return this.lastOpen < 0 ? -1 : this.capacity[this.lastOpen];
  }

  /** Pours up to `share` of set j, and returns the share that found room. */
  add(j: number, share: number): number {
    const { room, onward, ascending, shares } = this;
    const cost = this.problem.cost[j];
    if (cost === 0) {
      shares.add(j, ascending[ascending.length - 1], share);
      return share;
    }
    let left = cost * share;
    for (let at = firstAtLeast(this.capacity, cost); left > 0; ) {
      while (onward[at] !== at) {
        onward[at] = onward[onward[at]];
        at = onward[at];
      }
      if (at === room.length) break;
      const amount = Math.min(left, room[at]);
      shares.add(j, ascending[at], amount / cost);
      left -= amount;
      room[at] -= amount;
      if (room[at] === 0) onward[at] = at + 1;
    }
    return share - left / cost;
  }
}
