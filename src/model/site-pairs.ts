/** The knapsack problem of each site in a certificate: its integer loads, and the items that could pay it. */

import { transposeAmounts } from "../base/amount-rows.js";
import { type AmountRows, largest, sequence, withRoom } from "../base/arrays.js";
import { memoised } from "../base/collections.js";
import { finish, Work } from "../base/work.js";
import type { Checked, SiteCapacities } from "./checked.js";
import { type Located, visitWithin } from "./distances.js";
import { type ScaledResource, scaleResource } from "./scale.js";
import { geometryOfPairs } from "./service.js";

/** The loads and the capacities as integers. Where they are rounded, whatever truly fits still does. */
export const scaledLoads = /* @__PURE__ */ memoised(
  ({ load, capacity }: SiteCapacities): ScaledResource =>
    scaleResource(load, null, capacity, largest(capacity), "loads"),
);

/** The integer loads, rounded up where they are rounded at all. Whatever fits with them truly does. */
export function cautiousLoads(sites: SiteCapacities): Float64Array {
  const { amounts, scale } = scaledLoads(sites);
  return scale.isRounded ? amounts.map((amount, i) => amount + +(sites.load[i] > 0)) : amounts;
}

/** By site: at least the items that are nearer to it than their `reach`, with their distances. Without distances, those are 0. */
export function pairsWithin(checked: Checked, reach: (item: number) => number): AmountRows {
  const { covers, distances, profit, cost } = checked;
  if (!geometryOfPairs(checked)) {
    const amount = distances && "listed" in distances ? distances.listed : new Float64Array(covers.index.length);
    return { start: covers.start, index: covers.index, amount };
  }
  const start = new Int32Array(profit.length + 1);
  let [index, amount, size] = [new Int32Array(256), new Float64Array(256), 0];
  const add = (item: number, site: number, distance: number): void => {
    if (size === index.length) [index, amount] = [withRoom(index, size + 1), withRoom(amount, size + 1)];
    index[size] = site;
    amount[size++] = distance;
    start[item + 1]++;
  };
  const reaches = profit.map((_, item) => reach(item));
  finish(visitWithin(checked as Located, sequence(cost.length), reaches, add, new Work()));
  for (let item = 0; item < profit.length; item++) start[item + 1] += start[item];
  return transposeAmounts({ start, index: index.subarray(0, size), amount: amount.subarray(0, size) }, cost.length);
}

/** What items pay the sites that serve them, at a certificate's prices. */
export interface Tariff {
  /** The item pays nothing from this distance on. */
  rangeOf(item: number): number;
  /** It is never negative, and is rounded up. */
  paymentOf(item: number, distance: number): number;
}

/** A payment's terms are moved by this fraction, which is more than rounding can have done to them. */
const OUTWARD = 4 * Number.EPSILON;

/** An item pays its price, less its profit times the distance. With a `radius`, it pays its whole price to the sites that are nearer than that. */
export function tariffOf({ profit }: Checked, prices: readonly number[], radius: number | null): Tariff {
  const priceOf = (item: number): number => (profit[item] > 0 ? prices[item] * (1 + OUTWARD) : 0);
  if (radius !== null)
    return {
      rangeOf: (item) => (priceOf(item) > 0 ? radius : 0),
      paymentOf: (item, distance) => (distance < radius ? priceOf(item) : 0),
    };
  return {
    rangeOf: (item) => (priceOf(item) > 0 ? (priceOf(item) / profit[item]) * (1 + 1e-12) + Number.MIN_VALUE : 0),
    paymentOf: (item, distance) => Math.max(0, priceOf(item) - profit[item] * distance * (1 - OUTWARD)),
  };
}
