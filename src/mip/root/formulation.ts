/** A maximisation together with the cuts that have been added to it, and its LP at the root. */

import { indicesWhere, tabulate, withRoom } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import { BASIC } from "../../lp/simplex/engine.js";
import { type Matrix, type Program, transposeMatrix } from "../../lp/simplex/program.js";
import type { Scaling } from "../../lp/simplex/scaling.js";
import { WarmEngine } from "../../lp/simplex/warm.js";
import { provedBound } from "../tree/relaxation.js";

export interface Formulation {
  readonly program: Program;
  /** The same matrix by rows. */
  readonly rows: Matrix;
  /** The cuts come after this many rows. */
  readonly modelRowCount: number;
  /** A warm start: the optimal basis of the formulation that this one was derived from. */
  readonly start: WarmStart | null;
}

export interface WarmStart {
  readonly basis: Uint8Array;
  readonly duals: Float64Array;
}

/** The inequality Σ value × column ≤ rhs. */
export interface Cut {
  readonly index: Int32Array;
  readonly value: Float64Array;
  readonly rhs: number;
}

/** The relaxation's optimum, with a proved bound. */
export interface RootLp<F extends Formulation = Formulation> {
  readonly formulation: F;
  readonly engine: WarmEngine;
  readonly bound: number;
  /** The reduced costs that belong to the bound. */
  readonly reduced: Float64Array;
  readonly point: Float64Array;
  readonly start: WarmStart;
}

/**
 * The maximisation of `parts`, with `changes`. Programs are made here and never by spreading, because V8 gives each spread
 * a shape of its own, and compiles the simplex anew for each shape that it meets.
 */
export function maximization(parts: Omit<Program, "sense">, changes: Partial<Program> = {}): Program {
  const { objective = parts.objective, offset = parts.offset, lower = parts.lower, upper = parts.upper } = changes;
  const { rowLower, rowUpper, columnStart, rowIndex, values } = parts;
  return { sense: "maximize", objective, offset, lower, upper, rowLower, rowUpper, columnStart, rowIndex, values };
}

/** Collects rows, one entry at a time. */
export class RowWriter {
  private lower: number[] = [];
  private upper: number[] = [];
  private start = [0];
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

  addAll(columns: Int32Array, values: Float64Array): void {
    this.index = withRoom(this.index, this.size + columns.length);
    this.value = withRoom(this.value, this.size + columns.length);
    this.index.set(columns, this.size);
    this.value.set(values, this.size);
    this.size += columns.length;
  }

  /** Begins with the first `count` rows of a formulation, and then its rows `others`. */
  copyRows({ program, rows }: Formulation, count: number, others: Int32Array): void {
    const { start, index, value } = rows;
    this.addAll(index.subarray(0, start[count]), value.subarray(0, start[count]));
    this.start = Array.from(start.subarray(0, count + 1));
    this.lower = Array.from(program.rowLower.subarray(0, count));
    this.upper = Array.from(program.rowUpper.subarray(0, count));
    for (const row of others) {
      this.addAll(index.subarray(start[row], start[row + 1]), value.subarray(start[row], start[row + 1]));
      this.endRow(program.rowUpper[row], program.rowLower[row]);
    }
  }

  endRow(upper: number, lower = -Infinity): void {
    this.lower.push(lower);
    this.upper.push(upper);
    this.start.push(this.size);
  }

  /** The maximisation with the rows so far, over the columns of `columns`. */
  build(columns: Pick<Program, "objective" | "offset" | "lower" | "upper">): Pick<Formulation, "program" | "rows"> {
    const { objective, offset, lower, upper } = columns;
    const rows = {
      start: new Int32Array(this.start),
      index: this.index.subarray(0, this.size),
      value: this.value.subarray(0, this.size),
    };
    const { start: columnStart, index: rowIndex, value: values } = transposeMatrix(rows, objective.length);
    const [rowLower, rowUpper] = [new Float64Array(this.lower), new Float64Array(this.upper)];
    const parts = { objective, offset, lower, upper, rowLower, rowUpper, columnStart, rowIndex, values };
    return { rows, program: maximization(parts) };
  }
}

/** The formulation with the old cuts that `keeps` passes, and the new ones. `start` is that of the old formulation. */
export function withCuts<F extends Formulation>(
  old: F,
  { basis, duals }: WarmStart,
  keeps: (row: number) => boolean,
  cuts: readonly Cut[],
): F {
  const { program, modelRowCount } = old;
  const columnCount = program.objective.length;
  const kept = indicesWhere(program.rowUpper.length, (row) => row < modelRowCount || keeps(row));
  const writer = new RowWriter();
  writer.copyRows(old, modelRowCount, kept.subarray(modelRowCount));
  for (const { index, value, rhs } of cuts) {
    writer.addAll(index, value);
    writer.endRow(rhs);
  }
  const rowCount = kept.length + cuts.length;
  const next = new Uint8Array(columnCount + rowCount).fill(BASIC);
  next.set(basis.subarray(0, columnCount));
  for (let at = 0; at < kept.length; at++) next[columnCount + at] = basis[columnCount + kept[at]];
  return {
    ...old,
    ...writer.build(program),
    start: { basis: next, duals: tabulate(rowCount, (at) => (at < kept.length ? duals[kept[at]] : 0)) },
  };
}

/** The simplex on a formulation, set to its warm start. */
export function warmEngine({ program, start }: Formulation, work: Work, scaling: Scaling): WarmEngine {
  const engine = new WarmEngine(program, work, scaling);
  if (!start) return engine;
  const { basis, duals } = start;
  // If presolve has left the basis incomplete, slacks fill it up. Their zero duals would distort all the others, so the
  // old duals are passed as a guess.
  const isComplete = basis.reduce((count, status) => count + +(status === BASIC), 0) === duals.length;
  if (isComplete) engine.setBasis(basis);
  else engine.setGuess(basis, duals);
  return engine;
}

/** Solves the root LP with an engine on that formulation. `noise` is that of `dualBound`. */
export function* solveRootLp<F extends Formulation>(
  formulation: F,
  engine: WarmEngine,
  work: Work,
  noise = 0,
): Task<RootLp<F>> {
  const { program } = formulation;
  const [duals, reduced] = [new Float64Array(program.rowUpper.length), new Float64Array(program.objective.length)];
  if (work.due()) yield;
  const bound = provedBound(engine, yield* engine.solve({ quick: true }), program, duals, reduced, noise);
  work.done += 2 * program.values.length;
  const point = engine.readValues(new Float64Array(reduced.length));
  return { formulation, engine, bound, reduced, point, start: { basis: engine.basis(), duals } };
}
