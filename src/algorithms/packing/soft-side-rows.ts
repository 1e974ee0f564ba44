/** The side rows as soft constraints of the exchange search, each with a penalty weight. */

import type { Loads } from "../state/loads.js";
import { over } from "./soft-limits.js";

export class SoftSideRows {
  /** By row: the penalty for each unit that it lacks. */
  readonly weight: Float64Array;
  private readonly firstWeight: Float64Array;
  /** By row: how a trial exchange has changed its slack. It is 0 between trials. */
  private readonly change: Float64Array;
  private effort = 0;

  /** `worth` is the first penalty for lacking as much as all assigned sets have in a row. */
  constructor(
    private readonly loads: Loads,
    worth: number,
  ) {
    const { lower } = loads.problem.sideRows;
    this.weight = lower.map((end, row) => worth / (Math.abs(end) + Math.abs(loads.slack[row]) + 1) / lower.length);
    this.firstWeight = this.weight.slice();
    this.change = new Float64Array(lower.length);
  }

  penalty(): number {
    const { weight, loads } = this;
    if (!loads.breaksSideRow) return 0;
    let total = 0;
    for (let row = 0; row < weight.length; row++) total += weight[row] * over(-loads.slack[row]);
    this.effort += weight.length;
    return total;
  }

  /** By how much the penalty would grow if these sets left and those came in. Each may be −1 for none. */
  increase(firstOut: number, secondOut: number, firstIn: number, secondIn: number): number {
    const total =
      this.#shift(firstOut, -1) + this.#shift(secondOut, -1) + this.#shift(firstIn, 1) + this.#shift(secondIn, 1);
    this.#reset(firstOut);
    this.#reset(secondOut);
    this.#reset(firstIn);
    this.#reset(secondIn);
    return total;
  }

  /** Returns the work done since the last call. */
  takeEffort(): number {
    const { effort } = this;
    this.effort = 0;
    return effort;
  }

  #shift(j: number, sign: number): number {
    if (j < 0) return 0;
    const { change, weight } = this;
    const { slack, problem } = this.loads;
    const { start, index, amount } = problem.sideRows.bySet;
    let total = 0;
    for (let e = start[j]; e < start[j + 1]; e++) {
      const row = index[e];
      const before = slack[row] + change[row];
      change[row] += sign * amount[e];
      total += weight[row] * (over(-before - sign * amount[e]) - over(-before));
    }
    this.effort += 5 + 3 * (start[j + 1] - start[j]);
    return total;
  }

  #reset(j: number): void {
    if (j < 0) return;
    const { start, index } = this.loads.problem.sideRows.bySet;
    for (let e = start[j]; e < start[j + 1]; e++) this.change[index[e]] = 0;
  }

  /** Multiplies the weights of the broken rows. */
  raise(factor: number): void {
    for (let row = 0; row < this.weight.length; row++) if (this.loads.slack[row] < 0) this.weight[row] *= factor;
  }

  /** Divides the weights, though not to below the first ones. */
  relax(divisor: number): void {
    for (let row = 0; row < this.weight.length; row++)
      this.weight[row] = Math.max(this.firstWeight[row], this.weight[row] / divisor);
  }
}
