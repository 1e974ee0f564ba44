/** A sheet read as one kind of table: its columns by key, and its cells as ids, numbers, flags and lists. */
import { abridge, refuse, show } from "../../base/errors.js";
import { isMisspelling } from "../../base/spelling.js";
import { COLUMNS, plainHeader, type TableKind } from "./headers.js";
import { type DecimalMark, marksShown, readNumber } from "./numbers.js";
import { unguard } from "./records.js";
import type { Sheet } from "./sheet.js";

/** What all tables of one input share. */
export interface Conventions {
  /** Key to header, as the user mapped them. */
  readonly columns: Readonly<Record<string, string>>;
  readonly decimal: DecimalMark | undefined;
  /** The decimal marks that the input's number columns show. */
  readonly marks: Set<DecimalMark>;
}

const NUMERIC = ["profit", "cost", "capacity", "count", "maxSets", "distance", "radius", "lat", "lon", "x", "y"];
const TOTAL = /^((grand|sub)[ -]?)?(totals?|sum|summe|gesamt(summe|ergebnis)?|totaa?le?|somme|total général)\s*:?$/i;
const YES = /^(true|yes|y|t|1|x|✓|wahr|ja|vrai|oui|verdadero|s[ií])$/i;
const NO = /^(false|no|n|f|0|-|falsch|nein|faux|non|falso)$/i;

export class Table {
  readonly rowCount: number;
  private readonly columnOf = new Map<string, number>();

  constructor(
    readonly sheet: Sheet,
    readonly kind: TableKind,
    private readonly conventions: Conventions,
  ) {
    this.rowCount = sheet.lines.length;
    const plain = sheet.header.cells.map((cell) => plainHeader(cell));
    const keys = Object.keys(COLUMNS[kind]);
    const mapped = (key: string, at: number): boolean =>
      Object.hasOwn(conventions.columns, key) &&
      plainHeader(conventions.columns[key], true) === plainHeader(sheet.header.cells[at], true);
    const tests = [
      mapped,
      (key: string, at: number) => plain[at] === key.toLowerCase(),
      (key: string, at: number) => COLUMNS[kind][key].includes(plain[at]),
    ];
    for (const test of tests) for (const key of keys) if (!this.has(key)) this.#claim(key, (at) => test(key, at));
    for (const key of NUMERIC)
      if (this.has(key)) for (const mark of marksShown(this.#cells(key))) conventions.marks.add(mark);
  }

  #claim(key: string, test: (at: number) => boolean): void {
    const { header, name } = this.sheet;
    const taken = new Set(this.columnOf.values());
    const [first, second] = [...header.cells.keys()].filter((at) => !taken.has(at) && test(at));
    if (second !== undefined) {
      const both = `${show(header.cells[first])} and ${show(header.cells[second])}`;
      refuse(
        `${name}, line ${header.line}, column ${second + 1}`,
        `both ${both} could be ${key}: rename one, or choose with --column ${key}=HEADER`,
      );
    }
    if (first !== undefined) this.columnOf.set(key, first);
  }

  has(key: string): boolean {
    return this.columnOf.has(key);
  }

  get unusedHeaders(): string[] {
    const taken = new Set(this.columnOf.values());
    return this.sheet.header.cells.filter((cell, at) => cell !== "" && !taken.has(at));
  }

  place(row: number, key: string): string {
    const { name, lines, header } = this.sheet;
    const column = this.columnOf.get(key);
    return `${name}, line ${lines[row] ?? header.line}${column === undefined ? "" : `, column ${column + 1} (${header.cells[column]})`}`;
  }

  require(key: string): void {
    if (this.has(key)) return;
    const found = abridge(this.sheet.header.cells.filter(Boolean).map(show));
    refuse(
      this.place(-1, key),
      `no column for ${key} among ${found}: rename one, or map it with --column ${key}=HEADER`,
    );
  }

  /** Refuses a misspelt header and a row of totals, either of which would change the answer in silence. */
  screen(): void {
    for (const key of Object.keys(COLUMNS[this.kind]).filter((known) => !this.has(known))) {
      const near = this.unusedHeaders.find((header) => isMisspelling(plainHeader(header), key));
      if (near)
        refuse(this.place(-1, key), `the header ${show(near)} is unknown, and ${key} is missing: did you mean ${key}?`);
    }
    const amounts = ["profit", "cost", "capacity"].filter((key) => this.has(key));
    for (const key of ["id", "set", "item"].filter((label) => this.has(label))) {
      const cells = this.#cells(key);
      const row = cells.findIndex((cell) => TOTAL.test(cell));
      if (row < 0) continue;
      const isSum = (amount: string): boolean => {
        const values = this.numbers(amount).map((value) => value ?? 0);
        const [above, below] = [values.slice(0, row), values.slice(row + 1)].map((part) =>
          part.reduce((total, value) => total + value, 0),
        );
        return [above, above + below].some((total) => total > 0 && Math.abs(total - values[row]) <= 0.005 * total);
      };
      if ((row === cells.length - 1 && row > 0 && key === "id") || amounts.some(isSum)) {
        refuse(
          this.place(row, key),
          `${show(cells[row])} looks like a total row: delete it, or rename it if it is a real entry`,
        );
      }
    }
  }

  #cells(key: string): string[] {
    const column = this.columnOf.get(key);
    return column === undefined ? new Array(this.rowCount).fill("") : this.sheet.columns[column];
  }

  /** An empty cell is `undefined`. */
  texts(key: string): (string | undefined)[] {
    return this.#cells(key).map((cell) => (cell === "" ? undefined : unguard(cell)));
  }

  ids(key: string): string[] {
    this.require(key);
    return this.texts(key).map(
      (id, row) =>
        id ?? refuse(this.place(row, key), "is empty: give the row an id, or delete it if it is a total or a note"),
    );
  }

  numbers(key: string): (number | undefined)[] {
    const cells = this.#cells(key);
    const { decimal, marks: overall } = this.conventions;
    const own = marksShown(cells);
    const shown = own.size > 0 ? own : overall;
    const mark = decimal ?? (shown.size === 1 ? [...shown][0] : undefined);
    return cells.map((cell, row) => {
      if (cell === "") return undefined;
      if (/^\d{1,15}$/.test(cell)) return Number(cell);
      const [byPoint, byComma] = [readNumber(cell, "."), readNumber(cell, ",")];
      const readings = decimal ? [readNumber(cell, decimal)] : [byPoint, byComma];
      const [value, other] = readings.filter((reading) => Number.isFinite(reading));
      if (value === undefined) refuse(this.place(row, key), `expected a number, found ${show(cell)}`);
      if (other === undefined || other === value) return value;
      // Degrees never reach the thousands, and a file split at commas does not group digits with points.
      if (key === "lat" || key === "lon") return cell.includes(",") ? byComma : byPoint;
      if (mark) return mark === "." ? byPoint : byComma;
      if (this.sheet.delimiter === "," && cell.includes(".")) return byPoint;
      return refuse(
        this.place(row, key),
        `${show(cell)} is ambiguous: it could be ${byPoint} or ${byComma}; settle it with --decimal point or --decimal comma`,
      );
    });
  }

  flags(key: string): (true | undefined)[] {
    return this.#cells(key).map((cell, row) => {
      if (YES.test(cell.trim())) return true;
      return cell === "" || NO.test(cell.trim())
        ? undefined
        : refuse(this.place(row, key), `expected true or false, found ${show(cell)}`);
    });
  }

  /**
   * Lists split at the first of ; | line end , that the column uses, else at spaces. A cell that is one known id stays
   * whole.
   */
  lists(key: string, known: ReadonlySet<string> = new Set()): (string[] | undefined)[] {
    const cells = this.texts(key);
    const isPlainList = (cell: string | undefined): cell is string =>
      cell !== undefined && !known.has(cell) && cell[0] !== "[";
    const separator = [";", "|", "\n", ","].find((mark) =>
      cells.some((cell) => isPlainList(cell) && cell.includes(mark)),
    );
    return cells.map((cell, row) => {
      if (cell === undefined) return undefined;
      if (known.has(cell)) return [cell];
      if (cell[0] === "[") return this.#jsonList(cell, row, key);
      const parts = cell.split(separator ?? /\s+/).map((part) => part.trim());
      const split = (part: string): string[] =>
        known.size === 0 || known.has(part) || !part.split(/[\s,;|]+/).every((id) => known.has(id))
          ? [part]
          : part.split(/[\s,;|]+/);
      return parts.filter(Boolean).flatMap(split);
    });
  }

  #jsonList(cell: string, row: number, key: string): string[] {
    try {
      return JSON.parse(cell);
    } catch {
      return refuse(this.place(row, key), `a list in brackets must be JSON, such as ["a","b"], found ${show(cell)}`);
    }
  }
}
