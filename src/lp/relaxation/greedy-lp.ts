/**
 * The paper's GREEDY: the exact LP optimum when profits add up. Sets are poured in order of profit per cost into the
 * reduced capacities. It takes O(n log n), for the sort.
 */
import { indicesWhere, sortBy, tabulate } from "../../base/arrays.js";
import type { Problem } from "../../model/problem.js";
import { Shares } from "../../model/shares.js";
import { Pour } from "./pour.js";
import type { ReducedCapacities } from "./reduced-capacities.js";

export interface GreedyLp {
  readonly value: number;
  readonly shares: Shares;
  /** By knapsack, the optimal dual: the best profit per cost among the sets it could hold that are not wholly in. */
  readonly costMultiplier: Float64Array;
}

/** The usable sets with a profit, most profit per cost first. */
export function byEfficiency({ setCount, usable, cost }: Problem, setProfit: Float64Array): Int32Array {
  const worthwhile = indicesWhere(setCount, (j) => usable[j] === 1 && setProfit[j] > 0);
  return sortBy(
    worthwhile,
    tabulate(setCount, (j) => -setProfit[j] / cost[j]),
  );
}

export function greedyLp(
  problem: Problem,
  { ascending, reduced }: ReducedCapacities,
  setProfit: Float64Array,
  order: Int32Array = byEfficiency(problem, setProfit),
): GreedyLp {
  const { cost, capacity } = problem;
  const shares = new Shares();
  const pour = new Pour(problem, ascending, reduced, shares);
  const costMultiplier = new Float64Array(problem.knapsackCount);
  let unpriced = ascending.length;
  let value = 0;
  for (let at = 0; at < order.length && unpriced > 0; at++) {
    const j = order[at];
    if (cost[j] > capacity[ascending[unpriced - 1]]) continue;
    const share = pour.add(j, 1);
    value += share * setProfit[j];
    while (share < 1 && unpriced > 0 && capacity[ascending[unpriced - 1]] >= cost[j]) {
      costMultiplier[ascending[--unpriced]] = setProfit[j] / cost[j];
    }
  }
  return { value, shares, costMultiplier };
}
