/** Validates `group` and `groupTargets`. */

import { decimalOf, times } from "../base/decimal-sum.js";
import { abridge, attempted, InputError, show } from "../base/errors.js";
import { isAbsent, isRow, type Row } from "../base/values.js";
import type { Checked, Groups, GroupTarget } from "../model/checked.js";
import { profitByGroup } from "../model/groups.js";
import type { RowList } from "./fields.js";
import { labelKey, readLabels } from "./labels.js";
import { parseTarget } from "./parse-target.js";

const PERCENT = decimalOf(0.01);

/** Files may use the key for something else, so it counts only if some entry is a number, perhaps with a percent sign. */
export function holdsGroupTargets(given: unknown): given is Row {
  const isFigure = (value: unknown): boolean =>
    typeof value === "number" || (typeof value === "string" && /^\s*[-+]?[\d.,]+\s*%?\s*$/.test(value));
  return isRow(given) && Object.values(given).some(isFigure);
}

export function checkGroups({ groupTargets }: Row, items: RowList, checked: Checked, notes: string[]): Groups | null {
  const labels = readLabels(items, "group", notes, "; an item is in one group at most");
  const groups = { ...(labels ?? { names: [], of: new Int32Array(0) }), targets: [] };
  if (holdsGroupTargets(groupTargets)) {
    const targets = readTargets(groupTargets, groups, checked, items, notes);
    return labels && { ...labels, targets };
  }
  if (groupTargets instanceof Map) items.problems.add("groupTargets", "expected a plain object, found a Map");
  else if (!isAbsent(groupTargets) && !(isRow(groupTargets) && Object.values(groupTargets).every(isAbsent)))
    notes.push(`"groupTargets" is not read, since it holds no targets by group, such as { "north": "65%" }`);
  return labels && groups;
}

function readTargets(
  given: Row,
  groups: Groups,
  checked: Checked,
  { problems }: RowList,
  notes: string[],
): GroupTarget[] {
  const { names, of } = groups;
  const indexOf = new Map(names.map((name, group) => [labelKey(name), group]));
  const totals = profitByGroup(checked, groups);
  const hasUnlimited = new Set(of.filter((_, i) => checked.unlimited?.[i] === 1));
  const isGiven = new Set<number>();
  const targets: GroupTarget[] = [];
  const fractions: string[] = [];
  for (const [name, stated] of Object.entries(given)) {
    if (isAbsent(stated)) continue;
    const place = `groupTargets.${name}`;
    const group = indexOf.get(labelKey(name));
    const target = attempted(() => parseTarget(stated, place));
    if (group === undefined) {
      const known = names.length > 0 ? `the groups are ${abridge(names.map(show))}` : 'no item has a "group"';
      problems.add(place, `${show(name)} is no group; ${known}`, "unknown-id");
    } else if (target instanceof InputError) problems.add(place, target.problems[0].message);
    else if (isGiven.has(group)) problems.add(place, "is given twice");
    else if (target.isPercentage && hasUnlimited.has(group))
      problems.add(place, "a group with unlimited copies has no total to take a share of: give an amount");
    else {
      const { figure, isPercentage } = target;
      const amount = isPercentage ? times(times(decimalOf(figure), PERCENT), totals[group]) : decimalOf(figure);
      if (amount.digits > 0n) targets.push({ group, amount, stated: `${figure}${isPercentage ? "%" : ""}` });
      if (!isPercentage && figure > 0 && figure < 1 && totals[group].digits >= 2n * 10n ** BigInt(totals[group].places))
        fractions.push(show(name));
      isGiven.add(group);
    }
  }
  if (fractions.length > 0)
    notes.push(`the target of ${abridge(fractions)} is an amount of profit below 1; for a share, write it like "65%"`);
  return targets;
}
