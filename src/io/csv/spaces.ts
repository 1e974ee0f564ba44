/** Tables whose cells are split by spaces, as R and many programs print them. */

import { isKnownHeader } from "../tables/headers.js";
import { isNumeric } from "../tables/numbers.js";

const CELL = /"(?:[^"\n]|"")*"|[^\s"]\S*/g;

const cellsOf = (line: string): string[] => line.match(CELL) ?? [];

const topLines = (text: string): string[] => {
  const lines = text.slice(0, 100_000).split("\n");
  return (text.length > 100_000 ? lines.slice(0, -1) : lines).filter((line) => line.trim() !== "").slice(0, 20);
};

/** Whether the first lines have no other delimiter, the same number of words, and a number in each row. */
export function isSplitBySpaces(text: string): boolean {
  const [header, ...rows] = topLines(text);
  if (rows.length === 0 || [header, ...rows].some((line) => /[,;\t|]/.test(line.replace(/"[^"]*"/g, "")))) return false;
  const width = cellsOf(rows[0]).length;
  const headers = cellsOf(header);
  // One column of names such as "Route 66" under "bus line" has the same outline.
  const isTable = headers.length > 2 || header.includes('"') || headers.every(isKnownHeader);
  const isRow = (cells: string[]): boolean => cells.length === width && cells.some(isNumeric);
  return headers.length > 1 && isTable && [width, width - 1].includes(headers.length) && rows.map(cellsOf).every(isRow);
}

/**
 * The same table with tabs. R leaves out the header of its row names, which then gets an empty one. With `endsInText`, the
 * last column takes the rest of the line instead, as a name of several words needs.
 */
export function withTabs(text: string, endsInText = false): string {
  const [header = "", first = ""] = topLines(text);
  const width = cellsOf(header).length;
  const lead = !endsInText && cellsOf(first).length === width + 1 ? '""\t' : "";
  return text.replace(/.+/g, (line) => {
    const cells = cellsOf(line);
    if (endsInText && cells.length > width) cells.push(cells.splice(width - 1).join(" "));
    return (line === header ? lead : "") + cells.join("\t");
  });
}
