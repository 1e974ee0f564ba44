/**
 * Recomputes the bound that a certificate's prices prove, from the instance's own numbers.
 *
 * An answer's profit is at most: what the items keep after paying their prices, plus what each chosen set earns from
 * them beyond the cheapest place open to it, plus the most that the limits can collect.
 */

import { rowOf, sum } from "../base/arrays.js";
import { fromUnits, placesUpTo, toUnits } from "../base/decimal.js";
import { show } from "../base/errors.js";
import { isAbsent, isAmount, isRow, type Row } from "../base/values.js";
import { type Checked, copiesOf } from "../model/checked.js";
import { FIRST_NAMED } from "../model/limits.js";
import { LimitCharges, type ResourcePrices } from "./charges.js";

export type Fault = (place: string, message: string) => void;

/** The sharpest bound that the prices might give, and one that holds whatever rounding has done. */
export interface Certified {
  readonly computed: number;
  readonly safe: number;
}

export interface ReadPrices {
  readonly item: ArrayLike<number>;
  readonly resources: ResourcePrices;
}

/** Returns `null` after reporting a list that is malformed. */
export function readPrices(checked: Checked, certificate: unknown, fault: Fault): ReadPrices | null {
  const { profit, hasSets, copies, resources, tree } = checked;
  const given: Row = isRow(certificate) ? certificate : {};
  let isSound = true;
  const read = (place: string, list: unknown, ...lengths: number[]): number[] => {
    if (Array.isArray(list) && lengths.includes(list.length) && list.every(isAmount)) return list;
    fault(`certificate.${place}`, `expected ${lengths[0]} numbers, none negative`);
    isSound = false;
    return [];
  };
  const listed = isAbsent(given.itemPrices)
    ? profit
    : read("itemPrices", given.itemPrices, profit.length, copies ? sum(copies) : -1);
  const named = new Map(Object.entries(isRow(given.resourcePrices) ? given.resourcePrices : {}));
  const prices = [
    read("costPrices", given.costPrices, tree.knapsackCount),
    isAbsent(given.slotPrices) ? 0 : read("slotPrices", given.slotPrices, tree.knapsackCount),
    ...resources.slice(FIRST_NAMED).map((name) => {
      const price = named.get(name) ?? 0;
      return isAmount(price) ? price : read(`resourcePrices.${name}`, price, tree.knapsackCount);
    }),
  ];
  // Where each item is its own set, no price proves more than its whole profit does.
  return isSound ? { item: hasSets ? listed : profit, resources: prices } : null;
}

/** A bound on `weight` × profit − `ownCost` × cost over all answers, and the most that rounding can have moved it. */
export function pricedProfit(
  checked: Checked,
  prices: ReadPrices,
  weight = 1,
  ownCost = 0,
): { total: number; margin: number; isCoverable: Uint8Array } {
  const { profit, cost, covers, rules, existing, limits } = checked;
  const charges = new LimitCharges(checked, prices.resources);
  const isAlreadyCovered = new Uint8Array(profit.length);
  for (let j = 0; j < cost.length; j++) if (existing[j]) for (const i of rowOf(covers, j)) isAlreadyCovered[i] = 1;
  const isCoverable = isAlreadyCovered.slice();
  const priceOf = (i: number): number =>
    isAlreadyCovered[i] ? 0 : checked.hasSets ? prices.item[i] : weight * profit[i];
  let total = charges.maxRevenue();
  let size = total;
  for (let j = 0; j < cost.length; j++) {
    const charge = rules.excluded[j] || existing[j] ? Infinity : charges.minCharge(j) + ownCost * cost[j];
    if (charge === Infinity) continue;
    let income = 0;
    for (let e = covers.start[j]; e < covers.start[j + 1]; e++) {
      income += priceOf(covers.index[e]);
      isCoverable[covers.index[e]] = 1;
    }
    if (!rules.required[j] && charge > 1.001 * income) continue;
    total += copiesOf(checked, j) * (rules.required[j] ? income - charge : Math.max(0, income - charge));
    size += copiesOf(checked, j) * (income + charge);
  }
  for (let i = 0; i < profit.length; i++) {
    if (!isCoverable[i]) continue;
    total += copiesOf(checked, i) * Math.max(0, weight * profit[i] - priceOf(i));
    size += copiesOf(checked, i) * weight * profit[i];
  }
  return { total, isCoverable, margin: size * (cost.length + profit.length + limits.node.length + 8) * Number.EPSILON };
}

export function certifiedBound(checked: Checked, certificate: unknown, fault: Fault): Certified | null {
  const prices = readPrices(checked, certificate, fault);
  if (!prices) return null;
  const { total, margin, isCoverable } = pricedProfit(checked, prices);
  const toMultiple = multipleRounder(
    checked.profit.filter((_, i) => isCoverable[i] && copiesOf(checked, i) > 0),
    Math.floor,
  );
  return { computed: toMultiple(Math.max(0, total - margin)), safe: toMultiple(Math.max(0, total + margin)) };
}

/**
 * A lower bound on the cost of reaching the target. With a price μ on the target, any such answer has
 * cost ≥ μ × target − (μ × profit − cost), and the prices bound that bracket.
 */
export function certifiedCost(checked: Checked, target: number, certificate: unknown, fault: Fault): Certified | null {
  const prices = readPrices(checked, certificate, fault);
  const { targetPrice, itemPrices } = isRow(certificate) ? certificate : ({} as Row);
  if (!isAmount(targetPrice))
    fault("certificate.targetPrice", `expected a number, 0 or more, found ${show(targetPrice)}`);
  if (!prices || !isAmount(targetPrice)) return null;
  const item = isAbsent(itemPrices) ? checked.profit.map((itemProfit) => targetPrice * itemProfit) : prices.item;
  const { total, margin } = pricedProfit(checked, { ...prices, item }, targetPrice, 1);
  const [bound, errorBound] = [targetPrice * target - total, margin + 4 * Number.EPSILON * targetPrice * target];
  if (!Number.isFinite(bound + errorBound)) return { computed: 0, safe: 0 };
  const toMultiple = multipleRounder(checked.cost, Math.ceil);
  return { computed: toMultiple(Math.max(0, bound + errorBound)), safe: toMultiple(Math.max(0, bound - errorBound)) };
}

/** Beyond this many places, the values' common divisor is too small to matter. */
const MAX_PLACES = 15;

/** Every sum of the values is a multiple of their common divisor, so a bound on such a sum can move to one. */
export function multipleRounder(values: Float64Array, round: (steps: number) => number): (bound: number) => number {
  const places = placesUpTo(values, MAX_PLACES);
  let divisor = 0n;
  for (let i = 0; i < values.length && divisor !== 1n && places <= MAX_PLACES; i++)
    for (let rest = toUnits(values[i], places); rest > 0n; ) [divisor, rest] = [rest, divisor % rest];
  return (bound) => {
    const steps = round(bound / fromUnits(divisor, places));
    return Number.isSafeInteger(steps) ? fromUnits(BigInt(steps) * divisor, places) : bound;
  };
}
