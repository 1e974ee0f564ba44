/**
 * How one table is read: a role for each column, or a reason for having none. The ranking proposes mappings, options edit
 * one, and the readers carry it out without guessing. Whatever is said of a table is said from its mapping.
 */

import { abridge, refuse, show } from "../../base/errors.js";
import { isPairTable, type PairTable } from "../options/types.js";
import type { TableKind } from "./headers.js";
import type { Sheet } from "./sheet.js";

/**
 * What the body of a matrix holds. `words` are the points of a scale, of which the user says which cover. `options` are
 * listed in cells, and each is a set. In a `grid` each column lists options, and each column and option is a set.
 */
export type CellKind = "flags" | "words" | "options" | "grid" | "ratings" | "amounts" | "distances";

/** Why a column has no role. */
export interface Reason {
  /** The words that follow "since". */
  readonly text: string;
  /** Whether the column cannot have been the question, and so gets no note. */
  readonly isHarmless?: true;
}

export interface Mapping {
  readonly sheet: Sheet;
  readonly kind: TableKind;
  /** The column of each role, such as `cost` or `uses.volume`. One column may have several. */
  readonly columnOf: ReadonlyMap<string, number>;
  /** The columns that were set aside on purpose. Any other without a role gets its reason from what it holds. */
  readonly reasons: ReadonlyMap<number, Reason>;
  /** For a matrix: the columns that are its other side, and what they hold. */
  readonly body?: { readonly columns: readonly number[]; readonly cells: CellKind };
  /** Whether its ids come from a column such as `site_id`, where earlier releases numbered the rows. */
  readonly hasInferredIds: boolean;
}

/** The role of the amounts in each table by item and knapsack. */
export const AMOUNT_ROLE: Readonly<Record<PairTable, string>> = {
  charges: "charge",
  costs: "cost",
  distances: "distance",
};

/** For each column that is read, its roles. The body of a matrix has the role `choose`, unless it is by item and knapsack. */
export function rolesByColumn({ kind, columnOf, body }: Mapping): Map<number, string[]> {
  const bodyRole = isPairTable(kind) ? AMOUNT_ROLE[kind] : "choose";
  const roles = new Map(body?.columns.map((column) => [column, [bodyRole]]));
  for (const [key, column] of columnOf)
    roles.set(column, [...(roles.get(column) ?? []), key.replace(/^(maxPer|minPer|where)\..*/s, "$1")]);
  return roles;
}

/** A name in a list is cut to this length. */
export const LONGEST_NAME = 40;

/** A long header begins with its question and ends in its option, so its middle is left out. */
function shortened(name: string): string {
  const marks = Array.from(name.length > 1000 ? name.slice(0, 100) + name.slice(-100) : name);
  return marks.length > LONGEST_NAME
    ? `${marks.slice(0, LONGEST_NAME / 2).join("")}…${marks.slice(1 - LONGEST_NAME / 2).join("")}`
    : name;
}

/** A few names in quotes, for a message. */
export function someNames(names: readonly string[], max = 4): string {
  return abridge(
    names.slice(0, max).map((name) => show(shortened(name))),
    max,
    names.length,
  );
}

/** The header of a column, or its number where it has none. */
export function headerOf({ headers, origin }: Sheet, column: number): string {
  return headers[column] || `column ${origin.columnNumbers?.[column] ?? column + 1}`;
}

export const someHeaders = (sheet: Sheet, columns: readonly number[], max?: number): string =>
  someNames(
    columns.map((column) => headerOf(sheet, column)),
    max,
  );

/** Refuses an option that names none of these headers. `given` is the option as the user wrote it. */
export function refuseUnknownHeader(place: string, given: string, headers: readonly string[], option: string): never {
  return refuse(place, `${given} matches none of the headers ${someNames(headers, 12)}`, "unknown-header", option);
}
