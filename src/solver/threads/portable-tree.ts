/** The open nodes and the pseudocosts of a tree, as they travel between threads. */

import type { NodeQueue, TreeNode } from "../../mip/tree/node-queue.js";
import type { Pseudocosts } from "../../mip/tree/pseudocosts.js";

/** A node as plain data, with the changes of all its ancestors. */
export type PortableNode = Pick<TreeNode, "changes" | "bound" | "attempt">;

function toPortable(node: TreeNode): PortableNode {
  const changes: number[] = [];
  for (let at: TreeNode | null = node; at; at = at.parent) for (const entry of at.changes) changes.push(entry);
  return { changes, bound: node.bound, attempt: node.attempt };
}

/** Gives up at most `count` nodes: every other one from the top of the tree, so that both sides keep large subtrees. */
export function lendNodes(queue: NodeQueue, count: number): PortableNode[] {
  const top: TreeNode[] = [];
  while (top.length < 2 * count && queue.size > 0) top.push(queue.takeFromTop());
  for (const kept of top.filter((_, at) => at % 2 === 1).reverse()) queue.pushLast(kept);
  return top.filter((_, at) => at % 2 === 0).map(toPortable);
}

export function adoptNodes(queue: NodeQueue, nodes: readonly PortableNode[]): void {
  for (const { changes, bound, attempt } of nodes)
    queue.pushLast({ parent: null, depth: 0, changes: [...changes], bound, distance: 0, attempt, basis: null });
}

export type PortablePseudocosts = Pick<Pseudocosts, "drop" | "seen">;

export function portablePseudocosts({ drop, seen }: Pseudocosts): PortablePseudocosts {
  return { drop, seen };
}

export function adoptPseudocosts(pseudocosts: Pseudocosts, { drop, seen }: PortablePseudocosts): void {
  pseudocosts.drop.set(drop);
  pseudocosts.seen.set(seen);
}
