/**
 * The LP solution as the separators see it. Its *variables* are the columns, and then the rows' activities, so that each row
 * is an equation and its sides are bounds like any other.
 */

import type { Work } from "../../base/work.js";
import type { Matrix, Program } from "../../lp/simplex/program.js";
import type { Formulation } from "../root/formulation.js";
import { lowerSide, upperSide } from "../tree/domain.js";

export class LpPoint {
  readonly columnCount: number;
  readonly program: Program;
  readonly rows: Matrix;
  /** The cuts come after this many rows. */
  readonly modelRowCount: number;
  /** By variable. */
  readonly value: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly isInteger: Uint8Array;
  /**
   * By side of a continuous column: the variable bound that is tightest at the point, as constant + slope × an integer
   * column. That column is −1 if there is none.
   */
  readonly boundColumn: Int32Array;
  readonly boundSlope: Float64Array;
  readonly boundConstant: Float64Array;
  /** By row: whether it is such a bound. */
  readonly isVariableBound: Uint8Array;

  constructor({ program, rows, modelRowCount }: Formulation, isInteger: Uint8Array, point: Float64Array, work: Work) {
    const columnCount = point.length;
    const rowCount = program.rowLower.length;
    const joined = (ofColumns: Float64Array, ofRows: Float64Array): Float64Array => {
      const all = new Float64Array(columnCount + rowCount);
      all.set(ofColumns);
      all.set(ofRows, columnCount);
      return all;
    };
    this.columnCount = columnCount;
    this.rows = rows;
    this.program = program;
    this.modelRowCount = modelRowCount;
    this.value = joined(point, program.rowLower);
    this.lower = joined(program.lower, program.rowLower);
    this.upper = joined(program.upper, program.rowUpper);
    this.isInteger = new Uint8Array(columnCount + rowCount);
    this.isInteger.set(isInteger);
    this.boundColumn = new Int32Array(2 * columnCount).fill(-1);
    this.boundSlope = new Float64Array(2 * columnCount);
    this.boundConstant = new Float64Array(2 * columnCount);
    this.isVariableBound = new Uint8Array(rowCount);
    for (let row = 0; row < rowCount; row++) this.#readRow(row);
    work.done += 4 * rows.index.length + 10 * this.value.length;
  }

  #readRow(row: number): void {
    const { start, index, value } = this.rows;
    const variable = this.columnCount + row;
    const lower = this.lower[variable];
    const upper = this.upper[variable];
    let activity = 0;
    let isWhole = lower === Math.round(lower) && upper === Math.round(upper);
    for (let e = start[row]; e < start[row + 1]; e++) {
      activity += value[e] * this.value[index[e]];
      isWhole &&= this.isInteger[index[e]] === 1 && Number.isInteger(value[e]);
    }
    this.value[variable] = activity;
    this.isInteger[variable] = +isWhole;
    const first = start[row];
    if (start[row + 1] - first !== 2 || this.isInteger[index[first]] === this.isInteger[index[first + 1]]) return;
    const own = first + this.isInteger[index[first]];
    const other = 2 * first + 1 - own;
    const slope = -value[other] / value[own];
    const flip = +(value[own] < 0);
    this.isVariableBound[row] = 1;
    if (upper < Infinity) this.#offerBound(upperSide(index[own]) ^ flip, index[other], slope, upper / value[own]);
    if (lower > -Infinity) this.#offerBound(lowerSide(index[own]) ^ flip, index[other], slope, lower / value[own]);
  }

  #offerBound(side: number, column: number, slope: number, constant: number): void {
    const distance = (constant + slope * this.value[column] - this.value[side >> 1]) * (side & 1 ? -1 : 1);
    if (distance >= this.variableDistance(side)) return;
    this.boundColumn[side] = column;
    this.boundSlope[side] = slope;
    this.boundConstant[side] = constant;
  }

  /** How far the point is from the variable bound on this side of a variable. */
  variableDistance(side: number): number {
    if (side >= 2 * this.columnCount || this.boundColumn[side] < 0) return Infinity;
    const bound = this.boundConstant[side] + this.boundSlope[side] * this.value[this.boundColumn[side]];
    return side & 1 ? this.value[side >> 1] - bound : bound - this.value[side >> 1];
  }

  /** How far it is from the plain bound. */
  plainDistance(side: number): number {
    const variable = side >> 1;
    return side & 1 ? this.value[variable] - this.lower[variable] : this.upper[variable] - this.value[variable];
  }

  /** How far it is from the nearer of the two. */
  distance(side: number): number {
    return Math.min(this.plainDistance(side), this.variableDistance(side));
  }

  /** The plain bound that is nearer to the point. */
  nearerBound(variable: number): number {
    const { lower, upper, value } = this;
    return upper[variable] - value[variable] < value[variable] - lower[variable] ? upper[variable] : lower[variable];
  }
}
