/**
 * The primal simplex method with Devex pricing and Harris' two-pass ratio test (Harris, 1973). It finishes what the
 * dual method leaves after its costs are restored, re-solves after columns are added, and finds unbounded rays.
 *
 * Invariant: the basis is feasible for the working bounds, which are widened where rounding or stalling requires it.
 */
import type { Task } from "../../base/work.js";
import { DUAL_TOLERANCE, PERTURBATION, PIVOT_AGREEMENT, PRIMAL_TOLERANCE, RATIO_ZERO } from "./tolerances.js";
import type { Vertex } from "./vertex.js";

export type PrimalOutcome = "optimal" | "unbounded" | "limit" | "lost";
type Step = "pivoted" | "optimal" | "unbounded" | "worn";

/** Pivots in a row without progress before the bounds are perturbed. */
const STALL = 30;

export class PrimalSimplex {
  /** After `unbounded`: the variable that can move without end. The vertex's `pivotColumn` is its column. */
  rayVariable = 0;
  private readonly weight: Float64Array;
  private stalled = 0;

  constructor(private readonly vertex: Vertex) {
    this.weight = new Float64Array(vertex.size);
  }

  /** Runs from freshly computed values and duals. `lost`: rounding has taken the basis well outside its bounds. */
  *run(iterationLimit: number): Task<PrimalOutcome> {
    const { vertex } = this;
    this.weight.fill(1);
    this.stalled = 0;
    while (vertex.iterations < iterationLimit) {
      const step = this.#iterate();
      if (step === "optimal" || (step === "unbounded" && vertex.factor.updates === 0)) return step;
      if (step !== "pivoted" || vertex.factor.isStale) {
        yield* vertex.refactor();
        vertex.computeValues();
        vertex.computeDuals();
        for (let p = 0; p < vertex.rowCount; p++)
          if (Math.abs(vertex.excess(p)) > 1e3 * PRIMAL_TOLERANCE) return "lost";
      }
      if (this.stalled === STALL) this.#perturb();
      if (vertex.work.due()) yield;
    }
    return "limit";
  }

  #perturb(): void {
    const { basic, lower, upper, random } = this.vertex;
    for (let p = 0; p < basic.length; p++) {
      const j = basic[p];
      if (lower[j] === upper[j]) continue;
      lower[j] -= PERTURBATION * (1 + random.unit());
      upper[j] += PERTURBATION * (1 + random.unit());
    }
    this.stalled = 0;
  }

  #iterate(): Step {
    const { vertex } = this;
    const entering = this.#chooseColumn();
    if (entering < 0) return "optimal";
    const direction = vertex.reducedCost[entering] < 0 ? 1 : -1;
    const range = vertex.upper[entering] - vertex.lower[entering];
    vertex.computePivotColumn(entering);
    const longest = this.#longestStep(direction);
    if (range <= longest) {
      this.rayVariable = entering;
      if (range === Infinity) return "unbounded";
      vertex.shiftValues(vertex.pivotColumn, direction * range);
      vertex.rest(entering, direction > 0);
      vertex.iterations++;
      return "pivoted";
    }
    const p = this.#chooseRow(direction, longest);
    vertex.computePivotRow(p);
    if (!vertex.pivotAgrees(p, entering, vertex.factor.updates > 0 ? PIVOT_AGREEMENT : 0.01)) {
      if (vertex.factor.updates === 0) this.weight[entering] *= 1e6;
      vertex.iterations++;
      return "worn";
    }
    this.#updateWeights(p, entering);
    this.#pivot(p, entering, direction);
    return "pivoted";
  }

  #chooseColumn(): number {
    const { vertex, weight } = this;
    let best = -1;
    let bestScore = 0;
    for (let j = 0; j < vertex.size; j++) {
      const attraction = vertex.attraction(j);
      if (attraction > DUAL_TOLERANCE && attraction * attraction > bestScore * weight[j]) {
        bestScore = (attraction * attraction) / weight[j];
        best = j;
      }
    }
    vertex.work.done += 2 * vertex.size;
    return best;
  }

  /** How far the basic variable at p can go before a bound, when it falls at `rate`. */
  #roomAt(p: number, rate: number): number {
    const { basic, basicValue, lower, upper } = this.vertex;
    return Math.max(
      rate > 0 ? basicValue[p] - lower[basic[p]] : upper[basic[p]] - basicValue[p],
      -PRIMAL_TOLERANCE / 2,
    );
  }

  #longestStep(direction: number): number {
    const { index, value, count } = this.vertex.pivotColumn;
    let longest = Infinity;
    for (let e = 0; e < count; e++) {
      const rate = direction * value[index[e]];
      if (Math.abs(rate) <= RATIO_ZERO) continue;
      longest = Math.min(longest, (this.#roomAt(index[e], rate) + 0.9 * PRIMAL_TOLERANCE) / Math.abs(rate));
    }
    return longest;
  }

  #chooseRow(direction: number, longest: number): number {
    const { index, value, count } = this.vertex.pivotColumn;
    let best = -1;
    let largest = RATIO_ZERO;
    for (let e = 0; e < count; e++) {
      const rate = direction * value[index[e]];
      if (Math.abs(rate) <= largest || this.#roomAt(index[e], rate) > longest * Math.abs(rate) * (1 + 1e-12)) continue;
      largest = Math.abs(rate);
      best = index[e];
    }
    return best;
  }

  #updateWeights(p: number, entering: number): void {
    const { weight } = this;
    const { index, value, count } = this.vertex.pivotRow;
    // The reference framework has drifted too far to mean anything: start a new one.
    if (weight[entering] > 1e7) weight.fill(1);
    const scale = weight[entering] / (value[entering] * value[entering]);
    for (let e = 0; e < count; e++) {
      const j = index[e];
      weight[j] = Math.max(weight[j], scale * value[j] * value[j]);
    }
    weight[this.vertex.basic[p]] = Math.max(scale, 1);
  }

  #pivot(p: number, entering: number, direction: number): void {
    const { vertex } = this;
    const rate = direction * vertex.pivotColumn.value[p];
    const room = this.#roomAt(p, rate);
    const leaving = vertex.basic[p];
    if (room < 0) {
      // The leaving variable is already just past its bound. Moving the bound avoids a step backwards.
      const isFixed = vertex.lower[leaving] === vertex.upper[leaving];
      if (rate > 0 || isFixed) vertex.lower[leaving] = vertex.basicValue[p];
      if (rate < 0 || isFixed) vertex.upper[leaving] = vertex.basicValue[p];
    }
    this.stalled = room < 1e-3 * PRIMAL_TOLERANCE ? this.stalled + 1 : 0;
    vertex.basicWeight[p] = 1;
    vertex.exchange(p, entering, (direction * Math.max(room, 0)) / Math.abs(rate), rate < 0);
  }
}
