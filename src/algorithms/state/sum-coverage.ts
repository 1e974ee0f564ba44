/**
 * The incremental state where amounts add up to a need. Under `threshold`, most single sets change the value by nothing, so
 * the scores also give credit for the part of a need that is met. They guide a search, and `value` is the true one.
 */

import { largest, tabulate } from "../../base/arrays.js";
import { earningAt, levelsOf, type ScaledDegrees, valueAtLevels } from "../../model/earning/degrees.js";
import type { Problem } from "../../model/problem.js";

export class SumCoverage {
  value: number;
  readonly chosen: Uint8Array;
  readonly score: Float64Array;
  /** By item: the sum of the chosen sets' amounts. */
  readonly held: Float64Array;
  /** By item: its largest amount, and the credit for a unit towards an unmet need. */
  private readonly largestAmount: Float64Array;
  private readonly rate: Float64Array;
  private readonly isListed: Uint8Array;
  private effort = 0;

  constructor(
    private readonly problem: Problem,
    private readonly degrees: ScaledDegrees,
    choice: Int32Array,
    partialCredit: number,
  ) {
    const { profit } = problem;
    const { need } = degrees;
    const { start, index, amount } = degrees.byItem;
    this.chosen = Uint8Array.from(choice, (k) => +(k >= 0));
    this.score = new Float64Array(problem.setCount);
    this.isListed = new Uint8Array(problem.setCount);
    this.held = levelsOf(problem, degrees, choice);
    this.value = valueAtLevels(problem, degrees, this.held);
    this.largestAmount = tabulate(profit.length, (i) => largest(amount.subarray(start[i], start[i + 1])));
    this.rate = profit.map((itemProfit, i) => (partialCredit * itemProfit) / need[i]);
    for (let i = 0; i < profit.length; i++) {
      for (let f = start[i]; f < start[i + 1]; f++)
        this.score[index[f]] += this.#worth(i, this.held[i] - this.chosen[index[f]] * amount[f], amount[f]);
    }
    this.effort = 4 * problem.nonzeroCount;
  }

  takeEffort(): number {
    const { effort } = this;
    this.effort = 0;
    return effort;
  }

  add(j: number): void {
    this.#toggle(j, 1);
  }

  remove(j: number): void {
    this.#toggle(j, -1);
  }

  /** Lists the unchosen sets whose score would change without `out`, adds that change to their `bonus`, and returns their number. */
  listReplacements(out: number, sets: Int32Array, bonus: Float64Array): number {
    const { held, chosen, isListed } = this;
    const { bySet } = this.degrees;
    const { start, index, amount } = this.degrees.byItem;
    let count = 0;
    for (let e = bySet.start[out], end = bySet.start[out + 1]; e < end; e++) {
      const i = bySet.index[e];
      const before = held[i];
      const after = before - bySet.amount[e];
      this.effort += 6;
      if (after >= this.degrees.need[i]) continue;
      for (let f = start[i], last = start[i + 1]; f < last; f++) {
        const j = index[f];
        if (chosen[j]) continue;
        sets[count] = j;
        count += 1 - isListed[j];
        isListed[j] = 1;
        bonus[j] += this.#worth(i, after, amount[f]) - this.#worth(i, before, amount[f]);
      }
      this.effort += 4 * (start[i + 1] - start[i]);
    }
    for (let at = 0; at < count; at++) isListed[sets[at]] = 0;
    return count;
  }

  /** What an amount adds to the score of an item that holds `base` without it. */
  #worth(i: number, base: number, amount: number): number {
    const need = this.degrees.need[i];
    if (base >= need) return 0;
    return base + amount >= need ? this.problem.profit[i] - this.rate[i] * base : this.rate[i] * amount;
  }

  #toggle(j: number, sign: number): void {
    const { held, score, chosen, largestAmount } = this;
    const { coverage, need, bySet } = this.degrees;
    const { start, index, amount } = this.degrees.byItem;
    const { profit } = this.problem;
    const ownScore = score[j];
    for (let e = bySet.start[j], end = bySet.start[j + 1]; e < end; e++) {
      const i = bySet.index[e];
      const before = held[i];
      const after = before + sign * bySet.amount[e];
      held[i] = after;
      this.value += earningAt(coverage, profit[i], need[i], after) - earningAt(coverage, profit[i], need[i], before);
      this.effort += 8;
      // Far below or far above the need, no set's worth changes.
      if (Math.max(before, after) + largestAmount[i] < need[i] || Math.min(before, after) - largestAmount[i] >= need[i])
        continue;
      for (let f = start[i], last = start[i + 1]; f < last; f++) {
        const included = chosen[index[f]] * amount[f];
        score[index[f]] += this.#worth(i, after - included, amount[f]) - this.#worth(i, before - included, amount[f]);
      }
      this.effort += 4 * (start[i + 1] - start[i]);
    }
    score[j] = ownScore;
    chosen[j] = +(sign > 0);
  }
}
