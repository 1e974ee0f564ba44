/** The sites' own capacities in an input that has been read: adds the option `siteCapacity`, and says what limits each site. */

import { refuse, show } from "../base/errors.js";
import { isAbsent, isRow, type Row } from "../base/values.js";
import type { Context } from "./context.js";
import type { Draft, Entry } from "./draft.js";
import { counted } from "./figures.js";
import { COLUMNS, plainHeader } from "./tables/headers.js";
import { someOf } from "./tables/join.js";
import { givesSiteCapacities, rowsAreNoSites } from "./tables/site-columns.js";

const DEGREES: readonly unknown[] = ["best", "proportional", "threshold"];

const hasOwnCapacity = (site: unknown): boolean => isRow(site) && !isAbsent(site.siteCapacity);

/** The keys that the option changes. A site's own capacity comes first, as its own radius does. */
export function keysFromCapacityOption(given: Row, context: Context): Row {
  const { options, name, spell, note } = context;
  const { siteCapacity } = options;
  if (siteCapacity === undefined) return {};
  const reject = (fault: string, advice = ""): never =>
    refuse(name, `${fault}, so ${spell("siteCapacity")} does not apply${advice}`, "unused-option", "siteCapacity");
  if (DEGREES.includes(given.coverage))
    reject(`has the coverage ${given.coverage}`, ": a site with a capacity serves whole items, under the coverage any");
  const isTyped = isAbsent(given.knapsacks) && !isAbsent(given.profits);
  const key = isTyped ? "costs" : isAbsent(given.sets) && context.isNearest ? "items" : "sets";
  if (isAbsent(isTyped ? (given.setStart ?? given.setItems) : given[key]))
    reject(
      "has items to pack and no sites",
      `; a knapsack's capacity is ${spell("budgets")}, and points are sites with ${spell("radius")} or for ${spell("goal", "nearest")}`,
    );
  const sites = given[key];
  // The checks refuse what is no list.
  if (!Array.isArray(sites)) return {};
  const ownCount = isAbsent(given.siteCapacities) || !isTyped ? sites.filter(hasOwnCapacity).length : sites.length;
  if (ownCount > 0 && ownCount === sites.length)
    reject(
      "gives every site a capacity of its own",
      context.hasTables ? `; ${spell("columns", { siteCapacity: "" })} turns those off` : "",
    );
  if (isTyped) return { siteCapacities: sites.map(() => siteCapacity) };
  if (ownCount > 0)
    note(
      `${spell("siteCapacity")} holds for ${counted(sites.length - ownCount, "site")}, and not for the ${ownCount === 1 ? "one that has" : `${ownCount} that have`} a siteCapacity already`,
    );
  return { [key]: sites.map((site) => (isRow(site) && !hasOwnCapacity(site) ? { ...site, siteCapacity } : site)) };
}

/** Refuses capacities and loads from tables that cannot hold as they were read, and notes a load that has displaced the profit. */
export function screenSiteColumns({ items, sets }: Draft, instance: Row, context: Context): void {
  const { name, spell } = context;
  if (DEGREES.includes(instance.coverage) && sets?.entries.some(hasOwnCapacity))
    refuse(
      name,
      `${show(sets.roles.get("siteCapacity"))} gives each site's siteCapacity, which needs the coverage any, not ${instance.coverage}; ${spell("columns", { siteCapacity: "" })} turns it off`,
      "bad-option",
      "columns",
    );
  const header = items?.roles.get("load");
  if (!items || header === undefined) return;
  // The profit may be in another unit, so it does not stand in for some of the loads.
  const lacking = items.entries.filter(({ load, profit }) => load === undefined && profit !== 0).map(({ id }) => id);
  if (lacking.length > 0)
    refuse(
      name,
      `no row gives the load of ${someOf(lacking, "item")}, though ${show(header)} gives that of the others`,
    );
  const isUsualProfit = ["profit", ...COLUMNS.points.profit].includes(plainHeader(header));
  if (isUsualProfit && !items.roles.has("profit") && context.reads("profit"))
    context.note(
      `${name}: ${show(header)} is read as the load alone, so every profit is 1; ${spell("columns", { profit: header })} makes it the profit too`,
    );
}

/** The sentence on capacities in the line that says what was read. It is empty if no site has one. */
export function capacitySourceSentence({ items, sets }: Draft, { options: { siteCapacity } }: Context): string {
  const sites: readonly Entry[] = sets?.entries ?? [];
  const hasOwn = sites.some(hasOwnCapacity);
  if (!hasOwn && siteCapacity === undefined) return "";
  const openCount = sites.filter((site) => !hasOwnCapacity(site) && !site.excluded).length;
  const others = openCount === 0 ? "" : ` (${siteCapacity ?? "no limit"} for ${counted(openCount, "site")})`;
  const limit = hasOwn ? `from ${sets?.roles.get("siteCapacity")}${others}` : siteCapacity;
  const load = items?.roles.has("load") ? `from ${items.roles.get("load")}` : "its profit";
  return ` A site's capacity is ${limit}, and an item's load is ${load}.`;
}

/** Why no table has taken the column that the user named for this role. `kind` is what the input was taken for. */
export function whyColumnIsIdle(key: "siteCapacity" | "load", kind: string, context: Context): string {
  const { spell } = context;
  if (context.isAssign)
    return key === "load"
      ? `to assign, where ${spell("columns", { cost: "HEADER" })} gives what an item takes of a capacity`
      : `to assign, where the facilities are knapsacks, and ${spell("columns", { capacity: "HEADER" })} gives their capacity`;
  if (key === "load" && !givesSiteCapacities(context))
    return `unless some site has a capacity, from ${spell("siteCapacity", "N")} or ${spell("columns", { siteCapacity: "HEADER" })}`;
  if (kind === "a knapsack table") return "to a knapsack table, which has items to pack and no sites";
  if (key === "load")
    return `to that table, whose rows are not the items; a table of ${spell("items")} gives their loads`;
  return kind === "a matrix"
    ? `to this matrix, since ${rowsAreNoSites(context)}`
    : "to that table, whose rows are not the sites";
}
