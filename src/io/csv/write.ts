/** Writes an instance as a folder of tables, and an answer as one. */

import { rowOf } from "../../base/arrays.js";
import { tally } from "../../base/collections.js";
import { refuse, show } from "../../base/errors.js";
import { isAbsent, isAmount, isRow, type Row } from "../../base/values.js";
import { idOf } from "../../check/fields.js";
import { checkFor } from "../../check/for-result.js";
import { checkNearest, hasDistances } from "../../check/nearest.js";
import { checkOpen } from "../../check/target.js";
import { splitCopies } from "../../model/bundles.js";
import { type Checked, nameOf, ownerOf } from "../../model/checked.js";
import type { NamedInstance, Site } from "../../model/instance.js";
import { type AnyResult, type AnySweepPoint, isNearest, type NearestResult } from "../../model/result.js";
import { hasNestedClusters } from "../../model/tree.js";
import { isPlaceholder } from "../tables/cells.js";
import { POSITION_KEYS, RULE_KEYS } from "../tables/rows.js";
import { type Cell, writeRecords } from "./records.js";
import { writeConstraints } from "./write-constraints.js";

function cellOf(key: string, value: unknown): Cell {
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
      ...keys.map((key) => cellOf(key, row[key] ?? (key === "cost" || key === "profit" ? 1 : null))),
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

/** The instance as CSV tables, file name to text, which `readTables` reads back. */
export function writeTables(instance: NamedInstance): Record<string, string> {
  const checked = hasDistances(instance) ? checkNearest(instance, undefined, true) : checkOpen(instance);
  if (!checked.ids) refuse("instance", "CSV needs the form with ids");
  const { items, sets, knapsacks, clusters, maxSets, limits, minSets, minimums } = instance;
  const { degrees, covers, ids, distances } = checked;
  const figures = distances && "listed" in distances ? distances.listed : degrees?.amount;
  const files: Record<string, string> = {};
  if (knapsacks) files["knapsacks.csv"] = tableOf(knapsacks, ["id", "capacity"], ["cluster", "maxSets"], "limits");
  if (items)
    files["items.csv"] = tableOf(
      withRulesRead(items, checked),
      sets ? ["id", "profit"] : ["id", "profit", "cost"],
      [
        ...(sets ? [] : ["count", ...RULE_KEYS]),
        "group",
        ...(degrees && degrees.coverage !== "best" ? ["need"] : []),
        ...POSITION_KEYS,
      ],
      sets ? "" : "uses",
    );
  if (sets) {
    files["sets.csv"] = tableOf(
      withRulesRead(sets, checked),
      ["id", "cost"],
      [...RULE_KEYS, ...POSITION_KEYS, "radius"],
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
      [...(hasNestedClusters(checked.tree) ? ["parent"] : []), "maxSets"],
      "limits",
    );
  if (checked.linearRules.list.some(({ kind }) => kind === "constraint"))
    files["constraints.csv"] = writeConstraints(instance.constraints ?? [], (id) => cellOf("id", id));
  const { names: groupNames = [], targets = [] } = checked.groups ?? {};
  const texts = [
    ...Object.entries(checked.names ?? {}).flatMap(([key, word]) => (word ? [[`names.${key}`, word]] : [])),
    ...targets.map(({ group, stated }) => [`groupTargets.${groupNames[group]}`, stated]),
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

/** An answer as CSV with one row for each set. A set that is left out has no knapsack. Unlimited copies have a row only if chosen, or else one in all. For `nearest`, it has a row for each item. */
export function writePlan(instance: NamedInstance, result: AnyResult): string {
  if (isNearest(result)) return writeServed(checkFor(instance, result), result);
  const checked = splitCopies(withChosenCopies(checkFor(instance, result), result), "singles");
  const { tree, cost, existing } = checked;
  const homes = new Map<string, number[]>();
  for (let k = result.knapsacks.length - 1; k >= 0; k--) {
    for (const id of result.knapsacks[k].sets)
      homes
        .set(String(id), homes.get(String(id)) ?? [])
        .get(String(id))
        ?.push(k);
  }
  const sole = new Map(result.contributions.map(({ id, soleProfit }) => [String(id), soleProfit]));
  const rows = Array.from(cost, (setCost, j): Cell[] => {
    const id = String(nameOf(checked, "sets", j));
    const k = homes.get(id)?.pop();
    if (k === undefined) return [id, "", "", setCost, ""];
    return [id, result.knapsacks[k].id, ownerOf(checked, tree.parent[k]), setCost, sole.get(id)];
  });
  const header = ["set", "knapsack", "cluster", "cost", "soleProfit"];
  if (!existing.includes(1)) return writeRecords([header, ...rows]);
  return writeRecords([[...header, "existing"], ...rows.map((row, j) => [...row, existing[j] === 1 || ""])]);
}

/** The instance with only as many copies of each unlimited item as the answer takes, and at least one. */
function withChosenCopies(checked: Checked, { knapsacks }: AnyResult): Checked {
  const { unlimited, copies } = checked;
  if (!unlimited || !copies) return checked;
  const taken = tally(knapsacks.flatMap(({ sets }) => sets.map(String)));
  const chosenCopies = (j: number): number => taken.get(String(nameOf(checked, "sets", j))) ?? 1;
  return { ...checked, unlimited: null, copies: copies.map((count, j) => (unlimited[j] ? chosenCopies(j) : count)) };
}

function writeServed(checked: Checked, { served, knapsacks }: NearestResult): string {
  const byItem = new Map(served.map((entry) => [entry.item, entry]));
  const homes = new Map(knapsacks.flatMap(({ id, sets }) => sets.map((set) => [set, id])));
  const rows = Array.from(checked.profit, (profit, i): Cell[] => {
    const item = nameOf(checked, "items", i) as string;
    const { set, distance } = byItem.get(item) ?? {};
    return [item, set, distance, profit, set === undefined ? "" : homes.get(set)];
  });
  return writeRecords([["item", "set", "distance", "profit", "knapsack"], ...rows]);
}

export function writeSweepTable(points: readonly AnySweepPoint[]): string {
  const listOf = (ids: readonly string[] = []): Cell => (ids.length > 0 ? cellOf("sets", ids) : "");
  const figures = points.map(({ result: _, entering, leaving, ...rest }) => ({
    ...rest,
    entering: listOf(entering),
    leaving: listOf(leaving),
  }));
  return writeRecords([Object.keys(figures[0]), ...figures.map(Object.values)]);
}
