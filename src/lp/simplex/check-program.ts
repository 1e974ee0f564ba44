/** Validates a caller's linear program. */
import { refuse, show } from "../../base/errors.js";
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

export function checkIndex(value: number, place: string, at: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  return refuse(
    at < 0 ? place : `${place}[${at}]`,
    `expected a whole number from ${least} to ${most}, found ${show(value)}`,
  );
}

export function checkProgram(lp: LinearProgram): Program {
  if (typeof lp !== "object" || lp === null) refuse("program", `expected an object, found ${show(lp)}`);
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
