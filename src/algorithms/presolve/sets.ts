/** The reductions that rule out sets. They mark a set as unusable, and `duplicateItems` then removes it. */

import { indicesWhere, largest, sequence, sum } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import { BINARY_OBJECTIVES, GRADED_OBJECTIVES } from "../../model/objective.js";
import { type Problem, usesNoMore } from "../../model/problem.js";
import type { Reduced, Reduction } from "./reduction.js";
import { restrict } from "./restrict.js";

/** The search for dominated sets can take quadratic time, so it ends after about this many passes over the nonzeros. */
const MAX_DOMINANCE_PASSES = 40;
/** A small problem always gets this much work for that search. */
const MIN_DOMINANCE_WORK = 1e6;

function withUsable(problem: Problem, usable: Uint8Array): Reduced {
  return { problem: { ...problem, usable }, changes: sum(problem.usable) - sum(usable) };
}

/** A set that covers no profit is never needed, unless it is required. */
export const uselessSets: Reduction = {
  name: "useless sets",
  objectives: BINARY_OBJECTIVES,
  appliesTo: () => true,
  *apply(problem) {
    const { usable, required, setProfit } = problem;
    return withUsable(
      problem,
      usable.map((fits, j) => (required[j] || setProfit[j] > 0 ? fits : 0)),
    );
  },
};

/** In a graded problem, a set is needed only if it is required, has an item with a profit, or counts towards a minimum. */
export const uselessGradedSets: Reduction = {
  name: "useless sets",
  objectives: GRADED_OBJECTIVES,
  appliesTo: () => true,
  *apply(problem, work) {
    const { usable, required, setProfit, minimums, setCount } = problem;
    const counts = (j: number): boolean => minimums !== null && minimums.bySet.start[j + 1] > minimums.bySet.start[j];
    const sets = indicesWhere(
      setCount,
      (j) => required[j] === 1 || (usable[j] === 1 && (setProfit[j] > 0 || counts(j))),
    );
    const changes = setCount - sets.length;
    return { problem: changes > 0 ? yield* restrict(problem, sets, work) : problem, changes };
  },
};

/**
 * A set is dominated if another set covers all its items, uses no more of any resource, and may go wherever it may.
 * Any answer can then take the other set in its place, or just drop it if the other is chosen already.
 */
export const dominatedSets: Reduction = {
  name: "dominated sets",
  objectives: BINARY_OBJECTIVES,
  // With rounded amounts, equal scaled costs do not show that one set uses no more than another.
  appliesTo: ({ disjoint, hasRoundedUses }) => !disjoint && !hasRoundedUses,
  *apply(problem, work) {
    const { covers, coveredBy, cost, access, required, origin } = problem;
    const usable = problem.usable.slice();
    const dominatedBy = problem.dominatedBy?.slice() ?? sequence(largest(origin) + 1);
    const { signature, rarestItem } = yield* summariseSets(problem, work);
    const markedFor = new Int32Array(problem.itemCount).fill(-1);
    const giveUpAt = work.done + MAX_DOMINANCE_PASSES * problem.nonzeroCount + MIN_DOMINANCE_WORK;
    for (let j = 0; j < usable.length && work.done < giveUpAt; j++) {
      if (!usable[j] || required[j]) continue;
      const size = covers.start[j + 1] - covers.start[j];
      for (let e = covers.start[j]; e < covers.start[j + 1]; e++) markedFor[covers.index[e]] = j;
      const first = coveredBy.start[rarestItem[j]];
      const end = coveredBy.start[rarestItem[j] + 1];
      for (let f = first; f < end && usable[j]; f++) {
        const other = coveredBy.index[f];
        if ((signature[j] & ~signature[other]) !== 0 || other === j || cost[other] > cost[j]) continue;
        if (!(usable[other] || required[other]) || (access[other] >= 0 && access[other] !== access[j])) continue;
        if (problem.hasUses && !usesNoMore(problem, other, j)) continue;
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
