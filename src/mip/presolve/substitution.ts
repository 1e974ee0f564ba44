/**
 * Solves an equation for one of its columns, and substitutes that column everywhere. The equation then carries the column's
 * bounds, unless other rows imply them. This covers doubleton equations, slack columns and implied free columns.
 */

import { cleanSum } from "../../base/rounding-error.js";
import { Activity, sideOf } from "./activity.js";
import type { EditableProgram } from "./editable-program.js";

/** The column's coefficient is at least this fraction of the equation's largest, so that rounding errors grow little. */
const MIN_PIVOT = 1e-3;
/** A column in more rows than this is substituted only by a doubleton equation. */
const MAX_ROWS = 4;
/** A substitution may add this many nonzeros. */
const MAX_FILL = 4;
/** An integer column's cost is not spread over more columns than this. In set partitioning, that would spoil the first basis. */
const MAX_CHANGED_COSTS = 10;

const activity = new Activity();

export function substituteColumns(program: EditableProgram): void {
  const { rows, rowLower, rowUpper } = program;
  const rowCounts = new Int32Array(program.lower.length);
  for (let row = 0; row < rowLower.length; row++)
    if (program.open(row)) for (let e = rows.start[row]; e < rows.end[row]; e++) rowCounts[rows.index[e]]++;
  for (let row = 0; row < rowLower.length; row++) {
    if (rowLower[row] !== rowUpper[row] || !program.open(row) || rows.length(row) < 2) continue;
    const index = rows.index.slice(rows.start[row], rows.end[row]);
    const value = rows.value.slice(rows.start[row], rows.end[row]);
    const largest = value.reduce((max, entry) => Math.max(max, Math.abs(entry)), 0);
    const isAllInteger = index.every((column) => program.isInteger[column] === 1);
    for (let at = 0; at < index.length; at++) {
      const column = index[at];
      const pivot = value[at];
      const fill = (rowCounts[column] - 1) * (index.length - 2) - index.length;
      if (Math.abs(pivot) < MIN_PIVOT * largest) continue;
      if (index.length > MAX_CHANGED_COSTS && program.objective[column] !== 0 && program.isInteger[column]) continue;
      if (index.length > 2 && (rowCounts[column] > MAX_ROWS || fill > MAX_FILL)) continue;
      if (program.isInteger[column]) {
        // The other columns must make this one whole.
        const isMultiple = (entry: number): boolean => Number.isInteger(entry / pivot);
        if (!isAllInteger || !isMultiple(rowUpper[row]) || !value.every(isMultiple)) continue;
      }
      const isImpliedFree = index.length > 2 && rowCounts[column] > 1 && hasImpliedBounds(program, column);
      if (index.length > 2 && rowCounts[column] > 1 && !isImpliedFree) continue;
      eliminate(program, row, column, pivot, isImpliedFree);
      break;
    }
  }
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
      if (side === Infinity || activity.measure(program, row, sign, side, column).openTerms > 0) continue;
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
