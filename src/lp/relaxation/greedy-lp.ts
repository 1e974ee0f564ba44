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
  /**
   * By knapsack, the optimal dual: the best profit per cost among the sets that are not wholly in and could use more room
   * there, either themselves or because other sets could move down into it.
   */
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
  passMultipliersDown(problem, ascending, shares, costMultiplier);
  return { value, shares, costMultiplier };
}

/** More room in a knapsack from which a set has overflowed frees room in the larger one, so it is worth as much. */
function passMultipliersDown(
  { cost, capacity }: Problem,
  ascending: Int32Array,
  { size, set, knapsack }: Shares,
  costMultiplier: Float64Array,
): void {
  const leastCostIn = new Float64Array(capacity.length).fill(Infinity);
  for (let e = 0; e < size; e++)
    if (cost[set[e]] > 0) leastCostIn[knapsack[e]] = Math.min(leastCostIn[knapsack[e]], cost[set[e]]);
  let leastCostAbove = Infinity;
  for (let at = ascending.length - 1; at > 0; at--) {
    leastCostAbove = Math.min(leastCostAbove, leastCostIn[ascending[at]]);
    if (leastCostAbove <= capacity[ascending[at - 1]])
      costMultiplier[ascending[at - 1]] = costMultiplier[ascending[at]];
  }
}
