/** Makes a child's domain from its parent's: it applies decisions, and then whatever they force. Each facility has one slot. */

import { addAmountsOfRow } from "../../../base/amount-rows.js";
import type { Work } from "../../../base/work.js";
import { Arcs, type Domain } from "../bound/domain.js";
import { OUT } from "../model/packing.js";
import { type AssignmentProblem, addToRows, zoneOf } from "../model/problem.js";

/** A list of decided copies, the latest first. */
export interface Placed {
  readonly item: number;
  /** Or `OUT`. */
  readonly facility: number;
  readonly copies: number;
  readonly before: Placed | null;
}

export interface NodeDomain extends Domain {
  readonly placed: Placed | null;
}

export class Narrowing {
  /** By arc of the parent, and by item. The caller may lower these. */
  readonly most: Int32Array;
  readonly leavable: Int32Array;
  private readonly left: Int32Array;
  private readonly room: Float64Array;
  private readonly rowLoad: Float64Array;
  private paid: number;
  private placed: Placed | null;

  constructor(
    private readonly problem: AssignmentProblem,
    private readonly parent: NodeDomain,
    private readonly work: Work,
  ) {
    this.most = parent.network.arcs.most.slice();
    this.leavable = parent.leavable.slice();
    this.left = parent.left.slice();
    this.room = parent.room.slice();
    this.rowLoad = parent.rowLoad.length > 0 ? parent.rowLoad.slice() : parent.rowLoad;
    this.paid = parent.paid;
    this.placed = parent.placed;
  }

  /** Returns false if the copies do not fit. */
  place(facility: number, arc: number, copies: number): boolean {
    const { problem, room } = this;
    const { uses, localCount } = problem;
    const { arcs } = this.parent.network;
    const item = arcs.item[arc];
    if (copies > this.#fitting(facility, arc)) return false;
    this.most[arc] -= copies;
    room[facility * localCount] -= copies * arcs.cost[arc];
    for (let e = uses.start[item]; e < uses.start[item + 1] && uses.index[e] < localCount; e++)
      room[facility * localCount + uses.index[e]] -= copies * uses.amount[e];
    addToRows(problem, this.rowLoad, facility, item, arcs.cost[arc], copies);
    this.#decide(item, facility, copies, arcs.charge[arc]);
    return true;
  }

  /** Returns false if so many copies may not stay out. */
  leave(item: number, copies: number): boolean {
    if (copies > this.leavable[item]) return false;
    this.leavable[item] -= copies;
    addAmountsOfRow(this.rowLoad, this.problem.rows.byLeaving, item, copies);
    this.#decide(item, OUT, copies, this.problem.leaveCharge[item]);
    return true;
  }

  #decide(item: number, facility: number, copies: number, charge: number): void {
    this.left[item] -= copies;
    this.leavable[item] = Math.min(this.leavable[item], this.left[item]);
    this.paid += copies * charge;
    this.placed = { item, facility, copies, before: this.placed };
  }

  /** The most copies that can still take an arc. */
  #fitting(facility: number, arc: number): number {
    const { problem, room } = this;
    const { uses, localCount, rows, resourceCount } = problem;
    const { arcs } = this.parent.network;
    const item = arcs.item[arc];
    const zone = zoneOf(problem, facility) * resourceCount;
    let copies = Math.min(this.most[arc], this.left[item]);
    // The cost comes first, as the entry before the item's other uses.
    for (let e = uses.start[item] - 1; e < uses.start[item + 1] && copies > 0; e++) {
      const resource = e < uses.start[item] ? 0 : uses.index[e];
      const amount = e < uses.start[item] ? arcs.cost[arc] : uses.amount[e];
      let free = resource < localCount ? room[facility * localCount + resource] : Infinity;
      for (let at = rows.byUse.start[zone + resource]; at < rows.byUse.start[zone + resource + 1]; at++)
        free = Math.min(free, rows.capacity[rows.byUse.index[at]] - this.rowLoad[rows.byUse.index[at]]);
      if (copies * amount > free) copies = Math.floor(free / amount);
    }
    return copies;
  }

  /** The child's domain, or `null` if some copy has nowhere to go. */
  finish(): NodeDomain | null {
    const { most, left, leavable } = this;
    const { facilityCount, itemCount } = this.problem;
    const { start, item, size } = this.parent.network.arcs;
    /** By item: the most copies that all its ways together could take. */
    const outlets = new Int32Array(itemCount);
    for (let before: Placed | null | undefined; before !== this.placed; ) {
      before = this.placed;
      outlets.set(leavable);
      for (let k = 0; k < facilityCount; k++) {
        for (let arc = start[k]; arc < start[k + 1]; arc++) {
          if (most[arc] > 0) most[arc] = this.#fitting(k, arc);
          outlets[item[arc]] = Math.min(outlets[item[arc]] + most[arc], 2 * left[item[arc]]);
        }
      }
      this.work.done += 15 * size + 4 * itemCount;
      if (!this.#placeForced(outlets)) return null;
    }
    return this.#keepsRules() ? this.#compacted() : null;
  }

  /** A way must take the copies that all the others together cannot. `outlets` may be too high, but never too low where it matters. */
  #placeForced(outlets: Int32Array): boolean {
    const { most, left, leavable } = this;
    const { start, item } = this.parent.network.arcs;
    for (let i = 0; i < left.length; i++) {
      if (outlets[i] < left[i]) return false;
      const forced = left[i] - (outlets[i] - leavable[i]);
      if (forced <= 0) continue;
      outlets[i] -= forced;
      this.leave(i, forced);
    }
    for (let k = 0; k + 1 < start.length; k++) {
      for (let arc = start[k]; arc < start[k + 1]; arc++) {
        const forced = Math.min(most[arc], left[item[arc]]) + left[item[arc]] - outlets[item[arc]];
        if (forced <= 0) continue;
        outlets[item[arc]] -= forced;
        if (!this.place(k, arc, forced)) return false;
      }
    }
    return true;
  }

  /** Whether each row can still hold, if the copies that would help it all stay out. */
  #keepsRules(): boolean {
    const { capacity, byLeaving } = this.problem.rows;
    if (byLeaving.index.length === 0) return true;
    const least = this.rowLoad.slice();
    for (let item = 0; item < this.leavable.length; item++)
      for (let e = byLeaving.start[item]; e < byLeaving.start[item + 1]; e++)
        least[byLeaving.index[e]] += Math.min(0, byLeaving.amount[e]) * this.leavable[item];
    return least.every((used, row) => used <= capacity[row]);
  }

  #compacted(): NodeDomain {
    const { most, left, leavable, room, rowLoad, paid, placed } = this;
    const { facilityCount } = this.problem;
    const from = this.parent.network.arcs;
    let size = 0;
    for (let arc = 0; arc < most.length; arc++) if (most[arc] > 0) size++;
    const arcs = new Arcs(facilityCount, size);
    for (let k = 0, to = 0; k < facilityCount; k++) {
      for (let arc = from.start[k]; arc < from.start[k + 1]; arc++)
        if (most[arc] > 0) arcs.set(to++, from.item[arc], from.charge[arc], from.cost[arc], most[arc]);
      arcs.start[k + 1] = to;
    }
    this.work.done += 3000 + 6 * most.length;
    const network = { arcs, priceLimits: null, surcharge: null };
    return { network, ranges: this.parent.ranges, left, leavable, room, rowLoad, paid, placed };
  }
}
