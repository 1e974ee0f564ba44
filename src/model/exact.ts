/** Sums on the caller's own numbers: for results, and for the near-ties that a rounded scale cannot settle. */

import { indicesWhere, rowOf } from "../base/arrays.js";
import { type Decimal, DecimalSum, decimalOf, exceeds } from "../base/decimal-sum.js";
import { type Checked, copiesOf, usesOfSet } from "./checked.js";
import { Holdings } from "./earning/holdings.js";
import { COST, SETS } from "./limits.js";

export class ExactSums {
  /** Each is made when it is first needed. */
  private readonly sums: Partial<Record<"profit" | "cost" | "uses" | "capacity", DecimalSum>> = {};

  constructor(readonly checked: Checked) {}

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

  /** What these sets use of a resource together. */
  useOf(resource: number, sets: Iterable<number>): DecimalSum {
    const { checked, sums } = this;
    const { start, index, amount } = checked.uses;
    if (resource === SETS)
      return new DecimalSum([1]).add(
        0,
        [...sets].reduce((count, j) => count + copiesOf(checked, j), 0),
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

  /** A text that two sets share only if one copy of each has the same profit, cost and uses. */
  describeCopy(j: number): string {
    const { checked } = this;
    return `${Array.from(rowOf(checked.covers, j), (i) => checked.profit[i])};${usesOfSet(checked, j)}`;
  }

  /** The value of these sets together with the existing ones, under any coverage. */
  earnedBy(sets: Iterable<number>): Decimal {
    const { covers, existing, profit, degrees } = this.checked;
    if (degrees) return this.holdingsOf(sets).value();
    const { start, index } = covers;
    const isCovered = new Uint8Array(profit.length);
    for (const j of [...sets, ...indicesWhere(existing.length, (set) => existing[set] === 1)])
      for (let e = start[j]; e < start[j + 1]; e++) isCovered[index[e]] = 1;
    return this.profitOf((i) => isCovered[i] === 1).takeExact();
  }

  /** What the items hold from these sets and the existing ones. The instance must have degrees of coverage. */
  holdingsOf(sets: Iterable<number>): Holdings {
    return new Holdings(this.checked, sets);
  }

  /** Whether these sets together meet a minimum, which is given by its place in the instance's list. */
  meetsMinimum(place: number, sets: Iterable<number>): boolean {
    const { resource, amount } = this.checked.minimums[place];
    return !exceeds(decimalOf(amount), this.useOf(resource, sets).takeExact());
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
