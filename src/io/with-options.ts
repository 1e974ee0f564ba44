/** Adds to an instance what the reader's options give: knapsacks, limits, minimums, rules, targets, the coverage, a need, the sites' capacity, the settings of `assign` and names. */

import { refuse, show } from "../base/errors.js";
import { isAbsent, isRow, type Row } from "../base/values.js";
import { areNames } from "../check/names.js";
import type { Context } from "./context.js";
import { groupTargetsOf } from "./group-targets.js";
import { keysFromCapacityOption } from "./site-capacities.js";

export function withOptions(given: Row, context: Context): Row {
  const { options, name, spell } = context;
  const instance: Record<string, unknown> = { ...given, ...degreesOf(given, context) };
  Object.assign(instance, rulesOf(instance, context), groupTargetsOf(instance, context));
  Object.assign(instance, keysFromCapacityOption(instance, context));
  const addAmounts = (key: "limits" | "minimums", added: [string, number][]): void => {
    if (added.length === 0) return;
    const own = isRow(given[key]) ? given[key] : {};
    const twice = added.find(([resource]) => Object.hasOwn(own, resource));
    if (twice)
      refuse(
        name,
        `has a ${key.slice(0, -1)} of its own on ${twice[0]}, so ${spell(key)} does not apply`,
        "unused-option",
        key,
      );
    instance[key] = Object.fromEntries([...Object.entries(own), ...added]);
  };
  addAmounts("limits", [...Object.entries(options.limits ?? {}), ...context.quotaLimits]);
  addAmounts("minimums", [...Object.entries(options.minimums ?? {}), ...context.quotaMinimums]);
  if (options.budgets?.length) {
    if ("profits" in given || (Array.isArray(given.knapsacks) && given.knapsacks.length > 0))
      refuse(
        name,
        `has knapsacks of its own, so ${spell("budgets")} does not apply; to try other capacities, change them there`,
        "unused-option",
        "budgets",
      );
    instance.knapsacks = options.budgets.map((capacity, at) => ({
      id: `budget-${at + 1}`,
      capacity,
      ...(context.isAssign && { count: "unlimited" }),
    }));
  }
  for (const key of ["maxSets", "minSets", "rate", "maxKnapsacks"] as const) {
    if (options[key] === undefined) continue;
    if (!isAbsent(given[key]))
      refuse(name, `has a ${key} of its own, so ${spell(key)} does not apply`, "unused-option", key);
    instance[key] = options[key];
  }
  // A table of distances has put the rate into the charges.
  if (context.sideSheets.distances) delete instance.rate;
  if (options.optional) instance.optional = true;
  if (Object.keys(options.names ?? {}).length > 0)
    instance.names = { ...(areNames(given.names) && given.names), ...options.names };
  return instance;
}

function degreesOf(given: Row, { options: { need, coverage: stated }, coverage: implied, name, spell }: Context): Row {
  const addsUp = given.coverage === "proportional" || given.coverage === "threshold";
  const coverage = stated ?? (addsUp ? given.coverage : implied);
  if (need === undefined) return coverage === undefined ? {} : { coverage };
  if (given.coverage === "best" && stated === undefined)
    refuse(
      name,
      `has the coverage best, which has no needs, so ${spell("need")} does not apply`,
      "unused-option",
      "need",
    );
  const rowsOf = (list: unknown): unknown[] => (Array.isArray(list) ? list : []);
  if (!isAbsent(given.needs) || rowsOf(given.items).some((item) => isRow(item) && typeof item.need === "number"))
    refuse(name, `has needs of its own, so ${spell("need")} does not apply`, "unused-option", "need");
  if ("profits" in given) return { coverage, needs: rowsOf(given.profits).map(() => need) };
  if (!isAbsent(given.items) && !Array.isArray(given.items)) return { coverage };
  const named = (): unknown[] => rowsOf(given.sets).flatMap((set) => (isRow(set) ? rowsOf(set.items) : []));
  const items = given.items ?? [...new Set(named().map(String))].map((id) => ({ id }));
  return { coverage, items: rowsOf(items).map((item) => (isRow(item) ? { ...item, need } : item)) };
}

function rulesOf(given: Row, { options: { required = [], excluded = [] }, name, spell }: Context): Row {
  const rules = new Map([...required, ...excluded].map((id, at) => [String(id), at < required.length]));
  if (rules.size === 0) return {};
  const both = required.find((id) => !rules.get(String(id)));
  if (both !== undefined) refuse(spell("excluded"), `${show(both)} is also required`, "bad-option", "excluded");
  const key = isAbsent(given.sets) ? "items" : "sets";
  const rows = (Array.isArray(given[key]) ? given[key] : []).map((row: unknown) => {
    if (!isRow(row) || !rules.has(String(row.id))) return row;
    const isRequired = rules.get(String(row.id));
    rules.delete(String(row.id));
    return { ...row, required: isRequired, excluded: !isRequired };
  });
  for (const [id, isRequired] of rules) {
    const option = isRequired ? "required" : "excluded";
    refuse(spell(option), `${show(id)} is not among the ${key} of ${name}`, "unknown-id", option);
  }
  return { [key]: rows };
}
