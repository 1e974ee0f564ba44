/** Groups of items, and the least that each must earn, on the caller's own numbers. */

import { type Decimal, decimalOf, plus, times, ZERO_DECIMAL } from "../base/decimal-sum.js";
import { type Checked, copiesOf, type Groups, type GroupTarget } from "./checked.js";

/** The targets that are conditions on the items' earnings. Where each item is its own set, they are linear rules instead. */
export function targetsOnEarnings({ groups, hasSets }: Checked): readonly GroupTarget[] {
  return groups && hasSets ? groups.targets : [];
}

/** By group: the exact sum of its items' amounts. */
export function sumByGroup({ names, of }: Groups, amountOf: (item: number) => Decimal): Decimal[] {
  const totals = names.map(() => ZERO_DECIMAL);
  for (let i = 0; i < of.length; i++) if (of[i] >= 0) totals[of[i]] = plus(totals[of[i]], amountOf(i));
  return totals;
}

/** By group: the profit of its items, each counted as often as `countOf` says. By default all copies count. */
export function profitByGroup(
  checked: Checked,
  groups: Groups,
  countOf = (item: number): number => copiesOf(checked, item),
): Decimal[] {
  return sumByGroup(groups, (i) => {
    const count = countOf(i);
    if (count === 0) return ZERO_DECIMAL;
    return count === 1 ? decimalOf(checked.profit[i]) : times(decimalOf(checked.profit[i]), decimalOf(count));
  });
}

/** By item: the price of its group's target, given those prices by target. */
export function targetPriceOfItems(checked: Checked, prices: ArrayLike<number>): (item: number) => number {
  const targets = targetsOnEarnings(checked);
  if (targets.length === 0) return () => 0;
  const { names, of } = checked.groups as Groups;
  const byGroup = new Float64Array(names.length);
  for (const [at, { group }] of targets.entries()) byGroup[group] = prices[at];
  return (i) => (of[i] < 0 ? 0 : byGroup[of[i]]);
}
