import { firstAtLeast, indicesWhere, largest, sortBy, tabulate } from "../../../base/arrays.js";
import type { Bounds } from "../../../lp/simplex/dual-bound.js";
import type { SparseVector } from "../../../lp/simplex/vector.js";
import type { Cut } from "../../../mip/root/formulation.js";

const ZERO = 1e-6;
const MIN_VIOLATION = 1e-3;

/**
 * A lifted cover inequality. A *cover* is a group of columns that do not fit together, so not all of them can be 1. The
 * other columns are lifted by the superadditive function of Letchford and Souli (2019).
 *
 * The row is Σ entries × column ≤ rhs. Its coefficients, its side and its columns must be integers, and all sums are then
 * exact. A column that is not binary is set to the bound at which it takes the least room.
 */
export function liftedCover(
  entries: SparseVector,
  rhs: number,
  { lower, upper }: Bounds,
  point: Float64Array,
): Cut | null {
  let capacity = rhs;
  const listed: number[] = [];
  for (const column of entries.index.subarray(0, entries.count)) {
    const entry = Math.round(entries.value[column]);
    if (entry === 0) continue;
    capacity -= entry * (entry < 0 ? upper[column] : lower[column]);
    if (lower[column] === 0 && upper[column] === 1) listed.push(column);
  }
  if (!(capacity >= 0 && capacity < Infinity)) return null;
  // A column with a negative coefficient is complemented.
  const size = tabulate(listed.length, (at) => Math.abs(entries.value[listed[at]]));
  const pointValue = tabulate(listed.length, (at) =>
    entries.value[listed[at]] > 0 ? point[listed[at]] : 1 - point[listed[at]],
  );
  const cover = minimalCover(size, pointValue, capacity);
  if (!cover) return null;

  // The largest sizes are cut down to one level, at which the cover just fits. It is `level` / `cutCount`.
  let cutCount = 0;
  let level = capacity - cover.reduce((total, at) => total + size[at], 0);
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
  let count = 0;
  let excess = -capacity;
  while (count < order.length && excess <= 0) excess += size[order[count++]];
  if (excess <= 0 || count === 0) return null;
  const cover = sortBy(order.subarray(0, count), pointValue).filter((at) => {
    if (size[at] >= excess) return true;
    excess -= size[at];
    return false;
  });
  return sortBy(cover, size).reverse();
}
