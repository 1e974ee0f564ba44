/** Writes an instance as a folder of tables, and an answer as one. */
import { refuse } from "../../base/errors.js";
import { isAbsent } from "../../base/values.js";
import { check } from "../../check/instance.js";
import { nameOf } from "../../model/checked.js";
import type { Instance } from "../../model/instance.js";
import type { Result, SweepPoint } from "../../model/result.js";
import { POSITION_KEYS, RULE_KEYS } from "../tables/rows.js";
import { type Cell, writeRecords } from "./records.js";

function cellOf(key: string, value: unknown): Cell {
  if (Array.isArray(value)) {
    const isPlain = value.length > 0 && value.every((id) => /^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u.test(String(id)));
    return isPlain ? value.join(";") : JSON.stringify(value.map(String));
  }
  if (isAbsent(value)) return undefined;
  if (key !== "id" && key !== "cluster")
    return typeof value === "number" || typeof value === "boolean" ? value : undefined;
  const id = String(value);
  return id === "" || id.includes("\r") || id.includes("\0")
    ? refuse(key, "CSV cannot hold an id that is empty or has a carriage return or a zero byte")
    : id;
}

function tableOf(entries: readonly object[], always: readonly string[], optional: readonly string[]): string {
  const rows = entries as readonly Record<string, unknown>[];
  const keys = [...always, ...optional.filter((key) => rows.some((row) => !isAbsent(row[key])))];
  return writeRecords([
    keys,
    ...rows.map((row) => keys.map((key) => cellOf(key, row[key] ?? (key === "cost" || key === "profit" ? 1 : null)))),
  ]);
}

/** The instance as CSV tables, file name to text, which `readTables` reads back. */
export function writeTables(instance: Instance): Record<string, string> {
  if (!check(instance).ids) refuse("instance", "CSV needs the form with ids");
  const { items, sets, knapsacks, clusters, maxSets } = instance;
  const files: Record<string, string> = {
    "knapsacks.csv": tableOf(knapsacks, ["id", "capacity"], ["cluster", "maxSets"]),
  };
  if (items)
    files["items.csv"] = tableOf(items, sets ? ["id", "profit"] : ["id", "profit", "cost"], [
      ...(sets ? [] : ["count", ...RULE_KEYS]),
      ...POSITION_KEYS,
    ]);
  if (sets) {
    files["sets.csv"] = tableOf(sets, ["id", "cost"], [...RULE_KEYS, ...POSITION_KEYS, "radius"]);
    files["covers.csv"] = writeRecords([
      ["set", "item"],
      ...sets.flatMap((set) => set.items.map((item) => [String(set.id), cellOf("id", item)])),
    ]);
  }
  if (clusters) files["clusters.csv"] = tableOf(clusters, ["id", "capacity"], ["maxSets"]);
  if (!isAbsent(maxSets)) files["settings.csv"] = writeRecords([["maxSets"], [maxSets]]);
  return files;
}

/** An answer as CSV with one row for each set. A set that is left out has no knapsack. */
export function writePlan(instance: Instance, result: Result): string {
  const checked = check(instance);
  const { clusterOf, cost } = checked;
  const homes = new Map<string, number[]>();
  for (let k = result.knapsacks.length - 1; k >= 0; k--) {
    for (const id of result.knapsacks[k].sets)
      homes
        .set(String(id), homes.get(String(id)) ?? [])
        .get(String(id))
        ?.push(k);
  }
  const sole = new Map(result.contributions.map(({ id, soleProfit }) => [String(id), soleProfit]));
  const rows = Array.from(cost, (own, j): Cell[] => {
    const id = String(nameOf(checked, "sets", j));
    const k = homes.get(id)?.pop();
    if (k === undefined) return [id, "", "", own, ""];
    return [
      id,
      result.knapsacks[k].id,
      clusterOf[k] < 0 ? "" : nameOf(checked, "clusters", clusterOf[k]),
      own,
      sole.get(id),
    ];
  });
  return writeRecords([["set", "knapsack", "cluster", "cost", "soleProfit"], ...rows]);
}

export function writeSweepTable(points: readonly SweepPoint[]): string {
  const keys = ["scale", "status", "value", "upperBound", "gap"] as const;
  return writeRecords([keys, ...points.map((point) => keys.map((key) => point[key]))]);
}
