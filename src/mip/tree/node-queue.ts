/**
 * The node queue. The search plunges depth-first, and now and then jumps to the node with the best bound. Once `MAX_OPEN`
 * nodes are waiting it only plunges, which bounds its memory. Nodes can be lent to other threads and taken from them.
 */

import { MaxHeap } from "../../base/heap.js";
import type { Snapshot } from "../../lp/simplex/warm.js";

export interface TreeNode {
  readonly parent: TreeNode | null;
  /** The number of its ancestors. */
  readonly depth: number;
  /** Pairs of a side and its new bound. The first is the branching decision, and the others were fixed at this node. */
  readonly changes: number[];
  bound: number;
  /** How far the decision moved its column in the parent's LP. */
  readonly distance: number;
  /** How often its leaf check has left it undecided. */
  attempt: number;
  /** The parent's basis, for a node that is not explored right after it. */
  basis: Snapshot | null;
}

const MAX_OPEN = 20_000;

export class NodeQueue {
  /** The best bound among the nodes that other threads hold. */
  lentBound = -Infinity;
  /** The best bound among the nodes that could be neither closed nor split. */
  unresolvedBound = -Infinity;
  /** The node that is being explored. */
  private active: TreeNode | null = null;
  private readonly plunge: TreeNode[] = [];
  private waiting = new MaxHeap(0);
  private readonly slots: (TreeNode | null)[] = [];
  private readonly freeSlots: number[] = [];

  /** The number of open nodes, without the active one. */
  get size(): number {
    return this.plunge.length + this.waiting.size;
  }

  /** The best bound of all nodes that are not closed, on any thread. It is −∞ only if there is no such node. */
  get bound(): number {
    const others = Math.max(this.waiting.topKey, this.active?.bound ?? -Infinity, this.lentBound, this.unresolvedBound);
    return this.plunge.reduce((max, { bound }) => Math.max(max, bound), others);
  }

  leaveUnresolved(bound: number): void {
    this.unresolvedBound = Math.max(this.unresolvedBound, bound);
  }

  push(node: TreeNode): void {
    this.plunge.push(node);
  }

  /** Adds a node that the plunge will reach last. */
  pushLast(node: TreeNode): void {
    this.plunge.unshift(node);
  }

  /** Puts a node at the back of the line, unless that is full. */
  postpone(node: TreeNode): void {
    if (this.plunge.length < MAX_OPEN) this.pushLast(node);
    else this.push(node);
  }

  /** Makes a node the active one: the last of the plunge, or with `jumps` the best. There must be one. */
  next(jumps: boolean): TreeNode {
    const { plunge, slots, freeSlots } = this;
    const stays = plunge.length > 0 && (!jumps || this.size > MAX_OPEN);
    if (!stays) this.waiting = this.waiting.withRoom(this.size);
    for (const node of stays ? [] : plunge.splice(0)) {
      const slot = freeSlots.pop() ?? slots.length;
      slots[slot] = node;
      this.waiting.push(slot, node.bound);
    }
    this.active = stays ? (plunge.pop() as TreeNode) : this.#takeBest();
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

  /** Removes a node that is likely to have a large subtree. There must be one. */
  takeFromTop(): TreeNode {
    return this.waiting.size > 0 ? this.#takeBest() : (this.plunge.shift() as TreeNode);
  }
}
