/** A maximisation together with the cuts that have been added to it, and its LP at the root. */

import { indicesWhere, tabulate } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import { BASIC } from "../../lp/simplex/engine.js";
import type { Scaling } from "../../lp/simplex/scaling.js";
import { WarmEngine } from "../../lp/simplex/warm.js";
import { type ProgramWithRows, RowWriter } from "../row-writer.js";
import { type BoundFromDuals, provedBound } from "../tree/relaxation.js";

export interface Formulation extends ProgramWithRows {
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

/** Solves the root LP with an engine on that formulation. `boundFrom` is that of `provedBound`. */
export function* solveRootLp<F extends Formulation>(
  formulation: F,
  engine: WarmEngine,
  work: Work,
  boundFrom?: BoundFromDuals,
): Task<RootLp<F>> {
  const { program } = formulation;
  const [duals, reduced] = [new Float64Array(program.rowUpper.length), new Float64Array(program.objective.length)];
  if (work.due()) yield;
  const bound = provedBound(engine, yield* engine.solve({ quick: true }), program, duals, reduced, boundFrom);
  work.done += 2 * program.values.length;
  const point = engine.readValues(new Float64Array(reduced.length));
  return { formulation, engine, bound, reduced, point, start: { basis: engine.basis(), duals } };
}
