/**
 * The support graph of a fractional assignment: a node for each set, then one for each knapsack, and an edge for each
 * share strictly between 0 and 1. An edge leaves the graph when its share reaches either end.
 *
 * Edge e has two arcs: 2e leaves its set, and 2e + 1 leaves its knapsack.
 */
import type { Problem } from "../model/problem.js";
import { Shares } from "../model/shares.js";

/** A share this near to 0 or 1 is LP rounding noise, and counts as integral. */
export const INTEGRALITY_TOLERANCE = 1e-9;

export class Support {
  readonly edgeCount: number;
  readonly set: Int32Array;
  readonly knapsack: Int32Array;
  readonly share: Float64Array;
  readonly degree: Int32Array;
  readonly firstArc: Int32Array;
  readonly nextArc: Int32Array;
  /** After `search`: the arcs of the path found, from its far end back to its start. */
  readonly path: Int32Array;
  private readonly previousArc: Int32Array;
  private readonly reachedBy: Int32Array;
  private readonly seenIn: Int32Array;
  private readonly queue: Int32Array;
  private searches = 0;
  private steps = 0;
  /** Arcs looked at so far. */
  effort = 0;

  /** Copies the shares. The graph starts without edges: `link` adds them. */
  constructor(
    readonly problem: Problem,
    shares: Shares,
  ) {
    const nodeCount = problem.setCount + problem.knapsackCount;
    this.edgeCount = shares.size;
    this.set = shares.set.slice(0, shares.size);
    this.knapsack = shares.knapsack.slice(0, shares.size);
    this.share = shares.share.slice(0, shares.size);
    for (let e = 0; e < shares.size; e++) this.share[e] = snap(this.share[e]);
    this.degree = new Int32Array(nodeCount);
    this.firstArc = new Int32Array(nodeCount).fill(-1);
    this.nextArc = new Int32Array(2 * shares.size);
    this.previousArc = new Int32Array(2 * shares.size);
    this.path = new Int32Array(nodeCount + 1);
    this.reachedBy = new Int32Array(nodeCount);
    this.seenIn = new Int32Array(nodeCount);
    this.queue = new Int32Array(nodeCount);
  }

  isFractional(edge: number): boolean {
    return this.share[edge] > 0 && this.share[edge] < 1;
  }

  isSetLeaf(node: number): boolean {
    return node < this.problem.setCount && this.degree[node] === 1;
  }

  tail(arc: number): number {
    return arc & 1 ? this.problem.setCount + this.knapsack[arc >> 1] : this.set[arc >> 1];
  }

  head(arc: number): number {
    return this.tail(arc ^ 1);
  }

  /** The arcs that searches have followed since the last call. */
  takeSteps(): number {
    const { steps } = this;
    this.steps = 0;
    return steps;
  }

  link(edge: number): void {
    for (let arc = 2 * edge; arc < 2 * edge + 2; arc++) {
      const node = this.tail(arc);
      this.nextArc[arc] = this.firstArc[node];
      this.previousArc[arc] = -1;
      if (this.firstArc[node] >= 0) this.previousArc[this.firstArc[node]] = arc;
      this.firstArc[node] = arc;
      this.degree[node]++;
    }
  }

  #unlink(edge: number): void {
    for (let arc = 2 * edge; arc < 2 * edge + 2; arc++) {
      const before = this.previousArc[arc];
      const after = this.nextArc[arc];
      if (before >= 0) this.nextArc[before] = after;
      else this.firstArc[this.tail(arc)] = after;
      if (after >= 0) this.previousArc[after] = before;
      this.degree[this.tail(arc)]--;
    }
  }

  /**
   * Finds a shortest path from `start` to `goal`, or with `goal` −1 to any other set of degree one.
   * Returns its length, which is 0 if there is none.
   */
  search(start: number, goal: number): number {
    const { firstArc, nextArc, reachedBy, seenIn, queue, path } = this;
    const mark = ++this.searches;
    seenIn[start] = mark;
    queue[0] = start;
    for (let read = 0, size = 1; read < size; read++) {
      for (let arc = firstArc[queue[read]]; arc >= 0; arc = nextArc[arc], this.steps++) {
        const node = this.head(arc);
        this.effort++;
        if (seenIn[node] === mark) continue;
        seenIn[node] = mark;
        reachedBy[node] = arc;
        queue[size++] = node;
        if (goal < 0 ? !this.isSetLeaf(node) : node !== goal) continue;
        let length = 0;
        for (let at = node; at !== start; at = this.tail(reachedBy[at])) path[length++] = reachedBy[at];
        return length;
      }
    }
    return 0;
  }

  /**
   * The most cost that can be pushed along the path (`direction` 1) or against it (−1). Pushing raises the share of
   * each edge that is walked from its set, and lowers the others, so the inner nodes keep their totals.
   */
  room(length: number, direction: number): number {
    let room = Infinity;
    for (let at = 0; at < length; at++) {
      const edge = this.path[at] >> 1;
      const rises = (this.path[at] & 1) === (direction > 0 ? 0 : 1);
      room = Math.min(room, this.problem.cost[this.set[edge]] * (rises ? 1 - this.share[edge] : this.share[edge]));
    }
    return room;
  }

  push(length: number, amount: number): void {
    for (let at = 0; at < length; at++) {
      const edge = this.path[at] >> 1;
      const change = amount / this.problem.cost[this.set[edge]];
      this.share[edge] = snap(this.share[edge] + (this.path[at] & 1 ? -change : change));
      if (!this.isFractional(edge)) this.#unlink(edge);
    }
  }

  toShares(): Shares {
    const shares = new Shares();
    for (let e = 0; e < this.edgeCount; e++)
      if (this.share[e] > 0) shares.add(this.set[e], this.knapsack[e], this.share[e]);
    return shares;
  }
}

function snap(share: number): number {
  return share < INTEGRALITY_TOLERANCE ? 0 : share > 1 - INTEGRALITY_TOLERANCE ? 1 : share;
}
