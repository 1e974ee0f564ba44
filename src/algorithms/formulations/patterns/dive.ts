/**
 * A diving heuristic: fix the integral patterns of the restricted master solution and some fractional ones, generate
 * columns for what remains, and repeat until the solution is integral. A step after which the incumbent cannot be
 * beaten is undone.
 */

import type { Task } from "../../../base/work.js";
import type { Master, MasterSolution } from "./master.js";
import { assignmentOf, type Pattern } from "./program.js";

/**
 * A step fixes this fraction of the open knapsacks, or half as many after each failure. While many are open, their
 * programs are slow and have many optima, so single steps would cost much and gain little.
 */
const STRIDE = 0.3;
/** One dive may undo this many single steps. */
const SETBACKS = 1;
/** It tries this many patterns at one depth. */
const TRIES = 2;
const INTEGRAL = 1 - 1e-6;
/** Columns are generated until the master is within this of its value before the step. Values are integers. */
const NO_LOSS = 0.5;

export function* dive(master: Master, root: MasterSolution): Task {
  const { problem, run } = master;
  const isPromising = (solution: MasterSolution): boolean => solution.value >= run.incumbent.cutoff - 1e-3;
  let setbacks = 0;

  function* descend(solution: MasterSolution): Task {
    const integral = solution.used.filter(({ weight }) => weight > INTEGRAL).map(({ pattern }) => pattern);
    // Heavier patterns come first, with enough noise to send each dive its own way.
    const fractional = solution.used
      .filter(({ weight }) => weight <= INTEGRAL)
      .map(({ pattern, weight }) => ({ pattern, rank: weight + 0.2 * run.random.unit() }))
      .sort((a, b) => b.rank - a.rank)
      .map(({ pattern }) => pattern);
    if (fractional.length === 0) run.incumbent.offer(problem, assignmentOf(problem, integral));

    const apart = compatible(fractional);
    const longest = Math.min(apart.length, Math.floor(STRIDE * (problem.knapsackCount - integral.length)));
    for (let stride = longest; stride > 1 && isPromising(solution); stride >>= 1) {
      const next = yield* master.solveWith([...integral, ...apart.slice(0, stride)], solution.value - NO_LOSS);
      if (next) return yield* descend(next);
    }
    for (const pattern of fractional.slice(0, TRIES)) {
      if (setbacks > SETBACKS || !isPromising(solution)) return;
      const next = yield* master.solveWith([...integral, pattern], solution.value - NO_LOSS);
      if (next) yield* descend(next);
      else setbacks++;
    }
  }

  master.forgetSome();
  yield* descend(root);
}

/** The patterns that share no knapsack and no set with one that is kept before them. */
function compatible(patterns: readonly Pattern[]): Pattern[] {
  const kept: Pattern[] = [];
  const closed = new Set<number>();
  const taken = new Set<number>();
  for (const pattern of patterns) {
    if (closed.has(pattern.knapsack) || pattern.sets.some((j) => taken.has(j))) continue;
    kept.push(pattern);
    closed.add(pattern.knapsack);
    for (const j of pattern.sets) taken.add(j);
  }
  return kept;
}
