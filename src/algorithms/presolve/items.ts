/** Reductions on the items. Each keeps the value of every answer, so that searches and bounds need no correction. */

import { indicesWhere, rowOf, sortBy, tabulate, transpose } from "../../base/arrays.js";
import type { Task } from "../../base/work.js";
import { WORK, type Work } from "../../base/work.js";
import { isFullCover, spareProfit } from "../../model/goal.js";
import type { Problem } from "../../model/problem.js";
import { assemble } from "../../model/problem.js";

/** The search for nested items can be quadratic, so it ends after about this many passes over the pairs. */
const NESTING_PASSES = 20;

/**
 * Requires the only set of an item that the target cannot spare, and gives each item of a required set to that set
 * alone. In a full cover, an item that is covered whenever another is passes its profit to that one.
 */
export function* settleItems(problem: Problem, work: Work): Task<Problem> {
  const { coveredBy, usable, itemCount, target } = problem;
  if (target === null && !problem.hasRequired) return problem;
  const required = problem.required.slice();
  const profit = problem.profit.slice();
  const spare = target === null ? Infinity : spareProfit(problem);
  for (let i = 0; i < itemCount; i++) {
    if (profit[i] <= spare) continue;
    const sets = rowOf(coveredBy, i);
    const first = sets.findIndex((j) => usable[j] === 1);
    if (first >= 0 && !sets.subarray(first + 1).some((j) => usable[j] === 1)) required[sets[first]] = 1;
  }
  const owner = new Int32Array(itemCount).fill(-1);
  for (let j = 0; j < required.length; j++) if (required[j]) for (const i of rowOf(problem.covers, j)) owner[i] = j;
  if (work.due(2 * problem.nonzeroCount + WORK.build * itemCount)) yield;
  if (isFullCover(problem)) yield* foldNested(problem, profit, owner, work);

  const [start, index] = [new Int32Array(itemCount + 1), new Int32Array(problem.nonzeroCount)];
  for (let i = 0, size = 0; i < itemCount; i++) {
    if (owner[i] >= 0) index[size++] = owner[i];
    else if (profit[i] > 0)
      for (let e = coveredBy.start[i]; e < coveredBy.start[i + 1]; e++)
        if (usable[coveredBy.index[e]]) index[size++] = coveredBy.index[e];
    start[i + 1] = size;
  }
  if (work.due(6 * problem.nonzeroCount)) yield;
  return assemble(
    { ...problem, required, profit, covers: transpose({ start, index }, problem.setCount) },
    { start, index },
  );
}

function* foldNested(
  { covers, coveredBy, nonzeroCount }: Problem,
  profit: Float64Array,
  owner: Int32Array,
  work: Work,
): Task {
  const isOpen = (i: number): boolean => profit[i] > 0 && owner[i] < 0;
  const degree = tabulate(profit.length, (i) => coveredBy.start[i + 1] - coveredBy.start[i]);
  const isIn = new Int32Array(covers.start.length).fill(-1);
  const giveUpAt = work.done + NESTING_PASSES * nonzeroCount;
  for (const i of sortBy(indicesWhere(profit.length, isOpen), degree)) {
    if (work.done > giveUpAt) return;
    if (!isOpen(i) || degree[i] === 0) continue;
    const sets = rowOf(coveredBy, i);
    for (const j of sets) isIn[j] = i;
    const smallest = sets.reduce((a, b) =>
      covers.start[b + 1] - covers.start[b] < covers.start[a + 1] - covers.start[a] ? b : a,
    );
    for (const other of rowOf(covers, smallest)) {
      if (other === i || degree[other] < degree[i] || !isOpen(other)) continue;
      let shared = 0;
      for (let e = coveredBy.start[other]; e < coveredBy.start[other + 1]; e++)
        shared += +(isIn[coveredBy.index[e]] === i);
      work.done += degree[other];
      if (shared < degree[i]) continue;
      profit[i] += profit[other];
      profit[other] = 0;
    }
    if (work.due(WORK.sort + 3 * degree[i])) yield;
  }
}
