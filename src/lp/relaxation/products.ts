/** The two matrix–vector products of a PDHG iteration, over the nonzeros of the active sets. */

import { addAmountsOfRow, weightedSumOfRow } from "../../base/amount-rows.js";
import { type AmountRows, addToRow, type Rows, selectAmountRows, selectRows, sumOfRow } from "../../base/arrays.js";
import type { ScaledDegrees } from "../../model/earning/degrees.js";
import { Tiles } from "./tiles.js";

export interface Products {
  /** The number of nonzeros of the selected sets. */
  readonly size: number;
  select(sets: Int32Array): void;
  /** For each selected set, the sum of its items' values. */
  sumBySet(itemValues: Float64Array, sums: Float64Array): void;
  /** For each item, the sum of the values of its selected sets. */
  sumByItem(setValues: Float64Array, sums: Float64Array): void;
}

/** Up to this many items, their values stay in the cache in any order. */
const FEW_ITEMS = 30_000;
/** Two items are near each other in memory if their numbers differ by less than this. */
const NEAR = 1024;
const SAMPLED_NONZEROS = 20_000;

/** Plain rows are quickest where a set's items are near each other in memory, and tiles are quickest elsewhere. */
export function productsFor(covers: Rows, itemCount: number): Products {
  const { index } = covers;
  const step = Math.ceil(index.length / SAMPLED_NONZEROS);
  let balance = 0;
  for (let e = 1; e < index.length && itemCount > FEW_ITEMS; e += step)
    balance += Math.abs(index[e] - index[e - 1]) < NEAR ? 1 : -1;
  return balance >= 0 ? new RowProducts(covers) : new Tiles(covers, itemCount);
}

class RowProducts implements Products {
  size = 0;
  private rows: Rows;

  constructor(private readonly covers: Rows) {
    this.rows = covers;
  }

  select(sets: Int32Array): void {
    this.rows = sets.length === this.covers.start.length - 1 ? this.covers : selectRows(this.covers, sets);
    this.size = this.rows.index.length;
  }

  sumBySet(itemValues: Float64Array, sums: Float64Array): void {
    const { rows } = this;
    for (let at = 0; at + 1 < rows.start.length; at++) sums[at] = sumOfRow(itemValues, rows, at);
  }

  sumByItem(setValues: Float64Array, sums: Float64Array): void {
    const { rows } = this;
    sums.fill(0);
    for (let at = 0; at + 1 < rows.start.length; at++) if (setValues[at] !== 0) addToRow(sums, rows, at, setValues[at]);
  }
}

/** The products where amounts add up: each nonzero weighs its amount's share of the item's need. */
export class WeightedProducts implements Products {
  size = 0;
  private readonly all: AmountRows;
  private rows: AmountRows;

  constructor({ bySet, need }: ScaledDegrees) {
    this.all = { ...bySet, amount: bySet.amount.map((amount, e) => amount / need[bySet.index[e]]) };
    this.rows = this.all;
  }

  select(sets: Int32Array): void {
    this.rows = selectAmountRows(this.all, sets);
    this.size = 1.5 * this.rows.index.length;
  }

  sumBySet(itemValues: Float64Array, sums: Float64Array): void {
    const { rows } = this;
    for (let at = 0; at + 1 < rows.start.length; at++) sums[at] = weightedSumOfRow(itemValues, rows, at);
  }

  sumByItem(setValues: Float64Array, sums: Float64Array): void {
    const { rows } = this;
    sums.fill(0);
    for (let at = 0; at + 1 < rows.start.length; at++)
      if (setValues[at] !== 0) addAmountsOfRow(sums, rows, at, setValues[at]);
  }
}
