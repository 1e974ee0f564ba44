/** Adds the targets of the option `groupTargets` to those that an instance has of its own. */

import { abridge, refuse, show } from "../base/errors.js";
import { isAbsent, isRow, type Row } from "../base/values.js";
import { idOf } from "../check/fields.js";
import { holdsGroupTargets } from "../check/groups.js";
import { labelKey } from "../check/labels.js";
import type { Context } from "./context.js";
import { EVERY_GROUP } from "./options/table.js";
import { valuesMeantBy } from "./tables/lookup.js";

export function groupTargetsOf(given: Row, context: Context): Row {
  const { options, name, spell } = context;
  const { [EVERY_GROUP]: forEach, ...named } = options.groupTargets ?? {};
  if (forEach === undefined && Object.keys(named).length === 0) return {};
  const reject = (message: string, code: "unused-option" | "unknown-id" = "unused-option"): never =>
    refuse(name, message, code, "groupTargets");
  const items = (Array.isArray(given.items) ? given.items : []).filter(isRow);
  const groups = [...new Set([...new Set(items.map(({ group }) => idOf(group) ?? ""))].filter(Boolean).map(labelKey))];
  if (groups.length === 0)
    reject(
      `has no groups, so ${spell("groupTargets")} does not apply; ${spell("group", "HEADER")} reads them from a column`,
    );
  const own = Object.entries(holdsGroupTargets(given.groupTargets) ? given.groupTargets : {});
  const targets = new Map(
    own.filter(([, target]) => !isAbsent(target)).map(([group, target]) => [labelKey(group), target]),
  );
  for (const [typed, target] of Object.entries(named)) {
    const option = spell("groupTargets", { [typed]: target });
    const [group, other] = valuesMeantBy(typed, groups);
    if (group === undefined || other !== undefined)
      reject(`${option} names no group; the groups are ${abridge(groups.map(show))}`, "unknown-id");
    if (targets.has(group)) reject(`has a target for ${show(group)} already, so ${option} does not apply`);
    targets.set(group, target);
  }
  if (forEach !== undefined) {
    const others = groups.filter((group) => !targets.has(group));
    if (others.length === 0)
      reject(
        `has a target for every group already, so ${spell("groupTargets", { [EVERY_GROUP]: forEach })} does not apply`,
      );
    for (const group of others) targets.set(group, forEach);
    noteLikelyShare(forEach, items, groups.length, context);
  }
  return { groupTargets: Object.fromEntries(targets) };
}

/** An amount that could be a percentage, and is below this fraction of an average group's profit, was probably meant as one. */
const TINY_FRACTION = 0.05;

function noteLikelyShare(target: number | string, items: readonly Row[], groupCount: number, context: Context): void {
  const total = items.reduce((sum, { profit }) => sum + (typeof profit === "number" ? profit : 1), 0);
  if (typeof target !== "number" || target < 5 || target > 100 || target > (TINY_FRACTION * total) / groupCount) return;
  const asShare = context.spell("groupTargets", { [EVERY_GROUP]: `${target}%` });
  context.note(`the target ${target} of each group is an amount of profit; for a share, use ${asShare}`);
}
