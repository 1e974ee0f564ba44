/**
 * Sine, cosine and arcsine by their power series. JavaScript engines differ in the last digits of `Math.sin` and its kin,
 * but not in arithmetic and square roots. So with these, a distance from a browser is the one that `verify` finds in Node.
 */

const QUARTER_TURN = Math.PI / 2;
/** What `QUARTER_TURN` lacks of π / 2. */
const QUARTER_TURN_REST = 6.123233995736766e-17;

/** The sine of an angle that has been turned on by a number of quarter turns. */
function turnedSine(angle: number, quarterTurns: number): number {
  const nearest = Math.round(angle / QUARTER_TURN);
  const rest = angle - nearest * QUARTER_TURN - nearest * QUARTER_TURN_REST;
  const quadrant = (nearest + quarterTurns) & 3;
  const isCosine = quadrant & 1;
  let sum = 1;
  for (let power = 17 + isCosine; power > 1; power -= 2) sum = 1 - (sum * rest * rest) / (power * (power - 1));
  return (quadrant & 2 ? -sum : sum) * (isCosine ? 1 : rest);
}

/** For an angle in radians, of at most a few turns. */
export const sine = (angle: number): number => turnedSine(angle, 0);
export const cosine = (angle: number): number => turnedSine(angle, 1);

/** Every term is positive and rises with `x`, so the rounded sum never falls as `x` grows. */
function smallArcsine(x: number): number {
  let sum = x;
  let term = x;
  for (let odd = 1; ; odd += 2) {
    term *= x * x * ((odd * odd) / ((odd + 1) * (odd + 2)));
    if (!(sum + term > sum)) return sum;
    sum += term;
  }
}

const ARCSINE_OF_HALF = /* @__PURE__ */ smallArcsine(0.5);

/** For `x` from 0 to 1. It never falls as `x` grows. */
export function arcsine(x: number): number {
  if (x <= 0.5) return smallArcsine(x);
  return Math.max(ARCSINE_OF_HALF, QUARTER_TURN - 2 * smallArcsine(Math.sqrt((1 - x) / 2)));
}
