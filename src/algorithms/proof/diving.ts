/** Fractional diving: fix the set with the largest fractional LP value at 1, solve again, and repeat until none is fractional. */

import type { Task } from "../../base/work.js";
import type { Domain } from "../../lp/relaxation/dual-bound.js";
import { type RootLp, SET } from "./integer-program.js";

const INTEGRALITY_TOLERANCE = 1e-4;
/** The pivots of one step. A step that needs more goes on from where the simplex has got to. */
const MAX_PIVOTS = 100;

/**
 * Returns the last LP solution, by column. The dive ends early once its LP cannot reach `cutoff`. It leaves the engine
 * with its own bounds and basis, so the engine is of no further use.
 */
export function* diveFrom({ integer, engine, point }: RootLp, domain: Domain, cutoff: number): Task<Float64Array> {
  const { kind } = integer;
  const values = point.slice();
  const isFixed = new Uint8Array(kind.length);
  for (let column = 0; column < kind.length; column++)
    engine.setBounds(column, domain.lower[column], domain.upper[column]);
  for (
    let column = largestFractional(values, kind, isFixed);
    column >= 0;
    column = largestFractional(values, kind, isFixed)
  ) {
    isFixed[column] = 1;
    engine.setBounds(column, 1, 1);
    let verdict = yield* engine.reoptimize({ cutoff, iterations: MAX_PIVOTS });
    if (verdict === "infeasible" || verdict === "cutoff") {
      engine.setBounds(column, 0, 0);
      verdict = yield* engine.reoptimize({ cutoff, iterations: MAX_PIVOTS });
    }
    if (verdict === "infeasible" || verdict === "cutoff") break;
    engine.readValues(values);
  }
  return values;
}

function largestFractional(values: Float64Array, kind: Uint8Array, isFixed: Uint8Array): number {
  let best = -1;
  let bestValue = INTEGRALITY_TOLERANCE;
  for (let column = 0; column < kind.length; column++) {
    if (
      kind[column] !== SET ||
      isFixed[column] ||
      values[column] <= bestValue ||
      values[column] > 1 - INTEGRALITY_TOLERANCE
    )
      continue;
    best = column;
    bestValue = values[column];
  }
  return best;
}
