/** Validates a caller's linear program. */

import { refuse, show } from "../../base/errors.js";
import { type ColumnProgram, type Constraint, type LinearProgram, type Program, ProgramBuilder } from "./program.js";

export const isList = (value: unknown): value is ArrayLike<number> => Array.isArray(value) || ArrayBuffer.isView(value);

export function checkList(place: string, value: unknown, length?: number): ArrayLike<number> {
  if (!isList(value)) refuse(place, `expected an array, found ${show(value)}`);
  if (length !== undefined && value.length !== length) refuse(place, `has ${value.length} entries, expected ${length}`);
  return value;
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

/** Refuses keys other than the `known` ones. `prefix` starts the place of a row's keys, and is empty for the program's own. */
export type KeyCheck = (object: object, known: readonly string[], prefix: string) => void;

const KEYS = [
  "sense",
  "objective",
  "offset",
  "lower",
  "upper",
  "rows",
  "rowLower",
  "rowUpper",
  "columnStart",
  "rowIndex",
  "values",
];
const ROW_KEYS = ["values", "columns", "lower", "upper"];

export function checkProgram(lp: LinearProgram, checkKeys: KeyCheck): Program {
  if (typeof lp !== "object" || lp === null) refuse("program", `expected an object, found ${show(lp)}`);
  checkKeys(lp, KEYS, "");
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
  const objective = checkList("objective", lp.objective);
  const lower = lp.lower === undefined ? null : checkList("lower", lp.lower, objective.length);
  const upper = lp.upper === undefined ? null : checkList("upper", lp.upper, objective.length);
  for (let j = 0; j < objective.length; j++) {
    builder.addColumn(
      checkNumber(objective[j], "objective", j),
      lower ? checkNumber(lower[j], "lower", j, -Infinity) : 0,
      upper ? checkNumber(upper[j], "upper", j, Infinity) : Infinity,
    );
  }
  if ("columnStart" in lp) addColumns(builder, lp);
  else for (let i = 0; i < checkList("rows", lp.rows).length; i++) addRow(builder, lp.rows[i], `rows[${i}]`, checkKeys);
  return builder.build(sense);
}

function addRow(builder: ProgramBuilder, row: Constraint, place: string, checkKeys: KeyCheck): void {
  const columnCount = builder.objective.length;
  checkKeys(row, ROW_KEYS, `${place}.`);
  const [valuesPlace, columnsPlace] = [`${place}.values`, `${place}.columns`];
  const values = checkList(valuesPlace, row?.values, row?.columns ? undefined : columnCount);
  const columns = row.columns && checkList(columnsPlace, row.columns, values.length);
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
  const rowCount = checkList("rowLower", lp.rowLower).length;
  checkList("rowUpper", lp.rowUpper, rowCount);
  for (let i = 0; i < rowCount; i++) {
    builder.addRow(
      checkNumber(lp.rowLower[i], "rowLower", i, -Infinity),
      checkNumber(lp.rowUpper[i], "rowUpper", i, Infinity),
    );
  }
  const start = checkList("columnStart", lp.columnStart, builder.objective.length + 1);
  const size = checkList("rowIndex", lp.rowIndex).length;
  checkList("values", lp.values, size);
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
