/**
 * The paper's z*: each cluster hands its capacity to its knapsacks, largest first. What a knapsack receives is its
 * reduced capacity R_k. The first one to receive less than its own capacity is the cluster's critical knapsack.
 */

import { sequence, sortBy } from "../../base/arrays.js";
import { COST, handOut } from "../../model/limits.js";
import type { Problem } from "../../model/problem.js";

export interface ReducedCapacities {
  readonly reduced: Float64Array;
  readonly critical: Uint8Array;
  /** All knapsacks by ascending capacity; within a cluster, the reverse of the order in which they were served. */
  readonly ascending: Int32Array;
  readonly anyClusterBinds: boolean;
}

export function reduceCapacities({ capacity, limits, tree, knapsackCount }: Problem): ReducedCapacities {
  const ascending = sortBy(sequence(knapsackCount), capacity);
  const reduced = handOut(limits, COST, ascending, limits.capacity.slice());
  const exhausted = new Uint8Array(tree.root + 1);
  const critical = new Uint8Array(knapsackCount);
  for (let at = knapsackCount - 1; at >= 0; at--) {
    const k = ascending[at];
    if (reduced[k] === capacity[k] || exhausted[tree.parent[k]]) continue;
    critical[k] = 1;
    exhausted[tree.parent[k]] = 1;
  }
  return { reduced, critical, ascending, anyClusterBinds: critical.includes(1) };
}
