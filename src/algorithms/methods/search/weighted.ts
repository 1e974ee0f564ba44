/** The Lagrangian relaxation of the group rows, as a problem for the searches: each item's profit counts by its group's weight. */

import { type AmountRows, largest, sum } from "../../../base/arrays.js";
import type { LagrangianBound } from "../../../lp/relaxation/lagrangian-bound.js";
import type { ScaledDegrees } from "../../../model/earning/degrees.js";
import { type GroupRows, weightsOfItems } from "../../../model/group-rows.js";
import { assemble, type Problem } from "../../../model/problem.js";
import { withoutTarget } from "../../../model/target.js";

/** The weighted profits are rounded to integers that add up to about this. */
const TOTAL_UNITS = 1e13;

/** No weight is more than this many times another. */
export const MAX_WEIGHT = 1e4;

/** By group row: its weight in a bound, as a multiple of the weight of the other items. */
export function weightsOfBound({ lower }: GroupRows, { multipliers, profitWeight }: LagrangianBound): Float64Array {
  const totals = lower.map((_, row) => profitWeight + (multipliers.group?.[row] ?? 0));
  const least = Math.max(profitWeight, largest(totals) / MAX_WEIGHT);
  return totals.map((total) => Math.max(1, total / least || 1));
}

/**
 * The problem of the most weighted value, without its group rows. `byRow` holds the rows' weights. Its units are not the caller's, so
 * it gives neither bounds nor values, only selections.
 */
export function withWeightedProfits(problem: Problem, byRow: Float64Array): Problem {
  const weights = weightsOfItems(
    problem.groupRows as GroupRows,
    1,
    byRow.map((weight) => weight - 1),
  );
  const { profit, degrees } = problem;
  const scale = TOTAL_UNITS / (1 + sum(profit.map((itemProfit, i) => itemProfit * weights[i])));
  const weighted = (i: number, amount: number): number => Math.ceil(scale * weights[i] * amount);
  return assemble(
    {
      ...withoutTarget(problem),
      profit: profit.map((itemProfit, i) => weighted(i, itemProfit)),
      profitScale: { step: 1n, places: 0, isRounded: false },
      valueOffset: 0,
      degrees: degrees?.coverage === "best" ? withWeightedDeficits(degrees, weighted) : degrees,
      groupRows: null,
    },
    problem.coveredBy,
  );
}

function withWeightedDeficits(
  degrees: ScaledDegrees,
  weighted: (item: number, amount: number) => number,
): ScaledDegrees {
  const { bySet, byItem } = degrees;
  const ofItems: AmountRows = { ...byItem, amount: byItem.amount.slice() };
  for (let i = 0; i + 1 < byItem.start.length; i++)
    for (let e = byItem.start[i]; e < byItem.start[i + 1]; e++) ofItems.amount[e] = weighted(i, byItem.amount[e]);
  const ofSets = { ...bySet, amount: bySet.amount.map((deficit, e) => weighted(bySet.index[e], deficit)) };
  return { ...degrees, bySet: ofSets, byItem: ofItems };
}
