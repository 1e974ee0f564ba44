/**
 * Side rows: linear conditions Σ amount × x ≥ lower on which sets are chosen, wherever those are placed. Amounts may have
 * either sign. Each of the caller's minimums is such a row. Amounts are rounded up and lower ends down, so a selection that
 * truly keeps a row still does.
 *
 * A row *locks* its sets (Achterberg, 2007). A step that adds or drops a set without looking at the rows is valid only if
 * the set has no lock in that direction.
 */

import { addAmountsOfRow, filterEntries, transposeAmounts } from "../base/amount-rows.js";
import { type AmountRows, indicesWhere, selectAmountRows, sequence, tabulate } from "../base/arrays.js";
import { decimalOf } from "../base/decimal-sum.js";
import { type Checked, copiesOf, usesOfSet } from "./checked.js";
import { scaleNeed } from "./earning/scale-degrees.js";
import type { ExactSums } from "./exact.js";

export interface SideRowParts {
  /** By set: the rows that it is in, ascending, and its amounts there. */
  readonly bySet: AmountRows;
  /** By row. */
  readonly lower: Float64Array;
  /** By row: its place in the instance's list. Multipliers of side rows are kept by that place. */
  readonly origin: Int32Array;
  /** By place in the instance's list: one scaled unit stands for 10^−places of the caller's. */
  readonly places: Float64Array;
  readonly isRounded: boolean;
}

export interface SideRows extends SideRowParts {
  readonly count: number;
  /** By set: 1 if adding it can break a row, and 1 if dropping it can. */
  readonly addLocked: Uint8Array;
  readonly dropLocked: Uint8Array;
}

export function sideRowsOf({ bySet, lower, origin, places, isRounded }: SideRowParts): SideRows {
  const { start, amount } = bySet;
  const [addLocked, dropLocked] = [new Uint8Array(start.length - 1), new Uint8Array(start.length - 1)];
  for (let j = 0; j < addLocked.length && amount.length > 0; j++)
    for (let e = start[j]; e < start[j + 1]; e++) (amount[e] < 0 ? addLocked : dropLocked)[j] = 1;
  return { bySet, lower, origin, places, isRounded, count: lower.length, addLocked, dropLocked };
}

/** The caller's minimums as side rows. `usableOf` gives the sets that could be chosen. */
export function scaleMinimums(checked: Checked, usableOf: () => Uint8Array): SideRows {
  const { minimums, cost } = checked;
  const placeOf = new Map(minimums.map(({ resource }, at) => [resource, at]));
  const usable = minimums.length > 0 ? usableOf() : new Uint8Array(0);
  const start = new Int32Array(cost.length + 1);
  const index: number[] = [];
  const amount: number[] = [];
  for (let j = 0; j < usable.length; j++) {
    for (const [resource, used] of usable[j] ? usesOfSet(checked, j) : []) {
      if (!placeOf.has(resource)) continue;
      index.push(placeOf.get(resource) as number);
      amount.push(used);
    }
    start[j + 1] = index.length;
  }
  let bySet: AmountRows = { start, index: new Int32Array(index), amount: new Float64Array(amount) };
  const byRow = transposeAmounts(bySet, minimums.length);
  const copies = tabulate(byRow.index.length, (e) => copiesOf(checked, byRow.index[e]));
  const scales = minimums.map((minimum, at) => {
    const [from, to] = [byRow.start[at], byRow.start[at + 1]];
    return scaleNeed(byRow.amount.subarray(from, to), decimalOf(minimum.amount), copies.subarray(from, to));
  });
  if (minimums.length > 0) {
    const scaled = { ...byRow, amount: byRow.amount.map((units, e) => units * copies[e]) };
    bySet = transposeAmounts(
      filterEntries(scaled, (_, e) => scaled.amount[e] > 0),
      cost.length,
    );
  }
  return sideRowsOf({
    bySet,
    lower: Float64Array.from(scales, ({ units }) => units),
    origin: sequence(minimums.length),
    places: Float64Array.from(scales, ({ places }) => places),
    isRounded: scales.some(({ isRounded }) => isRounded),
  });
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
    lower: tabulate(listed.length, (at) => rows.lower[listed[at]]),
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

/** The rows that an assignment breaks, on the caller's own numbers. */
export function brokenSideRows(
  { sideRows, exact, origin }: { sideRows: SideRows; exact: ExactSums; origin: Int32Array },
  assignment: Int32Array,
): Int32Array {
  const slack = slacksOf(sideRows, (j) => +(assignment[j] >= 0));
  const sets = sideRows.isRounded ? origin.filter((_, j) => assignment[j] >= 0) : null;
  return indicesWhere(
    sideRows.count,
    (row) => slack[row] < 0 || (sets !== null && !exact.meetsMinimum(sideRows.origin[row], sets)),
  );
}
