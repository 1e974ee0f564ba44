/** One way to read a table, and the ground for it. */

import type { Context } from "../context.js";
import type { ReadOptions } from "../options/types.js";
import { Claims } from "../tables/claims.js";
import { claimMatrixRows } from "../tables/matrix-rows.js";
import type { Sheet } from "../tables/sheet.js";

/** The grounds that can settle a reading, the strongest first. A table is read unasked only if no other reading has an equal one. */
const SETTLING = [
  "the options say so",
  "headers name a set and an item",
  "a header names the lists",
  "headers name positions, and a reach is given",
  "headers name the question",
  "the columns are sites, and a reach is given",
  "headers suggest positions, and a reach is given",
  "the cells have its shape",
  "labels repeat in a pattern",
  "the rows have positions",
  "a header names the cost or the profit",
] as const;

/** The grounds that only order the readings that are offered. */
const ORDERING = [
  "two headers suggest it",
  "a header suggests it",
  "the columns allow it",
  "nothing rules it out",
] as const;

export type Ground = (typeof SETTLING | typeof ORDERING)[number];

export const rankOf = (ground: Ground): number => [...SETTLING, ...ORDERING].indexOf(ground);
export const settles = (ground: Ground): boolean => rankOf(ground) < SETTLING.length;

export interface Proposal {
  readonly ground: Ground;
  /** The options that give its mapping, apart from its body. They include the shape. */
  readonly options: ReadOptions;
  /** For a matrix: the columns of its body. */
  readonly body?: readonly number[];
  readonly needsRadius?: boolean;
  /** Whether it only adds to the proposal before it, and so is no rival of that. */
  readonly isVariant?: boolean;
  /** Why it is not taken unasked, even where it has no rival. */
  readonly doubt?: { readonly message: string; readonly place?: string };
}

/** A sheet with the roles that its headers name, as each kind of table. */
export class Views {
  readonly items: Claims;
  readonly points: Claims;
  readonly sets: Claims;
  readonly pairs: Claims;
  /** A matrix of flags or words, and one of numbers. They differ in whether a first column of numbers can be the ids. */
  readonly matrix: Claims;
  readonly numbers: Claims;

  constructor(
    readonly sheet: Sheet,
    readonly context: Context,
  ) {
    this.items = new Claims(sheet, "items", context);
    this.points = new Claims(sheet, "points", context);
    this.sets = new Claims(sheet, "sets", context);
    this.pairs = new Claims(sheet, "covers", context);
    this.matrix = claimMatrixRows(sheet, context, false);
    this.numbers = claimMatrixRows(sheet, context, true);
  }

  /** Whether a header names a cost or a profit, which speaks against a survey. */
  get hasAmounts(): boolean {
    return this.items.has("cost") || this.items.has("profit");
  }
}
