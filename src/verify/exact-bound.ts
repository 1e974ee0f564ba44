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
 * A linear rule pays each set its price times the set's amount, and its price times its lower end is taken off. A group's target
 * adds its price to the weight of its items, and that price times the target is taken off. The sets that go together share one
 * term. With degrees of coverage, the items' terms are those of `graded-terms.ts`.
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
import { withEnoughCopies } from "../check/knapsack-counts.js";
import { type Checked, copiesOf, type Groups } from "../model/checked.js";
import { Holdings, partsOfValue } from "../model/earning/holdings.js";
import { sumByGroup, targetPriceOfItems, targetsOnEarnings } from "../model/groups.js";
import { ampleAmounts } from "../model/linear-rules.js";
import { exactTarget } from "../model/rooms.js";
import { onlyWhereAllAre, tiesOf } from "../model/together.js";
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
  /** Whether a required set has no place, or the sets that have one cannot meet some rule. */
  readonly isPlainlyInfeasible: boolean;
}

function binaryTerms(
  checked: Checked,
  prices: Prices,
  weightOf: (item: number) => Decimal,
  isCoverable: Uint8Array,
): ExactItemTerms {
  const { profit, covers, existing } = checked;
  const profitPlaces = decimalPlaces(profit);
  const places = Math.max(
    decimalPlaces([prices.profitWeight], prices.targets) + profitPlaces,
    decimalPlaces(prices.item ?? []),
  );
  const weightedProfit = Array.from(
    profit,
    (amount, i) => inPlaces(weightOf(i), places - profitPlaces) * toUnits(amount, profitPlaces),
  );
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

/** Gives the items' side of the sum for another model, from the sets that have a place, their least charges, and what a unit of each item's profit counts for. */
export type TermsOf = (
  placeable: Int32Array,
  chargeOf: (j: number) => number,
  weightOf: (item: number) => Decimal,
) => ExactItemTerms;

/** The instance must have enough copies of its knapsacks for every selection. */
export function lagrangianSum(
  checked: Checked,
  prices: Prices,
  setsPayTheirCost: boolean,
  termsOf?: TermsOf,
): LagrangianSum {
  const { profit, cost, covers, rules, existing, degrees } = checked;
  const charges = new ExactCharges(checked, prices.resources);
  const isOptional = (j: number): boolean => !rules.excluded[j] && !existing[j] && copiesOf(checked, j) > 0;
  const charge = Array.from(cost, (_, j) => (isOptional(j) ? charges.minCharge(j) : null));
  const ties = tiesOf(checked);
  const fits = Uint8Array.from(charge, (own) => +(own !== null));
  const hasPlace = ties ? onlyWhereAllAre(ties, fits) : fits;
  const placeable = indicesWhere(cost.length, (j) => hasPlace[j] === 1);
  const isCoverable = new Uint8Array(profit.length);
  for (let j = 0; j < cost.length; j++)
    if (existing[j] || hasPlace[j]) for (const i of rowOf(covers, j)) isCoverable[i] = 1;
  const [weight, targetPriceOf] = [decimalOf(prices.profitWeight), targetPriceOfItems(checked, prices.targets)];
  const weightOf = (i: number): Decimal => (targetPriceOf(i) > 0 ? plus(weight, decimalOf(targetPriceOf(i))) : weight);
  const items =
    termsOf?.(placeable, (j) => fromUnits(charge[j] as bigint, charges.places), weightOf) ??
    (degrees
      ? exactGradedTerms(checked, degrees, prices.item ?? [], weightOf, placeable)
      : binaryTerms(checked, prices, weightOf, isCoverable));
  const { paidTo, owed } = ruleTerms(checked, prices);
  let total = minus(plus({ digits: charges.maxRevenue(), places: charges.places }, items.kept), owed);
  const reducedCostOf = (j: number): Decimal => {
    const expense = plus(
      { digits: charge[j] as bigint, places: charges.places },
      decimalOf(setsPayTheirCost ? cost[j] : 0),
    );
    return minus(plus(items.incomeOf(j), paidTo(j)), expense);
  };
  for (const j of placeable) {
    const members = ties ? [...rowOf(ties.members, j)] : [j];
    const reducedCost = members.map(reducedCostOf).reduce(plus, ZERO_DECIMAL);
    if (reducedCost.digits > 0n || members.some((member) => rules.required[member]))
      total = plus(total, times(decimalOf(copiesOf(checked, j)), reducedCost));
  }
  const hasUnplaceableRequiredSet = hasPlace.some((has, j) => !has && isOptional(j) && rules.required[j] === 1);
  const isPlainlyInfeasible =
    hasUnplaceableRequiredSet ||
    hasHopelessRule(checked, hasPlace) ||
    hasHopelessGroup(checked, placeable, isCoverable);
  return { ...total, isCoverable, placeable, isPlainlyInfeasible };
}

/** What the linear rules pay one copy of a set, which may be negative, and what their lower ends and the groups' targets are worth. */
function ruleTerms(checked: Checked, prices: Prices): { paidTo(j: number): Decimal; owed: Decimal } {
  const { list, bySet } = checked.linearRules;
  const [price, ample] = [prices.rules.map(decimalOf), ampleAmounts(checked.linearRules)];
  const ends = [
    ...list.map(({ lower }, at) => times(price[at], lower)),
    ...targetsOnEarnings(checked).map(({ amount }, at) => times(decimalOf(prices.targets[at]), amount)),
  ];
  const paidTo = (j: number): Decimal => {
    let total = ZERO_DECIMAL;
    for (let e = bySet.start[j]; e < bySet.start[j + 1]; e++)
      total = plus(total, times(price[bySet.index[e]], decimalOf(Math.min(ample[bySet.index[e]], bySet.amount[e]))));
    return total;
  };
  return { paidTo, owed: ends.reduce(plus, ZERO_DECIMAL) };
}

/** Whether some linear rule fails even with all its helpful sets that have a place, and only the required ones of the others. */
function hasHopelessRule(checked: Checked, hasPlace: Uint8Array): boolean {
  const { list, bySet } = checked.linearRules;
  const most = list.map(() => ZERO_DECIMAL);
  for (let j = 0; j < hasPlace.length; j++) {
    for (let e = bySet.start[j]; e < bySet.start[j + 1]; e++) {
      if (!(bySet.amount[e] > 0 ? hasPlace[j] : checked.rules.required[j])) continue;
      most[bySet.index[e]] = plus(
        most[bySet.index[e]],
        times(decimalOf(bySet.amount[e]), decimalOf(copiesOf(checked, j))),
      );
    }
  }
  return list.some(({ lower }, at) => exceeds(lower, most[at]));
}

/** Whether all sets that have a place together give some group less than its target. */
function hasHopelessGroup(checked: Checked, placeable: Int32Array, isCoverable: Uint8Array): boolean {
  const targets = targetsOnEarnings(checked);
  if (targets.length === 0) return false;
  const holdings = checked.degrees && new Holdings(checked, placeable);
  const most = sumByGroup(
    checked.groups as Groups,
    (i) => holdings?.earning(i) ?? decimalOf(isCoverable[i] * checked.profit[i]),
  );
  return targets.some(({ group, amount }) => exceeds(amount, most[group]));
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

export function provedUpperBound(checked: Checked, prices: Prices, termsOf?: TermsOf): ProvedBound {
  const total = lagrangianSum(withEnoughCopies(checked), prices, false, termsOf);
  // Every answer earns at least what the groups' targets ask for.
  const leastValue = (checked.groups?.targets ?? []).map(({ amount }) => amount).reduce(plus, ZERO_DECIMAL);
  const parts = partsOfValue(checked, total.isCoverable);
  return {
    bound: parts ? roundToMultiple(total, parts, "down") : larger(total, ZERO_DECIMAL),
    provesInfeasible: total.isPlainlyInfeasible || exceeds(leastValue, total),
  };
}

export function provedLowerBound(given: Checked, target: number, prices: Prices, termsOf?: TermsOf): ProvedBound {
  const checked = withEnoughCopies(given);
  const needed = exactTarget(checked, target);
  const total = lagrangianSum(checked, prices, true, termsOf);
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
