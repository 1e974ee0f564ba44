/** Adds the targets of the option `groupTargets` to those that an instance has of its own. */

import { abridge, refuse, show } from "../base/errors.js";
import { isAbsent, isRow, type Row } from "../base/values.js";
import { idOf } from "../check/fields.js";
import { holdsGroupTargets } from "../check/groups.js";
import { labelKey } from "../check/labels.js";
import type { Context } from "./context.js";
import { EVERY_GROUP } from "./options/table.js";

export function groupTargetsOf(given: Row, { options, name, spell }: Context): Row {
  const { [EVERY_GROUP]: forEach, ...named } = options.groupTargets ?? {};
  if (forEach === undefined && Object.keys(named).length === 0) return {};
  const reject = (message: string, code: "unused-option" | "unknown-id" = "unused-option"): never =>
    refuse(name, message, code, "groupTargets");
  const items: unknown[] = Array.isArray(given.items) ? given.items : [];
  const labels = new Set(items.map((item) => (isRow(item) && idOf(item.group)) || ""));
  const groups = new Set([...labels].filter(Boolean).map(labelKey));
  if (groups.size === 0)
    reject(
      `has no groups, so ${spell("groupTargets")} does not apply; ${spell("group", "HEADER")} reads them from a column`,
    );
  const own = Object.entries(holdsGroupTargets(given.groupTargets) ? given.groupTargets : {}).filter(
    ([, target]) => !isAbsent(target),
  );
  const open = new Set(groups);
  for (const [group] of own) open.delete(labelKey(group));
  for (const [group, target] of Object.entries(named)) {
    const option = spell("groupTargets", { [group]: target });
    if (!groups.has(labelKey(group)))
      reject(`${option} names no group; the groups are ${abridge([...groups].map(show))}`, "unknown-id");
    if (!open.delete(labelKey(group))) reject(`has a target for ${show(group)} already, so ${option} does not apply`);
  }
  if (forEach !== undefined && open.size === 0)
    reject(
      `has a target for every group already, so ${spell("groupTargets", { [EVERY_GROUP]: forEach })} does not apply`,
    );
  const others = forEach === undefined ? [] : Array.from(open, (group) => [group, forEach]);
  return { groupTargets: Object.fromEntries([...own, ...Object.entries(named), ...others]) };
}
