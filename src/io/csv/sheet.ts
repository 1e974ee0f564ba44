/** Finds the table in a CSV file: its delimiter, its header under any title, and its rows without the empty ones. */

import { refuse, show } from "../../base/errors.js";
import { enforceSize } from "../../check/sizes.js";
import type { Context } from "../context.js";
import type { Layout } from "../options/types.js";
import { hasFigures, headerLineOf, knownCount, numberedHeaders, refuseHeaderless } from "../tables/find-header.js";
import { isNumeric } from "../tables/numbers.js";
import { CellBounds, cellText, Sheet } from "../tables/sheet.js";
import { detectDelimiter, topRows } from "./delimiter.js";
import { CsvScanner } from "./records.js";
import { isSplitBySpaces, withTabs } from "./spaces.js";

/** Progress is reported once in this many rows. */
const ROWS_PER_REPORT = 2 ** 15;

const NAMED_DELIMITERS: ReadonlyMap<string | undefined, string> = new Map([
  ["tab", "\t"],
  ["\\t", "\t"],
  ["space", " "],
]);

export function readSheet(content: string, name: string, context: Context, layout: Layout): Sheet {
  const given = NAMED_DELIMITERS.get(layout.delimiter) ?? layout.delimiter;
  if (given !== undefined) context.applyLayout(layout, "delimiter");
  const hasSpaces = given === undefined ? isSplitBySpaces(content) : given === " ";
  const text = hasSpaces ? withTabs(content) : content;
  const declared = /^\s*"?sep=([^\n])"?[,;\t ]*(\n|$)/i.exec(text.slice(0, 200));
  const open = (delimiter: string): CsvScanner =>
    new CsvScanner(text, delimiter, name, declared?.[0].length, declared?.[0].split("\n").length);
  const delimiter = hasSpaces ? "\t" : (given ?? declared?.[1] ?? detectDelimiter(open, context.namedHeaders));
  const { rows, fault } = topRows(open(delimiter));
  if (rows.length === 0 && fault) throw fault;
  const headerLine = headerLineOf(rows, name, layout, context);

  const scanner = open(delimiter);
  let headers = numberedHeaders(Math.max(0, ...rows.map(({ cells }) => cells.length)));
  while (scanner.line <= headerLine)
    headers = scanner.isDone ? refuseHeaderLine(name, headerLine) : scanner.record().cells;
  // A line without a delimiter above a table without a header is a title, or the number of rows.
  if (
    headerLine === 0 &&
    rows[0]?.cells.length === 1 &&
    rows.slice(1, 4).every(({ cells }) => cells.length > 2) &&
    rows.length > 2
  ) {
    while (scanner.line <= rows[0].line) scanner.record();
    context.note(`${name}: line ${rows[0].line} is not read, since it has one cell`);
  }
  if (!headers.some(Boolean)) refuseHeaderLine(name, headerLine);
  const refuseLongRow = (line: number, column: number): never => {
    const isHeaderData = layout.headerRow === undefined && 2 * headers.filter(isNumeric).length > headers.length;
    if (isHeaderData) refuseHeaderless(`${name}, line ${headerLine}`, context);
    const row = rows.find((own) => own.line === line);
    if (row && !("role" in layout) && !hasFigures(row) && knownCount(row, []) > 1)
      refuse(
        `${name}, line ${line}`,
        `this row has more cells than line ${headerLine}; if it is the header, use ${context.spell("headerRow", line)}`,
        "missing-header",
        "headerRow",
      );
    const advice = !("role" in layout)
      ? `; ${context.spell("delimiter")} and ${context.spell("headerRow")} say how the table is laid out`
      : "";
    return refuse(
      `${name}, line ${line}, column ${column}`,
      `this row has more cells than the header's ${headers.length}; a cell that holds ${show(delimiter)} needs quotes${advice}`,
      "bad-syntax",
    );
  };

  const cells = new CellBounds();
  while (!scanner.isDone) {
    const { line } = scanner;
    const first = cells.size;
    cells.add(scanner.at);
    while (scanner.skipCell()) cells.add(scanner.at);
    cells.add(scanner.at);
    const stray = firstFilled(text, cells, first + headers.length);
    if (stray >= 0) refuseLongRow(line, stray - first + 1);
    if (firstFilled(text, cells, first) < 0) cells.dropRow();
    else cells.keepRow(line);
    enforceSize("set–item pairs", cells.rowCount, name);
    if (line % ROWS_PER_REPORT === 0) context.report("splitting the lines", scanner.at / text.length);
  }
  return new Sheet({ name, delimiter, rowWord: "line", headerLine }, headers, text, cells);
}

export function refuseHeaderLine(name: string, line: number): never {
  return refuse(
    name,
    line > 0 ? `has nothing on line ${line}, so that is no header` : "is empty",
    "bad-option",
    "headerRow",
  );
}

/** The first of the last row's cells from `from` on that is not empty, or −1. */
function firstFilled(text: string, { bounds, size }: CellBounds, from: number): number {
  for (let at = from; at + 1 < size; at++) if (cellText(text, bounds[at], bounds[at + 1] - 1) !== "") return at;
  return -1;
}
