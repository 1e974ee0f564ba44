/**
 * Distances between places that are both sites and items. Such tables often give each distance once, and none from a place to
 * itself. The option `symmetric` fills in the rest, and a table that looks as if it needs that gets a note.
 */

import { refuse } from "../../base/errors.js";
import type { Context } from "../context.js";
import type { Sourced } from "../draft.js";
import { isNoRoute } from "./cells.js";
import { folded } from "./lookup.js";
import { LARGE_SAMPLE, profilesOf, SAMPLE } from "./profile.js";
import type { Sheet } from "./sheet.js";

/** The two sides are the same places if this share of each is found on the other. */
const SHARED = 0.8;

export function symmetryAdvice({ spell }: Context): string {
  return `${spell("symmetric")} reads each distance in both directions, and puts each place at 0 from itself`;
}

/**
 * For each column of a matrix's body, the row of the same place or −1: by a column that names the rows, or by position in a square
 * with no distance on its diagonal.
 */
function rowsOfColumns(sheet: Sheet, columns: readonly number[]): Int32Array | null {
  const inBody = new Set(columns);
  for (const { column } of profilesOf(sheet)
    .filter((own) => !inBody.has(own.column))
    .slice(0, 10)) {
    const rowOf = new Map(sheet.column(column, LARGE_SAMPLE + columns.length).map((cell, row) => [folded(cell), row]));
    const rows = Int32Array.from(columns, (own) => rowOf.get(folded(sheet.headers[own])) ?? -1);
    if (rows.filter((row) => row >= 0).length >= Math.max(1, SHARED * (columns.length - 1))) return rows;
  }
  const isSquare = columns.length === sheet.rowCount && columns.every((column, row) => isVoid(sheet.cell(row, column)));
  return isSquare ? Int32Array.from(columns.keys()) : null;
}

const isVoid = (cell: string): boolean => isNoRoute(cell) || /^(-|0([.,]0*)?)$/.test(cell);

/** Gives a reader of a matrix's distances, which are NaN where a cell has none, its symmetric form if the user asks for that. */
export function withSymmetry(
  sheet: Sheet,
  columns: readonly number[],
  read: (row: number, column: number) => number,
  context: Context,
): typeof read {
  const rows = rowsOfColumns(sheet, columns);
  if (!context.options.symmetric) {
    if (rows && isOneSided(sheet, columns, rows))
      context.note(`${sheet.name}: the diagonal or one half of this matrix is empty; ${symmetryAdvice(context)}`);
    return read;
  }
  if (!rows)
    refuse(
      sheet.name,
      `its rows and its columns are not the same places, so ${context.spell("symmetric")} does not apply`,
      "unused-option",
      "symmetric",
    );
  const rowless = columns[rows.indexOf(-1)];
  if (rowless !== undefined)
    refuse(
      sheet.place(-1, rowless),
      `this place has no row, and ${context.spell("symmetric")} needs one for each: add the rows and columns that the triangle leaves out`,
      "bad-option",
      "symmetric",
    );
  context.apply("symmetric");
  const rowOf = new Int32Array(sheet.headers.length).fill(-1);
  const columnOf = new Int32Array(sheet.rowCount).fill(-1);
  for (const [at, column] of columns.entries()) {
    rowOf[column] = rows[at];
    columnOf[rows[at]] = column;
  }
  return (row, column) => {
    if (rowOf[column] === row) return 0;
    const own = read(row, column);
    if (own > 0 || own < 0 || columnOf[row] < 0) return own;
    // The unused half may be filled with zeros.
    const mirrored = read(rowOf[column], columnOf[row]);
    return mirrored >= 0 ? mirrored : own;
  };
}

/** Whether the diagonal has no distances, or all on one side of it are empty or 0. */
function isOneSided(sheet: Sheet, columns: readonly number[], rows: Int32Array): boolean {
  const places = [...columns.keys()].filter((at) => rows[at] >= 0).slice(0, SAMPLE / 10);
  const cellAt = (from: number, to: number): string => sheet.cell(rows[from], columns[to]);
  const pairs = places.flatMap((from) => places.filter((to) => to > from).map((to) => [from, to]));
  const isHalfVoid =
    pairs.every(([from, to]) => isVoid(cellAt(from, to))) !== pairs.every(([from, to]) => isVoid(cellAt(to, from)));
  return places.length > 2 && (isHalfVoid || places.every((at) => isNoRoute(cellAt(at, at))));
}

/** Notes a table of pairs whose two sides are the same places, and in which no place is paired with itself. */
export function noteOneWayPairs(
  sets: Sourced,
  items: Sourced,
  hasOwnPair: boolean,
  name: string,
  context: Context,
): void {
  const counts = [sets.entries.length, items.entries.length];
  if (hasOwnPair || context.options.symmetric || Math.min(...counts) < 2) return;
  const itemIds = new Set(items.entries.map(({ id }) => id));
  // Where each pair is listed once, the first place is only a site, and the last only an item.
  if (sets.entries.filter(({ id }) => itemIds.has(id)).length >= SHARED * (Math.max(...counts) - 1))
    context.note(
      `${name}: both columns name the same places, but none is paired with itself; ${symmetryAdvice(context)}`,
    );
}
