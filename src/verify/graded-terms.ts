/**
 * The items' side of the Lagrangian bound under degrees of coverage, in exact arithmetic. Each item pays the chosen sets and
 * keeps the rest, and the two together are never less than what it earns, times the weight w of profit.
 *
 * Under `best`, an item keeps u = w × profit − price, or what the existing sets give it if that is more. It pays a set
 * w × profit × amount − u where that is positive.
 *
 * Where amounts add up, an item pays its price for each unit, up to H: the rest of its need, or all that the sets have if that
 * is less. Its earning is convex between holding none of that and all of it, so it keeps the more of the two.
 */

import { type Decimal, decimalOf, larger, minus, plus, smaller, times, ZERO_DECIMAL } from "../base/decimal-sum.js";
import type { Checked, Degrees } from "../model/checked.js";
import { Holdings } from "../model/earning/holdings.js";

export interface ExactItemTerms {
  incomeOf(j: number): Decimal;
  readonly kept: Decimal;
}

export function exactGradedTerms(
  checked: Checked,
  { coverage, amount, need }: Degrees,
  prices: readonly number[],
  weightOf: (item: number) => Decimal,
  placeable: Int32Array,
): ExactItemTerms {
  const { start, index } = checked.covers;
  const existing = new Holdings(checked);
  const price = prices.map(decimalOf);
  const sumOver = (j: number, term: (i: number, given: Decimal) => Decimal): Decimal => {
    let total = ZERO_DECIMAL;
    for (let e = start[j]; e < start[j + 1]; e++) total = plus(total, term(index[e], decimalOf(amount[e])));
    return total;
  };
  const fromExisting = price.map((_, i) => times(weightOf(i), existing.earning(i)));
  if (coverage === "best") {
    const full = price.map((_, i) => times(weightOf(i), decimalOf(checked.profit[i])));
    const kept = price.map((own, i) => larger(fromExisting[i], minus(full[i], own)));
    return {
      incomeOf: (j) => sumOver(j, (i, given) => larger(ZERO_DECIMAL, minus(times(full[i], given), kept[i]))),
      kept: kept.reduce(plus, ZERO_DECIMAL),
    };
  }
  const all = new Holdings(checked, placeable);
  const most = price.map((_, i) =>
    larger(ZERO_DECIMAL, minus(smaller(all.held(i), decimalOf(need[i])), existing.held(i))),
  );
  const kept = price.map((own, i) =>
    larger(fromExisting[i], minus(times(weightOf(i), all.earning(i)), times(own, most[i]))),
  );
  return {
    incomeOf: (j) => sumOver(j, (i, given) => times(price[i], smaller(given, most[i]))),
    kept: kept.reduce(plus, ZERO_DECIMAL),
  };
}
