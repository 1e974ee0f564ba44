/**
 * The subsets of up to two sets from a knapsack, or from the unassigned sets. Where there are many sets, it takes a
 * sample.
 */

import type { IndexSet } from "../../base/arrays.js";
import type { Random } from "../../base/random.js";
import { denseResources } from "../../model/resources.js";
import type { Solution } from "../state/solution.js";

const MAX_SINGLES = 20;
/** Pairs are formed among this many of the singles. */
const MAX_PAIRED = 6;
/** A sample of a full knapsack takes each set that it passes with this chance. */
const SAMPLED = 0.8;
export const MAX_SUBSETS = 1 + MAX_SINGLES + (MAX_PAIRED * (MAX_PAIRED - 1)) / 2;

export class SmallSubsets {
  /** Subset 0 is the empty one. */
  count = 1;
  /** The sets, or −1. */
  readonly first = new Int32Array(MAX_SUBSETS).fill(-1);
  readonly second = new Int32Array(MAX_SUBSETS).fill(-1);
  /** For each dense resource in turn, `MAX_SUBSETS` places for what the subsets use. The first are their costs. */
  readonly amount: Float64Array;
  private readonly amounts: readonly Float64Array[];
  /** The sum of the sets' scores: exact where sets are disjoint, an estimate where they overlap. */
  readonly worth = new Float64Array(MAX_SUBSETS);

  /** A set is left alone until the step in `restsUntil`. */
  constructor(
    private readonly solution: Solution,
    private readonly restsUntil: Float64Array,
    private readonly random: Random,
  ) {
    this.amounts = denseResources(solution.problem).amounts;
    this.amount = new Float64Array(this.amounts.length * MAX_SUBSETS);
  }

  takeFrom(k: number, now: number): void {
    const { loads } = this.solution;
    const held = loads.held[k];
    this.count = 1;
    if (held <= MAX_PAIRED) for (let j = loads.first[k]; j >= 0; j = loads.next[j]) this.#addSingle(j, now);
    else {
      // Sending each sampled set to the back, and skipping some, varies the sample at a cost that does not grow with
      // the knapsack.
      for (let looked = 0; looked < held && this.count <= MAX_PAIRED; looked++) {
        const j = loads.first[k];
        loads.sendToBack(j);
        if (this.random.unit() < SAMPLED) this.#addSingle(j, now);
      }
    }
    this.#addPairs();
  }

  drawFrom(sets: IndexSet, now: number): void {
    const { values, size } = sets;
    this.count = 1;
    for (let n = 0; n < Math.min(size, MAX_SINGLES); n++) {
      sets.swap(n, n + this.random.below(size - n));
      this.#addSingle(values[n], now);
    }
    this.#addPairs();
  }

  #addSingle(j: number, now: number): void {
    if (this.restsUntil[j] > now) return;
    this.first[this.count] = j;
    this.second[this.count] = -1;
    for (let d = 0; d < this.amounts.length; d++) this.amount[d * MAX_SUBSETS + this.count] = this.amounts[d][j];
    this.worth[this.count++] = this.solution.coverage.score[j];
  }

  #addPairs(): void {
    const { first, second, amount, worth } = this;
    const end = Math.min(this.count, MAX_PAIRED + 1);
    let count = this.count;
    for (let s = 2; s < end; s++) {
      for (let t = 1; t < s; t++, count++) {
        first[count] = first[s];
        second[count] = first[t];
        for (let from = 0; from < amount.length; from += MAX_SUBSETS)
          amount[from + count] = amount[from + s] + amount[from + t];
        worth[count] = worth[s] + worth[t];
      }
    }
    this.count = count;
  }
}
