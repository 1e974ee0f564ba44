/**
 * Reduced-cost fixing, for a bound from duals or from Lagrange multipliers. Each step that a column takes away from its
 * better bound lowers that bound by the column's reduced cost. So it can take only so many before the node is cut off.
 */

import { lowerSide, upperSide } from "./domain.js";

/** Rounding must not cost a column a step that it can just afford. */
const SAFETY = 1 + 1e-9;

/**
 * Calls `tighten` for each bound of the integer `columns` that every answer within `slack` of the bound keeps. `reduced`
 * must belong to that bound and to these column bounds. Returns false as soon as `tighten` does.
 */
export function fixByReducedCost(
  columns: Int32Array,
  reduced: Float64Array,
  { lower, upper }: { readonly lower: ArrayLike<number>; readonly upper: ArrayLike<number> },
  slack: number,
  tighten: (side: number, value: number) => boolean,
): boolean {
  const affordable = slack * SAFETY;
  for (let at = 0; at < columns.length; at++) {
    const column = columns[at];
    const rate = Math.abs(reduced[column]);
    if (!(rate * (upper[column] - lower[column]) > affordable)) continue;
    const steps = Math.max(0, Math.floor(affordable / rate));
    const isHigh = reduced[column] > 0;
    const value = isHigh ? upper[column] - steps : lower[column] + steps;
    if (steps >= upper[column] - lower[column] || !Number.isSafeInteger(value)) continue;
    if (!tighten(isHigh ? lowerSide(column) : upperSide(column), value)) return false;
  }
  return true;
}
