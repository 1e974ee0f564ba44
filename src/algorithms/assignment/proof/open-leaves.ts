/** The leaves of the fleet's tree that are being searched. One may be very hard while a dearer one holds an answer, so they take turns. */

import { advance, Meter, type Task, type Work } from "../../../base/work.js";
import type { FleetLeaf } from "./fleet-leaf.js";

const TURN = 3e5;
/** The leaf with the lowest bound gets this many times the work of one whose bound is at the cutoff. */
const PREFERENCE = 30;

export class OpenLeaves {
  /** The work that all leaves have had. */
  spent = 0;
  private leaves: { readonly leaf: FleetLeaf; spent: number }[] = [];
  /** The lowest bound of the leaves that have ended without being settled, since they are too large to search. */
  private unsearched = Infinity;

  constructor(private readonly work: Work) {}

  get size(): number {
    return this.leaves.length;
  }

  /** The lowest bound of the leaves that are still being searched. */
  get lowest(): number {
    return this.leaves.reduce((least, { leaf }) => Math.min(least, leaf.bound), Infinity);
  }

  get bound(): number {
    return Math.min(this.lowest, this.unsearched);
  }

  add(leaf: FleetLeaf): void {
    this.leaves.push({ leaf, spent: 0 });
  }

  prune(cutoff: number): void {
    this.leaves = this.leaves.filter(({ leaf }) => leaf.bound <= cutoff);
    this.work.done += 100 + 10 * this.size;
  }

  /** Gives one leaf its turn. */
  *advance(cutoff: number): Task {
    const { lowest, work } = this;
    const claims = this.leaves.map(
      ({ leaf, spent }) => (spent + TURN) * (1 + (PREFERENCE * (leaf.bound - lowest)) / (cutoff - lowest || 1)),
    );
    const next = this.leaves[claims.reduce((first, claim, at) => (claim < claims[first] ? at : first), 0)];
    const meter = new Meter(work);
    const hasEnded = yield* meter.run(advance(next.leaf.task, work, TURN));
    next.spent += meter.spent;
    this.spent += meter.spent;
    if (!hasEnded) return;
    this.unsearched = Math.min(this.unsearched, next.leaf.bound);
    this.leaves = this.leaves.filter((other) => other !== next);
  }
}
