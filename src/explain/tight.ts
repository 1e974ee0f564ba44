/** The limits that keep a useful set out of an answer. */

import { indicesWhere, rowOf } from "../base/arrays.js";
import { type Checked, ownerOf, usesOfSet } from "../model/checked.js";
import { copyKeyAt } from "../model/knapsack-kinds.js";
import { accountOf } from "../model/limits.js";
import { Rooms } from "../model/rooms.js";
import type { PlanCheck } from "../verify/plan.js";

/** A limit that leaves no room for some set that would add value. */
export interface TightLimit<Name = string> {
  /** The knapsack or the cluster, and `null` for the instance. */
  owner: Name | null;
  /** For a knapsack with a `count`: the copy in use. Without it, the entry is about the unused copies, which are too small. */
  copy?: number;
  /** `cost` for a capacity, `sets` for `maxSets`, or a name from `limits`. */
  resource: string;
  used: number;
  limit: number;
}

/**
 * `useful` lists the sets that would add value. If such a set fits nowhere, every limit that it would break is tight.
 */
export function tightLimits(
  checked: Checked,
  useful: Int32Array,
  { used, left }: Pick<PlanCheck, "used" | "left">,
): TightLimit<string | number>[] {
  const { rules, tree, resources } = checked;
  const rooms = new Rooms(checked, left);
  const { limits } = rooms;
  /** By node, then by resource: the largest use among the sets that are tied to that node and do not fit. */
  const wanted = new Map<number, Map<number, number>>();
  for (const j of useful) {
    const uses = usesOfSet(checked, j);
    if (rooms.fits(j)) continue;
    for (const node of rules.access[j] < 0 ? [tree.root] : rules.allowed[rules.access[j]]) {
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
      ...copyKeyAt(checked, limits.node[limit]),
      resource: resources[limits.resource[limit]],
      used: used[limit],
      limit: checked.limits.capacity[limit],
    }),
  );
}
