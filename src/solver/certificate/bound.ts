/**
 * The Lagrangian bound of a certificate's prices on the caller's own numbers, in floating point and rounded outward.
 * The solver's bound holds for its scaled problem. Where that differs from the caller's, this one goes into the
 * certificate. The verifier has its own code for the same formula, in exact arithmetic.
 */

import { rowOf, sumOfRow, tabulate } from "../../base/arrays.js";
import { fromUnits, placesUpTo, toUnits } from "../../base/decimal.js";
import { roundingMargin } from "../../base/rounding-error.js";
import { type Checked, copiesOf, usersOfMinimums } from "../../model/checked.js";
import { partsOfValue } from "../../model/earning/holdings.js";
import { FIRST_NAMED, SETS } from "../../model/limits.js";
import type { Certificate } from "../../model/result.js";
import { LimitCharges } from "./charges.js";
import { gradedTerms, type ItemTerms } from "./graded-terms.js";

export type CertificatePrices = Omit<Certificate, "bound" | "boundSource">;

/** A set that pays this many times its income adds nothing to the bound, whatever rounding has done. */
const CLEARLY_UNPROFITABLE = 1.001;

function binaryTerms(
  checked: Checked,
  prices: readonly number[] | null,
  profitWeight: number,
  isCoverable: Uint8Array,
): ItemTerms {
  const { profit, covers, existing } = checked;
  const price = profit.map((amount, i) => prices?.[i] ?? profitWeight * amount);
  for (let j = 0; j < existing.length; j++) if (existing[j]) for (const i of rowOf(covers, j)) price[i] = 0;
  let [kept, magnitude] = [0, 0];
  for (let i = 0; i < profit.length; i++) {
    if (!isCoverable[i]) continue;
    kept += copiesOf(checked, i) * Math.max(0, profitWeight * profit[i] - price[i]);
    magnitude += copiesOf(checked, i) * profitWeight * profit[i];
  }
  return { incomeOf: (j) => sumOfRow(price, covers, j), kept, magnitude };
}

function priceOfMinimum(
  { resources }: Checked,
  { minimumPrices = {}, minSetsPrice = 0 }: CertificatePrices,
  resource: number,
): number {
  if (resource === SETS) return minSetsPrice;
  return Object.hasOwn(minimumPrices, resources[resource]) ? minimumPrices[resources[resource]] : 0;
}

/** A bound on `profitWeight` × value − `costWeight` × cost over all answers, and the most that rounding can have moved it. */
export function lagrangianSum(
  checked: Checked,
  prices: CertificatePrices,
  profitWeight: number,
  costWeight: number,
  givenTerms?: ItemTerms,
): { total: number; margin: number; isCoverable: Uint8Array } {
  const { profit, cost, covers, rules, existing, limits, resources } = checked;
  const named = new Map(Object.entries(prices.resourcePrices ?? {}));
  const charges = new LimitCharges(checked, [
    prices.costPrices,
    prices.slotPrices ?? 0,
    ...resources.slice(FIRST_NAMED).map((name) => named.get(name) ?? 0),
  ]);
  const charge = tabulate(
    cost.length,
    (j) => (rules.excluded[j] || existing[j] ? null : charges.minCharge(j)) ?? Infinity,
  );
  const hasPlace = Uint8Array.from(charge, (amount) => +(amount < Infinity));
  const isCoverable = new Uint8Array(profit.length);
  for (let j = 0; j < cost.length; j++) {
    if (existing[j] || hasPlace[j])
      for (let e = covers.start[j]; e < covers.start[j + 1]; e++) isCoverable[covers.index[e]] = 1;
  }
  const items =
    givenTerms ??
    (checked.degrees
      ? gradedTerms(checked, checked.degrees, prices.itemPrices ?? [], profitWeight, hasPlace)
      : binaryTerms(checked, prices.itemPrices, profitWeight, isCoverable));
  const minimumPrice = new Map(
    checked.minimums.map(({ resource }) => [resource, priceOfMinimum(checked, prices, resource)]),
  );
  const owed = checked.minimums.reduce(
    (all, { resource, amount }) => all + amount * (minimumPrice.get(resource) ?? 0),
    0,
  );
  const paidByMinimums = new Float64Array(cost.length);
  for (const [at, { sets, amounts }] of usersOfMinimums(checked).entries()) {
    const { resource, amount } = checked.minimums[at];
    const price = minimumPrice.get(resource) ?? 0;
    for (let e = 0; e < sets.length; e++) paidByMinimums[sets[e]] += price * Math.min(amount, amounts[e]);
  }
  let total = charges.maxRevenue() + items.kept;
  let magnitude = total + 2 * Math.max(0, -items.kept) + (items.magnitude ?? 0) + owed;
  total -= owed;
  for (let j = 0; j < cost.length; j++) {
    if (!hasPlace[j]) continue;
    const expense = charge[j] + costWeight * cost[j];
    const income = items.incomeOf(j) + paidByMinimums[j];
    if (!rules.required[j] && expense > CLEARLY_UNPROFITABLE * income) continue;
    total += copiesOf(checked, j) * (rules.required[j] ? income - expense : Math.max(0, income - expense));
    magnitude += copiesOf(checked, j) * (income + expense);
  }
  const terms = cost.length + profit.length + limits.node.length + checked.minimums.length;
  // Products near the smallest number lose an absolute amount, not a relative one.
  const underflow = magnitude > 0 ? (terms + covers.index.length) * Number.MIN_VALUE : 0;
  return { total, isCoverable, margin: roundingMargin(magnitude, terms) + underflow };
}

/** It is not finite if a sum overflows. */
export function upperBoundFrom(checked: Checked, prices: CertificatePrices): number {
  const { total, margin, isCoverable } = lagrangianSum(checked, prices, 1, 0);
  const bound = Math.max(0, total + margin);
  const parts = partsOfValue(checked, isCoverable);
  return parts ? roundToMultiple(bound, parts, Math.floor) : bound;
}

/** With a price μ on the target, an answer that reaches it costs at least μ × target − (μ × value − cost). */
export function lowerBoundFrom(
  checked: Checked,
  prices: CertificatePrices,
  target: number,
  targetPrice: number,
): number {
  const { total, margin } = lagrangianSum(checked, prices, targetPrice, 1);
  const bound = targetPrice * target - total - (margin + 4 * Number.EPSILON * targetPrice * target);
  return Number.isFinite(bound) ? roundToMultiple(Math.max(0, bound), checked.cost, Math.ceil) : 0;
}

/** Beyond this many decimal places, the common divisor of the values is too small to matter. */
const MAX_PLACES = 15;

/** Every sum of the values is a multiple of their greatest common divisor, so a bound on such a sum can be rounded to one. */
function roundToMultiple(bound: number, values: Float64Array, round: (steps: number) => number): number {
  const places = placesUpTo(values, MAX_PLACES);
  let divisor = 0n;
  for (let i = 0; i < values.length && divisor !== 1n && places <= MAX_PLACES; i++)
    for (let rest = toUnits(values[i], places); rest > 0n; ) [divisor, rest] = [rest, divisor % rest];
  const steps = round(bound / fromUnits(divisor, places));
  return Number.isSafeInteger(steps) ? fromUnits(BigInt(steps) * divisor, places) : bound;
}
