/** Reductions that look at one compacted row (Savelsbergh, 1994; Achterberg and others, 2020). */

import { greatestCommonDivisor } from "../../base/arrays.js";
import { cleanSum } from "../../base/rounding-error.js";
import { isFractional, isWholeButForRounding, leniency, NEGLIGIBLE_NOISE, SUM_NOISE } from "../tolerances.js";
import { isWorthMoving, MAX_DERIVED_BOUND } from "../tree/row-propagator.js";
import { Activity, setSide, sideOf } from "./activity.js";
import type { EditableProgram } from "./editable-program.js";

/** A tightened coefficient is at least this, and a coefficient is tightened only by at least this fraction. */
const MIN_COEFFICIENT = 1e-6;
/** At most this fraction of it may be rounding noise. That noise is added to it, so the row only gets weaker. */
const MAX_NOISE_IN_COEFFICIENT = 1e-4;

const activity = new Activity();

/** Removes a side that no point within the bounds can break. */
export function dropRedundantSides(program: EditableProgram, row: number): void {
  for (let sign = -1; sign <= 1; sign += 2) {
    const side = sideOf(program, row, sign);
    if (side === Infinity) continue;
    const { slack: excess, magnitude, infiniteTerms } = activity.measure(program, row, -sign, -side);
    if (infiniteTerms > 0 || excess > SUM_NOISE * magnitude) continue;
    setSide(program, row, sign, Infinity);
    program.changes++;
  }
}

/**
 * Tightens the bounds that the row implies. A continuous column's bound is moved only where that fixes it or the row is just
 * that bound, unless `movesContinuous` is set: a bound that is written out keeps the column from being substituted.
 */
export function tightenBounds(program: EditableProgram, row: number, movesContinuous: boolean): void {
  const { rows, lower, upper, isInteger } = program;
  const isSingleton = rows.length(row) === 1;
  for (let sign = -1; sign <= 1; sign += 2) {
    const side = sideOf(program, row, sign);
    if (side === Infinity) continue;
    const { slack, magnitude, infiniteTerms } = activity.measure(program, row, sign, side);
    if (infiniteTerms === 0 && slack < -leniency(magnitude)) program.isInfeasible = true;
    if (infiniteTerms > 1 || program.isInfeasible) continue;
    const room = infiniteTerms === 0 ? Math.max(slack, 0) : slack;
    for (let e = rows.start[row]; e < rows.end[row]; e++) {
      const column = rows.index[e];
      const entry = sign * rows.value[e];
      const least = entry > 0 ? lower[column] : upper[column];
      if (infiniteTerms === 1 && Number.isFinite(least)) continue;
      const from = infiniteTerms === 1 ? 0 : least;
      const bound = isInteger[column]
        ? from + Math.sign(entry) * Math.floor((room + leniency(magnitude)) / Math.abs(entry))
        : isSingleton
          ? side / entry
          : cleanSum(from, room / entry);
      const distance = entry > 0 ? upper[column] - bound : bound - lower[column];
      if (!(distance > 0) || (Math.abs(bound) > MAX_DERIVED_BOUND && !isSingleton)) continue;
      const isSharp = SUM_NOISE * magnitude <= NEGLIGIBLE_NOISE * Math.abs(entry) * (1 + Math.abs(bound));
      const isUseful =
        bound === least || (movesContinuous && isWorthMoving(distance, upper[column] - lower[column], bound));
      if (!(isInteger[column] || isSingleton || (isSharp && isUseful))) continue;
      if (entry > 0) upper[column] = Math.max(bound, lower[column]);
      else lower[column] = Math.min(bound, upper[column]);
      program.changes++;
    }
  }
}

/**
 * Coefficient tightening. If the greatest activity of a one-sided row exceeds its side by d, the row binds only while an
 * integer column with a larger coefficient is at its bound. That coefficient can then be d, with the side moved to match.
 */
export function tightenCoefficients(program: EditableProgram, row: number): void {
  const { rows, lower, upper, isInteger } = program;
  const sign = program.rowUpper[row] < Infinity ? 1 : -1;
  if (sideOf(program, row, -sign) < Infinity) return;
  const {
    slack: excess,
    magnitude,
    infiniteTerms,
  } = activity.measure(program, row, -sign, -sideOf(program, row, sign));
  // An excess that is mostly noise must not become a coefficient.
  if (infiniteTerms > 0 || !(excess > MIN_COEFFICIENT && SUM_NOISE * magnitude < MAX_NOISE_IN_COEFFICIENT * excess))
    return;
  const isExact = Number.isInteger(excess) || SUM_NOISE * magnitude < NEGLIGIBLE_NOISE * excess;
  const size = isExact ? excess : excess + SUM_NOISE * magnitude;
  for (let e = rows.start[row]; e < rows.end[row]; e++) {
    const column = rows.index[e];
    const entry = sign * rows.value[e];
    if (!isInteger[column] || Math.abs(entry) <= size * (1 + MIN_COEFFICIENT)) continue;
    const bound = entry > 0 ? upper[column] : lower[column];
    const tightened = Math.sign(entry) * size;
    setSide(program, row, sign, cleanSum(cleanSum(sideOf(program, row, sign), -entry * bound), tightened * bound));
    program.movedSize[row] += Math.abs(entry * bound);
    rows.value[e] = sign * tightened;
    program.changes++;
  }
}

/** Decimals with up to this many places are made whole. */
const MAX_DECIMAL_SCALE = 1e4;

/** Divides a row of integer columns by the greatest common divisor of its coefficients, and rounds its sides inwards. */
export function roundSides(program: EditableProgram, row: number): void {
  const { rows, isInteger } = program;
  const from = rows.start[row];
  const to = rows.end[row];
  let scale = 1;
  let hasUnitEntry = false;
  for (let e = from; e < to; e++) {
    if (!isInteger[rows.index[e]] || Math.abs(rows.value[e]) > MAX_DERIVED_BOUND) return;
    while (scale <= MAX_DECIMAL_SCALE && !isWholeButForRounding(scale * rows.value[e])) scale *= 10;
    hasUnitEntry ||= Math.abs(rows.value[e]) === 1;
  }
  if (scale > MAX_DECIMAL_SCALE || from === to) return;
  const divisor =
    hasUnitEntry && scale === 1
      ? 1
      : greatestCommonDivisor(rows.value.subarray(from, to).map((value) => Math.abs(Math.round(scale * value))));
  for (let e = from; e < to; e++) rows.value[e] = Math.round(scale * rows.value[e]) / divisor;
  program.movedSize[row] *= scale / divisor;
  const lower = (program.rowLower[row] * scale) / divisor;
  const upper = (program.rowUpper[row] * scale) / divisor;
  const wholeLower = -roundedDown(-lower, program.movedSize[row]);
  const wholeUpper = roundedDown(upper, program.movedSize[row]);
  const isDoubtful = Number.isNaN(wholeLower) || Number.isNaN(wholeUpper);
  program.rowLower[row] = isDoubtful ? lower : wholeLower;
  program.rowUpper[row] = isDoubtful ? upper : wholeUpper;
  if (isFractional(lower) || isFractional(upper)) program.changes += +!isDoubtful;
  if (wholeLower > wholeUpper) program.isInfeasible = true;
}

/** It is NaN for a side that is only just below an integer, which may be that integer with noise or may not. */
function roundedDown(side: number, movedSize: number): number {
  const magnitude = Math.abs(side) + movedSize;
  const nearest = Math.round(side);
  if (nearest <= side || nearest - side <= SUM_NOISE * magnitude) return nearest;
  return nearest - side <= leniency(magnitude) ? Number.NaN : nearest - 1;
}
