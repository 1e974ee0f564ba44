/** Diving: round one fractional column, solve the LP again, and repeat. Each step may be taken back once. */

import type { Task } from "../../base/work.js";
import type { Relaxation } from "./relaxation.js";

/** Chooses the next step: the side of a fractional column that is to be tightened, or −1 if there is none. */
export type DiveRule = (lp: Relaxation) => number;

export interface DiveEffort {
  /** A step that needs more pivots goes on from where the simplex has got to. */
  readonly pivotsPerStep: number;
  /** Whether the last LP is solved to its end, so that its solution keeps the rows. */
  readonly finishesLastLp: boolean;
}

/**
 * Dives from `lp.values`, and leaves the last LP solution there. Returns false if it ended early, because its LP could not
 * reach the cutoff. The domain is restored, but the basis is not.
 */
export function* dive(lp: Relaxation, rule: DiveRule, { pivotsPerStep, finishesLastLp }: DiveEffort): Task<boolean> {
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
    if (!finishesLastLp) return true;
    const isOpen = yield* solve(lp);
    lp.readValues();
    return isOpen;
  } finally {
    domain.undo(start);
  }
}

function* step(lp: Relaxation, side: number, level: number, pivots: number): Task<boolean> {
  return lp.domain.assume(side, level + (side & 1)) && (yield* solve(lp, pivots));
}

/** Returns whether the LP may still reach the cutoff. */
function* solve(lp: Relaxation, pivots?: number): Task<boolean> {
  const verdict = yield* lp.reoptimize(pivots);
  return verdict !== "infeasible" && verdict !== "cutoff";
}
