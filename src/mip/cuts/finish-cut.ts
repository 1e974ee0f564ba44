/** Turns a valid inequality into one that the simplex can bear: no tiny coefficients, and whole ones where possible. */

import { FAR_BOUND } from "../../lp/simplex/dual-bound.js";
import type { Cut } from "../root/formulation.js";
import type { LpPoint } from "./lp-point.js";
import type { TrackedSum } from "./tracked-sum.js";

/** No coefficient is smaller than this fraction of the largest. */
const MIN_RELATIVE_ENTRY = 1e-6;
/** The point must be at least this far from the cut. */
export const MIN_EFFICACY = 1e-5;
/** A cut is made whole if a multiplier of its least coefficient up to this does that. */
const MAX_MULTIPLE = 100;
const MAX_WHOLE_ENTRY = 1e5;
/** A coefficient this near to an integer is rounded to it, and the side pays for the difference. */
const NEARLY_WHOLE = 1e-7;
/** A cut whose coefficients are all smaller is what cancellation has left. */
const MIN_LARGEST_ENTRY = 1e-9;
/** The simplex would not notice a violation that is a smaller fraction of the side. */
const MIN_RELATIVE_VIOLATION = 1e-7;
/** Coefficients are tightened only to an amount that is at least this fraction of its terms, and so has little noise. */
const MIN_RELATIVE_EXCESS = 1e-4;

/** The cut Σ terms ≤ rhs over the columns, or `null` if it is unsafe or no longer cuts the point off. */
export function finishCut(terms: TrackedSum, givenRhs: number, point: LpPoint): Cut | null {
  const { lower, upper } = point;
  let largest = 0;
  for (let e = 0; e < terms.count; e++) {
    const column = terms.index[e];
    if (lower[column] < upper[column]) largest = Math.max(largest, Math.abs(terms.value[column]));
  }
  if (largest < MIN_LARGEST_ENTRY) return null;
  const least = MIN_RELATIVE_ENTRY * largest;
  const index = new Int32Array(terms.count);
  const value = new Float64Array(terms.count);
  let rhs = givenRhs;
  let count = 0;
  for (let e = 0; e < terms.count; e++) {
    const column = terms.index[e];
    let entry = terms.value[column];
    if (Math.abs(entry) < least || lower[column] === upper[column]) {
      const near = entry > 0 ? lower[column] : upper[column];
      const opposite = entry > 0 ? upper[column] : lower[column];
      if (Math.abs(near) >= FAR_BOUND && terms.hasCancelled(column)) continue;
      if (Number.isFinite(near)) {
        rhs -= entry * near;
        continue;
      }
      // The term has no least value, so it cannot be dropped. It can grow instead.
      rhs += (Math.sign(entry) * least - entry) * opposite;
      entry = Math.sign(entry) * least;
    }
    index[count] = column;
    value[count++] = entry;
  }
  const loose = { index: index.subarray(0, count), value: value.subarray(0, count), rhs };
  if (!Number.isFinite(rhs) || efficacyOf(loose, point.value) < MIN_EFFICACY) return null;
  const tight = withTightCoefficients(loose, point);
  const cut = inWholeNumbers(tight, point) ?? tight;
  return efficacyOf(cut, point.value) < MIN_EFFICACY ? null : cut;
}

/** The distance from the point to the cut, which is positive if the point violates it. */
export function efficacyOf({ index, value, rhs }: Cut, point: Float64Array): number {
  let excess = -rhs;
  let squares = 0;
  for (let e = 0; e < index.length; e++) {
    excess += value[e] * point[index[e]];
    squares += value[e] * value[e];
  }
  return excess > MIN_RELATIVE_VIOLATION * Math.abs(rhs) ? excess / Math.sqrt(squares) : 0;
}

/** No integer column needs a larger coefficient than the amount by which the cut can be violated at all. It changes `value`. */
function withTightCoefficients({ index, value, rhs }: Cut, { lower, upper, isInteger }: LpPoint): Cut {
  let excess = -rhs;
  let magnitude = Math.abs(rhs);
  for (let e = 0; e < index.length; e++) {
    const term = value[e] * (value[e] > 0 ? upper[index[e]] : lower[index[e]]);
    excess += term;
    magnitude += Math.abs(term);
  }
  let tightRhs = rhs;
  for (let e = 0; e < index.length && excess > MIN_RELATIVE_EXCESS * magnitude; e++) {
    if (!isInteger[index[e]] || Math.abs(value[e]) <= excess * (1 + NEARLY_WHOLE)) continue;
    const tightened = Math.sign(value[e]) * excess;
    tightRhs -= (value[e] - tightened) * (value[e] > 0 ? upper[index[e]] : lower[index[e]]);
    value[e] = tightened;
  }
  return { index, value, rhs: tightRhs };
}

/** The cut with whole coefficients and its side rounded down, if its columns are integer and a small multiple is nearly so. */
function inWholeNumbers({ index, value, rhs }: Cut, { lower, upper, isInteger }: LpPoint): Cut | null {
  let smallest = Infinity;
  for (let e = 0; e < index.length; e++) {
    if (!isInteger[index[e]]) return null;
    smallest = Math.min(smallest, Math.abs(value[e]));
  }
  let multiple = 1;
  for (let e = 0; e < index.length; e++) {
    const ratio = value[e] / smallest;
    const step = multiple;
    while (multiple <= MAX_MULTIPLE && Math.abs(multiple * ratio - Math.round(multiple * ratio)) > NEARLY_WHOLE)
      multiple += step;
    if (multiple > MAX_MULTIPLE || Math.abs(multiple * ratio) > MAX_WHOLE_ENTRY) return null;
  }
  const scale = multiple / smallest;
  const whole = value.map((entry) => Math.round(scale * entry));
  let wholeRhs = scale * rhs;
  for (let e = 0; e < index.length; e++) {
    const added = whole[e] - scale * value[e];
    if (added !== 0) wholeRhs += added * (added > 0 ? upper[index[e]] : lower[index[e]]);
  }
  return Number.isFinite(wholeRhs) ? { index, value: whole, rhs: Math.floor(wholeRhs + 10 * NEARLY_WHOLE) } : null;
}
