/**
 * Lazy greedy (Minoux, 1978): repeatedly add the set with the most new profit per cost, into the knapsack that it fills
 * best, until no set fits or the target is reached.
 */

import { largest } from "../../base/arrays.js";
import { MaxHeap } from "../../base/heap.js";
import { type Task, WORK, type Work } from "../../base/work.js";
import { objectiveOf } from "../../model/objective.js";
import type { Assignment, Problem } from "../../model/problem.js";
import { sizesOf } from "../../model/resources.js";
import type { Incumbent } from "../engine/incumbent.js";
import { BestFit } from "../state/best-fit.js";
import { Solution } from "../state/solution.js";

/**
 * A bundle's ratio is raised by this fraction for each copy in it. That puts it ahead of the same item's smaller
 * bundles, but of no other item.
 */
const BUNDLE_NUDGE = 2 ** -51;

/** Options of a greedy fill. */
export interface Filling {
  /** A set that is never added. */
  readonly banned?: number;
  /**
   * What a set's gain is divided by. By default that is its cost, combined with its dense resources unless cost is the
   * objective.
   */
  readonly size?: Float64Array;
}

/**
 * Gains only fall, since coverage is submodular, so a set whose refreshed ratio still tops the heap is the best. `threshold` is
 * not submodular, and uses the scores of `proportional`.
 */
export function* fill(solution: Solution, work: Work, filling: Filling = {}): Task {
  const { problem, loads, coverage } = solution;
  const { banned = -1, size = objectiveOf(problem).sizes(problem) } = filling;
  const enough = objectiveOf(problem).enoughValue(problem);
  const { cost, usable, copies } = problem;
  const { score, chosen } = coverage;
  const ratioOf = (j: number): number =>
    (Math.min(score[j], enough - coverage.value) / size[j]) * (1 + BUNDLE_NUDGE * (copies[j] - 1));
  if (loads.breaksSideRow) yield* mendSideRows(solution, work, banned);
  const fit = new BestFit(loads);
  const heap = new MaxHeap(problem.setCount);
  let cheapest = Infinity;
  for (let j = 0; j < problem.setCount; j++) {
    if (!usable[j] || chosen[j] || score[j] <= 0 || cost[j] > fit.maxRoom || j === banned) continue;
    heap.push(j, ratioOf(j));
    cheapest = Math.min(cheapest, cost[j]);
  }
  work.done += WORK.setUp + WORK.pass * problem.setCount;
  while (heap.size > 0 && fit.maxRoom >= cheapest && coverage.value < enough) {
    const j = heap.pop();
    if (score[j] > 0 && cost[j] <= fit.maxRoom) {
      if (ratioOf(j) < heap.topKey) heap.push(j, ratioOf(j));
      else if (loads.keepsSideRows(j, 1)) solution.move(j, fit.find(j));
    }
    if (work.due(WORK.sort + coverage.takeEffort())) yield;
  }
}

/** Adds the sets that do most for the broken side rows for their size, and break no other. A set that also adds value counts up to double. */
function* mendSideRows(solution: Solution, work: Work, banned: number): Task {
  const { problem, loads, coverage } = solution;
  const { bySet } = problem.sideRows;
  const { slack } = loads;
  const rowSize = slack.map((above, row) => Math.max(problem.sideRows.lower[row], -above));
  const size = sizesOf(problem);
  const topScore = largest(coverage.score) + 1;
  const ratioOf = (j: number): number => {
    let progress = 0;
    for (let e = bySet.start[j]; e < bySet.start[j + 1]; e++)
      if (slack[bySet.index[e]] < 0)
        progress += Math.min(bySet.amount[e], -slack[bySet.index[e]]) / rowSize[bySet.index[e]];
    return (progress * (1 + Math.max(0, coverage.score[j]) / topScore)) / (size[j] + 0.5);
  };
  const fit = new BestFit(loads);
  const heap = new MaxHeap(problem.setCount);
  for (let j = 0; j < problem.setCount; j++)
    if (problem.usable[j] && !coverage.chosen[j] && j !== banned && ratioOf(j) > 0) heap.push(j, ratioOf(j));
  while (heap.size > 0) {
    const j = heap.pop();
    const ratio = ratioOf(j);
    if (ratio > 0 && ratio < heap.topKey) heap.push(j, ratio);
    else if (ratio > 0 && loads.keepsSideRows(j, 1)) solution.move(j, fit.find(j));
    if (work.due(WORK.sort + coverage.takeEffort())) yield;
  }
}

/** Fills the spare room of a solution and offers it. If the run is stopped halfway, it offers the partial solution. */
export function* fillAndOffer(solution: Solution, incumbent: Incumbent, work: Work, filling?: Filling): Task {
  try {
    yield* fill(solution, work, filling);
  } finally {
    if (solution.value >= incumbent.threshold) incumbent.offer(solution.problem, solution.loads.knapsackOf);
  }
}

/** Greedy from `base`, which holds the required sets, or the best single set on top of it if that is better. */
export function* greedy(problem: Problem, base: Assignment, incumbent: Incumbent, work: Work): Task {
  const solution = Solution.from(problem, base);
  const single = withBestSingleSet(solution);
  yield* fillAndOffer(solution, incumbent, work);
  if (single.value >= incumbent.threshold) incumbent.offer(problem, single.assignment);
}

function withBestSingleSet({ problem, loads, coverage }: Solution): { assignment: Assignment; value: number } {
  const fit = new BestFit(loads);
  let [best, home, gain] = [-1, -1, 0];
  for (let j = 0; j < problem.setCount; j++) {
    if (coverage.score[j] <= gain || !problem.usable[j] || coverage.chosen[j]) continue;
    const k = fit.find(j);
    if (k >= 0) [best, home, gain] = [j, k, coverage.score[j]];
  }
  const assignment = loads.knapsackOf.slice();
  if (best >= 0) assignment[best] = home;
  return { assignment, value: coverage.value + gain };
}
