/** One table of a Marxan project, whose columns go by Marxan's names. It keeps track of which were asked for. */

import { refuse } from "../../base/errors.js";
import type { Context } from "../context.js";
import { readSheet } from "../csv/sheet.js";
import { withTabs } from "../csv/spaces.js";
import type { Entry, Sourced } from "../draft.js";
import { isMissing } from "../tables/cells.js";
import { columnsBy, columnsNamed } from "../tables/lookup.js";
import { refuseUnknownHeader, someHeaders } from "../tables/mapping.js";
import { isNumeric, NumberReader } from "../tables/numbers.js";
import { profilesOf } from "../tables/profile.js";
import type { Sheet } from "../tables/sheet.js";

/** Marxan also splits a line at spaces. A first line of numbers is data, as it is for Marxan. */
export function openColumns(text: string, name: string, context: Context): Columns {
  const first = /\S.*/.exec(text.slice(0, 10_000))?.[0].trim() ?? "";
  const { delimiter } = context.options;
  const hasSpaces = delimiter === undefined && !/[,;\t|]/.test(first) && first.includes(" ");
  const headerRow = first.split(/[\s,;|]+/).every((cell) => cell === "" || isNumeric(cell)) ? 0 : undefined;
  return new Columns(
    readSheet(hasSpaces ? withTabs(text, true) : text, name, context, { delimiter, headerRow }),
    context,
  );
}

export class Columns {
  private readonly asked = new Set<number>();
  private readonly readers: NumberReader[] = [];
  private readonly idReader: NumberReader;

  constructor(
    readonly sheet: Sheet,
    readonly context: Context,
  ) {
    this.idReader = new NumberReader(sheet, [], { given: ".", elsewhere: () => new Set(), advice: "" });
  }

  /** The first column with one of these headers, or −1. */
  find(...names: string[]): number {
    const [column = -1] = names.flatMap((name) => columnsBy(this.sheet, "plain", name));
    this.asked.add(column);
    return column;
  }

  /** The column that the option `columns` gives this role, or else the one with Marxan's header for it, or −1. */
  findRole(key: string, usual?: string): number {
    const { sheet, context } = this;
    const header = context.columns.get(key);
    const own = usual === undefined ? -1 : this.find(usual);
    if (header === undefined) return own;
    const [column = -1] = columnsNamed(sheet, header);
    if (column < 0 && header !== "")
      refuseUnknownHeader(sheet.place(-1), context.spell("columns", { [key]: header }), sheet.headers, "columns");
    context.apply("columns", key);
    this.asked.add(column);
    return column;
  }

  /** It is `undefined` for an empty cell or a missing column. */
  number(row: number, column: number): number | undefined {
    if (column < 0) return undefined;
    // Marxan reads a point as the decimal mark, whatever splits the cells.
    this.readers[column] ??= this.context.openNumbers(this.sheet, [column], "cost", true);
    const value = this.readers[column].read(row, column);
    if (!Number.isNaN(value)) return value;
    const cell = this.sheet.cell(row, column);
    return cell === "" || isMissing(cell) ? undefined : this.sheet.refuseCell(row, column, "a number");
  }

  amount(row: number, column: number): number {
    const value = this.number(row, column) ?? this.sheet.refuseCell(row, column, "a number");
    return value < 0 ? refuse(this.sheet.place(row, column), `must not be negative, found ${value}`) : value;
  }

  /** A whole number where it is one, since programs write the id 100000 as 1e+05, or as 100000.0. */
  id(row: number, column: number): number | string {
    const value = this.idReader.read(row, column);
    if (Number.isSafeInteger(value)) return value;
    return this.sheet.cell(row, column) || refuse(this.sheet.place(row, column), "is empty: give the row an id");
  }

  /** An entry for each row, and the row of each id. */
  list(
    entryOf: (row: number) => Record<string, unknown>,
    label: string,
    roles: [string, number][],
  ): Sourced & { rowOf: Map<number | string, number> } {
    const { sheet } = this;
    const column = this.find("id");
    if (column < 0)
      refuse(sheet.place(-1), "no column for id: Marxan needs a header line that names one", "missing-column");
    const rowOf = new Map<number | string, number>();
    const entries = Array.from({ length: sheet.rowCount }, (_, row): Entry => {
      const id = this.id(row, column);
      rowOf.set(id, row);
      return { id: String(id), ...entryOf(row) };
    });
    const read = roles.filter(([, own]) => own >= 0).map(([key, own]): [string, string] => [key, sheet.headers[own]]);
    return { entries, rowOf, label, roles: new Map(read), place: (row) => sheet.place(row) };
  }

  /** Notes the columns from `first` on that hold numbers or flags, and that nothing has asked for. */
  noteUnread(advice: (header: string) => string = () => "", first = 0): void {
    const { sheet } = this;
    const unread = profilesOf(sheet).filter(
      ({ column, kind, values }) => column >= first && !this.asked.has(column) && (values !== null || kind === "flag"),
    );
    if (unread.length === 0) return;
    const columns = unread.map(({ column }) => column);
    this.context.note(
      `${sheet.name}: ${someHeaders(sheet, columns)} ${unread.length > 1 ? "are" : "is"} not read, since Marxan has no such column${advice(unread.length > 1 ? "HEADER" : unread[0].header)}`,
    );
  }
}
