/**
 * The bound that a certificate's prices prove for `nearest`, in exact arithmetic on each distance as it prints.
 *
 * For the total, let item i have the multiplier u_i, or its travel to an existing set if that is less. It pays a set
 * u_i − profit × distance where that is positive, so its travel is at least u_i less what it pays its nearest chosen set. The
 * total is therefore at least Σ u_i less the most that sets and limits can collect, which is the sum of `exact-bound.ts`.
 *
 * For the worst distance, an item pays its whole multiplier to each set that is nearer than the certificate's bound. If the items
 * then pay more than can be collected, no answer has such a set for each of them.
 */

import { fromUnits } from "../base/decimal.js";
import {
  type Decimal,
  decimalOf,
  larger,
  minus,
  nearestNumber,
  plus,
  smaller,
  times,
  ZERO_DECIMAL,
} from "../base/decimal-sum.js";
import { finish, Work } from "../base/work.js";
import { withEnoughCopies } from "../check/knapsack-counts.js";
import { existingDistances, type Located, type PairVisitor, placesOfTotal, visitWithin } from "../model/distances.js";
import type { Measure } from "../model/result.js";
import { lagrangianSum, type ProvedBound, roundToMultiple, type TermsOf } from "./exact-bound.js";
import type { Prices } from "./prices.js";

/** A set whose income in floating point is below this fraction of its charge adds nothing, and needs no exact sum. */
const CLEARLY_BELOW = 0.999;

interface Payments {
  readonly multiplier: readonly Decimal[];
  /** By item: it pays no set that is this far away. */
  readonly reach: Float64Array;
  exact(item: number, distance: number): Decimal;
  /** Never much less than the exact payment. */
  roughly(item: number, distance: number): number;
}

function totalPayments({ profit }: Located, given: readonly number[], existingDistance: Float64Array): Payments {
  const multiplier = given.map((own, i) => {
    if (profit[i] === 0) return ZERO_DECIMAL;
    return existingDistance[i] < Infinity
      ? smaller(decimalOf(own), times(decimalOf(profit[i]), decimalOf(existingDistance[i])))
      : decimalOf(own);
  });
  const rough = Float64Array.from(multiplier, (own) => nearestNumber(own) * (1 + 1e-12));
  const exactProfit = Array.from(profit, decimalOf);
  return {
    multiplier,
    reach: rough.map((own, i) => (own > 0 ? Math.max(Number.MIN_VALUE, own / profit[i]) : 0)),
    exact: (i, distance) => larger(ZERO_DECIMAL, minus(multiplier[i], times(exactProfit[i], decimalOf(distance)))),
    roughly: (i, distance) => Math.max(0, rough[i] - profit[i] * distance),
  };
}

function coverPayments(
  { profit }: Located,
  given: readonly number[],
  existingDistance: Float64Array,
  radius: number,
): Payments {
  const rough = Float64Array.from(given, (own, i) => (profit[i] > 0 && existingDistance[i] >= radius ? own : 0));
  const multiplier = Array.from(rough, decimalOf);
  return {
    multiplier,
    reach: rough.map((own) => (own > 0 ? radius : 0)),
    exact: (i) => multiplier[i],
    roughly: (i) => rough[i],
  };
}

/** What the items pay in all, less the most that sets and limits can collect. */
function dualValueOf(
  located: Located,
  prices: Prices,
  payments: Payments,
  givenTerms?: TermsOf,
): { dualValue: Decimal; isPlainlyInfeasible: boolean } {
  const { rules, linearRules, together, cost } = located;
  const visit = (sets: Int32Array, visitor: PairVisitor): void =>
    finish(visitWithin(located, sets, payments.reach, visitor, new Work()));
  const termsOf: TermsOf = (placeable, chargeOf) => {
    const rough = new Float64Array(cost.length);
    visit(placeable, (i, j, distance) => {
      rough[j] += payments.roughly(i, distance);
    });
    const income = Array.from(cost, () => ZERO_DECIMAL);
    const matters = (j: number): boolean =>
      rules.required[j] === 1 ||
      linearRules.list.length > 0 ||
      together !== null ||
      rough[j] >= CLEARLY_BELOW * chargeOf(j);
    visit(placeable.filter(matters), (i, j, distance) => {
      income[j] = plus(income[j], payments.exact(i, distance));
    });
    return { kept: payments.multiplier.reduce(minus, ZERO_DECIMAL), incomeOf: (j) => income[j] };
  };
  const sum = lagrangianSum(withEnoughCopies(located), prices, false, givenTerms ?? termsOf);
  return { dualValue: minus(ZERO_DECIMAL, sum), isPlainlyInfeasible: sum.isPlainlyInfeasible };
}

/** `claimed` is the certificate's own bound, which for the worst distance is the radius to test. Infinity tests that there is no answer. */
export function provedDistance(
  located: Located,
  measure: Measure,
  prices: Prices,
  claimed: number,
  termsOf?: TermsOf,
): ProvedBound {
  const existingDistance = existingDistances(located);
  const given = prices.item ?? Array.from(existingDistance, () => 0);
  if (measure === "total" && claimed < Infinity) {
    const { dualValue } = dualValueOf(located, prices, totalPayments(located, given, existingDistance), termsOf);
    const places = placesOfTotal(located);
    const bound =
      places === null
        ? larger(ZERO_DECIMAL, dualValue)
        : roundToMultiple(dualValue, Float64Array.of(fromUnits(1, places)), "up");
    return { bound, provesInfeasible: false };
  }
  const { dualValue, isPlainlyInfeasible } = dualValueOf(
    located,
    prices,
    coverPayments(located, given, existingDistance, claimed),
    termsOf,
  );
  const holds = dualValue.digits > 0n || isPlainlyInfeasible;
  return {
    bound: holds && claimed < Infinity ? decimalOf(claimed) : ZERO_DECIMAL,
    provesInfeasible: holds && claimed === Infinity,
  };
}
