/** Cuts from one budget or from the target's row, taken as a 0-1 knapsack: lifted cover inequalities and MIR cuts. */

import { firstAtLeast, indicesWhere, largest, rowOf, sortBy, tabulate } from "../../../../base/arrays.js";
import { type Task, WORK } from "../../../../base/work.js";
import type { CutSink } from "../../../../mip/cuts/row-sums.js";
import type { Cut } from "../../../../mip/root/formulation.js";
import { sumAt } from "../../../../model/indices.js";
import { LOAD } from "../program.js";
import { type Aggregation, MIN_VIOLATION } from "./mir.js";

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
    offer(liftedCover(sums));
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

/**
 * A lifted cover inequality. A *cover* is a group of columns that do not fit together, so not all of them can be 1. The
 * other columns are lifted by the superadditive function of Letchford and Souli (2019). All sums are integers.
 */
function liftedCover({ entries, rhs, point, integer }: Aggregation): Cut | null {
  const { upper } = integer.program;
  let capacity = rhs;
  const listed: number[] = [];
  for (const column of entries.index.subarray(0, entries.count)) {
    const entry = Math.round(entries.value[column]);
    if (entry < 0) capacity -= entry * upper[column];
    if (entry !== 0 && upper[column] === 1) listed.push(column);
  }
  // A column with a negative coefficient is complemented.
  const size = tabulate(listed.length, (at) => Math.abs(entries.value[listed[at]]));
  const pointValue = tabulate(listed.length, (at) =>
    entries.value[listed[at]] > 0 ? point[listed[at]] : 1 - point[listed[at]],
  );
  const cover = minimalCover(size, pointValue, capacity);
  if (!cover) return null;

  // The largest sizes are cut down to one level, at which the cover just fits. It is `level` / `cutCount`.
  let [cutCount, level] = [0, capacity - sumAt(size, cover)];
  do level += size[cover[cutCount++]];
  while (cutCount < cover.length && level < cutCount * size[cover[cutCount]]);
  if (cutCount * Math.max(capacity, largest(size)) > Number.MAX_SAFE_INTEGER) return null;
  // `sums[h]` is the total size of the h largest members, multiplied by `cutCount` to keep it integral.
  const sums = new Float64Array(cover.length + 1);
  for (let h = 0; h < cover.length; h++) sums[h + 1] = sums[h] + (h < cutCount ? level : cutCount * size[cover[h]]);
  const lifted = size.map((columnSize) =>
    Math.max(0, Math.min(cover.length - 1, firstAtLeast(sums, cutCount * columnSize) - 1)),
  );
  for (const at of cover) lifted[at] = Math.max(1, lifted[at]);

  const kept = indicesWhere(listed.length, (at) => lifted[at] > 0);
  if (kept.reduce((total, at) => total + lifted[at] * pointValue[at], 0) <= cover.length - 1 + MIN_VIOLATION)
    return null;
  const value = tabulate(kept.length, (at) => Math.sign(entries.value[listed[kept[at]]]) * lifted[kept[at]]);
  return {
    index: kept.map((at) => listed[at]),
    value,
    rhs: value.reduce((rhs, coefficient) => rhs + Math.min(0, coefficient), cover.length - 1),
  };
}

/** A minimal cover made of columns with large LP values, listed by falling size. */
function minimalCover(size: Float64Array, pointValue: Float64Array, capacity: number): Int32Array | null {
  const order = sortBy(
    indicesWhere(size.length, (at) => pointValue[at] > ZERO),
    pointValue.map((columnValue, at) => (1 - columnValue) / size[at]),
  );
  let [count, excess] = [0, -capacity];
  while (count < order.length && excess <= 0) excess += size[order[count++]];
  if (excess <= 0 || count === 0) return null;
  const cover = sortBy(order.subarray(0, count), pointValue).filter((at) => {
    if (size[at] >= excess) return true;
    excess -= size[at];
    return false;
  });
  return sortBy(cover, size).reverse();
}
