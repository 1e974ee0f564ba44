/** The methods that `auto` shares its work among, and the schedule that gives them turns. */

import { advance, type Task } from "../base/work.js";
import type { Problem } from "../model/problem.js";
import { type Method, shapeOf } from "./method.js";
import { branchByCount } from "./proof/by-count.js";
import { branchAndCut } from "./proof/by-sets.js";
import { exactRelaxation } from "./proof/exact-relaxation.js";
import { packingByPatterns } from "./proof/patterns/pack-choice.js";
import { branchAndPrice } from "./proof/patterns/prove.js";
import { pooling } from "./proof/pooled.js";
import type { Run } from "./run.js";
import { exchanging } from "./search/exchange-rounds.js";
import { neighbourhoods } from "./search/neighbourhoods.js";
import { annealing } from "./search/restarts.js";
import { swapping } from "./search/swaps.js";
import { weighting } from "./search/weighting-rounds.js";

/** Each says in its own file when it applies and how much work it should get. Earlier ones win ties. */
export const PORTFOLIO: readonly Method[] = [
  pooling,
  branchAndCut,
  packingByPatterns,
  branchAndPrice,
  branchByCount,
  swapping,
  annealing,
  weighting,
  neighbourhoods,
  exchanging,
  exactRelaxation,
];

/** A turn is this much work at first, and grows with the run, since switching methods empties the caches. */
const FIRST_TURN = 1e5;
const TURN_GROWTH = 1 / 200;

/** Runs the methods that suit the problem in turns, until there is a proof. */
export function* runPortfolio(problem: Problem, run: Run, methods = PORTFOLIO): Task {
  const { incumbent, work } = run;
  const shape = shapeOf(problem, run);
  // `used` is a method's work so far, divided by its share. The one that would have least after a turn is next.
  const running = methods
    .filter((method) => method.suits(shape, run))
    .map((method) => ({
      method,
      task: method.start(problem, run),
      used: 0,
    }));
  const began = work.done;
  run.team?.begin(problem);
  try {
    while (!incumbent.isOptimal && running.length > 0) {
      const turn = FIRST_TURN + TURN_GROWTH * (work.done - began);
      const shares = running.map(({ method }) => method.share(shape, run));
      // Other threads search, but only this one can start a proof.
      const weights = shares.map(
        (share, at) => share * (running[at].method.phase === "search" ? 1 : (run.team?.size ?? 1) ** 2),
      );
      const due = running.map(({ used }, at) => used + turn / weights[at]);
      const at = due.indexOf(Math.min(...due));
      const [next, before] = [running[at], work.done];
      run.phase = next.method.phase;
      run.share = shares[at];
      const hasEnded = yield* advance(next.task, work, turn, () => incumbent.isOptimal);
      next.used += (work.done - before + 1) / (weights[at] || 1);
      // A waiting method does not save up turns.
      for (const [other, waiting] of running.entries())
        if (shares[other] === 0 && due[at] < Infinity) waiting.used = due[at];
      if (hasEnded) running.splice(at, 1);
    }
  } finally {
    for (const { task } of running) task.return();
  }
}
