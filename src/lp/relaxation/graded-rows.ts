/**
 * The rows and columns of the items under degrees of coverage. All coefficients of these rows are integers.
 *
 * - `threshold`: need × y ≤ Σ amount × x, where y is 0 or 1.
 * - `proportional`: z ≤ Σ amount × x, where z is an integer up to the need, and earns profit / need for each unit.
 * - `best`: one y for each distinct deficit, which says that the item has a set at least that good, and earns the step to the
 *   next: y_k ≤ y_(k−1) + Σ x over the sets with the k-th deficit (Elloumi, 2010).
 *
 * Where the target needs every item, each need is a plain row instead.
 */

import { earningError, type ScaledDegrees } from "../../model/earning/degrees.js";
import type { Problem } from "../../model/problem.js";
import { isFullCover, spareProfit } from "../../model/target.js";
import type { ProgramBuilder } from "../simplex/program.js";

/** What these rows need of the program's part for sets and items. */
interface CoveragePart {
  readonly problem: Problem;
  readonly builder: ProgramBuilder;
  readonly itemRow: Int32Array;
  readonly itemColumn: Int32Array;
  earn(column: number, profit: number): void;
}

export function addGradedRows(part: CoveragePart, degrees: ScaledDegrees): void {
  const { problem } = part;
  const { start } = degrees.byItem;
  const spare = isFullCover(problem) ? spareProfit(problem) + earningError(problem) : null;
  for (let i = 0; i < problem.itemCount; i++) {
    if (problem.profit[i] === 0 || (start[i] === start[i + 1] && spare === null)) continue;
    if (degrees.coverage === "best") addLevels(part, degrees, i);
    else addNeed(part, degrees, i, spare);
  }
}

/** `spare` is the profit that may be missed in all, where the target needs every item. */
function addNeed(part: CoveragePart, { coverage, byItem, need }: ScaledDegrees, i: number, spare: number | null): void {
  const { builder, problem } = part;
  const { profit, usable } = problem;
  const isThreshold = coverage === "threshold";
  const mayLack = isThreshold ? 0 : Math.floor((Math.max(0, spare ?? 0) / profit[i]) * need[i] * (1 + 1e-9));
  const row = builder.addRow(-Infinity, spare === null ? 0 : mayLack - need[i]);
  part.itemRow[i] = row;
  for (let e = byItem.start[i]; e < byItem.start[i + 1]; e++)
    if (usable[byItem.index[e]]) builder.entries.add(row, byItem.index[e], -byItem.amount[e]);
  if (spare !== null) return;
  const column = builder.addColumn(0, 0, isThreshold ? 1 : need[i]);
  part.itemColumn[i] = column;
  builder.entries.add(row, column, isThreshold ? need[i] : 1);
  part.earn(column, isThreshold ? profit[i] : profit[i] / need[i]);
}

function addLevels(part: CoveragePart, { byItem: { start, index, amount } }: ScaledDegrees, i: number): void {
  const { builder, problem } = part;
  const end = start[i + 1];
  for (let e = start[i], previous = -1; e < end; ) {
    const deficit = amount[e];
    const row = builder.addRow(-Infinity, 0);
    const column = builder.addColumn(0, 0, 1);
    builder.entries.add(row, column, 1);
    if (previous >= 0) builder.entries.add(row, previous, -1);
    else [part.itemRow[i], part.itemColumn[i]] = [row, column];
    for (; e < end && amount[e] === deficit; e++) if (problem.usable[index[e]]) builder.entries.add(row, index[e], -1);
    part.earn(column, (e < end ? amount[e] : problem.profit[i]) - deficit);
    previous = column;
  }
}
