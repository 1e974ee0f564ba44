/** The reductions that rule out sets. They mark a set as unusable, and `duplicateItems` then removes it. */

import { largest, sequence, sum } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import { type Problem, usesNoMore } from "../../model/problem.js";
import type { Reduced, Reduction } from "./reduction.js";

/** The search for dominated sets can take quadratic time, so it ends after about this many passes over the nonzeros. */
const MAX_DOMINANCE_PASSES = 40;
/** A small problem always gets this much work for that search. */
const MIN_DOMINANCE_WORK = 1e6;

function withUsable(problem: Problem, usable: Uint8Array): Reduced {
  return { problem: { ...problem, usable }, changes: sum(problem.usable) - sum(usable) };
}

/** A set that covers no profit is never needed, unless it is required or a side row locks it. */
export const uselessSets: Reduction = {
  name: "useless sets",
  needs: [],
  *apply(problem) {
    const { usable, required, setProfit, sideRows } = problem;
    return withUsable(
      problem,
      usable.map((fits, j) => (required[j] || sideRows.dropLocked[j] || setProfit[j] > 0 ? fits : 0)),
    );
  },
};

/**
 * A set is dominated if another set covers all its items, uses no more of any resource, and may go wherever it may.
 * Any answer can then take the other set in its place, or just drop it if the other is chosen already. So no side row
 * may lock the first against being dropped, or the second against being added.
 */
export const dominatedSets: Reduction = {
  name: "dominated sets",
  needs: ["binary", "overlapping", "exact uses"],
  *apply(problem, work) {
    const { covers, coveredBy, cost, access, required, origin } = problem;
    const { addLocked, dropLocked } = problem.sideRows;
    const usable = problem.usable.slice();
    const dominatedBy = problem.dominatedBy?.slice() ?? sequence(largest(origin) + 1);
    const { signature, rarestItem } = yield* summariseSets(problem, work);
    const markedFor = new Int32Array(problem.itemCount).fill(-1);
    const giveUpAt = work.done + MAX_DOMINANCE_PASSES * problem.nonzeroCount + MIN_DOMINANCE_WORK;
    for (let j = 0; j < usable.length && work.done < giveUpAt; j++) {
      if (!usable[j] || required[j] || dropLocked[j]) continue;
      const size = covers.start[j + 1] - covers.start[j];
      for (let e = covers.start[j]; e < covers.start[j + 1]; e++) markedFor[covers.index[e]] = j;
      const first = coveredBy.start[rarestItem[j]];
      const end = coveredBy.start[rarestItem[j] + 1];
      for (let f = first; f < end && usable[j]; f++) {
        const other = coveredBy.index[f];
        if ((signature[j] & ~signature[other]) !== 0 || other === j || cost[other] > cost[j]) continue;
        if (!(usable[other] || required[other]) || (access[other] >= 0 && access[other] !== access[j])) continue;
        if (addLocked[other] || (problem.hasUses && !usesNoMore(problem, other, j))) continue;
        // The other set holds all of this one exactly if this many of its items are not marked.
        let extra = covers.start[other + 1] - covers.start[other] - size;
        let e = covers.start[other];
        for (; e < covers.start[other + 1] && extra >= 0; e++) extra -= +(markedFor[covers.index[e]] !== j);
        work.done += e - covers.start[other];
        if (extra !== 0) continue;
        usable[j] = 0;
        dominatedBy[origin[j]] = origin[other];
      }
      if (work.due(4 * size + end - first)) yield;
    }
    return withUsable({ ...problem, dominatedBy }, usable);
  },
};

/** By set: a 32-bit Bloom filter of its items, and the item of it that the fewest sets cover. */
function* summariseSets(
  { covers, coveredBy, setCount }: Problem,
  work: Work,
): Task<Record<"signature" | "rarestItem", Int32Array>> {
  const signature = new Int32Array(setCount);
  const rarestItem = new Int32Array(setCount).fill(-1);
  const degree = (i: number): number => coveredBy.start[i + 1] - coveredBy.start[i];
  for (let j = 0; j < setCount; j++) {
    for (let e = covers.start[j]; e < covers.start[j + 1]; e++) {
      signature[j] |= 1 << covers.index[e];
      if (rarestItem[j] < 0 || degree(covers.index[e]) < degree(rarestItem[j])) rarestItem[j] = covers.index[e];
    }
    if (work.due(3 * (covers.start[j + 1] - covers.start[j]))) yield;
  }
  return { signature, rarestItem };
}
