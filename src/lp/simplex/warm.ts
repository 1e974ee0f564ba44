/**
 * The simplex as branch and bound needs it, with re-solves after a change of bounds, a basis to come back to, and rows
 * of the inverse. Nothing here is checked, and the costs stay perturbed, so callers must prove their own bounds from
 * the duals.
 */

import type { Task } from "../../base/work.js";
import { Checkpoint } from "./checkpoint.js";
import { Engine, type RunOptions, type Verdict } from "./engine.js";
import type { SparseVector } from "./vector.js";

/** A basis with its pricing weights, by variable. */
export interface Snapshot {
  readonly basic: Int32Array;
  readonly move: Int8Array;
  readonly weights: Float64Array;
}

/** Over a range up to this, a nudge costs a bound less than the perturbation of the whole objective does. */
const NARROW_RANGE = 100;

export class WarmEngine extends Engine {
  /** Set it before the first re-solve if some columns have far or infinite bounds. */
  perturbsOnlyNarrow = false;
  /** The costs of every re-solve, once there has been a solve. Ties would stall the dual method at each node anew. */
  private perturbedCost: Float64Array | null = null;
  /** Whether the vertex's costs and reduced costs are those that the last re-solve left. */
  private areDualsCurrent = false;
  private wereDualsCurrent = false;
  private checkpoint: Checkpoint | null = null;

  /** After `reoptimize`: the objective as far as the dual method has lowered it, give or take the perturbation. */
  get estimate(): number {
    return this.dual.objective / this.costFactor + this.program.offset;
  }

  override solve(options?: RunOptions): Task<Verdict> {
    this.areDualsCurrent = false;
    return super.solve(options);
  }

  /**
   * Nudges the costs apart. The true reduced cost of a basic variable then differs from 0 by its nudge, which a bound from
   * the duals multiplies by the variable's range. A slack's nudge reaches the columns of its row likewise.
   */
  #perturb(): Float64Array {
    const { vertex, scaling } = this;
    const { cost, trueCost, trueLower, trueUpper, columnCount, size } = vertex;
    const range = (j: number): number => (trueUpper[j] - trueLower[j]) * scaling.column[j];
    this.dual.perturb();
    for (let j = 0; this.perturbsOnlyNarrow && j < size; j++)
      if (j >= columnCount || !(range(j) <= NARROW_RANGE)) cost[j] = trueCost[j];
    return cost.slice();
  }

  /** Solves by the dual method alone. Where a column is not boxed, that may shift its cost, which `solve` undoes. */
  *reoptimize({ iterations = Infinity, cutoff }: RunOptions = {}): Task<Verdict> {
    const { vertex, dual } = this;
    if (!this.perturbedCost) {
      const verdict = yield* this.solve({ quick: true });
      if (verdict !== "optimal") return verdict;
      this.perturbedCost = this.#perturb();
    }
    // The reduced cost of a fixed variable is not kept up, so freeing one needs them all anew.
    if (!this.areDualsCurrent || this.#freesAny()) {
      vertex.cost.set(this.perturbedCost);
      vertex.computeDuals();
    }
    vertex.restoreBounds();
    const limit = vertex.iterations + Math.min(iterations, 20 * vertex.size + 10_000);
    const outcome = yield* dual.run(
      limit,
      cutoff === undefined ? Infinity : (cutoff - this.program.offset) * this.costFactor,
    );
    vertex.computeRowDuals();
    vertex.work.done += 6 * vertex.size;
    this.areDualsCurrent = true;
    return outcome === "feasible" ? "optimal" : outcome;
  }

  #freesAny(): boolean {
    const { lower, upper, trueLower, trueUpper, columnCount } = this.vertex;
    for (let j = 0; j < columnCount; j++) if (lower[j] === upper[j] && trueLower[j] < trueUpper[j]) return true;
    return false;
  }

  save(): Snapshot {
    const { basic, move, basicWeight } = this.vertex;
    return { basic: basic.slice(), move: move.slice(), weights: basicWeight.slice() };
  }

  *restore({ basic, move, weights }: Snapshot): Task {
    const { vertex } = this;
    vertex.basic.set(basic);
    vertex.basicWeight.set(weights);
    vertex.position.fill(-1);
    for (let p = 0; p < basic.length; p++) vertex.position[basic[p]] = p;
    vertex.move.set(move);
    yield* vertex.refactor();
    this.areDualsCurrent = false;
  }

  /** Remembers the basis with its factors, in place of the last one that was marked. */
  mark(): void {
    this.checkpoint ??= new Checkpoint(this.vertex);
    this.checkpoint.save();
    this.wereDualsCurrent = this.areDualsCurrent;
  }

  /** Goes back to the marked basis. */
  rewind(): void {
    this.checkpoint?.restore();
    this.areDualsCurrent = this.wereDualsCurrent;
  }

  /** The weights by which the rows add up to the tableau's row of column j. Returns false if j is not basic. */
  readInverseRow(j: number, into: SparseVector): boolean {
    const { inverseRow, position, factor } = this.vertex;
    if (position[j] < 0) return false;
    inverseRow.clear();
    inverseRow.add(position[j], 1);
    factor.solveTransposed(inverseRow);
    into.clear();
    for (let e = 0; e < inverseRow.count; e++) {
      const i = inverseRow.index[e];
      into.add(i, inverseRow.value[i] * this.scaling.row[i] * this.scaling.column[j]);
    }
    return true;
  }
}
