/** What floating-point arithmetic can do to a sum. */

/** The most that rounding can have taken off a sum of `terms` numbers whose sizes add up to `magnitude`. */
export function roundingMargin(magnitude: number, terms: number): number {
  return magnitude * (terms + 8) * Number.EPSILON;
}
