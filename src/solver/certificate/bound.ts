/**
 * The Lagrangian bound of a certificate's prices on the caller's own numbers, in floating point and rounded outward.
 * The solver's bound holds for its scaled problem. Where that differs from the caller's, this one goes into the
 * certificate. The verifier has its own code for the same formula, in exact arithmetic.
 */

import { rowOf, sum, sumOfRow, tabulate } from "../../base/arrays.js";
import { fromUnits, placesUpTo, toUnits } from "../../base/decimal.js";
import { nearestNumber } from "../../base/decimal-sum.js";
import { roundingMargin } from "../../base/rounding-error.js";
import { type Checked, copiesOf } from "../../model/checked.js";
import { partsOfValue } from "../../model/earning/holdings.js";
import { targetPriceOfItems, targetsOnEarnings } from "../../model/groups.js";
import { FIRST_NAMED } from "../../model/limits.js";
import { ampleAmounts } from "../../model/linear-rules.js";
import type { Certificate } from "../../model/result.js";
import { onlyWhereAllAre, tiesOf } from "../../model/together.js";
import { LimitCharges } from "./charges.js";
import { gradedTerms, type ItemTerms } from "./graded-terms.js";
import type { RulePrices } from "./rule-prices.js";

/** A certificate's prices. Those of the rules are still lists, which `writtenPrices` turns into keys. */
export type CertificatePrices = Pick<Certificate, "itemPrices" | "costPrices" | "slotPrices" | "resourcePrices"> & {
  readonly rules?: RulePrices;
};

/** A set that pays this many times its income adds nothing to the bound, whatever rounding has done. */
const CLEARLY_UNPROFITABLE = 1.001;

function binaryTerms(
  checked: Checked,
  prices: readonly number[] | null,
  weightOf: (item: number) => number,
  isCoverable: Uint8Array,
): ItemTerms {
  const { profit, covers, existing } = checked;
  const price = profit.map((amount, i) => prices?.[i] ?? weightOf(i) * amount);
  for (let j = 0; j < existing.length; j++) if (existing[j]) for (const i of rowOf(covers, j)) price[i] = 0;
  let [kept, magnitude] = [0, 0];
  for (let i = 0; i < profit.length; i++) {
    if (!isCoverable[i]) continue;
    kept += copiesOf(checked, i) * Math.max(0, weightOf(i) * profit[i] - price[i]);
    magnitude += copiesOf(checked, i) * weightOf(i) * profit[i];
  }
  return { incomeOf: (j) => sumOfRow(price, covers, j), kept, magnitude };
}

/** By set: what the linear rules pay it, and what they charge it. `owed` is what their lower ends are worth, and `size` its magnitude. */
function ruleTerms(
  { linearRules, cost }: Checked,
  prices: readonly number[],
): { paid: Float64Array; charged: Float64Array; owed: number; size: number } {
  const { start, index, amount } = linearRules.bySet;
  const ample = ampleAmounts(linearRules);
  const [paid, charged] = [new Float64Array(cost.length), new Float64Array(cost.length)];
  for (let j = 0; j < cost.length && prices.length > 0; j++) {
    for (let e = start[j]; e < start[j + 1]; e++)
      (amount[e] > 0 ? paid : charged)[j] += prices[index[e]] * Math.min(ample[index[e]], Math.abs(amount[e]));
  }
  const ends = prices.map((price, at) => (price > 0 ? price * nearestNumber(linearRules.list[at].lower) : 0));
  return { paid, charged, owed: sum(ends), size: sum(ends.map(Math.abs)) };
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
  const ties = tiesOf(checked);
  if (ties) hasPlace.set(onlyWhereAllAre(ties, hasPlace));
  const isCoverable = new Uint8Array(profit.length);
  for (let j = 0; j < cost.length; j++) {
    if (existing[j] || hasPlace[j])
      for (let e = covers.start[j]; e < covers.start[j + 1]; e++) isCoverable[covers.index[e]] = 1;
  }
  const targetPrices = prices.rules?.targets ?? targetsOnEarnings(checked).map(() => 0);
  const targetPriceOf = targetPriceOfItems(checked, targetPrices);
  const weightOf = (i: number): number => profitWeight + targetPriceOf(i);
  const items =
    givenTerms ??
    (checked.degrees
      ? gradedTerms(checked, checked.degrees, prices.itemPrices ?? [], weightOf, hasPlace)
      : binaryTerms(checked, prices.itemPrices, weightOf, isCoverable));
  const { paid, charged, owed, size } = ruleTerms(checked, prices.rules?.linear ?? []);
  const owedToGroups = sum(
    targetsOnEarnings(checked).map(({ amount }, at) => targetPrices[at] * nearestNumber(amount)),
  );
  let total = charges.maxRevenue() + items.kept;
  let magnitude = total + 2 * Math.max(0, -items.kept) + (items.magnitude ?? 0) + size + owedToGroups;
  total -= owed + owedToGroups;
  // The sets that go together are chosen as one, so their terms are added up at their leader.
  const [income, expense, isRequired] = [paid, charged, rules.required.slice()];
  for (let j = cost.length - 1; j >= 0; j--) {
    if (!hasPlace[j]) continue;
    expense[j] += charge[j] + costWeight * cost[j];
    income[j] += items.incomeOf(j);
    const leader = ties?.leaderOf[j] ?? j;
    if (leader === j) continue;
    income[leader] += income[j];
    expense[leader] += expense[j];
    isRequired[leader] |= isRequired[j];
  }
  for (let j = 0; j < cost.length; j++) {
    if (!hasPlace[j] || (ties && ties.leaderOf[j] !== j)) continue;
    if (!isRequired[j] && expense[j] > CLEARLY_UNPROFITABLE * income[j]) continue;
    total += copiesOf(checked, j) * (isRequired[j] ? income[j] - expense[j] : Math.max(0, income[j] - expense[j]));
    magnitude += copiesOf(checked, j) * (income[j] + expense[j]);
  }
  const terms =
    cost.length + profit.length + limits.node.length + checked.linearRules.list.length + targetPrices.length;
  // Products near the smallest number lose an absolute amount, not a relative one.
  const underflow = magnitude > 0 ? (terms + covers.index.length) * Number.MIN_VALUE : 0;
  return { total, isCoverable, margin: roundingMargin(magnitude, terms) + underflow };
}

/** It is not finite if a sum overflows. */
export function upperBoundFrom(checked: Checked, prices: CertificatePrices, terms?: ItemTerms): number {
  const { total, margin, isCoverable } = lagrangianSum(checked, prices, 1, 0, terms);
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
  terms?: ItemTerms,
): number {
  const { total, margin } = lagrangianSum(checked, prices, targetPrice, 1, terms);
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
