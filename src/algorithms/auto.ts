/**
 * The default strategy: greedy for a first answer, the LP relaxation for a bound, the paper's rounding, presolve, and
 * then the portfolio's searches and proofs in turns.
 */

import { type Task, within } from "../base/work.js";
import { Relaxation } from "../lp/relaxation/relaxation.js";
import { type Assignment, isPaperModel } from "../model/problem.js";
import { type Conditional, meetsNeeds } from "../model/properties.js";
import { withRows } from "../model/rule-rows.js";
import { descendAndOffer } from "./construction/descent.js";
import { fillAndOffer, greedy } from "./construction/greedy.js";
import { Hints } from "./engine/hints.js";
import { structureOf } from "./engine/method.js";
import type { Run } from "./engine/run.js";
import { runSchedule, type ScheduledMethod } from "./engine/schedule.js";
import { roundValues } from "./formulations/sets/root.js";
import { placeRequired } from "./methods/feasibility/required.js";
import { meetRules } from "./methods/feasibility/rules.js";
import { iterate, roundRelaxation } from "./methods/paper/algorithms.js";
import { mostProfitable } from "./methods/paper/round.js";
import { noteOptimum, startRelaxation } from "./methods/proof/relaxation-methods.js";
import { completeAlternatives, findAlternatives } from "./methods/search/alternatives.js";
import { annealBriefly, annealing } from "./methods/search/anneal-rounds.js";
import { PORTFOLIO, relaxationMethod } from "./portfolio.js";
import { presolve } from "./presolve/presolve.js";
import { Solution } from "./state/solution.js";

/**
 * PDHG first goes on to a rough gap, since an answer without a bound says little, and then until its gap is small beside that
 * of the best answer. Its work for each does not depend on the run's limit, so a longer limit does not put off the searches.
 */
const ROUGH = { gap: 1e-2, work: 1.25e8, workPerNonzero: 250 } as const;
const SHARP = { ofAnswerGap: 1 / 60, minGap: 2e-4, work: 1e8, workPerNonzero: 60 } as const;
/** From this many nonzeros on, the bound takes so long that a short run of annealing comes first. It gets this much work for each. */
const EARLY_ANNEALING = { minNonzeros: 300_000, workPerNonzero: 8 } as const;
const MANY_SETS = 1000;
/** Beyond both of these, presolve is skipped. No tree can take such a problem, and the searches work on cores, which are as small without it. */
const VAST = { nonzeros: 1e7, chosenSets: 5000 } as const;
/** The fraction of the run for a step that seldom changes the best answer. */
const MINOR_STEP_FRACTION = 1 / 20;
/** Algorithm 3 only adds a guarantee, so it gets a few milliseconds at most. */
const MAX_ITERATIVE_WORK = 2e6;

const PAPERS_ROUNDING: Conditional = { needs: ["binary", "most value", "no side rows", "no group rows"] };

/** The steps that differ by objective. The caller brings them, so a bundle holds only those of the goals that it imports. */
export interface ObjectiveSteps {
  /** Runs where greedy has found no answer. `base` places the required sets. */
  findAnswer(run: Run, base: Assignment): Task;
  readonly Relaxation: typeof Relaxation;
  /** Makes answers from the relaxation. */
  round(run: Run, base: Assignment, relaxation: Relaxation): Task;
  readonly portfolio: readonly ScheduledMethod[];
}

export const MOST_VALUE_STEPS: ObjectiveSteps = {
  findAnswer: meetRules,
  Relaxation,
  round: (run, base, relaxation) =>
    meetsNeeds(run.problem, PAPERS_ROUNDING) ? roundByPaper(run, base, relaxation) : roundLargest(run, relaxation),
  portfolio: PORTFOLIO,
};

/**
 * `steps` must be those of the problem's objective. With `trustsStart`, the run's start is a good answer, and greedy builds
 * no other.
 */
export function* auto(run: Run, steps: ObjectiveSteps, trustsStart = false): Task {
  const { incumbent, team } = run;
  const base = yield* placeRequired(run);
  if (!base) return;
  do {
    // Hints name the sets of one round's presolved problem.
    const round = { ...run, hints: new Hints(), problem: withRows(run.problem, incumbent.lazyRows.beginRound()) };
    team?.follow(round);
    try {
      yield* within(
        solveRound(round, steps, base, trustsStart),
        run.work,
        Infinity,
        () => incumbent.lazyRows.needsRestart,
      );
    } finally {
      team?.follow(null);
    }
  } while (incumbent.lazyRows.needsRestart && !incumbent.isSettled);
  if (incumbent.hasAnswer) yield* completeAlternatives(run);
}

/** The whole strategy, on the rows that are enforced so far. `base` places the required sets. */
function* solveRound(run: Run, steps: ObjectiveSteps, base: Assignment, trustsStart: boolean): Task {
  const { problem, incumbent, work, pacing, monitor } = run;
  if (run.start) {
    monitor.begin("greedy", "warm start");
    yield* complete(run, base, run.start);
  }
  if (!trustsStart) {
    monitor.begin("greedy", "greedy");
    yield* greedy(problem, base, incumbent, work);
  }
  if (incumbent.lazyRows.needsRestart) return;
  // In the paper's model without overlap, one more sort gives the LP's optimum, so the first answer comes with it.
  pacing.ignoresLimits &&= meetsNeeds(problem, { needs: ["disjoint", "most value"] }) && isPaperModel(problem);
  yield;
  if (!incumbent.hasAnswer) yield* steps.findAnswer(run, base);
  if (!incumbent.hasAnswer) return;
  yield* descend(run);
  const relaxation = yield* bound(run, steps);
  noteOptimum(run, relaxation);
  if (incumbent.lazyRows.needsRestart) return;
  yield* steps.round(run, base, relaxation);
  if (!incumbent.isOptimal) {
    yield* within(findAlternatives(run), work, MINOR_STEP_FRACTION * pacing.horizon);
    monitor.begin("presolve", "presolve");
    const isVast = problem.nonzeroCount > VAST.nonzeros && incumbent.chosenCount > VAST.chosenSets;
    const smaller = isVast ? problem : yield* presolve(problem, work);
    yield;
    yield* runSchedule(smaller, run, [...steps.portfolio, relaxationMethod(relaxation)]);
  }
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

/**
 * Fast interchange is quick, and gains much where sets overlap or `maxSets` misleads greedy. Under `best`, the relaxation also
 * starts from its answer.
 */
function* descend(run: Run): Task {
  const { problem, incumbent, work, monitor } = run;
  const hasOnlyCountUses = problem.hasUses && !problem.hasNamedUses;
  if ((problem.disjoint && !hasOnlyCountUses) || incumbent.isOptimal) return;
  // With disjoint sets or few needs, each swap looks at every set, so a sweep is slow. The LP's rounding is then the better start.
  if (problem.setCount > MANY_SETS && (problem.disjoint || structureOf(problem, run).hasFewNeeds)) return;
  monitor.begin("greedy", "fast interchange");
  yield* descendAndOffer(problem, incumbent.entries[0].assignment, incumbent, work);
  if (problem.nonzeroCount < EARLY_ANNEALING.minNonzeros || incumbent.isOptimal) return;
  monitor.begin("greedy", annealing.name);
  yield* annealBriefly(problem, run, EARLY_ANNEALING.workPerNonzero * problem.nonzeroCount);
}

function* bound(run: Run, steps: ObjectiveSteps): Task<Relaxation> {
  const { problem, incumbent, work, pacing, monitor } = run;
  const relaxation = startRelaxation(run, steps.Relaxation);
  relaxation.knownAnswer = incumbent.entries[0].assignment;
  relaxation.efficiencyOrder();
  if (work.due(20 * problem.setCount)) yield;
  relaxation.byGreedy();
  pacing.ignoresLimits = false;
  yield;
  if (relaxation.optimum !== null) return relaxation;
  if (relaxation.isSmall) {
    monitor.begin("relaxation", "simplex");
    yield* relaxation.solveExactly();
  } else if (!incumbent.isOptimal) {
    monitor.begin("relaxation", "PDHG");
    // The searches pick their cores by reduced cost, and need multipliers only as sharp as the gap that they have to close.
    yield* within(relaxation.approximate(ROUGH.gap), work, ROUGH.work + ROUGH.workPerNonzero * problem.nonzeroCount);
    const sharp = Math.max(SHARP.minGap, (SHARP.ofAnswerGap * incumbent.gap) / (1 + incumbent.gap));
    const allowance = Math.max(SHARP.work, SHARP.workPerNonzero * problem.nonzeroCount);
    yield* relaxation.approximate(sharp, { allowance });
  }
  return relaxation;
}

export function* roundLargest(run: Run, relaxation: Relaxation): Task {
  const { problem, incumbent, monitor } = run;
  if (incumbent.isOptimal) return;
  monitor.begin("rounding", "LP rounding");
  const totals = relaxation.point()?.totals(problem.setCount);
  if (totals) yield* roundValues(problem, totals, run);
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
