/** The best answer and the best bound of a general solve. It checks every offered answer on the caller's own numbers. */

import { greatestCommonDivisor } from "../../base/arrays.js";
import type { Work } from "../../base/work.js";
import type { MixedProgram } from "../mixed-program.js";
import { isWholeButForRounding, LEAST_IMPROVEMENT, type RowTolerance } from "../tolerances.js";
import { type Cutoff, NO_CUTOFF } from "../tree/relaxation.js";
import { RowCheck } from "./row-check.js";

/** An objective within this fraction of a step from a multiple of the step is that multiple. */
const STEP_NOISE = 1e-6;
/** What rounding may do to an objective, as a fraction of it. */
const OBJECTIVE_NOISE = 1e-12;
/** A continuous value within this fraction of a decimal with six places is shown as that decimal, if the rows allow it. */
const VALUE_NOISE = 1e-11;
/** The costs have been scaled by a power of two. These factors make them whole if they had a few decimal places before. */
const COST_SCALES = [1, 2 ** 10, 2 ** 10 * 1e4, 2 ** 24, 2 ** 24 * 100];

export class Incumbent implements Cutoff {
  values: Float64Array | null = null;
  objective = -Infinity;
  cutoff = NO_CUTOFF;
  /** Set once it is proved that the objective can grow without end. */
  isUnbounded = false;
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
    if (bound < this.searchBound) this.searchBound = bound;
  }

  /**
   * Rounds the integer columns of `values`, moves all into their bounds, and keeps them if they are then a better answer.
   * Returns whether they are an answer at all. `tolerance` is for the rows that have continuous columns.
   */
  offer(values: Float64Array, tolerance: RowTolerance): boolean {
    this.check.snap(values);
    const offered = this.#objectiveOf(values);
    if (this.check.brokenRow(values, tolerance) >= 0 || !Number.isFinite(offered)) return false;
    if (offered <= this.objective) return true;
    const tidy = this.#withoutNoise(values, offered, tolerance);
    const objective = this.#objectiveOf(tidy);
    if (objective <= this.objective) return true;
    this.values = tidy;
    this.objective = objective;
    this.#raiseCutoff();
    return true;
  }

  #objectiveOf(values: Float64Array): number {
    const { objective, offset } = this.mixed.program;
    let total = 0;
    for (let j = 0; j < values.length; j++) total += objective[j] * values[j];
    return total + offset;
  }

  /** A copy of an answer in which 0.9999999999999996 is 1, unless that would break a row or change the objective. */
  #withoutNoise(values: Float64Array, objective: number, tolerance: RowTolerance): Float64Array {
    const tidy = values.slice();
    let hasChanged = false;
    for (let j = 0; j < values.length; j++) {
      const short = Math.round(1e6 * values[j]) / 1e6;
      if (short === values[j] || Math.abs(short - values[j]) > VALUE_NOISE * Math.max(1, Math.abs(short))) continue;
      tidy[j] = short;
      hasChanged = true;
    }
    if (!hasChanged) return tidy;
    this.check.snap(tidy);
    const isAsGood =
      Math.abs(this.#objectiveOf(tidy) - objective) <= VALUE_NOISE * Math.max(this.leastScale, Math.abs(objective));
    return isAsGood && this.check.brokenRow(tidy, tolerance) < 0 ? tidy : values.slice();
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
    return STEP_NOISE * this.step + OBJECTIVE_NOISE * Math.max(Math.abs(objective), Math.abs(this.stepOrigin));
  }

  #raiseCutoff(): void {
    const { objective, step, stepOrigin } = this;
    const { offset } = this.mixed.program;
    // A large constant in the objective must not make real differences negligible.
    const scale = Math.max(this.leastScale, Math.min(Math.abs(objective), Math.abs(objective - offset)));
    const noise = this.#stepNoise(objective);
    let cutoff = objective + Math.max(LEAST_IMPROVEMENT * scale, OBJECTIVE_NOISE * Math.abs(objective));
    if (step > 4 * noise)
      cutoff = stepOrigin + step * (Math.floor((objective + 2 * noise - stepOrigin) / step) + 1) - noise;
    this.cutoff = Math.max(this.cutoff, cutoff);
  }
}

/** The largest number of which all costs are multiples, or 0 if they have too many digits for one. */
function commonStep(costs: Float64Array): number {
  for (const scale of COST_SCALES) {
    const isWhole = (cost: number): boolean =>
      Math.abs(scale * cost) < 1 / OBJECTIVE_NOISE && isWholeButForRounding(scale * cost);
    if (costs.every(isWhole))
      return greatestCommonDivisor(costs.map((cost) => Math.abs(Math.round(scale * cost)))) / scale;
  }
  return 0;
}
