/**
 * One idea of a limit: a resource, limited at a node of the tree. Capacities, `maxSets` and `limits` are all this.
 * Placing a set draws on the limits of each resource that it uses, from its knapsack up to the root.
 */
import { indicesWhere, positionsBy, rowOf, sequence, sum, sumOfRow } from "../base/arrays.js";
import type { Tree } from "./tree.js";

/** The resources that every instance has. Each set uses its cost of the first, and 1 of the second. */
export const COST = 0;
export const SETS = 1;
export const FIRST_NAMED = 2;

/** By limit. The first ones limit cost, one for each node, so node n's capacity is limit n. It may be Infinity. */
export interface LimitList {
  readonly node: Int32Array;
  readonly resource: Int32Array;
  readonly capacity: Float64Array;
}

/**
 * The list of limits, linked for walking towards the root. A resource has an *account* for each knapsack, or a single
 * one if only the root limits it, so that thousands of conflict constraints cost only their entries. Multipliers are
 * kept by account too.
 */
export interface Limits extends LimitList {
  readonly resourceCount: number;
  /** By limit: the next one on the same resource towards the root, or −1. */
  readonly above: Int32Array;
  /** By resource: its account in knapsack k is `firstAccount` + `stride` × k. The account of cost is k. */
  readonly firstAccount: Int32Array;
  readonly stride: Uint8Array;
  /** By account: the innermost limit, or −1. */
  readonly innermost: Int32Array;
  /** The resources besides cost that are limited below the root. */
  readonly tiered: Int32Array;
}

export function accountOf({ firstAccount, stride }: Limits, resource: number, k: number): number {
  return firstAccount[resource] + stride[resource] * k;
}

export function linkLimits(list: LimitList, resourceCount: number, tree: Tree): Limits {
  const { node, resource, capacity } = list;
  const { parent, root, knapsackCount } = tree;
  const stride = new Uint8Array(resourceCount).fill(1, COST, COST + 1);
  for (let limit = 0; limit < node.length; limit++)
    if (node[limit] !== root && capacity[limit] < Infinity) stride[resource[limit]] = 1;
  const firstAccount = new Int32Array(resourceCount + 1);
  for (let r = 0; r < resourceCount; r++) firstAccount[r + 1] = firstAccount[r] + (stride[r] ? knapsackCount : 1);

  const above = new Int32Array(node.length).fill(-1);
  const innermost = new Int32Array(firstAccount[resourceCount]).fill(-1);
  const byResource = positionsBy(resource, resourceCount);
  const limitAt = new Int32Array(root + 1).fill(-1);
  const nearest = (from: number): number => {
    let at = from;
    while (at >= 0 && limitAt[at] < 0) at = parent[at];
    return at < 0 ? -1 : limitAt[at];
  };
  for (let r = 0; r < resourceCount; r++) {
    const resourceLimits = rowOf(byResource, r);
    for (const limit of resourceLimits) if (capacity[limit] < Infinity) limitAt[node[limit]] = limit;
    for (const limit of resourceLimits) above[limit] = nearest(parent[node[limit]]);
    for (let account = firstAccount[r]; account < firstAccount[r + 1]; account++)
      innermost[account] = nearest(stride[r] ? account - firstAccount[r] : root);
    for (const limit of resourceLimits) limitAt[node[limit]] = -1;
  }
  const tiered = indicesWhere(resourceCount, (r) => r !== COST && stride[r] === 1);
  return { node, resource, capacity, resourceCount, above, firstAccount, stride, innermost, tiered };
}

/** The most of a resource that knapsack k could take if it were the only one in use. */
export function effectiveCapacity(limits: Limits, resource: number, k: number): number {
  let capacity = Infinity;
  for (let limit = limits.innermost[accountOf(limits, resource, k)]; limit >= 0; limit = limits.above[limit])
    capacity = Math.min(capacity, limits.capacity[limit]);
  return capacity;
}

/**
 * Whether a limit is the capacity of a cluster whose knapsacks could not exceed it even if all were full. The relaxation relies
 * on just this: `handOut` then gives each knapsack its whole capacity. That all sets together fit would not be enough.
 */
export function isAmpleCluster({ capacity }: Limits, { knapsackCount, root, members }: Tree, limit: number): boolean {
  return limit >= knapsackCount && limit < root && sumOfRow(capacity, members, limit) <= capacity[limit];
}

/**
 * Hands a resource to the knapsacks, from the last of `order` to the first, each as much as the limits in `left` still
 * allow, and takes it off them. Nested limits form a polymatroid, so this greedy order gives the knapsacks that are
 * served first as much as they could get. A limit that is Infinity in `left` is passed over. Returns what each knapsack
 * got.
 */
export function handOut(limits: Limits, resource: number, order: Int32Array, left: Float64Array): Float64Array {
  const { innermost, above } = limits;
  const received = new Float64Array(order.length);
  for (let at = order.length - 1; at >= 0; at--) {
    const first = innermost[accountOf(limits, resource, order[at])];
    let amount = Infinity;
    for (let limit = first; limit >= 0; limit = above[limit]) amount = Math.min(amount, left[limit]);
    for (let limit = first; limit >= 0 && amount < Infinity; limit = above[limit]) left[limit] -= amount;
    received[order[at]] = amount;
  }
  return received;
}

/** The most of a resource that all knapsacks can take together. */
export function totalSupply(
  limits: Limits,
  resource: number,
  knapsackCount: number,
  left = limits.capacity.slice(),
): number {
  return sum(handOut(limits, resource, sequence(limits.stride[resource] ? knapsackCount : 1), left));
}

/** A limit on cost for each node, and no other. */
export function capacityLimits(capacities: Float64Array, clusterCapacities: Float64Array): LimitList {
  const capacity = new Float64Array(capacities.length + clusterCapacities.length + 1).fill(Infinity);
  capacity.set(capacities);
  capacity.set(clusterCapacities, capacities.length);
  return { node: sequence(capacity.length), resource: new Int32Array(capacity.length).fill(COST), capacity };
}
