/** The limits that keep a useful set out of an answer. */

import { indicesWhere, rowOf, sortBy, tabulate } from "../base/arrays.js";
import type { Checked } from "../model/checked.js";
import { ownerOf } from "../model/checked.js";
import type { Limits } from "../model/limits.js";
import { accountOf, COST, effectiveCapacity, linkLimits, SETS } from "../model/limits.js";
import type { PlanCheck } from "../verify/plan.js";

/** A limit that leaves no room for some set that would add value. */
export interface TightLimit<Name = string> {
  /** The knapsack or the cluster, and `null` for the instance. */
  owner: Name | null;
  /** `cost` for a capacity, `sets` for `maxSets`, or a name from `limits`. */
  resource: string;
  used: number;
  limit: number;
}

/** What an answer leaves free in the knapsacks below each node. */
class Rooms {
  readonly limits: Limits;
  private readonly roomiestFirst = new Map<number, Int32Array>();
  private readonly maxLeft = new Map<number, number>();
  private readonly costLeft: Float64Array;

  /** `left` is by limit. */
  constructor(
    private readonly checked: Checked,
    left: Float64Array,
  ) {
    this.limits = linkLimits({ ...checked.limits, capacity: left }, checked.resources.length, checked.tree);
    this.costLeft = tabulate(checked.tree.knapsackCount, (k) => effectiveCapacity(this.limits, COST, k));
  }

  /** Whether some knapsack at or below the node has room for all of these uses. The first is the cost. */
  fits(node: number, uses: readonly Use[]): boolean {
    if (uses.some(([resource, amount]) => amount > this.#maxLeft(node, resource))) return false;
    for (const k of this.#knapsacksBelow(node)) {
      if (this.costLeft[k] < uses[0][1]) return false;
      if (uses.every(([resource, amount]) => amount <= effectiveCapacity(this.limits, resource, k))) return true;
    }
    return false;
  }

  #knapsacksBelow(node: number): Int32Array {
    const knapsacks =
      this.roomiestFirst.get(node) ?? sortBy(rowOf(this.checked.tree.members, node).slice(), this.costLeft).reverse();
    this.roomiestFirst.set(node, knapsacks);
    return knapsacks;
  }

  #maxLeft(node: number, resource: number): number {
    const { limits } = this;
    if (!limits.stride[resource]) return effectiveCapacity(limits, resource, 0);
    const key = node * limits.resourceCount + resource;
    const max =
      this.maxLeft.get(key) ??
      this.#knapsacksBelow(node).reduce((best, k) => Math.max(best, effectiveCapacity(limits, resource, k)), -1);
    this.maxLeft.set(key, max);
    return max;
  }
}

type Use = readonly [resource: number, amount: number];

function usesOfSet({ cost, uses }: Checked, j: number): Use[] {
  const named = Array.from(rowOf(uses, j), (resource, at): Use => [resource, uses.amount[uses.start[j] + at]]);
  return [[COST, cost[j]], [SETS, 1], ...named];
}

/** `useful` lists the sets that would add value. One that fits nowhere makes every limit tight that it would break. */
export function tightLimits(
  checked: Checked,
  useful: Int32Array,
  { used, left }: Pick<PlanCheck, "used" | "left">,
): TightLimit<string | number>[] {
  const { rules, tree, resources } = checked;
  const rooms = new Rooms(checked, left);
  const { limits } = rooms;
  /** By node, then by resource: the most that a set wants which is tied to that node and kept out. */
  const wanted = new Map<number, Map<number, number>>();
  for (const j of useful) {
    const uses = usesOfSet(checked, j);
    const nodes = rules.access[j] < 0 ? [tree.root] : Array.from(rules.allowed[rules.access[j]]);
    if (nodes.some((node) => rooms.fits(node, uses))) continue;
    for (const node of nodes) {
      const max = wanted.get(node) ?? new Map<number, number>();
      for (const [resource, amount] of uses) max.set(resource, Math.max(amount, max.get(resource) ?? 0));
      wanted.set(node, max);
    }
  }
  const isTight = new Uint8Array(left.length);
  for (const [node, max] of wanted) {
    for (const [resource, amount] of max) {
      for (const k of rowOf(tree.members, node).subarray(0, limits.stride[resource] ? undefined : 1)) {
        for (let limit = limits.innermost[accountOf(limits, resource, k)]; limit >= 0; limit = limits.above[limit])
          if (amount > left[limit]) isTight[limit] = 1;
      }
    }
  }
  return Array.from(
    indicesWhere(left.length, (limit) => isTight[limit] === 1),
    (limit) => ({
      owner: ownerOf(checked, limits.node[limit]),
      resource: resources[limits.resource[limit]],
      used: used[limit],
      limit: checked.limits.capacity[limit],
    }),
  );
}
