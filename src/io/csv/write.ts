/** Writes an instance as a folder of tables. */

import { rowOf } from "../../base/arrays.js";
import { attempted, InputError, ProblemList, refuse, show } from "../../base/errors.js";
import { isAbsent, isAmount, isRow, type Row } from "../../base/values.js";
import { checkAssign } from "../../check/assign.js";
import { idOf, RowList } from "../../check/fields.js";
import { checkNearest, hasDistances } from "../../check/nearest.js";
import { checkSiteCapacities } from "../../check/site-capacities.js";
import { checkOpen } from "../../check/target.js";
import type { AssignInstance } from "../../model/assign-instance.js";
import type { Checked } from "../../model/checked.js";
import type { NamedInstance, Site } from "../../model/instance.js";
import { hasNestedClusters } from "../../model/tree.js";
import { hasAssignKeys } from "../assign/signs.js";
import type { ShownInstance } from "../shown.js";
import { isPlaceholder } from "../tables/cells.js";
import { POSITION_KEYS, RULE_KEYS } from "../tables/rows.js";
import { type Cell, writeRecords } from "./records.js";
import { writeConstraints } from "./write-constraints.js";

export function cellOf(key: string, value: unknown): Cell {
  if (Array.isArray(value)) {
    const isPlain = value.length > 0 && value.every((id) => /^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u.test(String(id)));
    return isPlain ? value.join(";") : JSON.stringify(value.map(String));
  }
  if (isAbsent(value)) return undefined;
  if (key === "count" && value === "unlimited") return value;
  if (!/^(id|cluster|parent|coverage|group|together|(names|groupTargets)\..*)$/.test(key))
    return typeof value === "number" || typeof value === "boolean" ? value : undefined;
  const id = String(value);
  if (key === "together" && isPlaceholder(id)) refuse(key, `CSV would read the label ${show(id)} as an empty cell`);
  return id === "" || id.includes("\r") || id.includes("\0")
    ? refuse(key, "CSV cannot hold an id that is empty or has a carriage return or a zero byte")
    : id;
}

/** The amounts under a key such as `uses`, if it holds any. */
function amountsOf(row: Row, key: string): [string, unknown][] {
  const amounts = row[key];
  return isRow(amounts) ? Object.entries(amounts).filter(([, amount]) => isAmount(amount)) : [];
}

/** A sparse resource takes a whole column. Past this many cells, JSON is the better form. */
const MAX_CELLS = 200_000_000;

/** `nested` holds the keys, such as `uses` or `limits`, whose names become columns. */
function tableOf(
  entries: readonly object[],
  always: readonly string[],
  optional: readonly string[],
  ...nested: string[]
): string {
  const rows = entries as readonly Row[];
  const isGiven = (row: Row, key: string): boolean =>
    key === "existing" ? typeof row[key] === "boolean" : !isAbsent(row[key]);
  const keys = [...always, ...optional.filter((key) => rows.some((row) => isGiven(row, key)))];
  const nestedIn = (row: Row): [string, unknown][] =>
    nested.flatMap((key) => amountsOf(row, key).map(([name, amount]): [string, unknown] => [`${key}.${name}`, amount]));
  const names = [...new Set(rows.flatMap((row) => nestedIn(row).map(([name]) => name)))];
  if (names.length * rows.length > MAX_CELLS)
    refuse(nested[0], `${names.length} resources are too many columns for CSV: use JSON`);
  const cells = (row: Row): Cell[] => {
    const amounts = new Map(nestedIn(row));
    return [
      ...keys.map((key) =>
        cellOf(key, row[key] ?? (always.includes(key) && (key === "cost" || key === "profit") ? 1 : null)),
      ),
      ...names.map((name) => amounts.get(name) as Cell),
    ];
  };
  return writeRecords([[...keys, ...names.map((name) => cellOf("id", name))], ...rows.map(cells)]);
}

/** The entries with `requires`, `together` and `group` only where they count. An instance may use those words for something else. */
function withRulesRead(entries: readonly object[], { together, groups }: Checked): Row[] {
  const hasPrerequisites = (entries as readonly Row[]).every(
    ({ requires }) => isAbsent(requires) || isIdList(requires),
  );
  return (entries as readonly Row[]).map((entry) => ({
    ...entry,
    requires: hasPrerequisites ? entry.requires : undefined,
    together: together && entry.together !== "" ? entry.together : undefined,
    group: groups && entry.group !== "" ? entry.group : undefined,
  }));
}

const isIdList = (list: unknown): boolean => Array.isArray(list) && list.every((id) => idOf(id) !== null);

/** The sites' capacities and the loads. Without sets, the items may have capacities, which only `nearest` checks and reads. */
function sitesOf({ items = [], sets }: NamedInstance, checked: Checked): Checked["sites"] {
  if (sets || "terms" in checked) return checked.sites;
  const problems = new ProblemList();
  const rows = new RowList("items", [...items], problems);
  const sites = checkSiteCapacities(rows, rows, checked, []);
  problems.throwIfAny();
  return sites;
}

/** Earlier releases ignored the keys of `assign`, so an instance that they accept may use those words for something else. */
function checkForTables(instance: NamedInstance): Checked {
  const forOthers = (): Checked =>
    hasDistances(instance) ? checkNearest(instance, undefined, true) : checkOpen(instance);
  if (!hasAssignKeys(instance)) return forOthers();
  const forAssign = attempted(() => checkAssign({ knapsacks: [], ...instance }));
  if (!(forAssign instanceof InputError)) return forAssign;
  const checked = attempted(forOthers);
  if (checked instanceof InputError) throw forAssign;
  return checked;
}

/** The instance as CSV tables, file name to text, which `readTables` reads back. Charges are read back under the goal `assign`. */
export function writeTables(given: ShownInstance): Record<string, string> {
  const instance = given as NamedInstance;
  const checked = checkForTables(instance);
  const forAssign = (...keys: string[]): string[] => ("terms" in checked ? keys : []);
  if (!checked.ids) refuse("instance", "CSV needs the form with ids");
  const { items, sets, knapsacks, clusters, maxSets, limits, minSets, minimums } = instance;
  const { degrees, covers, ids, distances } = checked;
  const figures = distances && "listed" in distances ? distances.listed : degrees?.amount;
  const files: Record<string, string> = {};
  if (knapsacks)
    files["knapsacks.csv"] = tableOf(
      knapsacks,
      ["id", "capacity"],
      [
        "cluster",
        "maxSets",
        ...(checked.knapsackKinds ? ["count"] : forAssign("count")),
        ...forAssign("charge"),
        ...(sets ? [] : POSITION_KEYS),
      ],
      "limits",
    );
  const hasOwnCosts = "terms" in checked && (given as AssignInstance).items.some(({ costs }) => !isAbsent(costs));
  const sites = sitesOf(instance, checked);
  const capacityKeys = sites ? ["siteCapacity"] : [];
  // A column of loads needs one in every row, so an item without its own gets its profit there.
  const hasLoads = sites && items?.some(({ load }) => !isAbsent(load));
  if (items)
    files["items.csv"] = tableOf(
      withRulesRead(items, checked).map((item, i) => (hasLoads ? { ...item, load: sites.load[i] } : item)),
      sets || hasOwnCosts ? ["id", "profit"] : ["id", "profit", "cost"],
      [
        ...(hasOwnCosts ? ["cost"] : []),
        ...(sets ? [] : ["count", ...RULE_KEYS, ...capacityKeys]),
        ...(hasLoads ? ["load"] : []),
        "group",
        ...(degrees && degrees.coverage !== "best" ? ["need"] : []),
        ...POSITION_KEYS,
      ],
      sets ? "" : "uses",
      ...forAssign("charges", "costs"),
    );
  if (sets) {
    files["sets.csv"] = tableOf(
      withRulesRead(sets, checked),
      ["id", "cost"],
      [...RULE_KEYS, ...POSITION_KEYS, "radius", ...capacityKeys],
      "uses",
    );
    const pairsOf = (set: Site, j: number): Cell[][] =>
      figures
        ? Array.from(rowOf(covers, j), (i, at) => [
            String(set.id),
            cellOf("id", ids.items[i]),
            figures[covers.start[j] + at],
          ])
        : (set.items ?? []).map((item) => [String(set.id), cellOf("id", item)]);
    const figureHeader = distances ? `distance${distances.unit && ` (${distances.unit})`}` : "amount";
    if (figures || !distances)
      files["covers.csv"] = writeRecords([
        ["set", "item", ...(figures ? [figureHeader] : [])],
        ...sets.flatMap(pairsOf),
      ]);
  }
  if (clusters)
    files["clusters.csv"] = tableOf(
      clusters,
      ["id", "capacity"],
      [...(hasNestedClusters(checked.tree) ? ["parent"] : []), "maxSets", ...forAssign("charge", "maxKnapsacks")],
      "limits",
    );
  if (checked.linearRules.list.some(({ kind }) => kind === "constraint"))
    files["constraints.csv"] = writeConstraints(instance.constraints ?? [], (id) => cellOf("id", id));
  const { names: groupNames = [], targets = [] } = checked.groups ?? {};
  const stated = given as unknown as Row;
  const texts: [key: string, value: unknown][] = [
    ...Object.entries(checked.names ?? {}).flatMap(([key, word]): [string, string][] =>
      word ? [[`names.${key}`, word]] : [],
    ),
    ...targets.map((target): [string, string] => [`groupTargets.${groupNames[target.group]}`, target.stated]),
    ...forAssign("rate", "optional", "maxKnapsacks").flatMap((key): [string, unknown][] =>
      isAbsent(stated[key]) ? [] : [[key, stated[key]]],
    ),
  ];
  const settings = { coverage: degrees?.coverage, maxSets, minSets, limits, minimums, ...Object.fromEntries(texts) };
  if (
    degrees ||
    texts.length > 0 ||
    !isAbsent(maxSets) ||
    amountsOf(settings, "limits").length + checked.minimums.length > 0
  )
    files["settings.csv"] = tableOf(
      [settings],
      [],
      ["coverage", "maxSets", "minSets", ...texts.map(([key]) => key)],
      "limits",
      "minimums",
    );
  return files;
}
