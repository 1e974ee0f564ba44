/**
 * The dual simplex method with steepest-edge pricing (Forrest and Goldfarb, 1992).
 *
 * Invariant: the reduced costs are feasible for the working costs. Where rounding breaks that, a boxed variable is
 * flipped and any other has its cost shifted; the caller restores the costs and cleans up with the primal method.
 */

import { sequence } from "../../base/arrays.js";
import type { Task } from "../../base/work.js";
import { DualRatioTest } from "./dual-ratio.js";
import { DUAL_TOLERANCE, PERTURBATION, PIVOT_AGREEMENT, PRIMAL_TOLERANCE, RATIO_ZERO } from "./tolerances.js";
import { SparseVector } from "./vector.js";
import { FREE, type Vertex } from "./vertex.js";

export type DualOutcome = "feasible" | "infeasible" | "limit" | "cutoff";
type Step = "pivoted" | "feasible" | "infeasible" | "worn";

/** Pivots in a row without progress before the costs are perturbed. */
const STALL = 40;
const MIN_WEIGHT = 1e-4;

export class DualSimplex {
  /** After `infeasible`: the sign that turns the vertex's `inverseRow` into a proof of it. */
  raySign = 1;
  /** By the working costs. It only rises during a run. */
  objective = 0;
  private readonly ratioTest: DualRatioTest;
  private readonly edge: SparseVector;
  private readonly flipped: SparseVector;
  /** By position: the squared excess, kept up to date so that pricing is one plain pass. */
  private readonly infeasibility: Float64Array;
  /** By variable: until this iteration it leaves only if no other can. */
  private readonly avoidUntil: Float64Array;
  private readonly basicLower: Float64Array;
  private readonly basicUpper: Float64Array;
  private readonly allPositions: Int32Array;
  private lastLeaving = 0;
  private stalled = 0;

  constructor(private readonly vertex: Vertex) {
    this.ratioTest = new DualRatioTest(vertex);
    this.edge = new SparseVector(vertex.rowCount);
    this.avoidUntil = new Float64Array(vertex.size);
    this.basicLower = new Float64Array(vertex.rowCount);
    this.basicUpper = new Float64Array(vertex.rowCount);
    this.allPositions = sequence(vertex.rowCount);
    this.flipped = new SparseVector(vertex.rowCount);
    this.infeasibility = new Float64Array(vertex.rowCount);
  }

  /**
   * Runs from freshly computed duals until the basis is primal feasible, or the objective has risen past `cutoff`.
   */
  *run(iterationLimit: number, cutoff: number): Task<DualOutcome> {
    const { vertex } = this;
    this.stalled = 0;
    this.#recompute();
    for (;;) {
      if (vertex.work.due()) yield;
      if (this.objective > cutoff) return "cutoff";
      const step = vertex.iterations < iterationLimit ? this.#iterate() : "limit";
      if (step === "limit") return this.#chooseRow() < 0 ? "feasible" : step;
      if (step === "feasible") return step;
      if (step === "infeasible" && (vertex.factor.updates === 0 || this.#rayHolds())) return step;
      if (step !== "pivoted" || vertex.factor.isStale || this.stalled === STALL) {
        if (this.stalled === STALL) this.perturb();
        yield* vertex.refactor();
        vertex.computeDuals();
        this.#recompute();
      }
    }
  }

  /** Nudges each cost the way that makes its variable's bound more attractive, so that ties become unlikely. */
  perturb(): void {
    const { cost, lower, upper, move, random, columnCount, size } = this.vertex;
    for (let j = 0; j < size; j++) {
      if (lower[j] === upper[j] || (lower[j] === -Infinity && upper[j] === Infinity)) continue;
      const amount = PERTURBATION * (1 + Math.abs(cost[j])) * (1 + random.unit()) * (j < columnCount ? 1 : 0.01);
      const lean = move[j] !== 0 ? move[j] : upper[j] === Infinity || (lower[j] > -Infinity && cost[j] >= 0) ? 1 : -1;
      cost[j] += lean * amount;
    }
    this.stalled = -this.vertex.size;
  }

  /** Rechecks the proof of infeasibility against the matrix itself: no point within the bounds makes the row zero. */
  #rayHolds(): boolean {
    const { columns, inverseRow, lower, upper, size } = this.vertex;
    let minActivity = 0;
    let magnitude = 0;
    for (let j = 0; j < size; j++) {
      let entry = 0;
      for (let e = columns.start[j]; e < columns.start[j + 1]; e++)
        entry += inverseRow.value[columns.index[e]] * columns.value[e];
      const bound = this.raySign * entry > 0 ? lower[j] : upper[j];
      if (Math.abs(entry) <= RATIO_ZERO && !Number.isFinite(bound)) continue;
      minActivity += this.raySign * entry * bound;
      magnitude += Math.abs(entry * bound);
    }
    this.vertex.work.done += columns.index.length + 4 * size;
    return minActivity > PRIMAL_TOLERANCE + RATIO_ZERO * magnitude;
  }

  #recompute(): void {
    const { vertex } = this;
    const { lower, upper, move, cost, reducedCost } = vertex;
    for (let j = 0; j < vertex.size; j++) {
      if (vertex.attraction(j) <= DUAL_TOLERANCE) continue;
      if (upper[j] - lower[j] < Infinity) vertex.rest(j, move[j] > 0);
      else {
        const wanted = move[j] === FREE ? 0 : move[j] * DUAL_TOLERANCE * (1 + vertex.random.unit());
        cost[j] += wanted - reducedCost[j];
        reducedCost[j] = wanted;
      }
    }
    vertex.computeValues();
    for (let p = 0; p < vertex.rowCount; p++) this.#noteBounds(p);
    this.#measure(this.allPositions, vertex.rowCount);
    this.objective = vertex.objective();
  }

  #iterate(): Step {
    const { vertex } = this;
    const p = this.#chooseExactRow();
    if (p < 0) return "feasible";
    const excess = vertex.excess(p);
    const entering = this.ratioTest.choose(excess);
    this.raySign = Math.sign(excess);
    if (entering < 0) return "infeasible";
    vertex.computePivotColumn(entering);
    if (!vertex.pivotAgrees(p, entering, vertex.factor.updates > 0 ? PIVOT_AGREEMENT : 0.01)) {
      if (vertex.factor.updates < 5) this.#evade(vertex.basic[p]);
      vertex.iterations++;
      return "worn";
    }
    this.#flipBounds();
    this.#updateWeights(p);
    this.#pivot(p, entering, excess > 0);
    return "pivoted";
  }

  /**
   * If nearly fresh factors disagree on a pivot, refactorising would only lead back to it. So these variables are
   * avoided for a while.
   */
  #evade(leaving: number): void {
    this.avoidUntil[leaving] = this.vertex.iterations + 50;
    this.avoidUntil[this.lastLeaving] = this.vertex.iterations + 50;
    this.vertex.factor.tighten();
  }

  #chooseRow(): number {
    const { infeasibility } = this;
    const { basicWeight, basic, rowCount, iterations } = this.vertex;
    let best = -1;
    let bestScore = 0;
    for (let p = 0; p < rowCount; p++) {
      if (infeasibility[p] <= bestScore * basicWeight[p]) continue;
      const rowScore = (infeasibility[p] / basicWeight[p]) * (this.avoidUntil[basic[p]] > iterations ? 1e-30 : 1);
      if (rowScore <= bestScore) continue;
      bestScore = rowScore;
      best = p;
    }
    this.vertex.work.done += rowCount;
    return best;
  }

  /** Chooses a row and computes it. A row that was chosen only because its weight had drifted low is put back. */
  #chooseExactRow(): number {
    const { vertex } = this;
    for (let attempt = 0; ; attempt++) {
      const p = this.#chooseRow();
      if (p < 0) return p;
      vertex.computePivotRow(p);
      const assumed = vertex.basicWeight[p];
      vertex.basicWeight[p] = vertex.inverseRow.squaredNorm();
      if (assumed > 0.25 * vertex.basicWeight[p] || attempt === 3) return p;
    }
  }

  #flipBounds(): void {
    const { vertex, flipped, ratioTest } = this;
    if (ratioTest.flipCount === 0) return;
    flipped.clear();
    for (let e = 0; e < ratioTest.flipCount; e++) {
      const j = ratioTest.variable[e];
      const before = vertex.value[j];
      vertex.rest(j, vertex.move[j] > 0);
      vertex.addColumnTo(flipped, j, vertex.value[j] - before);
      this.objective += vertex.reducedCost[j] * (vertex.value[j] - before);
    }
    vertex.factor.solve(flipped);
    vertex.shiftValues(flipped, 1);
    this.#measure(flipped.index, flipped.count);
  }

  #updateWeights(p: number): void {
    const { basicWeight, pivotColumn, inverseRow, factor } = this.vertex;
    const { index, value, count } = pivotColumn;
    this.edge.copyFrom(inverseRow);
    factor.solve(this.edge);
    const edge = this.edge.value;
    const weight = basicWeight[p] / (value[p] * value[p]);
    const cross = -2 / value[p];
    for (let e = 0; e < count; e++) {
      const i = index[e];
      const updated = basicWeight[i] + value[i] * (weight * value[i] + cross * edge[i]);
      basicWeight[i] = updated;
      if (!(updated > MIN_WEIGHT)) basicWeight[i] = MIN_WEIGHT;
    }
    basicWeight[p] = Math.max(weight, MIN_WEIGHT);
  }

  #pivot(p: number, entering: number, leavesAtUpper: boolean): void {
    const { vertex } = this;
    const { reducedCost, pivotColumn } = vertex;
    if (vertex.attraction(entering) > 0) {
      // Harris' test may pick a reduced cost just past zero. Shifting it to zero avoids a step backwards.
      vertex.cost[entering] -= reducedCost[entering];
      reducedCost[entering] = 0;
    }
    const bound = leavesAtUpper ? vertex.upper[vertex.basic[p]] : vertex.lower[vertex.basic[p]];
    const step = (vertex.basicValue[p] - bound) / pivotColumn.value[p];
    this.objective += step * reducedCost[entering];
    if (Math.abs(reducedCost[entering]) < 1e-3 * DUAL_TOLERANCE) this.stalled++;
    else if (this.stalled > 0) this.stalled = 0;
    this.lastLeaving = vertex.basic[p];
    vertex.exchange(p, entering, step, leavesAtUpper);
    this.#noteBounds(p);
    this.#measure(pivotColumn.index, pivotColumn.count);
  }

  #noteBounds(p: number): void {
    const { basic, lower, upper } = this.vertex;
    this.basicLower[p] = Math.max(lower[basic[p]], -1e300);
    this.basicUpper[p] = Math.min(upper[basic[p]], 1e300);
  }

  /** Written without branches, since none could be predicted. */
  #measure(positions: Int32Array, count: number): void {
    const { basicLower, basicUpper, infeasibility } = this;
    const { basicValue } = this.vertex;
    for (let e = 0; e < count; e++) {
      const p = positions[e];
      const below = basicLower[p] - basicValue[p];
      const above = basicValue[p] - basicUpper[p];
      const excess = below * +(below > PRIMAL_TOLERANCE) + above * +(above > PRIMAL_TOLERANCE);
      infeasibility[p] = excess * excess;
    }
  }
}
