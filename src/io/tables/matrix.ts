/** Coverage from a wide table, with a row for each item and a column for each set: flags, or distances. */
import { abridge, refuse, show } from "../../base/errors.js";
import { enforceSize } from "../../check/sizes.js";
import type { Draft, Entry, Sourced } from "../draft.js";
import type { Reading } from "../reading.js";
import { isNoRoute, isTotalLabel, readFlag } from "./cells.js";
import { filledSample, holdsMostlyFlags, holdsNumbers, holdsOnlyFlags, tellRowsApart } from "./contents.js";
import { unguard } from "./formulas.js";
import { isIdHeader, plainHeader } from "./headers.js";
import { givenRadius, reachText } from "./reach.js";
import { fromTable, type KnownIds, RULE_KEYS } from "./rows.js";
import type { Sheet } from "./sheet.js";
import { Table } from "./table.js";
import { splitHeader } from "./units.js";

/** The table of a matrix's rows. Its first column is their id, whatever its header, unless it is a part of the body. */
export function matrixTable(sheet: Sheet, reading: Reading): Table {
  const table = new Table(sheet, reading.options.transpose ? "setRows" : "itemRows", reading);
  const { columnOf } = table;
  // A product may be called "Value" or "Code". A column of yes and no under such a header still belongs to the body.
  for (const [key, column] of columnOf) {
    const isAlias = ![key, "weight"].includes(plainHeader(sheet.headers[column])) && !reading.columns.has(key);
    const hasNo = sheet.rowCount > 2 && sheet.column(column, 200).some((cell) => readFlag(cell) === false);
    if (["id", "profit", "cost"].includes(key) && isAlias && hasNo && holdsOnlyFlags(sheet, column))
      columnOf.delete(key);
  }
  if (table.has("id") || reading.columns.get("id") === "" || [...columnOf.values()].includes(0)) return table;
  const isNamedAsId = sheet.headers[0] === "" || isIdHeader(sheet.headers[0]);
  const isBody = reading.radius ? holdsNumbers(sheet, 0) && !looksNumbered(sheet) : holdsOnlyFlags(sheet, 0);
  if (isNamedAsId || (!isBody && tellRowsApart(sheet, [0]))) columnOf.set("id", 0);
  return table;
}

/** Whether the first column is whole numbers that rise, as ids do and distances do not. */
function looksNumbered(sheet: Sheet): boolean {
  const cells = filledSample(sheet, 0);
  return cells.every((cell, row) => /^\d+$/.test(cell) && (row === 0 || Number(cell) > Number(cells[row - 1])));
}

/** The columns of the body. A column with nothing in it is a set that covers nothing. */
export function bodyColumns(table: Table): number[] {
  const { sheet, reading } = table;
  const groups = Object.keys(reading.options.maxPer ?? {}).map((header) => plainHeader(header, true));
  return table.unread.filter((column) => {
    const header = sheet.headers[column];
    if (isTotalLabel(header) || groups.includes(plainHeader(header, true))) return false;
    if (filledSample(sheet, column).length === 0) return true;
    return reading.radius ? holdsNumbers(sheet, column) && !isIdHeader(header) : holdsMostlyFlags(sheet, column);
  });
}

/** Returns a test of whether a cell means that its column covers its row, and the words that describe the test. */
function cellTest(table: Table, columns: readonly number[]): [(row: number, column: number) => boolean, string] {
  const { sheet, reading } = table;
  const fail = (row: number, column: number, expected: string): never =>
    refuse(sheet.place(row, column), `expected ${expected}, found ${show(sheet.cell(row, column))}`);
  if (!reading.radius) {
    const expected = "0 or 1, yes or no, or x or nothing (remove the column if it is no part of the matrix)";
    return [(row, column) => readFlag(sheet.cell(row, column)) ?? fail(row, column, expected), ""];
  }
  const bracketed = (header: string): boolean => /[)\]]\s*$/.test(header);
  const labels = [...columns, table.columnOf.get("id") ?? columns[0]].map((column) => sheet.headers[column]);
  const [unit, other] = new Set(labels.filter(bracketed).flatMap((header) => splitHeader(header).unit ?? []));
  if (other) refuse(sheet.place(-1), `the columns are in both ${unit.name} and ${other.name}: give them in one unit`);
  const scale = { unit, place: sheet.place(-1), advice: "give --radius as a bare number, in the table's unit" };
  const radius = givenRadius(reading, scale) as number;
  const reader = table.openNumbers("distance", columns);
  const isWithin = (row: number, column: number): boolean => {
    const distance = reader.read(row, column);
    if (distance >= 0) return distance <= radius;
    return isNoRoute(sheet.cell(row, column))
      ? false
      : fail(row, column, "a distance, 0 or more, or nothing for no route");
  };
  return [isWithin, reachText(radius, scale)];
}

export function fromMatrix(table: Table, known: KnownIds): Draft {
  const { sheet, reading } = table;
  const isTransposed = table.kind === "setRows";
  const columns = bodyColumns(table);
  const body = reading.radius ? "distance" : "0/1";
  if (columns.length === 0) {
    const advice = reading.radius ? "" : "; for distances, pass --radius";
    refuse(sheet.place(-1), `a matrix needs ${body} columns, and this table has none${advice}`);
  }
  if (sheet.rowCount === 0) refuse(sheet.place(-1), "this table has a header, but no rows");
  const inBody = new Set(columns);
  const skipped = table.unread.filter((column) => !inBody.has(column)).map((column) => show(sheet.headers[column]));
  if (skipped.length > 0) reading.note(`${sheet.name}: ${abridge(skipped)} left unread, as no ${body} column`);
  const unheaded = sheet.headers.findIndex(
    (header, column) => header === "" && column !== table.columnOf.get("id") && filledSample(sheet, column).length > 0,
  );
  if (unheaded >= 0) refuse(sheet.place(-1, unheaded), "this column has cells, but no header to name it");

  const keys = isTransposed ? ["cost", "uses", ...RULE_KEYS] : ["profit"];
  const rows = fromTable(table, keys, known, false);
  const heads: Sourced = {
    entries: columns.map((column): Entry => ({ id: unguard(sheet.headers[column]) })),
    place: (index) => sheet.place(-1, columns[index]),
    label: `the ${body} columns`,
    roles: new Map(),
  };
  const [items, sets] = isTransposed ? [heads, rows] : [rows, heads];
  const lists = sets.entries.map((): string[] => []);
  const [covers, within] = cellTest(table, columns);
  for (let row = 0, pairs = 0; row < sheet.rowCount; row++) {
    for (let at = 0; at < columns.length; at++) {
      if (!covers(row, columns[at])) continue;
      lists[isTransposed ? row : at].push(items.entries[isTransposed ? at : row].id);
      pairs++;
    }
    enforceSize("set–item pairs", pairs, sheet.name);
  }
  for (const [j, set] of sets.entries.entries()) set.items = lists[j];
  reading.applied.add("--transpose");
  const remark = isTransposed
    ? `It chooses among the rows, to cover the columns${within}.`
    : `It chooses among the columns, to cover the rows${within}; with --transpose it chooses among the rows.`;
  return { kind: "a matrix", items, sets, remark };
}
