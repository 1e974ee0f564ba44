/** Reads the prices of a certificate. In the field's terms they are Lagrange multipliers. */

import { sum } from "../base/arrays.js";
import { show } from "../base/errors.js";
import { isAbsent, isAmount, isRow, type Row } from "../base/values.js";
import type { Checked } from "../model/checked.js";
import { asWritten } from "../model/knapsack-kinds.js";
import { FIRST_NAMED } from "../model/limits.js";
import type { Fault } from "./fault.js";
import { readRulePrices } from "./rule-prices.js";

export interface Prices {
  /** What one unit of profit counts for in the bound: 1, or for `cheapest` the price of the target. */
  readonly profitWeight: number;
  /** By item, or `null` where each item pays its whole weighted profit. */
  readonly item: readonly number[] | null;
  /** By linear rule, and by group's target where that is on the items' earnings. */
  readonly rules: readonly number[];
  readonly targets: readonly number[];
  /** By resource: its price in each knapsack as the caller wrote them, or one price for all knapsacks. */
  readonly resources: readonly (number | readonly number[])[];
}

/** Returns `null` after reporting what is malformed. */
export function readPrices(checked: Checked, certificate: unknown, hasTarget: boolean, fault: Fault): Prices | null {
  const { profit, hasSets, copies, resources, tree } = asWritten(checked);
  const given: Row = isRow(certificate) ? certificate : {};
  let isWellFormed = true;
  const reject = (key: string, message: string): void => {
    fault(`certificate.${key}`, message);
    isWellFormed = false;
  };
  const readList = (key: string, list: unknown, ...lengths: number[]): number[] => {
    if (Array.isArray(list) && lengths.includes(list.length) && Array.from(list).every(isAmount)) return list;
    reject(key, `expected ${lengths[0]} numbers, none negative`);
    return [];
  };
  const item =
    isAbsent(given.itemPrices) && !checked.degrees
      ? null
      : readList("itemPrices", given.itemPrices, profit.length, copies ? sum(copies) : -1);
  const named = new Map(Object.entries(isRow(given.resourcePrices) ? given.resourcePrices : {}));
  const resourcePrices = [
    readList("costPrices", given.costPrices, tree.knapsackCount),
    isAbsent(given.slotPrices) ? 0 : readList("slotPrices", given.slotPrices, tree.knapsackCount),
    ...resources.slice(FIRST_NAMED).map((name) => {
      const price = named.get(name) ?? 0;
      return isAmount(price) ? price : readList(`resourcePrices.${name}`, price, tree.knapsackCount);
    }),
  ];
  const { rules, targets } = readRulePrices(checked, given, reject);
  const profitWeight = hasTarget ? given.targetPrice : 1;
  if (!isAmount(profitWeight)) reject("targetPrice", `expected a number, 0 or more, found ${show(profitWeight)}`);
  if (!isWellFormed) return null;
  // Where each item is its own set, no item price gives a better bound than the item's whole profit does.
  return {
    profitWeight: profitWeight as number,
    item: hasSets ? item : null,
    rules,
    targets,
    resources: resourcePrices,
  };
}
