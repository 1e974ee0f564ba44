/** The chosen sets in the order of what each adds to those before it. */

import { indicesWhere, rowOf } from "../base/arrays.js";
import { decimalPlaces, fromUnits } from "../base/decimal.js";
import { DecimalSum, inPlaces, nearestNumber, plus } from "../base/decimal-sum.js";
import { MaxHeap } from "../base/heap.js";
import { type Checked, type Degrees, nameOf } from "../model/checked.js";
import { Holdings } from "../model/earning/holdings.js";
import { coveredCopies } from "../verify/plan.js";

/** A chosen set's step on the way to the answer's value. */
export interface RankedSet<Name = string> {
  set: Name;
  /** What it adds to the sets before it. */
  gain: number;
  /** The value of it and those before it, with what existing sets cover. */
  cumulative: number;
  /** What it would cover by itself. */
  alone: number;
}

/** `taken` says how many copies of each set are chosen. Gains only fall, so a lazy greedy finds the order. */
export function rank(checked: Checked, taken: Float64Array): RankedSet<string | number>[] {
  const { covers, profit, hasSets } = checked;
  const covered = coveredCopies(checked);
  const profits = new DecimalSum(profit);
  const newProfit = (j: number, counted: Float64Array | null): DecimalSum => {
    for (const i of rowOf(covers, j)) if (!counted?.[i]) profits.add(i);
    return profits;
  };
  const chosen = indicesWhere(taken.length, (j) => taken[j] > 0);
  const heap = new MaxHeap(chosen.length);
  for (const j of chosen) heap.push(j, newProfit(j, covered).take());
  const places = decimalPlaces(profit);
  for (let i = 0; i < covered.length; i++) profits.add(i, covered[i]);
  let total = inPlaces(profits.takeExact(), places);
  const ranking: RankedSet<string | number>[] = [];
  while (heap.size > 0) {
    const j = heap.pop();
    const units = inPlaces(newProfit(j, covered).takeExact(), places);
    const gain = fromUnits(units, places);
    if (gain < heap.topKey) {
      heap.push(j, gain);
      continue;
    }
    const [set, alone] = [nameOf(checked, "sets", j), newProfit(j, null).take()];
    for (let copy = 0; copy < taken[j]; copy++) {
      total += units;
      ranking.push({ set, gain, cumulative: fromUnits(total, places), alone });
    }
    if (hasSets) for (const i of rowOf(covers, j)) covered[i] = 1;
  }
  return ranking;
}

/** The same with degrees of coverage. Under `threshold` a gain can rise, so the order is that of the progress towards the needs. */
export function rankByDegrees(checked: Checked, taken: Float64Array): RankedSet<string | number>[] {
  const degrees = checked.degrees as Degrees;
  const holdings = new Holdings(checked);
  const guide =
    degrees.coverage === "threshold"
      ? new Holdings({ ...checked, degrees: { ...degrees, coverage: "proportional" } })
      : holdings;
  const empty = new Holdings({ ...checked, existing: new Uint8Array(taken.length) });
  const chosen = indicesWhere(taken.length, (j) => taken[j] > 0);
  const heap = new MaxHeap(chosen.length);
  for (const j of chosen) heap.push(j, nearestNumber(guide.gainOf(j)));
  const ranking: RankedSet<string | number>[] = [];
  for (let total = holdings.value(); heap.size > 0; ) {
    const j = heap.pop();
    const progress = nearestNumber(guide.gainOf(j));
    if (progress < heap.topKey) {
      heap.push(j, progress);
      continue;
    }
    const gain = holdings.gainOf(j);
    total = plus(total, gain);
    for (const own of new Set([holdings, guide])) own.add(j);
    ranking.push({
      set: nameOf(checked, "sets", j),
      gain: nearestNumber(gain),
      cumulative: nearestNumber(total),
      alone: nearestNumber(empty.gainOf(j)),
    });
  }
  return ranking;
}
