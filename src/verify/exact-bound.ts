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
 */

import { indicesWhere, rowOf } from "../base/arrays.js";
import { decimalPlaces, fromUnits, toUnits } from "../base/decimal.js";
import { type Decimal, decimalOf, exceeds, inPlaces } from "../base/decimal-sum.js";
import { type Checked, copiesOf } from "../model/checked.js";
import { ExactCharges } from "./charges.js";
import { exactTotal } from "./exact-total.js";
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
  readonly hasUnplaceableRequiredSet: boolean;
}

function lagrangianSum(checked: Checked, prices: Prices, setsPayTheirCost: boolean, minPlaces: number): LagrangianSum {
  const { profit, cost, covers, rules, existing } = checked;
  const weight = decimalOf(prices.profitWeight);
  const needed = Math.max(minPlaces, weight.places + decimalPlaces(profit), decimalPlaces(prices.item ?? []));
  const charges = new ExactCharges(checked, prices.resources, needed);
  const { places } = charges;
  const weightedProfit = Array.from(profit, (amount) => weight.digits * toUnits(amount, places - weight.places));
  const itemPrice = prices.item?.map((price) => toUnits(price, places)) ?? [...weightedProfit];
  const isCoverable = new Uint8Array(profit.length);
  // An item that an existing set covers is earned whatever is chosen, so it pays nothing.
  for (const j of indicesWhere(cost.length, (set) => existing[set] === 1)) {
    for (const i of rowOf(covers, j)) {
      itemPrice[i] = 0n;
      isCoverable[i] = 1;
    }
  }
  let digits = charges.maxRevenue();
  let hasUnplaceableRequiredSet = false;
  for (let j = 0; j < cost.length; j++) {
    if (rules.excluded[j] || existing[j] || copiesOf(checked, j) === 0) continue;
    const charge = charges.minCharge(j);
    if (charge === null) {
      hasUnplaceableRequiredSet ||= rules.required[j] === 1;
      continue;
    }
    let reducedCost = -charge - (setsPayTheirCost ? toUnits(cost[j], places) : 0n);
    for (let e = covers.start[j]; e < covers.start[j + 1]; e++) {
      reducedCost += itemPrice[covers.index[e]];
      isCoverable[covers.index[e]] = 1;
    }
    if (reducedCost > 0n || rules.required[j]) digits += BigInt(copiesOf(checked, j)) * reducedCost;
  }
  for (let i = 0; i < profit.length; i++) {
    if (isCoverable[i] && weightedProfit[i] > itemPrice[i])
      digits += BigInt(copiesOf(checked, i)) * (weightedProfit[i] - itemPrice[i]);
  }
  return { digits, places, isCoverable, hasUnplaceableRequiredSet };
}

/** Every sum of `values` is a multiple of their greatest common divisor, so a bound on such a sum can be rounded to one. */
function roundToMultiple({ digits, places }: Decimal, values: Float64Array, direction: "down" | "up"): Decimal {
  const valuePlaces = decimalPlaces(values);
  let divisor = 0n;
  for (let i = 0; i < values.length && divisor !== 1n; i++)
    for (let rest = toUnits(values[i], valuePlaces); rest > 0n; ) [divisor, rest] = [rest, divisor % rest];
  if (digits <= 0n || (divisor === 0n && direction === "down")) return { digits: 0n, places };
  if (divisor === 0n) return { digits, places };
  const step = inPlaces({ digits: divisor, places: valuePlaces }, places);
  return { digits: ((digits + (direction === "up" ? step - 1n : 0n)) / step) * step, places };
}

export function provedUpperBound(checked: Checked, prices: Prices): ProvedBound {
  const total = lagrangianSum(checked, prices, false, 0);
  const coverable = checked.profit.filter((_, i) => total.isCoverable[i] && copiesOf(checked, i) > 0);
  return {
    bound: roundToMultiple(total, coverable, "down"),
    provesInfeasible: total.hasUnplaceableRequiredSet || total.digits < 0n,
  };
}

/**
 * An answer reaches the target if its value prints as the target or more. With very long decimals, a value just below
 * the target prints as the target too. The bound must hold for such an answer, so it is then taken for that value.
 */
function leastReachingValue({ profit }: Checked, target: number): Decimal {
  const places = decimalPlaces(profit);
  const stated = decimalOf(target);
  let low = 0n;
  let high = inPlaces(stated, places);
  if (fromUnits(high, places) < target) return stated;
  while (low < high) {
    const middle = (low + high) / 2n;
    if (fromUnits(middle, places) >= target) high = middle;
    else low = middle + 1n;
  }
  return { digits: low, places };
}

export function provedLowerBound(checked: Checked, target: number, prices: Prices): ProvedBound {
  const needed = leastReachingValue(checked, target);
  const weight = decimalOf(prices.profitWeight);
  const weightedTarget = { digits: weight.digits * needed.digits, places: weight.places + needed.places };
  const total = lagrangianSum(checked, prices, true, weightedTarget.places);
  const digits = inPlaces(weightedTarget, total.places) - total.digits;
  const bound = roundToMultiple({ digits, places: total.places }, checked.cost, "up");
  const coverableProfit = exactTotal(checked.profit, (i) => total.isCoverable[i] * copiesOf(checked, i));
  const costOfAllSets = exactTotal(checked.cost, (j) => copiesOf(checked, j));
  return {
    bound,
    provesInfeasible:
      total.hasUnplaceableRequiredSet || exceeds(needed, coverableProfit) || exceeds(bound, costOfAllSets),
  };
}
