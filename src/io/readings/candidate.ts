/** One way to read a table, with the evidence for it. */

import { abridge, show } from "../../base/errors.js";
import type { Context } from "../context.js";
import type { ReadOptions } from "../options/types.js";
import { matrixTable } from "../tables/matrix.js";
import { type Profile, profilesOf } from "../tables/profile.js";
import type { Sheet } from "../tables/sheet.js";
import { Table } from "../tables/table.js";

/** How much of the table speaks for a reading. */
export const EVIDENCE = {
  /** The columns allow it. */
  possible: 1,
  /** The cells have its shape. */
  shaped: 2,
  /** The headers say so. */
  named: 3,
} as const;

export type ReadingOptions = Pick<ReadOptions, "sheet" | "shape" | "choose" | "atLeast" | "transpose" | "columns">;

export interface Candidate {
  readonly description: string;
  readonly evidence: number;
  /** The options that select it. */
  readonly options: ReadingOptions;
  /** For a matrix: the columns of its body. */
  readonly body?: readonly number[];
  /** Whether it still needs `--radius`. */
  readonly needsRadius?: boolean;
  /** Why it should not be taken unasked, even where it has no rival. */
  readonly doubt?: string;
}

/** A sheet, opened as each kind of table. Each has claimed the columns whose headers it knows. */
export class Views {
  readonly items: Table;
  readonly points: Table;
  readonly sets: Table;
  readonly pairs: Table;
  /** A matrix of flags, and one of ratings or distances. They differ in whether a first column of numbers can be the ids. */
  readonly matrix: Table;
  readonly numbers: Table;

  constructor(
    readonly sheet: Sheet,
    readonly reading: Context,
  ) {
    this.items = new Table(sheet, "items", reading);
    this.points = new Table(sheet, "points", reading);
    this.sets = new Table(sheet, "sets", reading);
    this.pairs = new Table(sheet, "covers", reading);
    this.matrix = matrixTable(sheet, reading, [], false);
    this.numbers = matrixTable(sheet, reading, [], true);
  }

  unreadBy(table: Table): Profile[] {
    return table.unread.map((column) => profilesOf(this.sheet)[column]);
  }
}

export const namesOf = (columns: readonly Profile[]): string =>
  abridge(
    columns.map(({ header }) => show(header)),
    4,
  );
