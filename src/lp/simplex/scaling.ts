/** Row and column factors that bring a matrix's entries near 1. They are powers of two, so scaling rounds nothing. */
import type { Program } from "./program.js";

export interface Scaling {
  readonly row: Float64Array;
  readonly column: Float64Array;
  readonly objective: number;
}

const GEOMETRIC_PASSES = 2;
/** Entries within this factor of 1 are left as the modeller wrote them. */
const WELL_SCALED = 5;

export function powerOfTwo(value: number): number {
  return 2 ** Math.max(-60, Math.min(60, Math.round(Math.log2(value))));
}

export function chooseScaling(program: Program): Scaling {
  const { columnStart: start, rowIndex: index, values } = program;
  const row = new Float64Array(program.rowLower.length).fill(1);
  const column = new Float64Array(program.objective.length).fill(1);
  if (values.some((value) => Math.abs(value) > WELL_SCALED || Math.abs(value) < 1 / WELL_SCALED)) {
    const min = new Float64Array(row.length);
    const max = new Float64Array(row.length);
    for (let pass = 0; pass < GEOMETRIC_PASSES; pass++) {
      min.fill(Infinity);
      max.fill(0);
      for (let j = 0; j < column.length; j++) {
        for (let e = start[j]; e < start[j + 1]; e++) {
          const size = Math.abs(values[e]) * column[j];
          if (size < min[index[e]]) min[index[e]] = size;
          if (size > max[index[e]]) max[index[e]] = size;
        }
      }
      const last = pass === GEOMETRIC_PASSES - 1;
      for (let i = 0; i < row.length; i++) {
        if (max[i] > 0) row[i] = last ? powerOfTwo(1 / max[i]) : 1 / Math.sqrt(min[i] * max[i]);
      }
      scaleColumns(program, row, column, last);
    }
  }
  return { row, column, objective: objectiveFactor(program.objective, column) };
}

export function noScaling({ rowLower, objective }: Program): Scaling {
  const column = new Float64Array(objective.length).fill(1);
  return { row: new Float64Array(rowLower.length).fill(1), column, objective: objectiveFactor(objective, column) };
}

function scaleColumns(
  { columnStart, rowIndex, values }: Program,
  row: Float64Array,
  column: Float64Array,
  last: boolean,
): void {
  for (let j = 0; j < column.length; j++) {
    let min = Infinity;
    let max = 0;
    for (let e = columnStart[j]; e < columnStart[j + 1]; e++) {
      const size = Math.abs(values[e]) * row[rowIndex[e]];
      if (size < min) min = size;
      if (size > max) max = size;
    }
    if (max > 0) column[j] = last ? powerOfTwo(1 / max) : 1 / Math.sqrt(min * max);
  }
}

/** Moves the typical cost into a range where an absolute tolerance on reduced costs makes sense. */
export function objectiveFactor(objective: Float64Array, column?: Float64Array): number {
  let logs = 0;
  let count = 0;
  for (let j = 0; j < objective.length; j++) {
    if (objective[j] === 0) continue;
    logs += Math.log(Math.abs(objective[j]) * (column ? column[j] : 1));
    count++;
  }
  const typical = count > 0 ? Math.exp(logs / count) : 1;
  return powerOfTwo(Math.min(Math.max(typical, 1), 100) / typical);
}

/** For boxed columns: scales each to a range of 1, and each row to a largest entry near 1. */
export function scalingByRange({ objective, upper, rowUpper, columnStart, rowIndex, values }: Program): Scaling {
  const column = upper.map((upperBound) => powerOfTwo(Math.max(1, upperBound)));
  const maxEntry = new Float64Array(rowUpper.length).fill(1);
  for (let j = 0; j < column.length; j++) {
    for (let e = columnStart[j]; e < columnStart[j + 1]; e++)
      maxEntry[rowIndex[e]] = Math.max(maxEntry[rowIndex[e]], Math.abs(values[e]) * column[j]);
  }
  return { row: maxEntry.map((entry) => powerOfTwo(1 / entry)), column, objective: objectiveFactor(objective, column) };
}
