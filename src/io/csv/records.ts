/** Splits CSV text into records, as RFC 4180 has it, and writes records back. */
import { refuse } from "../../base/errors.js";
import { placeAt } from "../text.js";

export interface CsvRecord {
  /** The line on which it starts. */
  readonly line: number;
  readonly cells: string[];
}

/** Spaces around a cell are dropped, and those inside quotes are kept. Line ends must be "\n". */
export function* records(
  text: string,
  delimiter: string,
  name: string,
  from = 0,
  firstLine = 1,
): Generator<CsvRecord, void, void> {
  const separator = delimiter.charCodeAt(0);
  let at = from;
  let line = firstLine;
  const skipSpaces = (): void => {
    while (text[at] === " " || (text[at] === "\t" && delimiter !== "\t")) at++;
  };
  const atCellEnd = (): boolean => at >= text.length || text.charCodeAt(at) === separator || text.charCodeAt(at) === 10;
  const quoted = (): string => {
    const opening = at;
    do at = text.indexOf('"', at + 1) + 1;
    while (at > 0 && text[at] === '"');
    if (at === 0) refuse(placeAt(name, text, opening), "this quote is never closed, so the file may be cut short");
    const inner = text.slice(opening + 1, at - 1);
    for (let end = inner.indexOf("\n"); end >= 0; end = inner.indexOf("\n", end + 1)) line++;
    skipSpaces();
    if (!atCellEnd())
      refuse(
        placeAt(name, text, at),
        'text follows a closing quote; a quote inside a quoted cell is written twice ("")',
      );
    return inner.replaceAll('""', '"');
  };
  const plain = (): string => {
    const start = at;
    while (!atCellEnd()) at++;
    return text.slice(start, at).trim();
  };
  while (at < text.length) {
    const record: CsvRecord = { line, cells: [] };
    do {
      skipSpaces();
      record.cells.push(text[at] === '"' ? quoted() : plain());
    } while (text.charCodeAt(at++) === separator);
    line++;
    yield record;
  }
}

/** Text that a spreadsheet would run as a formula, after any apostrophes that guard it. */
const FORMULA = /^'*[\s]*[=+\-@]|^'*[\t\r]/;

/** Undoes what keeps an id text in a spreadsheet: our own leading apostrophe, and Excel's ="007". */
export function unguard(cell: string): string {
  if (cell[0] === "'") return FORMULA.test(cell) ? cell.slice(1) : cell;
  return cell[0] === "=" && /^="[^"]*"$/.test(cell) ? cell.slice(2, -1) : cell;
}

export type Cell = string | number | boolean | undefined | null;

/** With a byte-order mark and CRLF, which is what makes Excel read UTF-8. */
export function writeRecords(rows: readonly (readonly Cell[])[]): string {
  const write = (cell: Cell): string => {
    if (typeof cell !== "string") return String(cell ?? "");
    const text = FORMULA.test(cell) ? `'${cell}` : cell;
    return /[",;|\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return `\ufeff${rows.map((row) => `${row.map(write).join(",")}\r\n`).join("")}`;
}
