/**
 * The caller's linear rules on which sets are chosen, on the caller's own numbers. Each is a row Σ amount × z ≥ lower, where z
 * counts the chosen copies of a set. An existing set is not chosen, so it is in no row.
 *
 * | Rule | Row |
 * | --- | --- |
 * | A minimum | Σ use × z ≥ the minimum |
 * | a `requires` b | (copies of a) × z_b − z_a ≥ 0 |
 * | A constraint's `min`, and its `max` | Σ term × z ≥ min, and Σ −term × z ≥ −max |
 * | A group's target, where each item is its own set | Σ profit × z ≥ the target, less what exists |
 */

import { transposeAmounts } from "../base/amount-rows.js";
import { type AmountRows, emptyRows, tabulate } from "../base/arrays.js";
import { memoised } from "../base/collections.js";
import { type Decimal, decimalOf, nearestNumber, plus, times, ZERO_DECIMAL } from "../base/decimal-sum.js";

/** What a row stands for. Sets are given by their places in the caller's own list, and a group by that of its target. */
type RuleMeaning =
  | { readonly kind: "minimum"; readonly resource: number }
  | { readonly kind: "requires"; readonly set: number; readonly needed: number }
  | { readonly kind: "constraint"; readonly id: string; readonly end: "min" | "max" }
  | { readonly kind: "group"; readonly target: number };

export type LinearRule = RuleMeaning & { readonly lower: Decimal };

export interface LinearRules {
  readonly list: readonly LinearRule[];
  /** By set: the rules that it is in, ascending, with the amount for one copy. No amount is 0. */
  readonly bySet: AmountRows;
}

export function noLinearRules(setCount: number): LinearRules {
  return { list: [], bySet: emptyRows(setCount) };
}

/** By rule: its sets, ascending, with their amounts. */
export const termsOf = memoised(({ list, bySet }: LinearRules): AmountRows => transposeAmounts(bySet, list.length));

/**
 * By rule: an amount beyond which a set does no more for it. In a row with no negative amount, a set that meets the lower end by
 * itself may be counted as just that end, which tightens the relaxation. Other rows have Infinity.
 */
export function ampleAmounts(rules: LinearRules): Float64Array {
  const { list, bySet } = rules;
  const ample = tabulate(list.length, (rule) => {
    const { kind, lower } = list[rule];
    // The lower end of a group's row may have more digits than a number holds.
    return kind !== "group" && lower.digits > 0n ? nearestNumber(lower) : Infinity;
  });
  for (let e = 0; e < bySet.index.length; e++) if (bySet.amount[e] < 0) ample[bySet.index[e]] = Infinity;
  return ample;
}

/** Collects rules, each with its terms. */
export class LinearRuleList {
  private readonly list: LinearRule[] = [];
  private readonly start = [0];
  private readonly sets: number[] = [];
  private readonly amounts: number[] = [];

  constructor(private readonly existing: Uint8Array) {}

  /** No set may be listed twice. */
  add(rule: LinearRule, sets: ArrayLike<number>, amountAt: (position: number) => number): void {
    for (let at = 0; at < sets.length; at++) {
      if (this.existing[sets[at]] || amountAt(at) === 0) continue;
      this.sets.push(sets[at]);
      this.amounts.push(amountAt(at));
    }
    this.list.push(rule);
    this.start.push(this.sets.length);
  }

  build(): LinearRules {
    const byRule = {
      start: new Int32Array(this.start),
      index: new Int32Array(this.sets),
      amount: new Float64Array(this.amounts),
    };
    return { list: [...this.list], bySet: transposeAmounts(byRule, this.existing.length) };
  }
}

/** By linear rule: what the chosen copies add up to. */
export function ruleTotals({ list, bySet }: LinearRules, taken: Float64Array): Decimal[] {
  const totals = list.map(() => ZERO_DECIMAL);
  for (let j = 0; j < taken.length; j++) {
    for (let e = bySet.start[j]; e < bySet.start[j + 1] && taken[j] > 0; e++)
      totals[bySet.index[e]] = plus(totals[bySet.index[e]], times(decimalOf(bySet.amount[e]), decimalOf(taken[j])));
  }
  return totals;
}
