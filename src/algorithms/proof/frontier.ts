/**
 * The open nodes of a tree. It dives depth-first and now and then jumps to the node with the best bound. Once `MOST_OPEN`
 * nodes wait it only dives, which bounds its memory. Nodes can be lent to another thread, and taken from one.
 */

import { MaxHeap } from "../../base/heap.js";
import type { Snapshot } from "../../lp/simplex/warm.js";

export interface Node {
  readonly parent: Node | null;
  /** 2 × column + value: the branching decision first, then what was fixed here. */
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
export type LooseNode = Pick<Node, "fixings" | "bound" | "attempt">;

const MOST_OPEN = 20_000;

export class Frontier {
  /** The best bound among the nodes that other threads hold. */
  lentBound = -Infinity;
  /** The node that is being explored. */
  private active: Node | null = null;
  private readonly dive: Node[] = [];
  private readonly waiting = new MaxHeap(MOST_OPEN);
  private readonly slots: (Node | null)[] = [];
  private readonly freeSlots: number[] = [];

  /** Without the active node. */
  get size(): number {
    return this.dive.length + this.waiting.size;
  }

  /** Of every node that is not closed, wherever it is. It is −∞ only if there is none. */
  get bound(): number {
    const others = Math.max(this.waiting.topKey, this.active?.bound ?? -Infinity, this.lentBound);
    return this.dive.reduce((most, { bound }) => Math.max(most, bound), others);
  }

  push(node: Node): void {
    this.dive.push(node);
  }

  /** Puts a node at the back of the line, unless that is full. */
  postpone(node: Node): void {
    this.dive.splice(this.dive.length < MOST_OPEN ? 0 : this.dive.length, 0, node);
  }

  /** Makes a node the active one: the last of the dive, or with `jumps` the best. There must be one. */
  next(jumps: boolean): Node {
    const { dive, waiting, slots, freeSlots } = this;
    const stays = dive.length > 0 && (!jumps || this.size > MOST_OPEN);
    for (const node of stays ? [] : dive.splice(0)) {
      const slot = freeSlots.pop() ?? slots.length;
      slots[slot] = node;
      waiting.push(slot, node.bound);
    }
    this.active = stays ? (dive.pop() as Node) : this.#takeBest();
    return this.active;
  }

  /** The active node is closed, or its children are open. */
  finishActive(): void {
    this.active = null;
  }

  #takeBest(): Node {
    const slot = this.waiting.pop();
    const node = this.slots[slot] as Node;
    this.slots[slot] = null;
    this.freeSlots.push(slot);
    return node;
  }

  /** Gives up at most `count` nodes: every other one from the top of the tree, so that both sides keep large subtrees. */
  lend(count: number): LooseNode[] {
    const top: Node[] = [];
    while (top.length < 2 * count && this.size > 0)
      top.push(this.waiting.size > 0 ? this.#takeBest() : (this.dive.shift() as Node));
    this.dive.unshift(...top.filter((_, at) => at % 2 === 1));
    return top
      .filter((_, at) => at % 2 === 0)
      .map((node) => {
        const fixings: number[] = [];
        for (let at: Node | null = node; at; at = at.parent) for (const fixing of at.fixings) fixings.push(fixing);
        return { fixings, bound: node.bound, attempt: node.attempt };
      });
  }

  adopt(nodes: readonly LooseNode[]): void {
    for (const { fixings, bound, attempt } of nodes)
      this.dive.unshift({ parent: null, fixings: [...fixings], bound, distance: 0, attempt, basis: null });
  }
}
