/** The form in which the general solver holds a mixed-integer program. */

import { indicesWhere } from "../base/arrays.js";
import type { Program } from "../lp/simplex/program.js";
import { objectiveFactor } from "../lp/simplex/scaling.js";
import { maximization } from "./row-writer.js";
import { isWholeButForRounding } from "./tolerances.js";

/** A maximisation whose integer columns have whole or infinite bounds. */
export interface MixedProgram {
  readonly program: Program;
  /** By column. */
  readonly isInteger: Uint8Array;
}

/** A program that presolve or a heuristic has derived from the caller's. Its objective takes the same values. */
export interface DerivedProgram extends MixedProgram {
  /** By column: the caller's column that it is. They ascend. */
  readonly origin: Int32Array;
  /** The caller's values for these, in a new array. */
  lift(values: Float64Array): Float64Array;
}

export function integerColumns({ isInteger }: Pick<MixedProgram, "isInteger">): Int32Array {
  return indicesWhere(isInteger.length, (column) => isInteger[column] === 1);
}

/**
 * Turns a program into a maximisation with costs of a moderate size. The new objective is the old one times `factor`, which
 * is a power of two, so nothing is rounded.
 */
export function normalize(given: Program, isInteger: Uint8Array): { mixed: MixedProgram; factor: number } {
  const factor = (given.sense === "maximize" ? 1 : -1) * objectiveFactor(given.objective);
  const roundDown = (bound: number): number => (isWholeButForRounding(bound) ? Math.round(bound) : Math.floor(bound));
  const program = maximization(given, {
    objective: given.objective.map((cost) => factor * cost),
    offset: factor * given.offset,
    lower: given.lower.map((bound, column) => (isInteger[column] ? 0 - roundDown(-bound) : bound)),
    upper: given.upper.map((bound, column) => (isInteger[column] ? roundDown(bound) : bound)),
  });
  return { mixed: { program, isInteger }, factor };
}

/** By side of a column: the number of rows that can be broken by moving the column towards that bound. */
export function countLocks({ columnStart, rowIndex, values, rowLower, rowUpper }: Program): Int32Array {
  const locks = new Int32Array(2 * columnStart.length - 2);
  for (let column = 0; column + 1 < columnStart.length; column++) {
    for (let e = columnStart[column]; e < columnStart[column + 1]; e++) {
      if (rowUpper[rowIndex[e]] < Infinity) locks[2 * column + +(values[e] < 0)]++;
      if (rowLower[rowIndex[e]] > -Infinity) locks[2 * column + +(values[e] > 0)]++;
    }
  }
  return locks;
}
