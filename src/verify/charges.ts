/**
 * The limits' side of the Lagrangian bound, in exact arithmetic: the least that a set pays for a place in a knapsack,
 * and the most that all sets together can pay within the limits.
 */

import { positionsBy, rowOf, sequence } from "../base/arrays.js";
import { decimalPlaces, toUnits } from "../base/decimal.js";
import { type Checked, copiesOf, usesOfSet } from "../model/checked.js";
import { COST, SETS } from "../model/limits.js";
import type { Prices } from "./prices.js";

/** A knapsack is tested for dominance against this many before it. Keeping a dominated one only takes longer. */
const DOMINANCE_WINDOW = 8;

export class ExactCharges {
  /** Every charge is an integer in units of 10^−`places`. */
  readonly places: number;
  private readonly amountPlaces: number;
  /** By resource: its price in each knapsack, or a single entry for all knapsacks. */
  private readonly unitPrices: bigint[][];
  /** By knapsack: the largest cost that it could take alone, or −1 if it may hold no set. */
  private readonly room: Float64Array;
  private readonly undominatedBelow = new Map<number, number[]>();

  constructor(
    private readonly checked: Checked,
    prices: Prices["resources"],
  ) {
    const { tree, limits, cost, uses } = checked;
    const kindOf = checked.knapsackCopies?.kindOf ?? sequence(tree.knapsackCount);
    const lists = prices.map((price) =>
      typeof price === "number" ? [price] : Array.from(kindOf, (kind) => price[kind]),
    );
    this.amountPlaces = decimalPlaces(cost, uses.amount, limits.capacity.filter(Number.isFinite));
    this.places = this.amountPlaces + decimalPlaces(lists.flat());
    this.unitPrices = lists.map((list) => list.map((price) => toUnits(price, this.places - this.amountPlaces)));
    this.room = new Float64Array(tree.knapsackCount).fill(Infinity);
    for (const [limit, node] of limits.node.entries()) {
      const resource = limits.resource[limit];
      const allowsNoSet = resource === SETS && limits.capacity[limit] === 0;
      if (resource !== COST && !allowsNoSet) continue;
      for (const k of rowOf(tree.members, node))
        this.room[k] = Math.min(this.room[k], allowsNoSet ? -1 : limits.capacity[limit]);
    }
  }

  #price(resource: number, k: number): bigint {
    const prices = this.unitPrices[resource];
    return prices[prices.length > 1 ? k : 0];
  }

  /** What one copy of set j uses, as pairs of a resource and an amount. */
  #usesOf(j: number): [resource: number, amount: bigint][] {
    return usesOfSet(this.checked, j).map(([resource, amount]) => [resource, toUnits(amount, this.amountPlaces)]);
  }

  /** The knapsacks below a node, largest first, without those that a larger one matches in every price. */
  #undominated(node: number): number[] {
    const known = this.undominatedBelow.get(node);
    if (known) return known;
    const varying = this.unitPrices.filter((prices) => prices.length > 1);
    const kept: number[] = [];
    for (const k of Array.from(rowOf(this.checked.tree.members, node)).sort((a, b) => this.room[b] - this.room[a])) {
      const dominates = (other: number): boolean => varying.every((prices) => prices[other] <= prices[k]);
      if (!kept.slice(-DOMINANCE_WINDOW).some(dominates)) kept.push(k);
    }
    this.undominatedBelow.set(node, kept);
    return kept;
  }

  /** The least that one copy of set j pays, or `null` if its cost fits no knapsack that it may use. */
  minCharge(j: number): bigint | null {
    const { cost, rules, tree } = this.checked;
    const uses = this.#usesOf(j);
    let min: bigint | null = null;
    for (const node of rules.access[j] < 0 ? [tree.root] : rules.allowed[rules.access[j]]) {
      for (const k of this.#undominated(node)) {
        if (cost[j] > this.room[k]) break;
        const charge = uses.reduce((total, [resource, amount]) => total + amount * this.#price(resource, k), 0n);
        if (min === null || charge < min) min = charge;
      }
    }
    return min;
  }

  /** The most that the chosen sets of any answer pay together. */
  maxRevenue(): bigint {
    const { checked } = this;
    const demand = this.unitPrices.map(() => 0n);
    for (let j = 0; j < checked.cost.length; j++)
      for (const [resource, amount] of this.#usesOf(j)) demand[resource] += BigInt(copiesOf(checked, j)) * amount;
    const limitsOf = positionsBy(checked.limits.resource, demand.length);
    return demand.reduce(
      (total, wanted, resource) => total + this.#sell(resource, wanted, rowOf(limitsOf, resource)),
      0n,
    );
  }

  /**
   * Sells a resource to the knapsacks with the highest prices first, up to the limits and to what all sets use of it.
   * Nested limits form a polymatroid, so this greedy order earns the most.
   */
  #sell(resource: number, demand: bigint, resourceLimits: Int32Array): bigint {
    const { limits, tree } = this.checked;
    const left = new Map([[tree.root, demand]]);
    for (const limit of resourceLimits.filter((candidate) => limits.capacity[candidate] < Infinity)) {
      const capacity = toUnits(limits.capacity[limit], this.amountPlaces);
      if (capacity < demand) left.set(limits.node[limit], capacity);
    }
    const prices = this.unitPrices[resource];
    if (prices.length === 1 && left.size === 1) return prices[0] * (left.get(tree.root) as bigint);
    const byFallingPrice = (a: number, b: number): number =>
      Number(this.#price(resource, b) - this.#price(resource, a));
    let revenue = 0n;
    for (const k of sequence(tree.knapsackCount).sort(byFallingPrice)) {
      const path: [node: number, room: bigint][] = [];
      for (let node = k; node >= 0; node = tree.parent[node])
        if (left.has(node)) path.push([node, left.get(node) as bigint]);
      let sold = demand;
      for (const [, room] of path) if (room < sold) sold = room;
      for (const [node, room] of path) left.set(node, room - sold);
      revenue += sold * this.#price(resource, k);
    }
    return revenue;
  }
}
