/**
 * The node queue. The search dives depth-first, and now and then jumps to the node with the best bound. Once `MAX_OPEN`
 * nodes are waiting it only dives, which bounds its memory. Nodes can be lent to other threads and taken from them.
 */

import { MaxHeap } from "../../base/heap.js";
import type { Snapshot } from "../../lp/simplex/warm.js";

export interface TreeNode {
  readonly parent: TreeNode | null;
  /** Changes to the bounds of columns, as `BranchAndBound` encodes them. The first is the branching decision, and the others were fixed at this node. */
  readonly fixings: number[];
  bound: number;
  /** How far the decision moved its column in the parent's LP. */
  readonly distance: number;
  /** How often its packing has been left undecided. */
  attempt: number;
  /** The parent's basis, for a node that is not explored right after it. */
  basis: Snapshot | null;
}

/** A node as plain data, with the fixings of all its ancestors. */
export type PortableNode = Pick<TreeNode, "fixings" | "bound" | "attempt">;

const MAX_OPEN = 20_000;

export class NodeQueue {
  /** The best bound among the nodes that other threads hold. */
  lentBound = -Infinity;
  /** The node that is being explored. */
  private active: TreeNode | null = null;
  private readonly dive: TreeNode[] = [];
  private readonly waiting = new MaxHeap(MAX_OPEN);
  private readonly slots: (TreeNode | null)[] = [];
  private readonly freeSlots: number[] = [];

  /** The number of open nodes, without the active one. */
  get size(): number {
    return this.dive.length + this.waiting.size;
  }

  /** The best bound of all nodes that are not closed, on any thread. It is −∞ only if there is no such node. */
  get bound(): number {
    const others = Math.max(this.waiting.topKey, this.active?.bound ?? -Infinity, this.lentBound);
    return this.dive.reduce((max, { bound }) => Math.max(max, bound), others);
  }

  push(node: TreeNode): void {
    this.dive.push(node);
  }

  /** Puts a node at the back of the line, unless that is full. */
  postpone(node: TreeNode): void {
    this.dive.splice(this.dive.length < MAX_OPEN ? 0 : this.dive.length, 0, node);
  }

  /** Makes a node the active one: the last of the dive, or with `jumps` the best. There must be one. */
  next(jumps: boolean): TreeNode {
    const { dive, waiting, slots, freeSlots } = this;
    const stays = dive.length > 0 && (!jumps || this.size > MAX_OPEN);
    for (const node of stays ? [] : dive.splice(0)) {
      const slot = freeSlots.pop() ?? slots.length;
      slots[slot] = node;
      waiting.push(slot, node.bound);
    }
    this.active = stays ? (dive.pop() as TreeNode) : this.#takeBest();
    return this.active;
  }

  /** The active node is closed, or its children are open. */
  finishActive(): void {
    this.active = null;
  }

  #takeBest(): TreeNode {
    const slot = this.waiting.pop();
    const node = this.slots[slot] as TreeNode;
    this.slots[slot] = null;
    this.freeSlots.push(slot);
    return node;
  }

  /** Gives up at most `count` nodes: every other one from the top of the tree, so that both sides keep large subtrees. */
  lend(count: number): PortableNode[] {
    const top: TreeNode[] = [];
    while (top.length < 2 * count && this.size > 0)
      top.push(this.waiting.size > 0 ? this.#takeBest() : (this.dive.shift() as TreeNode));
    this.dive.unshift(...top.filter((_, at) => at % 2 === 1));
    return top
      .filter((_, at) => at % 2 === 0)
      .map((node) => {
        const fixings: number[] = [];
        for (let at: TreeNode | null = node; at; at = at.parent) for (const fixing of at.fixings) fixings.push(fixing);
        return { fixings, bound: node.bound, attempt: node.attempt };
      });
  }

  adopt(nodes: readonly PortableNode[]): void {
    for (const { fixings, bound, attempt } of nodes)
      this.dive.unshift({ parent: null, fixings: [...fixings], bound, distance: 0, attempt, basis: null });
  }
}
