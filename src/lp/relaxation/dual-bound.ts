/**
 * A bound on a maximisation with boxed columns from any row duals y (Neumaier and Shcherbina, 2004):
 *
 *     c·x = y·(A x) + (c − Aᵀy)·x,
 *
 * and each term is at most its value at the better bound. No tolerance of the simplex enters it.
 */

import type { Program } from "../simplex/program.js";
import { roundingMargin } from "./lagrangian-bound.js";

export interface Domain {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/**
 * Writes c − Aᵀy into `reduced`, and sets a dual to 0 if its row has no bound on that side. With `weight` 0 the
 * objective is left out, and a negative result proves that the domain holds no feasible point.
 */
export function dualBound(
  program: Program,
  { lower, upper }: Domain,
  duals: Float64Array,
  reduced: Float64Array,
  weight = 1,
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
    if (upper[j] === 0) continue;
    let cost = weight * objective[j];
    let size = Math.abs(cost);
    for (let e = columnStart[j], end = columnStart[j + 1]; e < end; e++) {
      const charge = duals[rowIndex[e]] * values[e];
      cost -= charge;
      size += Math.abs(charge);
    }
    reduced[j] = cost;
    bound += cost * (cost > 0 ? upper[j] : lower[j]);
    magnitude += size * upper[j];
  }
  bound += roundingMargin(magnitude, duals.length + objective.length);
  if (Number.isFinite(bound)) return bound;
  // Duals that overflow prove nothing. A NaN would compare as "not above the cutoff" and close a branch.
  reduced.fill(0);
  return Infinity;
}
