/** What the cells of a column show it to be, judged by its first rows. */

import { abridge, show } from "../../base/errors.js";
import { shellWord } from "../options/spelling.js";
import { isNoRoute } from "./cells.js";
import { isIdHeader, plainHeader, ROUTE_EXTRAS } from "./headers.js";
import { isNumeric, readNumber } from "./numbers.js";
import { mostly } from "./profile.js";
import type { Sheet } from "./sheet.js";

/** Enough cells to tell what a column is, and few enough to look at every column of a wide table. */
const SAMPLE = 200;

export function filledSample(sheet: Sheet, column: number): string[] {
  return sheet.column(column, SAMPLE).filter((cell) => !isNoRoute(cell));
}

export function holdsNumbers(sheet: Sheet, column: number): boolean {
  return mostly(filledSample(sheet, column), isNumeric);
}

/** Whether no two of the first rows agree in all of these columns. */
export function tellRowsApart(sheet: Sheet, columns: readonly number[], max = 5000): boolean {
  const rows = Math.min(sheet.rowCount, max);
  const keys = Array.from({ length: rows }, (_, row) => columns.map((at) => sheet.cell(row, at)).join("\n"));
  return new Set(keys).size === rows;
}

/** Lists of ids, some of which recur. Free text has commas too, but spaces inside its parts. */
export function holdsLists(sheet: Sheet, column: number): boolean {
  const cells = filledSample(sheet, column).filter((cell) => !isNumeric(cell) || /[,\s].*[,\s]/.test(cell));
  const lists = cells.map((cell) =>
    /^\w*\d(\s+\w*\d)+$/.test(cell) ? cell.split(/\s+/) : cell.replace(/^[[{(]|[\]})]$/g, "").split(/\s*[;|,]\s*/),
  );
  const ids = lists.flatMap((list) => [...new Set(list)]);
  const longOnes = lists.filter((list) => list.length > 1).length;
  const hasText = ids.some((id) => /\s/.test(id));
  return (
    longOnes > 0 && 2 * longOnes >= filledSample(sheet, column).length && !hasText && new Set(ids).size < ids.length
  );
}

const MAX_DEGREES: Readonly<Record<string, number>> = { lat: 90, lon: 360 };
const TEXT_KEYS = ["id", "set", "item", "items", "cluster", "parent"];

/** Those of `columns` whose cells could hold the key. */
export function columnsFor(key: string, sheet: Sheet, columns: readonly number[]): number[] {
  return columns.filter((column) => {
    const [header, cells] = [sheet.headers[column], filledSample(sheet, column)];
    if (key === "id") return tellRowsApart(sheet, [column]);
    if (TEXT_KEYS.includes(key)) return cells.length > 0 && !mostly(cells, (cell) => /^-?\d+\.\d+$/.test(cell));
    if (!holdsNumbers(sheet, column) || isIdHeader(header) || ROUTE_EXTRAS.test(plainHeader(header))) return false;
    const values = cells.map((cell) => readNumber(cell, ".") || readNumber(cell, ",") || 0);
    if (key in MAX_DEGREES) return values.every((value) => Math.abs(value) <= MAX_DEGREES[key]);
    return key === "x" || key === "y" || values.every((value) => value >= 0);
  });
}

/** How to map one of these headers to the key. */
export function offer(key: string, headers: readonly string[]): string {
  return headers.length === 1
    ? `if ${show(headers[0])} holds it, pass --column ${key}=${shellWord(headers[0])}`
    : `if one of ${abridge(headers.map(show))} holds it, pass --column ${key}=HEADER`;
}
