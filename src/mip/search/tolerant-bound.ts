/** The general solver's bound from duals. Its columns may have far or infinite bounds, so it must allow for noise in the reduced costs. */

import { dualBound } from "../../lp/simplex/dual-bound.js";
import { REDUCED_COST_NOISE } from "../tolerances.js";
import type { BoundFromDuals } from "../tree/relaxation.js";

/** Any duals give a bound. If they give an infinite one, those below these fractions of the largest are dropped in turn. */
const NEGLIGIBLE_DUALS = [1e-13, 1e-10];
/** The simplex may leave a reduced cost of the wrong sign. If there is no finite bound otherwise, the noise grows by this factor. */
const LAST_RESORT = 100;

function dropNegligible(duals: Float64Array, fraction: number): void {
  let largest = 0;
  for (let i = 0; i < duals.length; i++) largest = Math.max(largest, Math.abs(duals[i]));
  for (let i = 0; i < duals.length; i++) if (Math.abs(duals[i]) < fraction * largest) duals[i] = 0;
}

export const tolerantBound: BoundFromDuals = (program, bounds, duals, reduced, weight) => {
  let bound = dualBound(program, bounds, duals, reduced, weight, REDUCED_COST_NOISE);
  for (let at = 0; bound === Infinity && at < NEGLIGIBLE_DUALS.length; at++) {
    dropNegligible(duals, NEGLIGIBLE_DUALS[at]);
    const isLastResort = weight === 1 && at === NEGLIGIBLE_DUALS.length - 1;
    bound = dualBound(program, bounds, duals, reduced, weight, (isLastResort ? LAST_RESORT : 1) * REDUCED_COST_NOISE);
  }
  return bound;
};
