/** The order of work on sites with capacities: the start, the run without capacities, and then the search with them. */

import { greedyFleet } from "../../algorithms/assignment/siting/relocation.js";
import type { SitingOptions } from "../../algorithms/assignment/siting/strategy.js";
import type { Entrant } from "../../algorithms/engine/schedule.js";
import type { Task } from "../../base/work.js";
import type { SiteResult } from "./question.js";
import { plainReason, searchedReason } from "./reasons.js";
import { RELAXED, type RelaxedRun } from "./relaxed.js";
import type { SiteRun } from "./run.js";
import { explainShortfall } from "./shortfall.js";

/** While covering has no answer, the limits wait for this much work for each pair of a set and an item. That is enough for a greedy fleet. */
const FIRST_ANSWER_WORK = 200;
/**
 * The run without capacities goes first: for this fraction of the limit or of its own default limit, whichever is less, and up to a larger fraction while its
 * answers fit. Its first answers often overload a site although its best one does not.
 */
const HEAD_START = { always: 0.08, ofDefault: 0.4, whileFitting: 0.5 };

/** The engine's strategy for a question's aim. */
export type SiteSearch = (run: SiteRun, options: SitingOptions) => Task;

function isSettled({ incumbent }: SiteRun): boolean {
  return incumbent.isOptimal || incumbent.isRefuted || incumbent.infeasibility !== null;
}

function* firstAnswers(run: SiteRun, relaxed: RelaxedRun<SiteResult>): Task {
  const { incumbent, monitor } = run;
  if (run.start) {
    monitor.begin("greedy", "warm start");
    incumbent.offer(run.start);
    incumbent.offer(yield* run.spread(run.start));
  }
  monitor.begin("greedy", RELAXED);
  yield* relaxed.begin();
  incumbent.infeasibility ??= plainReason(run.compiled);
}

/** Tries the greedy fleet without capacities, and the one that is built for them. */
function* greedyAnswers(run: SiteRun, relaxed: RelaxedRun<SiteResult>): Task {
  if (!isSettled(run)) yield* relaxed.resume();
  if (run.compiled.aim.seeks === "worst" || isSettled(run)) return;
  run.monitor.begin("greedy", "greedy");
  yield* greedyFleet(run, run.cautious ?? run.problem, () => relaxed.seed);
}

/** With `isGreedy`, the search runs only while there is no answer. */
export function* solveSites(
  run: SiteRun,
  relaxed: RelaxedRun<SiteResult>,
  search: SiteSearch,
  isGreedy: boolean,
): Task {
  const { incumbent, monitor, pacing, work, compiled } = run;
  const { distances, covers } = compiled.checked;
  yield* firstAnswers(run, relaxed);
  if (isGreedy) yield* greedyAnswers(run, relaxed);
  if (isGreedy && (incumbent.hasAnswer || isSettled(run))) return;
  monitor.begin("search", RELAXED);
  const patience = work.done + (distances ? 0 : FIRST_ANSWER_WORK * covers.index.length);
  const isFirstAnswerDue = (): boolean => !incumbent.hasAnswer && work.done < patience;
  pacing.ignoresLimits = isFirstAnswerDue();
  const turn =
    work.done + Math.min(HEAD_START.always * pacing.horizon, HEAD_START.ofDefault * relaxed.defaultWorkLimit);
  const isWanted = (): boolean =>
    work.done < turn || (relaxed.isUnhindered && work.done < HEAD_START.whileFitting * pacing.horizon);
  if (!isSettled(run)) yield* relaxed.resume(isWanted);
  const entrant: Entrant = { name: RELAXED, phase: "search", task: relaxed.resume(), share: () => relaxed.share };
  for (const _ of isSettled(run) ? [] : search(run, { seed: () => relaxed.seed, others: [entrant] })) {
    if (isGreedy && incumbent.hasAnswer) return;
    pacing.ignoresLimits = isFirstAnswerDue();
    yield;
  }
  pacing.ignoresLimits = false;
  if (incumbent.isRefuted) incumbent.infeasibility ??= searchedReason(compiled);
  if (incumbent.infeasibility !== null && !relaxed.isInfeasible) yield* explainShortfall(run);
}
