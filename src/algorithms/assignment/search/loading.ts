/** The running solution of the heuristics. It may be over its limits. Slot 0 holds the units that stay out, or have no place yet. */

import { addAmountsOfRow } from "../../../base/amount-rows.js";
import { indicesWhere, withRoom } from "../../../base/arrays.js";
import { entryOf } from "../../../base/sorted-rows.js";
import { OUT, type Packing } from "../model/packing.js";
import { type AssignmentProblem, addToRows, isHeld, itemsOfUnits, zoneOf } from "../model/problem.js";

export const OUTSIDE = 0;

export class Loading {
  slotCount = 1;
  /** By slot. The facility of the outside is `facilityCount`. */
  facility = new Int32Array(16);
  size = new Int32Array(16);
  /** By slot: one of its units, or −1. `next` leads round all of them. */
  head = new Int32Array(16);
  /** By slot × `localCount` + resource, and by shared row: the capacity less the load. */
  slack: Float64Array;
  readonly rowSlack: Float64Array;
  /** By facility: its slots. */
  readonly slotsOf: number[][];
  /** By node: the slots at or below it. */
  readonly slotsAt: Int32Array;
  /** By unit. */
  readonly itemOf: Int32Array;
  readonly slotOf: Int32Array;
  readonly next: Int32Array;
  /** By unit: what it pays and costs where it is, and the facility at which it gets the rebate, or −1. */
  readonly charge: Float64Array;
  readonly cost: Float64Array;
  readonly home: Int32Array;
  private readonly previous: Int32Array;
  /** Slots that were closed. They hold nothing, and belong to no facility's list. */
  private readonly spareSlots: number[] = [];

  constructor(readonly problem: AssignmentProblem) {
    const { facilityCount, localCount, rows, parent, leaveCharge } = problem;
    this.itemOf = itemsOfUnits(problem);
    const units = this.itemOf.length;
    this.slotOf = new Int32Array(units);
    this.next = new Int32Array(units);
    this.previous = new Int32Array(units);
    this.charge = new Float64Array(units);
    this.cost = new Float64Array(units);
    this.home = homesOf(problem);
    this.slack = new Float64Array(16 * localCount).fill(Infinity);
    this.rowSlack = rows.capacity.slice();
    this.slotsOf = Array.from({ length: facilityCount + 1 }, (_, k) => (k === facilityCount ? [OUTSIDE] : []));
    this.slotsAt = new Int32Array(parent.length);
    this.facility[OUTSIDE] = facilityCount;
    this.head[OUTSIDE] = -1;
    for (let unit = 0; unit < units; unit++) this.#enter(unit, OUTSIDE, leaveCharge[this.itemOf[unit]], 0);
  }

  /** The units that are where they may not be are left outside, and so are those of slots beyond a facility's count. */
  static of(problem: AssignmentProblem, { facility, slotOf }: Packing): Loading {
    const loading = new Loading(problem);
    const { arcs, stays, firstUnit } = problem;
    const opened = new Int32Array(facility.length);
    // Held slots come first, since they may make room for others in the rows.
    for (const [slot, k] of facility.entries()) if (isHeld(problem, k)) opened[slot] = loading.open(k);
    for (let unit = 0; unit < slotOf.length; unit++) {
      const [slot, item] = [slotOf[unit], loading.itemOf[unit]];
      if (slot === OUT) continue;
      const k = facility[slot];
      const charge = arcs.chargeOf(item, k);
      if (charge === Infinity || (opened[slot] === 0 && !loading.mayOpen(k))) continue;
      opened[slot] ||= loading.open(k);
      loading.move(unit, opened[slot], charge, arcs.costOf(item, k));
    }
    for (let item = 0; item < problem.itemCount; item++)
      if (stays.start[item] < stays.start[item + 1]) loading.#matchHomes(item, firstUnit[item], firstUnit[item + 1]);
    return loading;
  }

  /** Deals an item's homes to its units again, first to those that are there. */
  #matchHomes(item: number, first: number, end: number): void {
    const { stays } = this.problem;
    const { home, facility, slotOf } = this;
    const left = stays.amount.slice(stays.start[item], stays.start[item + 1]);
    for (let unit = first; unit < end; unit++) {
      const at = entryOf(stays, item, facility[slotOf[unit]]) - stays.start[item];
      home[unit] = at >= 0 && left[at] > 0 ? facility[slotOf[unit]] : -1;
      if (home[unit] >= 0) left[at]--;
    }
    for (let unit = first, at = 0; unit < end; unit++) {
      while (left[at] === 0) at++;
      if (home[unit] >= 0 || at >= left.length) continue;
      home[unit] = stays.index[stays.start[item] + at];
      left[at]--;
    }
  }

  /** What a unit gets back in a facility. */
  rebateIn(unit: number, facility: number): number {
    return this.home[unit] === facility ? this.problem.stays.rebate : 0;
  }

  mayOpen(facility: number): boolean {
    const { start, index, amount } = this.problem.rows.byOpening;
    for (let e = start[facility]; e < start[facility + 1]; e++)
      if (amount[e] > 0 && amount[e] > this.rowSlack[index[e]]) return false;
    return this.slotsAt[facility] < this.problem.count[facility];
  }

  /** What a new slot would pay, with the clusters that it opens. */
  openingCharge(facility: number): number {
    const { charge, parent } = this.problem;
    let total = charge[facility];
    for (let node = parent[facility]; node >= 0 && this.slotsAt[node] === 0; node = parent[node]) total += charge[node];
    return total;
  }

  open(facility: number): number {
    const { localCount, capacity, parent, rows } = this.problem;
    const slot = this.spareSlots.pop() ?? this.slotCount++;
    this.facility = withRoom(this.facility, slot + 1);
    this.size = withRoom(this.size, slot + 1);
    this.head = withRoom(this.head, slot + 1);
    this.slack = withRoom(this.slack, (slot + 1) * localCount);
    this.facility[slot] = facility;
    this.head[slot] = -1;
    for (let r = 0; r < localCount; r++) this.slack[slot * localCount + r] = capacity[facility * localCount + r];
    this.slotsOf[facility].push(slot);
    for (let node = facility; node >= 0; node = parent[node]) this.slotsAt[node]++;
    addAmountsOfRow(this.rowSlack, rows.byOpening, facility, -1);
    return slot;
  }

  /** The slot must be empty. */
  close(slot: number): void {
    const { parent, rows } = this.problem;
    const facility = this.facility[slot];
    this.slotsOf[facility].splice(this.slotsOf[facility].indexOf(slot), 1);
    for (let node = facility; node >= 0; node = parent[node]) this.slotsAt[node]--;
    addAmountsOfRow(this.rowSlack, rows.byOpening, facility, 1);
    this.spareSlots.push(slot);
  }

  /** `charge` is that of the arc, without a rebate. */
  move(unit: number, slot: number, charge: number, cost: number): void {
    const { next, previous, head } = this;
    const from = this.slotOf[unit];
    this.#use(unit, from, -1);
    head[from] = next[unit] === unit ? -1 : next[unit];
    next[previous[unit]] = next[unit];
    previous[next[unit]] = previous[unit];
    this.#enter(unit, slot, charge, cost);
  }

  takeOut(unit: number): void {
    this.move(unit, OUTSIDE, this.problem.leaveCharge[this.itemOf[unit]], 0);
  }

  #enter(unit: number, slot: number, charge: number, cost: number): void {
    const { next, previous, head } = this;
    if (head[slot] < 0) head[slot] = next[unit] = previous[unit] = unit;
    else {
      next[unit] = head[slot];
      previous[unit] = previous[head[slot]];
      next[previous[unit]] = previous[next[unit]] = unit;
    }
    this.slotOf[unit] = slot;
    this.charge[unit] = charge;
    this.cost[unit] = cost;
    this.#use(unit, slot, 1);
  }

  #use(unit: number, slot: number, copies: number): void {
    const { problem, slack } = this;
    const { uses, localCount, rows } = problem;
    const item = this.itemOf[unit];
    this.size[slot] += copies;
    if (slot === OUTSIDE) {
      addAmountsOfRow(this.rowSlack, rows.byLeaving, item, -copies);
      return;
    }
    slack[slot * localCount] -= copies * this.cost[unit];
    for (let e = uses.start[item]; e < uses.start[item + 1] && uses.index[e] < localCount; e++)
      slack[slot * localCount + uses.index[e]] -= copies * uses.amount[e];
    if (this.rowSlack.length > 0)
      addToRows(problem, this.rowSlack, this.facility[slot], item, this.cost[unit], -copies);
  }

  /** Whether a slot has room for a copy of an item with this cost. `OUTSIDE` stands for a new slot of the facility. */
  hasRoom(facility: number, slot: number, item: number, cost: number): boolean {
    const { problem, rowSlack } = this;
    const { uses, localCount, rows, resourceCount } = problem;
    const zone = zoneOf(problem, facility) * resourceCount;
    // The cost comes first, as the entry before the item's other uses.
    for (let e = uses.start[item] - 1; e < uses.start[item + 1]; e++) {
      const resource = e < uses.start[item] ? 0 : uses.index[e];
      const amount = e < uses.start[item] ? cost : uses.amount[e];
      if (resource < localCount) {
        const free =
          slot === OUTSIDE
            ? problem.capacity[facility * localCount + resource]
            : this.slack[slot * localCount + resource];
        if (amount > free) return false;
      }
      for (let at = rows.byUse.start[zone + resource]; at < rows.byUse.start[zone + resource + 1]; at++)
        if (amount > rowSlack[rows.byUse.index[at]]) return false;
    }
    return true;
  }

  isOverloaded(slot: number): boolean {
    const { localCount } = this.problem;
    for (let at = slot * localCount; at < (slot + 1) * localCount; at++) if (this.slack[at] < 0) return true;
    return false;
  }

  unitsIn(slot: number): number[] {
    const units: number[] = [];
    for (let unit = this.head[slot]; units.length < this.size[slot]; unit = this.next[unit]) units.push(unit);
    return units;
  }

  toPacking(): Packing {
    const isSpare = new Set(this.spareSlots);
    const slots = indicesWhere(this.slotCount, (slot) => slot !== OUTSIDE && !isSpare.has(slot));
    const placeOf = new Int32Array(this.slotCount).fill(OUT);
    for (let at = 0; at < slots.length; at++) placeOf[slots[at]] = at;
    return { facility: slots.map((slot) => this.facility[slot]), slotOf: this.slotOf.map((slot) => placeOf[slot]) };
  }
}

function homesOf({ stays, firstUnit, itemCount }: AssignmentProblem): Int32Array {
  const home = new Int32Array(firstUnit[itemCount]).fill(-1);
  for (let item = 0; item < itemCount; item++) {
    for (let e = stays.start[item], unit = firstUnit[item]; e < stays.start[item + 1]; unit += stays.amount[e++])
      home.fill(stays.index[e], unit, Math.min(firstUnit[item + 1], unit + stays.amount[e]));
  }
  return home;
}
