/** Writes what a run of `nearest` found as a result, in the caller's ids. */

import { indicesWhere, positionsBy, rowOf } from "../../base/arrays.js";
import { DecimalSum, nearestNumber } from "../../base/decimal-sum.js";
import type { Task } from "../../base/work.js";
import { nameOf, totalProfit } from "../../model/checked.js";
import { distancesByGroup, exactDistance, type Located, type Nearest } from "../../model/distances.js";
import { ExactSums } from "../../model/exact.js";
import { type Assignment, emptyAssignment } from "../../model/problem.js";
import type { GroupShare, Measure, NearestPlan, NearestResult } from "../../model/result.js";
import { tiesOf, withFollowers } from "../../model/together.js";
import { writtenPrices } from "../certificate/write.js";
import type { Ending } from "../goal.js";
import { type Name, planOf } from "../plan.js";
import type { NearestRun } from "./nearest-run.js";

/** The group that is worst off by the measure comes first. */
function withDistances(
  located: Located,
  measure: Measure,
  service: Nearest,
  shares: GroupShare[],
): NearestPlan["groups"] {
  const groupOf = new Map(located.groups?.names.map((name, group) => [name, group]));
  const { meanDistance, worstDistance } = distancesByGroup(located, service);
  const key = measure === "total" ? "meanDistance" : "worstDistance";
  return shares
    .map((share) => {
      const group = groupOf.get(share.id) as number;
      return { ...share, meanDistance: meanDistance[group], worstDistance: worstDistance[group] };
    })
    .sort((a, b) => b[key] - a[key]);
}

export function nearestPlanOf(
  located: Located,
  measure: Measure,
  assignment: Assignment,
  service: Nearest,
  distance: number,
): NearestPlan<Name> {
  const counts = Int32Array.from(located.profit, (_, i) => +(service.set[service.count * i] >= 0));
  const { groups: shares, ...plan } = planOf(
    located,
    new ExactSums({ ...located, together: null }),
    withFollowers(tiesOf(located), assignment),
    counts,
  );
  const measured = (by: Measure): number =>
    by === measure ? distance : nearestNumber(exactDistance(located, service, by));
  const [total, worst] = [measured("total"), measured("worst")];
  return {
    distance,
    meanDistance: plan.value > 0 ? total / plan.value : 0,
    worstDistance: worst,
    ...plan,
    ...(shares && { groups: withDistances(located, measure, service, shares) }),
    served: Array.from(
      indicesWhere(counts.length, (i) => counts[i] > 0),
      (i) => ({
        item: nameOf(located, "items", i),
        set: nameOf(located, "sets", service.set[service.count * i]),
        distance: service.distance[service.count * i],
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

export function* nearestResultOf(run: NearestRun, measure: Measure, ending: Ending): Task<NearestResult<Name>> {
  const { located, judge, incumbent } = run;
  const { entries, infeasibility, isOptimal } = incumbent;
  const best = entries.at(0);
  const assignment = best?.assignment ?? emptyAssignment(run.bare.problem);
  const service = judge.serviceOf(assignment);
  const distance = best ? run.distance : nearestNumber(exactDistance(located, service, measure));
  const plan = nearestPlanOf(located, measure, assignment, service, distance);
  yield;
  const lowerBound = best ? Math.min(run.bound, plan.distance) : 0;
  const { bound, prices } = run.certificate ?? {
    bound: 0,
    prices: {
      itemPrices: Array.from(located.profit, () => 0),
      costPrices: new Array<number>(located.tree.knapsackCount).fill(0),
      slotPrices: null,
    },
  };
  const alternatives = entries
    .slice(1)
    .map((other) =>
      nearestPlanOf(located, measure, other.assignment, judge.serviceOf(other.assignment), 0 - other.objective),
    );
  return {
    version: 1,
    status: best ? (isOptimal ? "optimal" : "feasible") : infeasibility === null ? "unknown" : "infeasible",
    ...(infeasibility !== null && { reason: infeasibility }),
    stoppedBy: isOptimal && ending.stoppedBy === "finished" ? "proof" : ending.stoppedBy,
    algorithm: ending.algorithm,
    goal: "nearest",
    measure,
    total: totalProfit(located),
    lowerBound,
    gap: best ? (plan.distance - lowerBound) / plan.distance || 0 : +(infeasibility === null),
    ...plan,
    contributions: contributionsOf(located, withFollowers(tiesOf(located), assignment), service),
    ...(incumbent.alternatives > 0 && { alternatives }),
    certificate: { bound, boundSource: lowerBound > bound ? "search" : "prices", ...writtenPrices(located, prices) },
    notes: [...located.notes],
    stats: ending.stats,
  };
}
