/** Random changes to the fleet of a layout that keep the rows on opening. Each choice is the best of a few, by an estimate. */

import { transposeAmounts } from "../../../base/amount-rows.js";
import { type AmountRows, rowOf, sum } from "../../../base/arrays.js";
import { MaxHeap } from "../../../base/heap.js";
import type { Random } from "../../../base/random.js";
import type { Task, Work } from "../../../base/work.js";
import { rootOpeningRow } from "../bound/opening-price.js";
import { OUTSIDE } from "../search/loading.js";
import type { Descent } from "./descent.js";
import type { Layout } from "./layout.js";

/** The fractions of the moves that replace a facility by a near one, and that only spread the items again. The others open a facility anywhere. */
const NEAR_SHARE = 0.6;
const STILL_SHARE = 0.1;
/** This fraction of the choices of a facility to open go by its gain for its cost, and the others by its gain. */
const BY_RATE_SHARE = 0.7;
/** A choice compares up to this many facilities. */
const MAX_COMPARED = 24;
/** A move opens and closes at most this many facilities. */
const MAX_CHANGES = 12;
/** While a fleet is rebuilt, the items of this many slots are spread again after each opening. */
const REBUILT_REGION = 4;

export class FleetMoves {
  /** What the estimates say that the last move has changed in the layout's cost. */
  estimate = 0;
  /** The facilities that the last move has opened or closed. */
  readonly changed = new Int32Array(MAX_CHANGES);
  changedCount = 0;
  /** By row: its facilities. */
  private readonly members: AmountRows;
  /** The rows on opening, and by row the least amount of a facility if every facility that is not free has one. */
  private readonly rows: Int32Array;
  private readonly leastAmount: Float64Array;
  /** By facility: what it takes of the tightest limit on opening. It is above 0. */
  private readonly dearness: Float64Array;
  /** The items of a facility that is to be replaced, and what they pay. */
  private readonly items: Int32Array;
  private readonly paid: Float64Array;
  /** That of the last facility that `bestNewcomer` chose. */
  private gain = 0;

  constructor(
    private readonly layout: Layout,
    private readonly descent: Descent,
    private readonly work: Work,
    private readonly random: Random,
  ) {
    const { rows, itemCount, facilityCount } = layout.loading.problem;
    const members = transposeAmounts(rows.byOpening, rows.capacity.length);
    this.members = members;
    this.rows = Int32Array.from(new Set(rows.byOpening.index));
    const paying = new Set(members.index).size;
    this.leastAmount = rows.capacity.map((_, row) => {
      const amounts = members.amount.subarray(members.start[row], members.start[row + 1]);
      return amounts.length < paying ? -Infinity : amounts.reduce((least, own) => Math.min(least, own), Infinity);
    });
    const amounts = rootOpeningRow(layout.loading.problem)?.amount ?? new Float64Array(facilityCount);
    const least = sum(amounts) / facilityCount / 100 || 1;
    this.dearness = amounts.map((amount) => Math.max(least, amount));
    this.items = new Int32Array(itemCount);
    this.paid = new Float64Array(itemCount);
  }

  /** The first row on opening that is broken, or −1. */
  get brokenRow(): number {
    const { rows } = this;
    const { rowSlack } = this.layout.loading;
    this.work.done += rows.length;
    for (let at = 0; at < rows.length; at++) if (rowSlack[rows[at]] < 0) return rows[at];
    return -1;
  }

  /** Makes a move, unless its first step is estimated to cost more than `limit`. Returns whether it has made one that keeps the rows. */
  make(limit: number): boolean {
    const { random, layout } = this;
    const { fleet } = layout;
    const kind = random.unit();
    const compared = Math.ceil(MAX_COMPARED ** random.unit());
    this.changedCount = 0;
    this.estimate = 0;
    if (fleet.size > 0 && kind < STILL_SHARE)
      this.descent.touch(layout.slotOfFacility[fleet.values[random.below(fleet.size)]]);
    else if (fleet.size > 0 && kind < STILL_SHARE + NEAR_SHARE) {
      if (!this.#replace(fleet.values[random.below(fleet.size)], compared, limit)) return false;
    } else if (!this.#openBest(compared, false)) return false;
    for (let row = this.brokenRow; row >= 0; row = this.brokenRow)
      if (this.changedCount === MAX_CHANGES || !this.#mend(row, compared)) return false;
    while (
      this.changedCount > 1 &&
      this.changedCount < MAX_CHANGES &&
      this.#hasRoom() &&
      this.#openBest(compared, true)
    );
    return true;
  }

  /** Closes all facilities that the rows can spare, and then opens the best for its cost, again and again, while `isWanting`. `onOpened` may undo each. */
  *rebuild(isWanting: () => boolean, onOpened: () => Task): Task {
    const { layout, descent, dearness, work } = this;
    const { fleet, loading } = layout;
    const { facilityCount, rows } = loading.problem;
    for (const facility of fleet.values.slice(0, fleet.size)) {
      if (rowOf(rows.byOpening, facility).length === 0) continue;
      descent.begin(Infinity, 0);
      this.changedCount = 0;
      this.#close(facility);
      if (
        rowOf(rows.byOpening, facility).every((row) => loading.rowSlack[row] >= 0 || this.#amountOf(facility, row) > 0)
      )
        layout.commit();
      else layout.undo();
      if (work.due()) yield;
    }
    // A gain hardly ever rises, so it is computed again only when its facility comes up.
    const queue = new MaxHeap(facilityCount);
    for (let k = 0; k < facilityCount; k++) if (!fleet.has(k)) queue.push(k, Infinity);
    while (queue.size > 0 && isWanting()) {
      if (work.due(100)) yield;
      const facility = queue.pop();
      const rate = loading.mayOpen(facility) ? this.#gainOf(facility) / dearness[facility] : 0;
      if (rate === 0) continue;
      if (rate < queue.topKey) {
        queue.push(facility, rate);
        continue;
      }
      descent.begin(Infinity, REBUILT_REGION);
      this.changedCount = 0;
      this.#open(facility);
      yield* onOpened();
    }
  }

  #hasRoom(): boolean {
    const { rows, leastAmount } = this;
    const { rowSlack } = this.layout.loading;
    for (let at = 0; at < rows.length; at++) if (rowSlack[rows[at]] < leastAmount[rows[at]]) return false;
    return true;
  }

  #isChanged(facility: number): boolean {
    for (let at = 0; at < this.changedCount; at++) if (this.changed[at] === facility) return true;
    return false;
  }

  #open(facility: number): void {
    const { start } = this.layout.reach.byFacility;
    this.changed[this.changedCount++] = facility;
    this.descent.touch(this.layout.open(facility));
    this.work.done += 100 + 8 * (start[facility + 1] - start[facility]);
  }

  #close(facility: number): void {
    const { start } = this.layout.reach.byFacility;
    this.changed[this.changedCount++] = facility;
    this.descent.evacuate(this.layout.slotOfFacility[facility]);
    this.layout.close(facility);
    this.work.done += 100 + 12 * (start[facility + 1] - start[facility]);
  }

  /** Replaces a facility by one that is cheap for its items. */
  #replace(facility: number, compared: number, limit: number): boolean {
    const { items, paid, descent } = this;
    const { loading, paying, slotOfFacility } = this.layout;
    const slot = slotOfFacility[facility];
    const count = loading.size[slot];
    let loss = 0;
    for (let at = 0, item = loading.head[slot]; at < count; at++, item = loading.next[item]) {
      items[at] = item;
      paid[at] = paying[item];
      paying[item] = descent.fallbackOf(item);
      loss += paying[item] - paid[at];
    }
    const newcomer = this.#bestNewcomer(compared, count, false);
    for (let at = 0; at < count; at++) paying[items[at]] = paid[at];
    this.estimate = loss - this.gain;
    if (newcomer < 0 || this.estimate > limit) return false;
    this.#open(newcomer);
    this.#close(facility);
    return true;
  }

  #openBest(compared: number, mustFit: boolean): boolean {
    const newcomer = this.#bestNewcomer(compared, 0, mustFit);
    if (newcomer < 0 || (mustFit && this.gain === 0)) return false;
    this.estimate -= this.gain;
    this.#open(newcomer);
    return true;
  }

  /** The best of some closed facilities, or −1. They are drawn for the first `itemCount` of `items`, or without those for any items. */
  #bestNewcomer(compared: number, itemCount: number, mustFit: boolean): number {
    const { layout, random } = this;
    const { loading, slotOfFacility } = layout;
    const { start, index } = layout.reach.byItem;
    const isByRate = random.unit() < BY_RATE_SHARE;
    let best = -1;
    let bestRate = -1;
    this.gain = 0;
    for (let left = compared; left > 0; left--) {
      const item = itemCount > 0 ? this.items[random.below(itemCount)] : this.#anyItem();
      const rank = layout.reach.isCovering ? random.unit() : random.unit() * random.unit() * random.unit();
      const arc = start[item] + Math.floor(rank * (start[item + 1] - start[item]));
      const facility = arc < start[item + 1] ? index[arc] : -1;
      this.work.done += 20;
      if (facility < 0 || slotOfFacility[facility] !== OUTSIDE || this.#isChanged(facility)) continue;
      if (mustFit && !loading.mayOpen(facility)) continue;
      const gain = this.#gainOf(facility);
      const rate = isByRate ? gain / this.dearness[facility] : gain;
      if (rate <= bestRate) continue;
      best = facility;
      bestRate = rate;
      this.gain = gain;
    }
    return best;
  }

  /** Half of the time it is one that is out, if there is any. */
  #anyItem(): number {
    const { head, next, size, slotOf } = this.layout.loading;
    if (size[OUTSIDE] === 0 || this.random.unit() < 0.5) return this.random.below(slotOf.length);
    head[OUTSIDE] = next[head[OUTSIDE]];
    return head[OUTSIDE];
  }

  /** What the items that would move to a facility would save, as far as they fit. */
  #gainOf(facility: number): number {
    const { paying, reach, loading } = this.layout;
    const { capacity, leastCost } = loading.problem;
    const { start, index, amount } = reach.byFacility;
    let gain = 0;
    let load = 0;
    for (let arc = start[facility], end = start[facility + 1]; arc < end; arc++) {
      if (amount[arc] >= paying[index[arc]]) continue;
      gain += paying[index[arc]] - amount[arc];
      load += leastCost[index[arc]];
    }
    this.work.done += 2 * (start[facility + 1] - start[facility]);
    return load > capacity[facility] ? (gain * capacity[facility]) / load : gain;
  }

  #lossOf(facility: number): number {
    const { loading, paying, slotOfFacility } = this.layout;
    const slot = slotOfFacility[facility];
    let loss = 0;
    for (let item = loading.head[slot], left = loading.size[slot]; left > 0; left--, item = loading.next[item])
      loss += this.descent.fallbackOf(item) - paying[item];
    return loss;
  }

  /** Closes a facility that adds to a broken row, or opens one that takes from it. Returns false if it finds none. */
  #mend(row: number, compared: number): boolean {
    const { random } = this;
    const { fleet, loading } = this.layout;
    const { start, index } = this.members;
    const size = start[row + 1] - start[row];
    const first = random.below(size);
    const isNear = this.changedCount > 0 && random.unit() < NEAR_SHARE;
    let best = -1;
    let bestRate = Infinity;
    let bestChange = 0;
    // A long row's open facilities are found through the fleet, so the two lists are drawn from in turns.
    for (let tries = 0, rated = 0; rated < compared && tries < 2 * Math.min(size, 4 * MAX_COMPARED); tries++) {
      const isFromFleet = tries % 2 === 0 && fleet.size > 0;
      const facility = isFromFleet ? this.#openFacility(isNear) : index[start[row] + ((first + (tries >> 1)) % size)];
      const relief = (fleet.has(facility) ? 1 : -1) * this.#amountOf(facility, row);
      this.work.done += 15;
      if (relief <= 0 || this.#isChanged(facility)) continue;
      const change = fleet.has(facility) ? this.#lossOf(facility) : -this.#gainOf(facility);
      const rate = change / Math.min(relief, -loading.rowSlack[row]);
      rated++;
      if (rate >= bestRate) continue;
      best = facility;
      bestRate = rate;
      bestChange = change;
    }
    if (best < 0) return false;
    this.estimate += bestChange;
    if (fleet.has(best)) this.#close(best);
    else this.#open(best);
    return true;
  }

  /** A random open facility. With `isNear`, it is one that shares an item with the first that this move has changed, if it finds one. */
  #openFacility(isNear: boolean): number {
    const { random } = this;
    const { fleet, reach, loading, optionCount, optionSlot } = this.layout;
    const { start, index } = reach.byFacility;
    const count = isNear ? start[this.changed[0] + 1] - start[this.changed[0]] : 0;
    const item = count > 0 ? index[start[this.changed[0]] + random.below(count)] : -1;
    if (item < 0 || optionCount[item] === 0) return fleet.values[random.below(fleet.size)];
    return loading.facility[optionSlot[reach.byItem.start[item] + random.below(optionCount[item])]];
  }

  #amountOf(facility: number, row: number): number {
    const { start, index, amount } = this.layout.loading.problem.rows.byOpening;
    for (let e = start[facility]; e < start[facility + 1]; e++) if (index[e] === row) return amount[e];
    return 0;
  }
}
