/** Validates a caller's linear program. */

import { refuse, show } from "../../base/errors.js";
import { isMisspelling } from "../../base/spelling.js";
import type { Row } from "../../base/values.js";
import { isAbsent } from "../../base/values.js";
import { type ColumnProgram, type Constraint, type LinearProgram, type Program, ProgramBuilder } from "./program.js";

function list(place: string, value: unknown, length?: number): ArrayLike<number> {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) refuse(place, `expected an array, found ${show(value)}`);
  const values = value as ArrayLike<number>;
  if (length !== undefined && values.length !== length)
    refuse(place, `has ${values.length} entries, expected ${length}`);
  return values;
}

/** A finite number, or `open`: the infinity that means "no bound". `at` completes the place. */
export function checkNumber(value: unknown, place: string, at = -1, open = 0): number {
  if (Number.isFinite(value) || value === open) return value as number;
  const expected = open === 0 ? "a finite number" : `a finite number or ${open}`;
  return refuse(at < 0 ? place : `${place}[${at}]`, `expected ${expected}, found ${show(value)}`);
}

export function checkIndex(value: number, place: string, at: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  return refuse(
    at < 0 ? place : `${place}[${at}]`,
    `expected a whole number from ${min} to ${max}, found ${show(value)}`,
  );
}

const INTEGERS = "solveLp has no integer variables; use solveMip, or remove the key";

/** Keys of other libraries that would change the program, in plain form, with what to write instead. */
const FOREIGN_KEYS: readonly (readonly [key: RegExp, advice: string])[] = [
  [
    /^(direction|optype|optimi[sz]e|max(imi[sz]e)?|min(imi[sz]e)?|ismax\w*|objsense|objectivesense|goal)$/,
    'use "sense": "maximize" or "minimize"',
  ],
  [/^(int(s|egers?|egrality)?|binar(y|ies)|generals?|isinteger|vartypes?|vtype|intcon)$/, INTEGERS],
  [/^(semicontinuous|sos[12]?|quadratic|hessian|q)$/, "only linear terms are supported"],
  [
    /^(lb|lowerbounds?|collower|bounds|unrestricted|free)$/,
    'use "lower" and "upper", with -Infinity and Infinity for none',
  ],
  [/^(ub|upperbounds?|colupper)$/, 'use "upper"'],
  [/^(constraints|subjectto|[ab](ub|eq)|equalities|inequalities)$/, 'use "rows"'],
  [/^(constant|objectiveconstant|objectiveoffset)$/, 'use "offset"'],
];
const FOREIGN_ROW_KEYS: typeof FOREIGN_KEYS = [
  [/^(min(imum)?|lb|lo|low|lhs|lowerbound|ge|geq|gte|atleast)$/, 'use "lower"'],
  [/^(max(imum)?|ub|up|hi|high|upperbound|le|leq|lte|atmost)$/, 'use "upper"'],
  [/^(equals?|equalto|eq|fixed)$/, 'use "lower" and "upper" with the same number'],
  [/^(rhs|bounds?|bnds|range|op|operator|relation|sense)$/, 'use "lower", "upper" or both'],
  [/^(indices|index|indexes|cols|vars|variables)$/, 'use "columns"'],
];

function rejectForeignKeys(
  object: object,
  ours: readonly string[],
  foreign: typeof FOREIGN_KEYS,
  prefix: string,
): void {
  for (const key in object) {
    if (ours.includes(key)) continue;
    const value = (object as Row)[key];
    const saysNothing = isAbsent(value) || (Array.isArray(value) && value.length === 0);
    const plain = key.toLowerCase().replace(/[\s_-]/g, "");
    const meant = ours.find(
      (name) => isAbsent((object as Row)[name]) && (plain === name.toLowerCase() || isMisspelling(plain, name)),
    );
    const advice = foreign.find(([pattern]) => pattern.test(plain))?.[1] ?? (meant && `did you mean "${meant}"?`);
    if (advice && !saysNothing && !(advice === INTEGERS && value === false))
      refuse(prefix + key, `this key is not read, and would change the program: ${advice}`);
  }
}

const KEYS = ["sense", "objective", "offset", "lower", "upper", "rows"];
const COLUMN_KEYS = ["rowLower", "rowUpper", "columnStart", "rowIndex", "values"];
const ROW_KEYS = ["values", "columns", "lower", "upper"];

export function checkProgram(lp: LinearProgram): Program {
  if (typeof lp !== "object" || lp === null) refuse("program", `expected an object, found ${show(lp)}`);
  rejectForeignKeys(lp, [...KEYS, ...COLUMN_KEYS], FOREIGN_KEYS, "");
  const mixed = ("columnStart" in lp ? ["rows"] : ["rowLower", "rowUpper"]).find(
    (key) => (lp as unknown as Record<string, unknown[]>)[key]?.length > 0,
  );
  if (mixed)
    refuse(mixed, 'belongs to the other form: give "rows" with their own bounds, or compressed columns, not both');
  const sense = lp.sense ?? "minimize";
  if (sense !== "minimize" && sense !== "maximize")
    refuse("sense", `expected "minimize" or "maximize", found ${show(sense)}`);
  const builder = new ProgramBuilder();
  builder.offset = checkNumber(lp.offset ?? 0, "offset");
  const objective = list("objective", lp.objective);
  const lower = lp.lower === undefined ? null : list("lower", lp.lower, objective.length);
  const upper = lp.upper === undefined ? null : list("upper", lp.upper, objective.length);
  for (let j = 0; j < objective.length; j++) {
    builder.addColumn(
      checkNumber(objective[j], "objective", j),
      lower ? checkNumber(lower[j], "lower", j, -Infinity) : 0,
      upper ? checkNumber(upper[j], "upper", j, Infinity) : Infinity,
    );
  }
  if ("columnStart" in lp) addColumns(builder, lp);
  else for (let i = 0; i < list("rows", lp.rows).length; i++) addRow(builder, lp.rows[i], `rows[${i}]`);
  return builder.build(sense);
}

function addRow(builder: ProgramBuilder, row: Constraint, place: string): void {
  const columnCount = builder.objective.length;
  rejectForeignKeys(row, ROW_KEYS, FOREIGN_ROW_KEYS, `${place}.`);
  const [valuesPlace, columnsPlace] = [`${place}.values`, `${place}.columns`];
  const values = list(valuesPlace, row?.values, row?.columns ? undefined : columnCount);
  const columns = row.columns && list(columnsPlace, row.columns, values.length);
  const i = builder.addRow(
    checkNumber(row.lower ?? -Infinity, `${place}.lower`, -1, -Infinity),
    checkNumber(row.upper ?? Infinity, `${place}.upper`, -1, Infinity),
  );
  for (let e = 0; e < values.length; e++) {
    const j = columns ? checkIndex(columns[e], columnsPlace, e, 0, columnCount - 1) : e;
    builder.entries.add(i, j, checkNumber(values[e], valuesPlace, e));
  }
}

function addColumns(builder: ProgramBuilder, lp: ColumnProgram): void {
  const rowCount = list("rowLower", lp.rowLower).length;
  list("rowUpper", lp.rowUpper, rowCount);
  for (let i = 0; i < rowCount; i++) {
    builder.addRow(
      checkNumber(lp.rowLower[i], "rowLower", i, -Infinity),
      checkNumber(lp.rowUpper[i], "rowUpper", i, Infinity),
    );
  }
  const start = list("columnStart", lp.columnStart, builder.objective.length + 1);
  const size = list("rowIndex", lp.rowIndex).length;
  list("values", lp.values, size);
  checkIndex(start[0], "columnStart", 0, 0, 0);
  checkIndex(start[start.length - 1], "columnStart", start.length - 1, size, size);
  for (let j = 0; j + 1 < start.length; j++) {
    const end = checkIndex(start[j + 1], "columnStart", j + 1, start[j], size);
    for (let e = start[j]; e < end; e++) {
      builder.entries.add(
        checkIndex(lp.rowIndex[e], "rowIndex", e, 0, rowCount - 1),
        j,
        checkNumber(lp.values[e], "values", e),
      );
    }
  }
}
