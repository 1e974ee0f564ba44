/** The bounds that a certificate's prices prove for `nearest`, in floating point and rounded down. `verify/nearest-bound.ts` has the mathematics. */

import { type AmountRows, indicesWhere, sum } from "../../base/arrays.js";
import { fromUnits } from "../../base/decimal.js";
import { roundingMargin } from "../../base/rounding-error.js";
import type { Task } from "../../base/work.js";
import { type PairVisitor, placesOfTotal, visitWithin } from "../../model/distances.js";
import { type CertificatePrices, lagrangianSum } from "../certificate/bound.js";
import type { NearestRun } from "./nearest-run.js";

/** By set: what the items within their `reach` pay it. `payment` gives what an item pays a set at a distance. */
function* incomesWithin(
  { located, work }: NearestRun,
  reach: Float64Array,
  payment: (item: number, distance: number) => number,
  isCounted = (_set: number): boolean => true,
): Task<Float64Array> {
  const income = new Float64Array(located.cost.length);
  const allowed = indicesWhere(
    income.length,
    (j) => !located.rules.excluded[j] && !located.existing[j] && isCounted(j),
  );
  if (allowed.length === 0) return income;
  const pay: PairVisitor = (i, j, distance) => {
    income[j] += payment(i, distance);
  };
  yield* visitWithin(located, allowed, reach, pay, work);
  return income;
}

/** What the items pay in all, less the most that sets and limits can make of it. */
function dualValueOf(
  run: NearestRun,
  prices: CertificatePrices,
  multiplier: Float64Array,
  income: Float64Array,
): number {
  const { total, margin } = lagrangianSum(run.bare.checked, prices, 1, 0, {
    kept: -sum(multiplier),
    incomeOf: (j) => income[j],
  });
  // The items are not among the terms of that sum, so their rounding is allowed for here.
  const dualValue =
    -total - margin * (1 + multiplier.length / income.length) - roundingMargin(sum(multiplier), multiplier.length);
  return Number.isFinite(dualValue) ? dualValue : 0;
}

/** A payment is rounded up by this factor. */
const UPWARD = 1 + 4 * Number.EPSILON;

/** What some item prices give for the total distance. */
export interface PricedItems {
  /** By set: what the items pay it. */
  readonly income: Float64Array;
  /** The bound that the item prices prove together with these prices of the limits. */
  boundAt(prices: CertificatePrices): number;
}

/**
 * It searches for the pairs within the prices, unless a stage's `lists` hold those of the usable sets already. They give each
 * set's items, with minus their distances.
 */
export function* priceItems(run: NearestRun, itemPrices: readonly number[], lists?: AmountRows): Task<PricedItems> {
  const { profit } = run.located;
  const multiplier = profit.map((weight, i) =>
    weight > 0 ? Math.min(itemPrices[i], weight * run.existingDistance[i]) : 0,
  );
  const reach = multiplier.map((price, i) => (price > 0 ? (price / profit[i]) * (1 + 1e-12) : 0));
  const payment = (i: number, distance: number): number => Math.max(0, multiplier[i] * UPWARD - profit[i] * distance);
  const income = yield* incomesWithin(run, reach, payment, (j) => !lists || !run.isUsable[j]);
  if (lists) {
    const { start, index, amount } = lists;
    const addListed = (j: number): void => {
      for (let e = start[j]; e < start[j + 1]; e++) income[j] += payment(index[e], -amount[e]);
    };
    for (const j of run.usable) {
      addListed(j);
      if (run.work.due(2 * (start[j + 1] - start[j]))) yield;
    }
  }
  const places = placesOfTotal(run.located);
  const boundAt = (prices: CertificatePrices): number => {
    const bound = Math.max(0, dualValueOf(run, prices, multiplier, income));
    const steps = Math.ceil(bound * 10 ** (places ?? 0) * (1 - 2 * Number.EPSILON));
    return places !== null && Number.isSafeInteger(steps) ? fromUnits(steps, places) : bound;
  };
  return { income, boundAt };
}

/** Whether the prices prove that no answer serves every item from nearer than `radius`. */
export function* provesRadius(run: NearestRun, prices: CertificatePrices, radius: number): Task<boolean> {
  const multiplier = run.located.profit.map((profit, i) =>
    profit > 0 && run.existingDistance[i] >= radius ? (prices.itemPrices?.[i] ?? 0) : 0,
  );
  const reach = multiplier.map((price) => (price > 0 ? radius : 0));
  return dualValueOf(run, prices, multiplier, yield* incomesWithin(run, reach, (i) => multiplier[i])) > 0;
}
