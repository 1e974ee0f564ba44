/** Groups the disjoint sets of a problem into kinds: copies of one item, and items that no answer can tell apart. */

import { rowOf, sum } from "../../../base/arrays.js";
import { groupBy, memoised } from "../../../base/collections.js";
import type { Assignment, Problem } from "../../../model/problem.js";

/** The program has a column for each kind and knapsack. Beyond this many, the other methods get further. */
const MAX_COLUMNS = 200;
/** Grouping into kinds takes a text for each set, so it is not tried for more sets than this. */
const MAX_SETS = 2000;
/** Counts pay if a kind has at least this many copies on average. */
const MIN_COPIES = 1.5;

/** Whether the problem is a short manifest with many copies. */
export function hasFewKinds(problem: Problem): boolean {
  if (!problem.disjoint || problem.setCount > MAX_SETS) return false;
  const kindCount = kindsOf(problem).length;
  return kindCount * problem.knapsackCount <= MAX_COLUMNS && sum(problem.copies) >= MIN_COPIES * kindCount;
}

/** By kind: its sets, largest bundle first. */
export const kindsOf: (problem: Problem) => readonly Int32Array[] = memoised(findKinds);

/**
 * Deals a kind's bundles to the knapsacks, largest first, and takes them off the counts in `wanted`. `bundleSizes` explains why that
 * meets any counts.
 */
export function dealBundles({ copies }: Problem, sets: Int32Array, wanted: Float64Array, assignment: Assignment): void {
  for (const j of sets) {
    assignment[j] = wanted.findIndex((count) => count >= copies[j]);
    if (assignment[j] >= 0) wanted[assignment[j]] -= copies[j];
  }
}

function findKinds(problem: Problem): Int32Array[] {
  const { setProfit, cost, uses, copies, access, required, origin, exact, sideRows } = problem;
  const { bySet } = sideRows;
  const isRounded = problem.hasRoundedUses || problem.profitScale.isRounded || sideRows.isRounded;
  const byKey = groupBy(cost.keys(), (j) => {
    const amounts = [uses, bySet].flatMap(({ start, amount }) => [...amount.subarray(start[j], start[j + 1])]);
    amounts.push(setProfit[j], cost[j]);
    // Equal scaled numbers may stand for different ones of the caller's if a scale is rounded.
    const numbers = isRounded ? exact.describeCopy(origin[j]) : amounts.map((amount) => amount / copies[j]);
    return `${numbers} ${rowOf(uses, j)} ${rowOf(bySet, j)} ${access[j]} ${required[j]} ${problem.usable[j]}`;
  });
  return Array.from(byKey.values(), (sets) => Int32Array.from(sets).sort((a, b) => copies[b] - copies[a] || a - b));
}
