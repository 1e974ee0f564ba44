/**
 * Spreads the items again around the slots that have changed, by shifts and by ejection chains of two items. The slots that it touches form a *region*, within
 * which a capacity may be exceeded at a penalty. Once the region is full, all other capacities are hard, so a change costs the same in a problem of any size.
 */

import { IndexSet } from "../../../base/arrays.js";
import type { Work } from "../../../base/work.js";
import { OUTSIDE } from "../search/loading.js";
import type { Layout } from "./layout.js";

/** The weight of a slot outside the region. */
const UNTOUCHED = -1;
/** A move must save this fraction of what an item pays for staying out, so that rounding cannot make moves cycle. */
const NOISE = 1e-10;

export class Descent {
  /** By slot: the penalty for a unit of excess. */
  private readonly weight: Float64Array;
  private readonly region: IndexSet;
  private readonly dirty: IndexSet;
  private readonly load: Float64Array;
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
  ) {
    const { facilityCount, leastCost } = layout.loading.problem;
    this.weight = new Float64Array(facilityCount + 1).fill(UNTOUCHED);
    this.region = new IndexSet(facilityCount + 1);
    this.dirty = new IndexSet(facilityCount + 1);
    this.load = leastCost;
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

  get penalty(): number {
    const { region, weight } = this;
    const { slack } = this.layout.loading;
    let total = 0;
    for (let at = 0; at < region.size; at++) {
      const slot = region.values[at];
      if (slack[slot] < 0) total -= weight[slot] * slack[slot];
    }
    return total;
  }

  /** Multiplies the weights of the slots that are over their capacities. */
  raiseWeights(factor: number): void {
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

  /** Looks at one slot that has changed. Returns false at a local optimum. */
  step(): boolean {
    const { dirty } = this;
    if (dirty.size === 0) return false;
    const slot = dirty.values[0];
    dirty.delete(slot);
    const { loading, slotOfFacility } = this.layout;
    if (slotOfFacility[loading.facility[slot]] !== slot) return true;
    this.#pull(slot);
    this.#push(slot);
    return true;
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
    for (let arc = start[facility], end = start[facility + 1]; arc < end; arc++) {
      const item = index[arc];
      if (
        amount[arc] < paying[item] ||
        (amount[arc] <= runnerUp[item] && slack[slotOf[item]] < 0 && slotOf[item] !== slot)
      )
        this.#tryEntering(item, slot, amount[arc]);
    }
    this.work.done += 20 + 2 * (start[facility + 1] - start[facility]);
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

  /** Shifts items out of a slot that is over its capacity, the best shift first. */
  #shed(slot: number): void {
    const { layout } = this;
    const { loading, paying, outCharge, runnerUp } = layout;
    while (loading.slack[slot] < 0) {
      let best = -1;
      let lowest = 1;
      for (let item = loading.head[slot], left = loading.size[slot]; left > 0; left--, item = loading.next[item]) {
        const saved = -this.#change(slot, loading.slack[slot], -this.load[item]);
        if (runnerUp[item] - paying[item] >= lowest * saved && outCharge[item] - paying[item] >= lowest * saved)
          continue;
        const ratio = (this.#cheapestExit(item, slot, OUTSIDE, 0) - paying[item] + NOISE * outCharge[item]) / saved;
        if (!(ratio < lowest && saved > 0)) continue;
        lowest = ratio;
        best = item;
      }
      this.work.done += 5 * loading.size[slot];
      if (best < 0) return;
      this.#cheapestExit(best, slot, OUTSIDE, 0);
      layout.move(best, this.exitSlot, this.exitCharge);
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
    for (let other = loading.head[slot], left = crowding > 0 ? loading.size[slot] : 0; left > 0; left--) {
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
    if (crowding > 0) this.work.done += 5 * loading.size[slot];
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
