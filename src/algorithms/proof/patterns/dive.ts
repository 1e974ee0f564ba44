/**
 * Diving: fix the whole patterns of the relaxation and some more, generate columns for what remains, and repeat until
 * the mix is whole. A step after which the best answer cannot be beaten is taken back.
 */

import type { Task } from "../../../base/work.js";
import type { Master, Mix } from "./master.js";
import { assignmentOf, type Pattern } from "./program.js";

/**
 * A step fixes this share of the open knapsacks, or half as many after each failure. While many are open, their
 * programs are slow and have many optima, so single steps would cost much and gain little.
 */
const STRIDE = 0.3;
/** Single steps that one dive may take back, and patterns that it tries at one depth. */
const SETBACKS = 1;
const TRIES = 2;
const WHOLE = 1 - 1e-6;
/** Columns are generated until the mix is within this of its value before the step. Values are whole numbers. */
const NO_LOSS = 0.5;

export function* dive(master: Master, root: Mix): Task {
  const { problem, run } = master;
  const isPromising = (mix: Mix): boolean => mix.value >= run.incumbent.cutoff - 1e-3;
  let setbacks = 0;

  function* descend(mix: Mix): Task {
    const whole = mix.used.filter(({ weight }) => weight > WHOLE).map(({ pattern }) => pattern);
    // Heavier patterns come first, with enough noise to send each dive its own way.
    const split = mix.used
      .filter(({ weight }) => weight <= WHOLE)
      .map(({ pattern, weight }) => ({ pattern, rank: weight + 0.2 * run.random.unit() }))
      .sort((a, b) => b.rank - a.rank)
      .map(({ pattern }) => pattern);
    if (split.length === 0) run.incumbent.offer(problem, assignmentOf(problem, whole));

    const apart = compatible(split);
    const longest = Math.min(apart.length, Math.floor(STRIDE * (problem.knapsackCount - whole.length)));
    for (let stride = longest; stride > 1 && isPromising(mix); stride >>= 1) {
      const next = yield* master.solveWith([...whole, ...apart.slice(0, stride)], mix.value - NO_LOSS);
      if (next) return yield* descend(next);
    }
    for (const pattern of split.slice(0, TRIES)) {
      if (setbacks > SETBACKS || !isPromising(mix)) return;
      const next = yield* master.solveWith([...whole, pattern], mix.value - NO_LOSS);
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
