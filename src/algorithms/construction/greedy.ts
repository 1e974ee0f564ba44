/**
 * Lazy greedy (Minoux, 1978): repeatedly add the set with the most new profit per cost, into the knapsack that it fills
 * best, until no set fits or the target is reached. A set comes with the prerequisites that it lacks, as one move. Broken rows are
 * mended first.
 */

import { MaxHeap } from "../../base/heap.js";
import { type Task, WORK, type Work } from "../../base/work.js";
import { objectiveOf } from "../../model/objective.js";
import type { Assignment, Problem } from "../../model/problem.js";
import type { Incumbent } from "../engine/incumbent.js";
import { BestFit } from "../state/best-fit.js";
import { Solution } from "../state/solution.js";
import { Additions } from "./additions.js";
import { mendGroupRows } from "./mend-group-rows.js";
import { mendSideRows } from "./mend-side-rows.js";
import { swapForGroups } from "./swap-for-groups.js";

/**
 * A bundle's ratio is raised by this fraction for each copy in it. That puts it ahead of the same item's smaller
 * bundles, but of no other item.
 */
const BUNDLE_NUDGE = 2 ** -51;

/** After each addition, this many of the sets that a side row has kept out are tried again. */
const MAX_RETRIED = 8;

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

export function* fill(solution: Solution, work: Work, filling: Filling = {}): Task {
  const { problem, loads } = solution;
  const { banned = -1, size = objectiveOf(problem).sizes(problem) } = filling;
  if (loads.breaksSideRow) yield* mendSideRows(solution, work, banned);
  const areGroupsMet = !problem.groupRows || (yield* mendGroupRows(solution, size, work, banned));
  yield* addByRatio(solution, size, work, banned);
  if (!areGroupsMet) yield* swapForGroups(solution, work, banned);
}

/**
 * Gains only fall, since coverage is submodular, so a set whose refreshed ratio still tops the heap is the best. `threshold` is
 * not submodular, and uses the scores of `proportional`.
 */
function* addByRatio(solution: Solution, size: Float64Array, work: Work, banned: number): Task {
  const { problem, coverage } = solution;
  const enough = objectiveOf(problem).enoughValue(problem);
  const { cost, usable, copies } = problem;
  const { score, chosen } = coverage;
  let gainingCount = 0;
  for (let j = 0; j < problem.setCount; j++) if (score[j] > 0) gainingCount++;
  const additions = new Additions(solution, banned, gainingCount);
  const isOpen = (j: number): boolean => score[j] > 0 && !chosen[j] && cost[j] <= additions.fit.maxRoom;
  /** The ratio of a set together with the prerequisites that it lacks, or −1 if those cannot be had. */
  const ratioOf = (j: number): number => {
    if (!additions.gather(j)) return -1;
    const gain = Math.min(additions.total(score), enough - coverage.value);
    return (gain / additions.total(size)) * (1 + BUNDLE_NUDGE * (copies[j] - 1));
  };
  let heap = new MaxHeap(problem.setCount);
  let cheapest = Infinity;
  const consider = (j: number): void => {
    if (!usable[j] || !isOpen(j) || j === banned) return;
    heap = heap.withRoom(heap.size + 1);
    heap.push(j, ratioOf(j));
    cheapest = Math.min(cheapest, cost[j]);
  };
  for (let j = 0; j < problem.setCount; j++) {
    consider(j);
    if (additions.count > 1 && work.due(additions.takeEffort())) yield;
  }
  work.done += WORK.setUp + WORK.pass * problem.setCount;
  /** The sets that would have broken a side row. Later sets may have made slack for them. */
  const deferred: number[] = [];
  let retried = 0;
  const reopened: number[] = [];
  while (heap.size > 0 && additions.fit.maxRoom >= cheapest && coverage.value < enough) {
    const j = heap.pop();
    const ratio = isOpen(j) ? ratioOf(j) : -1;
    if (ratio >= 0 && ratio < heap.topKey) heap.push(j, ratio);
    else if (ratio >= 0) {
      const outcome = additions.add();
      if (outcome === "breaks a row") deferred.push(j);
      if (outcome === "added") {
        reopened.length = 0;
        additions.listUnlocked(reopened);
        for (let left = MAX_RETRIED; left > 0 && retried < deferred.length; left--) reopened.push(deferred[retried++]);
        for (let at = 0; at < reopened.length; at++) consider(reopened[at]);
      }
    }
    if (work.due(WORK.sort + additions.takeEffort())) yield;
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
