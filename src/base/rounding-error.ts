/** What floating-point arithmetic can do to a sum. */

/** The most that rounding can have taken off a sum of `terms` numbers whose sizes add up to `magnitude`. */
export function roundingMargin(magnitude: number, terms: number): number {
  return magnitude * (terms + 8) * Number.EPSILON;
}

/**
 * Where large terms have cancelled, as in 1e9 + 0.1 − 1e9, the result is mostly noise in its last digits. This returns the
 * short decimal that lies within that noise, if there is one. `magnitude` is the sum of the terms' sizes.
 */
export function withoutNoise(value: number, magnitude: number): number {
  if (!(magnitude > 100 * Math.abs(value)) || Number.isInteger(value)) return value;
  const noise = 4 * Number.EPSILON * magnitude;
  const unitsPerOne = 10 ** -Math.ceil(Math.log10(50 * noise));
  const short = Math.round(value * unitsPerOne) / unitsPerOne;
  return Math.abs(short - value) <= noise ? short : value;
}

/** a + b, without the noise that cancellation lays bare. */
export function cleanSum(a: number, b: number): number {
  return withoutNoise(a + b, Math.abs(a) + Math.abs(b));
}

/** What rounding has taken off `sum`, the computed a + b (Knuth's two-sum). Adding these up makes a long sum as exact as a short one. */
export function errorOfSum(a: number, b: number, sum: number): number {
  const partOfB = sum - a;
  return a - (sum - partOfB) + (b - partOfB);
}
