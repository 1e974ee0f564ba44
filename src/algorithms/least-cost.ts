/** The steps of the strategies for the least cost, where they differ from those for the most value. */

import type { Task } from "../base/work.js";
import { TargetRelaxation } from "../lp/relaxation/target-relaxation.js";
import type { Assignment, Problem } from "../model/problem.js";
import { auto, MOST_VALUE_STEPS, type ObjectiveSteps, roundLargest } from "./auto.js";
import { fillAndOffer } from "./construction/greedy.js";
import type { Run } from "./engine/run.js";
import { meetRules } from "./methods/feasibility/rules.js";
import { reachTarget } from "./methods/feasibility/target.js";
import { complementKnapsack, surrogateRelaxation } from "./methods/proof/surrogate.js";
import { PORTFOLIO } from "./portfolio.js";
import { Solution } from "./state/solution.js";

/** In the Lagrangian greedy, this fraction of a set's cost still counts. It breaks the ties among sets of reduced cost 0. */
const RESIDUAL_COST_FRACTION = 0.05;

export const LEAST_COST_STEPS: ObjectiveSteps = {
  findAnswer: (run, base) =>
    run.problem.target > 0 ? reachTarget(run, base, (inner) => auto(inner, MOST_VALUE_STEPS)) : meetRules(run, base),
  Relaxation: TargetRelaxation,
  *round(run, base, relaxation) {
    yield* lagrangianGreedy(run, base);
    yield* roundLargest(run, relaxation);
  },
  /** The complement knapsack takes the place and the share of the surrogate relaxation. */
  get portfolio() {
    return PORTFOLIO.map((method) =>
      method.name === surrogateRelaxation.name ? { ...method, ...complementKnapsack } : method,
    );
  },
};

/** For a caller that poses problems of either objective. */
export function stepsFor({ objective }: Problem): ObjectiveSteps {
  return objective === "leastCost" ? LEAST_COST_STEPS : MOST_VALUE_STEPS;
}

/** Greedy again, with each set's cost replaced by its reduced cost. */
function* lagrangianGreedy({ problem, incumbent, work, monitor }: Run, base: Assignment): Task {
  if (incumbent.isOptimal) return;
  monitor.begin(monitor.progressPhase, "Lagrangian greedy");
  const { reducedCost } = incumbent.certificate;
  const size = problem.cost.map((cost, j) => Math.max(0, -reducedCost[j]) + RESIDUAL_COST_FRACTION * cost);
  yield* fillAndOffer(Solution.from(problem, base), incumbent, work, { size });
}
