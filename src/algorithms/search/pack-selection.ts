/** Turns a choice of sets, made against pooled capacity, into an answer: pack it, and mend what does not fit. */

import { indicesWhere, sortBy, tabulate } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import type { Budgets } from "../../lp/relaxation/budgets.js";
import { coveredProfit, mayEnter, type Problem } from "../../model/problem.js";
import { fillAndOffer } from "../greedy.js";
import type { Run } from "../run.js";
import { Loads } from "../state/loads.js";
import { Solution } from "../state/solution.js";
import { Exchange } from "./exchange.js";
import { byFallingCost, packBestFit, packTightly } from "./pack.js";

/** Sets to be packed into the given knapsacks, which are listed by ascending capacity. */
export interface Batch {
  readonly sets: Int32Array;
  readonly knapsacks: Int32Array;
}

export function batchesOf(budgets: Budgets, placementOf: Int32Array): Batch[] {
  const sets: number[][] = budgets.groups.map(() => []);
  for (let j = 0; j < placementOf.length; j++) if (placementOf[j] >= 0) sets[budgets.groupOf[placementOf[j]]].push(j);
  return budgets.groups.map(({ ascending }, g) => ({ sets: new Int32Array(sets[g]), knapsacks: ascending }));
}

/** `patience` is the work that the exchange search may spend on sets that did not fit. */
export function* packSelection(problem: Problem, batches: readonly Batch[], run: Run, patience: number): Task {
  const { incumbent, work } = run;
  const sets = new Int32Array(batches.flatMap((batch) => Array.from(batch.sets)));
  let loads = yield* pack(problem, batches, sets, run, true);
  if (loads.totalHeld < sets.length) {
    const other = yield* pack(problem, batches, sets, run, false);
    if (coveredProfit(problem, other.knapsackOf) > coveredProfit(problem, loads.knapsackOf)) loads = other;
  }
  const packed = loads.knapsackOf.slice();
  const leftOver = sets.filter((j) => packed[j] < 0);
  if (work.due(problem.pairCount)) yield;
  yield* fillAndOffer(new Solution(loads), incumbent, work);
  if (leftOver.length === 0 || patience === 0 || problem.knapsackCount === 1) return;

  if (work.due(problem.pairCount)) yield;
  if (problem.hasSlots) yield* exchangeFrom(yield* spreadOut(problem, sets, work), run, patience);
  const solution = Solution.from(problem, packed);
  for (const j of leftOver) if (leftOver.length < 8 || problem.required[j]) overfill(solution, j);
  if (solution.value >= incumbent.target || leftOver.length >= 8) yield* exchangeFrom(solution, run, patience);
}

function* pack(
  problem: Problem,
  batches: readonly Batch[],
  all: Int32Array,
  run: Run,
  largestFirst: boolean,
): Task<Loads> {
  const loads = new Loads(problem);
  if (!largestFirst && problem.hasRequired)
    packBestFit(
      loads,
      all.filter((j) => problem.required[j] === 1),
    );
  for (const { sets, knapsacks } of batches) {
    const open = sets.filter((j) => loads.knapsackOf[j] < 0);
    yield* packTightly(loads, open, largestFirst ? knapsacks.slice().reverse() : knapsacks, run.work);
  }
  packBestFit(loads, all);
  if (run.work.due(20 * all.length)) yield;
  return loads;
}

/** Tight packing uses up slots unevenly. This gives each set, largest first, to the knapsack with most room a slot. */
function* spreadOut(problem: Problem, sets: Int32Array, work: Work): Task<Solution> {
  const solution = Solution.from(problem, null);
  const order = byFallingCost(solution.loads, sets.slice());
  for (const j of [...order.filter((set) => problem.required[set]), ...order.filter((set) => !problem.required[set])]) {
    overfill(solution, j);
    if (work.due(10 * problem.knapsackCount + solution.coverage.takeEffort())) yield;
  }
  return solution;
}

/** Puts a set where it overflows least, or where a knapsack's own `maxSets` leaves the most room for each slot. */
export function overfill(solution: Solution, j: number): void {
  const { problem, loads } = solution;
  let best = -1;
  let most = -Infinity;
  for (let k = 0; k < problem.knapsackCount; k++) {
    if (problem.cost[j] > problem.capacity[k] || loads.freeSlots(k) <= 0 || !mayEnter(problem, j, k)) continue;
    const left = problem.knapsackSlots[k] - loads.held[k];
    const room = loads.room(k) - problem.cost[j];
    const merit = room > 0 && left < Infinity ? loads.room(k) / left : room;
    if (merit <= most) continue;
    best = k;
    most = merit;
  }
  solution.move(j, best);
}

/** Runs the exchange search, open to the unassigned sets that come nearest to paying their way. */
export function* exchangeFrom(solution: Solution, { incumbent, work, random }: Run, patience: number): Task {
  const { problem, coverage } = solution;
  if (work.due(problem.pairCount)) yield;
  const { surplus } = incumbent.certificate;
  const useful = indicesWhere(
    problem.setCount,
    (j) => problem.usable[j] === 1 && !coverage.chosen[j] && coverage.score[j] > 0,
  );
  const rank = tabulate(problem.setCount, (j) =>
    problem.disjoint ? -surplus[problem.origin[j]] : -coverage.score[j] / problem.cost[j],
  );
  const candidates = sortBy(useful, rank).subarray(
    0,
    Math.round(10 * 2 ** (2 * random.unit()) + problem.knapsackCount / 4),
  );
  if (work.due(60 * problem.setCount)) yield;
  yield* new Exchange(solution, candidates, random).run(incumbent, work, patience);
}
