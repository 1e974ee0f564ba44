/**
 * Fix and propagate: a first answer that needs no LP solution. Each integer column in turn, the costliest first, is fixed at the
 * bound that the objective prefers. If propagation rules that out, it takes its other bound.
 */

import { sortBy } from "../../base/arrays.js";
import type { Task } from "../../base/work.js";
import { integerColumns } from "../mixed-program.js";
import type { PresolvedProgram } from "../presolve/presolve.js";
import { Domain, lowerSide, upperSide } from "../tree/domain.js";
import { RowPropagator } from "../tree/row-propagator.js";
import { offerPoint } from "./completion.js";
import type { MipRun } from "./run.js";

export function* fixAndPropagate(presolved: PresolvedProgram, run: MipRun): Task {
  const { program, rows, isInteger } = presolved;
  const { objective, columnStart } = program;
  const domain = new Domain(program, new RowPropagator(program, rows, isInteger, run.work));
  const { lower, upper } = domain;
  const nearestToZero = (column: number): number => Math.max(lower[column], Math.min(upper[column], 0));
  const fixAt = (column: number, value: number): boolean => {
    const { length } = domain;
    const holds = domain.tighten(lowerSide(column), value) && domain.assume(upperSide(column), value);
    if (!holds) domain.undo(length);
    return holds;
  };
  const costPerEntry = objective.map(
    (cost, column) => -Math.abs(cost) / (columnStart[column + 1] - columnStart[column] + 1),
  );
  for (const column of sortBy(integerColumns(presolved), costPerEntry)) {
    const [preferred, other] = objective[column] > 0 ? [upper[column], lower[column]] : [lower[column], upper[column]];
    const values = [preferred, other, nearestToZero(column)].filter(Number.isFinite);
    if (!values.some((value) => fixAt(column, value))) return;
    if (run.work.due(100)) yield;
  }
  yield* offerPoint(presolved.lift(lower.map((_, column) => nearestToZero(column))), run);
}
