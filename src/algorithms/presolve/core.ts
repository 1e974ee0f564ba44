/** Cores: the problem restricted to the sets with the best reduced costs, and the sets of the incumbent. */

import { indicesWhere, tabulate } from "../../base/arrays.js";
import type { Task } from "../../base/work.js";
import { objectiveOf } from "../../model/objective.js";
import type { Problem } from "../../model/problem.js";
import type { Run } from "../engine/run.js";
import { restrict } from "./restrict.js";

/**
 * Reduced-cost fixing. Choosing a set with a negative reduced cost lowers the Lagrangian bound by that amount, so no
 * better answer uses a set whose reduced cost is below minus the gap. With `maxSets`, only about that many sets are
 * kept, and the core may then lose the optimum.
 */
export function coreOf(problem: Problem, run: Run, maxSets = Infinity): Task<Problem> {
  const { certificate, cutoff } = run.incumbent;
  const reducedCost = tabulate(problem.setCount, (j) => certificate.reducedCost[problem.origin[j]]);
  const threshold = Math.max(reducedCostThreshold(reducedCost, maxSets), cutoff - certificate.bound);
  return coreBy(problem, run, reducedCost, threshold);
}

/** The reduced cost that the best `maxSets` sets reach. */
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

/** For the least cost, adds a limit on the total cost that only an answer cheaper than the incumbent keeps. */
export function belowBestCost(problem: Problem, { incumbent }: Run): Problem {
  return objectiveOf(problem).affordable(problem, incumbent.cutoff);
}
