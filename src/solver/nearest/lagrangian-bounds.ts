/** The bounds that a certificate's prices prove for `nearest`, in floating point and rounded down. `verify/nearest-bound.ts` has the mathematics. */

import { indicesWhere, sum } from "../../base/arrays.js";
import { fromUnits } from "../../base/decimal.js";
import { roundingMargin } from "../../base/rounding-error.js";
import type { Task } from "../../base/work.js";
import { type PairVisitor, placesOfTotal, visitWithin } from "../../model/distances.js";
import { type CertificatePrices, lagrangianSum } from "../certificate/bound.js";
import type { NearestRun } from "./nearest-run.js";

/** What the items pay in all, less the most that sets and limits can make of it. `payment` gives what an item pays a set. */
function* dualValueOf(
  run: NearestRun,
  prices: CertificatePrices,
  multiplier: Float64Array,
  reach: Float64Array,
  payment: (item: number, distance: number) => number,
): Task<number> {
  const { located, work } = run;
  const income = new Float64Array(located.cost.length);
  const allowed = indicesWhere(income.length, (j) => !located.rules.excluded[j] && !located.existing[j]);
  const pay: PairVisitor = (i, j, distance) => {
    income[j] += payment(i, distance);
  };
  yield* visitWithin(located, allowed, reach, pay, work);
  const { total, margin } = lagrangianSum(run.bare.checked, prices, 1, 0, {
    kept: -sum(multiplier),
    incomeOf: (j) => income[j],
  });
  // The items are not among the terms of that sum, so their rounding is allowed for here.
  const dualValue =
    -total - margin * (1 + multiplier.length / income.length) - roundingMargin(sum(multiplier), multiplier.length);
  return Number.isFinite(dualValue) ? dualValue : 0;
}

export function* totalBoundFrom(run: NearestRun, prices: CertificatePrices): Task<number> {
  const { profit } = run.located;
  const multiplier = profit.map((own, i) =>
    own > 0 ? Math.min(prices.itemPrices?.[i] ?? 0, own * run.existingDistance[i]) : 0,
  );
  const reach = multiplier.map((own, i) => (own > 0 ? (own / profit[i]) * (1 + 1e-12) : 0));
  const payment = (i: number, distance: number): number =>
    Math.max(0, multiplier[i] * (1 + 4 * Number.EPSILON) - profit[i] * distance);
  const bound = Math.max(0, yield* dualValueOf(run, prices, multiplier, reach, payment));
  const places = placesOfTotal(run.located);
  const steps = Math.ceil(bound * 10 ** (places ?? 0) * (1 - 2 * Number.EPSILON));
  return places !== null && Number.isSafeInteger(steps) ? fromUnits(steps, places) : bound;
}

/** Whether the prices prove that no answer serves every item from nearer than `radius`. */
export function* provesRadius(run: NearestRun, prices: CertificatePrices, radius: number): Task<boolean> {
  const multiplier = run.located.profit.map((own, i) =>
    own > 0 && run.existingDistance[i] >= radius ? (prices.itemPrices?.[i] ?? 0) : 0,
  );
  const reach = multiplier.map((own) => (own > 0 ? radius : 0));
  return (yield* dualValueOf(run, prices, multiplier, reach, (i) => multiplier[i])) > 0;
}
