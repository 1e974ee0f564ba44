/** The methods that `auto` shares its work among, and the schedule that gives them turns. */

import { advance, type Task } from "../base/work.js";
import { objectiveOf } from "../model/objective.js";
import type { Problem } from "../model/problem.js";
import { type Method, structureOf } from "./engine/method.js";
import type { Run } from "./engine/run.js";
import { lagrangianDecomposition } from "./methods/decomposition/decomposition.js";
import { branchAndCut } from "./methods/proof/branch-and-cut.js";
import { branchAndPrice } from "./methods/proof/branch-and-price.js";
import { cardinalityBranching } from "./methods/proof/cardinality-branching.js";
import { integerBranching } from "./methods/proof/count-branching.js";
import { lagrangianTree } from "./methods/proof/lagrangian-tree.js";
import { patternDiving } from "./methods/proof/pattern-diving.js";
import { surrogateRelaxation } from "./methods/proof/surrogate.js";
import { annealing } from "./methods/search/anneal-rounds.js";
import { coreSearch } from "./methods/search/core-search.js";
import { exchangeSearch } from "./methods/search/exchange-rounds.js";
import { largeNeighbourhoodSearch } from "./methods/search/large-neighbourhood.js";
import { pdhgDiving } from "./methods/search/pdhg-diving.js";
import { rowWeighting } from "./methods/search/row-weighting-rounds.js";
import { tabuSearch } from "./methods/search/tabu.js";

/** Each says in its own file when it applies and how much work it should get. Earlier ones win ties. */
export const PORTFOLIO: readonly Method[] = [
  surrogateRelaxation,
  integerBranching,
  lagrangianTree,
  branchAndCut,
  lagrangianDecomposition,
  patternDiving,
  branchAndPrice,
  cardinalityBranching,
  tabuSearch,
  pdhgDiving,
  annealing,
  rowWeighting,
  largeNeighbourhoodSearch,
  coreSearch,
  exchangeSearch,
];

/** The work of the first turn. Turns grow with the run, since switching methods empties the caches. */
const FIRST_TURN = 1e5;
/** A turn is longer than the first by this fraction of the work done so far. */
const TURN_GROWTH = 1 / 200;

/**
 * Runs the methods that apply to the problem in turns, until there is a proof. This is stride scheduling: `used` is a
 * method's work so far divided by its weight, and the method that would have the least after its turn goes next.
 */
export function* runPortfolio(problem: Problem, run: Run, methods: readonly Method[]): Task {
  const { incumbent, work, team } = run;
  const structure = structureOf(problem, run);
  const running = methods
    .filter((method) => method.objectives.includes(objectiveOf(problem).name) && method.appliesTo(structure, run))
    .map((method) => ({ method, task: method.start(problem, run), used: 0, hasRun: false }));
  const began = work.done;
  team?.begin(problem);
  try {
    while (!incumbent.isOptimal && running.length > 0) {
      const turn = FIRST_TURN + TURN_GROWTH * (work.done - began);
      const stated = running.map(({ method }) => method.weight(structure, run));
      // Other threads search too, but only this one can start a proof.
      const weights = stated.map(
        (weight, at) => weight * (running[at].method.phase === "search" ? 1 : (team?.size ?? 1) ** 2),
      );
      const due = running.map(({ used }, at) => used + turn / weights[at]);
      const at = due.indexOf(Math.min(...due));
      const next = running[at];
      const before = work.done;
      run.monitor.begin(next.method.phase, next.method.name);
      next.hasRun = true;
      if (team) team.turnWeight = stated[at];
      const hasEnded = yield* advance(next.task, work, turn, () => incumbent.isOptimal);
      next.used += (work.done - before + 1) / (weights[at] || 1);
      // A waiting method does not save up turns.
      for (const [other, waiting] of running.entries())
        if (stated[other] === 0 && due[at] < Infinity) waiting.used = due[at];
      if (hasEnded) running.splice(at, 1);
    }
  } finally {
    // A method that is stopped may still hand in an answer.
    for (const { method, task } of running.filter(({ hasRun }) => hasRun))
      run.monitor.creditTo(method.name, () => task.return());
  }
}
