/**
 * The side rows that say "these sets need one of those". Their lower end is 0, and any one positive amount makes up for all the
 * negative ones. Each `requires` gives such a row. Heuristics use them to move a set with what it needs; no proof rests on them.
 */

import { transposeAmounts } from "../base/amount-rows.js";
import type { AmountRows } from "../base/arrays.js";
import type { Problem } from "./problem.js";
import type { SideRows } from "./side-rows.js";

export interface Prerequisites {
  /** By side row: its sets, with their amounts. */
  readonly byRow: AmountRows;
  /** By side row: the cheapest set that meets the need, or −1 for a row of another form. */
  readonly supplier: Int32Array;
}

const known = new WeakMap<SideRows, Prerequisites | null>();

/** It is `null` if no row has that form. */
export function prerequisitesOf({ sideRows, cost }: Pick<Problem, "sideRows" | "cost">): Prerequisites | null {
  if (sideRows.count === 0) return null;
  if (!known.has(sideRows)) known.set(sideRows, findPrerequisites(sideRows, cost));
  return known.get(sideRows) as Prerequisites | null;
}

function findPrerequisites({ bySet, lower, count }: SideRows, cost: Float64Array): Prerequisites | null {
  if (!lower.includes(0)) return null;
  const byRow = transposeAmounts(bySet, count);
  const { start, index, amount } = byRow;
  const supplier = Int32Array.from(lower, (end, row) => {
    let [needed, leastSupplied, cheapest] = [0, Infinity, -1];
    for (let e = start[row]; e < start[row + 1] && end === 0; e++) {
      if (amount[e] < 0) needed -= amount[e];
      else {
        leastSupplied = Math.min(leastSupplied, amount[e]);
        if (cheapest < 0 || cost[index[e]] < cost[cheapest]) cheapest = index[e];
      }
    }
    return needed > 0 && leastSupplied >= needed ? cheapest : -1;
  });
  return supplier.some((j) => j >= 0) ? { byRow, supplier } : null;
}
