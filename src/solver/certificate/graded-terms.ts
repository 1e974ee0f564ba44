/** The items' side of a certificate's bound under degrees of coverage, in floating point and rounded upward. */

import { tabulate } from "../../base/arrays.js";
import { decimalOf, minus, nearestNumber } from "../../base/decimal-sum.js";
import { roundingMargin } from "../../base/rounding-error.js";
import type { Checked, Degrees } from "../../model/checked.js";
import { Holdings } from "../../model/earning/holdings.js";

export interface ItemTerms {
  /** What the items pay set j. */
  incomeOf(j: number): number;
  /** The weighted profit that the items keep. */
  readonly kept: number;
  /** The size of the numbers behind that, if their rounding is not yet allowed for. */
  readonly magnitude?: number;
}

/** `hasPlace` marks the sets that could be chosen. The verifier's `graded-terms.ts` gives the mathematics. */
export function gradedTerms(
  checked: Checked,
  { coverage, amount, need }: Degrees,
  price: readonly number[],
  weightOf: (item: number) => number,
  hasPlace: Uint8Array,
): ItemTerms {
  const { profit } = checked;
  const { start, index } = checked.covers;
  const existing = new Holdings(checked);
  const held = tabulate(profit.length, (i) => nearestNumber(existing.held(i)));
  const sumOver = (j: number, term: (i: number, given: number) => number): number => {
    let total = 0;
    for (let e = start[j]; e < start[j + 1]; e++) total += term(index[e], amount[e]);
    return total;
  };
  // Each difference gets the error that its larger operand can have.
  const difference = (a: number, b: number): number => a - b + 4 * Number.EPSILON * Math.max(a, b);
  if (coverage === "best") {
    const full = profit.map((itemProfit, i) => weightOf(i) * itemProfit);
    const kept = full.map((worth, i) => Math.max(worth * held[i], worth - price[i]));
    return {
      incomeOf: (j) =>
        sumOver(j, (i, given) => Math.max(0, difference(full[i] * given, kept[i]) + 4 * Number.EPSILON * full[i])),
      kept: kept.reduce((total, own, i) => total + own + 4 * Number.EPSILON * full[i], 0),
    };
  }
  const rest = tabulate(profit.length, (i) => Math.max(0, nearestNumber(minus(decimalOf(need[i]), existing.held(i)))));
  const reach = new Float64Array(profit.length);
  for (let j = 0; j < hasPlace.length; j++)
    for (let e = start[j]; hasPlace[j] && e < start[j + 1]; e++) reach[index[e]] += amount[e];
  const reachError = 1 + roundingMargin(1, hasPlace.length);
  let kept = 0;
  for (let i = 0; i < profit.length; i++) {
    const worth = weightOf(i) * profit[i];
    const earning = (level: number): number => (coverage === "threshold" ? 0 : (worth * level) / need[i]);
    const most = reach[i] * reachError >= rest[i] ? worth : earning(held[i] + reach[i] * reachError);
    const paid = (price[i] * Math.min(rest[i], reach[i])) / reachError;
    kept += existing.isMet(i) ? worth : Math.max(earning(held[i]), difference(most, paid));
  }
  return { incomeOf: (j) => sumOver(j, (i, given) => price[i] * Math.min(given, rest[i])), kept };
}
