/** For each item, the few arcs that a heuristic considers. Staying out is an arc to the facility `facilityCount`. */

import { sortEntries } from "../../../base/amount-rows.js";
import type { Random } from "../../../base/random.js";
import { entryOf } from "../../../base/sorted-rows.js";
import type { Task, Work } from "../../../base/work.js";
import type { AssignmentProblem } from "../model/problem.js";

/** Up to this many pairs of an item and a facility, a table finds an arc. */
const MAX_TABLE = 5e5;

export class Candidates {
  readonly start: Int32Array;
  readonly facility: Int32Array;
  readonly charge: Float64Array;
  readonly cost: Float64Array;
  /** By item × `stride` + facility: one more than the arc's place in its row, or 0. */
  private readonly table: Uint8Array | null;
  private readonly stride: number;

  private constructor({ itemCount, facilityCount }: AssignmentProblem, size: number) {
    this.start = new Int32Array(itemCount + 1);
    this.facility = new Int32Array(size);
    this.charge = new Float64Array(size);
    this.cost = new Float64Array(size);
    this.stride = facilityCount + 1;
    this.table = itemCount * this.stride <= MAX_TABLE ? new Uint8Array(itemCount * this.stride) : null;
  }

  /** The `width` best arcs to the wanted facilities, by their charge plus their cost at the facility's price. The best come first. */
  static *among(
    problem: AssignmentProblem,
    isWanted: Uint8Array,
    costPrice: Float64Array,
    width: number,
    work: Work,
    random: Random,
  ): Task<Candidates> {
    const { itemCount, facilityCount, leaveCharge, stays } = problem;
    const candidates = new Candidates(problem, itemCount * (Math.min(width, facilityCount) + 1));
    const finder = problem.arcs.finder(isWanted, costPrice);
    const [order, score] = [new Int32Array(facilityCount), new Float64Array(facilityCount)];
    for (let item = 0, size = 0; item < itemCount; item++) {
      finder.cheapest(item, width);
      // Items whose arcs tie each begin elsewhere, so that they do not all get the same facilities.
      const shift = random.below(finder.size);
      for (let at = 0; at < finder.size; at++) {
        const found = (at + shift) % finder.size;
        const k = finder.facility[found];
        const rebate = stays.index.length > 0 && entryOf(stays, item, k) >= 0 ? stays.rebate : 0;
        order[at] = found;
        score[at] = finder.charge[found] - rebate + costPrice[k] * finder.cost[found];
      }
      const kept = Math.min(width, finder.size);
      if (kept < finder.size) sortEntries(order, score, 0, finder.size, kept);
      sortEntries(order, score, 0, kept);
      for (let at = 0; at < kept; at++)
        candidates.#set(item, size++, finder.facility[order[at]], finder.charge[order[at]], finder.cost[order[at]]);
      if (leaveCharge[item] < Infinity) candidates.#set(item, size++, facilityCount, leaveCharge[item], 0);
      candidates.start[item + 1] = size;
      if (work.due((problem.arcs.isListed ? 50 : 1500) + 25 * finder.size)) yield;
    }
    return candidates;
  }

  #set(item: number, arc: number, facility: number, charge: number, cost: number): void {
    this.facility[arc] = facility;
    this.charge[arc] = charge;
    this.cost[arc] = cost;
    if (this.table) this.table[item * this.stride + facility] = arc - this.start[item] + 1;
  }

  /** The item's arc to a facility, or −1. */
  find(item: number, facility: number): number {
    const { start, table } = this;
    if (table !== null) {
      const place = table[item * this.stride + facility];
      return place === 0 ? -1 : start[item] + place - 1;
    }
    for (let arc = start[item], end = start[item + 1]; arc < end; arc++)
      if (this.facility[arc] === facility) return arc;
    return -1;
  }
}
