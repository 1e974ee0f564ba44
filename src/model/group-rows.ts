/**
 * Group rows: the groups' targets on the scaled numbers. Each says that the items of one group must earn at least `lower`
 * together, beyond what the existing sets give them. No scaled earning is below the true one, so the rows are a relaxation.
 */

import { tabulate } from "../base/arrays.js";
import { exceeds, minus } from "../base/decimal-sum.js";
import type { Groups } from "./checked.js";
import type { ExactSums } from "./exact.js";
import { targetsOnEarnings } from "./groups.js";
import { type ScaledProfits, unitsUpTo } from "./scale.js";

export interface GroupRows {
  /** By item: its row, or −1. A row has the place of its target in the instance's list. */
  readonly rowOf: Int32Array;
  /** By row. It is 0 for a row that asks nothing, and such a row has no items. */
  readonly lower: Float64Array;
}

/** Where the scale is rounded, what the existing sets give an item may be overstated by this many units. */
const EXISTING_ERROR = 2;

/** It is `null` if no group needs more than the existing sets give it. */
export function scaleGroupRows(exact: ExactSums, { profit, profitScale }: ScaledProfits): GroupRows | null {
  const { checked } = exact;
  const targets = targetsOnEarnings(checked);
  if (targets.length === 0) return null;
  const { names, of } = checked.groups as Groups;
  const rowOfGroup = new Int32Array(names.length).fill(-1);
  for (const [row, { group }] of targets.entries()) rowOfGroup[group] = row;
  const rowOf = of.map((group) => (group < 0 ? -1 : rowOfGroup[group]));
  const all = { rowOf, lower: new Float64Array(targets.length) };
  const [totals, sizes] = [profit, profit.map(() => 1)].map((byItem) => sumByRow(all, byItem));
  const earned = exact.earnedByGroup([]);
  const errorOfItem = profitScale.isRounded && checked.existing.includes(1) ? EXISTING_ERROR : 0;
  for (const [row, { group, amount }] of targets.entries()) {
    if (!exceeds(amount, earned[group])) continue;
    const units = -unitsUpTo(profitScale, minus(earned[group], amount)) - errorOfItem * sizes[row];
    // Any target that is out of reach is as good as the least such one.
    all.lower[row] = Math.max(1, Math.min(units, totals[row] + 1));
  }
  return selectGroupRows(all, () => true);
}

/** The rows that pass the test. The others keep their places, and ask nothing. */
export function selectGroupRows({ rowOf, lower }: GroupRows, isKept: (row: number) => boolean): GroupRows | null {
  const kept = lower.map((end, row) => (isKept(row) ? end : 0));
  return kept.some((end) => end > 0) ? { lower: kept, rowOf: rowOf.map((row) => (kept[row] > 0 ? row : -1)) } : null;
}

export function sumByRow({ rowOf, lower }: GroupRows, byItem: Float64Array): Float64Array {
  const totals = new Float64Array(lower.length);
  for (let i = 0; i < rowOf.length; i++) if (rowOf[i] >= 0) totals[rowOf[i]] += byItem[i];
  return totals;
}

/** By row: how far these earnings are above its lower end. At the items' whole profits, that is the profit that the row can spare. */
export function groupSlacks(rows: GroupRows, earnings: Float64Array): Float64Array {
  return sumByRow(rows, earnings).map((total, row) => total - rows.lower[row]);
}

/** By item: `base`, and the multiplier of its row if it has one. */
export function weightsOfItems({ rowOf }: GroupRows, base: number, multiplier: Float64Array | undefined): Float64Array {
  return tabulate(rowOf.length, (i) => base + (multiplier && rowOf[i] >= 0 ? multiplier[rowOf[i]] : 0));
}
