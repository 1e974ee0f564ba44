/** Diving: round one fractional column, solve the LP again, and repeat. A step that fails is taken the other way. */

import type { Task } from "../../base/work.js";
import type { Relaxation } from "./relaxation.js";

/** Chooses the next step: the side of a fractional column that is to be tightened, or −1 if there is none. */
export type DiveRule = (lp: Relaxation) => number;

export interface DiveLimits {
  /** A step that needs more pivots goes on from where the simplex has got to. */
  readonly pivotsPerStep: number;
  /** How often the dive may go back to an earlier step, when both ways of the latest have failed. */
  readonly backtracks: number;
}

/**
 * Dives from `lp.values`, and leaves the last LP solution there. Returns false if it ended early, because its LP could not
 * reach the cutoff. The domain is restored, but the basis is not.
 */
export function* dive(lp: Relaxation, rule: DiveRule, { pivotsPerStep, backtracks }: DiveLimits): Task<boolean> {
  const { domain } = lp;
  const start = domain.length;
  /** The other way of each step that has not been taken back. */
  const untried: { length: number; side: number; level: number }[] = [];
  let backtracksLeft = backtracks;
  try {
    for (let side = rule(lp); side >= 0; side = rule(lp)) {
      const level = lp.splitLevel(side >> 1);
      untried.push({ length: domain.length, side: side ^ 1, level });
      let isAlive = yield* step(lp, side, level, pivotsPerStep);
      for (let failures = 0; !isAlive; failures++) {
        const other = untried.pop();
        if (!other || (failures > 0 && backtracksLeft-- === 0)) return false;
        domain.undo(other.length);
        isAlive = yield* step(lp, other.side, other.level, pivotsPerStep);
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
