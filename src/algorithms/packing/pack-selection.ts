/**
 * Turns a selection that fits the surrogate budgets into an answer: it packs the sets, and repairs what does not fit.
 */

import { indicesWhere, sortBy, tabulate } from "../../base/arrays.js";
import type { Random } from "../../base/random.js";
import type { Task, Work } from "../../base/work.js";
import { coveredProfit } from "../../model/earning/binary.js";
import { accountOf, SETS } from "../../model/limits.js";
import { valueNeededFor } from "../../model/objective.js";
import { type Assignment, mayEnter, type Problem } from "../../model/problem.js";
import { denseResources } from "../../model/resources.js";
import { fillAndOffer } from "../construction/greedy.js";
import type { Batch } from "../engine/hints.js";
import type { Run } from "../engine/run.js";
import { Loads } from "../state/loads.js";
import { Solution } from "../state/solution.js";
import { setsOf } from "./batches.js";
import { Exchange } from "./exchange.js";
import { byFallingCost, packBestFit, packTightly } from "./minimum-slack.js";
import { packSeveralResources, suitsSeveralResources } from "./several-resources.js";

/** With this many sets left over, forcing them all in would overfill more than exchanges can mend. */
const MANY_LEFT_OVER = 8;
/**
 * The exchange search may bring in at least this many unassigned sets. The number is random, and grows with the
 * knapsacks.
 */
const MIN_CANDIDATES = 10;

/** `patience` is the work that the exchange search may spend on sets that did not fit. */
export function* packSelection(problem: Problem, batches: readonly Batch[], run: Run, patience: number): Task {
  const { incumbent, work } = run;
  const sets = setsOf(batches);
  let loads = yield* pack(problem, batches, sets, run, "largest first");
  if (loads.totalHeld < sets.length && patience > 0 && suitsSeveralResources(problem, sets.length)) {
    const packing = yield* packSeveralResources(problem, sets, run.random, work);
    if (packing) return yield* fillAndOffer(Solution.from(problem, packing), incumbent, work);
  }
  if (loads.totalHeld < sets.length) {
    const other = yield* pack(problem, batches, sets, run, "smallest first");
    if (coveredProfit(problem, other.knapsackOf) > coveredProfit(problem, loads.knapsackOf)) loads = other;
  }
  const packed = loads.knapsackOf.slice();
  const leftOver = sets.filter((j) => packed[j] < 0);
  if (work.due(problem.nonzeroCount)) yield;
  yield* fillAndOffer(new Solution(loads), incumbent, work);
  if (leftOver.length === 0 || patience === 0 || problem.knapsackCount === 1) return;

  if (work.due(problem.nonzeroCount)) yield;
  if (problem.limits.tiered.length > 0) yield* exchangeFrom(yield* spreadOut(problem, sets, work), run, patience);
  const solution = Solution.from(problem, packed);
  for (const j of leftOver) if (leftOver.length < MANY_LEFT_OVER || problem.required[j]) overfill(solution, j);
  if (solution.value >= valueNeededFor(problem, incumbent.cutoff) || leftOver.length >= MANY_LEFT_OVER)
    yield* exchangeFrom(solution, run, patience);
}

function* pack(
  problem: Problem,
  batches: readonly Batch[],
  all: Int32Array,
  run: Run,
  order: "largest first" | "smallest first",
): Task<Loads> {
  const largestFirst = order === "largest first";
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

/**
 * Tight packing uses up slots unevenly. This gives each set, largest first, to the knapsack with the most room per
 * slot.
 */
function* spreadOut(problem: Problem, sets: Int32Array, work: Work): Task<Solution> {
  const solution = Solution.from(problem, null);
  const order = byFallingCost(solution.loads, sets.slice());
  for (const j of [...order.filter((set) => problem.required[set]), ...order.filter((set) => !problem.required[set])]) {
    overfill(solution, j);
    if (work.due(10 * problem.knapsackCount + solution.coverage.takeEffort())) yield;
  }
  return solution;
}

/** Puts a set where it leaves the most room in the scarcest dense resource, without breaking any other limit. */
export function overfill(solution: Solution, j: number): void {
  const { problem, loads } = solution;
  const { uses, limits } = problem;
  const { list, placeOf, amounts, supply } = denseResources(problem);
  let best = -1;
  let bestFit = -Infinity;
  for (let k = 0; k < problem.knapsackCount; k++) {
    let fits = problem.cost[j] <= problem.capacity[k] && mayEnter(problem, j, k);
    for (let e = uses.start[j]; e < uses.start[j + 1] && fits; e++)
      fits = placeOf[uses.index[e]] >= 0 || uses.amount[e] <= loads.left(uses.index[e], k);
    if (!fits) continue;
    let room = loads.room(k) - problem.cost[j];
    for (let d = 1; d < list.length; d++)
      if (amounts[d][j] > 0) room = Math.min(room, ((loads.left(list[d], k) - amounts[d][j]) * supply[0]) / supply[d]);
    // Where a knapsack has `maxSets` of its own, what counts is the room for each slot.
    const slotLimit = limits.innermost[accountOf(limits, SETS, k)];
    const hasSlots = slotLimit >= 0 && limits.node[slotLimit] === k;
    const fit =
      room > 0 && hasSlots ? (room + problem.cost[j]) / (limits.capacity[slotLimit] - loads.load[slotLimit]) : room;
    if (fit <= bestFit) continue;
    best = k;
    bestFit = fit;
  }
  solution.move(j, best);
}

/**
 * Best fit fills some knapsacks early, which leaves out the sets that may go only there. Greedy can replace such a set by another,
 * unless side rows tie it to the rest. It is then worth packing the whole selection by exchanges.
 */
export const needsExchanges = ({ hasAccess, sideRows }: Problem): boolean => hasAccess && sideRows.count > 0;

/** Overfills the knapsacks with all of `sets`, and lets the exchange search even them out. If they do not fit, it may never end. */
export function* packByExchanges(
  problem: Problem,
  sets: Int32Array,
  random: Random,
  work: Work,
): Task<Assignment | null> {
  // The search drops no required set.
  const solution = Solution.from({ ...problem, required: new Uint8Array(problem.setCount).fill(1) }, null);
  const order = sets.slice();
  random.shuffle(order);
  for (const j of order.sort((a, b) => problem.access[b] - problem.access[a] || 0)) {
    overfill(solution, j);
    if (work.due(5 * problem.knapsackCount)) yield;
  }
  if (solution.loads.totalHeld < sets.length) return null;
  const exchange = new Exchange(solution, new Int32Array(0), random);
  while (!exchange.isFeasible) {
    exchange.step();
    if (work.due(2000)) yield;
  }
  return new Loads(problem).adopt(solution.loads.knapsackOf) ? solution.loads.knapsackOf : null;
}

/** Runs the exchange search, with the most promising unassigned sets as candidates to bring in. */
export function* exchangeFrom(solution: Solution, { incumbent, work, random }: Run, patience: number): Task {
  const { problem, coverage } = solution;
  if (work.due(problem.nonzeroCount)) yield;
  const { reducedCost } = incumbent.certificate;
  const useful = indicesWhere(
    problem.setCount,
    (j) => problem.usable[j] === 1 && !coverage.chosen[j] && coverage.score[j] + problem.sideRows.dropLocked[j] > 0,
  );
  const rank = tabulate(problem.setCount, (j) =>
    problem.disjoint ? -reducedCost[problem.origin[j]] : -coverage.score[j] / problem.cost[j],
  );
  const candidates = sortBy(useful, rank).subarray(
    0,
    Math.round(MIN_CANDIDATES * 2 ** (2 * random.unit()) + problem.knapsackCount / 4),
  );
  if (work.due(60 * problem.setCount)) yield;
  yield* new Exchange(solution, candidates, random).run(incumbent, work, patience);
}
