/**
 * Chooses the delimiter under which a text is most like a table: its rows are as wide as their header, and its cells are
 * clean. The idea is the data consistency measure of van den Burg, Nazábal and Sutton (2019). Known headers only break ties.
 */

import { attempted, InputError } from "../../base/errors.js";
import { findHeader, HEADER_DEPTH, hasFigures, knownCount } from "../tables/find-header.js";
import { isNumeric } from "../tables/numbers.js";
import type { CsvRecord, CsvScanner } from "./records.js";

/** In the order in which they win a tie. A tab is seldom a part of a cell, and a comma is the usual delimiter. */
const DELIMITERS = ["\t", ",", ";", "|"];

/** The first rows that are not empty. Quotes that make no sense under one delimiter may do so under another, so a fault is kept. */
export function topRows(scanner: CsvScanner): { rows: CsvRecord[]; fault?: InputError } {
  const rows: CsvRecord[] = [];
  const outcome = attempted(() => {
    while (!scanner.isDone && rows.length < HEADER_DEPTH) {
      const record = scanner.record();
      if (record.cells.some(Boolean)) rows.push(record);
    }
  });
  return { rows, fault: outcome instanceof InputError ? outcome : undefined };
}

/** The share of its score that a row keeps if it is short, and for each other delimiter that is left in its cells. */
const FLAWED = 0.5;

/** The number of rows that fit the header, less for each flaw. */
function consistencyOf(rows: readonly CsvRecord[], header: number, delimiter: string): number {
  // A tab that is left in a cell counts twice, since hardly any cell holds one.
  const others = [...DELIMITERS, "\t"].filter((other) => other !== delimiter);
  const strayCount = ({ cells }: CsvRecord): number =>
    others.filter((other) => cells.some((cell) => cell.includes(other) && !isNumeric(cell))).length;
  const width = rows[header].cells.length;
  // Any text is a table of one column, so that counts only where no other delimiter is left in it.
  if (width === 1 && rows.slice(header).some((row) => strayCount(row) > 0)) return 0;
  let score = 0;
  for (const row of rows.slice(header)) {
    const { cells } = row;
    const isMisfit = cells.slice(width).some(Boolean) || (cells.length === 1 && width > 1);
    if (!isMisfit) score += (cells.length < width ? FLAWED : 1) * FLAWED ** strayCount(row);
  }
  return hasFigures(rows[header]) ? FLAWED * score : score;
}

/**
 * Whether the header is rather the first cell of one column of lists, whose own header was taken for a title: it is of a kind with
 * the rows below it, and its words recur there.
 */
function isColumnOfLists(rows: readonly CsvRecord[], header: number, named: readonly string[]): boolean {
  const [above, row, below] = [rows[header - 1], rows[header], rows.slice(header + 1)];
  if (above?.cells.length !== 1 || knownCount(row, named) > 0 || row.cells.includes("")) return false;
  const recurs = below.some(({ cells }) => cells.some((cell) => row.cells.includes(cell)));
  return hasFigures(row) === below.some(hasFigures) && (knownCount(above, named) > 0 || (recurs && !hasFigures(row)));
}

export function detectDelimiter(open: (delimiter: string) => CsvScanner, named: readonly string[]): string {
  const scored = DELIMITERS.flatMap((delimiter) => {
    const { rows } = topRows(open(delimiter));
    if (rows.length === 0) return [];
    const header = findHeader(rows, named);
    const splits = rows[header].cells.length > 1 && (delimiter === "\t" || !isColumnOfLists(rows, header, named));
    return [
      { delimiter, score: consistencyOf(rows, header, delimiter), splits, known: knownCount(rows[header], named) },
    ];
  });
  const [best] = scored.sort((a, b) => b.score - a.score || +b.splits - +a.splits || b.known - a.known);
  if (!best) return ",";
  if (best.splits) return best.delimiter;
  // A lone column is read with a delimiter that none of its cells holds. That matters for decimal commas, and for lists.
  const splitsNothing = (delimiter: string): boolean =>
    topRows(open(delimiter)).rows.every(({ cells }) => !cells.slice(1).some(Boolean));
  return [",", ";", "\t"].find(splitsNothing) ?? ",";
}
