/** What a plan of `assign` leaves of each limit, in every knapsack in use, every cluster and the instance. */

import { decimalOf, minus, nearestNumber } from "../base/decimal-sum.js";
import { type Load, loadsByNode, usageFinder } from "../model/assign-loads.js";
import { type Assignable, copiesToPlace, costIn } from "../model/assign-terms.js";
import { ownerOf, useOf } from "../model/checked.js";
import { COST, SETS } from "../model/limits.js";
import type { Tree } from "../model/tree.js";
import type { TightLimit } from "./tight.js";

/** The resource of `maxKnapsacks`, and of a knapsack's `count`. Items use none of it. */
export const KNAPSACKS = -1;

/** One limit of one copy of a knapsack, of a cluster or of the instance. */
export interface Gauge {
  readonly node: number;
  /** Only for a knapsack in use. */
  readonly copy?: number;
  readonly resource: number;
  readonly used: number;
  readonly limit: number;
  readonly room: number;
}

/** The clusters that a knapsack lies in, from the innermost, and last the root. */
export function nodesAbove({ parent }: Tree, knapsack: number): number[] {
  const nodes: number[] = [];
  for (let node = parent[knapsack]; node >= 0; node = parent[node]) nodes.push(node);
  return nodes;
}

export class AssignRooms {
  /** By node: the loads at or below it. */
  readonly inside: readonly (readonly Load[])[];
  /** By load, in the plan's order. */
  readonly ofLoad: readonly (readonly Gauge[])[];
  /** By node. Those of a knapsack are the limits of a further, empty copy, and its count. */
  readonly ofNode: readonly (readonly Gauge[])[];

  constructor(
    readonly checked: Assignable,
    readonly loads: readonly Load[],
  ) {
    const { limits, tree, terms } = checked;
    const usageOf = usageFinder(checked);
    const gaugesOf = (node: number, held: readonly Load[], copy?: number): Gauge[] =>
      usageOf(node, held)
        .filter(([at]) => limits.capacity[at] < Infinity)
        .map(([at, used]) => ({
          node,
          copy,
          resource: limits.resource[at],
          used: nearestNumber(used),
          limit: limits.capacity[at],
          room: nearestNumber(minus(decimalOf(limits.capacity[at]), used)),
        }));
    this.inside = loadsByNode(checked, loads);
    this.ofLoad = loads.map((load) => gaugesOf(load.knapsack, [load], load.copy));
    this.ofNode = this.inside.map((held, node) => {
      const isKnapsack = node < tree.knapsackCount;
      const [used, limit] = [held.length, (isKnapsack ? terms.counts : terms.maxKnapsacks)[node]];
      const number = limit < Infinity ? [{ node, resource: KNAPSACKS, used, limit, room: limit - used }] : [];
      return [...gaugesOf(node, isKnapsack ? [] : held), ...number];
    });
  }

  /** What one copy of an item takes of a resource in a knapsack. */
  useIn(item: number, knapsack: number, resource: number): number {
    return resource === COST ? costIn(this.checked, item, knapsack) : useOf(this.checked, item, resource);
  }

  /** The limits that have no room left for any item, and the numbers of knapsacks that are used up. The widest come first. */
  full(): Gauge[] {
    const least = this.#leastUses();
    const { knapsackCount } = this.checked.tree;
    const isFull = ({ node, copy, resource, used, room }: Gauge): boolean => {
      if (resource === KNAPSACKS) return room === 0;
      return (copy !== undefined || node >= knapsackCount) && used > 0 && room < least[resource];
    };
    return [...this.ofNode.slice().reverse().flat(), ...this.ofLoad.flat()].filter(isFull);
  }

  /** By resource: the least amount above 0 that some item takes of it. */
  #leastUses(): Float64Array {
    const { checked } = this;
    const { cost, uses, terms, resources } = checked;
    const least = new Float64Array(resources.length).fill(Infinity);
    const lower = (resource: number, amount: number): void => {
      if (amount > 0 && amount < least[resource]) least[resource] = amount;
    };
    lower(SETS, 1);
    for (let item = 0; item < cost.length; item++) {
      if (copiesToPlace(checked, item) === 0) continue;
      lower(COST, cost[item]);
      for (let e = terms.costs.start[item]; e < terms.costs.start[item + 1]; e++) lower(COST, terms.costs.amount[e]);
      for (let e = uses.start[item]; e < uses.start[item + 1]; e++) lower(uses.index[e], uses.amount[e]);
    }
    return least;
  }

  /** A gauge in the caller's ids. */
  named({ node, copy, resource, used, limit }: Gauge): TightLimit {
    const { checked } = this;
    return {
      owner: ownerOf(checked, node) as string | null,
      ...(copy !== undefined && { copy }),
      resource: resource === KNAPSACKS ? "knapsacks" : checked.resources[resource],
      used,
      limit,
    };
  }
}
