/** Turns a table's rows into the objects of an instance. */

import { tally } from "../../base/collections.js";
import { refuse } from "../../base/errors.js";
import type { Entry, Sourced } from "../draft.js";
import { counted } from "../figures.js";
import { unguard } from "./formulas.js";
import { isNestedKey, NAME, plainHeader } from "./headers.js";
import { profilesOf } from "./profile.js";
import { addProperties } from "./properties.js";
import { Spellings } from "./spellings.js";
import type { Table } from "./table.js";

/** The ids that lists in cells may name. */
export type KnownIds = Partial<Record<"items" | "onlyKnapsacks" | "onlyClusters", ReadonlySet<string>>>;

const FLAG_KEYS = ["required", "excluded", "existing"];
export const RULE_KEYS = [...FLAG_KEYS, "onlyKnapsacks", "onlyClusters"];
export const POSITION_KEYS = ["lat", "lon", "x", "y"];
/** Columns that, where they exist, need a value in every row. */
const NEVER_EMPTY = ["profit", "cost", "capacity"];

/** Reads a column, row by row. An empty cell, or a flag that is off, is `undefined`. */
export function cellReader(table: Table, key: string, known: KnownIds): (row: number) => unknown {
  if (FLAG_KEYS.includes(key)) return (row) => table.flag(row, key) || undefined;
  const isList = key === "items" || key === "onlyKnapsacks" || key === "onlyClusters";
  if (isList || key === "cluster" || key === "parent" || key === "coverage" || key.startsWith("names.")) {
    const values = isList ? table.lists(key, known[key]) : table.texts(key);
    return (row) => values[row];
  }
  const [isNeeded, isSigned] = [NEVER_EMPTY.includes(key), POSITION_KEYS.includes(key)];
  return (row) => {
    const value = table.number(row, key);
    if (value === undefined && key === "cost" && table.has("existing") && table.flag(row, "existing")) return 0;
    if (value === undefined && isNeeded) table.refuseRow(row, key, `is empty, but every row needs a ${key}`);
    if (value !== undefined && value < 0 && !isSigned) refuseNegative(table, row, key);
    return value;
  };
}

/** At most this many conditions are offered at once. */
const MAX_CONDITIONS = 8;

/** Offers to leave out all the rows with a negative number, so that they are not refused one by one. */
function refuseNegative(table: Table, row: number, key: string): never {
  const { sheet, context } = table;
  const column = table.require(key);
  const cells = new Set(sheet.column(column).filter((cell) => /^[-−][\d.,]{1,20}$/.test(cell)));
  const fault = `must not be negative, found ${table.tryNumber(row, key)}`;
  if (cells.size < 2 || cells.size > MAX_CONDITIONS) table.refuseRow(row, key, fault);
  const conditions = [...cells].map((cell) => `${sheet.headers[column]}!=${cell}`);
  return refuse(
    table.place(row, key),
    `${fault}; ${context.spell("where", conditions)} leaves such rows out`,
    "bad-value",
    "where",
  );
}

/** The object that holds a key such as `uses.volume`, and its name there. */
export function slotOf(entry: Record<string, unknown>, key: string): [Record<string, unknown>, string] {
  if (!isNestedKey(key)) return [entry, key];
  const dot = key.indexOf(".");
  // With no prototype, a resource may have any name, `__proto__` included.
  entry[key.slice(0, dot)] ??= Object.create(null);
  return [entry[key.slice(0, dot)] as Record<string, unknown>, key.slice(dot + 1)];
}

/** Those of `keys` that the table has. "uses", "limits", "minimums" and "names" stand for all such columns. */
export function keysIn(table: Table, keys: readonly string[]): string[] {
  return [...table.columnOf.keys()].filter((key) => keys.includes(isNestedKey(key) ? key.split(".")[0] : key));
}

/** Names need not be unique. Where no other table refers to them, repeated names get their row numbers added. */
function idsOf(table: Table, isReferred: boolean): string[] {
  const { rowCount, context, sheet } = table;
  if (!table.has("id")) return Array.from({ length: rowCount }, (_, row) => String(sheet.rowNumber(row)));
  const isName = NAME.includes(plainHeader(table.header("id"))) && !context.isApplied("columns", "id");
  if (isReferred || !isName) return Array.from({ length: rowCount }, (_, row) => table.id(row, "id"));
  const names = table.texts("id");
  const times = tally(names);
  const isClear = (name: string | undefined): name is string => name !== undefined && times.get(name) === 1;
  const first = names.findIndex((name) => !isClear(name));
  if (first >= 0) {
    const unclear = names.filter((name) => !isClear(name)).length;
    const merging = table.kind === "knapsacks" ? "" : `, and ${context.spell("mergeRepeats")} adds such rows up`;
    context.note(
      `${table.place(first, "id")}: the name is repeated or empty on ${counted(unclear, "row")}, so the row number is added; ${context.spell("columns", { id: "HEADER" })} takes other ids${merging}`,
    );
  }
  return names.map((name, row) => (isClear(name) ? name : `${name ?? "row"} #${sheet.rowNumber(row)}`));
}

/**
 * One entry a row, with those of `keys` that the table has. Without an id column, rows are numbered from 1.
 * `isReferred` says that another table names these ids.
 */
export function fromTable(
  table: Table,
  keys: readonly string[],
  known: KnownIds = {},
  isReferred = true,
  ids = idsOf(table, isReferred),
): Sourced {
  const entries = ids.map((id): Entry => ({ id }));
  const roles = new Map<string, string>();
  for (const key of keysIn(table, keys)) {
    const read = cellReader(table, key, known);
    const isNested = isNestedKey(key);
    roles.set(key, table.header(key));
    entries.forEach((entry, row) => {
      const value = read(row);
      if (value === undefined) return;
      const [holder, name] = isNested ? slotOf(entry, key) : [entry, key];
      holder[name] = value;
    });
  }
  if (keys.includes("uses")) readGroups(table, (row) => entries[row], roles);
  if (keys.includes("lat") || keys.includes("need")) addProperties(table, entries);
  table.context.report("reading the rows");
  return {
    entries,
    roles,
    formerIds: table.mapping.hasInferredIds ? "rows" : undefined,
    label: table.has("id") ? table.header("id") : numberedLabel(table),
    namedBy: { file: table.sheet.name, header: table.has("id") ? table.header("id") : undefined },
    place: table.place.bind(table),
    leftOut: leftOutOf(table, ids),
  };
}

/** Rows without an id are numbered, as saved results have them, even where a column of text could name them. */
function numberedLabel({ sheet, context, columnOf }: Table): string {
  const taken = new Set(columnOf.values());
  const names = profilesOf(sheet).find(
    ({ kind, values, header, column }) => kind === "id" && !values && header !== "" && !taken.has(column),
  );
  const isWanted = names && context.reads("id", sheet) && !context.options.choose && sheet.rowCount > 1;
  return isWanted ? `rows; ${context.spell("columns", { id: names.header })} names them` : "rows";
}

/** The ids of the rows that `where` has left out. Other tables may still name them. */
function leftOutOf({ sheet, columnOf }: Table, ids: readonly string[]): Set<string> | undefined {
  const column = columnOf.get("id");
  if (!sheet.unfiltered || column === undefined) return undefined;
  const leftOut = new Set(sheet.unfiltered.column(column).map(unguard));
  for (const id of ids) leftOut.delete(id);
  return leftOut;
}

/** `maxPer` and `minPer` make a resource of each value in their column, which its sets use once. */
export function readGroups(
  { sheet, context, columnOf }: Table,
  entryAt: (row: number) => Entry | undefined,
  roles: Map<string, string>,
): void {
  const kinds = [
    ["maxPer", "at most", context.groupLimits],
    ["minPer", "at least", context.groupMinimums],
  ] as const;
  for (const [option, words, byGroup] of kinds) {
    for (const [header, count] of Object.entries(context.options[option] ?? {})) {
      const column = columnOf.get(`${option}.${header}`);
      if (column === undefined) continue;
      context.apply(option, header);
      roles.set(`groups of ${words} ${count}`, sheet.headers[column]);
      const spellings = new Spellings(context, [], true);
      const groups = new Map<string, string>();
      for (let row = 0; row < sheet.rowCount; row++) {
        const [value, entry] = [sheet.textCell(row, column).normalize("NFC"), entryAt(row)];
        if (value === "" || !entry) continue;
        if (!groups.has(value))
          groups.set(
            value,
            spellings.settle(value, () => sheet.place(row, column)),
          );
        const [uses, name] = slotOf(entry, `uses.${header}=${groups.get(value)}`);
        uses[name] = 1;
        byGroup.set(name, count);
      }
    }
  }
}
