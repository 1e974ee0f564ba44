/**
 * The items' side of the Lagrangian under `best`, on short copies of their sorted lists. An item with the multiplier λ pays
 * only the sets whose deficit is below λ, so its list is needed only a little further than that.
 */

import { withRoom } from "../../base/arrays.js";
import type { ScaledDegrees } from "../../model/earning/degrees.js";
import type { Problem } from "../../model/problem.js";

/** A list is copied this fraction of the item's typical multiplier beyond its present one. */
const HEADROOM = 0.25;

export class SortedLists {
  /** The entries that the last step has read. */
  touched = 0;
  private readonly start: Int32Array;
  private index = new Int32Array(0);
  private deficit = new Float64Array(0);
  /** By item: the deficit at which its copy ends. Its multiplier stays below that until the lists are copied again. */
  private readonly cap: Float64Array;
  /** By item: the step of its multiplier, before the primal weight is applied. */
  readonly step: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly degrees: ScaledDegrees,
  ) {
    this.start = new Int32Array(problem.itemCount + 1);
    this.cap = new Float64Array(problem.itemCount);
    this.step = new Float64Array(problem.itemCount);
  }

  /**
   * Copies the entries of the active sets. A list also ends at a set that is fixed at 1, since a higher multiplier gains
   * nothing. `columnSum` receives, for each set, the sum of the typical multipliers of the lists that hold it.
   */
  copy(
    isActive: Uint8Array,
    isFixed: Uint8Array,
    multiplier: Float64Array,
    floor: Float64Array,
    columnSum: Float64Array,
  ): void {
    const { start, cap, step } = this;
    const { profit } = this.problem;
    const all = this.degrees.byItem;
    let size = 0;
    this.touched = 0;
    columnSum.fill(0);
    for (let i = 0; i < profit.length; i++) {
      const typical = Math.max(multiplier[i], floor[i]);
      const reach = multiplier[i] + HEADROOM * typical;
      const end = all.start[i + 1];
      this.index = withRoom(this.index, size + end - all.start[i]);
      this.deficit = withRoom(this.deficit, size + end - all.start[i]);
      const { index, deficit } = this;
      let e = all.start[i];
      for (; e < end; e++) {
        const j = all.index[e];
        if (!isActive[j]) continue;
        if (all.amount[e] > reach || isFixed[j]) break;
        index[size] = j;
        deficit[size++] = all.amount[e];
        columnSum[j] += typical;
      }
      this.touched += e - all.start[i];
      cap[i] = e < end ? all.amount[e] : profit[i];
      multiplier[i] = Math.min(multiplier[i], cap[i]);
      start[i + 1] = size;
      step[i] = typical / Math.max(1, size - start[i]);
    }
  }

  /**
   * The proximal step of every multiplier at these shares, with the sets' new incomes. A multiplier rises by its step, and
   * each set that it then pays takes back its share of that step. One walk down the list finds where that ends.
   */
  advance(multiplier: Float64Array, shares: Float64Array, primalWeight: number, income: Float64Array): void {
    const { start, index, deficit, cap, step } = this;
    let touched = 0;
    income.fill(0);
    for (let i = 0; i < multiplier.length; i++) {
      const first = start[i];
      const end = start[i + 1];
      const length = primalWeight * step[i];
      let price = multiplier[i] + length;
      let e = first;
      for (; e < end && deficit[e] < price; e++) {
        price -= length * shares[index[e]];
        if (price > deficit[e]) continue;
        price = deficit[e];
        break;
      }
      if (price > cap[i]) price = cap[i];
      multiplier[i] = price;
      for (let f = first; f < e; f++) income[index[f]] += price - deficit[f];
      touched += e - first;
    }
    this.touched = touched;
  }

  /** Writes the sets' incomes at these multipliers, and returns the profit that the items keep. */
  evaluate(multiplier: Float64Array, income: Float64Array): number {
    const { start, index, deficit } = this;
    const { profit } = this.problem;
    let kept = 0;
    income.fill(0);
    for (let i = 0; i < multiplier.length; i++) {
      const price = Math.min(multiplier[i], this.cap[i]);
      multiplier[i] = price;
      kept += profit[i] - price;
      for (let e = start[i], end = start[i + 1]; e < end && deficit[e] < price; e++)
        income[index[e]] += price - deficit[e];
    }
    return kept;
  }

  /** An estimate of the value of these shares. The part of an item that its copy does not serve counts at its multiplier or at the copy's last deficit. */
  estimate(shares: Float64Array, multiplier: Float64Array): number {
    const { start, index, deficit, cap } = this;
    const { profit } = this.problem;
    let value = 0;
    for (let i = 0; i < profit.length; i++) {
      let left = 1;
      for (let e = start[i]; e < start[i + 1] && left > 0; e++) {
        const share = Math.min(left, shares[index[e]]);
        value -= share * deficit[e];
        left -= share;
      }
      value += profit[i] - left * Math.min(cap[i], (1 + HEADROOM) * multiplier[i]);
    }
    return value;
  }
}
