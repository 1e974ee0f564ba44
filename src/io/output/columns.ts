/** Lays texts out for a terminal: in columns, and as lists that run over several lines. */

import { printable } from "../../base/errors.js";
import { figure } from "../figures.js";

const WIDTH = 100;
const LONGEST_TEXT = 90;
const HEAD = 40;

/** Long ids are often paths, which differ at their ends, so the middle goes. */
export function shortened(text: string): string {
  const letters = Array.from(
    text.length > 4 * LONGEST_TEXT ? text.slice(0, 2 * LONGEST_TEXT) + text.slice(-2 * LONGEST_TEXT) : text,
  );
  const kept =
    letters.length > LONGEST_TEXT
      ? [...letters.slice(0, HEAD), "…", ...letters.slice(HEAD + 1 - LONGEST_TEXT)]
      : letters;
  return printable(kept.join(""));
}

/** `align` has "<" or ">" for each column. */
export function aligned(rows: readonly (readonly string[])[], align: string): string[] {
  const widths = Array.from(align, (_, at) => rows.reduce((max, row) => Math.max(max, row[at].length), 0));
  const pad = (cell: string, at: number): string =>
    align[at] === ">" ? cell.padStart(widths[at]) : cell.padEnd(widths[at]);
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

/** Entries after an opening. A whole list is broken between its entries to fit, and an abridged one stays on one line. `count` is their number in all. */
export function listed(opening: string, entries: readonly string[], count = entries.length, indentWidth = 2): string[] {
  const texts = entries.map(shortened);
  if (count > texts.length) return [`${opening}${texts.join(", ")} and ${figure(count - texts.length)} more`];
  const indent = " ".repeat(indentWidth);
  const lines = [opening + (texts[0] ?? "nothing")];
  for (const text of texts.slice(1)) {
    const line = lines.pop() as string;
    lines.push(...(line.length + text.length + 2 < WIDTH ? [`${line}, ${text}`] : [`${line},`, indent + text]));
  }
  return lines;
}
