/** The target of the objective `minCost`: the least value that an answer must have. */

import { sum } from "../base/arrays.js";
import { usableCounts } from "./earning/binary.js";
import { earningError } from "./earning/degrees.js";
import { linkLimits } from "./limits.js";
import type { Assignment, Problem } from "./problem.js";
import { assemble } from "./problem.js";
import { unscale } from "./scale.js";

/** The problem of reaching the caller's `amount` at least cost. Items that no usable set covers have no profit in it. */
export function withTarget(problem: Problem, amount: number): Problem {
  const counts = usableCounts(problem);
  const profit = problem.profit.map((itemProfit, i) => (counts[i] > 0 ? itemProfit : 0));
  // Bisect for the least scaled value that a result would print as `amount` or more. The upper end is out of reach.
  let [low, high] = [0, sum(profit) + 1];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (unscale(problem.profitScale, problem.valueOffset + middle) >= amount) high = middle;
    else low = middle + 1;
  }
  return assemble({ ...problem, profit, target: low }, problem.coveredBy);
}

/** The problem with one more limit: on the cost of all chosen sets. */
export function withCostLimit(problem: Problem, maxCost: number): Problem {
  const { limits, tree } = problem;
  const capacity = limits.capacity.slice().fill(maxCost, tree.root, tree.root + 1);
  return assemble(
    { ...problem, limits: linkLimits({ ...limits, capacity }, limits.resourceCount, tree) },
    problem.coveredBy,
  );
}

/** The problem of the most value at this cost, in place of the least cost for the target. Its answers may reach the target. */
export function withBudgetForTarget(problem: Problem, budget: number): Problem {
  return withCostLimit({ ...problem, target: null }, budget);
}

/** The profit that an answer may leave uncovered and still reach the target. */
export function spareProfit({ profit, target }: Problem): number {
  return sum(profit) - (target ?? 0);
}

/** Under `proportional`, a spare profit below this fraction of each item's comes from rounding alone. */
const NEGLIGIBLE_SPARE = 1e-7;

/** Whether the target needs every item that has a profit, as in set covering. Under `best` it never counts as such. */
export function isFullCover(problem: Problem): boolean {
  const coverage = problem.degrees?.coverage;
  if (problem.target === null || coverage === "best") return false;
  const spare =
    coverage === "proportional"
      ? (spareProfit(problem) + earningError(problem)) / NEGLIGIBLE_SPARE
      : spareProfit(problem);
  return problem.profit.every((itemProfit) => itemProfit === 0 || itemProfit > spare);
}

export function costOf({ cost }: Problem, assignment: Assignment): number {
  let total = 0;
  for (let j = 0; j < assignment.length; j++) if (assignment[j] >= 0) total += cost[j];
  return total;
}

/** The objective of a fractional selection that covers `value`, with any shortfall charged at `price` for each unit. */
export function relaxedObjective(
  { cost, target }: Problem,
  totals: Float64Array,
  value: number,
  price: number,
): number {
  return totals.reduce(
    (objective, share, j) => objective - share * cost[j],
    -price * Math.max(0, (target ?? 0) - value),
  );
}
