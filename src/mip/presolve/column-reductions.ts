/** Reductions that look at a column in all its rows. */

import type { EditableProgram } from "./editable-program.js";

/**
 * Dual fixing. If no row objects to moving a column in a direction that the objective does not mind, some optimum has the
 * column at that bound. A column for which that bound is infinite is left to the simplex, which may find it unbounded.
 */
export function fixUnlockedColumns(program: EditableProgram): void {
  const { rows, rowLower, rowUpper, objective, lower, upper } = program;
  const isLockedUp = new Uint8Array(lower.length);
  const isLockedDown = new Uint8Array(lower.length);
  const isInRows = (column: number): boolean => isLockedUp[column] + isLockedDown[column] > 0;
  for (let row = 0; row < rowLower.length; row++) {
    if (!program.compact(row)) continue;
    for (let e = rows.start[row]; e < rows.end[row]; e++) {
      if (rowUpper[row] < Infinity) (rows.value[e] > 0 ? isLockedUp : isLockedDown)[rows.index[e]] = 1;
      if (rowLower[row] > -Infinity) (rows.value[e] > 0 ? isLockedDown : isLockedUp)[rows.index[e]] = 1;
    }
  }
  for (let column = 0; column < lower.length; column++) {
    if (!program.isFree(column)) continue;
    const cost = objective[column];
    if (cost === 0 && !isInRows(column)) program.fix(column, Math.max(lower[column], Math.min(upper[column], 0)));
    else if (cost <= 0 && !isLockedDown[column] && lower[column] > -Infinity) program.fix(column, lower[column]);
    else if (cost >= 0 && !isLockedUp[column] && upper[column] < Infinity) program.fix(column, upper[column]);
  }
}

const isWholeOrInfinite = (value: number): boolean => value === Math.round(value);

/**
 * Marks continuous columns that can be taken as integer, which strengthens cuts and may make the objective integral. A row
 * is *whole* for a column if all its other columns are integer, and its numbers are multiples of that column's coefficient.
 * One whole equation forces the column to be an integer. If all its rows are whole, and its bounds too, then some optimum
 * has it at an integer.
 */
export function markImpliedIntegers(program: EditableProgram): void {
  const { rows, rowLower, rowUpper, isInteger, lower, upper } = program;
  const isForced = new Uint8Array(lower.length);
  const hasOtherRow = new Uint8Array(lower.length);
  for (let row = 0; row < rowLower.length; row++) {
    if (!program.compact(row)) continue;
    let continuousCount = 0;
    let pivot = 0;
    for (let e = rows.start[row]; e < rows.end[row]; e++) {
      if (isInteger[rows.index[e]]) continue;
      continuousCount++;
      pivot = rows.value[e];
    }
    let isWhole =
      continuousCount === 1 && isWholeOrInfinite(rowLower[row] / pivot) && isWholeOrInfinite(rowUpper[row] / pivot);
    for (let e = rows.start[row]; e < rows.end[row] && isWhole; e++) isWhole = Number.isInteger(rows.value[e] / pivot);
    for (let e = rows.start[row]; e < rows.end[row] && continuousCount > 0; e++) {
      if (!isWhole) hasOtherRow[rows.index[e]] = 1;
      else if (rowLower[row] === rowUpper[row]) isForced[rows.index[e]] = 1;
    }
  }
  for (let column = 0; column < lower.length; column++) {
    if (isInteger[column] || !program.isFree(column) || (hasOtherRow[column] && !isForced[column])) continue;
    if (!isWholeOrInfinite(lower[column]) || !isWholeOrInfinite(upper[column])) continue;
    isInteger[column] = 1;
    program.changes++;
  }
}
