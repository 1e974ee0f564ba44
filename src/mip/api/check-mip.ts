/** Validates a caller's integer program and options. */

import { refuse, show } from "../../base/errors.js";
import { checkOptionValues, LIMIT_OPTIONS } from "../../base/options.js";
import { isAbsent, type Row } from "../../base/values.js";
import { checkIndex, checkList, checkNumber, checkProgram, isList } from "../../lp/simplex/check-program.js";
import type { CheckedMip } from "./session.js";
import type { IntegerProgram, MipOptions } from "./types.js";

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

/** Apart from a label, any unknown key might have been meant to change the program. */
function rejectUnknownKeys(object: object, linearKeys: readonly string[], prefix: string): void {
  const known = prefix ? linearKeys : [...linearKeys, "integers"];
  for (const key in object) {
    if (known.includes(key) || isAbsent((object as Row)[key]) || key === "name" || key === "id") continue;
    if (key === "variables")
      refuse(prefix + key, "solveMip takes numbered columns; use solveModel for a model with names");
    refuse(prefix + key, `this key is not supported; the keys are ${known.join(", ")}`);
  }
}

export function checkMip(given: IntegerProgram): CheckedMip {
  const program = checkProgram(given, rejectUnknownKeys);
  return {
    program,
    isInteger: checkIntegers(given.integers, program.objective.length),
    notes: [],
    nameOfRow: (row) => `row ${row}`,
  };
}

const OPTIONS = { ...LIMIT_OPTIONS, start: ["", () => true] } as const;

/** Checks all options but `start`, whose form is the caller's matter. Returns them without those that are left out. */
export function checkMipOptions(options: unknown): Omit<MipOptions, "start"> & { start?: unknown } {
  return checkOptionValues(
    options,
    OPTIONS,
    () => `unknown option; the options are ${Object.keys(OPTIONS).join(", ")}`,
  );
}

export function checkStart(start: unknown, { isInteger }: CheckedMip): ArrayLike<number> {
  const place = "options.start";
  return Array.from(checkList(place, start, isInteger.length), (value, column) => checkNumber(value, place, column));
}
