/** What the primal–dual methods share: their iterates, the projection of a set's shares, and the scale of the budgets' steps. */

import { tabulate } from "../../base/arrays.js";
import type { Task } from "../../base/work.js";
import { FIRST_NAMED } from "../../model/limits.js";
import type { Problem } from "../../model/problem.js";
import { type Budgets, chargeAt, loadsOf, supplyOf } from "./budgets.js";
import type { LagrangianBound } from "./lagrangian-bound.js";

/** A first-order method on the collapsed relaxation. */
export interface FirstOrderMethod {
  readonly budgets: Budgets;
  /** The best bound so far. It is Infinity until the first round has ended. */
  readonly best: LagrangianBound;
  /** Shares by placement, and their objective in the relaxation. */
  readonly placed: Float64Array;
  readonly value: number;
  /** The relative gap between those two. */
  readonly gap: number;
  round(): Task;
}

/** `total[b]` becomes the multiplier of budget b with those of its ancestors. */
export function accumulate({ parent }: Budgets, multiplier: Float64Array, total: Float64Array): void {
  for (let b = 0; b < parent.length; b++) total[b] = multiplier[b] + (parent[b] < 0 ? 0 : total[parent[b]]);
}

/** Steps are scaled by the sizes of the entries, whatever their signs. */
function withAbsoluteDraws(budgets: Budgets): Budgets {
  if (budgets.sideRows.count === 0) return budgets;
  return { ...budgets, draws: { ...budgets.draws, amount: budgets.draws.amount.map(Math.abs) } };
}

/** Returns the largest that a set is typically charged or paid by the budgets, over its placements. */
export function typicalCharges(budgets: Budgets, cost: Float64Array, typical: Float64Array): (j: number) => number {
  const total = new Float64Array(typical.length);
  accumulate(budgets, typical, total);
  const absolute = withAbsoluteDraws(budgets);
  return (j) => {
    let charge = 0;
    for (let v = budgets.firstPlacement[j]; v < budgets.firstPlacement[j + 1]; v++)
      charge = Math.max(charge, chargeAt(absolute, total, cost[j], v));
    return charge;
  };
}

/** A budget's step is its typical multiplier over what the active sets could draw on it. */
export function budgetSteps(
  budgets: Budgets,
  cost: Float64Array,
  typical: Float64Array,
  isActive: Uint8Array,
): Float64Array {
  return loadsOf(withAbsoluteDraws(budgets), cost, (j) => isActive[j]).map(
    (demand, b) => typical[b] / Math.max(1, demand),
  );
}

/** The shares, scaled down where a budget is overdrawn. */
export function withinBudgets(budgets: Budgets, cost: Float64Array, shares: Float64Array): Float64Array {
  const { parent, limit, costBudget, draws, firstSideRow } = budgets;
  const factor = loadsOf(budgets, cost, (_, v) => shares[v]).fill(1, firstSideRow);
  for (let b = 0; b < firstSideRow; b++)
    factor[b] = Math.min(factor[b] > limit[b] ? limit[b] / factor[b] : 1, parent[b] < 0 ? 1 : factor[parent[b]]);
  return shares.map((share, v) => {
    let minFactor = factor[costBudget[v]];
    for (let e = draws.start[v]; e < draws.start[v + 1]; e++) minFactor = Math.min(minFactor, factor[draws.index[e]]);
    return share * minFactor;
  });
}

/** What shares that break side rows are charged for that at these multipliers. */
export function sideRowPenalty(
  budgets: Budgets,
  cost: Float64Array,
  shares: Float64Array,
  multiplier: Float64Array,
): number {
  const { firstSideRow, limit } = budgets;
  if (firstSideRow === limit.length) return 0;
  const load = loadsOf(budgets, cost, (_, v) => shares[v]);
  let penalty = 0;
  for (let b = firstSideRow; b < limit.length; b++) penalty += multiplier[b] * Math.max(0, load[b] - limit[b]);
  return penalty;
}

/** The fraction of the optimum that one resource's multipliers are guessed to collect. */
const TYPICAL_REVENUE_FRACTION = 0.3;

/** A guess at each budget's multiplier, which scales its steps. */
export function typicalBudgetMultipliers(problem: Problem, budgets: Budgets, estimate: number): Float64Array {
  const { parent, resource, limit, firstSideRow } = budgets;
  const { uses, setProfit } = problem;
  const supply = supplyOf(budgets, problem);
  const [worth, demand] = [new Float64Array(supply.length), new Float64Array(supply.length)];
  for (let j = 0; j < problem.setCount; j++) {
    for (let e = uses.start[j]; e < uses.start[j + 1]; e++) {
      worth[uses.index[e]] += setProfit[j];
      demand[uses.index[e]] += uses.amount[e];
    }
  }
  // A side row with amounts of both signs may end at 0, so its size also follows from what the sets draw on it.
  const drawn = new Float64Array(parent.length);
  const { bySet } = budgets.sideRows;
  for (let e = 0; e < bySet.index.length; e++) drawn[firstSideRow + bySet.index[e]] -= Math.min(0, bySet.amount[e]);
  const depth = new Float64Array(parent.length);
  return tabulate(parent.length, (b) => {
    if (b >= firstSideRow) {
      const size = Math.max(1 + Math.abs(limit[b]), TYPICAL_REVENUE_FRACTION * drawn[b]);
      return (TYPICAL_REVENUE_FRACTION * (estimate + 1)) / size / (limit.length - firstSideRow);
    }
    depth[b] = parent[b] < 0 ? 1 : depth[parent[b]] + 1;
    const r = resource[b];
    // A resource that few sets use cannot collect more than those are worth.
    const cap = r >= FIRST_NAMED && problem.objective === "mostValue" ? (worth[r] + 1) / (demand[r] + 1) : Infinity;
    return (TYPICAL_REVENUE_FRACTION * Math.min(cap, (estimate + 1) / (1 + supply[r]))) / depth[b];
  });
}

/** Projects shares onto "none negative, and at most 1 in all", or exactly 1 for a required set (Michelot, 1986). */
export function projectOntoOne(shares: Float64Array, from: number, to: number, required: number): void {
  let level = required ? -Infinity : 0;
  for (let before = -1; ; ) {
    let total = 0;
    let count = 0;
    for (let v = from; v < to; v++) {
      if (shares[v] <= level) continue;
      total += shares[v];
      count++;
    }
    if (count === before || count === 0 || (total - 1) / count <= level) break;
    level = (total - 1) / count;
    before = count;
  }
  for (let v = from; v < to; v++) shares[v] = Math.max(0, shares[v] - level);
}

/** In the norm of the steps. */
export function squaredDistance(a: Float64Array, b: Float64Array, step: Float64Array): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) if (step[at] > 0) total += (a[at] - b[at]) ** 2 / step[at];
  return total;
}

/**
 * The primal weight after a restart, from the squared distances that the two iterates have moved: the geometric mean of the
 * old weight and the ratio of those distances. It stays between 1 / `max` and `max`.
 */
export function nextPrimalWeight(weight: number, primal: number, dual: number, max: number): number {
  if (!(primal > 0 && dual > 0)) return weight;
  return Math.min(max, Math.max(1 / max, Math.sqrt(weight * Math.sqrt(dual / primal))));
}
