/** The reductions that follow from the items: on what must be covered, and on what is covered anyway. */

import { indicesWhere, rowOf, sortBy, sum, tabulate, transpose } from "../../base/arrays.js";
import { WORK } from "../../base/work.js";
import { assemble, type Problem } from "../../model/problem.js";
import { spareProfit } from "../../model/target.js";
import type { Reduction } from "./reduction.js";
import { restrict } from "./restrict.js";

/** The search for dominated items can take quadratic time, so it ends after about this many passes over the nonzeros. */
const MAX_DOMINANCE_PASSES = 20;

/** Without a target or a required set, no item is certain to be covered. */
const hasCertainItems = ({ target, hasRequired }: Problem): boolean => target > 0 || hasRequired;

/** By item: a required set that covers it, or −1. */
function requiredSetOfItems({ required, covers, itemCount }: Problem): Int32Array {
  const owner = new Int32Array(itemCount).fill(-1);
  for (let j = 0; j < required.length; j++) if (required[j]) for (const i of rowOf(covers, j)) owner[i] = j;
  return owner;
}

/** If the target cannot be reached without an item, and only one usable set covers that item, then that set is required. */
export const forcedSets: Reduction = {
  name: "forced sets",
  needs: ["binary", "overlapping"],
  appliesTo: hasCertainItems,
  *apply(problem, work) {
    const { coveredBy, usable, profit, itemCount } = problem;
    const required = problem.required.slice();
    const spare = spareProfit(problem);
    for (let i = 0; i < itemCount; i++) {
      if (profit[i] <= spare) continue;
      const sets = rowOf(coveredBy, i);
      const first = sets.findIndex((j) => usable[j] === 1);
      if (first >= 0 && !sets.subarray(first + 1).some((j) => usable[j] === 1)) required[sets[first]] = 1;
    }
    if (work.due(2 * problem.nonzeroCount + WORK.build * itemCount)) yield;
    const changes = sum(required) - sum(problem.required);
    return { problem: changes > 0 ? assemble({ ...problem, required }, coveredBy) : problem, changes };
  },
};

/**
 * In set covering, an item is dominated if all the sets of some other item cover it too. Every answer covers the other
 * item, and so covers both. The dominated item passes its profit to the other, and is then removed.
 */
export const dominatedItems: Reduction = {
  name: "dominated items",
  needs: ["binary", "overlapping", "full cover"],
  *apply(problem, work) {
    const { covers, coveredBy } = problem;
    const profit = problem.profit.slice();
    const owner = requiredSetOfItems(problem);
    const isOpen = (i: number): boolean => profit[i] > 0 && owner[i] < 0;
    const sizeOf = (j: number): number => covers.start[j + 1] - covers.start[j];
    const degree = tabulate(profit.length, (i) => coveredBy.start[i + 1] - coveredBy.start[i]);
    const markedFor = new Int32Array(problem.setCount).fill(-1);
    const giveUpAt = work.done + MAX_DOMINANCE_PASSES * problem.nonzeroCount;
    let changes = 0;
    for (const i of sortBy(indicesWhere(profit.length, isOpen), degree)) {
      if (work.done > giveUpAt) break;
      if (!isOpen(i) || degree[i] === 0) continue;
      const sets = rowOf(coveredBy, i);
      for (const j of sets) markedFor[j] = i;
      const smallest = sets.reduce((a, b) => (sizeOf(b) < sizeOf(a) ? b : a));
      for (const other of rowOf(covers, smallest)) {
        if (other === i || degree[other] < degree[i] || !isOpen(other)) continue;
        let shared = 0;
        for (let e = coveredBy.start[other]; e < coveredBy.start[other + 1]; e++)
          shared += +(markedFor[coveredBy.index[e]] === i);
        work.done += degree[other];
        if (shared < degree[i]) continue;
        profit[i] += profit[other];
        profit[other] = 0;
        changes++;
      }
      if (work.due(WORK.sort + 3 * degree[i])) yield;
    }
    return { problem: changes > 0 ? assemble({ ...problem, profit }, coveredBy) : problem, changes };
  },
};

/** An item of a required set is covered in every answer, so it is removed from all other sets. */
export const settledItems: Reduction = {
  name: "settled items",
  needs: ["binary", "overlapping"],
  appliesTo: hasCertainItems,
  *apply(problem, work) {
    const { coveredBy, usable, profit, itemCount } = problem;
    const owner = requiredSetOfItems(problem);
    const start = new Int32Array(itemCount + 1);
    const index = new Int32Array(problem.nonzeroCount);
    let changes = 0;
    for (let i = 0, size = 0; i < itemCount; i++) {
      if (owner[i] >= 0) {
        index[size++] = owner[i];
        changes += +(coveredBy.start[i + 1] - coveredBy.start[i] > 1);
      } else if (profit[i] > 0) {
        for (let e = coveredBy.start[i]; e < coveredBy.start[i + 1]; e++)
          if (usable[coveredBy.index[e]]) index[size++] = coveredBy.index[e];
      }
      start[i + 1] = size;
    }
    if (work.due(6 * problem.nonzeroCount)) yield;
    const covers = transpose({ start, index }, problem.setCount);
    return { problem: assemble({ ...problem, covers }, { start, index }), changes };
  },
};

/** Removes the sets that earlier reductions have made unusable. Where coverage is binary, items with the same sets are then merged. */
export const duplicateItems: Reduction = {
  name: "duplicate items",
  needs: [],
  *apply(problem, work) {
    const { usable, required } = problem;
    const smaller = yield* restrict(
      problem,
      indicesWhere(problem.setCount, (j) => (usable[j] | required[j]) === 1),
      work,
    );
    return { problem: smaller, changes: problem.itemCount - smaller.itemCount };
  },
};
