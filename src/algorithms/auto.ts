/**
 * The default strategy: greedy for a first answer, the LP relaxation for a bound, the paper's rounding, presolve, and
 * then the portfolio's searches and proofs in turns.
 */

import { type Task, within } from "../base/work.js";
import type { Relaxation } from "../lp/relaxation/relaxation.js";
import { type Assignment, isGraded, isPaperModel } from "../model/problem.js";
import { interchangeAndOffer } from "./construction/descent.js";
import { fillAndOffer, greedy } from "./construction/greedy.js";
import type { Run } from "./engine/run.js";
import { roundValues } from "./formulations/sets/root.js";
import { placeRequired } from "./methods/feasibility/required.js";
import { meetMinimums } from "./methods/feasibility/side-rows.js";
import { reachTarget } from "./methods/feasibility/target.js";
import { iterate, roundRelaxation, startRelaxation } from "./methods/paper/algorithms.js";
import { mostProfitable } from "./methods/paper/round.js";
import { exactRelaxation, sharperRelaxation } from "./methods/proof/relaxation-methods.js";
import { findAlternatives } from "./methods/search/alternatives.js";
import { PORTFOLIO, runPortfolio } from "./portfolio.js";
import { presolve } from "./presolve/presolve.js";
import { Solution } from "./state/solution.js";

/** PDHG gets up to this fraction of the run to reach this gap, since an answer without a bound says little. */
const ROUGH = { gap: 1e-2, fraction: 1 / 2 } as const;
/** It gets a smaller fraction to go on until its gap is small beside that of the best answer. */
const SHARP = { ofAnswerGap: 1 / 60, minGap: 2e-4, fraction: 1 / 5 } as const;
/** The fraction of the run for a step that seldom changes the best answer. */
const MINOR_STEP_FRACTION = 1 / 20;
/** Algorithm 3 only adds a guarantee, so it gets a few milliseconds at most. */
const MAX_ITERATIVE_WORK = 2e6;
/** In the Lagrangian greedy, this fraction of a set's cost still counts. It breaks the ties among sets of reduced cost 0. */
const RESIDUAL_COST_FRACTION = 0.05;

export function* auto(run: Run): Task {
  const { problem, incumbent, work, pacing, monitor } = run;
  const base = yield* placeRequired(run);
  if (!base) return;
  if (run.start) {
    monitor.begin("greedy", "warm start");
    yield* complete(run, base, run.start);
  }
  monitor.begin("greedy", "greedy");
  yield* greedy(problem, base, incumbent, work);
  // In the paper's model without overlap, one more sort gives the LP's optimum, so the first answer comes with it.
  pacing.oweFirstAnswer(problem.disjoint && problem.target === null && isPaperModel(problem));
  yield;
  if (!incumbent.hasAnswer && problem.target !== null) yield* reachTarget(run, base, auto);
  else if (!incumbent.hasAnswer && problem.minimums) yield* meetMinimums(run, problem.minimums, base);
  if (incumbent.infeasibility !== null) return;
  yield* polish(run);
  const relaxation = yield* bound(run);
  if (problem.target !== null) yield* lagrangianGreedy(run, base);
  else if (!isGraded(problem)) yield* roundByPaper(run, base, relaxation);
  if (isGraded(problem) && !incumbent.isOptimal) {
    monitor.begin("rounding", "LP rounding");
    const totals = relaxation.point()?.totals(problem.setCount);
    if (totals) yield* roundValues(problem, totals, run);
  }
  if (!incumbent.isOptimal) {
    yield* within(findAlternatives(run), work, MINOR_STEP_FRACTION * pacing.horizon);
    monitor.begin("presolve", "presolve");
    const smaller = yield* presolve(problem, work);
    yield;
    yield* runPortfolio(smaller, run, [...PORTFOLIO, exactRelaxation(relaxation), sharperRelaxation(relaxation)]);
  }
  yield* findAlternatives(run);
}

/** Adds what is allowed of `partial` to the required sets, fills the spare room and offers the result. */
function* complete(run: Run, base: Assignment, partial: Assignment): Task {
  const { problem } = run;
  let solution = Solution.from(problem, partial);
  if (problem.required.some((required, j) => required && !solution.coverage.chosen[j]))
    solution = Solution.from(
      problem,
      base.map((k, j) => (k >= 0 ? k : partial[j])),
    );
  if (run.work.due(2 * problem.nonzeroCount)) yield;
  yield* fillAndOffer(solution, run.incumbent, run.work);
}

/** Under `best`, a descent is quick and gains much, and the relaxation starts from its answer. */
function* polish({ problem, incumbent, work, monitor }: Run): Task {
  if (problem.degrees?.coverage !== "best" || incumbent.isOptimal) return;
  monitor.begin("greedy", "fast interchange");
  yield* interchangeAndOffer(Solution.from(problem, incumbent.entries[0].assignment), incumbent, work);
}

function* bound(run: Run): Task<Relaxation> {
  const { problem, incumbent, work, pacing, monitor } = run;
  const relaxation = startRelaxation(run);
  if (problem.target !== null) relaxation.knownCost = -incumbent.objective;
  relaxation.knownAnswer = incumbent.entries[0].assignment;
  relaxation.efficiencyOrder();
  if (work.due(20 * problem.setCount)) yield;
  relaxation.byGreedy();
  pacing.oweFirstAnswer(false);
  yield;
  if (relaxation.optimum !== null) return relaxation;
  if (relaxation.isSmall) {
    monitor.begin("relaxation", "simplex");
    yield* relaxation.solveExactly();
  } else if (!incumbent.isOptimal) {
    monitor.begin("relaxation", "PDHG");
    // The searches pick their cores by reduced cost, and need multipliers only as sharp as the gap that they have to close.
    yield* within(relaxation.approximate(ROUGH.gap), work, ROUGH.fraction * pacing.horizon);
    const sharp = Math.max(SHARP.minGap, (SHARP.ofAnswerGap * incumbent.gap) / (1 + incumbent.gap));
    yield* within(relaxation.approximate(sharp), work, SHARP.fraction * pacing.horizon);
  }
  return relaxation;
}

/** Greedy again, with each set's cost replaced by its reduced cost. */
function* lagrangianGreedy({ problem, incumbent, work, monitor }: Run, base: Assignment): Task {
  if (incumbent.isOptimal) return;
  monitor.begin(monitor.progressPhase, "Lagrangian greedy");
  const { reducedCost } = incumbent.certificate;
  const size = problem.cost.map((cost, j) => Math.max(0, -reducedCost[j]) + RESIDUAL_COST_FRACTION * cost);
  yield* fillAndOffer(Solution.from(problem, base), incumbent, work, { size });
}

function* roundByPaper(run: Run, base: Assignment, relaxation: Relaxation): Task {
  const { problem, work, pacing, findings } = run;
  const rounding = yield* roundRelaxation(run, relaxation);
  if (rounding) yield* complete(run, base, mostProfitable(rounding.candidates).assignment);
  if (!problem.disjoint || !isPaperModel(problem) || findings.guarantee === 1 / 2) return;
  const allowance = Math.min(MINOR_STEP_FRACTION * pacing.horizon, MAX_ITERATIVE_WORK);
  const outcome = yield* within(iterate(run, relaxation), work, allowance);
  if (outcome) yield* complete(run, base, outcome.iterated.assignment);
}
