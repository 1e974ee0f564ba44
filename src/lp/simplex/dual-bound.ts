/**
 * A bound on a maximisation from any row duals y (Neumaier and Shcherbina, 2004):
 *
 *     c·x = y·(A x) + (c − Aᵀy)·x,
 *
 * and each term is at most its value at the better bound. No tolerance of the simplex enters it.
 */

import { roundingMargin } from "../../base/rounding-error.js";
import type { Program } from "./program.js";

/** The bounds of all columns. They may be negative or infinite. */
export interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** A bound of this size or more would magnify the rounding noise in a reduced cost. */
export const FAR_BOUND = 1e4;

/**
 * Writes c − Aᵀy into `reduced`, and sets a dual to 0 if its row has no bound on that side. With `weight` 0 the
 * objective is left out, and a negative result proves that no point within the bounds is feasible.
 *
 * With `noise` 0 the bound is rigorous, and it is finite only if every column is boxed. Otherwise a reduced cost that
 * points to a far or infinite bound counts as 0 if it is at most that fraction of its own terms. A proof of infeasibility
 * allows that only for an infinite bound.
 */
export function dualBound(
  program: Program,
  { lower, upper }: Bounds,
  duals: Float64Array,
  reduced: Float64Array,
  weight = 1,
  noise = 0,
): number {
  const { objective, rowLower, rowUpper, columnStart, rowIndex, values } = program;
  let bound = weight * program.offset;
  let magnitude = Math.abs(bound);
  for (let i = 0; i < duals.length; i++) {
    const rhs = duals[i] > 0 ? rowUpper[i] : rowLower[i];
    if (!Number.isFinite(rhs) || !Number.isFinite(duals[i])) duals[i] = 0;
    else {
      bound += duals[i] * rhs;
      magnitude += Math.abs(duals[i] * rhs);
    }
  }
  for (let j = 0; j < objective.length; j++) {
    reduced[j] = 0;
    if (upper[j] === 0 && lower[j] === 0) continue;
    let cost = weight * objective[j];
    let size = Math.abs(cost);
    for (let e = columnStart[j], end = columnStart[j + 1]; e < end; e++) {
      const charge = duals[rowIndex[e]] * values[e];
      cost -= charge;
      size += Math.abs(charge);
    }
    const better = cost > 0 ? upper[j] : lower[j];
    let reach = Math.max(-lower[j], upper[j]);
    if (noise > 0 && reach >= FAR_BOUND) {
      reach = Math.abs(better);
      if ((weight > 0 ? reach >= FAR_BOUND : reach === Infinity) && Math.abs(cost) <= noise * size) continue;
    }
    reduced[j] = cost;
    bound += cost * better;
    magnitude += size * reach;
  }
  bound += roundingMargin(magnitude, duals.length + objective.length);
  if (Number.isFinite(bound)) return bound;
  // Duals that overflow prove nothing. A NaN would compare as "not above the cutoff" and close a branch.
  reduced.fill(0);
  return Infinity;
}
