/**
 * Degrees of coverage on the scaled numbers. Each item has a *level*, from which its earning follows. Where amounts add up,
 * the level is their sum. Under `best`, each set has a *deficit* for each of its items: how much less the item earns from it
 * than from its best set. The level is then the least deficit among the chosen sets, and the whole profit without any.
 *
 * Where the scale is rounded, a selection is never worth less here than on the caller's numbers, so bounds stay valid.
 */

import { addAmountsOfRow } from "../../base/amount-rows.js";
import type { AmountRows } from "../../base/arrays.js";
import type { Degrees } from "../checked.js";
import type { ScaledProfits } from "../scale.js";

export interface ScaledDegrees {
  readonly coverage: Degrees["coverage"];
  /** The problem's `covers`, with amounts or deficits. No amount is above its item's need. */
  readonly bySet: AmountRows;
  /** The problem's `coveredBy`, likewise. Under `best`, each item's deficits ascend. */
  readonly byItem: AmountRows;
  /** By item, where amounts add up: what it needs beyond the existing sets. It is at least 1. */
  readonly need: Float64Array;
  /** By item, where amounts add up: the caller's amount that one unit of its need stands for. */
  readonly needUnit: Float64Array;
  /** Of two selections that differ in true value, one is better by at least this. */
  readonly leastGain: number;
}

/** What an item earns at a level. It is an integer, and under `proportional` it is rounded up. */
export function earningAt(coverage: Degrees["coverage"], profit: number, need: number, level: number): number {
  if (coverage === "best") return profit - level;
  if (level >= need) return profit;
  return coverage === "threshold" || level === 0 ? 0 : Math.min(profit, Math.floor(profit * (level / need) + 1.5));
}

/** The most by which `earningAt` exceeds the plain proportion, over all items. Bounds on the proportion must add it. */
export function earningError({ degrees, itemCount }: { degrees: ScaledDegrees | null; itemCount: number }): number {
  return degrees?.coverage === "proportional" ? 2 * itemCount : 0;
}

/** What a Lagrangian bound must add for the rounding of earnings and incomes, at these multipliers and this weight of profit. */
export function incomeError(
  problem: { degrees: ScaledDegrees | null; itemCount: number },
  multiplier: Float64Array,
  profitWeight: number,
): number {
  if (problem.degrees?.coverage !== "best" || profitWeight === 1) return profitWeight * earningError(problem);
  // An income under `best` is a sum of differences, and a weighted deficit in one is rounded before it is subtracted.
  const { start } = problem.degrees.byItem;
  return 2 * Number.EPSILON * multiplier.reduce((total, price, i) => total + price * (start[i + 1] - start[i]), 0);
}

export function levelsOf(
  { profit }: ScaledProfits,
  { coverage, bySet }: ScaledDegrees,
  assignment: Int32Array,
): Float64Array {
  const { start, index, amount } = bySet;
  const levels = coverage === "best" ? profit.slice() : new Float64Array(profit.length);
  for (let j = 0; j < assignment.length; j++) {
    if (assignment[j] < 0) continue;
    if (coverage !== "best") addAmountsOfRow(levels, bySet, j, 1);
    else for (let e = start[j]; e < start[j + 1]; e++) if (amount[e] < levels[index[e]]) levels[index[e]] = amount[e];
  }
  return levels;
}

export function valueAtLevels(
  { profit }: ScaledProfits,
  { coverage, need }: ScaledDegrees,
  levels: Float64Array,
): number {
  let value = 0;
  for (let i = 0; i < levels.length; i++) value += earningAt(coverage, profit[i], need[i], levels[i]);
  return value;
}

/**
 * By set: what its items pay it in the Lagrangian. Where amounts add up, an item's multiplier is the price of its whole
 * need. Under `best` it is the price of its best set, and another set gets that less its deficit times the weight of
 * profit, which is one number or one for each item.
 */
export function incomesUnder(
  degrees: ScaledDegrees,
  multiplier: Float64Array,
  weights: number | Float64Array,
): Float64Array {
  const { coverage, need, byItem, bySet } = degrees;
  const { start, index, amount } = byItem;
  const incomes = new Float64Array(bySet.start.length - 1);
  for (let i = 0; i < multiplier.length; i++) {
    if (coverage !== "best") addAmountsOfRow(incomes, byItem, i, multiplier[i] / need[i]);
    else {
      const profitWeight = typeof weights === "number" ? weights : weights[i];
      for (let e = start[i], end = start[i + 1]; e < end && profitWeight * amount[e] < multiplier[i]; e++)
        incomes[index[e]] += multiplier[i] - profitWeight * amount[e];
    }
  }
  return incomes;
}

/** By item: what it earns from a fractional selection in the LP relaxation, in which `threshold` is relaxed to `proportional`. */
export function linearEarningsUnder(
  { profit }: ScaledProfits,
  degrees: ScaledDegrees,
  totals: Float64Array,
): Float64Array {
  const earnings = new Float64Array(profit.length);
  if (degrees.coverage === "best") {
    const { start, index, amount } = degrees.byItem;
    for (let i = 0; i < profit.length; i++) {
      for (let e = start[i], left = 1; e < start[i + 1] && left > 0; e++) {
        const share = Math.min(left, totals[index[e]]);
        earnings[i] += share * (profit[i] - amount[e]);
        left -= share;
      }
    }
    return earnings;
  }
  for (let j = 0; j < totals.length; j++) if (totals[j] > 0) addAmountsOfRow(earnings, degrees.bySet, j, totals[j]);
  for (let i = 0; i < profit.length; i++) earnings[i] = profit[i] * Math.min(1, earnings[i] / degrees.need[i]);
  return earnings;
}
