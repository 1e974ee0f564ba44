/**
 * An upper bound from any prices (Lagrangian duality). Let each item pay λ_i to the sets that cover it, and let a set
 * pay π_k per unit of cost and σ_k for its place in knapsack k. Then no answer is worth more than
 *
 *     Σ_i (p_i − λ_i)  +  Σ_j max(0, λ(S_j) − the cheapest place that j may take)
 *                      +  the most the knapsacks can collect,
 *
 * where a required set has no 0 to fall back on. The LP's duals make this the LP optimum, but it holds for inexact
 * duals and interrupted runs too. That is why no simplex objective is ever reported as a bound.
 */
import { firstAtLeast, sequence, sortBy, tabulate } from "../../base/arrays.js";
import { type Problem, slotsOf, sumOverSets } from "../../model/problem.js";

export interface Prices {
  /** λ, between 0 and the item's profit. */
  readonly item: Float64Array;
  /** π and σ by knapsack, not negative. */
  readonly cost: Float64Array;
  readonly slot: Float64Array;
}

export interface PriceBound {
  readonly prices: Prices;
  /** Rounded outward, but not yet down to the profits' grid. */
  readonly bound: number;
  /** By set: λ(S_j) less its cheapest place. Deciding j against the sign lowers the bound by that much. */
  readonly surplus: Float64Array;
}

/** The most that rounding can have taken off a sum of `terms` numbers whose sizes add up to `magnitude`. */
export function roundingMargin(magnitude: number, terms: number): number {
  return magnitude * (terms + 8) * Number.EPSILON;
}

export function priceBound(problem: Problem, prices: Prices): PriceBound {
  const { profit, required, usable, setCount, itemCount } = problem;
  const surplus = sumOverSets(problem.covers, prices.item);
  const charge = cheapestPlaces(problem, prices);
  let bound = collectable(problem, prices);
  for (let i = 0; i < itemCount; i++) bound += profit[i] - prices.item[i];
  let magnitude = bound;
  for (let j = 0; j < setCount; j++) {
    const income = surplus[j];
    surplus[j] = usable[j] ? income - charge[j] : -Infinity;
    if (!usable[j] || (surplus[j] < -1e-6 * income && !required[j])) continue;
    bound += required[j] ? surplus[j] : Math.max(0, surplus[j]);
    magnitude += income + charge[j];
  }
  return { prices, bound: bound + roundingMargin(magnitude, setCount + itemCount + problem.knapsackCount), surplus };
}

function cheapestPlaces(problem: Problem, prices: Prices): Float64Array {
  const { cost, access } = problem;
  const everywhere = new Offers(problem, prices, sequence(problem.knapsackCount));
  const listed = problem.allowed.map((knapsacks) => new Offers(problem, prices, knapsacks));
  return tabulate(problem.setCount, (j) => (access[j] < 0 ? everywhere : listed[access[j]]).cheapest(cost[j]));
}

/** The knapsacks of a list that no other beats in capacity and both prices, largest first. */
class Offers {
  private readonly minusCapacity: Float64Array;
  private readonly knapsacks: number[] = [];
  private readonly slotsAreFree: boolean;

  constructor(
    problem: Problem,
    private readonly prices: Prices,
    knapsacks: Int32Array,
  ) {
    const { cost, slot } = prices;
    const open = knapsacks
      .filter((k) => slotsOf(problem, k) > 0)
      .sort((a, b) => problem.capacity[b] - problem.capacity[a]);
    this.slotsAreFree = open.every((k) => slot[k] === 0);
    for (const k of open) {
      const recent = this.knapsacks.slice(-8);
      if (!recent.some((other) => cost[other] <= cost[k] && slot[other] <= slot[k])) this.knapsacks.push(k);
    }
    this.minusCapacity = Float64Array.from(this.knapsacks, (k) => -problem.capacity[k]);
  }

  cheapest(size: number): number {
    const { cost, slot } = this.prices;
    const fitting = firstAtLeast(this.minusCapacity, 0.5 - size);
    let least = Infinity;
    for (let at = this.slotsAreFree ? Math.max(0, fitting - 1) : 0; at < fitting; at++) {
      least = Math.min(least, size * cost[this.knapsacks[at]] + slot[this.knapsacks[at]]);
    }
    return least;
  }
}

function collectable(problem: Problem, prices: Prices): number {
  const byCost = fillDearestFirst(problem, prices.cost, problem.capacity, problem.clusterCapacity, Infinity).total;
  if (!problem.hasSlots) return byCost;
  const total = Math.min(problem.totalSlots, problem.setCount);
  return byCost + fillDearestFirst(problem, prices.slot, problem.knapsackSlots, problem.clusterSlots, total).total;
}

/** Nested limits form a matroid, so filling by price is optimal. `clusterPrice` is what more room there would earn. */
function fillDearestFirst(
  { clusterOf, knapsackCount }: Problem,
  price: Float64Array,
  own: Float64Array,
  shared: Float64Array,
  overall: number,
): { total: number; clusterPrice: Float64Array } {
  const left = shared.slice();
  const clusterPrice = new Float64Array(shared.length);
  let leftOverall = overall;
  let total = 0;
  for (const k of sortBy(sequence(knapsackCount), price).reverse()) {
    const l = clusterOf[k];
    const amount = Math.min(own[k], left[l], leftOverall);
    if (amount < own[k]) clusterPrice[l] = Math.max(clusterPrice[l], price[k]);
    total += amount * price[k];
    left[l] -= amount;
    leftOverall -= amount;
  }
  return { total, clusterPrice };
}

/** Splits each knapsack's price into the shadow prices of its own capacity and of its cluster's. */
export function shadowPrices(problem: Problem, prices: Prices): { knapsack: Float64Array; cluster: Float64Array } {
  const cluster = fillDearestFirst(
    problem,
    prices.cost,
    problem.statedCapacity,
    problem.clusterCapacity,
    Infinity,
  ).clusterPrice;
  return { knapsack: prices.cost.map((price, k) => Math.max(0, price - cluster[problem.clusterOf[k]])), cluster };
}
