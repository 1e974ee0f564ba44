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
  if (width === 1 && rows.some((row) => strayCount(row) > 0)) return 0;
  let score = 0;
  for (const row of rows.slice(header)) {
    const { cells } = row;
    const isMisfit = cells.slice(width).some(Boolean) || (cells.length === 1 && width > 1);
    if (!isMisfit) score += (cells.length < width ? FLAWED : 1) * FLAWED ** strayCount(row);
  }
  return hasFigures(rows[header]) ? FLAWED * score : score;
}

export function detectDelimiter(open: (delimiter: string) => CsvScanner, named: readonly string[]): string {
  const scored = DELIMITERS.flatMap((delimiter) => {
    const { rows } = topRows(open(delimiter));
    if (rows.length === 0) return [];
    const header = findHeader(rows, named);
    const splits = rows[header].cells.length > 1;
    return [
      { delimiter, score: consistencyOf(rows, header, delimiter), splits, known: knownCount(rows[header], named) },
    ];
  });
  const [best] = scored.sort((a, b) => b.score - a.score || +b.splits - +a.splits || b.known - a.known);
  if (!best) return ",";
  // One column of numbers with decimal commas is not split at them. Any other lone column is a usual CSV file.
  const hasCommas = topRows(open(best.delimiter)).rows.some(({ cells }) => cells[0].includes(","));
  return best.splits ? best.delimiter : hasCommas ? ";" : ",";
}
