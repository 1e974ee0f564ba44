import { errorOfSum, withoutNoise } from "../../base/rounding-error.js";
import type { EditableProgram } from "./editable-program.js";

/** The least value that the left side of sign × row ≤ side can take within the bounds, and what that leaves of the side. */
export class Activity {
  /** The side minus the finite terms of the least activity. */
  slack = 0;
  /** The sum of the sizes of all that went into `slack`. */
  magnitude = 0;
  /** The number of terms that have no least value. */
  infiniteTerms = 0;

  /** The row must be compacted. The column `without` is left out of the sum. */
  measure(program: EditableProgram, row: number, sign: number, side: number, without = -1): this {
    const { rows, lower, upper } = program;
    const { index, value } = rows;
    let slack = side;
    let magnitude = Math.abs(side) + program.movedSize[row];
    let lostDigits = 0;
    let infiniteTerms = 0;
    for (let e = rows.start[row], end = rows.end[row]; e < end; e++) {
      if (index[e] === without) continue;
      const entry = sign * value[e];
      const term = entry * (entry > 0 ? lower[index[e]] : upper[index[e]]);
      if (term === -Infinity) infiniteTerms++;
      else {
        lostDigits += errorOfSum(slack, -term, slack - term);
        slack -= term;
        magnitude += Math.abs(term);
      }
    }
    program.work.done += 10 + 3 * rows.length(row);
    this.slack = withoutNoise(slack + lostDigits, magnitude);
    this.magnitude = magnitude;
    this.infiniteTerms = infiniteTerms;
    return this;
  }
}

/** The side of the row when it is written as sign × row ≤ side. */
export function sideOf({ rowLower, rowUpper }: EditableProgram, row: number, sign: number): number {
  return sign > 0 ? rowUpper[row] : -rowLower[row];
}

export function setSide({ rowLower, rowUpper }: EditableProgram, row: number, sign: number, side: number): void {
  if (sign > 0) rowUpper[row] = side;
  else rowLower[row] = -side;
}
