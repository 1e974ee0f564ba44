/** The target: the row on the items' earnings that says what value an answer must reach. */

import { sum } from "../base/arrays.js";
import { type Decimal, exceeds, minus, ZERO_DECIMAL } from "../base/decimal-sum.js";
import { usableCounts } from "./earning/binary.js";
import { earningError } from "./earning/degrees.js";
import { linkLimits } from "./limits.js";
import { type Assignment, assemble, type Problem } from "./problem.js";
import { unitsUpTo } from "./scale.js";

/** The problem of reaching the caller's `amount` at least cost. Items that no usable set covers have no profit in it. */
export function withTarget(problem: Problem, amount: Decimal): Problem {
  const counts = usableCounts(problem);
  const profit = problem.profit.map((itemProfit, i) => (counts[i] > 0 ? itemProfit : 0));
  const units = -unitsUpTo(problem.profitScale, minus(ZERO_DECIMAL, amount)) - problem.valueOffset;
  // What the existing sets earn is rounded up, and may seem to reach a target that they miss.
  const least = problem.profitScale.isRounded && exceeds(amount, problem.exact.earnedBy([])) ? 1 : 0;
  // Any target that is out of reach is as good as the least such one.
  const target = Math.max(least, Math.min(units, sum(profit) + 1));
  return assemble({ ...problem, profit, objective: "leastCost", target, statedTarget: amount }, problem.coveredBy);
}

/** The problem of the most value, in place of the least cost for the target. */
export function withoutTarget(problem: Problem): Problem {
  return { ...problem, objective: "mostValue", target: 0, statedTarget: ZERO_DECIMAL };
}

/** Whether an assignment whose scaled value is `value` reaches the target, on the caller's own numbers. */
export function reachesTarget(problem: Problem, assignment: Assignment, value: number): boolean {
  const { target, statedTarget, profitScale, exact, origin } = problem;
  if (value < target) return false;
  if (!profitScale.isRounded || statedTarget.digits === 0n) return true;
  return !exceeds(statedTarget, exact.earnedBy(origin.filter((_, j) => assignment[j] >= 0)));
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

/** The least value that the target and the group rows ask for. */
export function wantedValue({ target, groupRows }: Problem): number {
  return Math.max(target, sum(groupRows?.lower ?? []));
}

/** The profit that an answer may leave uncovered and still reach the target. */
export function spareProfit({ profit, target }: Problem): number {
  return sum(profit) - target;
}

/** Under `proportional`, a spare profit below this fraction of each item's comes from rounding alone. */
const NEGLIGIBLE_SPARE = 1e-7;

/** Whether the target needs every item that has a profit, as in set covering. Under `best` or with group rows it never counts as such. */
export function isFullCover(problem: Problem): boolean {
  const { coverage } = problem;
  if (problem.target === 0 || coverage === "best" || problem.groupRows) return false;
  const spare =
    coverage === "proportional"
      ? (spareProfit(problem) + earningError(problem)) / NEGLIGIBLE_SPARE
      : spareProfit(problem);
  return problem.profit.every((itemProfit) => itemProfit === 0 || itemProfit > spare);
}

/** Whether the LP has a row for the target. In a full cover, the items' own rows stand for it. */
export function hasTargetRow(problem: Problem): boolean {
  return problem.target > 0 && !isFullCover(problem);
}

export function costOf({ cost }: Problem, assignment: Assignment): number {
  let total = 0;
  for (let j = 0; j < assignment.length; j++) if (assignment[j] >= 0) total += cost[j];
  return total;
}
