/** Finds the table in a CSV file: its delimiter, its header under any title, and its rows without the empty ones. */

import { InputError, refuse } from "../../base/errors.js";
import { enforceSize } from "../../check/sizes.js";
import type { Context } from "../context.js";
import { findHeader, HEADER_DEPTH, type HeaderChoice } from "../tables/find-header.js";
import { CellBounds, cellText, Sheet } from "../tables/sheet.js";
import { type CsvRecord, CsvScanner } from "./records.js";
import { isSplitBySpaces, withTabs } from "./spaces.js";

/** Progress is reported once in this many rows. */
const ROWS_PER_REPORT = 2 ** 15;

export function readSheet(given: string, name: string, context: Context): Sheet {
  const text = isSplitBySpaces(given) ? withTabs(given) : given;
  const mapped = context.namedHeaders;
  const declared = /^\s*"?sep=([^\n])"?[,;\t ]*(\n|$)/i.exec(text.slice(0, 200));
  const open = (delimiter: string): CsvScanner =>
    new CsvScanner(text, delimiter, name, declared?.[0].length, declared?.[0].split("\n").length);
  const { delimiter, header, fault } = (declared ? [declared[1]] : [",", ";", "\t", "|"])
    .map((candidate) => ({ delimiter: candidate, ...tryHeader(open(candidate), mapped) }))
    .reduce((best, other) => (other.score > best.score ? other : best));
  if (!header && fault) throw fault;
  if (!header) refuse(name, "is empty: expected a header line such as id,profit,cost");

  const scanner = open(delimiter);
  while (scanner.line <= header.line) scanner.record();
  const cells = new CellBounds();
  while (!scanner.isDone) {
    const { line } = scanner;
    const first = cells.size;
    cells.add(scanner.at);
    while (scanner.skipCell()) cells.add(scanner.at);
    cells.add(scanner.at);
    const stray = firstFilled(text, cells, first + header.cells.length);
    if (stray >= 0) {
      refuse(
        `${name}, line ${line}, column ${stray - first + 1}`,
        `this row has more cells than the header's ${header.cells.length}; a cell that holds "${delimiter}" needs quotes`,
      );
    }
    if (firstFilled(text, cells, first) < 0) cells.dropRow();
    else cells.keepRow(line);
    enforceSize("set–item pairs", cells.rowCount, name);
    if (line % ROWS_PER_REPORT === 0) context.report("splitting the lines", scanner.at / text.length);
  }
  return new Sheet({ name, delimiter, rowWord: "line", headerLine: header.line }, header.cells, text, cells);
}

/** The first of the last row's cells from `from` on that is not empty, or −1. */
function firstFilled(text: string, { bounds, size }: CellBounds, from: number): number {
  for (let at = from; at + 1 < size; at++) if (cellText(text, bounds[at], bounds[at + 1] - 1) !== "") return at;
  return -1;
}

/** Quotes that make no sense under one delimiter may do so under another, so a fault is kept, not thrown. */
function tryHeader(scanner: CsvScanner, mapped: readonly string[]): HeaderChoice<CsvRecord> & { fault?: InputError } {
  const top: CsvRecord[] = [];
  let fault: InputError | undefined;
  try {
    while (!scanner.isDone && top.length < HEADER_DEPTH) {
      const record = scanner.record();
      if (record.cells.some(Boolean)) top.push(record);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    fault = error;
  }
  return { ...findHeader(top, mapped), fault };
}
