/**
 * Complemented mixed-integer rounding of a weighted sum of rows (Marchand and Wolsey, 2001). Each variable is measured from
 * a bound, a continuous one perhaps from a variable bound. With integers z ≥ 0 and continuous s ≥ 0, and f = b − ⌊b⌋,
 *
 *     Σ a z + Σ c s ≤ b   implies   Σ (⌊a⌋ + max(0, a − ⌊a⌋ − f) / (1 − f)) z + Σ min(0, c) / (1 − f) s ≤ ⌊b⌋.
 *
 * The inequality is first divided by whichever of a few numbers gives the deepest cut. It holds for any weights, and an
 * estimate of its floating-point error is added to the right-hand side.
 */

import { roundingMargin } from "../../base/rounding-error.js";
import type { Work } from "../../base/work.js";
import { FAR_BOUND } from "../../lp/simplex/dual-bound.js";
import type { Matrix } from "../../lp/simplex/program.js";
import { SparseVector } from "../../lp/simplex/vector.js";
import type { Cut } from "../root/formulation.js";
import { lowerSide, upperSide } from "../tree/domain.js";
import { finishCut } from "./finish-cut.js";
import type { LpPoint } from "./lp-point.js";
import type { RowSums } from "./row-sums.js";
import { TrackedSum } from "./tracked-sum.js";

/** A right-hand side nearer than this to an integer gives a steep rounding, and so a numerically unsafe cut. */
const MIN_FRACTION = 0.01;
/** After the division, the error of the right-hand side may be at most this. */
const MAX_ERROR = 1e-6;
/** A variable this near to its bound is at that bound. */
const AT_BOUND = 1e-6;
const MAX_DIVISORS = 8;
const MAX_COMPLEMENTS = 10;
const MIN_EFFICACY = 1e-4;
/** A weight this much smaller than the largest is left out. */
const NEGLIGIBLE_WEIGHT = 1e-10;

function roundedEntry(entry: number, fraction: number): number {
  const below = Math.floor(entry);
  return below + Math.max(0, entry - below - fraction) / (1 - fraction);
}

export class MixedRounding implements RowSums {
  readonly rows: Matrix;
  readonly point: Float64Array;
  readonly slack: Float64Array;
  readonly weights: SparseVector;
  /** By variable: the weighted sum of the rows, each written as its terms minus its activity. It equals 0. */
  readonly sum: TrackedSum;
  private readonly integerTerms: TrackedSum;
  private readonly cut: TrackedSum;
  /**
   * The inequality after bounds are substituted. By term: the side that it is measured from, its coefficient, and its
   * distance from that side. The continuous terms come first, and only those that the rounding keeps.
   */
  private readonly side: Int32Array;
  private readonly entry: Float64Array;
  private readonly distance: Float64Array;
  private readonly usesVariableBound: Uint8Array;
  private continuousCount = 0;
  private count = 0;
  private rhs = 0;
  private error = 0;
  /** Of the continuous terms: their value at the point, and the sum of their squared coefficients. */
  private continuousActivity = 0;
  private continuousSquares = 0;
  private readonly divisors = new Float64Array(MAX_DIVISORS);

  constructor(
    readonly lp: LpPoint,
    readonly work: Work,
  ) {
    const { value, columnCount } = lp;
    const { length } = value;
    this.rows = lp.rows;
    this.point = value.subarray(0, columnCount);
    this.slack = value.subarray(columnCount).map((own, row) => Math.abs(own - lp.nearerBound(columnCount + row)));
    this.weights = new SparseVector(length - columnCount);
    this.sum = new TrackedSum(length);
    this.integerTerms = new TrackedSum(length);
    this.cut = new TrackedSum(columnCount);
    this.side = new Int32Array(length);
    this.entry = new Float64Array(length);
    this.distance = new Float64Array(length);
    this.usesVariableBound = new Uint8Array(length);
  }

  wholeSide(row: number): number {
    const { lp } = this;
    return lp.isInteger[lp.columnCount + row] ? lp.nearerBound(lp.columnCount + row) : Number.NaN;
  }

  nearerBound(column: number): number {
    return this.lp.nearerBound(column);
  }

  roundSum(): Cut | null {
    const { index, value, count } = this.weights;
    let largest = 0;
    for (let e = 0; e < count; e++) largest = Math.max(largest, Math.abs(value[index[e]]));
    this.sum.clear();
    for (let e = 0; e < count; e++)
      if (Math.abs(value[index[e]]) > NEGLIGIBLE_WEIGHT * largest) this.addRow(index[e], value[index[e]]);
    return this.#substituteBounds(1, false) ? this.#bestCut(1) : null;
  }

  addRow(row: number, weight: number): void {
    const { start, index, value } = this.rows;
    for (let e = start[row], end = start[row + 1]; e < end; e++) this.sum.addTerm(index[e], weight * value[e]);
    this.sum.addTerm(this.lp.columnCount + row, -weight);
    this.work.done += 10 + 4 * (start[row + 1] - start[row]);
  }

  /** The deepest cut that it finds for sign × `sum` ≤ 0. Where a plain and a variable bound are equally near, either may be better. */
  round(sign: number, prefersVariableBounds: boolean): Cut | null {
    return this.#substituteBounds(sign, prefersVariableBounds) ? this.#bestCut(0) : null;
  }

  /** Returns false if a variable has no bound, or if no integer term is away from its bound, so that no cut can be violated. */
  #substituteBounds(sign: number, prefersVariableBounds: boolean): boolean {
    const { sum, integerTerms, lp } = this;
    const { lower, upper, value } = lp;
    integerTerms.clear();
    this.count = 0;
    this.rhs = 0;
    this.continuousActivity = 0;
    this.continuousSquares = 0;
    let magnitude = 0;
    this.work.done += 50 + 15 * sum.count;
    for (let e = 0; e < sum.count; e++) {
      const variable = sum.index[e];
      const entry = sign * sum.value[variable];
      const reach = Math.max(-lower[variable], upper[variable]);
      magnitude += sum.size[variable] * (reach < FAR_BOUND ? reach : 1 + Math.abs(value[variable]));
      if (reach >= FAR_BOUND && sum.hasCancelled(variable)) continue;
      if (lower[variable] === upper[variable]) this.rhs -= entry * lower[variable];
      else if (lp.isInteger[variable]) integerTerms.addTerm(variable, entry);
      else magnitude += this.#substituteContinuous(variable, entry, prefersVariableBounds);
    }
    this.continuousCount = this.count;
    let isAnyInside = false;
    for (let e = 0; e < integerTerms.count; e++) {
      const variable = integerTerms.index[e];
      const entry = integerTerms.value[variable];
      const bound = lp.nearerBound(variable);
      const side = bound === lower[variable] ? lowerSide(variable) : upperSide(variable);
      this.rhs -= entry * bound;
      magnitude += integerTerms.size[variable] * (1 + Math.abs(bound));
      this.#addTerm(side, side & 1 ? entry : -entry, lp.plainDistance(side), false);
      isAnyInside ||= lp.plainDistance(side) > AT_BOUND;
    }
    this.error = roundingMargin(magnitude, sum.count);
    this.rhs += this.error;
    return isAnyInside && Number.isFinite(this.rhs);
  }

  /** Measures the variable from its nearest bound. Returns the size of what that moves to the right-hand side. */
  #substituteContinuous(variable: number, entry: number, prefersVariableBounds: boolean): number {
    const { lp } = this;
    const lead = lp.distance(upperSide(variable)) - lp.distance(lowerSide(variable));
    // Between equally near bounds, a variable one is better, and else the one for which the rounding drops the term.
    let side = (Math.abs(lead) > AT_BOUND ? lead > 0 : entry > 0) ? lowerSide(variable) : upperSide(variable);
    const isVariableNear = (own: number): boolean => lp.variableDistance(own) <= lp.plainDistance(own) + AT_BOUND;
    if (prefersVariableBounds && Math.abs(lead) <= AT_BOUND && !isVariableNear(side) && isVariableNear(side ^ 1))
      side ^= 1;
    const measured = side & 1 ? entry : -entry;
    const isVariable =
      lp.variableDistance(side) < Infinity &&
      isVariableNear(side) &&
      (prefersVariableBounds || measured > 0 || lp.variableDistance(side) < lp.plainDistance(side) - AT_BOUND);
    const constant = isVariable ? lp.boundConstant[side] : side & 1 ? lp.lower[variable] : lp.upper[variable];
    if (isVariable) this.integerTerms.addTerm(lp.boundColumn[side], entry * lp.boundSlope[side]);
    this.rhs -= entry * constant;
    if (measured < 0) {
      const distance = isVariable ? lp.variableDistance(side) : lp.plainDistance(side);
      this.#addTerm(side, measured, distance, isVariable);
      this.continuousActivity += measured * distance;
      this.continuousSquares += measured * measured;
    }
    return Math.abs(entry * constant);
  }

  #addTerm(side: number, entry: number, distance: number, usesVariableBound: boolean): void {
    this.side[this.count] = side;
    this.entry[this.count] = entry;
    this.distance[this.count] = distance;
    this.usesVariableBound[this.count++] = +usesVariableBound;
  }

  /** The depth of the cut for this divisor, measured in the substituted variables. */
  #efficacy(divisor: number): number {
    const { entry, distance, count } = this;
    const scale = 1 / divisor;
    const rhs = this.rhs * scale;
    const fraction = rhs - Math.floor(rhs);
    if (!(fraction >= MIN_FRACTION && fraction <= 1 - MIN_FRACTION && this.error * scale < MAX_ERROR)) return 0;
    const steepness = scale / (1 - fraction);
    let excess = this.continuousActivity * steepness - Math.floor(rhs);
    let squares = this.continuousSquares * steepness * steepness;
    for (let at = this.continuousCount; at < count; at++) {
      const rounded = roundedEntry(entry[at] * scale, fraction);
      excess += rounded * distance[at];
      squares += rounded * rounded;
    }
    this.work.done += 10 + 5 * (count - this.continuousCount);
    return excess / Math.sqrt(squares);
  }

  /** Tries `given` as the divisor, or if that is 0 the coefficients of the terms that are away from their bounds. */
  #bestCut(given: number): Cut | null {
    const { entry, distance, divisors, count } = this;
    let divisorCount = 0;
    let largest = 0;
    for (let at = this.continuousCount; at < count && given === 0; at++) {
      const size = Math.abs(entry[at]);
      largest = Math.max(largest, size);
      if (distance[at] <= AT_BOUND || size < 1e-6 || divisorCount === MAX_DIVISORS - 2) continue;
      let known = 0;
      while (known < divisorCount && Math.abs(divisors[known] - size) > 1e-6 * size) known++;
      if (known === divisorCount) divisors[divisorCount++] = size;
    }
    divisors[divisorCount++] = given || 1;
    if (given === 0) divisors[divisorCount++] = largest + 1;
    let best = MIN_EFFICACY;
    let divisor = 0;
    for (let at = 0; at < divisorCount; at++) {
      const efficacy = this.#efficacy(divisors[at]);
      if (efficacy > best) {
        best = efficacy;
        divisor = divisors[at];
      }
    }
    if (divisor === 0) return null;
    for (let first = divisor, parts = 2; parts <= 8; parts *= 2) {
      const efficacy = this.#efficacy(first / parts);
      if (efficacy > best * (1 + 1e-6)) {
        best = efficacy;
        divisor = first / parts;
      }
    }
    for (let at = this.continuousCount, tried = 0; at < count && tried < MAX_COMPLEMENTS; at++) {
      if (distance[at] <= AT_BOUND || !this.#complement(at)) continue;
      tried++;
      const efficacy = this.#efficacy(divisor);
      if (efficacy > best * (1 + 1e-6)) best = efficacy;
      else this.#complement(at);
    }
    return this.#cutFor(divisor);
  }

  /** Measures an integer term from its other bound. Returns false if that is far away. */
  #complement(at: number): boolean {
    const variable = this.side[at] >> 1;
    const range = this.lp.upper[variable] - this.lp.lower[variable];
    if (range >= FAR_BOUND) return false;
    this.rhs -= this.entry[at] * range;
    this.entry[at] = -this.entry[at];
    this.distance[at] = range - this.distance[at];
    this.side[at] ^= 1;
    return true;
  }

  /** Rounds the inequality, and writes it in the columns again. */
  #cutFor(divisor: number): Cut | null {
    const { lp, cut } = this;
    const { start, index, value } = this.rows;
    let rhs = Math.floor(this.rhs / divisor);
    const fraction = this.rhs / divisor - rhs;
    rhs += this.error / divisor / (1 - fraction);
    cut.clear();
    for (let at = 0; at < this.count; at++) {
      const scaled = this.entry[at] / divisor;
      const rounded = at < this.continuousCount ? scaled / (1 - fraction) : roundedEntry(scaled, fraction);
      if (rounded === 0) continue;
      const side = this.side[at];
      const variable = side >> 1;
      const entry = side & 1 ? rounded : -rounded;
      if (this.usesVariableBound[at]) {
        cut.addTerm(lp.boundColumn[side], -entry * lp.boundSlope[side]);
        rhs += entry * lp.boundConstant[side];
      } else rhs += entry * (side & 1 ? lp.lower[variable] : lp.upper[variable]);
      const row = variable - lp.columnCount;
      if (row < 0) cut.addTerm(variable, entry);
      else {
        for (let e = start[row], end = start[row + 1]; e < end; e++) cut.addTerm(index[e], entry * value[e]);
        this.work.done += 4 * (start[row + 1] - start[row]);
      }
    }
    this.work.done += 300 + 25 * cut.count;
    return finishCut(cut, rhs, lp);
  }
}
