/** The prices of the linear rules and of the groups' targets, between the solver's lists and the certificate's keys. */

import { type Checked, nameOf } from "../../model/checked.js";
import { targetsOnEarnings } from "../../model/groups.js";
import { SETS } from "../../model/limits.js";
import type { Certificate } from "../../model/result.js";

/** By linear rule, and by target where that is on the items' earnings. A missing entry is 0. */
export interface RulePrices {
  readonly linear?: readonly number[];
  readonly targets?: readonly number[];
}

type Keys = Pick<Certificate, "minimumPrices" | "minSetsPrice" | "constraintPrices" | "requiresPrices" | "groupPrices">;

/** A constraint has one price, so where both its ends have one, only their difference is kept. That proves no less. */
export function netPrices({ linearRules: { list } }: Checked, prices: readonly number[]): number[] {
  const net = [...prices];
  for (let at = 1; at < list.length; at++) {
    const [before, rule] = [list[at - 1], list[at]];
    if (rule.kind !== "constraint" || before.kind !== "constraint" || before.id !== rule.id) continue;
    const common = Math.min(net[at - 1], net[at]);
    net[at - 1] -= common;
    net[at] -= common;
  }
  return net;
}

/** `given` is the instance as the caller gave it, and the prices are net. */
export function ruleKeysOf(given: Checked, { linear = [], targets = [] }: RulePrices): Keys {
  const { linearRules, resources, groups } = given;
  const [minimums, constraints, byGroup] = [0, 0, 0].map(() => new Map<string, number>());
  const groupName = (target: number): string => groups?.names[groups.targets[target].group] as string;
  const keys: Keys = {};
  for (const [at, rule] of linearRules.list.entries()) {
    const price = linear[at] ?? 0;
    if (rule.kind === "group") byGroup.set(groupName(rule.target), price);
    else if (rule.kind === "constraint")
      constraints.set(rule.id, (constraints.get(rule.id) ?? 0) + (rule.end === "min" ? price : -price));
    else if (rule.kind === "requires") {
      const [set, requires] = [rule.set, rule.needed].map((j) => String(nameOf(given, "sets", j)));
      keys.requiresPrices ??= [];
      if (price > 0) keys.requiresPrices.push({ set, requires, price });
    } else if (rule.resource === SETS) keys.minSetsPrice = price;
    else minimums.set(resources[rule.resource], price);
  }
  for (const at of targetsOnEarnings(given).keys()) byGroup.set(groupName(at), targets[at] ?? 0);
  return {
    ...(minimums.size > 0 && { minimumPrices: Object.fromEntries(minimums) }),
    ...keys,
    ...(constraints.size > 0 && { constraintPrices: Object.fromEntries(constraints) }),
    ...(byGroup.size > 0 && { groupPrices: Object.fromEntries(byGroup) }),
  };
}
