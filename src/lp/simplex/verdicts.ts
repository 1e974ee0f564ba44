/**
 * Checks a verdict on the caller's own numbers. The simplex works to absolute tolerances on a scaled and presolved
 * program, which say little about the caller's. Here each error is measured against the terms of its own sum.
 */
import { sum } from "../../base/arrays.js";
import type { Program } from "./program.js";

/** A sum may miss by this fraction of its terms' sizes. */
const RESIDUAL = 1e-9;
/** The objective may be this fraction away from what the duals prove. */
const GAP = 1e-8;
/**
 * The rounding noise that a solve with the factors leaves in place of a zero, as a fraction of the vector's largest
 * entry.
 */
const NOISE = 1e-13;
/** Any vector that passes is a proof, so a ray is tried with more and more of its small entries dropped. */
const RAY_CUTS = [0, NOISE, 1e-10];

/** Sums, and the sums of their terms' sizes. */
interface Sums {
  readonly total: Float64Array;
  readonly size: Float64Array;
}

const largestSize = (values: Float64Array): number => values.reduce((max, value) => Math.max(max, Math.abs(value)), 0);

/** A·x. Every entry of x that is not 0 counts as `noise` larger in the sizes. */
function byRow({ columnStart, rowIndex, values, rowLower }: Program, x: Float64Array, noise = 0): Sums {
  const [total, size] = [new Float64Array(rowLower.length), new Float64Array(rowLower.length)];
  for (let j = 0; j < x.length; j++) {
    for (let e = columnStart[j]; x[j] !== 0 && e < columnStart[j + 1]; e++) {
      total[rowIndex[e]] += values[e] * x[j];
      size[rowIndex[e]] += Math.abs(values[e]) * (Math.abs(x[j]) + noise);
    }
  }
  return { total, size };
}

/** Aᵀ·y, likewise. */
function byColumn({ columnStart, rowIndex, values, objective }: Program, y: Float64Array, noise = 0): Sums {
  const [total, size] = [new Float64Array(objective.length), new Float64Array(objective.length)];
  for (let j = 0; j < total.length; j++) {
    for (let e = columnStart[j]; e < columnStart[j + 1]; e++) {
      const price = y[rowIndex[e]];
      total[j] += values[e] * price;
      if (price !== 0) size[j] += Math.abs(values[e]) * (Math.abs(price) + noise);
    }
  }
  return { total, size };
}

function without(vector: Float64Array, fraction: number): Float64Array {
  const min = fraction * largestSize(vector);
  return vector.map((value) => (Math.abs(value) > min ? value : 0));
}

/** Moves `x` into its bounds. Returns the rows' activities if they then hold, and otherwise `null`. */
function feasibleActivity(program: Program, x: Float64Array): Float64Array | null {
  const { lower, upper, rowLower, rowUpper } = program;
  for (let j = 0; j < x.length; j++) x[j] = Math.max(lower[j], Math.min(upper[j], x[j]));
  const { total, size } = byRow(program, x, Math.min(1, (NOISE / RESIDUAL) * largestSize(x)));
  for (let i = 0; i < total.length; i++)
    if (!(Math.max(rowLower[i] - total[i], total[i] - rowUpper[i]) <= RESIDUAL * size[i])) return null;
  return total;
}

/** Whether `x` is feasible, and `duals` prove a bound that meets it. It moves `x` into its bounds. */
export function provesOptimal(program: Program, x: Float64Array, duals: Float64Array): boolean {
  const { objective, lower, upper, rowLower, rowUpper } = program;
  const activity = feasibleActivity(program, x);
  if (!activity) return false;
  // With the signs of a minimisation, a positive dual needs a lower bound. A dual whose row lacks that bound is
  // dropped.
  const sign = program.sense === "maximize" ? -1 : 1;
  const y = duals.map((dual, i) => (Number.isFinite(sign * dual > 0 ? rowLower[i] : rowUpper[i]) ? sign * dual : 0));
  const charged = byColumn(program, y, Math.min(largestSize(objective), (NOISE / RESIDUAL) * largestSize(y)));
  let [gap, value, size] = [0, 0, 0];
  for (let i = 0; i < y.length; i++)
    if (y[i] !== 0) gap += Math.abs(y[i] * (activity[i] - (y[i] > 0 ? rowLower[i] : rowUpper[i])));
  for (let j = 0; j < x.length; j++) {
    const reduced = sign * objective[j] - charged.total[j];
    const terms = Math.abs(objective[j]) + charged.size[j];
    if (!(Math.abs(reduced) <= RESIDUAL * terms)) gap += reduced * (x[j] - (reduced > 0 ? lower[j] : upper[j]));
    value += objective[j] * x[j];
    size += terms * Math.abs(x[j]);
  }
  return gap <= GAP * Math.abs(value) + NOISE * size;
}

/** Whether some bounds cross, or the rows weighted by `ray` add up to one that no point within the bounds meets (Farkas). */
export function provesInfeasible(program: Program, ray: Float64Array): boolean {
  const { lower, upper, rowLower, rowUpper } = program;
  if (lower.some((min, j) => min > upper[j]) || rowLower.some((min, i) => min > rowUpper[i])) return true;
  const sign = program.sense === "maximize" ? -1 : 1;
  const sideOf = (weight: number, i: number): number => (weight > 0 ? rowLower[i] : rowUpper[i]);
  return RAY_CUTS.some((cut) => {
    const y = without(ray, cut).map((weight, i) => (Number.isFinite(sideOf(sign * weight, i)) ? sign * weight : 0));
    const { total, size } = byColumn(program, y);
    let [shortfall, terms] = [0, 0];
    for (let i = 0; i < y.length; i++) {
      if (y[i] === 0) continue;
      shortfall += y[i] * sideOf(y[i], i);
      terms += Math.abs(y[i] * sideOf(y[i], i));
    }
    for (let j = 0; j < total.length; j++) {
      const bound = total[j] > 0 ? upper[j] : lower[j];
      if (!Number.isFinite(bound) && Math.abs(total[j]) <= RESIDUAL * size[j]) continue;
      shortfall -= total[j] * bound;
      terms += size[j] * Math.abs(bound);
    }
    return shortfall > 10 * NOISE * terms;
  });
}

/** Whether `x` is feasible, and `ray` leads on from it without end while the objective improves. */
export function provesUnbounded(program: Program, x: Float64Array, ray: Float64Array): boolean {
  const { objective, lower, upper, rowLower, rowUpper } = program;
  if (!feasibleActivity(program, x)) return false;
  return RAY_CUTS.some((cut) => {
    const direction = without(ray, cut).map((step, j) => (Number.isFinite(step > 0 ? upper[j] : lower[j]) ? 0 : step));
    const { total, size } = byRow(program, direction);
    const isBlocked = (change: number, i: number): boolean =>
      Math.abs(change) > RESIDUAL * size[i] && Number.isFinite(change > 0 ? rowUpper[i] : rowLower[i]);
    const terms = direction.map((step, j) => step * objective[j] * (program.sense === "maximize" ? 1 : -1));
    return !total.some(isBlocked) && sum(terms) > RESIDUAL * largestSize(terms);
  });
}
