/** Writes what a run of `nearest` found as a result, in the caller's ids. */

import { indicesWhere, positionsBy, rowOf } from "../../base/arrays.js";
import { DecimalSum, nearestNumber } from "../../base/decimal-sum.js";
import { nameOf, totalProfit } from "../../model/checked.js";
import { exactDistance, type Located, type Nearest, serviceOf } from "../../model/distances.js";
import { ExactSums } from "../../model/exact.js";
import { type Assignment, emptyAssignment } from "../../model/problem.js";
import type { Measure, NearestPlan, NearestResult } from "../../model/result.js";
import { type Name, planOf } from "../plan.js";
import type { NearestRun } from "./nearest-run.js";

function nearestPlanOf(
  located: Located,
  measure: Measure,
  assignment: Assignment,
  service: Nearest,
): NearestPlan<Name> {
  const counts = Int32Array.from(located.profit, (_, i) => +(service.set[2 * i] >= 0));
  const plan = planOf(located, new ExactSums(located), assignment, counts);
  const [total, worst] = [exactDistance(located, service, "total"), exactDistance(located, service, "worst")].map(
    nearestNumber,
  );
  return {
    distance: measure === "total" ? total : worst,
    meanDistance: plan.value > 0 ? total / plan.value : 0,
    worstDistance: worst,
    ...plan,
    served: Array.from(
      indicesWhere(counts.length, (i) => counts[i] > 0),
      (i) => ({
        item: nameOf(located, "items", i),
        set: nameOf(located, "sets", service.set[2 * i]),
        distance: service.distance[2 * i],
      }),
    ),
  };
}

/** For each chosen set, the profit of the items that no other set of the answer could serve. */
function contributionsOf(
  located: Located,
  assignment: Assignment,
  { set }: Nearest,
): NearestResult<Name>["contributions"] {
  const owned = positionsBy(
    Int32Array.from(located.profit, (_, i) => (set[2 * i + 1] < 0 ? set[2 * i] + 1 : 0)),
    assignment.length + 1,
  );
  const profits = new DecimalSum(located.profit);
  return Array.from(
    indicesWhere(assignment.length, (j) => assignment[j] >= 0),
    (j) => {
      for (const i of rowOf(owned, j + 1)) profits.add(i);
      return { id: nameOf(located, "sets", j), soleProfit: profits.take() };
    },
  );
}

export function nearestResultOf(run: NearestRun): NearestResult<Name> {
  const { located, measure, best, infeasibility, options } = run;
  run.monitor.begin("result");
  const assignment = best?.assignment ?? emptyAssignment(run.bare.problem);
  const service = best?.service ?? serviceOf(located, () => false);
  const plan = nearestPlanOf(located, measure, assignment, service);
  const lowerBound = best ? Math.min(run.bound, plan.distance) : 0;
  const { bound, prices } = run.certificate ?? {
    bound: 0,
    prices: {
      itemPrices: Array.from(located.profit, () => 0),
      costPrices: plan.knapsacks.map(() => 0),
      slotPrices: null,
    },
  };
  const stoppedBy = run.stoppedBy ?? "finished";
  const alternatives = run.answers
    .slice(1)
    .map((other) => nearestPlanOf(located, measure, other.assignment, other.service));
  return {
    version: 1,
    status: best ? (run.isOptimal ? "optimal" : "feasible") : infeasibility === null ? "unknown" : "infeasible",
    ...(infeasibility !== null && { reason: infeasibility }),
    stoppedBy: stoppedBy === "proof" && run.isClockDependent ? "time" : stoppedBy,
    algorithm: options.algorithm ?? "auto",
    goal: "nearest",
    measure,
    total: totalProfit(located),
    lowerBound,
    gap: best ? (plan.distance - lowerBound) / plan.distance || 0 : +(infeasibility === null),
    ...plan,
    contributions: contributionsOf(located, assignment, service),
    ...(options.alternatives && { alternatives }),
    certificate: { bound, boundSource: lowerBound > bound ? "search" : "prices", ...prices },
    notes: [...located.notes],
    stats: { ...run.monitor.report(), history: run.reporter.history },
  };
}
