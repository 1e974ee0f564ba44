/**
 * Spreads the items again around the slots that have changed, by shifts and by ejection chains of two items. The slots that it touches form a *region*, within
 * which a capacity may be exceeded at a penalty. Once the region is full, all other capacities are hard, so the work for a change does not grow with the number of slots.
 */

import { sortEntries } from "../../../base/amount-rows.js";
import { IndexSet } from "../../../base/arrays.js";
import type { Random } from "../../../base/random.js";
import type { Task, Work } from "../../../base/work.js";
import { OUTSIDE } from "../search/loading.js";
import type { Layout } from "./layout.js";

/** The weight of a slot outside the region. */
const UNTOUCHED = -1;
/** A move must save this fraction of what an item pays for staying out, so that rounding cannot make moves cycle. */
const NOISE = 1e-10;

/** One look at a slot tries at most this many ejections into it, and as many out of it, each with at most this many partners. So it takes time linear in the slot's arcs. */
const MAX_EJECTIONS = 40;
const MAX_PARTNERS = 48;
/** A weight is raised by at most this factor in all. */
const MAX_RAISE = 700;
export const WORK_PER_MOVE = 45;

export class Descent {
  /** By slot: the penalty for a unit of excess. */
  private readonly weight: Float64Array;
  private readonly region: IndexSet;
  private readonly dirty: IndexSet;
  private readonly load: Float64Array;
  /** For sorting the items of a slot. */
  private readonly order: Int32Array;
  private readonly key: Float64Array;
  private ejectionsLeft = 0;
  private maxRegion = 0;
  /** The weight of a slot that has yet to be touched. */
  private firstWeight = Infinity;
  private outsideWeight = Infinity;
  /** The last `cheapestExit` that was found. */
  private exitSlot = OUTSIDE;
  private exitCharge = 0;

  constructor(
    private readonly layout: Layout,
    private readonly work: Work,
    private readonly random: Random,
  ) {
    const { facilityCount, leastCost } = layout.loading.problem;
    this.weight = new Float64Array(facilityCount + 1).fill(UNTOUCHED);
    this.region = new IndexSet(facilityCount + 1);
    this.dirty = new IndexSet(facilityCount + 1);
    this.load = leastCost;
    this.order = new Int32Array(leastCost.length);
    this.key = new Float64Array(leastCost.length);
  }

  /** Begins with an empty region. No slot may be over its capacity. */
  begin(firstWeight: number, maxRegion: number): void {
    const { region, dirty, weight } = this;
    while (region.size > 0) {
      const slot = region.values[region.size - 1];
      weight[slot] = UNTOUCHED;
      region.delete(slot);
      dirty.delete(slot);
    }
    this.firstWeight = this.outsideWeight = firstWeight;
    this.maxRegion = maxRegion;
  }

  touch(slot: number): void {
    const { region } = this;
    if (slot === OUTSIDE) return;
    if (!region.has(slot)) {
      if (region.size >= this.maxRegion && this.layout.loading.slack[slot] >= 0) return;
      region.add(slot);
      this.weight[slot] = this.firstWeight;
      if (region.size >= this.maxRegion) this.outsideWeight = Infinity;
    }
    this.dirty.add(slot);
  }

  private get penalty(): number {
    const { region, weight } = this;
    const { slack } = this.layout.loading;
    let total = 0;
    for (let at = 0; at < region.size; at++) {
      const slot = region.values[at];
      if (slack[slot] < 0) total -= weight[slot] * slack[slot];
    }
    return total;
  }

  /**
   * Descends to a local optimum, raises the weights of the slots that are over their capacities by `factor`, and so on. Returns whether it has ended within all
   * capacities. It gives up once the cost and the penalties of a local optimum are above `highest`, or the run's work is above `endOfWork`.
   */
  *settle(factor: number, highest: number, endOfWork = Infinity): Task<boolean> {
    const { layout, dirty, work } = this;
    for (let raised = 1; ; raised *= factor) {
      while (dirty.size > 0 && work.done < endOfWork) {
        this.#improve(dirty.values[0]);
        if (work.due()) yield;
      }
      const { penalty } = this;
      if (layout.cost + penalty > highest) return false;
      if (penalty === 0 || raised > MAX_RAISE || work.done >= endOfWork) return penalty === 0;
      this.#raiseWeights(factor);
    }
  }

  #raiseWeights(factor: number): void {
    const { region, weight, dirty } = this;
    this.firstWeight *= Math.sqrt(factor);
    this.outsideWeight *= Math.sqrt(factor);
    for (let at = 0; at < region.size; at++) {
      const slot = region.values[at];
      const isOver = this.layout.loading.slack[slot] < 0;
      weight[slot] *= isOver ? factor : Math.sqrt(factor);
      if (isOver) dirty.add(slot);
    }
  }

  #improve(slot: number): void {
    const { loading, slotOfFacility } = this.layout;
    const changes = this.layout.changeCount;
    this.dirty.delete(slot);
    if (slotOfFacility[loading.facility[slot]] !== slot) return;
    this.ejectionsLeft = MAX_EJECTIONS;
    this.#pull(slot);
    this.ejectionsLeft = MAX_EJECTIONS;
    this.#push(slot);
    this.work.done += WORK_PER_MOVE * (this.layout.changeCount - changes);
  }

  /** Sends each item of a slot to its cheapest other place. */
  evacuate(slot: number): void {
    const { layout } = this;
    while (layout.loading.size[slot] > 0) {
      const item = layout.loading.head[slot];
      this.#cheapestExit(item, slot, OUTSIDE, 0);
      layout.move(item, this.exitSlot, this.exitCharge);
      this.touch(this.exitSlot);
    }
  }

  /** What an item would pay, with penalties, at its cheapest place other than its own. */
  fallbackOf(item: number): number {
    return this.#cheapestExit(item, this.layout.loading.slotOf[item], OUTSIDE, 0);
  }

  /** The change in the penalty of a slot with this slack, if its load grows by an amount. */
  #change(slot: number, slack: number, amount: number): number {
    if (amount <= slack && slack >= 0) return 0;
    const weight = this.weight[slot] === UNTOUCHED ? this.outsideWeight : this.weight[slot];
    return weight * (slack >= 0 ? amount - slack : Math.max(amount, slack));
  }

  /** The least that an item pays anywhere but in `own`, if the slot `relieved` first loses a load of `relief`. */
  #cheapestExit(item: number, own: number, relieved: number, relief: number): number {
    const { optionCount, optionSlot, optionCharge, outCharge, reach, loading } = this.layout;
    const { slack } = loading;
    const load = this.load[item];
    let least = outCharge[item];
    this.exitSlot = OUTSIDE;
    for (let at = reach.byItem.start[item], end = at + optionCount[item]; at < end; at++) {
      const slot = optionSlot[at];
      if (optionCharge[at] >= least || slot === own) continue;
      const total = optionCharge[at] + this.#change(slot, slot === relieved ? slack[slot] + relief : slack[slot], load);
      if (total >= least) continue;
      least = total;
      this.exitSlot = slot;
      this.exitCharge = optionCharge[at];
    }
    this.work.done += 6 + 2 * optionCount[item];
    return least;
  }

  /** Lets in the items that would rather be in this slot. An item that only flees an overload tries no slot but its runner-up. */
  #pull(slot: number): void {
    const { loading, paying, runnerUp, reach } = this.layout;
    const { slotOf, slack } = loading;
    const { start, index, amount } = reach.byFacility;
    const facility = loading.facility[slot];
    const count = start[facility + 1] - start[facility];
    // It begins anywhere, so that all items get their turn at an ejection.
    for (let left = count, arc = start[facility] + this.random.below(count); left > 0; left--, arc++) {
      if (arc === start[facility + 1]) arc = start[facility];
      const item = index[arc];
      if (
        amount[arc] < paying[item] ||
        (amount[arc] <= runnerUp[item] && slack[slotOf[item]] < 0 && slotOf[item] !== slot)
      )
        this.#tryEntering(item, slot, amount[arc]);
    }
    this.work.done += 20 + 3 * count;
  }

  /** Lets out the items that would rather be elsewhere. */
  #push(slot: number): void {
    const { layout } = this;
    const { loading, paying, runnerUp, optionCount, optionSlot, optionCharge, reach } = layout;
    const { slotOf, slack, next } = loading;
    if (slack[slot] < 0) this.#shed(slot);
    for (let item = loading.head[slot], left = loading.size[slot]; left > 0 && slotOf[item] === slot; left--) {
      const following = next[item];
      const count = runnerUp[item] < paying[item] || slack[slot] < 0 ? optionCount[item] : 0;
      for (let at = reach.byItem.start[item], end = at + count; at < end && slotOf[item] === slot; at++) {
        const isWanted = optionCharge[at] < paying[item] || (optionCharge[at] <= runnerUp[item] && slack[slot] < 0);
        if (isWanted && optionSlot[at] !== slot) this.#tryEntering(item, optionSlot[at], optionCharge[at]);
      }
      this.work.done += 4 + 2 * count;
      item = following;
    }
  }

  /** Shifts items out of a slot that is over its capacity, those that lose least for their loads first. */
  #shed(slot: number): void {
    const { layout, order, key } = this;
    const { loading, paying, outCharge, runnerUp } = layout;
    let count = 0;
    for (let item = loading.head[slot], left = loading.size[slot]; left > 0; left--, item = loading.next[item]) {
      const saved = -this.#change(slot, loading.slack[slot], -this.load[item]);
      if (saved <= 0 || Math.min(runnerUp[item], outCharge[item]) - paying[item] >= saved) continue;
      key[count] = (this.#cheapestExit(item, slot, OUTSIDE, 0) - paying[item]) / saved;
      if (key[count] < 1) order[count++] = item;
    }
    sortEntries(order, key, 0, count);
    this.work.done += 5 * loading.size[slot] + 30 * count;
    for (let at = 0; at < count && loading.slack[slot] < 0; at++) {
      const item = order[at];
      const saved = -this.#change(slot, loading.slack[slot], -this.load[item]);
      if (this.#cheapestExit(item, slot, OUTSIDE, 0) - paying[item] + NOISE * outCharge[item] >= saved) continue;
      layout.move(item, this.exitSlot, this.exitCharge);
      this.touch(this.exitSlot);
      this.touch(slot);
    }
  }

  /** Moves an item into a slot if that pays, alone or in the place of another item. */
  #tryEntering(item: number, slot: number, charge: number): void {
    const { layout, load } = this;
    const { loading, paying, outCharge, runnerUp } = layout;
    const { slack, next } = loading;
    const from = loading.slotOf[item];
    const own = charge - paying[item] + this.#change(from, slack[from], -load[item]) + NOISE * outCharge[item];
    this.work.done += 10;
    if (own >= 0) return;
    const crowding = this.#change(slot, slack[slot], load[item]);
    let lowest = Math.min(0, own + crowding);
    let ejected = -1;
    const partners = crowding > 0 && this.ejectionsLeft-- > 0 ? Math.min(MAX_PARTNERS, loading.size[slot]) : 0;
    let other = loading.head[slot];
    for (let left = partners; left > 0; left--) {
      const change = own + this.#change(slot, slack[slot], load[item] - load[other]) - paying[other];
      if (change + Math.min(runnerUp[other], outCharge[other]) < lowest) {
        const total = change + this.#cheapestExit(other, slot, from, load[item]) + NOISE * outCharge[other];
        if (total < lowest) {
          lowest = total;
          ejected = other;
        }
      }
      other = next[other];
    }
    // The next try begins with other partners.
    loading.head[slot] = other;
    this.work.done += 5 * partners;
    if (lowest >= 0) return;
    if (ejected >= 0) {
      this.#cheapestExit(ejected, slot, from, load[item]);
      layout.move(ejected, this.exitSlot, this.exitCharge);
    }
    layout.move(item, slot, charge);
    if (ejected >= 0) this.touch(this.exitSlot);
    this.touch(from);
    this.touch(slot);
  }
}
