/** Splits CSV text into records, as RFC 4180 has it, and writes records back. */

import { refuse } from "../../base/errors.js";
import { placeAt } from "../syntax/text.js";
import { guard } from "../tables/formulas.js";
import { cellText } from "../tables/sheet.js";

export interface CsvRecord {
  /** The line on which it starts. */
  readonly line: number;
  readonly cells: string[];
}

const [TAB, LINE_END, SPACE, QUOTE] = [9, 10, 32, 34];

/** Walks over CSV text cell by cell, without making strings. Line ends must be "\n". */
export class CsvScanner {
  private readonly separator: number;

  constructor(
    private readonly text: string,
    delimiter: string,
    private readonly name: string,
    /** Where the next cell starts. The cell before it ends one earlier. */
    public at = 0,
    public line = 1,
  ) {
    this.separator = delimiter.charCodeAt(0);
  }

  get isDone(): boolean {
    return this.at >= this.text.length;
  }

  /** Steps over one cell. Returns whether its record has another. */
  skipCell(): boolean {
    const { text, separator } = this;
    let at = this.#afterSpaces(this.at);
    if (text.charCodeAt(at) === QUOTE) at = this.#afterQuoted(at);
    let code = LINE_END;
    for (; at < text.length; at++) {
      code = text.charCodeAt(at);
      if (code === separator || code === LINE_END) break;
    }
    this.at = at + 1;
    if (code === separator) return true;
    this.line++;
    return false;
  }

  #afterSpaces(from: number): number {
    const { text, separator } = this;
    let at = from;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === separator || (code !== SPACE && code !== TAB)) break;
    }
    return at;
  }

  #afterQuoted(opening: number): number {
    const { text, name } = this;
    let at = opening;
    do at = text.indexOf('"', at + 1) + 1;
    while (at > 0 && text[at] === '"');
    if (at === 0)
      refuse(placeAt(name, text, opening), "this quote is never closed, so the file may be cut short", "bad-syntax");
    for (let inner = opening; inner < at; inner++) if (text.charCodeAt(inner) === LINE_END) this.line++;
    at = this.#afterSpaces(at);
    if (at < text.length && text.charCodeAt(at) !== this.separator && text.charCodeAt(at) !== LINE_END) {
      refuse(
        placeAt(name, text, at),
        'text follows a closing quote; a quote inside a quoted cell is written twice ("")',
        "bad-syntax",
      );
    }
    return at;
  }

  record(): CsvRecord {
    const record: CsvRecord = { line: this.line, cells: [] };
    for (let hasMore = true; hasMore; ) {
      const from = this.at;
      hasMore = this.skipCell();
      record.cells.push(cellText(this.text, from, this.at - 1));
    }
    return record;
  }

  *records(): Generator<CsvRecord, void, void> {
    while (!this.isDone) yield this.record();
  }
}

export type Cell = string | number | boolean | undefined | null;

/** With a byte-order mark and CRLF, which is what makes Excel read UTF-8. */
export function writeRecords(rows: readonly (readonly Cell[])[]): string {
  const write = (cell: Cell): string => {
    if (typeof cell !== "string") return String(cell ?? "");
    const text = guard(cell);
    return /[",;|\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return `\ufeff${rows.map((row) => `${row.map(write).join(",")}\r\n`).join("")}`;
}
