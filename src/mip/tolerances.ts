/**
 * The tolerances on which the claims of the general solver rest. The manual lists them too. The tree and the cut
 * loop have none of their own: they take `noise` from their client, and branch and cut on sets passes none.
 *
 * Two rules keep big-M rows safe. A deduction that removes points is lenient, and one that removes a row is strict. And no
 * tolerance grows with an integer column's coefficient beyond the rounding of the sum itself.
 */

/** How far a row may miss: by a fraction of its continuous terms' sizes, but by no more than a number of units. */
export interface RowTolerance {
  readonly fraction: number;
  readonly units: number;
}

/** What every answer keeps. Only one whose continuous part is a confirmed LP optimum may use it up. */
export const FEASIBILITY: RowTolerance = { fraction: 1e-6, units: Infinity };
/** Any other point must keep this, so that a cent in a hundred million counts. If it does not, its continuous part is solved anew. */
export const TIGHT_FEASIBILITY: RowTolerance = { fraction: 1e-9, units: 1e-6 };
/** What rounding may do to a sum, as a fraction of its terms' sizes. A row of integer columns may miss by no more. */
export const SUM_NOISE = 4e-15;
/** The status is `optimal` at this gap or less. */
export const OPTIMALITY_GAP = 1e-6;
/** The search goes on for answers that are better by at least this fraction. */
export const LEAST_IMPROVEMENT = 1e-9;
/** The `noise` of `dualBound`, for columns with a far or infinite bound. */
export const REDUCED_COST_NOISE = 1e-11;

/** A derived bound or coefficient whose rounding error is a smaller fraction than this is taken as it is, with no margin. */
export const NEGLIGIBLE_NOISE = 1e-11;
/** A coefficient of a cut that is this much smaller than its terms has cancelled. On a far or infinite bound it counts as 0. */
export const CANCELLED_IN_CUT = 1e-11;
/** The same for a coefficient in presolve, whose sums are shorter. */
export const CANCELLED_IN_PRESOLVE = 1e-13;
/** A leaf whose bound is within this gap of the best answer is not split further. Its bound stays in the result. */
export const NEGLIGIBLE_GAP = OPTIMALITY_GAP / 10;

/** Whether to branch on a value. That it is not fractional proves nothing, and NaN is not fractional. */
export function isFractional(value: number): boolean {
  return Math.abs(value - Math.round(value)) >= 1e-6;
}

/** Whether a number is an integer but for the rounding of a short computation, as 0.3 / 0.1 is. */
export function isWholeButForRounding(value: number): boolean {
  return Math.abs(value - Math.round(value)) <= SUM_NOISE * Math.abs(value);
}

/** The leniency of deductions: how far a row, whose terms' sizes add up to `magnitude`, is taken to give way. */
export function leniency(magnitude: number): number {
  return 1e-9 + 1e-11 * magnitude;
}
