/** The minimums on the scaled numbers. Uses are rounded up and minimums down, so whatever truly meets one still does. */

import { addAmountsOfRow, filterEntries, transposeAmounts } from "../base/amount-rows.js";
import { type AmountRows, indicesWhere } from "../base/arrays.js";
import { decimalOf } from "../base/decimal-sum.js";
import { type Checked, copiesOf, usesOfSet } from "./checked.js";
import { scaleNeed } from "./earning/scale-degrees.js";
import type { ExactSums } from "./exact.js";

export interface ScaledMinimums {
  /** By set: the minimums that it counts towards, by their places in the instance's list, and its amounts. */
  readonly bySet: AmountRows;
  /** By minimum. A derived problem lifts a minimum by setting its need to 0. */
  readonly need: Float64Array;
  /** By minimum: one scaled unit stands for 10^−places of the caller's. */
  readonly places: Float64Array;
  readonly isRounded: boolean;
}

export function scaleMinimums(checked: Checked, usable: Uint8Array): ScaledMinimums | null {
  const { minimums, cost } = checked;
  if (minimums.length === 0) return null;
  const placeOf = new Map(minimums.map(({ resource }, at) => [resource, at]));
  const start = new Int32Array(cost.length + 1);
  const index: number[] = [];
  const amount: number[] = [];
  for (let j = 0; j < cost.length; j++) {
    for (const [resource, used] of usable[j] ? usesOfSet(checked, j) : []) {
      if (!placeOf.has(resource)) continue;
      index.push(placeOf.get(resource) as number);
      amount.push(used);
    }
    start[j + 1] = index.length;
  }
  const byMinimum = transposeAmounts(
    { start, index: new Int32Array(index), amount: new Float64Array(amount) },
    minimums.length,
  );
  const scales = minimums.map((minimum, at) =>
    scaleNeed(byMinimum.amount.subarray(byMinimum.start[at], byMinimum.start[at + 1]), decimalOf(minimum.amount)),
  );
  const need = Float64Array.from(scales, ({ units }) => units);
  const bySet = transposeAmounts(byMinimum, cost.length);
  for (let j = 0; j < cost.length; j++) {
    for (let e = bySet.start[j]; e < bySet.start[j + 1]; e++)
      bySet.amount[e] = Math.min(need[bySet.index[e]], bySet.amount[e] * copiesOf(checked, j));
  }
  return {
    bySet: filterEntries(bySet, (_, e) => bySet.amount[e] > 0),
    need,
    places: Float64Array.from(scales, ({ places }) => places),
    isRounded: scales.some(({ isRounded }) => isRounded),
  };
}

/** By minimum: how much the assigned sets lack. It is negative where they have more than is needed. */
export function shortfallsOf({ bySet, need }: ScaledMinimums, assignment: Int32Array): Float64Array {
  const lacking = need.slice();
  for (let j = 0; j < assignment.length; j++) if (assignment[j] >= 0) addAmountsOfRow(lacking, bySet, j, -1);
  return lacking;
}

/** Whether an assignment meets every minimum, on the caller's own numbers. */
export function meetsMinimums(
  { minimums, exact, origin }: { minimums: ScaledMinimums | null; exact: ExactSums; origin: Int32Array },
  assignment: Int32Array,
): boolean {
  if (!minimums) return true;
  if (shortfallsOf(minimums, assignment).some((lacking) => lacking > 0)) return false;
  if (!minimums.isRounded) return true;
  const sets = indicesWhere(assignment.length, (j) => assignment[j] >= 0).map((j) => origin[j]);
  return minimums.need.every((need, at) => need === 0 || exact.meetsMinimum(at, sets));
}
