/** Sums on the caller's own numbers: for results, and for the near-ties that a rounded scale cannot settle. */

import { firstAtLeast, rowOf } from "../base/arrays.js";
import { type Decimal, DecimalSum, decimalOf, exceeds, plus, times, ZERO_DECIMAL } from "../base/decimal-sum.js";
import { type Checked, copiesOf, type Groups, usesOfSet } from "./checked.js";
import { Holdings } from "./earning/holdings.js";
import { profitByGroup, sumByGroup } from "./groups.js";
import { flaggedIn } from "./indices.js";
import { COST, SETS } from "./limits.js";
import { type Ties, tiesOf } from "./together.js";

export class ExactSums {
  /** Each is made when it is first needed. */
  private readonly sums: Partial<Record<"profit" | "cost" | "uses" | "capacity", DecimalSum>> = {};

  readonly ties: Ties | null;

  constructor(readonly checked: Checked) {
    this.ties = tiesOf(checked);
  }

  /** The profit of the items that pass the test. */
  profitOf(isCounted: (item: number) => boolean): DecimalSum {
    const { checked } = this;
    const total = this.profits;
    for (let i = 0; i < checked.profit.length; i++) if (isCounted(i)) total.add(i, copiesOf(checked, i));
    return total;
  }

  /** An empty total over the items' profits, each for one copy. */
  get profits(): DecimalSum {
    this.sums.profit ??= new DecimalSum(this.checked.profit);
    return this.sums.profit;
  }

  /** The caller's sets that some of the solver's stand for. A set that goes together with a leader counts only with that. */
  withMembers(sets: Iterable<number>): number[] {
    const { ties } = this;
    return ties ? [...sets].flatMap((j) => [...rowOf(ties.members, j)]) : [...sets];
  }

  /** What these sets use of a resource together. */
  useOf(resource: number, given: Iterable<number>): DecimalSum {
    const { checked, sums } = this;
    const { start, index, amount } = checked.uses;
    const sets = this.withMembers(given);
    if (resource === SETS)
      return new DecimalSum([1]).add(
        0,
        sets.reduce((count, j) => count + copiesOf(checked, j), 0),
      );
    if (resource === COST) {
      sums.cost ??= new DecimalSum(checked.cost);
      for (const j of sets) sums.cost.add(j, copiesOf(checked, j));
      return sums.cost;
    }
    sums.uses ??= new DecimalSum(amount);
    for (const j of sets)
      for (let e = start[j]; e < start[j + 1]; e++) if (index[e] === resource) sums.uses.add(e, copiesOf(checked, j));
    return sums.uses;
  }

  /** A text that two sets share only if one copy of each has the same profit, cost, uses and terms in the linear rules. */
  describeCopy(set: number): string {
    const { checked } = this;
    const { bySet } = checked.linearRules;
    const describe = (j: number): string => {
      const terms = `${rowOf(bySet, j)};${bySet.amount.subarray(bySet.start[j], bySet.start[j + 1])}`;
      return `${Array.from(rowOf(checked.covers, j), (i) => checked.profit[i])};${usesOfSet(checked, j)};${terms}`;
    };
    return this.withMembers([set]).map(describe).join("|");
  }

  /** By item: 1 if one of these sets or an existing one covers it. */
  #coveredBy(sets: Iterable<number>): Uint8Array {
    const { covers, existing, profit } = this.checked;
    const { start, index } = covers;
    const isCovered = new Uint8Array(profit.length);
    for (const j of [...this.withMembers(sets), ...flaggedIn(existing)])
      for (let e = start[j]; e < start[j + 1]; e++) isCovered[index[e]] = 1;
    return isCovered;
  }

  /** The value of these sets together with the existing ones, under any coverage. */
  earnedBy(sets: Iterable<number>): Decimal {
    if (this.checked.degrees) return this.holdingsOf(sets).value();
    const isCovered = this.#coveredBy(sets);
    return this.profitOf((i) => isCovered[i] === 1).takeExact();
  }

  /** The same by group. The instance must have groups. */
  earnedByGroup(sets: Iterable<number>): Decimal[] {
    const { checked } = this;
    const groups = checked.groups as Groups;
    if (checked.degrees) {
      const holdings = this.holdingsOf(sets);
      return sumByGroup(groups, (i) => holdings.earning(i));
    }
    const isCovered = this.#coveredBy(sets);
    return profitByGroup(checked, groups, (i) => isCovered[i] * copiesOf(checked, i));
  }

  /** What the items hold from these sets and the existing ones. The instance must have degrees of coverage. */
  holdingsOf(sets: Iterable<number>): Holdings {
    return new Holdings(this.checked, this.withMembers(sets));
  }

  /** Whether these sets together keep a linear rule, which is given by its place in the instance's list. */
  keepsRule(place: number, sets: Iterable<number>): boolean {
    const { checked } = this;
    const { list, bySet } = checked.linearRules;
    let total = ZERO_DECIMAL;
    for (const j of this.withMembers(sets)) {
      const e = firstAtLeast(bySet.index, place, bySet.start[j], bySet.start[j + 1]);
      if (e < bySet.start[j + 1] && bySet.index[e] === place)
        total = plus(total, times(decimalOf(bySet.amount[e]), decimalOf(copiesOf(checked, j))));
    }
    return !exceeds(list[place].lower, total);
  }

  /** Whether these sets together keep a limit. */
  keeps(limit: number, sets: Iterable<number>): boolean {
    return !exceeds(this.useOf(this.checked.limits.resource[limit], sets).takeExact(), this.#capacity(limit));
  }

  #capacity(limit: number): Decimal {
    this.sums.capacity ??= new DecimalSum(
      this.checked.limits.capacity.map((capacity) => Math.min(capacity, Number.MAX_VALUE)),
    );
    return this.sums.capacity.add(limit).takeExact();
  }
}
