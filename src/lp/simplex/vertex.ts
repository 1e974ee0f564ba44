/**
 * The state that the primal and the dual method share: a basis of the scaled program
 *
 *     minimise c·x  subject to  A x + s = 0,  lower ≤ (x, s) ≤ upper,
 *
 * with its values and reduced costs. Variables are the columns, then one slack a row. Arrays named `basic…` are
 * indexed by position in the basis, the others by variable.
 */

import { Random } from "../../base/random.js";
import type { Task, Work } from "../../base/work.js";
import { Factor } from "./factor.js";
import { subtractLine } from "./lines.js";
import { type Matrix, type Program, transposeMatrix } from "./program.js";
import type { Scaling } from "./scaling.js";
import { DROP, DUAL_TOLERANCE, PRIMAL_TOLERANCE } from "./tolerances.js";
import { SparseVector } from "./vector.js";

/** The `move` of a nonbasic variable without bounds. The others: 1 may rise, −1 may fall, 0 basic or fixed. */
export const FREE = 2;

export class Vertex {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly size: number;
  readonly columns: Matrix;
  private readonly rows: Matrix;
  /** The program's own costs and bounds. The working ones below may be perturbed, shifted or artificial. */
  readonly trueCost: Float64Array;
  readonly trueLower: Float64Array;
  readonly trueUpper: Float64Array;
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The values of the nonbasic variables. */
  readonly value: Float64Array;
  readonly reducedCost: Float64Array;
  readonly move: Int8Array;
  /** Position in the basis, or −1. */
  readonly position: Int32Array;
  readonly basic: Int32Array;
  readonly basicValue: Float64Array;
  /** Dual steepest-edge weights: the squared norms of the rows of B⁻¹. */
  readonly basicWeight: Float64Array;
  /** The row duals, as of the last `computeDuals`. */
  readonly duals: SparseVector;
  /** A row of B⁻¹, that row of the tableau, and a column of the tableau. */
  readonly inverseRow: SparseVector;
  readonly pivotRow: SparseVector;
  readonly pivotColumn: SparseVector;
  readonly factor: Factor;
  readonly random = new Random(1);
  iterations = 0;
  private readonly activity: SparseVector;
  private readonly weightOf: Float64Array;

  constructor(
    program: Program,
    scaling: Scaling,
    readonly work: Work,
  ) {
    const n = program.objective.length;
    const m = program.rowLower.length;
    this.columnCount = n;
    this.rowCount = m;
    this.size = n + m;
    this.columns = scaledWithSlacks(program, scaling);
    this.rows = transposeMatrix(this.columns, m);
    this.trueCost = new Float64Array(n + m);
    this.trueLower = new Float64Array(n + m);
    this.trueUpper = new Float64Array(n + m);
    this.cost = new Float64Array(n + m);
    this.lower = new Float64Array(n + m);
    this.upper = new Float64Array(n + m);
    this.value = new Float64Array(n + m);
    this.reducedCost = new Float64Array(n + m);
    this.move = new Int8Array(n + m);
    this.position = new Int32Array(n + m).fill(-1);
    this.basic = new Int32Array(m);
    this.basicValue = new Float64Array(m);
    this.basicWeight = new Float64Array(m).fill(1);
    this.duals = new SparseVector(m);
    this.inverseRow = new SparseVector(m);
    this.pivotRow = new SparseVector(n + m);
    this.pivotColumn = new SparseVector(m);
    this.activity = new SparseVector(m);
    this.weightOf = new Float64Array(n + m);
    this.factor = new Factor(this.columns, m, work);
  }

  /** Factorises `variables`, by default the basis. Those that are dependent leave it, and slacks take their place. */
  *refactor(variables: Int32Array = this.basic.slice()): Task {
    const { basic, position, weightOf, basicWeight } = this;
    weightOf.fill(1);
    for (let p = 0; p < basic.length; p++) if (position[basic[p]] === p) weightOf[basic[p]] = basicWeight[p];
    yield* this.factor.build(variables, basic);
    position.fill(-1);
    for (let p = 0; p < basic.length; p++) {
      position[basic[p]] = p;
      this.move[basic[p]] = 0;
      basicWeight[p] = weightOf[basic[p]];
    }
    for (let c = 0; c < variables.length; c++) {
      if (position[variables[c]] >= 0) continue;
      this.rest(variables[c], this.move[variables[c]] < 0);
      this.factor.tighten();
    }
  }

  /** Puts a nonbasic variable on a bound: the upper one if it is preferred or is the only one. */
  rest(j: number, preferUpper: boolean): void {
    const lower = this.lower[j];
    const upper = this.upper[j];
    if (upper < Infinity && (preferUpper || lower === -Infinity)) {
      this.value[j] = upper;
      this.move[j] = lower === upper ? 0 : -1;
    } else {
      this.value[j] = lower > -Infinity ? lower : 0;
      this.move[j] = lower === upper ? 0 : lower > -Infinity ? 1 : FREE;
    }
  }

  /** Returns to the program's own bounds. */
  restoreBounds(): void {
    this.lower.set(this.trueLower);
    this.upper.set(this.trueUpper);
    for (let j = 0; j < this.size; j++) if (this.position[j] < 0) this.rest(j, this.move[j] < 0);
  }

  addColumnTo(vector: SparseVector, j: number, amount: number): void {
    const { start, index, value } = this.columns;
    for (let e = start[j]; e < start[j + 1]; e++) vector.add(index[e], amount * value[e]);
  }

  computeValues(): void {
    const { activity, value, position } = this;
    activity.clear();
    for (let j = 0; j < this.size; j++) if (value[j] !== 0 && position[j] < 0) this.addColumnTo(activity, j, -value[j]);
    this.factor.solve(activity);
    this.basicValue.set(activity.value);
    this.work.done += 4 * this.size;
  }

  computeRowDuals(): void {
    const { duals, cost, basic } = this;
    duals.clear();
    for (let p = 0; p < basic.length; p++) if (cost[basic[p]] !== 0) duals.add(p, cost[basic[p]]);
    this.factor.solveTransposed(duals);
  }

  /** The row duals and the reduced costs. */
  computeDuals(): void {
    const { cost, position, reducedCost } = this;
    const { start, index, value } = this.columns;
    this.computeRowDuals();
    const y = this.duals.value;
    for (let j = 0; j < this.size; j++) {
      let reduced = 0;
      if (position[j] < 0) {
        reduced = cost[j];
        for (let e = start[j], end = start[j + 1]; e < end; e++) reduced -= y[index[e]] * value[e];
      }
      reducedCost[j] = reduced;
    }
    this.work.done += index.length + 4 * this.size;
  }

  /** By how much the reduced cost of j favours moving it: positive means not optimal. */
  attraction(j: number): number {
    return this.move[j] === FREE ? Math.abs(this.reducedCost[j]) : -this.move[j] * this.reducedCost[j];
  }

  /** How far the basic variable at p is above its upper bound (positive) or below its lower one (negative). */
  excess(p: number): number {
    const x = this.basicValue[p];
    const j = this.basic[p];
    if (x - this.upper[j] > PRIMAL_TOLERANCE) return x - this.upper[j];
    return this.lower[j] - x > PRIMAL_TOLERANCE ? x - this.lower[j] : 0;
  }

  isPrimalFeasible(): boolean {
    for (let p = 0; p < this.rowCount; p++) if (this.excess(p) !== 0) return false;
    return true;
  }

  isDualFeasible(): boolean {
    for (let j = 0; j < this.size; j++) if (this.attraction(j) > DUAL_TOLERANCE) return false;
    return true;
  }

  valueOf(j: number): number {
    return this.position[j] < 0 ? this.value[j] : this.basicValue[this.position[j]];
  }

  objective(): number {
    let total = 0;
    for (let j = 0; j < this.size; j++) if (this.cost[j] !== 0) total += this.cost[j] * this.valueOf(j);
    return total;
  }

  computePivotColumn(entering: number): void {
    this.pivotColumn.clear();
    this.addColumnTo(this.pivotColumn, entering, 1);
    this.factor.solve(this.pivotColumn, true);
  }

  /** Row p of B⁻¹, and of the tableau for the variables that can move. */
  computePivotRow(p: number): void {
    const { inverseRow, rows } = this;
    inverseRow.clear();
    inverseRow.add(p, 1);
    this.factor.solveTransposed(inverseRow, true);
    this.pivotRow.clear();
    let entries = 0;
    for (let e = 0; e < inverseRow.count; e++)
      entries += rows.start[inverseRow.index[e] + 1] - rows.start[inverseRow.index[e]];
    if (entries < 0.15 * this.size) this.#priceSparse();
    else this.#priceDense();
    this.work.done += 2 * entries + Math.min(2 * this.size, 6 * entries);
  }

  #priceSparse(): void {
    const { inverseRow, pivotRow, move } = this;
    const { start, index, value } = this.rows;
    for (let at = 0; at < inverseRow.count; at++) {
      const r = inverseRow.index[at];
      const amount = inverseRow.value[r];
      for (let e = start[r], end = start[r + 1]; e < end; e++)
        if (move[index[e]] !== 0) pivotRow.add(index[e], amount * value[e]);
    }
  }

  /** Adds the rows up without any test, then lists the result in one sweep. */
  #priceDense(): void {
    const { inverseRow, pivotRow, move, size } = this;
    const { start, index, value } = this.rows;
    const { value: alpha, index: listed } = pivotRow;
    for (let at = 0; at < inverseRow.count; at++) {
      const r = inverseRow.index[at];
      subtractLine(alpha, -inverseRow.value[r], index, value, start[r], start[r + 1]);
    }
    let count = 0;
    for (let j = 0; j < size; j++) {
      const keep = +(Math.abs(alpha[j]) > DROP) & +(move[j] !== 0);
      alpha[j] *= keep;
      listed[count] = j;
      count += keep;
    }
    pivotRow.count = count;
  }

  /** Whether the pivot is the same number when computed by row and by column. */
  pivotAgrees(p: number, entering: number, tolerance: number): boolean {
    const byColumn = this.pivotColumn.value[p];
    return Math.abs(byColumn - this.pivotRow.value[entering]) < tolerance * Math.abs(byColumn);
  }

  /** Lowers the basic values by `step` times a solved column. */
  shiftValues(column: SparseVector, step: number): void {
    const { basicValue } = this;
    const { index, value, count } = column;
    for (let e = 0; e < count; e++) basicValue[index[e]] -= step * value[index[e]];
  }

  /** The pivot of both methods: `entering` moves by `step` and takes position p, whose variable stops at a bound. */
  exchange(p: number, entering: number, step: number, leavesAtUpper: boolean): void {
    const { reducedCost, pivotRow } = this;
    const leaving = this.basic[p];
    const dualStep = reducedCost[entering] / pivotRow.value[entering];
    if (dualStep !== 0) {
      const { index, value, count } = pivotRow;
      for (let e = 0; e < count; e++) reducedCost[index[e]] -= dualStep * value[index[e]];
    }
    reducedCost[entering] = 0;
    reducedCost[leaving] = -dualStep;
    this.shiftValues(this.pivotColumn, step);
    this.basicValue[p] = this.value[entering] + step;
    this.basic[p] = entering;
    this.position[entering] = p;
    this.position[leaving] = -1;
    this.move[entering] = 0;
    this.rest(leaving, leavesAtUpper);
    this.factor.update(p, this.pivotColumn.value[p]);
    this.iterations++;
    this.work.counts.pivots++;
    this.work.done += 300 + 6 * (pivotRow.count + this.pivotColumn.count);
  }
}

function scaledWithSlacks({ columnStart, rowIndex, values }: Program, { row, column }: Scaling): Matrix {
  const size = values.length;
  const start = new Int32Array(column.length + row.length + 1);
  const index = new Int32Array(size + row.length);
  const value = new Float64Array(size + row.length).fill(1);
  start.set(columnStart);
  index.set(rowIndex);
  for (let j = 0; j < column.length; j++) {
    for (let e = start[j]; e < start[j + 1]; e++) value[e] = values[e] * row[index[e]] * column[j];
  }
  for (let i = 0; i < row.length; i++) {
    index[size + i] = i;
    start[column.length + i + 1] = size + i + 1;
  }
  return { start, index, value };
}
