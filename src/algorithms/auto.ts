/**
 * The default strategy: a first answer at once, then the bound and the paper's rounding, then search and proof in
 * turns.
 */

import { type Task, within } from "../base/work.js";
import type { Relaxation } from "../lp/relaxation/relaxation.js";
import type { Assignment } from "../model/problem.js";
import { isPaperModel } from "../model/problem.js";
import { findAlternatives } from "./alternatives.js";
import { fillAndOffer, greedy } from "./greedy.js";
import { placeRequired } from "./packing/required.js";
import { iterate, roundRelaxation, startRelaxation } from "./paper/algorithms.js";
import { mostProfitable } from "./paper/round.js";
import { runPortfolio } from "./portfolio.js";
import { presolve } from "./presolve/presolve.js";
import { reachTarget } from "./reach-target.js";
import type { Run } from "./run.js";
import { Solution } from "./state/solution.js";

/** A rough bound is worth half of the run, since an answer without one says little. */
const ROUGH = { gap: 1e-2, fraction: 1 / 2 } as const;
/** A sharp one is worth much less. */
const SHARP = { ofOwnGap: 1 / 60, minGap: 2e-4, fraction: 1 / 10 } as const;
/** The share of the run for a step that seldom changes the best answer. */
const MINOR_STEP_FRACTION = 1 / 20;
/** Algorithm 3 only adds a guarantee, so it gets a few milliseconds at most. */
const MAX_ITERATIVE_WORK = 2e6;

/** This much of a set's own cost still counts, which tells apart the sets that the prices pay in full. */
const RESIDUAL_COST_FRACTION = 0.05;

export function* auto(run: Run): Task {
  const { problem, incumbent, work } = run;
  const base = yield* placeRequired(run);
  if (!base) return;
  if (run.start) yield* complete(run, base, run.start);
  yield* greedy(problem, base, incumbent, work);
  // In the paper's model without overlap, one more sort gives the LP's optimum, so the first answer comes with it.
  run.owesFirstAnswer = problem.disjoint && problem.target === null && isPaperModel(problem);
  yield;
  if (!incumbent.hasAnswer) yield* reachTarget(run, base, auto);
  if (incumbent.infeasibility !== null) return;
  const relaxation = yield* bound(run);
  yield* problem.target === null ? roundByPaper(run, base, relaxation) : lagrangianGreedy(run, base);
  if (!incumbent.isOptimal) {
    yield* within(findAlternatives(run), work, MINOR_STEP_FRACTION * run.horizon);
    const smaller = yield* presolve(problem, work);
    yield;
    yield* runPortfolio(smaller, run);
  }
  yield* findAlternatives(run);
}

/** Adds what is allowed of `partial` to the required sets, fills the spare room and offers the result. */
function* complete(run: Run, base: Assignment, partial: Assignment): Task {
  const { problem } = run;
  let solution = Solution.from(problem, partial);
  if (problem.required.some((required, j) => required && !solution.coverage.chosen[j])) {
    solution = Solution.from(
      problem,
      base.map((k, j) => (k >= 0 ? k : partial[j])),
    );
  }
  if (run.work.due(2 * problem.nonzeroCount)) yield;
  yield* fillAndOffer(solution, run.incumbent, run.work);
}

function* bound(run: Run): Task<Relaxation> {
  const { problem, incumbent, work, horizon } = run;
  const relaxation = startRelaxation(run);
  if (problem.target !== null) relaxation.knownCost = -incumbent.objective;
  relaxation.efficiencyOrder();
  if (work.due(20 * problem.setCount)) yield;
  relaxation.byGreedy();
  run.owesFirstAnswer = false;
  yield;
  if (relaxation.isSmall) yield* relaxation.solveExactly();
  else if (!incumbent.isOptimal) {
    // The search needs prices to pick its core, but only as sharp as the gap that it has to close.
    yield* within(relaxation.approximate(ROUGH.gap), work, ROUGH.fraction * horizon);
    const sharp = Math.max(SHARP.minGap, (SHARP.ofOwnGap * incumbent.gap) / (1 + incumbent.gap));
    yield* within(relaxation.approximate(sharp), work, SHARP.fraction * horizon);
  }
  return relaxation;
}

/** Greedy again, with each set's cost replaced by what its items' prices leave unpaid of it. */
function* lagrangianGreedy({ problem, incumbent, work }: Run, base: Assignment): Task {
  const { reducedCost } = incumbent.certificate;
  const size = problem.cost.map((cost, j) => Math.max(0, -reducedCost[j]) + RESIDUAL_COST_FRACTION * cost);
  if (!incumbent.isOptimal) yield* fillAndOffer(Solution.from(problem, base), incumbent, work, { size });
}

function* roundByPaper(run: Run, base: Assignment, relaxation: Relaxation): Task {
  const { problem, work, horizon } = run;
  const rounding = yield* roundRelaxation(run, relaxation);
  if (rounding) yield* complete(run, base, mostProfitable(rounding.candidates).assignment);
  if (problem.disjoint && isPaperModel(problem) && run.guarantee !== 1 / 2) {
    const iterated = yield* within(
      iterate(run, relaxation),
      work,
      Math.min(MINOR_STEP_FRACTION * horizon, MAX_ITERATIVE_WORK),
    );
    if (iterated) yield* complete(run, base, iterated.iterated.assignment);
  }
}
