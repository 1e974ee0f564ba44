/** When a run of the assignment engine gives up the last digits of a proof. */

/** The bound is lowered by what rounding could do to sums of many prices, which can leave this gap open. */
export const NEGLIGIBLE_GAP = 1e-9;
/** Where charges have no step, the tree must go on to single answers after the gap has closed, which can take several times the work so far. */
export const GRACE_FACTOR = 4;
