/**
 * Knapsacks, clusters and the instance as the nodes of one tree. With K knapsacks, node k is knapsack k, node K + l is
 * cluster l, and the last node is the instance, which is the root.
 */
import { firstAtLeast, type Rows, transpose } from "../base/arrays.js";

export interface Tree {
  readonly knapsackCount: number;
  readonly root: number;
  /** By node; −1 for the root. */
  readonly parent: Int32Array;
  /** By node: the knapsacks at or below it, ascending. */
  readonly members: Rows;
}

/** `clusterOf` and `parentOf` give each knapsack's and each cluster's cluster, or −1. They must hold no cycle. */
export function treeOf(clusterOf: Int32Array, parentOf: Int32Array): Tree {
  const knapsackCount = clusterOf.length;
  const root = knapsackCount + parentOf.length;
  const parent = new Int32Array(root + 1).fill(-1);
  for (let node = 0; node < root; node++) {
    const cluster = node < knapsackCount ? clusterOf[node] : parentOf[node - knapsackCount];
    parent[node] = cluster < 0 ? root : knapsackCount + cluster;
  }
  const start = new Int32Array(knapsackCount + 1);
  const paths: number[] = [];
  for (let k = 0; k < knapsackCount; k++) {
    for (let node = k; node >= 0; node = parent[node]) paths.push(node);
    start[k + 1] = paths.length;
  }
  return { knapsackCount, root, parent, members: transpose({ start, index: new Int32Array(paths) }, root + 1) };
}

/** Whether a node or one above it is in an ascending list. */
export function liesUnder({ parent }: Tree, node: number, nodes: Int32Array): boolean {
  for (let above = node; above >= 0; above = parent[above]) {
    const at = firstAtLeast(nodes, above);
    if (at < nodes.length && nodes[at] === above) return true;
  }
  return false;
}

export function hasNestedClusters({ parent, knapsackCount, root }: Tree): boolean {
  return parent.subarray(knapsackCount, root).some((above) => above !== root);
}

/** The clusters as nodes, each before the one that it lies in. */
export function clustersInnermostFirst({ parent, knapsackCount, root }: Tree): number[] {
  const depthOf = (node: number): number => (node === root ? 0 : 1 + depthOf(parent[node]));
  return Array.from({ length: root - knapsackCount }, (_, l) => knapsackCount + l).sort(
    (a, b) => depthOf(b) - depthOf(a),
  );
}
