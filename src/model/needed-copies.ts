/**
 * How many copies of a knapsack are enough for every selection that fits any number of them. Value, cost and rules do not depend on
 * which copy holds a set, so the copies of one kind can be packed again at will.
 *
 * Let the *size* of a set, or of a copy's load, be the largest fraction that it takes of one of the kind's own limits, and let the
 * sizes of the chosen sets add up to at most W. Take a packing with the fewest copies, m. No two of them could be merged, so any
 * two have a size above 1, and m = 1 or m < 2 W. And if no set is larger than s, next fit closes a copy only above the size 1 − s,
 * so m − 1 < W / (1 − s). Each copy also holds at least one set.
 */

import { indicesWhere, largest, sum, tabulate } from "../base/arrays.js";
import { admits, type Checked, copiesOf, useOf, usesOfSet } from "./checked.js";
import { mostUse } from "./idle-rules.js";
import { valuesAt } from "./indices.js";
import { effectiveCapacity } from "./limits.js";
import { pooledLimits } from "./unlimited.js";

/** A total is raised by this factor before it is rounded, which is far more than the error of a sum of millions of terms. */
const UPWARD = 1 + 1e-7;

/**
 * By kind, for an instance as it was written. A count is lowered only to the number of sets, unless it is unlimited. It stays at least 1,
 * so that a reason can name the knapsack that nothing fits.
 */
export function neededCopies(checked: Checked, counts: readonly (number | undefined)[]): Float64Array {
  const { cost, copies, limits, rules, tree, existing, together } = checked;
  const setCount = copies ? sum(copies) : cost.length;
  const pooled = pooledLimits(checked);
  const ownLimits = counts.map(() => new Map<number, number>());
  for (const [limit, node] of limits.node.entries())
    ownLimits[node]?.set(limits.resource[limit], limits.capacity[limit]);

  const unlimitedCopies = (kind: number): number => {
    const sizes = cost.map((_, j) =>
      rules.excluded[j] || existing[j] || !admits(rules, tree, j, kind)
        ? Infinity
        : usesOfSet(checked, j).reduce(
            (size, [resource, amount]) =>
              Math.max(size, amount && amount / (ownLimits[kind].get(resource) ?? Infinity)),
            0,
          ),
    );
    const sets = indicesWhere(cost.length, (j) => sizes[j] <= 1);
    if (sets.length === 0) return 0;
    const timesCopies = (figureOf: (j: number) => number): Float64Array =>
      tabulate(sets.length, (at) => figureOf(sets[at]) * copiesOf(checked, sets[at]));
    /** The most that the chosen sets have of some figure, within the limits above the kind on what the first set uses. */
    const most = (figures: Float64Array): number =>
      usesOfSet(checked, sets[0]).reduce((least, [resource]) => {
        const room = effectiveCapacity(pooled, resource, kind);
        if (room === Infinity) return least;
        return Math.min(
          least,
          mostUse(
            figures,
            timesCopies((j) => useOf(checked, j, resource)),
            room,
          ),
        );
      }, sum(figures)) * UPWARD;
    // Next fit takes the sets that go together as one, which may be larger than any single set.
    const fill = together ? 0.5 : Math.max(0.5, 1 - largest(valuesAt(sizes, sets)));
    return Math.min(Math.floor(most(timesCopies(() => 1))), Math.ceil(most(timesCopies((j) => sizes[j])) / fill));
  };
  return Float64Array.from(counts, (count = 1, kind) =>
    Math.min(count, Math.max(1, count < Infinity ? setCount : unlimitedCopies(kind))),
  );
}
