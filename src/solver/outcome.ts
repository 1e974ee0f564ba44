/** Writes what a run found as a result, in the caller's ids and units. */

import type { Run } from "../algorithms/engine/run.js";
import type { Task } from "../base/work.js";
import { shadowPrices } from "../lp/relaxation/lagrangian-bound.js";
import { ExactSums } from "../model/exact.js";
import { listedKnapsacks } from "../model/knapsack-kinds.js";
import { COST } from "../model/limits.js";
import { objectiveOf } from "../model/objective.js";
import { type Assignment, emptyAssignment } from "../model/problem.js";
import { inCallersOrder } from "../model/renumber.js";
import type { CheapestResult, Plan, Result, ResultBase } from "../model/result.js";
import { unscale } from "../model/scale.js";
import { withFollowers } from "../model/together.js";
import { certificateOf, costCertificateOf } from "./certificate/write.js";
import type { Ending } from "./goal.js";
import { contributionsOf, exactCost, type Name, planOf, presentCounts } from "./plan.js";
import type { Prepared } from "./prepare.js";

type Answer = Plan<Name> & Pick<ResultBase<Name>, "contributions">;
/** Writes the fields that belong to one goal around the answer. */
type GoalFields<Fields> = (prepared: Prepared, run: Run, answer: Answer, alternatives: Plan<Name>[]) => Answer & Fields;

export function* resultOf<Fields>(
  prepared: Prepared,
  run: Run,
  ending: Ending,
  fieldsOf: GoalFields<Fields>,
): Task<ResultBase<Name> & Fields> {
  const { checked, ordered, numbering } = prepared;
  const { problem, incumbent } = run;
  // A plan names every set itself, so its sums know nothing of leaders.
  const exact = numbering || checked.together ? new ExactSums({ ...checked, together: null }) : problem.exact;
  const planFor = (answer: Assignment): Plan<Name> =>
    planOf(
      checked,
      exact,
      inCallersOrder(answer, numbering?.sets),
      inCallersOrder(presentCounts(ordered, answer), numbering?.items),
    );
  const [assignment = emptyAssignment(problem), ...others] = incumbent.entries.map((entry) =>
    withFollowers(problem.exact.ties, entry.assignment),
  );
  const plan = planFor(assignment);
  const alternatives = others.map(planFor);
  yield;
  const contributions = contributionsOf(prepared, assignment);
  yield;
  const unplaced = incumbent.infeasibility === null ? "unknown" : "infeasible";
  const opening = {
    version: 1,
    status: !incumbent.hasAnswer ? unplaced : incumbent.isOptimal ? "optimal" : "feasible",
    ...(incumbent.infeasibility !== null && { reason: incumbent.infeasibility }),
    stoppedBy: ending.stoppedBy,
    algorithm: ending.algorithm,
    value: plan.value,
    total: exact.profitOf(() => true).take(),
  } as const;
  const closing = { notes: [...checked.notes], stats: ending.stats };
  const answer = { ...plan, contributions };

  return { ...opening, ...fieldsOf(prepared, run, answer, alternatives), ...closing };
}

/** Two computations of one bound differ by less than this fraction. */
const ROUNDING = 1e-9;

export function mostValue(
  prepared: Prepared,
  run: Run,
  answer: Answer,
  alternatives: Plan<Name>[],
): Answer & Omit<Result<Name>, keyof ResultBase<Name>> {
  const { checked } = prepared;
  const { problem, incumbent } = run;
  const { lpValue, guarantee, trace } = run.findings;
  const { value } = answer;
  const inProfit = (units: number): number => objectiveOf(problem).unscaled(problem, units);
  const shadow = shadowPrices(problem, incumbent.certificate.multipliers);
  const perCost = unscale(problem.profitScale, 1) / unscale(problem.scales[COST], 1);
  const estimateAt = (node: number): number =>
    shadow[node] > 0 ? Math.min(Number.MAX_VALUE, shadow[node] * perCost) : 0;
  for (const [at, [k]] of listedKnapsacks(
    checked,
    incumbent.entries[0]?.assignment ?? emptyAssignment(problem),
  ).entries())
    answer.knapsacks[at].shadowPriceEstimate = estimateAt(k);
  for (const [l, cluster] of answer.clusters.entries())
    cluster.shadowPriceEstimate = estimateAt(problem.knapsackCount + l);
  const proved = incumbent.isSettled ? value : Math.max(value, inProfit(incumbent.bound));
  const certificate = certificateOf(prepared, incumbent.certificate, proved);
  // Where the two bounds differ only by rounding, the result states the one that can be checked.
  const isNear = !incumbent.isSettled && Math.abs(certificate.bound - proved) <= ROUNDING * proved;
  const upperBound = isNear ? Math.max(certificate.bound, proved) : proved;
  return {
    upperBound,
    gap: upperBound > 0 ? (upperBound - value) / upperBound : 0,
    lpValue: lpValue === null || checked.copies ? null : inProfit(lpValue),
    guarantee: checked.copies ? null : guarantee,
    ...answer,
    ...(incumbent.alternatives > 0 && { alternatives }),
    certificate: isNear ? { ...certificate, boundSource: "prices" } : certificate,
    ...(trace && {
      trace: {
        fBefore: inProfit(trace.fBefore),
        fAfter: inProfit(trace.fAfter),
        candidates: trace.candidates.map(({ name, value: units }) => ({ name, value: inProfit(units) })),
      },
    }),
  };
}

export function leastCost(
  prepared: Prepared,
  { problem, incumbent }: Run,
  answer: Answer,
  alternatives: Plan<Name>[],
): Answer & Omit<CheapestResult<Name>, keyof ResultBase<Name>> {
  const cost = exactCost(problem, incumbent.entries[0]?.assignment ?? emptyAssignment(problem));
  const proved = objectiveOf(problem).unscaled(problem, incumbent.bound);
  const lowerBound = incumbent.isSettled ? cost : incumbent.hasAnswer ? Math.min(cost, proved) : proved;
  const openGap = incumbent.hasAnswer || incumbent.isSettled ? 0 : 1;
  return {
    goal: "cheapest",
    target: prepared.target as number,
    cost,
    lowerBound,
    gap: cost > 0 ? (cost - lowerBound) / cost : openGap,
    ...answer,
    ...(incumbent.alternatives > 0 && {
      alternatives: alternatives.map((plan, at) => ({
        cost: exactCost(problem, incumbent.entries[at + 1].assignment),
        ...plan,
      })),
    }),
    certificate: costCertificateOf(prepared, incumbent.certificate, lowerBound),
  };
}
