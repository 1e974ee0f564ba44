/**
 * The paper's z*: each cluster hands its capacity to its knapsacks, largest first. What a knapsack receives is its
 * reduced capacity R_k. The first one to receive less than its own capacity is the cluster's critical knapsack.
 */
import { sequence, sortBy } from "../../base/arrays.js";
import type { Problem } from "../../model/problem.js";

export interface ReducedCapacities {
  readonly reduced: Float64Array;
  readonly critical: Uint8Array;
  /** All knapsacks by ascending capacity; within a cluster, the reverse of the order in which they were served. */
  readonly ascending: Int32Array;
  readonly anyClusterBinds: boolean;
}

/** Hands each cluster's amount to its knapsacks, from the last of `ascending` on, each up to its `own`. */
export function handOut(
  { clusterOf }: Problem,
  ascending: Int32Array,
  own: Float64Array,
  shared: Float64Array,
): Float64Array {
  const left = shared.slice();
  const received = new Float64Array(own.length);
  for (let at = ascending.length - 1; at >= 0; at--) {
    const k = ascending[at];
    received[k] = Math.min(own[k], left[clusterOf[k]]);
    if (received[k] < Infinity) left[clusterOf[k]] -= received[k];
  }
  return received;
}

export function reduceCapacities(problem: Problem): ReducedCapacities {
  const { capacity, clusterOf, clusterCapacity, knapsackCount } = problem;
  const ascending = sortBy(sequence(knapsackCount), capacity);
  const reduced = handOut(problem, ascending, capacity, clusterCapacity);
  const exhausted = new Uint8Array(clusterCapacity.length);
  const critical = new Uint8Array(knapsackCount);
  for (let at = knapsackCount - 1; at >= 0; at--) {
    const k = ascending[at];
    if (reduced[k] === capacity[k] || exhausted[clusterOf[k]]) continue;
    critical[k] = 1;
    exhausted[clusterOf[k]] = 1;
  }
  return { reduced, critical, ascending, anyClusterBinds: critical.includes(1) };
}
