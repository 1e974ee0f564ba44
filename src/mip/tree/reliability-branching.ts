/** Reliability branching (Achterberg, Koch and Martin, 2005): strong branching on a column until it has pseudocosts. */

import type { Task } from "../../base/work.js";
import { WarmEngine } from "../../lp/simplex/warm.js";
import type { Pseudocosts } from "./pseudocosts.js";
import type { Relaxation } from "./relaxation.js";

/** How much a tree spends on strong branching. */
export interface StrongBranching {
  /** A column's pseudocosts are trusted once each of its branches has been seen this often. */
  readonly reliability: number;
  /** At most this many candidates are evaluated. */
  readonly candidates: number;
  /** The evaluation stops after this many candidates in a row bring no improvement. */
  readonly lookahead: number;
  /** Each child gets at most this many pivots. */
  readonly pivots: number;
  /** In all, strong branching may use this many pivots, and `PIVOT_FRACTION` of the tree's. */
  readonly freePivots: number;
}

export const LIGHT_STRONG_BRANCHING: StrongBranching = {
  reliability: 1,
  candidates: 12,
  lookahead: 4,
  pivots: 25,
  freePivots: 1000,
};

const PIVOT_FRACTION = 0.5;
/** Setting up a trial counts as this many pivots. */
const SET_UP_PIVOTS = 10;

/** The column to branch on, or why there is none: no column is fractional, the domain has narrowed, or the node is closed. */
export type Branching = number | "integral" | "narrowed" | "closed";

export class ReliabilityBranching {
  private readonly candidates: Int32Array;
  private spentPivots = 0;

  /** Without `effort`, the pseudocosts alone decide. `fix` narrows the node, and returns false if nothing is left of it. */
  constructor(
    private readonly lp: Relaxation,
    private readonly pseudocosts: Pseudocosts,
    private readonly priorityClasses: readonly Int32Array[],
    private readonly effort: StrongBranching | null,
    private readonly fix: (side: number, value: number) => boolean,
  ) {
    this.candidates = new Int32Array(effort?.candidates ?? 1);
  }

  /** `bound` is that of the node's LP, whose solution has been read. */
  *choose(bound: number): Task<Branching> {
    const { lp, pseudocosts, candidates, effort } = this;
    const { engine, values } = lp;
    const count = pseudocosts.list(this.priorityClasses, values, lp.domain, candidates);
    if (count === 0) return "integral";
    let best = candidates[0];
    if (!effort || !(engine instanceof WarmEngine)) return best;
    if (this.spentPivots >= PIVOT_FRACTION * engine.iterations + effort.freePivots) return best;
    let bestScore = 0;
    let isMarked = false;
    for (let at = 0, misses = 0; at < count && misses < effort.lookahead; at++) {
      const column = candidates[at];
      let score = pseudocosts.score(column, values[column]);
      if (pseudocosts.timesSeen(column) < effort.reliability) {
        if (!isMarked) engine.mark();
        isMarked = true;
        score = 1;
        const level = lp.splitLevel(column);
        for (let up = 1; up >= 0; up--) {
          const estimate = yield* this.#estimate(2 * column + up, level + up, effort.pivots);
          engine.rewind();
          const drop = bound - Math.max(estimate, lp.incumbent.cutoff - lp.resolution);
          pseudocosts.learn(2 * column + up, Math.abs(level + up - values[column]), drop);
          score *= Math.max(drop, 1e-6);
          if (estimate > -Infinity) continue;
          return this.fix(2 * column + 1 - up, level + 1 - up) && lp.domain.propagate() ? "narrowed" : "closed";
        }
      }
      misses = score > bestScore ? 0 : misses + 1;
      if (score > bestScore) {
        best = column;
        bestScore = score;
      }
    }
    return best;
  }

  /** Estimates a child's objective by a few pivots. It is −∞ only if it is proved that the child holds no better answer. */
  *#estimate(side: number, value: number, maxPivots: number): Task<number> {
    const { lp } = this;
    const { engine, domain, incumbent } = lp;
    const { length } = domain;
    const { iterations } = engine;
    let estimate = -Infinity;
    if (domain.assume(side, value)) {
      const verdict = yield* lp.reoptimize(maxPivots);
      const seemsPruned = verdict === "cutoff" || verdict === "infeasible" || engine.estimate < incumbent.cutoff;
      const isPruned = seemsPruned && lp.provedBound(verdict) < incumbent.cutoff;
      if (!isPruned) estimate = Number.isFinite(engine.estimate) ? engine.estimate : Infinity;
    }
    domain.undo(length);
    this.spentPivots += engine.iterations - iterations + SET_UP_PIVOTS;
    return estimate;
  }
}
