/**
 * Solves an equation for one of its columns, and substitutes that column everywhere. The equation then carries the column's
 * bounds, unless other rows imply them. This covers doubleton equations, slack columns and implied free columns.
 */

import { cleanSum } from "../../base/rounding-error.js";
import type { Task } from "../../base/work.js";
import { Activity, sideOf } from "./activity.js";
import type { EditableProgram } from "./editable-program.js";

/** The column's coefficient is at least this fraction of the equation's largest, so that rounding errors grow little. */
const MIN_PIVOT = 1e-3;
/** A column in more rows than this is substituted only by a doubleton equation. */
const MAX_ROWS = 4;
/** Testing each column of a longer equation for implied bounds would take time quadratic in its length. */
const MAX_LENGTH = 100;
/** A substitution may add this many nonzeros. */
const MAX_FILL = 4;
/** A pass may take this many times the work of reading the rows once. Each substitution into a long row reads all of it. */
const MAX_EFFORT = 30;

const activity = new Activity();

export function* substituteColumns(program: EditableProgram): Task {
  const { rows, rowLower, rowUpper, work } = program;
  const startedAt = work.done;
  const rowCounts = new Int32Array(program.lower.length);
  for (let row = 0; row < rowLower.length; row++)
    if (program.compact(row)) for (let e = rows.start[row]; e < rows.end[row]; e++) rowCounts[rows.index[e]]++;
  const end = work.done + MAX_EFFORT * (work.done - startedAt);
  for (let row = 0; row < rowLower.length && work.done <= end; row++) {
    if (rowLower[row] === rowUpper[row] && program.compact(row) && rows.length(row) >= 2)
      substituteFrom(program, row, rowCounts);
    if (work.due()) yield;
  }
}

/** Substitutes the first column of the compacted equation that is worth it. `rowCounts` says about how many rows hold each column. */
function substituteFrom(program: EditableProgram, row: number, rowCounts: Int32Array): void {
  const { rows, isInteger } = program;
  const length = rows.length(row);
  let largest = 0;
  for (let e = rows.start[row]; e < rows.end[row]; e++) largest = Math.max(largest, Math.abs(rows.value[e]));
  for (let e = rows.start[row]; e < rows.end[row]; e++) {
    const column = rows.index[e];
    const pivot = rows.value[e];
    const fill = (rowCounts[column] - 1) * (length - 2) - length;
    if (Math.abs(pivot) < MIN_PIVOT * largest || (length > 2 && (rowCounts[column] > MAX_ROWS || fill > MAX_FILL)))
      continue;
    // An integer column that adds up several others is often the best one to branch on.
    if (isInteger[column] && (length > 2 || !staysWhole(program, row, pivot))) continue;
    const mustBeImpliedFree = length > 2 && rowCounts[column] > 1;
    if (mustBeImpliedFree && (length > MAX_LENGTH || !hasImpliedBounds(program, column))) continue;
    eliminate(program, row, column, pivot, mustBeImpliedFree);
    return;
  }
}

/** Whether the other columns of the equation make the one with this coefficient an integer. */
function staysWhole({ rows, rowUpper, isInteger }: EditableProgram, row: number, pivot: number): boolean {
  for (let e = rows.start[row]; e < rows.end[row]; e++)
    if (!isInteger[rows.index[e]] || !Number.isInteger(rows.value[e] / pivot)) return false;
  return Number.isInteger(rowUpper[row] / pivot);
}

/** Whether the column's rows, with the bounds of the other columns, keep it within its own bounds. */
function hasImpliedBounds(program: EditableProgram, column: number): boolean {
  const lower = program.lower[column];
  const upper = program.upper[column];
  let isLowerImplied = lower === -Infinity;
  let isUpperImplied = upper === Infinity;
  for (const row of program.rowsOf(column)) {
    for (let sign = -1; sign <= 1; sign += 2) {
      const side = sideOf(program, row, sign);
      if (side === Infinity || activity.measure(program, row, sign, side, column).infiniteTerms > 0) continue;
      const entry = sign * program.entry(row, column);
      if (entry > 0) isUpperImplied ||= activity.slack / entry <= upper;
      else isLowerImplied ||= activity.slack / entry >= lower;
    }
  }
  return isLowerImplied && isUpperImplied;
}

function eliminate(program: EditableProgram, row: number, column: number, pivot: number, isImpliedFree: boolean): void {
  const { rows, rowLower, rowUpper, lower, upper } = program;
  const rhs = rowUpper[row];
  rows.take(row, column);
  const index = rows.index.slice(rows.start[row], rows.end[row]);
  const value = rows.value.slice(rows.start[row], rows.end[row]).map((entry) => -entry / pivot);
  rowLower[row] = cleanSum(rhs, -pivot * (pivot > 0 ? upper[column] : lower[column]));
  rowUpper[row] = cleanSum(rhs, -pivot * (pivot > 0 ? lower[column] : upper[column]));
  // The equation may itself be what implies the bounds. It then holds whatever the other columns are.
  if (isImpliedFree) program.removeRow(row);
  program.substitute({ column, constant: rhs / pivot, index, value });
}
