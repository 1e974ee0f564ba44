/** The rules between sets in words. `given` is the instance as the caller gave it. */

import { nearestNumber } from "../base/decimal-sum.js";
import { show } from "../base/errors.js";
import { type Checked, type Groups, nameOf } from "./checked.js";
import { SETS } from "./limits.js";
import type { LinearRule } from "./linear-rules.js";

/** Such as `the target 65% of the group "north"`. `target` is its place among the targets. */
export function groupTargetText({ groups }: Checked, target: number): string {
  const { names, targets } = groups as Groups;
  return `the target ${targets[target].stated} of the group ${show(names[targets[target].group])}`;
}

/** The end of a rule as the caller wrote it. The row of a `max` has its signs turned. */
export function statedFigure(rule: LinearRule, rowFigure = nearestNumber(rule.lower)): number {
  return rule.kind === "constraint" && rule.end === "max" ? 0 - rowFigure : rowFigure;
}

/** A noun phrase such as `minSets 3`, `the rule that "a" requires "b"` or `the max 0 of the constraint "risk"`. */
export function ruleText(given: Checked, rule: LinearRule): string {
  if (rule.kind === "group") return groupTargetText(given, rule.target);
  if (rule.kind === "constraint") return `the ${rule.end} ${statedFigure(rule)} of the constraint ${show(rule.id)}`;
  if (rule.kind === "requires")
    return `the rule that ${show(nameOf(given, "sets", rule.set))} requires ${show(nameOf(given, "sets", rule.needed))}`;
  const amount = statedFigure(rule);
  return rule.resource === SETS
    ? `minSets ${amount}`
    : `the minimum ${amount} of ${show(given.resources[rule.resource])}`;
}

/** What an instance asks beside its limits, as in "within the limits and the minimums", or `null` if there is nothing. */
export function furtherRulesText({ linearRules, minimums, together, groups }: Checked): string | null {
  if (together || groups?.targets.length || linearRules.list.length > minimums.length) return "the rules";
  return minimums.length > 0 ? "the minimums" : null;
}
