/**
 * The relaxation as an integer program that shrinks as columns are fixed, and grows by cuts.
 *
 * Every row has only an upper bound, and all coefficients and columns are integral. All reasoning is about the
 * *canonical* point of an answer, in which an item's column says whether it is covered and a load's column is that
 * load.
 */

import { indicesWhere, sequence, tabulate, withRoom } from "../../base/arrays.js";
import type { Work } from "../../base/work.js";
import type { CoverageProgram } from "../../lp/relaxation/coverage-program.js";
import type { Domain } from "../../lp/relaxation/dual-bound.js";
import { BASIC } from "../../lp/simplex/engine.js";
import type { Matrix, Program } from "../../lp/simplex/program.js";
import { columnsOf, transposeMatrix } from "../../lp/simplex/program.js";
import { scalingByRange } from "../../lp/simplex/scaling.js";
import { WarmEngine } from "../../lp/simplex/warm.js";

/** What a column stands for. All but a load are 0 or 1. What an item holds counts as a load, and a level of `best` as a placement. */
export const SET = 0;
export const ITEM = 1;
export const PLACEMENT = 2;
export const LOAD = 3;

export interface IntegerProgram {
  readonly program: Program;
  /** The same matrix by rows. */
  readonly rows: Matrix;
  /** By column. */
  readonly kind: Uint8Array;
  /**
   * By row of the model: the column of the item or the load that the row defines, or −1. The cuts come after these
   * rows.
   */
  readonly defines: Int32Array;
  /** By set of the problem: its column, or `FIXED_OUT` or `FIXED_IN`. */
  readonly columnOf: Int32Array;
  /** A warm start: the optimal basis of the program that this one was derived from. */
  readonly start: WarmStart | null;
}

export interface WarmStart {
  readonly basis: Uint8Array;
  readonly duals: Float64Array;
}

/** The relaxation's optimum, with a proved bound. */
export interface RootLp {
  readonly integer: IntegerProgram;
  readonly engine: WarmEngine;
  readonly bound: number;
  /**
   * The reduced costs. The bound drops by that much if a column with a negative one is 1, or a column with a positive
   * one is 0.
   */
  readonly reduced: Float64Array;
  readonly point: Float64Array;
  readonly start: WarmStart;
}

export const FIXED_OUT = -1;
export const FIXED_IN = -2;

/** The inequality Σ value × column ≤ rhs. */
export interface Cut {
  readonly index: Int32Array;
  readonly value: Float64Array;
  readonly rhs: number;
}

export function integerProgramOf(model: CoverageProgram): IntegerProgram {
  const { program, part, loadColumn, firstBudgetRow } = model;
  const { setCount } = part.problem;
  const kind = new Uint8Array(program.objective.length).fill(PLACEMENT, setCount);
  const defines = new Int32Array(program.rowUpper.length).fill(-1);
  const define = (row: number, column: number, columnKind: number): void => {
    if (column < 0) return;
    defines[row] = column;
    kind[column] = columnKind;
  };
  const coverage = part.problem.degrees?.coverage;
  for (const [i, column] of part.itemColumn.entries()) {
    // With degrees, one chosen set need not settle an item, so no row counts as defining its column.
    if (!coverage) define(part.itemRow[i], column, ITEM);
    else if (column >= 0 && coverage !== "best") kind[column] = program.upper[column] > 1 ? LOAD : ITEM;
  }
  for (const [b, column] of loadColumn.entries()) define(firstBudgetRow + b, column, LOAD);
  const rows = transposeMatrix(columnsOf(program), defines.length);
  return { program, rows, kind, defines, columnOf: sequence(setCount), start: null };
}

export function domainOf({ lower, upper }: Program): Domain {
  return { lower: lower.slice(), upper: upper.slice() };
}

/** Collects rows, one entry at a time. */
export class RowWriter {
  readonly rhs: number[] = [];
  private readonly start = [0];
  private index = new Int32Array(1024);
  private value = new Float64Array(1024);
  private size = 0;

  add(column: number, value: number): void {
    if (this.size === this.index.length) {
      this.index = withRoom(this.index, this.size + 1);
      this.value = withRoom(this.value, this.size + 1);
    }
    this.index[this.size] = column;
    this.value[this.size++] = value;
  }

  endRow(rhs: number): void {
    this.rhs.push(rhs);
    this.start.push(this.size);
  }

  /** The rows so far, over the columns of `columns`. */
  build(columns: Pick<Program, "objective" | "offset" | "lower" | "upper">): Pick<IntegerProgram, "program" | "rows"> {
    const { objective, offset, lower, upper } = columns;
    const rows = {
      start: new Int32Array(this.start),
      index: this.index.subarray(0, this.size),
      value: this.value.subarray(0, this.size),
    };
    const { start: columnStart, index: rowIndex, value: values } = transposeMatrix(rows, objective.length);
    const rowUpper = new Float64Array(this.rhs);
    const rowLower = new Float64Array(rowUpper.length).fill(-Infinity);
    const sense = "maximize";
    return {
      rows,
      program: { sense, objective, offset, lower, upper, rowLower, rowUpper, columnStart, rowIndex, values },
    };
  }
}

/** The program with the old cuts that `keeps` passes, and the new ones. `start` is that of the old program. */
export function withCuts(
  old: IntegerProgram,
  { basis, duals }: WarmStart,
  keeps: (row: number) => boolean,
  cuts: readonly Cut[],
): IntegerProgram {
  const { program, rows, defines, kind } = old;
  const kept = indicesWhere(program.rowUpper.length, (row) => row < defines.length || keeps(row));
  const writer = new RowWriter();
  for (const row of kept) {
    for (let e = rows.start[row]; e < rows.start[row + 1]; e++) writer.add(rows.index[e], rows.value[e]);
    writer.endRow(program.rowUpper[row]);
  }
  for (const { index, value, rhs } of cuts) {
    for (let e = 0; e < index.length; e++) writer.add(index[e], value[e]);
    writer.endRow(rhs);
  }
  const next = new Uint8Array(kind.length + writer.rhs.length).fill(BASIC);
  next.set(basis.subarray(0, kind.length));
  for (const [at, row] of kept.entries()) next[kind.length + at] = basis[kind.length + row];
  return {
    ...old,
    ...writer.build(program),
    start: { basis: next, duals: tabulate(writer.rhs.length, (at) => duals[kept[at]] ?? 0) },
  };
}

export function engineFor(integer: IntegerProgram, work: Work): WarmEngine {
  const engine = new WarmEngine(integer.program, work, scalingByRange(integer.program));
  if (!integer.start) return engine;
  const { basis, duals } = integer.start;
  // If presolve has left the basis incomplete, slacks fill it up. Their zero duals would distort all the others, so the
  // old duals are passed as a guess.
  const isComplete = basis.reduce((count, status) => count + +(status === BASIC), 0) === duals.length;
  if (isComplete) engine.setBasis(basis);
  else engine.setGuess(basis, duals);
  return engine;
}

/** Set j's entry in `values`, which are by column. */
export function valueOfSet({ columnOf }: Pick<IntegerProgram, "columnOf">, values: Float64Array, j: number): number {
  return columnOf[j] >= 0 ? values[columnOf[j]] : +(columnOf[j] === FIXED_IN);
}
