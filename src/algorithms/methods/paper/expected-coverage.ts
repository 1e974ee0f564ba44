/**
 * The paper's F(X) = Σ_i p_i (1 − Π_{j ∋ i} (1 − X_j)), kept incrementally: a change of one share costs one pass over
 * that set's items.
 *
 * Each product is held as `miss` × TINY^`depth`, with a factor of zero counted as TINY. That way a factor can always
 * be divided out again, even after the product has reached zero or would have underflowed.
 */
import type { Problem } from "../../../model/problem.js";

const TINY = 1e-100;

export class ExpectedCoverage {
  value = 0;
  readonly total: Float64Array;
  private readonly miss: Float64Array;
  private readonly depth: Int32Array;
  private readonly inSet: Int32Array;

  constructor(
    private readonly problem: Problem,
    totals: Float64Array,
  ) {
    this.total = new Float64Array(problem.setCount);
    this.miss = new Float64Array(problem.itemCount).fill(1);
    this.depth = new Int32Array(problem.itemCount);
    this.inSet = new Int32Array(problem.itemCount).fill(-1);
    for (let j = 0; j < totals.length; j++) if (totals[j] > 0) this.setTotal(j, totals[j]);
  }

  setTotal(j: number, total: number): void {
    const { miss, depth } = this;
    const { profit, covers } = this.problem;
    const ratio = Math.max(TINY, 1 - total) / Math.max(TINY, 1 - this.total[j]);
    let gained = 0;
    for (let e = covers.start[j], end = covers.start[j + 1]; e < end; e++) {
      const i = covers.index[e];
      if (depth[i] === 0) gained += profit[i] * miss[i];
      miss[i] *= ratio;
      if (miss[i] < 1e-80) {
        miss[i] /= TINY;
        depth[i]++;
      } else if (miss[i] > 1e21) {
        miss[i] *= TINY;
        depth[i]--;
      }
      if (depth[i] === 0) gained -= profit[i] * miss[i];
    }
    this.total[j] = total;
    this.value += gained;
  }

  /** ∂F/∂X_j, for a share below 1. */
  slope(j: number): number {
    const { miss, depth, inSet } = this;
    const { profit, covers } = this.problem;
    let slope = 0;
    for (let e = covers.start[j], end = covers.start[j + 1]; e < end; e++) {
      const i = covers.index[e];
      inSet[i] = j;
      if (depth[i] === 0) slope += profit[i] * miss[i];
    }
    return slope / (1 - this.total[j]);
  }

  /** −∂²F/∂X_a∂X_b, which is never negative. Call it right after `slope(a)`. */
  overlap(a: number, b: number): number {
    const { profit, covers } = this.problem;
    let shared = 0;
    for (let e = covers.start[b], end = covers.start[b + 1]; e < end; e++) {
      const i = covers.index[e];
      if (this.inSet[i] === a && this.depth[i] === 0) shared += profit[i] * this.miss[i];
    }
    return shared / ((1 - this.total[a]) * (1 - this.total[b]));
  }
}
