/** Finds the knapsack that a set fills best, while sets are only being added. */

import { firstAtLeast, sequence, sortBy, tabulate } from "../../base/arrays.js";
import type { Loads } from "./loads.js";

export class BestFit {
  /** Knapsacks by ascending `room`. A room is corrected only when it is looked at: till then it may be too large. */
  private readonly order: Int32Array;
  private readonly room: Float64Array;

  constructor(private readonly loads: Loads) {
    const rooms = tabulate(loads.problem.knapsackCount, (k) => loads.room(k));
    this.order = sortBy(sequence(rooms.length), rooms);
    this.room = tabulate(rooms.length, (at) => rooms[this.order[at]]);
  }

  /** No set that costs more can be placed. */
  get mostRoom(): number {
    return this.room.length > 0 ? this.room[this.room.length - 1] : -1;
  }

  /** The knapsack with the least room that can take set j, or −1. */
  find(j: number): number {
    const { loads, order, room } = this;
    const { cost, access, allowed } = loads.problem;
    if (access[j] >= 0) return this.#findAmong(j, allowed[access[j]]);
    for (let at = firstAtLeast(room, cost[j]); at < order.length; at++) {
      const k = order[at];
      const actual = loads.room(k);
      if (actual < room[at]) this.#sink(at, actual);
      if (loads.canAssign(j, k)) return k;
    }
    return -1;
  }

  #findAmong(j: number, knapsacks: Int32Array): number {
    const { loads } = this;
    let best = -1;
    for (let at = 0; at < knapsacks.length; at++) {
      const k = knapsacks[at];
      if (loads.canAssign(j, k) && (best < 0 || loads.room(k) < loads.room(best))) best = k;
    }
    return best;
  }

  #sink(at: number, actual: number): void {
    const { order, room } = this;
    const k = order[at];
    const to = at > 0 && room[at - 1] > actual ? firstAtLeast(room, actual + 0.5, 0, at) : at;
    if (to < at) {
      order.copyWithin(to + 1, to, at);
      room.copyWithin(to + 1, to, at);
    }
    order[to] = k;
    room[to] = actual;
  }
}
