/**
 * Diving: fix the whole patterns of the relaxation and one more, generate columns for what remains, and repeat until
 * the mix is whole. A step after which the best answer cannot be beaten is taken back, a limited number of times.
 */

import type { Task } from "../../../base/work.js";
import type { Master, Mix } from "./master.js";
import { assignmentOf } from "./program.js";

/** Steps that one dive may take back, and patterns that it tries at one depth. */
const SETBACKS = 4;
const TRIES = 2;
const WHOLE = 1 - 1e-6;

export function* dive(master: Master, root: Mix): Task {
  const { problem, run } = master;
  let setbacks = 0;

  function* descend(mix: Mix): Task {
    const whole = mix.used.filter(({ weight }) => weight > WHOLE).map(({ pattern }) => pattern);
    const split = mix.used.filter(({ weight }) => weight <= WHOLE);
    if (split.length === 0) run.incumbent.offer(problem, assignmentOf(problem, whole));
    // Heavier patterns come first, with enough noise to send each dive its own way.
    const ranked = split.map(({ pattern, weight }) => ({ pattern, rank: weight + 0.2 * run.random.unit() }));
    for (const { pattern } of ranked.sort((a, b) => b.rank - a.rank).slice(0, TRIES)) {
      if (setbacks > SETBACKS || mix.value < run.incumbent.cutoff - 1e-3) return;
      const next = yield* master.solveWith([...whole, pattern], mix.value - 0.5);
      if (next) yield* descend(next);
      else setbacks++;
    }
  }

  master.forgetSome();
  yield* descend(root);
}
