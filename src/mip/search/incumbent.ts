/** The best answer and the best bound of a general solve. It checks every offered answer on the caller's own numbers. */

import { greatestCommonDivisor } from "../../base/arrays.js";
import type { Work } from "../../base/work.js";
import type { MixedProgram } from "../mixed-program.js";
import { LEAST_IMPROVEMENT, SUM_NOISE } from "../tolerances.js";
import { type Cutoff, NO_CUTOFF } from "../tree/relaxation.js";
import { RowCheck } from "./row-check.js";

export class Incumbent implements Cutoff {
  values: Float64Array | null = null;
  objective = -Infinity;
  cutoff = NO_CUTOFF;
  /** Set once it is proved that the objective can grow without end. */
  isUnbounded = false;
  /** It grows with each better answer or bound. */
  version = 0;
  /** If it is not 0, some optimum's objective is `stepOrigin` plus a multiple of it. */
  step = 0;
  readonly check: RowCheck;
  private stepOrigin = 0;
  /** The bound on the answers that reach the cutoff. */
  private searchBound = Infinity;
  /** An objective nearer to 0 than this is measured as if it had this size. */
  private readonly leastScale: number;

  /** `unit` is what an objective of 1 in the caller's terms is here. */
  constructor(
    readonly mixed: MixedProgram,
    unit: number,
    work: Work,
  ) {
    this.check = new RowCheck(mixed, work);
    const largestCost = mixed.program.objective.reduce((max, cost) => Math.max(max, Math.abs(cost)), 0);
    this.leastScale = Math.min(unit, largestCost || unit);
  }

  /** No answer is better than this. It is −∞ if there is none. */
  get bound(): number {
    const { searchBound, cutoff, step, objective } = this;
    const below = !this.values ? -Infinity : cutoff - objective <= step ? objective : cutoff;
    if (searchBound < cutoff) return below;
    if (step === 0 || searchBound === Infinity) return searchBound;
    const steps = Math.floor((searchBound + this.#stepNoise(searchBound) - this.stepOrigin) / step);
    return Math.max(below, Math.min(searchBound, this.stepOrigin + step * steps));
  }

  get gap(): number {
    return this.gapTo(this.bound);
  }

  /** Whether no answer that reaches the cutoff is left. */
  get isSettled(): boolean {
    return this.searchBound < this.cutoff || this.isUnbounded;
  }

  gapTo(bound: number): number {
    return this.values ? (bound - this.objective) / Math.max(Math.abs(this.objective), this.leastScale) : Infinity;
  }

  tighten(bound: number): void {
    if (!(bound < this.searchBound)) return;
    this.searchBound = bound;
    this.version++;
  }

  /**
   * Rounds the integer columns of `values`, moves all into their bounds, and keeps them if they are then a better answer.
   * Returns whether they are an answer at all. `tolerance` is for the rows that have continuous columns.
   */
  offer(values: Float64Array, tolerance: number): boolean {
    const { objective: costs, offset } = this.mixed.program;
    this.check.snap(values);
    if (this.check.brokenRow(values, tolerance) >= 0) return false;
    let objective = 0;
    for (let j = 0; j < values.length; j++) objective += costs[j] * values[j];
    objective += offset;
    if (!Number.isFinite(objective)) return false;
    if (objective <= this.objective) return true;
    this.values = values.slice();
    this.objective = objective;
    this.version++;
    this.#raiseCutoff();
    return true;
  }

  /** Looks for a common step of the objective in a program that holds an optimum, if there is a better one than `values`. */
  learnStep({ program, isInteger }: MixedProgram): void {
    const { objective, offset } = program;
    if (this.step > 0 || objective.some((cost, j) => cost !== 0 && !isInteger[j])) return;
    this.step = commonStep(objective);
    this.stepOrigin = offset;
    if (this.values) this.#raiseCutoff();
  }

  #stepNoise(objective: number): number {
    return 1e-6 * this.step + 1e-12 * Math.max(Math.abs(objective), Math.abs(this.stepOrigin));
  }

  #raiseCutoff(): void {
    const { objective, step, stepOrigin } = this;
    const { offset } = this.mixed.program;
    // A large constant in the objective must not make real differences negligible.
    const scale = Math.max(this.leastScale, Math.min(Math.abs(objective), Math.abs(objective - offset)));
    const noise = this.#stepNoise(objective);
    let cutoff = objective + Math.max(LEAST_IMPROVEMENT * scale, 1e-12 * Math.abs(objective));
    if (step > 4 * noise)
      cutoff = stepOrigin + step * (Math.floor((objective + 2 * noise - stepOrigin) / step) + 1) - noise;
    this.cutoff = Math.max(this.cutoff, cutoff);
  }
}

/** The largest number of which all costs are multiples, or 0 if they have too many digits for one. */
function commonStep(costs: Float64Array): number {
  // The costs have been scaled by a power of two.
  for (const scale of [1, 2 ** 10, 2 ** 10 * 1e4, 2 ** 24, 2 ** 24 * 100]) {
    const isWhole = (cost: number): boolean =>
      Math.abs(scale * cost) < 1e12 &&
      Math.abs(scale * cost - Math.round(scale * cost)) <= SUM_NOISE * Math.abs(scale * cost);
    if (costs.every(isWhole))
      return greatestCommonDivisor(costs.map((cost) => Math.abs(Math.round(scale * cost)))) / scale;
  }
  return 0;
}
