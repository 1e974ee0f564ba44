/** Reads a certificate's prices of the linear rules and of the groups' targets. */

import { show } from "../base/errors.js";
import { isAbsent, isAmount, isRow, type Row } from "../base/values.js";
import { type Checked, finder } from "../model/checked.js";
import { targetsOnEarnings } from "../model/groups.js";
import { SETS } from "../model/limits.js";
import type { LinearRule } from "../model/linear-rules.js";

type Reject = (key: string, message: string) => void;

/** By linear rule, and by target where that is on the items' earnings. A price that is left out is 0. */
export function readRulePrices(checked: Checked, given: Row, reject: Reject): { rules: number[]; targets: number[] } {
  const { linearRules, resources, groups } = checked;
  const amount = (key: string, price: unknown): number => {
    if (!isAbsent(price) && !isAmount(price)) reject(key, `expected a number, 0 or more, found ${show(price)}`);
    return isAmount(price) ? price : 0;
  };
  const entryOf = (key: string, name: string): unknown => {
    const prices = given[key];
    return isRow(prices) && Object.hasOwn(prices, name) ? prices[name] : null;
  };
  const named = (key: string, name: string): number => amount(`${key}.${name}`, entryOf(key, name));
  const ofTarget = (target: number): number =>
    named("groupPrices", groups?.names[groups.targets[target].group] as string);
  const ofPairs = pricesOfPairs(checked, given.requiresPrices, amount);
  const priceOf = (rule: LinearRule): number => {
    if (rule.kind === "group") return ofTarget(rule.target);
    if (rule.kind === "requires") return ofPairs.get(`${rule.set} ${rule.needed}`) ?? 0;
    if (rule.kind === "minimum")
      return rule.resource === SETS
        ? amount("minSetsPrice", given.minSetsPrice)
        : named("minimumPrices", resources[rule.resource]);
    const signed = entryOf("constraintPrices", rule.id) ?? 0;
    if (typeof signed === "number" && Number.isFinite(signed))
      return Math.max(0, rule.end === "min" ? signed : -signed);
    reject(`constraintPrices.${rule.id}`, `expected a number, found ${show(signed)}`);
    return 0;
  };
  return { rules: linearRules.list.map(priceOf), targets: targetsOnEarnings(checked).map((_, at) => ofTarget(at)) };
}

/** By the places of a set and of its prerequisite. */
function pricesOfPairs(
  checked: Checked,
  given: unknown,
  amount: (key: string, price: unknown) => number,
): Map<string, number> {
  if (!Array.isArray(given) || given.length === 0) return new Map();
  const findSet = finder(checked, "sets");
  return new Map(
    given.map((entry, at) => {
      const { set, requires, price }: Row = isRow(entry) ? entry : { price: entry };
      return [`${findSet(set)} ${findSet(requires)}`, amount(`requiresPrices[${at}].price`, price)];
    }),
  );
}
