/** The cells of a worksheet (ECMA-376, part 1, §18.3 and §18.4), as a person sees them. */

import { refuse, show } from "../../base/errors.js";
import { enforceSize } from "../../check/sizes.js";
import type { XmlScanner } from "../syntax/xml.js";
import type { TypedCell, TypedRow } from "../tables/typed-sheet.js";

/** What cells refer to by number. */
export interface Lookups {
  readonly strings: readonly string[];
  /** By style: its number format, if that changes what a number means. */
  readonly formats: readonly (NumberFormat | undefined)[];
}

/** A date or a time of day, or a whole number padded to this many digits. */
type NumberFormat = "date" | number;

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

export function readFormats(xml: XmlScanner): Lookups["formats"] {
  const codes = new Map<number, string>();
  const formats: (NumberFormat | undefined)[] = [];
  for (let isInCells = false; xml.next(); ) {
    if (xml.kind !== "text" && xml.name === "cellXfs") isInCells = xml.kind === "open";
    if (xml.opens("numFmt")) codes.set(Number(xml.attribute("numFmtId")), xml.attribute("formatCode") ?? "");
    if (!xml.opens("xf") || !isInCells) continue;
    const id = Number(xml.attribute("numFmtId"));
    const code = (codes.get(id) ?? "").replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, "");
    const isDate = codes.has(id) ? /[ymdhs]/i.test(code) : (id >= 14 && id <= 22) || (id >= 45 && id <= 47);
    formats.push(isDate ? "date" : /^00+$/.test(code) ? code.length : undefined);
  }
  return formats;
}

/** Day 0 of a workbook's dates, in days before 1970. */
const EPOCH = 25_569;
const DAY_MS = 86_400_000;

/** A date or a time is stored in days. As text, it is refused where a number is needed, and not taken for minutes. */
function numberCell(value: number, format: NumberFormat | undefined): TypedCell {
  if (format === "date" && Math.abs(value) < 3e6) {
    const moment = new Date(Math.round((value - EPOCH) * DAY_MS)).toISOString();
    return value < 1 ? moment.slice(11, 19) : moment.slice(0, Number.isInteger(value) ? 10 : 19);
  }
  if (typeof format === "number" && Number.isInteger(value) && value >= 0) return String(value).padStart(format, "0");
  // A spreadsheet keeps 17 digits and means 15.
  return Number.isInteger(value) ? value : Number(value.toPrecision(15));
}

/** Reads the cell that has just opened. `null` is a formula that was never computed. */
function readCell(xml: XmlScanner, { strings, formats }: Lookups): TypedCell | null {
  const [type, style] = [xml.attribute("t"), xml.attribute("s")];
  let [value, isInValue, hasFormula] = ["", false, false];
  while (xml.next() && !xml.closes("c")) {
    if (xml.opens("is")) value = richText(xml);
    else if (xml.kind === "text") value += isInValue ? xml.text : "";
    else if (xml.name === "v") isInValue = xml.kind === "open";
    else hasFormula ||= xml.name === "f";
  }
  if (value === "") return hasFormula && type !== "str" ? null : undefined;
  if (type === "b") return value === "1" || value === "true" ? "true" : "false";
  if ((type ?? "n") === "n" && Number.isFinite(Number(value))) return numberCell(Number(value), formats[Number(style)]);
  const text =
    type === "s"
      ? (strings[Number(value)] ?? refuse(xml.place, "this cell names a text that the workbook lacks"))
      : value;
  return (type === "str" ? unescaped(text) : text).trim() || undefined;
}

const MAX_COLUMNS = 16_384;

/** The column of a reference such as AB7, from 0. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; at < reference.length && reference[at] > "9"; at++)
    column = 26 * column + (reference.charCodeAt(at) & 31);
  return column - 1;
}

/** The rows that are not empty, and how many of them are hidden. */
export function readRows(xml: XmlScanner, lookups: Lookups, name: string): { rows: TypedRow[]; hidden: number } {
  const rows: TypedRow[] = [];
  let cells: TypedCell[] = [];
  let [line, column, hidden, isHidden, size] = [0, -1, 0, false, 0];
  while (xml.next()) {
    if (xml.opens("row")) {
      [line, column, cells] = [Number(xml.attribute("r") ?? line + 1), -1, []];
      isHidden = ["1", "true"].includes(xml.attribute("hidden") ?? "");
    } else if (xml.opens("c")) {
      const reference = xml.attribute("r");
      column = reference ? columnOf(reference) : column + 1;
      if (column < 0 || column >= MAX_COLUMNS) refuse(`${name}, row ${line}`, `${show(reference)} is no cell`);
      const cell = readCell(xml, lookups);
      if (cell === null)
        refuse(
          `${name}, row ${line}, column ${column + 1}`,
          "this formula has no saved value: open the workbook in a spreadsheet program, and save it",
        );
      if (cell !== undefined) cells[column] = cell;
    } else if (xml.closes("row") && cells.length > 0) {
      rows.push({ line, cells });
      hidden += Number(isHidden);
      size += cells.length;
      enforceSize("set–item pairs", size, `${name} (cells)`);
    }
  }
  return { rows, hidden };
}
