/** A loading of a siting problem that knows each item's open facilities, and can undo its changes. Its units are the items. */

import { IndexSet, withRoom } from "../../../base/arrays.js";
import { type Loading, OUTSIDE } from "../search/loading.js";
import type { Reach } from "./reach.js";

/** In the journal, these stand in the place of an item. */
const OPENED = -1;
const CLOSED = -2;

export class Layout {
  /** The open facilities, and by facility its slot, or `OUTSIDE`. */
  readonly fleet: IndexSet;
  readonly slotOfFacility: Int32Array;
  /** An item's *options* are its arcs to open facilities. They begin where its row of the reach does. */
  readonly optionCount: Int32Array;
  readonly optionSlot: Int32Array;
  readonly optionCharge: Float64Array;
  /** By item: the charge of its cheapest option other than its own slot, or Infinity. */
  readonly runnerUp: Float64Array;
  /** By item: what the search makes it pay, where it is now. */
  readonly paying: Float64Array;
  /** The sum of `paying`. */
  cost = 0;
  /** What the problem itself charges, without the items that must be placed and are not. `unplaced` counts those. */
  charge = 0;
  unplaced = 0;
  private journalSize = 0;
  private journal = new Float64Array(300);

  /** `outCharge` is what the search makes an item pay for staying out. It is finite. */
  constructor(
    readonly loading: Loading,
    readonly reach: Reach,
    readonly outCharge: Float64Array,
  ) {
    const { facilityCount, itemCount } = loading.problem;
    this.fleet = new IndexSet(facilityCount);
    this.slotOfFacility = new Int32Array(facilityCount);
    this.optionCount = new Int32Array(itemCount);
    this.optionSlot = new Int32Array(reach.byItem.index.length);
    this.optionCharge = new Float64Array(reach.byItem.index.length);
    this.paying = new Float64Array(itemCount);
    this.runnerUp = new Float64Array(itemCount).fill(Infinity);
    for (let k = 0; k < facilityCount; k++) if (loading.slotsAt[k] > 0) this.#list(k, loading.slotsOf[k][0]);
    this.recount();
  }

  /** Adds everything up again, as is needed after `outCharge` has changed. */
  recount(): void {
    const { loading, paying, fleet } = this;
    [this.cost, this.charge, this.unplaced] = [0, 0, 0];
    for (let at = 0; at < fleet.size; at++) this.charge += loading.problem.charge[fleet.values[at]];
    for (let item = 0; item < paying.length; item++) this.#count(item, 1);
  }

  #count(item: number, sign: number): void {
    const charge = this.loading.charge[item];
    if (sign > 0) this.paying[item] = this.loading.slotOf[item] === OUTSIDE ? this.outCharge[item] : charge;
    this.cost += sign * this.paying[item];
    if (charge === Infinity) this.unplaced += sign;
    else this.charge += sign * charge;
  }

  /** Makes staying out dearer for an item that is out. */
  raiseOutCharge(item: number, amount: number): void {
    this.outCharge[item] += amount;
    this.paying[item] += amount;
    this.cost += amount;
  }

  /** `charge` is that of the arc, and is not read for `OUTSIDE`. */
  move(item: number, slot: number, charge: number): void {
    this.#record(item, this.loading.slotOf[item], this.loading.charge[item]);
    this.#move(item, slot, charge);
  }

  #move(item: number, slot: number, charge: number): void {
    const { loading } = this;
    this.#count(item, -1);
    if (slot === OUTSIDE) loading.takeOut(item);
    else loading.move(item, slot, charge, loading.problem.leastCost[item]);
    this.#count(item, 1);
    this.#findRunnerUp(item);
  }

  #findRunnerUp(item: number): void {
    const { optionSlot, optionCharge } = this;
    const own = this.loading.slotOf[item];
    let least = Infinity;
    for (let at = this.reach.byItem.start[item], end = at + this.optionCount[item]; at < end; at++)
      if (optionCharge[at] < least && optionSlot[at] !== own) least = optionCharge[at];
    this.runnerUp[item] = least;
  }

  open(facility: number): number {
    this.#record(OPENED, facility, 0);
    return this.#open(facility);
  }

  #open(facility: number): number {
    const slot = this.loading.open(facility);
    this.#list(facility, slot);
    this.charge += this.loading.problem.charge[facility];
    return slot;
  }

  #list(facility: number, slot: number): void {
    const { optionCount, optionSlot, optionCharge, runnerUp } = this;
    const { slotOf } = this.loading;
    const { start, index, amount } = this.reach.byFacility;
    const first = this.reach.byItem.start;
    for (let arc = start[facility], end = start[facility + 1]; arc < end; arc++) {
      const at = first[index[arc]] + optionCount[index[arc]]++;
      optionSlot[at] = slot;
      optionCharge[at] = amount[arc];
      if (amount[arc] < runnerUp[index[arc]] && slotOf[index[arc]] !== slot) runnerUp[index[arc]] = amount[arc];
    }
    this.fleet.add(facility);
    this.slotOfFacility[facility] = slot;
  }

  /** Its slot must be empty. */
  close(facility: number): void {
    this.#record(CLOSED, facility, 0);
    this.#close(facility);
  }

  #close(facility: number): void {
    const { optionCount, optionSlot, optionCharge } = this;
    const { start, index, amount } = this.reach.byFacility;
    const first = this.reach.byItem.start;
    const slot = this.slotOfFacility[facility];
    for (let arc = start[facility], end = start[facility + 1]; arc < end; arc++) {
      let at = first[index[arc]];
      const last = at + --optionCount[index[arc]];
      while (optionSlot[at] !== slot) at++;
      optionSlot[at] = optionSlot[last];
      optionCharge[at] = optionCharge[last];
      if (amount[arc] === this.runnerUp[index[arc]]) this.#findRunnerUp(index[arc]);
    }
    this.fleet.delete(facility);
    this.slotOfFacility[facility] = OUTSIDE;
    this.loading.close(slot);
    this.charge -= this.loading.problem.charge[facility];
  }

  #record(item: number, place: number, charge: number): void {
    const at = this.journalSize;
    this.journalSize += 3;
    if (this.journalSize > this.journal.length) this.journal = withRoom(this.journal, this.journalSize);
    this.journal[at] = item;
    this.journal[at + 1] = place;
    this.journal[at + 2] = charge;
  }

  /** The number of changes since the last `commit` or `undo`. */
  get changeCount(): number {
    return this.journalSize / 3;
  }

  commit(): void {
    this.journalSize = 0;
  }

  /** A loading gives out the slot that was closed last, so each facility gets its own slot back. */
  undo(): void {
    const { journal } = this;
    for (let at = this.journalSize - 3; at >= 0; at -= 3) {
      const place = journal[at + 1] | 0;
      if (journal[at] === OPENED) this.#close(place);
      else if (journal[at] === CLOSED) this.#open(place);
      else this.#move(journal[at] | 0, place, journal[at + 2]);
    }
    this.journalSize = 0;
  }
}
