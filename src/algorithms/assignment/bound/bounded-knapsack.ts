/** The knapsack problem with several copies of each entry, as a 0-1 problem over pieces of 1, 2, 4, … copies. */

import { sortEntries } from "../../../base/amount-rows.js";
import { withRoom } from "../../../base/arrays.js";
import type { Work } from "../../../base/work.js";
import { Core } from "../../packing/knapsack.js";

/** With more states than its width, the dynamic program gives a good answer and a bound instead of a proof. */
export const WIDTHS = { quick: 150, usual: 800, thorough: 40_000 } as const;

/** It cannot pause, so it also ends after this much work, which is some hundredths of a second. */
const MAX_EFFORT = 2e7;

/** The most that rounding can have changed a sum of some of `size` gains, with room to spare. */
export function gainTolerance(size: number, totalGain: number): number {
  return (size + 64) * Number.EPSILON * totalGain;
}

/** The entries of a knapsack problem. No gain is negative. */
export class Entries {
  size = 0;
  readonly gain: Float64Array;
  readonly weight: Float64Array;
  readonly most: Float64Array;
  /** What the caller knows an entry by. */
  readonly label: Int32Array;
  /** After a solve: the copies in the best answer. */
  readonly taken: Float64Array;

  constructor(capacity: number) {
    this.gain = new Float64Array(capacity);
    this.weight = new Float64Array(capacity);
    this.most = new Float64Array(capacity);
    this.label = new Int32Array(capacity);
    this.taken = new Float64Array(capacity);
  }

  add(label: number, gain: number, weight: number, most: number): void {
    const at = this.size++;
    this.label[at] = label;
    this.gain[at] = gain;
    this.weight[at] = weight;
    this.most[at] = most;
  }
}

export class BoundedKnapsack {
  /** After a solve: the gain per weight of the first piece that greedy could not take, which is the capacity's price in the LP. */
  breakRatio = 0;
  width: number = WIDTHS.usual;
  /** If this is set, it solves only the LP, and may take a fraction of a copy. */
  isFractional = false;
  private core = new Core(new Float64Array(64), new Float64Array(64), 0);
  private isTaken = new Uint8Array(64);
  private order = new Int32Array(64);
  private key = new Float64Array(64);
  private entryOf = new Int32Array(64);
  private copiesOf = new Float64Array(64);

  constructor(private readonly work: Work) {}

  /** Returns a bound on the gain. The weights and the capacity are integers. */
  solve(entries: Entries, weight: Float64Array, capacity: number): number {
    const { size, gain, most, taken } = entries;
    let certain = 0;
    let totalWeight = 0;
    let totalGain = 0;
    let pieces = 0;
    for (let at = 0; at < size; at++) {
      taken[at] = 0;
      if (weight[at] > capacity) continue;
      if (weight[at] === 0) {
        taken[at] = most[at];
        certain += most[at] * gain[at];
        continue;
      }
      const fitting = most[at] === 1 ? 1 : Math.min(most[at], Math.floor(capacity / weight[at]));
      totalWeight += fitting * weight[at];
      totalGain += fitting * gain[at];
      for (let left = fitting, copies = 1; left > 0; left -= copies, copies *= 2) {
        if (pieces === this.order.length) this.#grow();
        this.order[pieces] = pieces;
        this.key[pieces] = -gain[at] / weight[at];
        this.entryOf[pieces] = at;
        this.copiesOf[pieces++] = Math.min(left, copies);
      }
    }
    const tolerance = gainTolerance(pieces, totalGain + certain);
    this.work.done += 20 + 5 * size;
    this.breakRatio = 0;
    if (totalWeight > capacity) return certain + this.#search(entries, weight, pieces, capacity, tolerance) + tolerance;
    for (let piece = 0; piece < pieces; piece++) taken[this.entryOf[piece]] += this.copiesOf[piece];
    return certain + totalGain + tolerance;
  }

  #search(entries: Entries, weight: Float64Array, pieces: number, capacity: number, tolerance: number): number {
    const { gain, taken } = entries;
    const { core, order, key, entryOf, copiesOf, isTaken } = this;
    sortEntries(order, key, 0, pieces);
    if (this.isFractional) return this.#fillGreedily(entries, weight, pieces, capacity) + tolerance;
    let linear = 0;
    for (let at = 0, used = 0; at < pieces; at++) {
      const piece = order[at];
      core.cost[at] = copiesOf[piece] * weight[entryOf[piece]];
      core.profit[at] = copiesOf[piece] * gain[entryOf[piece]];
      if (used <= capacity) {
        this.breakRatio = -key[at];
        linear += Math.min(core.profit[at], (capacity - used) * this.breakRatio);
      }
      used += core.cost[at];
    }
    let effort = 25 * pieces;
    core.width = this.width;
    for (core.begin(pieces, capacity, tolerance); !core.isDone && effort < MAX_EFFORT; ) effort += core.expand();
    core.taken(isTaken);
    for (let at = 0; at < pieces; at++) if (isTaken[at]) taken[entryOf[order[at]]] += copiesOf[order[at]];
    this.work.done += effort;
    // What the dropped states still prove lies very near the LP bound, and the verifier could not repeat it.
    return (core.abandoned > 0 || !core.isDone ? linear : core.best) + tolerance;
  }

  /** The pieces must be sorted. */
  #fillGreedily({ gain, taken }: Entries, weight: Float64Array, pieces: number, capacity: number): number {
    const { order, key, entryOf, copiesOf } = this;
    let total = 0;
    for (let at = 0, room = capacity; room >= 0; at++) {
      const entry = entryOf[order[at]];
      const copies = Math.min(copiesOf[order[at]], room / weight[entry]);
      taken[entry] += copies;
      total += copies * gain[entry];
      room -= copiesOf[order[at]] * weight[entry];
      this.breakRatio = -key[at];
    }
    this.work.done += 20 * pieces;
    return total;
  }

  #grow(): void {
    const size = 2 * this.order.length;
    this.core = new Core(new Float64Array(size), new Float64Array(size), 0);
    this.isTaken = new Uint8Array(size);
    this.order = withRoom(this.order, size);
    this.key = withRoom(this.key, size);
    this.entryOf = withRoom(this.entryOf, size);
    this.copiesOf = withRoom(this.copiesOf, size);
  }
}
