/** The incremental state of the earning: what a selection is worth, and what each set would change, move by move. */

import { addToRow } from "../../base/arrays.js";
import type { ScaledDegrees } from "../../model/earning/degrees.js";
import type { Coverage } from "../../model/instance.js";
import type { Problem } from "../../model/problem.js";
import { BestCoverage } from "./best-coverage.js";
import { SumCoverage } from "./sum-coverage.js";

/** All that greedy, repair and the exchange search need to know of the earning. */
export interface CoverageState {
  /** The scaled value of the chosen sets. */
  readonly value: number;
  /** By set: 1 if it is chosen. */
  readonly chosen: Uint8Array;
  /** By set: the gain from adding it or, if it is chosen, the loss from removing it. */
  readonly score: Float64Array;
  add(j: number): void;
  remove(j: number): void;
  /** Returns the work done since the last call. */
  takeEffort(): number;
}

/** The states for degrees of coverage can also list what could replace a chosen set. */
export type GradedState = BestCoverage | SumCoverage;

type StateMaker = (problem: Problem, choice: Int32Array, partialCredit: number) => BinaryCoverage | GradedState;

const STATES: Readonly<Record<Coverage, StateMaker>> = {
  any: (problem, choice) => new BinaryCoverage(problem, choice),
  best: (problem, choice) => new BestCoverage(problem, problem.degrees as ScaledDegrees, choice),
  proportional: (problem, choice) => new SumCoverage(problem, problem.degrees as ScaledDegrees, choice, 1),
  threshold: (problem, choice, credit) => new SumCoverage(problem, problem.degrees as ScaledDegrees, choice, credit),
};

/**
 * The state for the problem's earning, starting with the sets whose entry in `choice` is not negative. `partialCredit` is
 * the fraction of its proportional earning that an unmet threshold counts for in the scores.
 */
export function coverageStateOf(problem: Problem, choice: Int32Array, partialCredit = 1): BinaryCoverage | GradedState {
  return STATES[problem.coverage](problem, choice, partialCredit);
}

/** The state for items that are either covered or not. */
export class BinaryCoverage implements CoverageState {
  value = 0;
  /** Array entries touched since the caller last took them. */
  private effort = 0;
  readonly chosen: Uint8Array;
  /** By item: how many chosen sets cover it, and the XOR of those sets, which names the only one when there is one. */
  readonly count: Int32Array;
  readonly owner: Int32Array;
  /** In item weights, not in profits. */
  readonly score: Float64Array;
  /** The items' profits, unless `raiseWeight` has been used. */
  readonly weight: Float64Array;

  /** Starts with the sets whose entry in `choice` is not negative. */
  constructor(
    readonly problem: Problem,
    choice: Int32Array,
  ) {
    this.chosen = new Uint8Array(problem.setCount);
    this.count = new Int32Array(problem.itemCount);
    this.owner = new Int32Array(problem.itemCount);
    this.score = problem.setProfit.slice();
    this.weight = problem.profit.slice();
    for (let j = 0; j < choice.length; j++) if (choice[j] >= 0) this.add(j);
  }

  takeEffort(): number {
    const { effort } = this;
    this.effort = 0;
    return effort;
  }

  add(j: number): void {
    const { count, owner, score, weight } = this;
    const { start, index } = this.problem.covers;
    const gain = score[j];
    for (let e = start[j], end = start[j + 1]; e < end; e++) {
      const i = index[e];
      const before = count[i]++;
      if (before === 0) {
        this.#spread(i, -weight[i]);
        this.value += this.problem.profit[i];
      } else if (before === 1) score[owner[i]] -= weight[i];
      owner[i] ^= j;
    }
    score[j] = gain;
    this.chosen[j] = 1;
    this.effort += 5 + 3 * (start[j + 1] - start[j]);
  }

  remove(j: number): void {
    const { count, owner, score, weight } = this;
    const { start, index } = this.problem.covers;
    const loss = score[j];
    for (let e = start[j], end = start[j + 1]; e < end; e++) {
      const i = index[e];
      const after = --count[i];
      owner[i] ^= j;
      if (after === 0) {
        this.#spread(i, weight[i]);
        this.value -= this.problem.profit[i];
      } else if (after === 1) score[owner[i]] += weight[i];
    }
    score[j] = loss;
    this.chosen[j] = 0;
    this.effort += 5 + 3 * (start[j + 1] - start[j]);
  }

  /** Makes an uncovered item count for more in the scores. */
  raiseWeight(i: number, amount: number): void {
    this.weight[i] += amount;
    this.#spread(i, amount);
  }

  #spread(i: number, amount: number): void {
    const { coveredBy } = this.problem;
    const { start } = coveredBy;
    addToRow(this.score, coveredBy, i, amount);
    this.effort += 4 + start[i + 1] - start[i];
  }
}
