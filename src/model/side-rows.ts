/**
 * Side rows: linear conditions Σ amount × x ≥ lower on which sets are chosen, wherever those are placed. Amounts may have
 * either sign. Each of the caller's linear rules is such a row, and a selection that truly keeps the rule keeps the row.
 *
 * A row *locks* its sets (Achterberg, 2007). A step that adds or drops a set without looking at the rows is valid only if
 * the set has no lock in that direction.
 */

import { addAmountsOfRow, filterEntries } from "../base/amount-rows.js";
import { type AmountRows, selectAmountRows } from "../base/arrays.js";
import { valuesAt } from "./indices.js";

export interface SideRowParts {
  /** By set: the rows that it is in, ascending, and its amounts there. */
  readonly bySet: AmountRows;
  /** By row. */
  readonly lower: Float64Array;
  /** By row: its place in the instance's list. Multipliers of side rows are kept by that place. */
  readonly origin: Int32Array;
  /** By place in the instance's list: one scaled unit stands for 10^−places of the caller's. */
  readonly places: Float64Array;
  /** By place likewise: a selection with less slack than this may break the rule on the caller's numbers. It is 0 if the row is exact. */
  readonly error: Float64Array;
  /** Whether rounding may have hidden a negative amount. Every set is then locked both ways. */
  readonly hasUncertainSigns: boolean;
}

export interface SideRows extends SideRowParts {
  readonly count: number;
  readonly isRounded: boolean;
  /** By set: 1 if adding it can break a row, and 1 if dropping it can. */
  readonly addLocked: Uint8Array;
  readonly dropLocked: Uint8Array;
}

export function sideRowsOf({ bySet, lower, origin, places, error, hasUncertainSigns }: SideRowParts): SideRows {
  const { start, amount } = bySet;
  const addLocked = new Uint8Array(start.length - 1).fill(+(hasUncertainSigns && lower.length > 0));
  const dropLocked = addLocked.slice();
  for (let j = 0; j < addLocked.length && amount.length > 0; j++)
    for (let e = start[j]; e < start[j + 1]; e++) (amount[e] < 0 ? addLocked : dropLocked)[j] = 1;
  const isRounded = origin.some((place) => error[place] > 0);
  return {
    bySet,
    lower,
    origin,
    places,
    error,
    hasUncertainSigns,
    isRounded,
    count: lower.length,
    addLocked,
    dropLocked,
  };
}

/** The rows on the listed sets alone. */
export function sideRowsOnSets(rows: SideRows, sets: Int32Array): SideRows {
  return sideRowsOf({ ...rows, bySet: selectAmountRows(rows.bySet, sets) });
}

/** The listed rows alone. The list ascends. */
export function selectSideRows(rows: SideRows, listed: Int32Array): SideRows {
  const placeOf = new Int32Array(rows.count).fill(-1);
  for (const [at, row] of listed.entries()) placeOf[row] = at;
  const kept = filterEntries(rows.bySet, (_, e) => placeOf[rows.bySet.index[e]] >= 0);
  return sideRowsOf({
    ...rows,
    bySet: { ...kept, index: kept.index.map((row) => placeOf[row]) },
    lower: valuesAt(rows.lower, listed),
    origin: listed.map((row) => rows.origin[row]),
  });
}

/** By row: how far a selection is above its lower end, which is negative if the row is broken. `shareOf` says how much of a set is chosen. */
export function slacksOf({ bySet, lower }: SideRows, shareOf: (j: number) => number): Float64Array {
  const slack = lower.map((end) => -end);
  for (let j = 0; j + 1 < bySet.start.length && slack.length > 0; j++) addAmountsOfRow(slack, bySet, j, shareOf(j));
  return slack;
}

/** Whether no row would be broken, or broken further, if set j were added (1) or dropped (−1). */
export function keepsSlack(
  { bySet: { start, index, amount } }: SideRows,
  slack: Float64Array,
  j: number,
  sign: number,
): boolean {
  for (let e = start[j]; e < start[j + 1]; e++)
    if (sign * amount[e] < 0 && slack[index[e]] + sign * amount[e] < 0) return false;
  return true;
}

/** By row: the most (1) or the least (−1) slack that it can have, if the required sets are chosen and only usable ones. */
export function extremeSlacks(
  sideRows: SideRows,
  required: Uint8Array,
  usable: Uint8Array,
  direction: 1 | -1,
): Float64Array {
  const { start, index, amount } = sideRows.bySet;
  const slack = sideRows.lower.map((lower) => -lower);
  for (let j = 0; j < usable.length; j++) {
    for (let e = start[j]; e < start[j + 1]; e++)
      if (required[j] || (usable[j] && direction * amount[e] > 0)) slack[index[e]] += amount[e];
  }
  return slack;
}
