/** The multiplier μ on the target: what a unit of profit is worth in cost. No item's multiplier is above μ times its profit. */

import { sum } from "../../base/arrays.js";
import type { Problem } from "../../model/problem.js";
import { isFullCover, wantedValue } from "../../model/target.js";

/** μ as if no sets overlapped: the cost per profit of the set at which the most efficient ones reach the target. */
export function greedyTargetMultiplier(problem: Problem, order: Int32Array): number {
  const { cost, setProfit, required } = problem;
  let short = setProfit.reduce((left, profitOfSet, j) => left - profitOfSet * required[j], problem.target);
  let multiplier = 0;
  for (let at = 0; at < order.length && short > 0; at++) {
    if (required[order[at]]) continue;
    short -= setProfit[order[at]];
    multiplier = cost[order[at]] / setProfit[order[at]];
  }
  return multiplier;
}

/** Without a target, the guess is made as if this multiple of all profit were wanted. */
const UNWANTED_PROFIT_FACTOR = 1e3;

/** A guess at what a unit of profit is worth in cost. Where only side rows ask for anything, it is nearly nothing. */
export function typicalProfitWeight(problem: Problem, estimate: number): number {
  return (estimate + 1) / ((wantedValue(problem) || UNWANTED_PROFIT_FACTOR * sum(problem.profit)) + 1);
}

/**
 * A guess at each item's multiplier, from an `estimate` of the least cost. In a full cover, an item may bear anything from
 * its share of a set's cost to all of it, so the guess lies between.
 */
export function typicalItemMultipliers(problem: Problem, estimate: number): Float64Array {
  const { profit, covers, cost, usable } = problem;
  const multiplier = typicalProfitWeight(problem, estimate);
  if (!isFullCover(problem) || problem.degrees) return profit.map((itemProfit) => multiplier * itemProfit);
  const typical = new Float64Array(profit.length).fill(Infinity);
  for (let j = 0; j < cost.length; j++) {
    const costPerItem = usable[j] ? cost[j] / Math.sqrt(covers.start[j + 1] - covers.start[j]) : Infinity;
    for (let e = covers.start[j]; e < covers.start[j + 1]; e++)
      typical[covers.index[e]] = Math.min(typical[covers.index[e]], costPerItem);
  }
  return typical.map((guess, i) => (profit[i] > 0 ? guess + 1e-3 * multiplier * profit[i] : 0));
}
