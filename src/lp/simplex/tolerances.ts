/** Every tolerance of the simplex. They apply to the scaled program, whose entries are near 1. */

/** A variable may pass a bound by this much. Harris' ratio test spends it on larger pivots. */
export const PRIMAL_TOLERANCE = 1e-7;
/** A reduced cost may have the wrong sign by this much. */
export const DUAL_TOLERANCE = 1e-7;
/** Smaller tableau entries are taken for rounding noise and never pivoted on. */
export const RATIO_ZERO = 1e-9;
/** A pivot computed by row and by column may differ by this fraction before the factors count as inaccurate. */
export const PIVOT_AGREEMENT = 1e-7;
/** An LU pivot is at least this fraction of its column's largest entry: less is sparser, more is stabler. */
export const LU_THRESHOLD = 0.1;
/** A column with no larger entry left is dependent on the others. */
export const SINGULAR = 1e-10;
/** Smaller results of a solve are dropped, to keep vectors sparse. */
export const DROP = 1e-14;
/** The size of the random changes to costs or bounds that break ties at a degenerate vertex. */
export const PERTURBATION = 5e-7;
