/**
 * A header and rows of cells, from any format. The cells stay in one text, and only their bounds are kept, so a sheet
 * of millions of cells holds no strings, and its size can be refused before any are made.
 */

import { sequence, withRoom } from "../../base/arrays.js";
import { clipped, refuse, show } from "../../base/errors.js";

/** The bounds of cells in a text. A row of n cells has n + 1 bounds, and a cell ends one before the next bound. */
export class CellBounds {
  rowCount = 0;
  size = 0;
  bounds = new Int32Array(1024);
  rowStart = new Int32Array(256);
  /** Each row's number in its file. */
  lines = new Int32Array(256);

  add(bound: number): void {
    if (this.size === this.bounds.length) this.bounds = withRoom(this.bounds, this.size + 1);
    this.bounds[this.size++] = bound;
  }

  /** Makes a row of the bounds that were added since the last one. */
  keepRow(line: number): void {
    this.rowStart = withRoom(this.rowStart, this.rowCount + 2);
    this.lines = withRoom(this.lines, this.rowCount + 2);
    this.lines[this.rowCount++] = line;
    this.rowStart[this.rowCount] = this.size;
  }

  /** A copy with only these rows. */
  only(rows: Iterable<number>): CellBounds {
    const kept = new CellBounds();
    for (const row of rows) {
      for (let at = this.rowStart[row]; at < this.rowStart[row + 1]; at++) kept.add(this.bounds[at]);
      kept.keepRow(this.lines[row]);
    }
    return kept;
  }

  dropRow(): void {
    this.size = this.rowStart[this.rowCount];
  }
}

/** A cell without the spaces and quotes around it. Spaces inside quotes are kept. */
export function cellText(text: string, from: number, to: number): string {
  const cell = text.slice(from, to);
  const trimmed = cell.trim();
  return trimmed[0] === '"' && /^[ \t]*"/.test(cell) ? trimmed.slice(1, -1).replaceAll('""', '"') : trimmed;
}

/** Where a sheet came from, and how its places are named. */
export interface Origin {
  readonly name: string;
  /** `null` for a format that tells numbers from text: there, a cell without quotes is a number with a point. */
  readonly delimiter: string | null;
  /** What the format calls a row: "line", "row", "feature". */
  readonly rowWord: string;
  /** 0 where the headers have no row of their own. */
  readonly headerLine: number;
  /** By column: its number in the file, where empty columns were left out. */
  readonly columnNumbers?: readonly number[];
  /** By row of the file: the area of its polygon, or 0. */
  readonly areas?: readonly number[];
  /** By row of the file: the properties of its feature, as they stand there. */
  readonly properties?: readonly object[];
}

/** How a sheet was derived from the one in its file. */
interface Derivation {
  /** By column: what the other rows of a header of several rows call it. */
  readonly aliases?: readonly (readonly string[])[];
  /** By row: its number among all rows, from 1, where some are left out. */
  readonly rowNumbers?: Int32Array;
  /** The sheet before `where` left rows out, and the columns that it went by. */
  readonly filter?: { readonly whole: Sheet; readonly columns: readonly number[] };
}

export const TABLE_NAMES = ["items", "sets", "covers", "knapsacks", "clusters", "settings", "constraints"] as const;
/** The names that a file or a sheet is taken to have misspelt. One called "constraint" may well hold something else. */
export const SURE_TABLE_NAMES = TABLE_NAMES.filter((name) => name !== "constraints");
export type TableName = (typeof TABLE_NAMES)[number];
export type Sheets = Partial<Record<TableName, Sheet>>;

/** In a workbook, the text of a formula that has no saved value. */
export const UNCOMPUTED = "#UNCOMPUTED";

export class Sheet {
  readonly name: string;
  readonly rowCount: number;

  constructor(
    readonly origin: Origin,
    readonly headers: readonly string[],
    readonly text: string,
    private readonly cells: CellBounds,
    private readonly derivation: Derivation = {},
  ) {
    this.name = origin.name;
    this.rowCount = cells.rowCount;
  }

  /** The same sheet under another header, which takes the place of its first `skipped` rows too. */
  withHeader(headers: readonly string[], aliases: readonly (readonly string[])[], skipped: number): Sheet {
    return new Sheet(this.origin, headers, this.text, this.cells.only(sequence(this.rowCount).subarray(skipped)), {
      aliases,
    });
  }

  /** The same sheet with only these rows. `filterColumns` are the columns of `where`, if that has chosen them. */
  withRows(rows: ArrayLike<number> & Iterable<number>, filterColumns?: readonly number[]): Sheet {
    const rowNumbers = Int32Array.from(rows, (row) => this.rowNumber(row));
    const filter = filterColumns ? { whole: this, columns: filterColumns } : this.derivation.filter;
    return new Sheet(this.origin, this.headers, this.text, this.cells.only(rows), {
      ...this.derivation,
      rowNumbers,
      filter,
    });
  }

  rowNumber(row: number): number {
    return this.derivation.rowNumbers?.[row] ?? row + 1;
  }

  get unfiltered(): Sheet | undefined {
    return this.derivation.filter?.whole;
  }

  get filterColumns(): readonly number[] {
    return this.derivation.filter?.columns ?? [];
  }

  /** What the other rows of a header of several rows call this column. */
  otherNames(column: number): readonly string[] {
    return this.derivation.aliases?.[column] ?? [];
  }

  /** Where the cell starts in `text`. A cell that its row lacks starts and ends at 0. */
  start(row: number, column: number): number {
    const { rowStart, bounds } = this.cells;
    const at = rowStart[row] + column;
    return at + 1 < rowStart[row + 1] ? bounds[at] : 0;
  }

  end(row: number, column: number): number {
    const { rowStart, bounds } = this.cells;
    const at = rowStart[row] + column + 1;
    return at < rowStart[row + 1] ? bounds[at] - 1 : 0;
  }

  cell(row: number, column: number): string {
    return cellText(this.text, this.start(row, column), this.end(row, column));
  }

  /** Whether a workbook's cell holds an error such as #N/A, or a formula without a value. Text there is in quotes. */
  isError(row: number, column: number): boolean {
    const start = this.start(row, column);
    return this.origin.delimiter === null && this.text[start] === "#" && this.end(row, column) > start;
  }

  /** A cell that is read as text, which an error is not. */
  textCell(row: number, column: number): string {
    return this.isError(row, column) ? this.refuseCell(row, column, "text") : this.cell(row, column);
  }

  refuseCell(row: number, column: number, expected: string, advice?: string, option?: string): never {
    const [place, cell] = [this.place(row, column), this.cell(row, column)];
    if (!this.isError(row, column))
      refuse(place, `expected ${expected}, found ${show(cell)}${advice ? `; ${advice}` : ""}`, "bad-value", option);
    if (cell === UNCOMPUTED)
      refuse(place, "this formula has no saved value: open the workbook in a spreadsheet program, and save it");
    return refuse(place, `expected ${expected}, found the error ${cell}: mend its formula, or delete the row`);
  }

  /** The first `max` cells of a column. */
  column(column: number, max = Infinity): string[] {
    return Array.from({ length: Math.min(max, this.rowCount) }, (_, row) => this.cell(row, column));
  }

  /** The row −1 is the header. */
  place(row: number, column?: number): string {
    const { name, rowWord, headerLine, columnNumbers } = this.origin;
    const line = row >= 0 && row < this.rowCount ? this.cells.lines[row] : headerLine;
    const where = line > 0 ? `${name}, ${rowWord} ${line}` : name;
    if (column === undefined) return where;
    const header = this.headers[column];
    if (rowWord === "feature") return `${where}, ${header}`;
    return `${where}, column ${columnNumbers?.[column] ?? column + 1}${header && headerLine > 0 ? ` (${clipped(header)})` : ""}`;
  }
}
