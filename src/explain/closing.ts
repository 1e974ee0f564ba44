/** For `nearest`: what each chosen set serves, and what closing it would cost. */

import { indicesWhere, positionsBy, rowOf } from "../base/arrays.js";
import { decimalOf, decimalSum, larger, minus, nearestNumber, plus, times } from "../base/decimal-sum.js";
import { nameOf } from "../model/checked.js";
import { exactDistance, type Located, serviceOf } from "../model/distances.js";
import type { Measure } from "../model/result.js";

/** What closing one chosen set would do, if nothing took its place. */
export interface Closing<Name = string> {
  set: Name;
  /** The number and the profit of the items that it serves. */
  items: number;
  profit: number;
  /** The result's distance without it, and by how much that is more. Both are `null` if some item would have no set. */
  distance: number | null;
  increase: number | null;
}

/** The sets that would be missed most come first. `taken` marks the chosen sets. */
export function closingsOf(located: Located, measure: Measure, taken: Float64Array): Closing<string | number>[] {
  const { profit } = located;
  const service = serviceOf(located, (j) => taken[j] > 0);
  const { set, distance } = service;
  const before = exactDistance(located, service, measure);
  const served = positionsBy(
    Int32Array.from(profit, (own, i) => (own > 0 ? set[2 * i] + 1 : 0)),
    taken.length + 1,
  );
  const closings = Array.from(
    indicesWhere(taken.length, (j) => taken[j] > 0),
    (j) => {
      const items = Array.from(rowOf(served, j + 1));
      const known = {
        set: nameOf(located, "sets", j),
        items: items.length,
        profit: decimalSum(items.map((i) => profit[i])),
      };
      if (items.some((i) => set[2 * i + 1] < 0)) return { ...known, distance: null, increase: null };
      const after = items.reduce((total, i) => {
        const second = decimalOf(distance[2 * i + 1]);
        return measure === "worst"
          ? larger(total, second)
          : plus(total, times(decimalOf(profit[i]), minus(second, decimalOf(distance[2 * i]))));
      }, before);
      return { ...known, distance: nearestNumber(after), increase: nearestNumber(minus(after, before)) };
    },
  );
  return closings.sort((a, b) => (b.increase ?? Number.MAX_VALUE) - (a.increase ?? Number.MAX_VALUE));
}
