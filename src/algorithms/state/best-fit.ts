/** Finds the knapsack that a set fills best, while sets are only being added. */
import { firstAtLeast, rowOf, sequence, sortBy, tabulate } from "../../base/arrays.js";
import type { Loads } from "./loads.js";

export class BestFit {
  private readonly everywhere: RoomList;
  /** By cluster's node, for the sets that are tied to it. */
  private readonly below = new Map<number, RoomList>();

  constructor(private readonly loads: Loads) {
    this.everywhere = new RoomList(loads, sequence(loads.problem.knapsackCount));
  }

  /** No set that costs more can be placed. */
  get maxRoom(): number {
    return this.everywhere.maxRoom;
  }

  /** The knapsack with the least room that can take set j, or −1. */
  find(j: number): number {
    const { loads } = this;
    const { access, allowed } = loads.problem;
    if (access[j] < 0) return this.everywhere.find(j);
    const nodes = allowed[access[j]];
    let best = -1;
    for (let at = 0; at < nodes.length; at++) {
      const k = this.#findBelow(j, nodes[at]);
      if (k >= 0 && (best < 0 || loads.room(k) < loads.room(best))) best = k;
    }
    return best;
  }

  #findBelow(j: number, node: number): number {
    const { loads, below } = this;
    if (node < loads.problem.knapsackCount) return loads.canAssign(j, node) ? node : -1;
    if (!below.has(node)) below.set(node, new RoomList(loads, rowOf(loads.problem.tree.members, node)));
    return (below.get(node) as RoomList).find(j);
  }
}

/** After so many knapsacks with room for a set's cost but not for its other uses, the rest are only sampled. */
const MAX_REFUSALS = 128;

/** Knapsacks by ascending `room`. A room is corrected only when it is looked at: till then it may be too large. */
class RoomList {
  private readonly order: Int32Array;
  private readonly room: Float64Array;

  constructor(
    private readonly loads: Loads,
    knapsacks: Int32Array,
  ) {
    const rooms = tabulate(knapsacks.length, (at) => loads.room(knapsacks[at]));
    const places = sortBy(sequence(rooms.length), rooms);
    this.order = places.map((at) => knapsacks[at]);
    this.room = tabulate(rooms.length, (at) => rooms[places[at]]);
  }

  get maxRoom(): number {
    return this.room.length > 0 ? this.room[this.room.length - 1] : -1;
  }

  find(j: number): number {
    const { loads, order, room } = this;
    const cost = loads.problem.cost[j];
    for (let at = firstAtLeast(room, cost), refusals = 0; at < order.length; at++) {
      const k = order[at];
      const actual = loads.room(k);
      if (actual < room[at]) this.#sink(at, actual);
      if (loads.canAssign(j, k)) return k;
      if (actual >= cost && ++refusals > MAX_REFUSALS) at += (order.length - at) >> 2;
    }
    return -1;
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
