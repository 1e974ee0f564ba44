/** Checks a plan against the rules between sets, and what it says of the groups. */

import { type Decimal, exceeds, nearestNumber } from "../base/decimal-sum.js";
import { abridge, show } from "../base/errors.js";
import { isAbsent, isRow } from "../base/values.js";
import { type Checked, nameOf } from "../model/checked.js";
import { profitByGroup } from "../model/groups.js";
import { type LinearRule, ruleTotals } from "../model/linear-rules.js";
import { groupTargetText, ruleText, statedFigure } from "../model/rule-texts.js";
import type { Fault } from "./fault.js";
import { ownerText } from "./owners.js";

function brokenRuleText(checked: Checked, rule: LinearRule, total: Decimal): string {
  if (rule.kind === "requires") {
    const [set, needed] = [rule.set, rule.needed].map((j) => show(nameOf(checked, "sets", j)));
    return `${set} is chosen without ${needed}, which it requires`;
  }
  const side = rule.kind === "constraint" && rule.end === "max" ? "over" : "short of";
  return `the sets come to ${statedFigure(rule, nearestNumber(total))}, which is ${side} ${ruleText(checked, rule)}`;
}

/**
 * A message for each linear rule that the chosen copies break. A prerequisite is checked by its meaning, and not by its row. The groups'
 * targets are left to `missedTargets`.
 */
export function brokenRules(checked: Checked, taken: Float64Array): string[] {
  const totals = ruleTotals(checked.linearRules, taken);
  const isBroken = (rule: LinearRule, at: number): boolean =>
    rule.kind === "requires"
      ? taken[rule.set] > 0 && taken[rule.needed] === 0
      : rule.kind !== "group" && exceeds(rule.lower, totals[at]);
  return checked.linearRules.list.flatMap((rule, at) =>
    isBroken(rule, at) ? [brokenRuleText(checked, rule, totals[at])] : [],
  );
}

/** A message for each label of `together` whose sets lie in different places. `placeOf` gives each set's knapsack, or −1. */
export function partedSets(checked: Checked, placeOf: Int32Array): string[] {
  const { together } = checked;
  if (!together) return [];
  const where = (j: number): string =>
    `${show(nameOf(checked, "sets", j))} is in ${placeOf[j] < 0 ? "no knapsack" : ownerText(checked, placeOf[j])}`;
  const first = new Map<number, number>();
  const messages = new Map<number, string>();
  for (const [j, label] of together.of.entries()) {
    if (label < 0 || messages.has(label)) continue;
    const other = first.get(label) ?? j;
    first.set(label, other);
    if (placeOf[other] !== placeOf[j])
      messages.set(label, `${where(other)} and ${where(j)}, but they go together as ${show(together.names[label])}`);
  }
  return [...messages.values()];
}

/** A message for each group that earns less than its target. `earned` is by group. */
export function missedTargets(checked: Checked, earned: readonly Decimal[]): string[] {
  return (checked.groups?.targets ?? []).flatMap(({ group, amount }, at) =>
    exceeds(amount, earned[group])
      ? [`the sets give ${nearestNumber(earned[group])}, which is short of ${groupTargetText(checked, at)}`]
      : [],
  );
}

/** A mean is a quotient of two rounded numbers, so another program may get a slightly different one. */
export const MEAN_TOLERANCE = 1e-14;

/** Checks a plan's `groups`, in any order. `figures` gives further true figures by key and group. */
export function checkGroupShares(
  checked: Checked,
  claimed: unknown,
  earned: readonly Decimal[],
  figures: Readonly<Record<string, ArrayLike<number>>>,
  fault: Fault,
): void {
  if (!Array.isArray(claimed)) return;
  const names = checked.groups?.names ?? [];
  const totals = checked.groups ? profitByGroup(checked, checked.groups) : [];
  const truths = { value: earned.map(nearestNumber), total: totals.map(nearestNumber), ...figures };
  const unlisted = new Map(names.map((name, group) => [name, group]));
  for (const [at, entry] of claimed.entries()) {
    const id = isRow(entry) ? entry.id : entry;
    const group = isRow(entry) ? unlisted.get(String(id)) : undefined;
    if (group === undefined) {
      fault(`groups[${at}]`, `${show(id)} is repeated, or is no group of the instance`);
      continue;
    }
    unlisted.delete(String(id));
    for (const [key, byGroup] of Object.entries(truths)) {
      const tolerance = key === "meanDistance" ? MEAN_TOLERANCE * byGroup[group] : 0;
      if (
        !isAbsent(entry[key]) &&
        !(typeof entry[key] === "number" && Math.abs(entry[key] - byGroup[group]) <= tolerance)
      )
        fault(`groups[${at}].${key}`, `is ${show(entry[key])}, but should be ${byGroup[group]}`);
    }
  }
  if (unlisted.size > 0) fault("groups", `has no entry for ${abridge([...unlisted.keys()].map(show))}`);
}
