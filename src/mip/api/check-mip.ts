/** Validates a caller's integer program and options. */

import { refuse, show } from "../../base/errors.js";
import { checkOptionValues, LIMIT_OPTIONS } from "../../base/options.js";
import { isAbsent, isRow } from "../../base/values.js";
import { checkIndex, checkNumber, checkProgram } from "../../lp/simplex/check-program.js";
import type { LinearProgram } from "../../lp/simplex/program.js";
import type { CheckedMip } from "./session.js";
import type { IntegerProgram, MipOptions } from "./types.js";

export const isList = (value: unknown): value is ArrayLike<number> => Array.isArray(value) || ArrayBuffer.isView(value);

function checkIntegers(integers: unknown, columnCount: number): Uint8Array {
  const isInteger = new Uint8Array(columnCount);
  if (isAbsent(integers) || typeof integers === "boolean") return isInteger.fill(integers ? 1 : 0);
  if (!isList(integers)) refuse("integers", `expected a list of columns, or true for all, found ${show(integers)}`);
  for (let at = 0; at < integers.length; at++) {
    const column = checkIndex(integers[at], "integers", at, 0, columnCount - 1);
    // A list of flags such as [1, 0, 1] would otherwise be misread in silence.
    if (isInteger[column])
      refuse(`integers[${at}]`, `the column ${column} is repeated; list the integer columns, not a flag for each`);
    isInteger[column] = 1;
  }
  return isInteger;
}

const KEYS = "sense objective offset lower upper rows rowLower rowUpper columnStart rowIndex values integers".split(
  " ",
);
const FOREIGN_INTEGER_KEY = /^(int|binar|general|is_?int|v(ar)?_?type)/i;
const ROW_KEYS = ["values", "columns", "lower", "upper"];

/** Apart from a label, any unknown key might have been meant to change the program. */
function rejectUnknownKeys(object: object, known: readonly string[], place: string): void {
  for (const [key, value] of Object.entries(object)) {
    if (known.includes(key) || isAbsent(value) || ["name", "id"].includes(key)) continue;
    refuse(place + key, `this key is not supported; the keys are ${known.join(", ")}`);
  }
}

export function checkMip(given: IntegerProgram): CheckedMip {
  if (!isRow(given as unknown)) refuse("program", `expected an object, found ${show(given)}`);
  if ("variables" in given)
    refuse("variables", "solveMip takes numbered columns; use solveModel for a model with names");
  const { integers, ...linear } = given;
  const foreign = Object.keys(linear).find((key) => FOREIGN_INTEGER_KEY.test(key));
  if (foreign)
    refuse(
      foreign,
      'this key is not supported; list the columns in "integers", and give a binary one the upper bound 1',
    );
  // The check of a linear program has advice for many keys of other libraries, so it comes first.
  const program = checkProgram(linear as LinearProgram);
  rejectUnknownKeys(given, KEYS, "");
  if ("rows" in given && Array.isArray(given.rows))
    for (const [at, row] of given.rows.entries()) rejectUnknownKeys(row, ROW_KEYS, `rows[${at}].`);
  return {
    program,
    isInteger: checkIntegers(integers, program.objective.length),
    notes: [],
    nameOfRow: (row) => `row ${row}`,
  };
}

/** Checks all options but `start`, whose form is the caller's matter. Returns them without those that are left out. */
export function checkMipOptions(options: unknown): Omit<MipOptions, "start"> & { start?: unknown } {
  const known = { ...LIMIT_OPTIONS, start: ["", () => true] } as const;
  return checkOptionValues(options, known, () => `unknown option; the options are ${Object.keys(known).join(", ")}`);
}

export function checkStart(start: unknown, { isInteger: { length } }: CheckedMip): ArrayLike<number> {
  if (!isList(start)) refuse("options.start", `expected a list with a value for each column, found ${show(start)}`);
  if (start.length !== length) refuse("options.start", `has ${start.length} entries, expected ${length}`);
  for (let column = 0; column < length; column++) checkNumber(start[column], "options.start", column);
  return start;
}
