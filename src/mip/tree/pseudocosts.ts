/** Pseudocosts (Bénichou and others, 1971): how much branching on each column has lowered the bound so far. */

import type { Bounds } from "../../lp/simplex/dual-bound.js";
import { isFractional } from "../tolerances.js";
import { NO_CUTOFF } from "./relaxation.js";

export class Pseudocosts {
  /** By side: the drops seen per unit moved, and their number. The last two are over all columns. */
  readonly drop: Float64Array;
  readonly seen: Int32Array;
  private readonly overall: number;
  private readonly scores: Float64Array;

  constructor(columnCount: number) {
    this.overall = 2 * columnCount;
    this.scores = new Float64Array(columnCount);
    this.drop = new Float64Array(this.overall + 2).fill(1e-6, this.overall);
    this.seen = new Int32Array(this.overall + 2).fill(1, this.overall);
  }

  /** The drop of an infeasible child is to the cutoff. Before there is an answer, that says nothing about the rate. */
  learn(side: number, distance: number, drop: number): void {
    if (!(drop < -NO_CUTOFF / 2)) return;
    const rate = Math.max(0, drop) / Math.max(distance, 0.01);
    const overall = this.overall + (side & 1);
    this.drop[side] += rate;
    this.drop[overall] += rate;
    this.seen[side]++;
    this.seen[overall]++;
  }

  /** The drop that is expected for each unit that the column moves when this side is tightened. */
  estimate(side: number): number {
    const at = this.seen[side] > 0 ? side : this.overall + (side & 1);
    return this.drop[at] / this.seen[at] + 1e-6;
  }

  /** How often the rarer of the column's two branches has been seen. */
  timesSeen(column: number): number {
    return Math.min(this.seen[2 * column], this.seen[2 * column + 1]);
  }

  /** The product of the drops that the two branches are expected to give. */
  score(column: number, value: number): number {
    const fraction = value - Math.floor(value);
    return fraction * this.estimate(2 * column) * (1 - fraction) * this.estimate(2 * column + 1);
  }

  /**
   * Lists the free, fractional columns of the first priority class that has any, the most promising first. Returns
   * their number.
   */
  list(priorityClasses: readonly Int32Array[], values: Float64Array, domain: Bounds, into: Int32Array): number {
    const { scores } = this;
    let count = 0;
    for (let t = 0; t < priorityClasses.length && count === 0; t++) {
      for (let at = 0; at < priorityClasses[t].length; at++) {
        const column = priorityClasses[t][at];
        const value = values[column];
        if (!isFractional(value) || domain.lower[column] === domain.upper[column]) continue;
        scores[column] = this.score(column, value);
        // `into` keeps only the best few, in order.
        let place = count < into.length ? count++ : count;
        for (; place > 0 && scores[into[place - 1]] < scores[column]; place--)
          if (place < into.length) into[place] = into[place - 1];
        if (place < into.length) into[place] = column;
      }
    }
    return count;
  }
}
