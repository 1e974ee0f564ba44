/** Numbers as people write them: with a decimal point or comma, and with or without thousands separators. */

import { refuse, show } from "../../base/errors.js";
import type { Sheet } from "./sheet.js";

export type DecimalMark = "." | ",";

const CURRENCY = /^[$€£¥]\s*|\s*[$€£¥]$/g;
const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** The whole part in groups, by decimal mark. Indian grouping (12,34,567) passes too. */
const GROUPED = {
  ".": /^[+-]?[1-9]\d{0,2}([,'’ \u00a0\u202f\u2009])(\d{2,3}\1)*\d{3}(?=\.|$)/,
  ",": /^[+-]?[1-9]\d{0,2}([.'’ \u00a0\u202f\u2009])(\d{3}\1)*\d{3}(?=,|$)/,
};

/** The value of a number as people write it, such as 1.234,5, if `mark` is its decimal mark. Otherwise it is NaN. */
export function readNumber(cell: string, mark: DecimalMark): number {
  if (mark === "." && PLAIN.test(cell)) return Number(cell);
  const text = cell.trim().replace(CURRENCY, "").replace("\u2212", "-");
  const bare = text.replace(GROUPED[mark], (grouped, separator: string) => grouped.replaceAll(separator, ""));
  const pointed = mark === "." ? bare : bare.includes(".") ? "" : bare.replace(",", ".");
  return PLAIN.test(pointed) ? Number(pointed) : Number.NaN;
}

/** A cell such as "29,3 km" without the unit that its column has. */
export const withoutSuffix = (cell: string, suffix: string | undefined): string =>
  suffix && cell.endsWith(suffix) ? cell.slice(0, -suffix.length).trimEnd() : cell;

/** How a cell of digits with at most one point is written. `grouped` is like 12.500, which may be twelve thousand. */
type Form = "whole" | "pointed" | "grouped" | "other";

const [POINT, ZERO, NINE] = [46, 48, 57];
/** With so few digits, a whole number divided by a power of ten is the nearest double. */
const MAX_DIGITS = 15;
const POWERS = Float64Array.from({ length: MAX_DIGITS + 1 }, (_, places) => Number(`1e${places}`));

/** What settles a number that its own column leaves open. */
export interface Evidence {
  /** The mark that the user gave. */
  readonly given: DecimalMark | undefined;
  /** The marks that the input's other columns show, as evidence for a cell with this separator in it. */
  readonly elsewhere: (separator: DecimalMark) => ReadonlySet<DecimalMark>;
  /** Whether a point is the decimal mark where nothing shows otherwise. A file that is split at commas does not group digits with points. */
  readonly isPointUsual?: boolean;
  /** How the user can give the mark. */
  readonly advice: string;
}

/** Reads the numbers of one column, or of the columns of a matrix, which share a decimal mark. */
export class NumberReader {
  /** The form of the cell that was last scanned. */
  private form: Form = "other";
  private shown: Set<DecimalMark> | undefined;
  private readonly settled = new Map<DecimalMark, DecimalMark | undefined>();

  constructor(
    private readonly sheet: Sheet,
    private readonly columns: readonly number[],
    private readonly evidence: Evidence,
    /** Degrees never reach the thousands, so a lone separator is their decimal mark. */
    private readonly areDegrees = false,
    private readonly suffix?: string,
  ) {}

  /** The marks that some cell can only be read with. */
  get marks(): ReadonlySet<DecimalMark> {
    if (this.shown) return this.shown;
    const { sheet } = this;
    const marks = new Set<DecimalMark>();
    for (let row = 0; row < sheet.rowCount; row++) {
      for (const column of this.columns) {
        this.#scan(row, column);
        if (this.form === "whole" || this.form === "grouped" || this.#isTyped(row, column)) continue;
        if (this.form === "pointed") marks.add(".");
        else {
          const cell = withoutSuffix(sheet.cell(row, column), this.suffix);
          const [byPoint, byComma] = [readNumber(cell, "."), readNumber(cell, ",")];
          if (Number.isNaN(byPoint) !== Number.isNaN(byComma)) marks.add(Number.isNaN(byComma) ? "." : ",");
        }
      }
    }
    this.shown = marks;
    return marks;
  }

  /** The cell's value, or NaN if it is not a number. A number that could be read in two ways is refused. */
  read(row: number, column: number): number {
    const plain = this.#scan(row, column);
    if (this.form === "whole") return plain;
    // A mark that the user gave for the amounts does not bind degrees, which need none.
    const given = this.areDegrees ? undefined : this.evidence.given;
    if (this.form === "pointed" && given !== ",") return plain;
    if (this.form === "grouped" && this.#markFor(".") === ".") return plain;
    const cell = withoutSuffix(this.sheet.cell(row, column), this.suffix);
    if (this.#isTyped(row, column)) return readNumber(cell, ".");
    const readings = (given ? [given] : ([".", ","] as const)).map((mark) => readNumber(cell, mark));
    const [value = Number.NaN, other = value] = readings.filter(Number.isFinite);
    if (Object.is(value, other)) return value;
    const mark = this.#markFor(cell.includes(",") ? "," : ".");
    if (mark) return mark === "." ? value : other;
    return refuse(
      this.sheet.place(row, column),
      `${show(cell)} is ambiguous: it could be ${value} or ${other}; ${this.evidence.advice}`,
      "ambiguous-number",
      "decimal",
    );
  }

  #isTyped(row: number, column: number): boolean {
    const { sheet } = this;
    return sheet.origin.delimiter === null && sheet.text[sheet.start(row, column)] !== '"';
  }

  /** The decimal mark of a cell such as 1.234 or 1,234, if anything settles it. */
  #markFor(separator: DecimalMark): DecimalMark | undefined {
    if (this.areDegrees) return separator;
    if (this.evidence.given) return this.evidence.given;
    if (!this.settled.has(separator)) {
      const shown = this.marks.size > 0 ? this.marks : this.evidence.elsewhere(separator);
      const usual = separator === "." && this.evidence.isPointUsual ? "." : undefined;
      this.settled.set(separator, shown.size === 1 ? [...shown][0] : usual);
    }
    return this.settled.get(separator);
  }

  /** Reads the usual cell, of digits and at most one point, in place. It sets `form`. */
  #scan(row: number, column: number): number {
    const { sheet } = this;
    const { text } = sheet;
    const from = sheet.start(row, column);
    const to = sheet.end(row, column);
    let units = 0;
    let point = -1;
    this.form = "other";
    if (to === from || to - from > MAX_DIGITS) return 0;
    for (let at = from; at < to; at++) {
      const code = text.charCodeAt(at);
      if (code >= ZERO && code <= NINE) units = 10 * units + code - ZERO;
      else if (code === POINT && point < 0 && at > from) point = at;
      else return 0;
    }
    if (point < 0) {
      this.form = "whole";
      return units;
    }
    const places = to - point - 1;
    this.form = places === 3 && point - from <= 3 && text.charCodeAt(from) !== ZERO ? "grouped" : "pointed";
    return units / POWERS[places];
  }
}

/** No number is written with more characters than this. */
const LONGEST_NUMBER = 400;

export function isNumeric(cell: string): boolean {
  if (cell.length > LONGEST_NUMBER || !/\d/.test(cell)) return false;
  return !Number.isNaN(readNumber(cell, ".")) || !Number.isNaN(readNumber(cell, ","));
}
