/** What a certificate's prices charge a set for its place, and the most that the limits can collect at them. */
import { positionsBy, rowOf, sequence } from "../../base/arrays.js";
import { type Checked, copiesOf } from "../../model/checked.js";
import { COST, SETS } from "../../model/limits.js";

/** By resource: its price in each knapsack, or one for all. */
export type ResourcePrices = readonly (number | readonly number[])[];

/** A knapsack is tested for dominance against this many before it. Keeping a dominated one only takes longer. */
const DOMINANCE_WINDOW = 8;

export class LimitCharges {
  /** By knapsack: the largest cost that it could take alone, or −1 where no set is allowed. */
  private readonly room: Float64Array;
  /** By node: the knapsacks below it that no other dominates in room and in every price, largest first. */
  private readonly offers = new Map<number, number[]>();
  private readonly varying: readonly (readonly number[])[];

  constructor(
    private readonly checked: Checked,
    private readonly prices: ResourcePrices,
  ) {
    const { tree, limits } = checked;
    this.varying = prices.filter((price) => typeof price !== "number");
    this.room = new Float64Array(tree.knapsackCount).fill(Infinity);
    limits.node.forEach((node, limit) => {
      const [resource, capacity] = [limits.resource[limit], limits.capacity[limit]];
      if (resource !== COST && !(resource === SETS && capacity === 0)) return;
      for (const k of rowOf(tree.members, node))
        this.room[k] = Math.min(this.room[k], resource === COST ? capacity : -1);
    });
  }

  #priceAt(resource: number, k: number): number {
    const price = this.prices[resource];
    return typeof price === "number" ? price : price[k];
  }

  #offersAt(node: number): number[] {
    const { room, varying } = this;
    let offers = this.offers.get(node);
    if (offers) return offers;
    offers = [];
    for (const k of rowOf(this.checked.tree.members, node)
      .slice()
      .sort((a, b) => room[b] - room[a])) {
      const isBeaten = offers
        .slice(-DOMINANCE_WINDOW)
        .some((other) => varying.every((price) => price[other] <= price[k]));
      if (!isBeaten) offers.push(k);
    }
    this.offers.set(node, offers);
    return offers;
  }

  /** For one copy of set j. It is `null` if its cost fits no knapsack that it may use. */
  minCharge(j: number): number | null {
    const { cost, uses, rules, tree } = this.checked;
    let min: number | null = null;
    for (const node of rules.access[j] < 0 ? [tree.root] : rules.allowed[rules.access[j]]) {
      for (const k of this.#offersAt(node)) {
        if (cost[j] > this.room[k]) break;
        let charge = cost[j] * this.#priceAt(COST, k) + this.#priceAt(SETS, k);
        for (let e = uses.start[j]; e < uses.start[j + 1]; e++)
          charge += uses.amount[e] * this.#priceAt(uses.index[e], k);
        min = Math.min(min ?? charge, charge);
      }
    }
    return min;
  }

  /** Each resource is sold to the most expensive knapsacks first, as far as the limits and the sets' whole demand allow. */
  maxRevenue(): number {
    const { checked, prices } = this;
    const { cost, uses, limits, tree } = checked;
    const demand = new Float64Array(prices.length);
    for (let j = 0; j < cost.length; j++) {
      demand[COST] += copiesOf(checked, j) * cost[j];
      demand[SETS] += copiesOf(checked, j);
      for (let e = uses.start[j]; e < uses.start[j + 1]; e++)
        demand[uses.index[e]] += copiesOf(checked, j) * uses.amount[e];
    }
    const limitsOf = positionsBy(limits.resource, prices.length);
    const left = new Float64Array(tree.root + 1).fill(Infinity);
    let total = 0;
    prices.forEach((price, resource) => {
      const resourceLimits = rowOf(limitsOf, resource);
      for (const limit of resourceLimits) left[limits.node[limit]] = limits.capacity[limit];
      left[tree.root] = Math.min(left[tree.root], demand[resource]);
      if (typeof price === "number" && resourceLimits.every((limit) => limits.node[limit] === tree.root))
        total += price * left[tree.root];
      else total += this.#sell(resource, left);
      for (const limit of resourceLimits) left[limits.node[limit]] = Infinity;
      left[tree.root] = Infinity;
    });
    return total;
  }

  #sell(resource: number, left: Float64Array): number {
    const { parent, knapsackCount } = this.checked.tree;
    let total = 0;
    for (const k of sequence(knapsackCount).sort((a, b) => this.#priceAt(resource, b) - this.#priceAt(resource, a))) {
      let amount = Infinity;
      for (let node = k; node >= 0; node = parent[node]) amount = Math.min(amount, left[node]);
      for (let node = k; node >= 0; node = parent[node]) left[node] -= amount;
      total += amount * this.#priceAt(resource, k);
    }
    return total;
  }
}
