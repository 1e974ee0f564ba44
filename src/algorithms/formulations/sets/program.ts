/**
 * The relaxation as an integer program that shrinks as columns are fixed, and grows by cuts.
 *
 * Every row has only an upper bound, and all coefficients and columns are integral. All reasoning is about the
 * *canonical* point of an answer, in which an item's column says whether it is covered and a load's column is that
 * load.
 */

import { sequence } from "../../../base/arrays.js";
import type { Work } from "../../../base/work.js";
import type { CoverageProgram } from "../../../lp/relaxation/coverage-program.js";
import { columnsOf, transposeMatrix } from "../../../lp/simplex/program.js";
import { scalingByRange } from "../../../lp/simplex/scaling.js";
import type { WarmEngine } from "../../../lp/simplex/warm.js";
import { type Formulation, type RootLp, warmEngine } from "../../../mip/root/formulation.js";

/** What a column stands for. All but a load are 0 or 1. What an item holds counts as a load, and a level of `best` as a placement. */
export const SET = 0;
export const ITEM = 1;
export const PLACEMENT = 2;
export const LOAD = 3;

export interface IntegerProgram extends Formulation {
  /** By column. */
  readonly kind: Uint8Array;
  /** By row of the model: the column of the item or the load that the row defines, or −1. */
  readonly defines: Int32Array;
  /** By set of the problem: its column, or `FIXED_OUT` or `FIXED_IN`. */
  readonly columnOf: Int32Array;
}

export type SetRoot = RootLp<IntegerProgram>;

export const FIXED_OUT = -1;
export const FIXED_IN = -2;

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
  const stands = part.itemRows.column;
  for (const [i, column] of part.itemColumn.entries()) {
    // With degrees, one chosen set need not settle an item, so no row counts as defining its column.
    if (stands === "covered") define(part.itemRow[i], column, ITEM);
    else if (column >= 0 && stands !== "level") kind[column] = program.upper[column] > 1 ? LOAD : ITEM;
  }
  for (const [b, column] of loadColumn.entries()) define(firstBudgetRow + b, column, LOAD);
  const rows = transposeMatrix(columnsOf(program), defines.length);
  return { program, rows, modelRowCount: defines.length, kind, defines, columnOf: sequence(setCount), start: null };
}

export function engineFor(integer: IntegerProgram, work: Work): WarmEngine {
  return warmEngine(integer, work, scalingByRange(integer.program));
}

/** Set j's entry in `values`, which are by column. */
export function valueOfSet({ columnOf }: Pick<IntegerProgram, "columnOf">, values: Float64Array, j: number): number {
  return columnOf[j] >= 0 ? values[columnOf[j]] : +(columnOf[j] === FIXED_IN);
}
