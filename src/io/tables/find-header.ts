/**
 * Tells the header from the titles above it and from the data below it. Structure decides: how far a row spans, and
 * whether it has words where the rows below have figures. Known headers only choose between rows that both fit.
 */

import { largest } from "../../base/arrays.js";
import { refuse } from "../../base/errors.js";
import type { Context } from "../context.js";
import type { Layout } from "../options/types.js";
import { isMissing, readFlag } from "./cells.js";
import { isKnownHeader, plainHeader } from "./headers.js";
import { isNumeric } from "./numbers.js";
import type { Sheet } from "./sheet.js";

/** The header is looked for among this many rows that are not empty. */
export const HEADER_DEPTH = 60;

interface TopRow {
  readonly line: number;
  readonly cells: readonly string[];
}

const spanOf = ({ cells }: TopRow): number => cells.reduce((span, cell, at) => (cell ? at + 1 : span), 0);
const filledCount = ({ cells }: TopRow): number => cells.filter(Boolean).length;
export const hasFigures = ({ cells }: TopRow): boolean => cells.some(isNumeric);
const hasAxes = ({ cells }: TopRow): boolean =>
  ["x", "y"].every((axis) => cells.some((cell) => cell.toLowerCase() === axis));

/** Without its partner, "x" is a tick and "y" is a yes, so single letters do not count. */
export function knownCount({ cells }: TopRow, named: readonly string[]): number {
  const isKnown = (cell: string): boolean => isKnownHeader(cell) || named.includes(plainHeader(cell, true));
  return new Set(cells.slice(0, 1000).filter((cell) => cell.length > 1 && isKnown(cell))).size;
}

/** Whether the next row is the lower half of this one: it leaves the first column empty, and reaches at least as far. */
function isContinued(row: TopRow, next: TopRow | undefined): boolean {
  return (
    next?.cells[0] === "" &&
    next.line === row.line + 1 &&
    row.cells[0] !== "" &&
    filledCount(row) > 1 &&
    !hasFigures(row) &&
    spanOf(next) >= spanOf(row)
  );
}

/** Whether a row's figures name columns, as years or the ids of sites do. `rowIds` is the first column below it. */
function figuresAreNames(cells: readonly string[], rowIds: readonly string[]): boolean {
  const figures = cells.filter(isNumeric);
  const ids = new Set(rowIds);
  const countUp = figures.length > 1 && figures.every((figure, at) => Number(figure) === Number(figures[0]) + at);
  const areRowIds = !isNumeric(cells[0]) && figures.every((figure) => ids.has(figure));
  return cells[0] === "" || countUp || areRowIds || cells.some((cell) => cell.length > 1 && isKnownHeader(cell));
}

/** The place of the header among the first rows of a table. `named` holds the headers that the user has named. */
export function findHeader(rows: readonly TopRow[], named: readonly string[]): number {
  const spans = rows.map(spanOf);
  const lowerSpans = spans.slice(rows.length >> 1).sort((a, b) => a - b);
  const usualSpan = lowerSpans[lowerSpans.length >> 1];
  // Some programs write the header itself as a comment, but then as many figures follow it, or it has known headers.
  const isComment = (row: TopRow, next: TopRow | undefined): boolean =>
    /^# \S/.test(row.cells[0]) &&
    next !== undefined &&
    (!hasFigures(next) || next.cells.length !== row.cells.length) &&
    knownCount(row, named) === 0;
  const isTitle = (at: number): boolean => {
    const [row, next, widest] = [rows[at], rows[at + 1], largest(spans.slice(at))];
    const isShort = filledCount(row) === 1 || (spans[at] === 2 && widest >= 4 && !isContinued(row, next));
    return isComment(row, next) || (spans[at] < widest && isShort);
  };
  let header = rows.findIndex((_, at) => !isTitle(at));
  for (let at = header + 1; at < rows.length && !isContinued(rows[header], rows[header + 1]); at++) {
    const [above, row, below] = [rows[at - 1], rows[at], rows[at + 1]];
    if (isTitle(at)) continue;
    const isWider = spans[at] > spans[header];
    const [known, knownBefore] = [knownCount(row, named), knownCount(rows[header], named)];
    if (hasFigures(row)) {
      const rowIds = rows.slice(at + 1).map(({ cells }) => cells[0]);
      if (isWider && knownBefore === 0 && figuresAreNames(row.cells, rowIds)) return at;
      // A preamble may hold figures too, so only a row of the usual width shows that the data has begun.
      if (spans[at] >= usualSpan && !hasFigures(rows[header])) break;
      continue;
    }
    // Qualtrics repeats some of its codes as the texts below them.
    const repeats = row.cells.filter(
      (cell, column) => cell.length > 1 && plainHeader(cell) === plainHeader(rows[header].cells[column] ?? ""),
    );
    if (repeats.length > 1 && !isWider) break;
    const namesAxes = hasAxes(row);
    const isWord = (cell: string): boolean => (readFlag(cell) === undefined || namesAxes) && !isMissing(cell);
    const isMostlyKnown = 2 * known >= filledCount(row);
    const headsFigures = row.cells.some((cell, column) => isWord(cell) && isNumeric(below?.cells[column] ?? ""));
    const beginsBlock = row.line > above.line + 1 && below?.line === row.line + 1;
    // One known header is enough where it begins a block, or stands alone under one line.
    const standsOut = beginsBlock || (at === 1 && spans[at] === 1);
    const isBetter = headsFigures
      ? isWider || beginsBlock || (known >= Math.max(1, knownBefore) && (known > 1 || isMostlyKnown))
      : (known > Math.max(standsOut ? 0 : 1, knownBefore) && isMostlyKnown) ||
        (beginsBlock && isWider && spans[header] < usualSpan);
    if (isBetter && spans[at] >= Math.min(spans[header], usualSpan)) header = at;
  }
  return header;
}

/** The line of the header, which is 0 if there is none. A line above it with figures or many cells could have been data, and gets a note. */
export function headerLineOf(rows: readonly TopRow[], name: string, layout: Layout, context: Context): number {
  const { headerRow } = layout;
  if (headerRow !== undefined) {
    context.applyLayout(layout, "headerRow");
    return headerRow;
  }
  if (rows.length === 0) refuse(name, "is empty: expected a header line such as id,profit,cost");
  const header = findHeader(rows, context.namedHeaders);
  const [skipped, ...more] = rows
    .slice(0, header)
    .filter((row) => filledCount(row) > (hasFigures(row) ? 1 : 2) && !row.cells[0].startsWith("# "));
  const advice =
    "role" in layout
      ? context.spell("perTable", { [`${layout.role}.headerRow`]: "N" })
      : context.spell("headerRow", "N");
  if (skipped)
    context.note(
      `${name}: line ${skipped.line} ${more.length > 0 ? `and ${more.length} more are not read, since they stand` : "is not read, since it stands"} above the header on line ${rows[header].line}; ${advice} says where the header is`,
    );
  return rows[header].line;
}

/** Without a header, the columns are called by their numbers. */
export const numberedHeaders = (count: number): string[] => Array.from({ length: count }, (_, at) => String(at + 1));

/** Whether the header is mostly figures that nothing shows to be names. */
export function headerMayBeData(sheet: Sheet, { options, tables }: Context): boolean {
  const { headers } = sheet;
  if ((tables.settingsOf(sheet).headerRow ?? options.headerRow) !== undefined || sheet.rowCount === 0) return false;
  const isMostlyFigures = 2 * headers.filter(isNumeric).length >= headers.filter(Boolean).length;
  return isMostlyFigures && !figuresAreNames(headers, sheet.column(0, headers.length));
}

const isHeaderNamed = ({ headers }: Sheet, { namedHeaders }: Context): boolean =>
  headers.some((header) => namedHeaders.includes(plainHeader(header, true)));

/**
 * A side table is never a matrix, so a figure in its first row shows that it has no header, unless the user names a cell of that
 * row. Its columns are then called `knapsacks.1` and so on, which tells them from those of the input. `readAll` gives every row.
 */
export function withSideHeader(sheet: Sheet, role: string, readAll: () => Sheet, context: Context): Sheet {
  const { headers, origin } = sheet;
  const isData = (header: string, column: number): boolean =>
    isNumeric(header) && (sheet.rowCount === 0 || isNumeric(sheet.cell(0, column)));
  if (origin.headerLine === 0 || !headers.some(isData) || figuresAreNames(headers, [])) return sheet;
  const place = sheet.place(-1);
  // With no header in the input, a number names one of the input's columns.
  if (context.layoutOf("input").headerRow !== 0 && isHeaderNamed(sheet, context)) {
    context.note(`${place} holds numbers, and is read as the header, since an option names one of its cells`);
    return sheet;
  }
  const whole = readAll();
  const names = whole.headers.map((number) => `${role}.${number}`);
  context.note(
    `${place} holds numbers, so this table is read without a header, and its columns are called ${names[0]} and so on`,
  );
  return whole.withHeader(names, [], whole.rowCount - sheet.rowCount - 1);
}

/** Refuses a table whose first row is surely data: its figures repeat, or it begins as the next row does. */
export function requireHeader(sheet: Sheet, context: Context): void {
  if (!headerMayBeData(sheet, context) || isHeaderNamed(sheet, context)) return;
  const figures = sheet.headers.filter(isNumeric);
  const formOf = (cell: string): string => cell.replace(/[\d.,]+/g, "9");
  if (new Set(figures).size < figures.length || formOf(sheet.headers[0]) === formOf(sheet.cell(0, 0)))
    refuseHeaderless(sheet.place(-1), context);
}

export function refuseHeaderless(place: string, { spell }: Context): never {
  const message = `this table has no header row, since this line holds data: use ${spell("headerRow", 0)}, and its columns are called 1, 2 and so on`;
  return refuse(place, message, "missing-header", "headerRow");
}
