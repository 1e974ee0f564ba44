/** Turns a table's rows into the objects of an instance. */

import { once, tally } from "../../base/collections.js";
import { refuse } from "../../base/errors.js";
import type { Entry, Sourced } from "../draft.js";
import { counted } from "../figures.js";
import { Claims } from "./claims.js";
import { unguard } from "./formulas.js";
import { isNestedKey, isTargetKey, NAME, plainHeader } from "./headers.js";
import { profilesOf } from "./profile.js";
import { addProperties } from "./properties.js";
import { readQuotas } from "./quotas.js";
import { otherKeysOf } from "./references.js";
import { isUnlimited, type NamedRows, readLabelCells, readPrerequisites, readTarget } from "./rule-cells.js";
import { slotOf } from "./slots.js";
import type { Table } from "./table.js";

/** The ids that lists in cells may name. */
export type KnownIds = Partial<Record<"items" | "onlyKnapsacks" | "onlyClusters", ReadonlySet<string>>> & {
  readonly requires?: NamedRows;
};

const FLAG_KEYS = ["required", "excluded", "existing"];
export const RULE_KEYS = [...FLAG_KEYS, "onlyKnapsacks", "onlyClusters", "requires", "together"];
export const POSITION_KEYS = ["lat", "lon", "x", "y"];
/** Columns that, where they exist, need a value in every row. */
const NEVER_EMPTY = ["profit", "cost", "capacity", "load"];

/** Reads a column, row by row. An empty cell, or a flag that is off, is `undefined`. */
export function cellReader(table: Table, key: string, known: KnownIds): (row: number) => unknown {
  if (FLAG_KEYS.includes(key) || key === "optional") return (row) => table.flag(row, key) || undefined;
  if (isTargetKey(key)) return (row) => readTarget(table, row, key);
  const values = textsOf(table, key, known);
  if (values) return (row) => values[row];
  const isNeeded =
    NEVER_EMPTY.includes(key) && !mayLackCapacity(table) && !(key === "cost" && hasCostsByKnapsack(table));
  const isSigned = POSITION_KEYS.includes(key);
  return (row) => {
    if (key === "count" && isUnlimited(table, row)) return "unlimited";
    const value = table.number(row, key);
    if (value === undefined && key === "cost" && table.has("existing") && table.flag(row, "existing")) return 0;
    if (value === undefined && isNeeded) table.refuseRow(row, key, `is empty, but every row needs a ${key}`);
    if (value !== undefined && value < 0 && !isSigned) refuseNegative(table, row, key);
    return value;
  };
}

/** A column of texts or lists, or `null` for one of numbers. */
function textsOf(table: Table, key: string, known: KnownIds): unknown[] | null {
  if (key === "items" || key === "onlyKnapsacks" || key === "onlyClusters") return table.lists(key, known[key]);
  if (key === "requires") return readPrerequisites(table, known.requires as NamedRows);
  if (key === "group" || key === "together") return readLabelCells(table, key);
  return ["cluster", "parent", "coverage"].includes(key) || key.startsWith("names.") ? table.texts(key) : null;
}

/** Whether these are clusters with other limits, or with a charge. */
export const mayLackCapacity = (table: Table): boolean =>
  table.kind === "clusters" && keysIn(table, ["maxSets", "limits", "charge", "maxKnapsacks"]).length > 0;

/** Whether the items' costs are given for each knapsack, in columns of this table or in a table of their own. */
export function hasCostsByKnapsack({ columnOf, context }: Pick<Table, "columnOf" | "context">): boolean {
  const { costs, charges } = context.sideSheets;
  const pairs = charges && new Claims(charges, "charges", context);
  return (
    costs !== undefined ||
    Boolean(pairs?.has("charge") && pairs.has("cost")) ||
    [...columnOf.keys()].some((key) => key.startsWith("costs."))
  );
}

/** At most this many conditions are offered at once. */
const MAX_CONDITIONS = 8;

/** Offers to leave out all the rows with a negative number, so that they are not refused one by one. */
function refuseNegative(table: Table, row: number, key: string): never {
  const { sheet, context } = table;
  const column = table.require(key);
  const cells = new Set(sheet.column(column).filter((cell) => /^[-−][\d.,]{1,20}$/.test(cell)));
  const signed = key.startsWith("uses.") ? ` (${context.spell("constraints")} takes amounts of either sign)` : "";
  const fault = `must not be negative, found ${table.tryNumber(row, key)}${signed}`;
  if (cells.size < 2 || cells.size > MAX_CONDITIONS) table.refuseRow(row, key, fault);
  const conditions = [...cells].map((cell) => `${sheet.headers[column]}!=${cell}`);
  return refuse(
    table.place(row, key),
    `${fault}; ${context.spell("where", conditions)} leaves such rows out`,
    "bad-value",
    "where",
  );
}

/** Those of `keys` that the table has. A prefix such as "uses" stands for all its columns. */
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
  const otherKeys = once(() => otherKeysOf(table.mapping, table.sheet));
  for (const key of keysIn(table, keys)) {
    const read = cellReader(table, key, { requires: { ids, otherKeys }, ...known });
    const isNested = isNestedKey(key);
    roles.set(key, table.header(key));
    entries.forEach((entry, row) => {
      const value = read(row);
      if (value === undefined) return;
      const [holder, name] = isNested ? slotOf(entry, key) : [entry, key];
      holder[name] = value;
    });
  }
  if (keys.includes("cost")) readQuotas(table, (row) => entries[row], roles);
  if ((keys.includes("lat") && (table.kind !== "knapsacks" || table.has("lat"))) || keys.includes("need"))
    addProperties(table, entries);
  table.context.report("reading the rows");
  return {
    entries,
    roles,
    otherKeys,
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
