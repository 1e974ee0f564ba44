/**
 * The test of an answer. A row's scale is the size of its continuous terms alone. Were the integer terms counted, then
 * x + 10⁹ y ≤ 10⁹ + 5 would allow x = 1000 at y = 1.
 */

import { errorOfSum } from "../../base/rounding-error.js";
import type { Work } from "../../base/work.js";
import type { MixedProgram } from "../mixed-program.js";
import { type RowTolerance, SUM_NOISE } from "../tolerances.js";

/** The accuracy of an LP solution, as a fraction of its terms. */
const LP_NOISE = 1e-13;

export class RowCheck {
  /** By row, as of the last check: the sum of its integer terms, and the sum of their sizes. */
  readonly integerActivity: Float64Array;
  readonly integerSize: Float64Array;
  private readonly lostDigits: Float64Array;
  readonly continuousActivity: Float64Array;
  private readonly continuousSize: Float64Array;
  /** By row: its least scale. That is its least continuous coefficient, at most 1, or 0 if it has none. */
  private readonly leastScale: Float64Array;

  constructor(
    private readonly mixed: MixedProgram,
    private readonly work: Work,
  ) {
    const { rowLower, columnStart, rowIndex, values } = mixed.program;
    const { length } = rowLower;
    this.integerActivity = new Float64Array(length);
    this.integerSize = new Float64Array(length);
    this.lostDigits = new Float64Array(length);
    this.continuousActivity = new Float64Array(length);
    this.continuousSize = new Float64Array(length);
    this.leastScale = new Float64Array(length);
    for (let j = 0; j < mixed.isInteger.length; j++) {
      for (let e = columnStart[j]; e < columnStart[j + 1] && !mixed.isInteger[j]; e++)
        this.leastScale[rowIndex[e]] = Math.min(this.leastScale[rowIndex[e]] || 1, Math.abs(values[e]));
    }
  }

  /** Rounds the integer columns, and moves all columns into their bounds. */
  snap(point: Float64Array): void {
    const { program, isInteger } = this.mixed;
    for (let j = 0; j < point.length; j++)
      point[j] =
        Math.max(program.lower[j], Math.min(program.upper[j], isInteger[j] ? Math.round(point[j]) : point[j])) + 0;
  }

  /** The first row that the point breaks, or −1. With an infinite tolerance, only rows of integer columns can be broken. */
  brokenRow(point: Float64Array, { fraction, units }: RowTolerance): number {
    const { integerActivity, integerSize, continuousActivity, continuousSize, lostDigits, leastScale } = this;
    const { rowLower, rowUpper, columnStart, rowIndex, values } = this.mixed.program;
    integerActivity.fill(0);
    integerSize.fill(0);
    lostDigits.fill(0);
    continuousActivity.fill(0);
    continuousSize.fill(0);
    for (let j = 0; j < point.length; j++) {
      if (point[j] === 0) continue;
      for (let e = columnStart[j]; e < columnStart[j + 1]; e++) {
        const row = rowIndex[e];
        const term = values[e] * point[j];
        if (this.mixed.isInteger[j]) {
          const sum = integerActivity[row] + term;
          lostDigits[row] += errorOfSum(integerActivity[row], term, sum);
          integerActivity[row] = sum;
          integerSize[row] += Math.abs(term);
        } else {
          continuousActivity[row] += term;
          continuousSize[row] += Math.abs(term);
        }
      }
    }
    for (let row = 0; row < rowLower.length; row++) integerActivity[row] += lostDigits[row];
    this.work.done += 2 * values.length + 10 * (point.length + rowLower.length);
    for (let i = 0; i < rowLower.length; i++) {
      const below = rowLower[i] - integerActivity[i] - continuousActivity[i];
      const above = integerActivity[i] - rowUpper[i] + continuousActivity[i];
      // Rounding never excuses half a unit, so whole numbers are compared exactly.
      const noise = Math.min(0.5, SUM_NOISE * integerSize[i]);
      const allowed =
        leastScale[i] > 0
          ? Math.min(fraction * Math.max(leastScale[i], continuousSize[i]), units + LP_NOISE * continuousSize[i])
          : 0;
      if (!(Math.max(below, above) <= noise + allowed)) return i;
    }
    return -1;
  }
}
