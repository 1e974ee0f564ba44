/** Diving: round one fractional column, solve the LP again, and repeat. Each step may be taken back once. */

import type { Task } from "../../base/work.js";
import type { Relaxation } from "./relaxation.js";

/** Chooses the next step: the side of a fractional column that is to be tightened, or −1 if there is none. */
export type DiveRule = (lp: Relaxation) => number;

/**
 * Dives from `lp.values`, and leaves the last LP solution there. Returns false if it ended early, because its LP could not
 * reach the cutoff. The domain is restored, but the basis is not. A step that needs more than `pivotsPerStep` goes on from
 * where the simplex has got to.
 */
export function* dive(lp: Relaxation, rule: DiveRule, pivotsPerStep: number): Task<boolean> {
  const { domain } = lp;
  const start = domain.length;
  try {
    for (let side = rule(lp); side >= 0; side = rule(lp)) {
      const level = lp.splitLevel(side >> 1);
      const { length } = domain;
      if (!(yield* step(lp, side, level, pivotsPerStep))) {
        domain.undo(length);
        if (!(yield* step(lp, side ^ 1, level, pivotsPerStep))) return false;
      }
      lp.readValues();
    }
    return true;
  } finally {
    domain.undo(start);
  }
}

function* step(lp: Relaxation, side: number, level: number, pivots: number): Task<boolean> {
  if (!lp.domain.assume(side, level + (side & 1))) return false;
  const verdict = yield* lp.reoptimize(pivots);
  return verdict !== "infeasible" && verdict !== "cutoff";
}
