/** Finds the statements of a plan that have nothing to be compared with, and would otherwise pass unread. */

import { show } from "../base/errors.js";
import { isAbsent, isRow, type Row } from "../base/values.js";
import type { Checked } from "../model/checked.js";
import { FIRST_NAMED } from "../model/limits.js";
import type { Fault } from "./fault.js";
import { indicesOfEntries, withSpareCopies } from "./owners.js";

const LISTS = [
  "clusters",
  "existing",
  "unassigned",
  "uncovered",
  "short",
  "groups",
  "served",
  "contributions",
  "alternatives",
];

export function checkStrays(given: Checked, plan: Row, fault: Fault): void {
  const checked = withSpareCopies(given, plan);
  const { limits, resources, tree } = checked;
  for (const key of checked.sites ? [...LISTS, "sites"] : LISTS)
    if (!isAbsent(plan[key]) && !Array.isArray(plan[key])) fault(key, `expected a list, found ${show(plan[key])}`);
  if (!checked.degrees && Array.isArray(plan.short) && plan.short.length > 0)
    fault("short", "lists items, but the instance has no degrees of coverage");
  if (
    !checked.sites &&
    Array.isArray(plan.sites) &&
    plan.sites.some((entry) => isRow(entry) && "siteCapacity" in entry)
  )
    fault("sites", "lists capacities, but no site of the instance has a siteCapacity");

  const limited = new Set<string>();
  for (const [limit, resource] of limits.resource.entries())
    if (resource >= FIRST_NAMED) limited.add(`${limits.node[limit]} ${resources[resource]}`);
  const checkNames = (node: number, entry: Row, prefix: string): void => {
    for (const key of ["limits", "used"]) {
      const amounts = entry[key] ?? {};
      if (!isRow(amounts)) fault(prefix + key, `expected an object of amounts, found ${show(amounts)}`);
      else
        for (const name of Object.keys(amounts))
          if (!limited.has(`${node} ${name}`)) fault(prefix + key, `the instance has no limit on ${show(name)} here`);
    }
  };
  checkNames(tree.root, plan, "");
  for (const list of ["knapsacks", "clusters"] as const) {
    const indices = indicesOfEntries(checked, plan, list);
    const seen = new Set<number>();
    for (const [at, entry] of (Array.isArray(plan[list]) ? plan[list] : []).entries()) {
      const index = indices[at];
      // `PlanCheck` reports unknown ids and repeated knapsacks.
      if (index < 0) continue;
      if (list === "clusters" && seen.has(index)) fault(`clusters[${at}].id`, `${show(entry.id)} is repeated`);
      seen.add(index);
      checkNames(index + (list === "clusters" ? tree.knapsackCount : 0), entry, `${list}[${at}].`);
    }
  }
}
