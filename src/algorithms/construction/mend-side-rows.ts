/** Repairs a solution that breaks side rows: first by adding sets, and then by dropping some. */

import { transposeAmounts } from "../../base/amount-rows.js";
import { largest } from "../../base/arrays.js";
import { MaxHeap } from "../../base/heap.js";
import { type Task, WORK, type Work } from "../../base/work.js";
import { prerequisitesOf } from "../../model/prerequisites.js";
import { sizesOf } from "../../model/resources.js";
import type { Solution } from "../state/solution.js";
import { Additions } from "./additions.js";

export function* mendSideRows(solution: Solution, work: Work, banned: number): Task {
  const { problem, loads } = solution;
  const rowSize = loads.slack.map((above, row) => Math.max(problem.sideRows.lower[row], -above));
  yield* addForRows(solution, rowSize, work, banned);
  if (!loads.breaksSideRow || !problem.sideRows.addLocked.includes(1)) return;
  yield* dropForRows(solution, work);
  if (loads.breaksSideRow) yield* addForRows(solution, rowSize, work, banned);
}

/** Adds the sets that do most for the broken rows for their size, and break no other. A set that also adds value counts up to double. */
function* addForRows(solution: Solution, rowSize: Float64Array, work: Work, banned: number): Task {
  const { problem, loads, coverage } = solution;
  const { bySet } = problem.sideRows;
  const { slack } = loads;
  const size = sizesOf(problem);
  const topScore = largest(coverage.score) + 1;
  const additions = new Additions(solution, banned);
  const ratioOf = (j: number): number => {
    let progress = 0;
    for (let e = bySet.start[j]; e < bySet.start[j + 1]; e++)
      if (slack[bySet.index[e]] < 0)
        progress += Math.min(bySet.amount[e], -slack[bySet.index[e]]) / Math.max(1, rowSize[bySet.index[e]]);
    if (progress <= 0 || coverage.chosen[j] || !additions.gather(j)) return 0;
    return (progress * (1 + Math.max(0, coverage.score[j]) / topScore)) / (additions.total(size) + 0.5);
  };
  const heap = new MaxHeap(problem.setCount);
  for (let j = 0; j < problem.setCount; j++) {
    const ratio = problem.usable[j] && j !== banned ? ratioOf(j) : 0;
    if (ratio > 0) heap.push(j, ratio);
  }
  while (heap.size > 0) {
    const j = heap.pop();
    const ratio = ratioOf(j);
    if (ratio > 0 && ratio < heap.topKey) heap.push(j, ratio);
    else if (ratio > 0) additions.add();
    if (work.due(WORK.sort + additions.takeEffort())) yield;
  }
}

/**
 * Drops the sets that weigh on a broken row, those that lose least for their amount first. That may leave another set without its
 * prerequisite, which then goes too. No other row is made worse.
 */
function* dropForRows(solution: Solution, work: Work): Task {
  const { problem, loads, coverage } = solution;
  const { bySet, count } = problem.sideRows;
  const { slack } = loads;
  const prerequisites = prerequisitesOf(problem);
  const byRow = prerequisites?.byRow ?? transposeAmounts(bySet, count);
  const mayDrop = (j: number): boolean => {
    for (let e = bySet.start[j]; e < bySet.start[j + 1]; e++) {
      const row = bySet.index[e];
      if (bySet.amount[e] > 0 && slack[row] < bySet.amount[e] && !(prerequisites && prerequisites.supplier[row] >= 0))
        return false;
    }
    return !problem.required[j];
  };
  const broken = [...slack.keys()].filter((row) => slack[row] < 0);
  for (let row = broken.pop(); row !== undefined; row = broken.pop()) {
    const entries: number[] = [];
    for (let e = byRow.start[row]; e < byRow.start[row + 1] && slack[row] < 0; e++)
      if (byRow.amount[e] < 0 && coverage.chosen[byRow.index[e]]) entries.push(e);
    const lossPerUnit = (e: number): number => coverage.score[byRow.index[e]] / Math.min(-byRow.amount[e], -slack[row]);
    for (const e of entries.sort((a, b) => lossPerUnit(a) - lossPerUnit(b))) {
      const j = byRow.index[e];
      if (slack[row] >= 0 || !mayDrop(j)) continue;
      solution.move(j, -1);
      for (let f = bySet.start[j]; f < bySet.start[j + 1]; f++)
        if (bySet.amount[f] > 0 && slack[bySet.index[f]] < 0) broken.push(bySet.index[f]);
    }
    if (work.due(WORK.sort * (entries.length + 1) + coverage.takeEffort())) yield;
  }
}
