/** The cells of a worksheet (ECMA-376, part 1, §18.3 and §18.4), as a person sees them. */

import { refuse, show } from "../../base/errors.js";
import { enforceSize } from "../../check/sizes.js";
import type { XmlScanner } from "../syntax/xml.js";
import { UNCOMPUTED } from "../tables/sheet.js";
import type { TypedCell } from "../tables/typed-sheet.js";
import { type NumberFormat, numberCell } from "./number-formats.js";

/** What cells refer to by number. */
export interface Lookups {
  readonly strings: readonly string[];
  /** By style: its number format, if that changes what a number means. */
  readonly formats: readonly (NumberFormat | undefined)[];
  readonly countsFrom1904: boolean;
  /** Whether the workbook asks for its formulas to be computed on opening. Their saved values may then be placeholders. */
  readonly isStale: boolean;
}

/** The cells of a row that are not empty, each with its column from 0. */
export interface SparseRow {
  readonly line: number;
  readonly columns: number[];
  readonly cells: TypedCell[];
}

/** Rows count from 1 and columns from 0. Both ends are included. */
export interface Range {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

export interface Worksheet {
  /** The rows that are not empty. */
  readonly rows: SparseRow[];
  readonly merges: Range[];
  readonly hiddenColumns: (readonly [first: number, last: number])[];
  hiddenRowCount: number;
  /** In a stale workbook: how many formulas have the value 0 while others have been computed. */
  doubtfulCount: number;
}

/** The text inside the element that has just opened. Phonetic guides are no part of it. */
function richText(xml: XmlScanner): string {
  const { name } = xml;
  let [text, isShown, isPhonetic] = ["", false, false];
  while (xml.next() && !xml.closes(name)) {
    if (xml.kind === "text") text += isShown && !isPhonetic ? xml.text : "";
    else if (xml.name === "t") isShown = xml.kind === "open";
    else if (xml.name === "rPh") isPhonetic = xml.kind === "open";
  }
  return unescaped(text);
}

/** Characters that XML cannot hold are written as `_x000D_`. */
function unescaped(text: string): string {
  return text
    .replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(/\r\n?/g, "\n");
}

export function readStrings(xml: XmlScanner): string[] {
  const strings: string[] = [];
  while (xml.next()) if (xml.opens("si")) strings.push(richText(xml));
  return strings;
}

const NO_VALUE: TypedCell = { error: UNCOMPUTED };

/** Reads the cell that has just opened. */
function readCell(xml: XmlScanner, lookups: Lookups): { cell: TypedCell; hasFormula: boolean; value: string } {
  const [type, style] = [xml.attribute("t"), xml.attribute("s")];
  let [value, isInValue, hasFormula] = ["", false, false];
  while (xml.next() && !xml.closes("c")) {
    if (xml.opens("is")) value = richText(xml);
    else if (xml.kind === "text") value += isInValue ? xml.text : "";
    else if (xml.name === "v") isInValue = xml.kind === "open";
    else hasFormula ||= xml.name === "f";
  }
  const meaning = (): TypedCell => {
    if (value === "") return hasFormula && type !== "str" ? NO_VALUE : undefined;
    if (type === "e") return { error: `#${value.replace(/[^\w/!?]/g, "")}` };
    if (type === "b") return value === "1" || value === "true" ? "true" : "false";
    if ((type ?? "n") === "n" && Number.isFinite(Number(value)))
      return numberCell(Number(value), lookups.formats[Number(style)], lookups.countsFrom1904);
    const text =
      type === "s"
        ? (lookups.strings[Number(value)] ??
          refuse(xml.place, "this cell names a text that the workbook lacks", "bad-syntax"))
        : value;
    return (type === "str" ? unescaped(text) : text).trim() || undefined;
  };
  return { cell: meaning(), hasFormula, value };
}

const MAX_COLUMNS = 16_384;

/** The column of a reference such as AB7, from 0. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; at < reference.length && reference[at] > "9"; at++)
    column = 26 * column + (reference.charCodeAt(at) & 31);
  return column - 1;
}

function rangeOf(reference: string): Range {
  const [from, to = from] = reference.replaceAll("$", "").split(":");
  const lineOf = (cell: string): number => Number(cell.replace(/^\D+/, ""));
  return {
    top: lineOf(from),
    bottom: lineOf(to),
    left: columnOf(from),
    right: Math.min(columnOf(to), MAX_COLUMNS - 1),
  };
}

export const isSet = (attribute: string | undefined): boolean => attribute === "1" || attribute === "true";

export function readWorksheet(xml: XmlScanner, lookups: Lookups, name: string): Worksheet {
  const sheet: Worksheet = { rows: [], merges: [], hiddenColumns: [], hiddenRowCount: 0, doubtfulCount: 0 };
  const zeroFormulas: [row: SparseRow, at: number][] = [];
  let row: SparseRow = { line: 0, columns: [], cells: [] };
  let [column, isHidden, hasComputed, size] = [-1, false, false, 0];
  while (xml.next()) {
    if (xml.opens("c")) {
      const reference = xml.attribute("r");
      column = reference ? columnOf(reference) : column + 1;
      if (column < 0 || column >= MAX_COLUMNS)
        refuse(`${name}, row ${row.line}`, `${show(reference)} is no cell`, "bad-syntax");
      const { cell, hasFormula, value } = readCell(xml, lookups);
      if (cell === undefined) continue;
      if (hasFormula && lookups.isStale && value === "0") zeroFormulas.push([row, row.cells.length]);
      else hasComputed ||= hasFormula && value !== "";
      row.columns.push(column);
      row.cells.push(cell);
    } else if (xml.opens("row")) {
      row = { line: Number(xml.attribute("r") ?? row.line + 1), columns: [], cells: [] };
      column = -1;
      isHidden = isSet(xml.attribute("hidden"));
    } else if (xml.closes("row") && row.cells.length > 0) {
      sheet.rows.push(row);
      sheet.hiddenRowCount += Number(isHidden);
      size += row.cells.length;
      enforceSize("set–item pairs", size, `${name} (cells)`);
    } else if (xml.opens("mergeCell")) sheet.merges.push(rangeOf(xml.attribute("ref") ?? ""));
    else if (xml.opens("col") && isSet(xml.attribute("hidden")))
      sheet.hiddenColumns.push([Number(xml.attribute("min")) - 1, Number(xml.attribute("max")) - 1]);
  }
  // Some writers save 0 for every formula, and leave the computing to the spreadsheet program.
  if (hasComputed) sheet.doubtfulCount = zeroFormulas.length;
  else for (const [{ cells }, at] of zeroFormulas) cells[at] = NO_VALUE;
  return sheet;
}
