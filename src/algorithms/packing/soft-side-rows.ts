/** The side rows as soft constraints of the exchange search, each with a penalty weight. */

import { addAmountsOfRow } from "../../base/amount-rows.js";
import type { Loads } from "../state/loads.js";
import { over } from "./soft-limits.js";

export class SoftSideRows {
  /** By row: the penalty for each unit that it lacks. */
  readonly weight: Float64Array;
  private readonly firstWeight: Float64Array;
  /** The slacks as they would be after an exchange. */
  private readonly trial: Float64Array;

  /** `worth` is the first penalty for lacking as much as all assigned sets have in a row. */
  constructor(
    private readonly loads: Loads,
    worth: number,
  ) {
    const { lower } = loads.problem.sideRows;
    this.weight = lower.map((end, row) => worth / (Math.abs(end) + Math.abs(loads.slack[row]) + 1) / lower.length);
    this.firstWeight = this.weight.slice();
    this.trial = lower.slice();
  }

  /** The penalty if these sets left and those came in. Each may be −1 for none. */
  penalty(firstOut = -1, secondOut = -1, firstIn = -1, secondIn = -1): number {
    const { trial, weight } = this;
    const { bySet } = this.loads.problem.sideRows;
    for (let row = 0; row < trial.length; row++) trial[row] = this.loads.slack[row];
    if (firstOut >= 0) addAmountsOfRow(trial, bySet, firstOut, -1);
    if (secondOut >= 0) addAmountsOfRow(trial, bySet, secondOut, -1);
    if (firstIn >= 0) addAmountsOfRow(trial, bySet, firstIn, 1);
    if (secondIn >= 0) addAmountsOfRow(trial, bySet, secondIn, 1);
    let total = 0;
    for (let row = 0; row < trial.length; row++) total += weight[row] * over(-trial[row]);
    return total;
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
