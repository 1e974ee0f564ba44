/**
 * What a selection of sets is worth. An item earns its profit once at least one chosen set covers it. This file says so
 * for whole selections, on the scaled numbers and on the caller's own, and for fractional ones. `degrees.ts`
 * and `holdings.ts` do the same for degrees of coverage.
 */

import { addToRow, rowOf, sum } from "../../base/arrays.js";
import type { DecimalSum } from "../../base/decimal-sum.js";
import type { Assignment, Problem } from "../problem.js";
import { earningAt, levelsOf, linearEarningsUnder, valueAtLevels } from "./degrees.js";

/** By item: how many of the assigned sets cover it. */
export function coverCounts(
  { covers: { start, index }, itemCount }: Pick<Problem, "covers" | "itemCount">,
  assignment: Assignment,
): Int32Array {
  const counts = new Int32Array(itemCount);
  for (let j = 0; j < assignment.length; j++) {
    if (assignment[j] >= 0) for (let e = start[j]; e < start[j + 1]; e++) counts[index[e]]++;
  }
  return counts;
}

/** By item: how many usable sets cover it. */
export function usableCounts(problem: Problem): Int32Array {
  return coverCounts(
    problem,
    Int32Array.from(problem.usable).map((usable) => usable - 1),
  );
}

/** The value of a selection with these cover counts, in scaled units. */
export function scaledValue({ profit }: Problem, counts: Int32Array): number {
  let value = 0;
  for (let i = 0; i < counts.length; i++) if (counts[i] > 0) value += profit[i];
  return value;
}

/** The same value as an exact sum of the caller's profits. */
export function unscaledValue({ exact }: Pick<Problem, "exact">, counts: Int32Array): DecimalSum {
  return exact.profitOf((i) => counts[i] > 0);
}

/** The scaled value of an assignment, under any coverage. */
export function coveredProfit(problem: Problem, assignment: Assignment): number {
  const { degrees } = problem;
  if (degrees) return valueAtLevels(problem, degrees, levelsOf(problem, degrees, assignment));
  return scaledValue(problem, coverCounts(problem, assignment));
}

/** By item: the number of its assigned sets, or its level under degrees of coverage. */
export function itemLevels(problem: Problem, assignment: Assignment): Float64Array {
  const { degrees } = problem;
  return degrees ? levelsOf(problem, degrees, assignment) : new Float64Array(coverCounts(problem, assignment));
}

/** What item i earns at such a level, in scaled units. */
export function itemEarning({ degrees, profit }: Problem, i: number, level: number): number {
  if (degrees) return earningAt(degrees.coverage, profit[i], degrees.need[i], level);
  return level > 0 ? profit[i] : 0;
}

/** By item: what it earns from an assignment, in scaled units. */
export function earningsOf(problem: Problem, assignment: Assignment): Float64Array {
  return itemLevels(problem, assignment).map((level, i) => itemEarning(problem, i, level));
}

/** Returns a test of whether a set would bring some item with a profit nearer to it than an assignment does, on the caller's numbers. */
export function addsValueTo(problem: Problem, assignment: Assignment): (j: number) => boolean {
  const { degrees, exact, origin, covers, profit } = problem;
  if (degrees) {
    const holdings = exact.holdingsOf(origin.filter((_, j) => assignment[j] >= 0));
    return (j) => exact.withMembers([origin[j]]).some((member) => holdings.isHelpedBy(member));
  }
  const counts = coverCounts(problem, assignment);
  return (j) => rowOf(covers, j).some((i) => counts[i] === 0 && profit[i] > 0);
}

/** By item: what it earns from a fractional selection in the LP relaxation. */
export function linearEarnings(problem: Problem, totals: Float64Array): Float64Array {
  const { covers, profit, itemCount, degrees } = problem;
  if (degrees) return linearEarningsUnder(problem, degrees, totals);
  const cover = new Float64Array(itemCount);
  for (let j = 0; j < totals.length; j++) if (totals[j] > 0) addToRow(cover, covers, j, totals[j]);
  for (let i = 0; i < itemCount; i++) cover[i] = profit[i] * Math.min(1, cover[i]);
  return cover;
}

/** The value of a fractional selection in the LP relaxation, which is the paper's L: each item counts at most once. */
export function linearCoverage(problem: Problem, totals: Float64Array): number {
  return sum(linearEarnings(problem, totals));
}
