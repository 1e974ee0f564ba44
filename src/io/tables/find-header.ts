/** Tells the header from a title above it and from the data below it. */
import { isKnownHeader, plainHeader } from "./headers.js";

/** The header is looked for among this many rows that are not empty. */
export const HEADER_DEPTH = 40;

export interface HeaderChoice<Row> {
  readonly header?: Row;
  /** It is at least 1 if the header names a known column. It also ranks the ways to split a text into cells. */
  readonly score: number;
}

const isFigure = (cell: string): boolean => /^-?[\d.,]+$/.test(cell);

/** The number of cells up to the last that is filled. */
const spanOf = (cells: readonly string[]): number => cells.reduce((span, cell, at) => (cell ? at + 1 : span), 0);

function knownCount(cells: readonly string[], mapped: readonly string[]): number {
  const known = cells
    .slice(0, 1000)
    .filter((cell) => !/[,;]{2}/.test(cell) && (isKnownHeader(cell) || mapped.includes(plainHeader(cell, true))));
  const names = new Set(known.map((cell) => plainHeader(cell)));
  // Without its partner, "x" is a tick and "y" is a yes, not a coordinate.
  const isPlane = names.has("x") && names.has("y");
  return names.size - (isPlane ? 0 : Number(names.has("x") || names.has("y")));
}

export function findHeader<Row extends { readonly cells: readonly string[] }>(
  top: readonly Row[],
  mapped: readonly string[],
): HeaderChoice<Row> {
  const widest = Math.max(...top.map(({ cells }) => spanOf(cells)));
  let best: HeaderChoice<Row> = { score: -1 };
  let hasWideRow = false;
  for (const row of top) {
    const span = spanOf(row.cells);
    // Below a row that could be the header, figures mean that the data has begun.
    if ((best.score >= 1 || hasWideRow) && row.cells.some(isFigure)) break;
    // A row that spans half of the table or less is a title, even where it holds a word such as "Budget".
    const isTitle = !hasWideRow && span <= 2 && 2 * span <= widest && widest > 2;
    const known = isTitle && row.cells.filter(Boolean).length < 2 ? 0 : knownCount(row.cells, mapped);
    // Among rows that name no column, the widest is the likeliest header, and gives the clearest error.
    const score = known > 0 ? known + (row.cells.filter(Boolean).length > 1 ? 0.5 : 0) : 0.4 - 0.4 / span;
    if (score > best.score) best = { header: row, score };
    hasWideRow ||=
      span === widest && span > 1 && !row.cells.some(isFigure) && row.cells.filter(Boolean).length >= span - 1;
  }
  return best;
}
