/** Cores: the problem restricted to the sets that the LP's prices favour, and those of the best answer. */

import { indicesWhere, tabulate } from "../../base/arrays.js";
import type { Task } from "../../base/work.js";
import { withCostLimit } from "../../model/objective/target.js";
import type { Problem } from "../../model/problem.js";
import type { Run } from "../run/run.js";
import { restrict } from "./restrict.js";

/**
 * Choosing a set lowers the price bound by what its surplus falls short of zero, so no better answer uses one that
 * falls short by more than the gap. With `max`, only about that many are kept, and the optimum may be lost.
 */
export function coreOf(problem: Problem, run: Run, maxSets = Infinity): Task<Problem> {
  const { certificate, cutoff } = run.incumbent;
  const reducedCost = tabulate(problem.setCount, (j) => certificate.reducedCost[problem.origin[j]]);
  return coreBy(
    problem,
    run,
    reducedCost,
    Math.max(reducedCostThreshold(reducedCost, maxSets), cutoff - certificate.bound),
  );
}

/** The surplus that the best `max` sets reach. */
export function reducedCostThreshold(reducedCost: Float64Array, maxSets: number): number {
  return maxSets < reducedCost.length ? reducedCost.slice().sort()[reducedCost.length - Math.ceil(maxSets)] : -Infinity;
}

export function* coreBy(
  problem: Problem,
  { incumbent, work }: Run,
  reducedCost: Float64Array,
  threshold: number,
): Task<Problem> {
  const best = incumbent.bestIn(problem);
  const sets = indicesWhere(
    problem.setCount,
    (j) => best[j] >= 0 || problem.required[j] === 1 || reducedCost[j] >= threshold,
  );
  if (work.due(40 * problem.setCount)) yield;
  return yield* restrict(problem, sets, work);
}

/** With a target, a search works within a limit on the total cost that only a better answer keeps. */
export function belowBestCost(problem: Problem, { incumbent }: Run): Problem {
  return problem.target === null ? problem : withCostLimit(problem, Math.max(0, -incumbent.cutoff));
}
