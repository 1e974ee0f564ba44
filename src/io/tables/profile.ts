/** Describes each column of a sheet by its first filled cells. The ranking of readings and the readers share this. */

import { isMissing, readFlag } from "./cells.js";
import { isIdHeader } from "./headers.js";
import { isNumeric, readNumber } from "./numbers.js";
import { listsOptions } from "./options.js";
import { type Sheet, UNCOMPUTED } from "./sheet.js";

/** What a column holds. `flag` is yes or no in any spelling, or one label or blank. `list` has several values in a cell. */
export type ColumnKind = "empty" | "flag" | "number" | "list" | "id" | "category" | "text";

export interface Profile {
  readonly column: number;
  readonly header: string;
  readonly kind: ColumnKind;
  /** Its first cells that are neither empty nor missing. */
  readonly cells: readonly string[];
  /** For a flag that is one label or blank: that label. */
  readonly label?: string;
  /** The values of `cells`, if most of them are numbers. A column of 0s and 1s has them too. */
  readonly values: readonly number[] | null;
}

const profiles = new WeakMap<Sheet, readonly Profile[]>();

export function profilesOf(sheet: Sheet): readonly Profile[] {
  if (!profiles.has(sheet))
    profiles.set(
      sheet,
      sheet.headers.map((_, column) => profileOf(sheet, column)),
    );
  return profiles.get(sheet) as Profile[];
}

/** Enough cells to tell what a column is, and few enough to look at every column of a wide table. */
const SAMPLE = 200;

function sampleOf(sheet: Sheet, column: number): { cells: string[]; hasBlank: boolean } {
  const cells: string[] = [];
  let row = 0;
  for (; row < sheet.rowCount && cells.length < SAMPLE; row++) {
    const cell = sheet.end(row, column) > sheet.start(row, column) ? sheet.cell(row, column) : "";
    if (cell !== "" && !isMissing(cell)) cells.push(cell);
  }
  return { cells, hasBlank: cells.length < row };
}

/** One stray cell should get an error of its own, and not change what the column is taken for. */
export function mostly<T>(cells: readonly T[], test: (cell: T) => boolean): boolean {
  return 2 * cells.filter(test).length > cells.length;
}

function profileOf(sheet: Sheet, column: number): Profile {
  const header = sheet.headers[column];
  const { cells, hasBlank } = sampleOf(sheet, column);
  // A formula without a value could be anything. The reader refuses it if the column is read.
  const known = cells.filter((cell) => cell !== UNCOMPUTED);
  const numbers = known.map((cell) => readNumber(cell, ".") || readNumber(cell, ","));
  const values =
    mostly(numbers, Number.isFinite) || known.length < cells.length ? numbers.filter(Number.isFinite) : null;
  const profile = { column, header, cells, values };
  if (cells.length === 0) return { ...profile, kind: "empty" };

  const others = known.filter((cell) => readFlag(cell) === undefined);
  if (others.length === 0) return { ...profile, kind: "flag" };
  const [label] = others;
  const isOneLabel = known.every((cell) => cell === label || (readFlag(cell) === false && !isNumeric(label)));
  if (isOneLabel && (hasBlank || others.length < known.length || (!values && header.endsWith(label))))
    return { ...profile, kind: "flag", label, values: isNumeric(label) ? values : null };
  if (2 * others.length < known.length && !others.some(isNumeric) && new Set(others).size <= 2)
    return { ...profile, kind: "flag" };
  if (listsOptions(known, values !== null)) return { ...profile, kind: "list", values: null };

  const distinct = new Set(cells).size;
  if (values) return { ...profile, kind: isIdHeader(header) && distinct === cells.length ? "id" : "number" };
  if (distinct === cells.length && !hasBlank) return { ...profile, kind: "id" };
  return { ...profile, kind: 2 * distinct <= cells.length + 1 ? "category" : "text" };
}

/** Whether every row says yes. Such a column is a constant or a weight more often than a set. */
export function isAllYes(sheet: Sheet, { column, label }: Profile): boolean {
  for (let row = 0; row < sheet.rowCount; row++) {
    const cell = sheet.cell(row, column);
    if (cell !== label && readFlag(cell) !== true) return false;
  }
  return true;
}
