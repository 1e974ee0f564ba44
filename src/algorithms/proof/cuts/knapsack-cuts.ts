/** Cuts from one budget or from the target's row, taken as a 0-1 knapsack: lifted cover inequalities and MIR cuts. */

import { rowOf } from "../../../base/arrays.js";
import type { Task } from "../../../base/work.js";
import { WORK } from "../../../base/work.js";
import type { CutSink } from "../../../mip/cuts/row-sums.js";
import { LOAD } from "../integer-program.js";
import { liftedCover } from "./lifted-cover.js";
import type { Aggregation } from "./mir.js";

const ZERO = 1e-6;
/** A row is divided by the sizes of at most this many fractional sets, each of which gives an MIR cut. */
const MAX_DIVISORS = 6;

export function* knapsackCuts(sums: Aggregation, offer: CutSink): Task {
  const { integer, weights, entries, point } = sums;
  const { rows, defines, kind } = integer;
  const rowOfLoad = new Int32Array(kind.length).fill(-1);
  for (const [row, column] of defines.entries()) if (column >= 0 && kind[column] === LOAD) rowOfLoad[column] = row;
  for (let row = 0; row < defines.length; row++) {
    let isWeighted = false;
    for (let e = rows.start[row]; e < rows.start[row + 1] && !isWeighted; e++) isWeighted = Math.abs(rows.value[e]) > 1;
    if (!isWeighted && !rowOf(rows, row).some((column) => kind[column] === LOAD)) continue;
    // Adding the rows of the inner budgets replaces their load columns with their sets.
    weights.clear();
    weights.add(row, 1);
    for (let at = 0; at < weights.count; at++) {
      const inner = weights.index[at];
      for (const column of rowOf(rows, inner))
        if (rowOfLoad[column] >= 0 && rowOfLoad[column] !== inner) weights.add(rowOfLoad[column], 1);
    }
    sums.addUp();
    offer(liftedCover(entries, sums.rhs, integer.program, point));
    const split = entries.index
      .slice(0, entries.count)
      .filter((column) => kind[column] !== LOAD && point[column] > ZERO && point[column] < 1 - ZERO);
    for (const size of [...new Set(Array.from(split, (column) => Math.abs(entries.value[column])))].slice(
      0,
      MAX_DIVISORS,
    ))
      for (const times of [1, 2, 4]) offer(sums.round(times / size));
    if (sums.work.due(WORK.sort * entries.count)) yield;
  }
}
