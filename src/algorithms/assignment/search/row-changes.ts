/** The penalties of the shared rows, and what a move would change in them. */

import { IndexSet } from "../../../base/arrays.js";
import { zoneOf } from "../model/problem.js";
import { type Loading, OUTSIDE } from "./loading.js";

/** Weights stay between their first values divided and multiplied by this. */
export const WEIGHT_RANGE = 1e12;

export class RowChanges {
  /** That of all rows, as of the last call of `measure`. */
  penalty = 0;
  /** By row. */
  private readonly weight: Float64Array;
  private readonly firstWeight: Float64Array;
  private readonly growth: Float64Array;
  private readonly touched: IndexSet;

  /** At first, the excess of a typical use costs `scale`. `typicalUses` is by resource. */
  constructor(
    private readonly loading: Loading,
    scale: number,
    typicalUses: Float64Array,
  ) {
    const { byUse, byLeaving, capacity } = loading.problem.rows;
    const typical = new Float64Array(capacity.length);
    for (let at = 0; at + 1 < byUse.start.length; at++)
      for (let e = byUse.start[at]; e < byUse.start[at + 1]; e++)
        typical[byUse.index[e]] = typicalUses[at % typicalUses.length];
    for (let e = 0; e < byLeaving.index.length; e++)
      typical[byLeaving.index[e]] = Math.max(typical[byLeaving.index[e]], Math.abs(byLeaving.amount[e]));
    this.firstWeight = typical.map((amount) => scale / (amount || 1));
    this.weight = this.firstWeight.slice();
    this.growth = new Float64Array(capacity.length);
    this.touched = new IndexSet(capacity.length);
    this.measure();
  }

  measure(): void {
    const { rowSlack } = this.loading;
    this.penalty = 0;
    for (let row = 0; row < rowSlack.length; row++)
      if (rowSlack[row] < 0) this.penalty -= this.weight[row] * rowSlack[row];
  }

  get isHuge(): boolean {
    return this.weight.some((weight, row) => weight > WEIGHT_RANGE * this.firstWeight[row]);
  }

  scaleBroken(factor: number): void {
    for (let row = 0; row < this.weight.length; row++) if (this.loading.rowSlack[row] < 0) this.weight[row] *= factor;
    this.measure();
  }

  /** No weight falls below `floor` times its first value. */
  scaleAll(factor: number, floor: number): void {
    const { weight, firstWeight } = this;
    for (let row = 0; row < weight.length; row++)
      weight[row] = Math.max(factor * weight[row], floor * firstWeight[row]);
    this.measure();
  }

  /** Adds to the move at hand that a unit goes to a slot, where it has this cost. */
  addMove(unit: number, slot: number, cost: number): void {
    const { itemOf, slotOf } = this.loading;
    this.#add(itemOf[unit], slotOf[unit], this.loading.cost[unit], -1);
    this.#add(itemOf[unit], slot, cost, 1);
  }

  #add(item: number, slot: number, cost: number, copies: number): void {
    const { problem, facility } = this.loading;
    const { uses } = problem;
    const { byLeaving, byUse } = problem.rows;
    if (slot === OUTSIDE) {
      for (let e = byLeaving.start[item]; e < byLeaving.start[item + 1]; e++)
        this.#grow(byLeaving.index[e], copies * byLeaving.amount[e]);
      return;
    }
    const first = zoneOf(problem, facility[slot]) * problem.resourceCount;
    for (let e = byUse.start[first]; e < byUse.start[first + 1]; e++) this.#grow(byUse.index[e], copies * cost);
    for (let use = uses.start[item]; use < uses.start[item + 1]; use++) {
      const at = first + uses.index[use];
      for (let e = byUse.start[at]; e < byUse.start[at + 1]; e++) this.#grow(byUse.index[e], copies * uses.amount[use]);
    }
  }

  #grow(row: number, amount: number): void {
    this.growth[row] += amount;
    this.touched.add(row);
  }

  /** The change in the penalty that the move at hand would make. The next move begins from nothing. */
  takeChange(): number {
    const { growth, touched, weight } = this;
    const { rowSlack } = this.loading;
    let change = 0;
    while (touched.size > 0) {
      const row = touched.values[touched.size - 1];
      change += weight[row] * (Math.max(0, growth[row] - rowSlack[row]) - Math.max(0, -rowSlack[row]));
      growth[row] = 0;
      touched.delete(row);
    }
    return change;
  }
}
