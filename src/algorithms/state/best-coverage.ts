/**
 * The incremental state for the coverage `best`. Each item knows its best and its second-best chosen set, as in the fast
 * interchange for the p-median problem (Whitaker, 1983). A move reads an item's sorted list only as far as those two.
 */

import type { ScaledDegrees } from "../../model/earning/degrees.js";
import type { Problem } from "../../model/problem.js";

export class BestCoverage {
  value = 0;
  readonly chosen: Uint8Array;
  readonly score: Float64Array;
  /** By item: its best chosen set or −1, and the deficits of the best two. A missing set's deficit is the whole profit. */
  readonly owner: Int32Array;
  readonly first: Float64Array;
  readonly second: Float64Array;
  private effort = 0;

  constructor(
    private readonly problem: Problem,
    private readonly degrees: ScaledDegrees,
    choice: Int32Array,
  ) {
    this.chosen = Uint8Array.from(choice, (k) => +(k >= 0));
    this.score = new Float64Array(problem.setCount);
    this.owner = new Int32Array(problem.itemCount);
    this.first = new Float64Array(problem.itemCount);
    this.second = new Float64Array(problem.itemCount);
    for (let i = 0; i < problem.itemCount; i++) {
      this.#findBestTwo(i);
      this.#moveLevel(i, 0, this.first[i]);
      this.#countLoss(i, 1);
      this.value += problem.profit[i] - this.first[i];
    }
  }

  takeEffort(): number {
    const { effort } = this;
    this.effort = 0;
    return effort;
  }

  add(j: number): void {
    const { owner, first, second } = this;
    const { start, index, amount } = this.degrees.bySet;
    for (let e = start[j], end = start[j + 1]; e < end; e++) {
      const i = index[e];
      const deficit = amount[e];
      if (deficit >= second[i]) continue;
      this.#countLoss(i, -1);
      if (deficit < first[i]) {
        this.#moveLevel(i, first[i], deficit);
        this.value += first[i] - deficit;
        second[i] = first[i];
        first[i] = deficit;
        owner[i] = j;
      } else second[i] = deficit;
      this.#countLoss(i, 1);
    }
    this.chosen[j] = 1;
    this.effort += 5 + 3 * (start[j + 1] - start[j]);
  }

  remove(j: number): void {
    const { first, second } = this;
    const { start, index, amount } = this.degrees.bySet;
    this.chosen[j] = 0;
    for (let e = start[j], end = start[j + 1]; e < end; e++) {
      const i = index[e];
      if (amount[e] > second[i]) continue;
      const before = first[i];
      this.#countLoss(i, -1);
      this.#findBestTwo(i);
      if (first[i] > before) this.#moveLevel(i, before, first[i]);
      this.value -= first[i] - before;
      this.#countLoss(i, 1);
    }
    this.effort += 5 + 3 * (start[j + 1] - start[j]);
  }

  /**
   * Lists the sets whose gain would change without the chosen set `out`, adds that change to their `bonus`, and returns their
   * number. The list may hold `out` itself, but no other chosen set.
   */
  listReplacements(out: number, sets: Int32Array, bonus: Float64Array): number {
    const { owner, first, second } = this;
    const { bySet } = this.degrees;
    const { start, index, amount } = this.degrees.byItem;
    let count = 0;
    let touched = 0;
    for (let e = bySet.start[out], end = bySet.start[out + 1]; e < end; e++) {
      const i = bySet.index[e];
      if (owner[i] !== out || first[i] === second[i]) continue;
      const level = first[i];
      const fallback = second[i];
      let f = start[i];
      for (const last = start[i + 1]; f < last && amount[f] < fallback; f++) {
        const j = index[f];
        sets[count] = j;
        count += +(bonus[j] === 0);
        bonus[j] += fallback - Math.max(level, amount[f]);
      }
      touched += 6 + 2 * (f - start[i]);
    }
    this.effort += touched + 2 * (bySet.start[out + 1] - bySet.start[out]);

    return count;
  }

  #countLoss(i: number, sign: number): void {
    if (this.owner[i] >= 0) this.score[this.owner[i]] += sign * (this.second[i] - this.first[i]);
  }

  #findBestTwo(i: number): void {
    const { chosen } = this;
    const { start, index, amount } = this.degrees.byItem;
    const end = start[i + 1];
    let f = start[i];
    while (f < end && !chosen[index[f]]) f++;
    this.owner[i] = f < end ? index[f] : -1;
    this.first[i] = f < end ? amount[f] : this.problem.profit[i];
    for (f++; f < end && !chosen[index[f]]; ) f++;
    this.second[i] = f < end ? amount[f] : this.problem.profit[i];
    this.effort += 6 + f - start[i];
  }

  /** Changes the gains of the sets that are better for item i than the higher of the two levels. */
  #moveLevel(i: number, from: number, to: number): void {
    const { score } = this;
    const { start, index, amount } = this.degrees.byItem;
    const low = Math.min(from, to);
    const high = Math.max(from, to);
    const sign = to > from ? 1 : -1;
    let f = start[i];
    for (const end = start[i + 1]; f < end && amount[f] < high; f++)
      score[index[f]] += sign * (high - Math.max(low, amount[f]));
    this.effort += 6 + 2 * (f - start[i]);
  }
}
