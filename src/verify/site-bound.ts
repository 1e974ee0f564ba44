/**
 * The bound that a certificate's prices prove where sites have capacities.
 *
 * The sums are those of `exact-bound.ts` and `nearest-bound.ts`, with one change. A site can serve only items whose loads fit its capacity, so its income is the
 * optimum of a knapsack problem over their payments. An existing site has such an income too, since it may lack room for its items. The knapsack problems
 * are bounded in floating point and rounded up, and all else is exact.
 */

import { type Decimal, decimalOf, larger, minus, plus, times, ZERO_DECIMAL } from "../base/decimal-sum.js";
import { flaggedIn } from "../model/indices.js";
import type { Capacitated } from "../model/service.js";
import { pairsWithin, scaledLoads, tariffOf } from "../model/site-pairs.js";
import { mostGain } from "./assign/knapsacks.js";
import type { TermsOf } from "./exact-bound.js";

/**
 * The items' side of the bound. `effort` is 0 for the LP bounds of the knapsack problems, and 1 for their optima. With a `radius`, the prices are to refute it.
 */
export function siteTerms(
  checked: Capacitated,
  prices: readonly number[],
  radius: number | null,
  effort: number,
): TermsOf {
  const { rangeOf, paymentOf } = tariffOf(checked, prices, radius);
  const { start, index, amount } = pairsWithin(checked, rangeOf);
  const { amounts, capacities } = scaledLoads(checked.sites);
  const { load, capacity } = checked.sites;
  const incomeOf = (j: number): Decimal => {
    const entries = [];
    for (let e = start[j]; e < start[j + 1]; e++) {
      const gain = paymentOf(index[e], amount[e]);
      if (gain > 0 && load[index[e]] <= capacity[j]) entries.push({ gain, weights: [amounts[index[e]]], most: 1 });
    }
    const income = mostGain(entries, [capacities[j]], null, effort) * (1 + 2 * Number.EPSILON);
    // Prices that overflow prove nothing, so such an income is taken to be more than any payments could add up to.
    return income < Infinity ? decimalOf(income) : times(decimalOf(Number.MAX_VALUE), decimalOf(2 * entries.length));
  };
  return (_placeable, _chargeOf, weightOf) => {
    let kept = Array.from(flaggedIn(checked.existing), incomeOf).reduce(plus, ZERO_DECIMAL);
    for (const [i, profit] of checked.profit.entries()) {
      if (profit === 0) continue;
      const price = decimalOf(prices[i]);
      // Under `nearest` an item must be served, so it pays its price in any case.
      kept = checked.distances
        ? minus(kept, price)
        : plus(kept, larger(ZERO_DECIMAL, minus(times(weightOf(i), decimalOf(profit)), price)));
    }
    return { kept, incomeOf };
  };
}
