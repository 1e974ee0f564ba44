/** Presolve: a list of reductions that give a smaller problem with the same optimum. */

import type { Task, Work } from "../../base/work.js";
import type { Problem } from "../../model/problem.js";
import { meetsNeeds } from "../../model/properties.js";
import { capacityTightening } from "./capacities.js";
import { dominatedItems, duplicateItems, forcedSets, settledItems } from "./items.js";
import type { Reduction } from "./reduction.js";
import { dominatedSets, uselessSets } from "./sets.js";
import { impliedSets, redundantRows } from "./side-rows.js";

/** The reductions of one round, in order. Each can open the way for the others, so rounds are repeated. */
const ROUND: readonly Reduction[] = [
  forcedSets,
  impliedSets,
  redundantRows,
  dominatedItems,
  settledItems,
  uselessSets,
  dominatedSets,
  duplicateItems,
];

/** Another round follows if the last one removed at least this fraction of the nonzeros. */
const MIN_ROUND_GAIN = 0.03;

/** Applies all reductions. */
export function* presolve(problem: Problem, work: Work): Task<Problem> {
  const smaller = yield* presolveSets(problem, work);
  if (work.due(3 * smaller.nonzeroCount)) yield;
  return yield* reduce(smaller, capacityTightening, work);
}

/** Applies the reductions on sets and items, and leaves the limits as they are. */
export function* presolveSets(original: Problem, work: Work): Task<Problem> {
  let problem = original;
  for (let before = Infinity; problem.nonzeroCount < (1 - MIN_ROUND_GAIN) * before; ) {
    before = problem.nonzeroCount;
    for (const reduction of ROUND) problem = yield* reduce(problem, reduction, work);
    if (problem.disjoint) break;
  }
  return problem;
}

function* reduce(problem: Problem, reduction: Reduction, work: Work): Task<Problem> {
  if (!meetsNeeds(problem, reduction) || reduction.appliesTo?.(problem) === false) return problem;
  const reduced = yield* reduction.apply(problem, work);
  const { reductions } = work.counts;
  reductions[reduction.name] = (reductions[reduction.name] ?? 0) + reduced.changes;
  return reduced.problem;
}
