/**
 * A bounded-variable revised simplex that keeps its basis between solves. Its inputs and outputs are in the program's
 * own units.
 */

import { indicesWhere } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import { DualSimplex } from "./dual.js";
import { PrimalSimplex } from "./primal.js";
import type { Program } from "./program.js";
import { chooseScaling, type Scaling } from "./scaling.js";
import { DUAL_TOLERANCE } from "./tolerances.js";
import { Vertex } from "./vertex.js";

export type Verdict = "optimal" | "infeasible" | "unbounded" | "limit" | "cutoff";

/** Where a column, or a row's activity, stands in a basis. A basis lists the columns, then the rows. */
export const AT_LOWER = 0;
export const AT_UPPER = 1;
export const BASIC = 2;

export interface RunOptions {
  /** The most pivots for this solve. */
  iterations?: number;
  /** Stop once the objective can no longer be better than this. */
  cutoff?: number;
  /** Recheck the verdict on the updated factors, not on fresh ones: for callers that prove their own bounds. */
  quick?: boolean;
}

/** Alternations of dual and primal method before giving up on a program that rounding keeps unsettled. */
const MAX_ROUNDS = 30;

export class Engine {
  protected readonly vertex: Vertex;
  protected readonly dual: DualSimplex;
  private readonly primal: PrimalSimplex;
  /** The scaled objective is the caller's times this; negative when maximising. */
  protected readonly costFactor: number;
  /** Variables waiting to be factorised as the next basis. */
  private proposed: Int32Array | null;
  /** Row duals that are known to be nearly optimal, for the next solve. */
  private hint: Float64Array | null = null;
  private cold = true;
  /** Keep a feasible basis feasible, even where flips could make it dual feasible: right after columns are added. */
  private preferPrimal = false;

  constructor(
    readonly program: Program,
    work: Work,
    protected readonly scaling: Scaling = chooseScaling(program),
  ) {
    this.vertex = new Vertex(program, scaling, work);
    this.dual = new DualSimplex(this.vertex);
    this.primal = new PrimalSimplex(this.vertex);
    this.costFactor = (program.sense === "maximize" ? -1 : 1) * scaling.objective;
    const { columnCount, rowCount, size } = this.vertex;
    for (let j = 0; j < columnCount; j++) {
      this.setObjective(j, program.objective[j]);
      this.setBounds(j, program.lower[j], program.upper[j]);
    }
    for (let i = 0; i < rowCount; i++) this.setRowBounds(i, program.rowLower[i], program.rowUpper[i]);
    this.proposed = indicesWhere(size, (j) => j >= columnCount);
    work.done += 30 * program.values.length + 100 * size + 20_000;
  }

  get iterations(): number {
    return this.vertex.iterations;
  }

  setObjective(j: number, coefficient: number): void {
    this.vertex.trueCost[j] = coefficient * this.scaling.column[j] * this.costFactor;
  }

  setBounds(j: number, lower: number, upper: number): void {
    this.vertex.trueLower[j] = lower / this.scaling.column[j];
    this.vertex.trueUpper[j] = upper / this.scaling.column[j];
  }

  setRowBounds(i: number, lower: number, upper: number): void {
    this.vertex.trueLower[this.vertex.columnCount + i] = -upper * this.scaling.row[i];
    this.vertex.trueUpper[this.vertex.columnCount + i] = -lower * this.scaling.row[i];
  }

  basis(): Uint8Array {
    const { position, move, columnCount, size, reducedCost } = this.vertex;
    const basis = new Uint8Array(size);
    for (let j = 0; j < size; j++) {
      const atUpper = move[j] === 0 ? reducedCost[j] < 0 : move[j] < 0;
      basis[j] = position[j] >= 0 ? BASIC : atUpper === j < columnCount ? AT_UPPER : AT_LOWER;
    }
    return basis;
  }

  /** Starts the next solve from a guess, which may name too many basic variables, too few, or dependent ones. */
  setBasis(basis: Uint8Array, preferPrimal = false): void {
    this.preferPrimal = preferPrimal;
    const { move, columnCount, size } = this.vertex;
    for (let j = 0; j < size; j++) move[j] = (basis[j] === AT_UPPER) === j < columnCount ? -1 : 1;
    this.proposed = indicesWhere(size, (j) => basis[j] === BASIC);
    this.cold = false;
  }

  /** The same, with nearly optimal row duals. The solve then stays near them, however ill-conditioned the guess is. */
  setGuess(basis: Uint8Array, duals: Float64Array): void {
    this.setBasis(basis);
    this.hint = duals;
  }

  *solve({ iterations = Infinity, cutoff, quick = false }: RunOptions = {}): Task<Verdict> {
    const { vertex } = this;
    // Far more pivots than any sound run needs: the last defence against a hang.
    const limit = vertex.iterations + Math.min(iterations, 200 * vertex.size + 10_000);
    const scaledCutoff = cutoff === undefined ? Infinity : (cutoff - this.program.offset) * this.costFactor;
    if (this.proposed) {
      yield* vertex.refactor(this.proposed);
      this.proposed = null;
      vertex.factor.relax();
    }
    for (let j = 0; j < vertex.size; j++) if (vertex.trueLower[j] > vertex.trueUpper[j]) return "infeasible";
    for (let round = 0; round < MAX_ROUNDS; round++) {
      if (!quick && vertex.factor.updates > 0) yield* vertex.refactor();
      vertex.cost.set(vertex.trueCost);
      vertex.restoreBounds();
      vertex.computeDuals();
      if (vertex.work.due()) yield;
      vertex.computeValues();
      if (vertex.work.due()) yield;
      const feasible = vertex.isPrimalFeasible();
      if (feasible && vertex.isDualFeasible()) return "optimal";
      if (feasible) this.hint = null;
      const byPrimal = feasible && !this.cold && (round > 0 || this.preferPrimal || !this.#flipsSuffice());
      const outcome = byPrimal ? yield* this.primal.run(limit) : yield* this.#runDual(round, limit, scaledCutoff);
      this.cold = false;
      if (outcome === "limit" || outcome === "cutoff") vertex.computeDuals();
      if (outcome !== "feasible" && outcome !== "optimal" && outcome !== "lost") return outcome;
    }
    return "limit";
  }

  *#runDual(round: number, limit: number, cutoff: number): Task<Verdict | "feasible"> {
    const { vertex, dual } = this;
    if (this.cold) {
      dual.perturb();
      vertex.computeDuals();
    }
    if (this.hint) this.#shiftCostsTo(this.hint);
    else if (round === 0 && !this.#flipsSuffice()) {
      this.#boxForPhaseOne();
      const outcome = yield* dual.run(limit, Infinity);
      vertex.restoreBounds();
      vertex.computeDuals();
      if (outcome === "limit") {
        vertex.computeValues();
        return outcome;
      }
    }
    if (vertex.work.due()) yield;
    const shifted = this.hint !== null;
    this.hint = null;
    return yield* dual.run(limit, shifted ? Infinity : cutoff);
  }

  /** Changes the working costs just enough to make `duals` those of the basis, and feasible. */
  #shiftCostsTo(duals: Float64Array): void {
    const { vertex } = this;
    const { cost, move, position, columns } = vertex;
    const y = duals.map((dual, i) => (dual * this.costFactor) / this.scaling.row[i]);
    for (let j = 0; j < vertex.size; j++) {
      let charge = 0;
      for (let e = columns.start[j]; e < columns.start[j + 1]; e++) charge += y[columns.index[e]] * columns.value[e];
      if (position[j] >= 0 || move[j] * (cost[j] - charge) < 0) cost[j] = charge;
    }
    vertex.computeDuals();
  }

  /** Whether moving boxed variables to their other bound makes the basis dual feasible. */
  #flipsSuffice(): boolean {
    const { vertex } = this;
    for (let j = 0; j < vertex.size; j++) {
      if (vertex.attraction(j) > 100 * DUAL_TOLERANCE && vertex.upper[j] - vertex.lower[j] === Infinity) return false;
    }
    return true;
  }

  /**
   * Phase 1 is the same method on other bounds: with finite bounds moved to 0 and infinite ones made finite, the
   * objective measures dual infeasibility. What remains at its optimum is shifted away and left to the primal method.
   */
  #boxForPhaseOne(): void {
    const { vertex } = this;
    const { lower, upper } = vertex;
    for (let j = 0; j < vertex.size; j++) {
      const extent = lower[j] === -Infinity && upper[j] === Infinity ? 1000 : 1;
      lower[j] = lower[j] === -Infinity ? -extent : 0;
      upper[j] = upper[j] === Infinity ? extent : 0;
      if (vertex.position[j] < 0) vertex.rest(j, false);
    }
  }

  readValues(into: Float64Array): Float64Array {
    for (let j = 0; j < into.length; j++) into[j] = this.vertex.valueOf(j) * this.scaling.column[j] + 0;
    return into;
  }

  /** The objective's change for a unit more on each row's binding side. */
  readDuals(into: Float64Array): Float64Array {
    const { value } = this.vertex.duals;
    for (let i = 0; i < into.length; i++) into[i] = (value[i] * this.scaling.row[i]) / this.costFactor + 0;
    return into;
  }

  readReducedCosts(into: Float64Array): Float64Array {
    const { reducedCost } = this.vertex;
    for (let j = 0; j < into.length; j++) into[j] = reducedCost[j] / (this.scaling.column[j] * this.costFactor) + 0;
    return into;
  }

  /** After `unbounded`: a direction in which the columns improve the objective without end. */
  readPrimalRay(into: Float64Array): Float64Array {
    const { position, pivotColumn, reducedCost } = this.vertex;
    const { rayVariable } = this.primal;
    const direction = reducedCost[rayVariable] < 0 ? 1 : -1;
    for (let j = 0; j < into.length; j++) {
      const step = position[j] >= 0 ? -pivotColumn.value[position[j]] : Number(j === rayVariable);
      into[j] = direction * step * this.scaling.column[j];
    }
    return into;
  }

  /** After `infeasible`: a direction in which the duals improve their bound without end. */
  readRay(into: Float64Array): Float64Array {
    const { value } = this.vertex.inverseRow;
    const sign = this.dual.raySign * Math.sign(this.costFactor);
    for (let i = 0; i < into.length; i++) into[i] = sign * value[i] * this.scaling.row[i];
    return into;
  }
}
