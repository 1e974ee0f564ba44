/** Writes what a run found as a result, in the caller's ids and units. */

import type { Run } from "../algorithms/run.js";
import type { Task } from "../base/work.js";
import { shadowPrices } from "../lp/relaxation/price-bound.js";
import { COST } from "../model/limits.js";
import { emptyAssignment } from "../model/problem.js";
import type { Algorithm, Result, Stats, StopReason } from "../model/result.js";
import { offGrid } from "../model/scale.js";
import type { Admitted } from "./admit.js";
import { certificateOf } from "./certificate.js";
import type { Name } from "./plan.js";
import { contributionsOf, planOf, presentCounts } from "./plan.js";

export function* resultOf(
  admitted: Admitted,
  run: Run,
  algorithm: Algorithm,
  stoppedBy: StopReason,
  stats: Stats,
): Task<Result<Name>> {
  const { checked } = admitted;
  const { problem, incumbent, rounding } = run;
  const inProfit = (units: number): number => offGrid(problem.profitGrid, problem.secured + units);
  const assignment = incumbent.entries[0]?.assignment ?? emptyAssignment(problem);
  const counts = presentCounts(checked, problem, assignment);
  const { value, ...plan } = planOf(checked, problem, assignment, counts);
  yield;
  const contributions = contributionsOf(checked, problem, assignment, counts);
  yield;
  const shadow = shadowPrices(problem, incumbent.certificate.prices);
  const perCost = offGrid(problem.profitGrid, 1) / offGrid(problem.grids[COST], 1);
  for (const [node, owner] of [...plan.knapsacks, ...plan.clusters].entries())
    owner.shadowPriceEstimate = shadow[node] * perCost;
  const upperBound = incumbent.isSettled ? value : Math.max(value, inProfit(incumbent.bound));
  const unplaced = incumbent.infeasibility === null ? "unknown" : "infeasible";
  return {
    version: 1,
    status: incumbent.entries.length === 0 ? unplaced : incumbent.isOptimal ? "optimal" : "feasible",
    ...(incumbent.infeasibility !== null && { reason: incumbent.infeasibility }),
    stoppedBy,
    algorithm,
    value,
    total: problem.exact.profitOf(() => true).take(),
    upperBound,
    gap: upperBound > 0 ? (upperBound - value) / upperBound : 0,
    lpValue: run.lpValue === null || checked.copies ? null : inProfit(run.lpValue),
    guarantee: checked.copies ? null : run.guarantee,
    ...plan,
    contributions,
    ...(incumbent.alternatives > 0 && {
      alternatives: incumbent.entries.slice(1).map((entry) => planOf(checked, problem, entry.assignment)),
    }),
    certificate: certificateOf(admitted, incumbent.certificate, upperBound),
    ...(rounding && {
      trace: {
        fBefore: inProfit(rounding.fBefore),
        fAfter: inProfit(rounding.fAfter),
        candidates: rounding.candidates.map(({ name, value: units }) => ({
          name,
          value: inProfit(units),
        })),
      },
    }),
    notes: [...checked.notes],
    stats,
  };
}
