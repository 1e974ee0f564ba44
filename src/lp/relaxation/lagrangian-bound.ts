/**
 * The Lagrangian bound, which holds for any multipliers. Let each item pay λ_i to the sets that cover it, and let a set
 * pay π_rk for each unit of resource r that it uses in knapsack k. Then no answer is worth more than
 *
 *     Σ_i (p_i − λ_i)  +  Σ_j max(0, λ(S_j) − the least charge for a place of j)
 *                      +  the most the knapsacks can collect,
 *
 * where a required set keeps its term even if that is negative. With a target, the bound is on minus the cost: profits
 * are weighed by a multiplier μ on the target, μ × target is taken off, and each set also pays its own cost. The LP's
 * duals make this the LP optimum, but the bound holds for inexact duals and interrupted runs too. That is why no simplex objective is ever reported as a bound.
 *
 * With degrees of coverage, λ(S_j) is what `incomesUnder` says. A side row pays each set ν for each unit of its
 * amount, and ν times its lower end is taken off. A group row adds its multiplier to the weight of its items' profits,
 * and that times its lower end is taken off.
 */

import { firstAtLeast, largest, rowOf, sequence, sortBy, tabulate } from "../../base/arrays.js";
import { roundingMargin } from "../../base/rounding-error.js";
import { incomeError } from "../../model/earning/degrees.js";
import { type GroupRows, sumByRow, weightsOfItems } from "../../model/group-rows.js";
import { accountOf, COST, effectiveCapacity, handOut } from "../../model/limits.js";
import { objectiveOf } from "../../model/objective.js";
import { incomesOf, type Problem, slotsOf } from "../../model/problem.js";

export interface Multipliers {
  /** λ, between 0 and the item's profit. With a target it has no upper end, and μ follows from it. */
  readonly item: Float64Array;
  /** π by account, not negative. It is 0 where nothing limits the resource. */
  readonly account: Float64Array;
  /** ν by the `origin` of a side row, not negative. */
  readonly sideRow?: Float64Array;
  /** With a target: the least that μ is taken to be. Under `best`, μ does not follow from λ. */
  readonly profitWeight?: number;
  /** By group row: the least that its multiplier is taken to be. With it, λ may be above the item's profit. */
  readonly group?: Float64Array;
}

export interface LagrangianBound {
  readonly multipliers: Multipliers;
  /** Rounded outward for floating-point error, but not yet down to an integer. */
  readonly bound: number;
  /** By set: λ(S_j) minus its least charge. Deciding j against the sign lowers the bound by that much. */
  readonly reducedCost: Float64Array;
  /** The weight of profit in the bound. It is 1, or for the least cost the least μ for which no λ_i is above μ × p_i. */
  readonly profitWeight: number;
}

/** By group row: the least multiplier, from the given one up, for which no λ_i is above the item's weighted profit. */
function groupMultipliers(
  { rowOf, lower }: GroupRows,
  profit: Float64Array,
  { item, group }: Multipliers,
  profitWeight: number,
): Float64Array {
  const multiplier = lower.map((end, row) => (end > 0 ? (group?.[row] ?? 0) : 0));
  for (let i = 0; i < rowOf.length; i++) {
    if (rowOf[i] >= 0 && item[i] > (profitWeight + multiplier[rowOf[i]]) * profit[i])
      multiplier[rowOf[i]] = item[i] / profit[i] - profitWeight;
  }
  return multiplier;
}

export function lagrangianBound(problem: Problem, given: Multipliers): LagrangianBound {
  const { cost, profit, required, usable, setCount, itemCount, sideRows, groupRows } = problem;
  const objective = objectiveOf(problem);
  const items = objective.itemTerm(problem, given.item, given.profitWeight ?? 0);
  const { profitWeight } = items;
  const group = groupRows && groupMultipliers(groupRows, profit, given, profitWeight);
  const multipliers = group ? { ...given, group } : given;
  const weights = groupRows ? weightsOfItems(groupRows, profitWeight, multipliers.group) : profitWeight;
  const reducedCost = incomesOf(problem, multipliers.item, weights);
  const charge = minCharges(problem, multipliers);
  for (let j = 0; j < setCount; j++) charge[j] += objective.costWeight * cost[j];
  const revenue = maxLimitRevenue(problem, multipliers);
  let bound = revenue + items.kept + incomeError(problem, multipliers.item, profitWeight + largest(group ?? []));
  let magnitude = revenue + items.magnitude;
  if (groupRows && group) {
    for (const [row, total] of sumByRow(groupRows, profit).entries()) {
      bound += group[row] * (total - groupRows.lower[row]);
      // The items' own terms may now be negative, and cancel in their sum.
      magnitude += 3 * (profitWeight + group[row]) * (total + groupRows.lower[row]);
    }
  }
  const rowMultiplier = tabulate(sideRows.count, (row) => multipliers.sideRow?.[sideRows.origin[row]] ?? 0);
  for (let row = 0; row < sideRows.count; row++) {
    bound -= rowMultiplier[row] * sideRows.lower[row];
    magnitude += rowMultiplier[row] * Math.abs(sideRows.lower[row]);
  }
  const { start, index, amount } = sideRows.bySet;
  for (let j = 0; j < setCount && sideRows.count > 0; j++) {
    for (let e = start[j]; e < start[j + 1]; e++)
      (amount[e] > 0 ? reducedCost : charge)[j] += rowMultiplier[index[e]] * Math.abs(amount[e]);
  }
  for (let j = 0; j < setCount; j++) {
    const income = reducedCost[j];
    reducedCost[j] = usable[j] ? income - charge[j] : -Infinity;
    if (!usable[j] || (reducedCost[j] < -1e-6 * income && !required[j])) continue;
    bound += required[j] ? reducedCost[j] : Math.max(0, reducedCost[j]);
    magnitude += income + charge[j];
  }
  bound += roundingMargin(magnitude, setCount + itemCount + multipliers.account.length + sideRows.count);
  // Multipliers that overflow or are NaN prove nothing.
  return { multipliers, bound: Number.isFinite(bound) ? bound : Infinity, reducedCost, profitWeight };
}

export function minCharges(problem: Problem, multipliers: Multipliers): Float64Array {
  const { access, allowed, tree } = problem;
  const offers = new Map<number, Offers>();
  const offersAt = (node: number): Offers => {
    if (!offers.has(node)) offers.set(node, new Offers(problem, multipliers.account, rowOf(tree.members, node)));
    return offers.get(node) as Offers;
  };
  const everywhere = offersAt(tree.root);
  return tabulate(problem.setCount, (j) => {
    if (access[j] < 0) return everywhere.cheapest(j);
    let min = Infinity;
    for (const node of allowed[access[j]]) min = Math.min(min, offersAt(node).cheapest(j));
    return min;
  });
}

/** A knapsack is tested for dominance against this many before it. Keeping a dominated one only takes longer. */
const DOMINANCE_WINDOW = 8;

/** The knapsacks of a list that no other dominates in capacity and in every multiplier, largest first. */
class Offers {
  private readonly minusCapacity: Float64Array;
  private readonly knapsacks: number[] = [];
  /**
   * If only the multipliers on cost differ, each knapsack is cheaper than those before it, so the last that fits is the
   * best.
   */
  private readonly differInCostAlone: boolean;

  constructor(
    private readonly problem: Problem,
    private readonly multiplier: Float64Array,
    knapsacks: Int32Array,
  ) {
    const { limits, capacity } = problem;
    const open = knapsacks.filter((k) => slotsOf(problem, k) > 0).sort((a, b) => capacity[b] - capacity[a]);
    const varying = [COST, ...limits.tiered]
      .map((resource) => limits.firstAccount[resource])
      .filter((first, at) => at === 0 || open.some((k) => multiplier[first + k] !== multiplier[first + open[0]]));
    this.differInCostAlone = varying.length === 1;
    for (const k of open) {
      const beats = (other: number): boolean =>
        varying.every((first) => multiplier[first + other] <= multiplier[first + k]);
      if (!this.knapsacks.slice(-DOMINANCE_WINDOW).some(beats)) this.knapsacks.push(k);
    }
    this.minusCapacity = Float64Array.from(this.knapsacks, (k) => -capacity[k]);
  }

  cheapest(j: number): number {
    const { multiplier, knapsacks } = this;
    const { cost, uses, limits } = this.problem;
    const fitting = firstAtLeast(this.minusCapacity, 0.5 - cost[j]);
    let min = Infinity;
    for (let at = this.differInCostAlone ? Math.max(0, fitting - 1) : 0; at < fitting; at++) {
      let charge = cost[j] * multiplier[knapsacks[at]];
      for (let e = uses.start[j]; e < uses.start[j + 1]; e++)
        charge += uses.amount[e] * multiplier[accountOf(limits, uses.index[e], knapsacks[at])];
      min = Math.min(min, charge);
    }
    return min;
  }
}

/** The most that the limits can collect: each resource goes to the most expensive knapsacks first. */
function maxLimitRevenue({ limits, knapsackCount }: Problem, multipliers: Multipliers): number {
  const left = limits.capacity.slice();
  let total = 0;
  for (let resource = 0; resource < limits.resourceCount; resource++) {
    const multiplier = multipliers.account.subarray(limits.firstAccount[resource], limits.firstAccount[resource + 1]);
    if (largest(multiplier) === 0) continue;
    const sold = limits.stride[resource]
      ? handOut(limits, resource, sortBy(sequence(knapsackCount), multiplier), left)
      : [effectiveCapacity(limits, resource, 0)];
    for (let at = 0; at < multiplier.length; at++) if (multiplier[at] > 0) total += sold[at] * multiplier[at];
  }
  return total;
}

/** By node: what one more unit of its capacity would earn. Along a path they add up to the knapsack's multiplier of cost. */
export function shadowPrices({ tree, statedCapacity }: Problem, multipliers: Multipliers): Float64Array {
  const { parent, knapsackCount } = tree;
  const left = statedCapacity.slice();
  // By node: the highest multiplier among the knapsacks for which this node is the outermost binding limit.
  const level = new Float64Array(left.length);
  for (const k of sortBy(sequence(knapsackCount), multipliers.account).reverse()) {
    let binding = k;
    for (let node = parent[k]; node >= 0; node = parent[node])
      if (left[node] < left[binding] || (binding !== k && left[node] === left[binding])) binding = node;
    const amount = left[binding];
    level[k] = multipliers.account[k];
    level[binding] = Math.max(level[binding], multipliers.account[k]);
    for (let node = k; node >= 0; node = parent[node]) left[node] -= amount;
  }
  return level.map((nodeLevel, node) => {
    let above = 0;
    for (let at = parent[node]; at >= 0; at = parent[at]) above = Math.max(above, level[at]);
    return Math.max(0, nodeLevel - above);
  });
}
