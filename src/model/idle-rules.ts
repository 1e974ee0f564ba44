/** Finds the limits and the degrees of coverage that cannot bind, even in the LP. The methods then never see them. */

import { positionsBy, rowOf, sequence, sortBy, sum, tabulate } from "../base/arrays.js";
import type { Checked } from "./checked.js";
import { valuesAt } from "./indices.js";
import { COST, totalSupply } from "./limits.js";
import type { ProblemParts } from "./problem.js";

/** A fractional bound is computed in floating point, and raised by this factor. */
const UPWARD = 1 + 1e-12;
/** The bound that takes a sort is found for at most this many resources. */
const MAX_SORTED = 16;

/** The most of a resource that fractions of the sets could use at a total cost of `budget`: a knapsack's LP. */
export function mostUse(amount: Float64Array, cost: Float64Array, budget: number): number {
  let [total, left] = [0, budget];
  for (const e of sortBy(
    sequence(amount.length),
    cost.map((setCost, at) => setCost / (amount[at] + Number.MIN_VALUE) || 0),
  )) {
    if (cost[e] > left) return (total + (amount[e] * left) / cost[e]) * UPWARD;
    total += amount[e];
    left -= cost[e];
  }
  return total;
}

/**
 * By limit: its capacity, or Infinity if it is not on cost and no selection within the capacities could exceed it. `owner` gives
 * the set of each entry of `uses`, and `copyCount` is the number of sets with each bundle's copies counted.
 */
export function bindingCapacities(
  { limits, cost, uses, scales }: Pick<ProblemParts, "limits" | "cost" | "uses" | "scales">,
  owner: Int32Array,
  knapsackCount: number,
  copyCount: number,
): Float64Array {
  const capacity = limits.capacity.slice();
  const budget = totalSupply(limits, COST, knapsackCount);
  const [entriesOf, limitsOf] = [uses.index, limits.resource].map((resourceOf) =>
    positionsBy(resourceOf, scales.length),
  );
  for (let resource = COST + 1, sorted = 0; resource < scales.length; resource++) {
    const entries = rowOf(entriesOf, resource);
    const amount = valuesAt(uses.amount, entries);
    const loosest = rowOf(limitsOf, resource).reduce((max, limit) => Math.max(max, capacity[limit]), 0);
    const costs = tabulate(entries.length, (at) => cost[owner[entries[at]]]);
    let most = sum(amount);
    // No order of the sets uses less for the budget than all of them do on average.
    const mayBeLess = loosest < most && loosest * sum(costs) >= most * budget;
    if (mayBeLess && !scales[resource].isRounded && sorted++ < MAX_SORTED) most = mostUse(amount, costs, budget);
    // A rounded amount may be a unit short of the truth.
    if (scales[resource].isRounded) most += copyCount;
    for (const limit of rowOf(limitsOf, resource)) if (capacity[limit] >= most) capacity[limit] = Infinity;
  }
  return capacity;
}

/** Whether each set gives each of its items all that the item needs. Every coverage is then the same as `any`. */
export function hasIdleDegrees({ degrees, covers }: Checked): boolean {
  if (!degrees || degrees.floor) return false;
  const { amount, need } = degrees;
  return !need.includes(0) && amount.every((given, e) => given >= need[covers.index[e]]);
}
