/**
 * Diving: fix the whole fillings of the relaxation and one more, generate columns for what remains, and repeat until
 * the mix is whole. A step after which the best answer cannot be beaten is taken back, a limited number of times.
 */
import type { Task } from "../../model/work.js";
import type { Master, Mix } from "./master.js";
import { assignmentOf } from "./program.js";

/** Steps that one dive may take back, and fillings that it tries at one depth. */
const SETBACKS = 4;
const TRIES = 2;
const WHOLE = 1 - 1e-6;

export function* dive(master: Master, root: Mix): Task {
  const { problem, run } = master;
  let setbacks = 0;

  function* descend(mix: Mix): Task {
    const whole = mix.used.filter(({ weight }) => weight > WHOLE).map(({ filling }) => filling);
    const split = mix.used.filter(({ weight }) => weight <= WHOLE);
    if (split.length === 0) run.keeper.offer(problem, assignmentOf(problem, whole));
    // Heavier fillings come first, with enough noise to send each dive its own way.
    const ranked = split.map(({ filling, weight }) => ({ filling, rank: weight + 0.2 * run.random.unit() }));
    for (const { filling } of ranked.sort((a, b) => b.rank - a.rank).slice(0, TRIES)) {
      if (setbacks > SETBACKS || mix.value < run.keeper.target - 1e-3) return;
      const next = yield* master.solveWith([...whole, filling], mix.value - 0.5);
      if (next) yield* descend(next);
      else setbacks++;
    }
  }

  master.forgetSome();
  yield* descend(root);
}
