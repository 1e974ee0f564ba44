/** The methods that `auto` shares its work among, and the schedule that gives them turns. */

import { advance, type Task } from "../base/work.js";
import type { Problem } from "../model/problem.js";
import { type Method, structureOf } from "./method.js";
import { branchAndCut } from "./proof/branch-and-cut.js";
import { cardinalityBranching } from "./proof/cardinality-branching.js";
import { exactRelaxation } from "./proof/exact-relaxation.js";
import { branchAndPrice } from "./proof/patterns/branch-and-price.js";
import { patternDiving } from "./proof/patterns/pack-surrogate.js";
import { surrogateRelaxation } from "./proof/surrogate.js";
import type { Run } from "./run.js";
import { annealing } from "./search/anneal-rounds.js";
import { exchangeSearch } from "./search/exchange-rounds.js";
import { largeNeighbourhoodSearch } from "./search/large-neighbourhood.js";
import { rowWeighting } from "./search/row-weighting-rounds.js";
import { tabuSearch } from "./search/tabu.js";

/** Each says in its own file when it applies and how much work it should get. Earlier ones win ties. */
export const PORTFOLIO: readonly Method[] = [
  surrogateRelaxation,
  branchAndCut,
  patternDiving,
  branchAndPrice,
  cardinalityBranching,
  tabuSearch,
  annealing,
  rowWeighting,
  largeNeighbourhoodSearch,
  exchangeSearch,
  exactRelaxation,
];

/** A turn is this much work at first, and grows with the run, since switching methods empties the caches. */
const FIRST_TURN = 1e5;
const TURN_GROWTH = 1 / 200;

/** Runs the methods that suit the problem in turns, until there is a proof. */
export function* runPortfolio(problem: Problem, run: Run, methods = PORTFOLIO): Task {
  const { incumbent, work } = run;
  const structure = structureOf(problem, run);
  // `used` is a method's work so far, divided by its share. The one that would have least after a turn is next.
  const running = methods
    .filter((method) => method.appliesTo(structure, run))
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
      const shares = running.map(({ method }) => method.weight(structure, run));
      // Other threads search, but only this one can start a proof.
      const weights = shares.map(
        (weight, at) => weight * (running[at].method.phase === "search" ? 1 : (run.team?.size ?? 1) ** 2),
      );
      const due = running.map(({ used }, at) => used + turn / weights[at]);
      const at = due.indexOf(Math.min(...due));
      const [next, before] = [running[at], work.done];
      run.phase = next.method.phase;
      run.weight = shares[at];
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
