/**
 * The lower bound that a certificate for `assign` proves. For any answer,
 *
 *     objective ≥ Σ copies × price − Σ limit × its price + Σ over the knapsacks in use (charge − gain) + Σ over the clusters in use (charge),
 *
 * where a knapsack's gain is that of its load: for each copy, its price less its charge and less the prices of the shared limits that it uses. Each gain is at most the
 * optimum of a knapsack problem, and the knapsacks in use are at best those that make the sum least. Amounts and limits are
 * integers here. Prices are added in floating point, and what rounding could have done is taken off.
 */

import { positionsBy, type Rows, rowOf, sum } from "../../base/arrays.js";
import { type Decimal, decimalOf, nearestNumber, ZERO_DECIMAL } from "../../base/decimal-sum.js";
import { roundingMargin } from "../../base/rounding-error.js";
import type { Origin } from "../../model/assign-loads.js";
import { homesOf, type Lot, lotsOf, mayLeaveLot, type Pool, poolsOf } from "../../model/assign-lots.js";
import { scaleInstance } from "../../model/assign-scale.js";
import {
  type Assignable,
  chargeIn,
  chargeStep,
  copiesToPlace,
  costIn,
  mayGoInto,
  worstObjective,
} from "../../model/assign-terms.js";
import { useOf } from "../../model/checked.js";
import { chordOf } from "../../model/geometry.js";
import { COST } from "../../model/limits.js";
import { clustersInnermostFirst } from "../../model/tree.js";
import { type Entry, mostGain } from "./knapsacks.js";
import type { AssignPrices } from "./prices.js";

/** The knapsacks' searches get these fractions of their steps, until the bound is as high as claimed. */
const EFFORTS = [0.002, 0.1, 1];

export function provedAssignBound(
  checked: Assignable,
  origin: Origin | null,
  prices: AssignPrices,
  claimed: number,
): Decimal {
  const check = new BoundCheck(checked, origin, prices);
  let proved = ZERO_DECIMAL;
  for (const effort of EFFORTS) {
    proved = roundedUp(checked, origin, check.bound(effort));
    if (nearestNumber(proved) >= claimed) break;
  }
  return proved;
}

/** The least objective that an answer can have if none has less than `bound`. */
function roundedUp(checked: Assignable, origin: Origin | null, bound: number): Decimal {
  const moveCharge = origin?.moveCharge ?? 0;
  const step = chargeStep(checked, moveCharge, worstObjective(checked, moveCharge));
  // A bound of Infinity says that there is no answer, so any number is one.
  if (!(bound > 0) || bound > 1e200) return decimalOf(bound > 0 ? 1e200 : 0);
  if (!step) return decimalOf(bound);
  const steps = Math.ceil(((bound * 10 ** step.places) / step.units) * (1 - 4 * Number.EPSILON));
  return { digits: BigInt(steps) * BigInt(step.units), places: step.places };
}

/** The least `maxKnapsacks` at or above a node. */
function mostInUse(checked: Assignable, node: number): number {
  return node < 0
    ? Infinity
    : Math.min(checked.terms.maxKnapsacks[node], mostInUse(checked, checked.tree.parent[node]));
}

/** What a knapsack of one pool comes to, and how many there could be. */
interface Kind {
  readonly knapsack: number;
  readonly value: number;
  readonly count: number;
}

class BoundCheck {
  private readonly scaled: Assignable;
  private readonly unit: Float64Array;
  private readonly lots: readonly Lot[];
  private readonly homes: ReturnType<typeof homesOf>;
  private readonly limitsAt: Rows;
  /** By lot: its price, and the square of the straight line beyond which it gains nothing. */
  private readonly price: readonly number[];
  private readonly reach: Float64Array;
  /** The sizes of all terms so far. */
  private magnitude = 0;

  constructor(
    private readonly checked: Assignable,
    private readonly origin: Origin | null,
    private readonly prices: AssignPrices,
  ) {
    ({ scaled: this.scaled, unit: this.unit } = scaleInstance(checked));
    this.lots = lotsOf(checked, origin);
    this.homes = homesOf(origin);
    this.limitsAt = positionsBy(checked.limits.node, checked.tree.root + 1);
    this.price = this.lots.map(({ entries }) => sum(entries[0].map((item) => prices.items[item])));
    const { geometry, rate, charges, costs } = checked.terms;
    this.reach = Float64Array.from(this.lots, ({ entries: [[item, other]] }, lot) => {
      const isPlain =
        other === undefined && !this.homes.has(item) && rowOf(charges, item).length + rowOf(costs, item).length === 0;
      const distance = Math.max(0, this.price[lot]) / (rate * checked.cost[item]) || 0;
      return geometry && isPlain ? (chordOf(distance, geometry.onEarth) * (1 + 1e-9)) ** 2 : Infinity;
    });
  }

  #counted(term: number): number {
    this.magnitude += Math.abs(term);
    return term;
  }

  bound(effort: number): number {
    const { checked, origin, lots } = this;
    this.magnitude = 0;
    const units = sum(lots.map(({ copies }) => copies));
    const kinds = poolsOf(checked, origin).map((pool, at) => ({
      knapsack: pool.knapsacks[0],
      value: this.#valueOf(pool, at, effort),
      count: Math.min(units, sum(pool.counts), mostInUse(checked, pool.knapsacks[0])),
    }));
    const total =
      this.#counted(origin ? origin.moveCharge * sum(origin.held) : 0) + this.#itemTerms() + this.#fleetTerms(kinds);
    const margin = roundingMargin(this.magnitude, checked.cost.length + checked.tree.root + this.prices.rules.length);
    return margin < Infinity ? total - margin : 0;
  }

  /** Each copy pays its price. If it may stay out, it pays no more than that would lose, with the prices of the rules that it then misses. */
  #itemTerms(): number {
    const { checked, prices } = this;
    const { list, bySet } = checked.linearRules;
    let total = sum(list.map(({ lower }, rule) => this.#counted(prices.rules[rule] * nearestNumber(lower))));
    for (const [at, lot] of this.lots.entries()) {
      let [loss, earned] = [0, 0];
      for (const item of lot.entries[0].filter((member) => copiesToPlace(checked, member) > 0)) {
        loss += checked.profit[item];
        for (let e = bySet.start[item]; e < bySet.start[item + 1]; e++)
          earned += this.#counted(lot.copies * prices.rules[bySet.index[e]] * bySet.amount[e]);
      }
      const placed = this.#counted(2 * lot.copies * this.price[at]) / 2 - earned;
      total += this.#counted(mayLeaveLot(checked, lot) ? Math.min(placed, lot.copies * loss) : placed);
    }
    return total;
  }

  /** The limits that are not ample, from a node up to the root. */
  #limitsFrom(first: number): number[] {
    const found: number[] = [];
    for (let node = first; node >= 0; node = this.checked.tree.parent[node]) found.push(...rowOf(this.limitsAt, node));
    return found.filter((limit) => this.scaled.limits.capacity[limit] < Infinity);
  }

  /** The price of one integer unit of a limit. */
  #priceOf(limit: number): number {
    return this.prices.limits[limit] * this.unit[this.checked.limits.resource[limit]];
  }

  #useOf(items: readonly number[], knapsack: number, resource: number): number {
    let total = 0;
    for (const item of items)
      total += resource === COST ? costIn(this.scaled, item, knapsack) : useOf(this.scaled, item, resource);
    return total;
  }

  /** Whether one copy of a lot may go into a knapsack, and fits these limits. */
  #fits(lot: number, knapsack: number, limits: readonly number[]): boolean {
    const { resource, capacity } = this.scaled.limits;
    const items = this.lots[lot].entries[0];
    return (
      items.every((item) => mayGoInto(this.checked, item, knapsack)) &&
      limits.every((limit) => this.#useOf(items, knapsack, resource[limit]) <= capacity[limit])
    );
  }

  /** The lots that are near enough to a knapsack to gain anything. */
  #lotsNear(knapsack: number): number[] {
    const { lots, reach } = this;
    const { geometry } = this.checked.terms;
    if (!geometry) return [...lots.keys()];
    const [x, y, z] = geometry.sets.subarray(3 * knapsack, 3 * knapsack + 3);
    const { items } = geometry;
    const near: number[] = [];
    for (let lot = 0; lot < lots.length; lot++) {
      const at = 3 * lots[lot].entries[0][0];
      if ((items[at] - x) ** 2 + (items[at + 1] - y) ** 2 + (items[at + 2] - z) ** 2 <= reach[lot]) near.push(lot);
    }
    return near;
  }

  /** A bound on what one knapsack of a pool comes to: its charge and the prices of opening it, less its gain. */
  #valueOf({ knapsacks: [knapsack], copy }: Pool, pool: number, effort: number): number {
    const { checked, scaled, prices, lots, origin } = this;
    const { resource, capacity, node } = scaled.limits;
    const limits = this.#limitsFrom(knapsack);
    const [own, priced] = [
      limits.filter((limit) => node[limit] === knapsack),
      limits.filter((limit) => prices.limits[limit] > 0),
    ];
    const entries: Entry[] = [];
    for (const lot of this.#lotsNear(knapsack)) {
      const {
        copies,
        entries: [items],
      } = lots[lot];
      const homeCopies = items.map(
        (item) => (copy > 0 && this.homes.get(item)?.find(([load]) => load === pool)?.[1]) || 0,
      );
      const rebate = (origin?.moveCharge ?? 0) * homeCopies.filter((held) => held > 0).length;
      let gain = this.price[lot];
      for (const item of items) gain -= chargeIn(checked, item, knapsack);
      for (const limit of priced) gain -= this.#priceOf(limit) * this.#useOf(items, knapsack, resource[limit]);
      if (gain + rebate <= 0 || !this.#fits(lot, knapsack, limits)) continue;
      const weights = own.map((limit) => this.#useOf(items, knapsack, resource[limit]));
      const staying = Math.min(copies, Math.max(...homeCopies));
      if (staying > 0) entries.push({ gain: gain + rebate, weights, most: staying });
      if (staying < copies) entries.push({ gain, weights, most: copies - staying });
    }
    const stated = prices.weights[copy > 0 ? checked.tree.knapsackCount + pool : knapsack];
    const listed = rowOf(this.limitsAt, knapsack);
    const mix = stated ? own.map((limit) => (stated[listed.indexOf(limit)] ?? 0) * this.unit[resource[limit]]) : null;
    let fixed = checked.terms.charge[knapsack];
    for (let above = knapsack; above >= 0; above = checked.tree.parent[above]) fixed += prices.openings[above];
    const gain = mostGain(
      entries,
      own.map((limit) => capacity[limit]),
      mix,
      effort,
    );
    return fixed * (1 - 4 * Number.EPSILON) - (Number.isNaN(gain) ? Infinity : gain);
  }

  /** The least that the knapsacks and the clusters in use can come to. */
  #fleetTerms(kinds: readonly Kind[]): number {
    const { checked, scaled, prices } = this;
    const { tree, terms } = checked;
    const below = new Float64Array(tree.root + 1);
    for (const { knapsack, value, count } of kinds)
      below[tree.parent[knapsack]] += this.#counted(count * Math.min(0, value));
    for (let node = tree.knapsackCount; node <= tree.root; node++) {
      below[node] += this.#counted(terms.charge[node]);
      if (prices.openings[node] > 0) below[node] -= this.#counted(prices.openings[node] * terms.maxKnapsacks[node]);
      for (const limit of rowOf(this.limitsAt, node))
        if (scaled.limits.capacity[limit] < Infinity)
          below[node] -= this.#counted(this.#priceOf(limit) * scaled.limits.capacity[limit]);
    }
    const clusters = clustersInnermostFirst(tree);
    const allOpen = sum(below);
    for (const node of clusters) below[tree.parent[node]] += Math.min(0, below[node]);
    // Where no cluster has a charge, all may be taken as open.
    if (clusters.some((node) => terms.charge[node] > 0)) return below[tree.root];
    const limited = new Set([
      COST,
      ...scaled.limits.resource.filter((_, limit) => scaled.limits.node[limit] < tree.knapsackCount),
    ]);
    const isFree = kinds.every(({ value }) => value <= 0);
    return [...(isFree ? [] : limited)].reduce(
      (best, resource) => Math.max(best, allOpen + this.#costOfRoom(kinds, resource)),
      below[tree.root],
    );
  }

  /** The least that further knapsacks add, if all those in use must have room for what must be placed of one resource. */
  #costOfRoom(kinds: readonly Kind[], resource: number): number {
    const { limits } = this.scaled;
    const demand = this.#demandOf(kinds, resource);
    const roomOf = ({ knapsack }: Kind): number =>
      this.#limitsFrom(knapsack).reduce(
        (least, limit) => (limits.resource[limit] === resource ? Math.min(least, limits.capacity[limit]) : least),
        demand,
      );
    const lacking = demand - sum(kinds.map((kind) => (kind.value <= 0 ? kind.count * roomOf(kind) : 0)));
    if (lacking <= 0) return 0;
    const closed = kinds
      .filter((kind) => kind.value > 0 && roomOf(kind) > 0)
      .map(
        (kind): Entry => ({
          gain: kind.value,
          weights: [roomOf(kind)],
          most: Math.min(kind.count, Math.ceil(lacking / roomOf(kind))),
        }),
      );
    const spare = sum(closed.map(({ weights, most }) => weights[0] * most)) - lacking;
    if (spare < 0) return Infinity;
    if (spare > Number.MAX_SAFE_INTEGER / 4) return 0;
    const all = sum(closed.map(({ gain, most }) => gain * most));
    return Math.max(0, all * (1 - closed.length * Number.EPSILON) - mostGain(closed, [spare], null));
  }

  #demandOf(kinds: readonly Kind[], resource: number): number {
    const { checked, lots } = this;
    const limitsOfKinds = kinds.map(({ knapsack }) => this.#limitsFrom(knapsack));
    const leastUse = ({ entries: [items] }: Lot, lot: number): number => {
      if (resource !== COST || items.every((item) => rowOf(checked.terms.costs, item).length === 0))
        return sum(items.map((item) => useOf(this.scaled, item, resource)));
      const possible = kinds.filter(({ knapsack }, at) => this.#fits(lot, knapsack, limitsOfKinds[at]));
      return possible.reduce(
        (least, { knapsack }) => Math.min(least, this.#useOf(items, knapsack, COST)),
        possible.length > 0 ? Infinity : 0,
      );
    };
    return sum(lots.map((lot, at) => (mayLeaveLot(checked, lot) ? 0 : lot.copies * leastUse(lot, at))));
  }
}
