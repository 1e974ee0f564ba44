/** A sheet under its mapping: its cells by role, as ids, numbers, flags and lists. */

import { refuse, show } from "../../base/errors.js";
import type { Context } from "../context.js";
import { readFlag } from "./cells.js";
import { unguard } from "./formulas.js";
import { isNumberKey, type TableKind } from "./headers.js";
import { readLists } from "./lists.js";
import { headerOf, type Mapping, rolesByColumn, someHeaders, someNames } from "./mapping.js";
import type { NumberReader } from "./numbers.js";
import { couldHold, profilesOf, unitOf } from "./profile.js";
import type { Sheet } from "./sheet.js";
import type { Unit } from "./units.js";

export class Table {
  readonly kind: TableKind;
  readonly columnOf: ReadonlyMap<string, number>;
  readonly rowCount: number;
  private readonly readers = new Map<string, NumberReader>();

  /** `sheet` may be the mapping's with fewer rows. */
  constructor(
    readonly mapping: Mapping,
    readonly context: Context,
    readonly sheet: Sheet = mapping.sheet,
  ) {
    this.kind = mapping.kind;
    this.columnOf = mapping.columnOf;
    this.rowCount = sheet.rowCount;
    for (const [key, column] of this.columnOf)
      if (isNumberKey(key)) this.readers.set(key, context.openNumbers(sheet, [column], key));
  }

  has(key: string): boolean {
    return this.columnOf.has(key);
  }

  /** The key's header, as the file spells it. */
  header(key: string): string {
    return headerOf(this.sheet, this.require(key));
  }

  unit(key: string): Unit | undefined {
    return this.has(key) ? unitOf(profilesOf(this.sheet)[this.require(key)]) : undefined;
  }

  place(row: number, key: string): string {
    return this.sheet.place(row, this.columnOf.get(key));
  }

  /** The key's column. Without one, it refuses the table, and offers the unread columns whose cells could hold the key. */
  require(key: string): number {
    const column = this.columnOf.get(key);
    if (column !== undefined) return column;
    const { sheet, mapping, context } = this;
    const roles = rolesByColumn(mapping);
    const fitting = profilesOf(sheet).filter(
      (own) => own.header !== "" && !roles.has(own.column) && couldHold(key, own),
    );
    const advice =
      fitting.length === 0
        ? `add one; its headers are ${someHeaders(sheet, [...sheet.headers.keys()], 6)}`
        : offer(
            key,
            fitting.map(({ selector }) => selector),
            context,
          );
    return refuse(sheet.place(-1), `no column for ${key}: ${advice}`, "missing-column", "columns");
  }

  /** How to leave out the rows that have this cell's value. */
  leavingOut(row: number, column: number): string {
    const { sheet, context } = this;
    const condition = `${sheet.headers[column]}!=${sheet.cell(row, column)}`;
    return `${context.spell("where", [condition.length > 100 || sheet.headers[column] === "" ? "HEADER!=VALUE" : condition])} leaves such rows out`;
  }

  /** Refuses a cell, and offers to leave out its row. */
  refuseRow(row: number, key: string, fault: string): never {
    return refuse(this.place(row, key), `${fault}; ${this.leavingOut(row, this.require(key))}`, "bad-value", "where");
  }

  /** An empty cell is `undefined`. */
  texts(key: string): (string | undefined)[] {
    const column = this.require(key);
    return Array.from({ length: this.rowCount }, (_, row) => unguard(this.sheet.textCell(row, column)) || undefined);
  }

  id(row: number, key: string): string {
    return (
      unguard(this.sheet.textCell(row, this.require(key))) ||
      this.refuseRow(row, key, "is empty, but the row needs an id")
    );
  }

  /** NaN where the cell is not a number. */
  tryNumber(row: number, key: string): number {
    return (this.readers.get(key) as NumberReader).read(row, this.require(key));
  }

  /** An empty cell is `undefined`. */
  number(row: number, key: string): number | undefined {
    const value = this.tryNumber(row, key);
    if (!Number.isNaN(value)) return value;
    const column = this.require(key);
    if (this.sheet.cell(row, column) === "") return undefined;
    if (profilesOf(this.sheet)[column].values)
      return this.sheet.refuseCell(row, column, "a number", this.leavingOut(row, column), "where");
    return this.sheet.refuseCell(
      row,
      column,
      "a number",
      `give every ${key} as a plain number, with any unit in the header`,
    );
  }

  flag(row: number, key: string): boolean {
    const column = this.require(key);
    const advice = (): string =>
      `if this column is not a rule, use ${this.context.spell("ignore", [this.header(key)])}`;
    return (
      readFlag(this.sheet.cell(row, column)) ?? this.sheet.refuseCell(row, column, "true or false", advice(), "ignore")
    );
  }

  lists(key: string, known: ReadonlySet<string> = new Set()): (unknown[] | undefined)[] {
    return readLists(this.texts(key), known, this.sheet.name, (row) => this.place(row, key));
  }
}

/** How to give one of these headers the role. */
export function offer(key: string, headers: readonly string[], { spell }: Context): string {
  const [first] = headers;
  return headers.length === 1
    ? `if ${show(first)} holds it, use ${spell("columns", { [key]: first })}`
    : `if one of ${someNames(headers, 6)} holds it, use ${spell("columns", { [key]: "HEADER" })}`;
}
