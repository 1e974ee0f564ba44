/** The parts of a program that a sub-MIP searches: RENS (Berthold, 2014) and RINS (Danna, Rothberg and Le Pape, 2005). */

import type { Bounds } from "../../lp/simplex/dual-bound.js";
import type { DerivedProgram } from "../mixed-program.js";
import { maximization } from "../row-writer.js";
import { isFractional } from "../tolerances.js";

/** A neighbourhood is searched only if it fixes this fraction of the free integer columns. */
const MIN_FIXED = 0.3;

/** The program within `bounds`, with each integer column in the range that `rangeOf` gives, if that fixes enough of them. */
function restricted(
  derived: DerivedProgram,
  bounds: Bounds,
  rangeOf: (column: number) => readonly [lower: number, upper: number] | null,
): DerivedProgram | null {
  const lower = derived.program.lower.slice();
  const upper = derived.program.upper.slice();
  let free = 0;
  let fixed = 0;
  for (let column = 0; column < lower.length; column++) {
    if (!derived.isInteger[column]) continue;
    lower[column] = bounds.lower[column];
    upper[column] = bounds.upper[column];
    if (lower[column] === upper[column]) continue;
    free++;
    const range = rangeOf(column);
    if (!range || !(range[0] >= lower[column] && range[1] <= upper[column])) continue;
    [lower[column], upper[column]] = range;
    fixed += +(range[0] === range[1]);
  }
  return fixed >= MIN_FIXED * free && free > 0
    ? { ...derived, program: maximization(derived.program, { lower, upper }) }
    : null;
}

/** RENS: all the ways to round an LP solution. */
export function roundings(derived: DerivedProgram, bounds: Bounds, point: Float64Array): DerivedProgram | null {
  return restricted(derived, bounds, (column) => {
    const value = isFractional(point[column]) ? point[column] : Math.round(point[column]);
    return [Math.floor(value), Math.ceil(value)];
  });
}

/** RINS: the columns on which an LP solution and the best answer agree are fixed. `best` has the caller's columns. */
export function agreements(derived: DerivedProgram, point: Float64Array, best: Float64Array): DerivedProgram | null {
  return restricted(derived, derived.program, (column) => {
    const value = Math.round(best[derived.origin[column]]);
    return Math.abs(value - point[column]) < 1e-6 ? [value, value] : null;
  });
}
