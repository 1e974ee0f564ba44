/** The drivers of a general solve: one that blocks, and one that shares the event loop. */

import { refuse, show } from "../../base/errors.js";
import { nextTask, TURN_MS } from "../../base/event-loop.js";
import { checkOptionValues, LIMIT_OPTIONS } from "../../base/options.js";
import { isAbsent, isRow } from "../../base/values.js";
import { checkIndex, checkNumber, checkProgram } from "../../lp/simplex/check-program.js";
import type { LinearProgram } from "../../lp/simplex/program.js";
import { type CheckedMip, MipSession } from "./session.js";
import type { IntegerProgram, MipOptions, MipResult } from "./types.js";

const isList = (value: unknown): value is ArrayLike<number> => Array.isArray(value) || ArrayBuffer.isView(value);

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
const ROW_KEYS = ["values", "columns", "lower", "upper"];

/** Text can only be a label. Anything else under an unknown key might have been meant to change the program. */
function rejectUnknownKeys(object: object, known: readonly string[], place: string): void {
  for (const [key, value] of Object.entries(object)) {
    if (known.includes(key) || isAbsent(value) || ["name", "id"].includes(key)) continue;
    refuse(place + key, `this key is not supported; the keys are ${known.join(", ")}`);
  }
}

function checkMip(given: IntegerProgram): CheckedMip {
  if (!isRow(given as unknown)) refuse("program", `expected an object, found ${show(given)}`);
  if ("variables" in given)
    refuse("variables", "solveMip takes numbered columns; use solveModel for a model with names");
  rejectUnknownKeys(given, KEYS, "");
  const { integers, ...linear } = given;
  const program = checkProgram(linear as LinearProgram);
  if ("rows" in given) for (const [at, row] of given.rows.entries()) rejectUnknownKeys(row, ROW_KEYS, `rows[${at}].`);
  return { program, isInteger: checkIntegers(integers, program.objective.length), nameOfRow: (row) => `row ${row}` };
}

/** Checks all options but `start`, whose form is the caller's matter. Returns them without those that are left out. */
export function checkMipOptions(options: unknown): Omit<MipOptions, "start"> & { start?: unknown } {
  const known = { ...LIMIT_OPTIONS, start: ["", () => true] } as const;
  return checkOptionValues(options, known, () => `unknown option; the options are ${Object.keys(known).join(", ")}`);
}

function sessionOf(program: IntegerProgram, given: MipOptions | undefined): MipSession {
  const started = performance.now();
  const checked = checkMip(program);
  const { start, ...options } = checkMipOptions(given);
  if (start === undefined) return new MipSession(checked, options, started);
  const { length } = checked.isInteger;
  if (!isList(start)) refuse("options.start", `expected a list with a value for each column, found ${show(start)}`);
  if (start.length !== length) refuse("options.start", `has ${start.length} entries, expected ${length}`);
  for (let j = 0; j < length; j++) checkNumber(start[j], "options.start", j);
  return new MipSession(checked, { ...options, start }, started);
}

export function drive(session: MipSession): MipResult {
  session.advance(Infinity);
  return session.result();
}

export async function driveAsync(session: MipSession): Promise<MipResult> {
  do await nextTask();
  while (!session.advance(TURN_MS));
  return session.result();
}

/** Solves a mixed-integer program. Infeasible, unbounded and a limit are statuses; only malformed input throws. */
export function solveMip(program: IntegerProgram, options?: MipOptions): MipResult {
  return drive(sessionOf(program, options));
}

/** The same, in short turns between which other tasks run. */
export async function solveMipAsync(program: IntegerProgram, options?: MipOptions): Promise<MipResult> {
  return driveAsync(sessionOf(program, options));
}
