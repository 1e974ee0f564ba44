/** Chooses the column to branch on by how much fixing it has lowered the bound before (Bénichou and others, 1971). */
import type { Box } from "../../lp/relaxation/dual-bound.js";

/** A value this near to 0 or 1 is whole. */
const WHOLE = 1e-6;

export class Pseudocosts {
  /** By 2 × column + value: the drops seen per unit moved, and their number. The last two are over all columns. */
  private readonly drop: Float64Array;
  private readonly seen: Int32Array;
  private readonly overall: number;

  constructor(columnCount: number) {
    this.overall = 2 * columnCount;
    this.drop = new Float64Array(this.overall + 2).fill(1e-6, this.overall);
    this.seen = new Int32Array(this.overall + 2).fill(1, this.overall);
  }

  learn(fixing: number, distance: number, drop: number): void {
    for (const at of [fixing, this.overall + (fixing & 1)]) {
      this.drop[at] += Math.max(0, drop) / Math.max(distance, 0.01);
      this.seen[at]++;
    }
  }

  #estimate(fixing: number): number {
    const at = this.seen[fixing] > 0 ? fixing : this.overall + (fixing & 1);
    return this.drop[at] / this.seen[at] + 1e-6;
  }

  /** The most promising free, fractional column of the first tier that has one, or −1. */
  choose(tiers: readonly Int32Array[], values: Float64Array, box: Box): number {
    let best = -1;
    let bestScore = 0;
    for (let t = 0; t < tiers.length && best < 0; t++) {
      for (let at = 0; at < tiers[t].length; at++) {
        const column = tiers[t][at];
        const value = values[column];
        if (value < WHOLE || value > 1 - WHOLE || box.lower[column] === box.upper[column]) continue;
        const score = value * this.#estimate(2 * column) * (1 - value) * this.#estimate(2 * column + 1);
        if (score <= bestScore) continue;
        best = column;
        bestScore = score;
      }
    }
    return best;
  }
}
