/**
 * The Lagrangian bound that a certificate's prices prove, in exact decimal arithmetic on the instance's own numbers.
 *
 * Let item i pay λ_i ≥ 0 to each chosen set that covers it, and let each chosen set pay for what it uses of the limits.
 * For a weight w ≥ 0, the weighted value of any answer is then at most
 *
 *     Σ_i max(0, w p_i − λ_i)  +  Σ_j max(0, Σ_{i ∈ j} λ_i − the least charge of j)  +  the most that the limits collect,
 *
 * where a required set keeps its term even if that is negative. For `solve`, w is 1. For `cheapest`, w is the price of
 * the target and each set also pays its own cost. The sum then bounds w × value − cost, so an answer that reaches the
 * target costs at least w × target minus the sum.
 *
 * A minimum pays each set for what it uses, up to the minimum, and its price times the minimum is taken off. With degrees of
 * coverage, the items' terms are those of `graded-terms.ts`.
 */

import { indicesWhere, rowOf } from "../base/arrays.js";
import { decimalPlaces, fromUnits, toUnits } from "../base/decimal.js";
import {
  type Decimal,
  decimalOf,
  exceeds,
  inPlaces,
  larger,
  minus,
  plus,
  times,
  ZERO_DECIMAL,
} from "../base/decimal-sum.js";
import { type Checked, copiesOf, type Minimum, usersOfMinimums } from "../model/checked.js";
import { Holdings, partsOfValue } from "../model/earning/holdings.js";
import { exactTarget } from "../model/rooms.js";
import { ExactCharges } from "./charges.js";
import { exactTotal } from "./exact-total.js";
import { type ExactItemTerms, exactGradedTerms } from "./graded-terms.js";
import type { Prices } from "./prices.js";

export interface ProvedBound {
  /** No answer is worth more or, with a target, reaches the target for less. */
  readonly bound: Decimal;
  /** Whether the instance and the prices prove that there is no answer at all. */
  readonly provesInfeasible: boolean;
}

interface LagrangianSum extends Decimal {
  /** By item: whether an existing set covers it, or some set that has a place. */
  readonly isCoverable: Uint8Array;
  /** The sets that have a place. */
  readonly placeable: Int32Array;
  /** Whether a required set has no place, or the sets that have one do not meet a minimum together. */
  readonly isPlainlyInfeasible: boolean;
}

function binaryTerms(checked: Checked, prices: Prices, isCoverable: Uint8Array): ExactItemTerms {
  const { profit, covers, existing } = checked;
  const weight = decimalOf(prices.profitWeight);
  const places = Math.max(weight.places + decimalPlaces(profit), decimalPlaces(prices.item ?? []));
  const weightedProfit = Array.from(profit, (amount) => weight.digits * toUnits(amount, places - weight.places));
  const itemPrice = prices.item?.map((price) => toUnits(price, places)) ?? [...weightedProfit];
  // An item that an existing set covers is earned whatever is chosen, so it pays nothing.
  for (let j = 0; j < existing.length; j++) if (existing[j]) for (const i of rowOf(covers, j)) itemPrice[i] = 0n;
  let kept = 0n;
  for (let i = 0; i < profit.length; i++) {
    if (isCoverable[i] && weightedProfit[i] > itemPrice[i])
      kept += BigInt(copiesOf(checked, i)) * (weightedProfit[i] - itemPrice[i]);
  }
  const incomeOf = (j: number): Decimal => {
    let digits = 0n;
    for (let e = covers.start[j]; e < covers.start[j + 1]; e++) digits += itemPrice[covers.index[e]];
    return { digits, places };
  };
  return { incomeOf, kept: { digits: kept, places } };
}

/** `termsOf` gives the items' side for another goal, from the sets that have a place and from their least charges. */
export function lagrangianSum(
  checked: Checked,
  prices: Prices,
  setsPayTheirCost: boolean,
  termsOf?: (placeable: Int32Array, chargeOf: (j: number) => number) => ExactItemTerms,
): LagrangianSum {
  const { profit, cost, covers, rules, existing, degrees, minimums } = checked;
  const charges = new ExactCharges(checked, prices.resources);
  const isOptional = (j: number): boolean => !rules.excluded[j] && !existing[j] && copiesOf(checked, j) > 0;
  const charge = Array.from(cost, (_, j) => (isOptional(j) ? charges.minCharge(j) : null));
  const placeable = indicesWhere(cost.length, (j) => charge[j] !== null);
  const isCoverable = new Uint8Array(profit.length);
  for (let j = 0; j < cost.length; j++)
    if (existing[j] || charge[j] !== null) for (const i of rowOf(covers, j)) isCoverable[i] = 1;
  const items =
    termsOf?.(placeable, (j) => fromUnits(charge[j] as bigint, charges.places)) ??
    (degrees
      ? exactGradedTerms(checked, degrees, prices.item ?? [], decimalOf(prices.profitWeight), placeable)
      : binaryTerms(checked, prices, isCoverable));
  let total = plus({ digits: charges.maxRevenue(), places: charges.places }, items.kept);
  const users = usersOfMinimums(checked);
  const paidByMinimums = new Map<number, Decimal>();
  for (const [at, { amount }] of minimums.entries()) {
    const priced = (used: number): Decimal => times(decimalOf(prices.minimums[at]), decimalOf(Math.min(amount, used)));
    total = minus(total, priced(amount));
    for (const [e, j] of users[at].sets.entries())
      paidByMinimums.set(j, plus(paidByMinimums.get(j) ?? ZERO_DECIMAL, priced(users[at].amounts[e])));
  }
  for (const j of placeable) {
    const income = plus(items.incomeOf(j), paidByMinimums.get(j) ?? ZERO_DECIMAL);
    const expense = plus(
      { digits: charge[j] as bigint, places: charges.places },
      decimalOf(setsPayTheirCost ? cost[j] : 0),
    );
    const reducedCost = minus(income, expense);
    if (reducedCost.digits > 0n || rules.required[j])
      total = plus(total, times(decimalOf(copiesOf(checked, j)), reducedCost));
  }
  const isMet = ({ amount }: Minimum, at: number): boolean => {
    const { sets, amounts } = users[at];
    return !exceeds(
      decimalOf(amount),
      exactTotal(Float64Array.from(amounts), (e) => (charge[sets[e]] === null ? 0 : copiesOf(checked, sets[e]))),
    );
  };
  const hasUnplaceableRequiredSet = charge.some((own, j) => own === null && isOptional(j) && rules.required[j] === 1);
  return { ...total, isCoverable, placeable, isPlainlyInfeasible: hasUnplaceableRequiredSet || !minimums.every(isMet) };
}

/** Every sum of `values` is a multiple of their greatest common divisor, so a bound on such a sum can be rounded to one. */
export function roundToMultiple(bound: Decimal, values: Float64Array, direction: "down" | "up"): Decimal {
  const valuePlaces = decimalPlaces(values);
  const places = Math.max(bound.places, valuePlaces);
  const digits = inPlaces(bound, places);
  let divisor = 0n;
  for (let i = 0; i < values.length && divisor !== 1n; i++)
    for (let rest = toUnits(values[i], valuePlaces); rest > 0n; ) [divisor, rest] = [rest, divisor % rest];
  if (digits <= 0n || (divisor === 0n && direction === "down")) return { digits: 0n, places };
  if (divisor === 0n) return { digits, places };
  const step = inPlaces({ digits: divisor, places: valuePlaces }, places);
  return { digits: ((digits + (direction === "up" ? step - 1n : 0n)) / step) * step, places };
}

export function provedUpperBound(checked: Checked, prices: Prices): ProvedBound {
  const total = lagrangianSum(checked, prices, false);
  const parts = partsOfValue(checked, total.isCoverable);
  return {
    bound: parts ? roundToMultiple(total, parts, "down") : larger(total, ZERO_DECIMAL),
    provesInfeasible: total.isPlainlyInfeasible || total.digits < 0n,
  };
}

export function provedLowerBound(checked: Checked, target: number, prices: Prices): ProvedBound {
  const needed = exactTarget(checked, target);
  const total = lagrangianSum(checked, prices, true);
  const bound = roundToMultiple(minus(times(decimalOf(prices.profitWeight), needed), total), checked.cost, "up");
  const coverableProfit = checked.degrees
    ? new Holdings(checked, total.placeable).value()
    : exactTotal(checked.profit, (i) => total.isCoverable[i] * copiesOf(checked, i));
  const costOfAllSets = exactTotal(checked.cost, (j) => copiesOf(checked, j));
  return {
    bound,
    provesInfeasible: total.isPlainlyInfeasible || exceeds(needed, coverableProfit) || exceeds(bound, costOfAllSets),
  };
}
