/** Turns a table's rows into the objects of an instance. */
import { refuse } from "../../base/errors.js";
import { enforceSize } from "../../check/sizes.js";
import type { Table } from "./table.js";

export type Entry = Record<string, unknown> & { id: string };

/** The ids that lists in cells may name. */
export type KnownIds = Partial<Record<"items" | "onlyKnapsacks" | "onlyClusters", ReadonlySet<string>>>;

export const RULE_KEYS = ["required", "excluded", "onlyKnapsacks", "onlyClusters"];
export const POSITION_KEYS = ["lat", "lon", "x", "y"];
/** Columns that, where they exist, need a value in every row. */
const NEVER_EMPTY = ["profit", "cost", "capacity", "distance"];

export function readColumn(table: Table, key: string, known: KnownIds): unknown[] {
  if (key === "required" || key === "excluded") return table.flags(key);
  if (key === "items" || key === "onlyKnapsacks" || key === "onlyClusters") return table.lists(key, known[key]);
  if (key === "cluster") return table.texts(key);
  const values = table.numbers(key);
  values.forEach((value, row) => {
    if (value === undefined && NEVER_EMPTY.includes(key))
      refuse(table.place(row, key), `is empty: give every row a ${key}, or delete the row if it is a note`);
    if (value !== undefined && value < 0 && !POSITION_KEYS.includes(key))
      refuse(table.place(row, key), `must not be negative, found ${value}`);
  });
  return values;
}

/** One object a row, with those of `keys` that the table has. Without an id column, rows are numbered from 1. */
export function readEntries(table: Table, keys: readonly string[], known: KnownIds = {}): Entry[] {
  enforceSize(
    table.kind === "knapsacks" ? "knapsacks" : table.kind === "sets" ? "sets" : "items",
    table.rowCount,
    table.sheet.name,
  );
  const ids = table.has("id") ? table.ids("id") : Array.from({ length: table.rowCount }, (_, row) => String(row + 1));
  const entries = ids.map((id): Entry => ({ id }));
  for (const key of keys.filter((wanted) => table.has(wanted))) {
    readColumn(table, key, known).forEach((value, row) => {
      if (value !== undefined) entries[row][key] = value;
    });
  }
  return entries;
}

/** The pair of coordinates that a table has, or `null`. */
export function axesOf(table: Table): readonly [string, string] | null {
  if (table.has("lat") || table.has("lon")) return ["lat", "lon"];
  return table.has("x") || table.has("y") ? ["x", "y"] : null;
}

export function checkPositions(table: Table, entries: readonly Entry[], axes: readonly string[]): void {
  for (const key of axes) {
    table.require(key);
    const most = key === "lat" ? 90 : key === "lon" ? 360 : 1e150;
    entries.forEach((entry, row) => {
      const value = entry[key] as number | undefined;
      if (value === undefined) refuse(table.place(row, key), "is empty: every row needs a position");
      if (Math.abs(value) > most)
        refuse(table.place(row, key), `expected a ${key} from −${most} to ${most}, found ${value}`);
    });
  }
}
