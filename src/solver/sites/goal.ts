/** The goal of `solve`, `cheapest` or `nearest` where sites have capacities. */

import type { Answer } from "../../algorithms/assignment/incumbent.js";
import { greedyFleet } from "../../algorithms/assignment/siting/relocation.js";
import type { SitingOptions } from "../../algorithms/assignment/siting/strategy.js";
import type { Entrant } from "../../algorithms/engine/schedule.js";
import { memoised } from "../../base/collections.js";
import { nearestNumber } from "../../base/decimal-sum.js";
import { Random } from "../../base/random.js";
import type { Task } from "../../base/work.js";
import type { Plan } from "../../model/result.js";
import type { Crew } from "../assign/goal.js";
import { GRACE_FACTOR, NEGLIGIBLE_GAP } from "../assign/proof-limits.js";
import type { AnyGoal, Figures, Goal } from "../goal.js";
import type { SolveOptions } from "../options.js";
import type { Name } from "../plan.js";
import { readStart } from "../start.js";
import { exactFigure } from "./aim.js";
import { compileSites } from "./compile.js";
import { idleGoal } from "./idle.js";
import type { SiteQuestion, SiteResult } from "./question.js";
import { plainReason, searchedReason } from "./reasons.js";
import { RELAXED, RelaxedRun } from "./relaxed.js";
import { siteResultOf } from "./result.js";
import { type SiteRun, siteRun } from "./run.js";
import { areCapacitiesIdle } from "./service.js";
import { explainShortfall } from "./shortfall.js";
import { packingOfStart } from "./start.js";

/** The default limit on work is that without capacities, this much more, and this much more for each item. */
const MORE_WORK = 2.5e8;
const WORK_PER_ITEM = 1e5;
/** While covering has no answer, the limits wait for this much work for each pair of a set and an item. That is enough for a greedy fleet. */
const FIRST_ANSWER_WORK = 200;
/** Writing the service and the certificate takes about a millisecond for this many items. */
const ITEMS_PER_MS = 80;
/**
 * The run without capacities goes first: for this fraction of the limit or of its own default limit, whichever is less, and up to a larger fraction while its
 * answers fit. Its first answers often overload a site although its best one does not.
 */
const HEAD_START = { always: 0.08, ofDefault: 0.4, whileFitting: 0.5 };

/** `search` is the strategy for the question's aim. */
export function siteGoal<R extends SiteResult, P extends Plan<Name>>(
  question: SiteQuestion<R, P>,
  options: SolveOptions,
  search: (run: SiteRun, options: SitingOptions) => Task,
): AnyGoal<R> {
  const { checked, aim, plain } = question;
  if (areCapacitiesIdle(checked)) return idleGoal(checked, plain);
  const { start, alternatives = 0, algorithm } = options;
  // The session asks for the run before anything else.
  let run: SiteRun;
  let relaxed: RelaxedRun<R>;
  const figuresOf = memoised(({ packing, charge }: Answer): Omit<Figures, "bound"> & { figure: number } => {
    const service = run.judge.serviceOf(packing);
    const value = nearestNumber(exactFigure(checked, { seeks: "value" }, new Int32Array(0), service));
    if (aim.seeks === "value") return { value, figure: value };
    const { step, unscaled } = run.compiled.charges;
    const figure = step > 0 || aim.seeks === "worst" ? unscaled(charge) : nearestNumber(run.judge.figureOf(packing));
    return { value, figure, [aim.seeks === "cost" ? "cost" : "distance"]: figure };
  });
  const goal: Goal<R, SiteRun, Crew> = {
    checked,
    engine: "assignment",
    defaultWorkLimit: plain.defaultWorkLimit + MORE_WORK + WORK_PER_ITEM * checked.profit.length,
    writingMs: plain.writingMs + checked.profit.length / ITEMS_PER_MS,
    graceFactor: GRACE_FACTOR,
    negligibleGap: NEGLIGIBLE_GAP,
    begin(frame, crew) {
      const compiled = compileSites(checked, aim, frame.work);
      const assignment = start && readStart(checked, start);
      if (assignment) compiled.placer.hints.push(assignment);
      // The run without capacities keeps the frame's random numbers, so that it goes as it would alone.
      const own = { ...frame, random: new Random((options.seed ?? 1) + 1) };
      run = siteRun(own, compiled, assignment ? packingOfStart(compiled, start, assignment) : null, alternatives);
      relaxed = new RelaxedRun(question, run, frame.random);
      const covers = { start: checked.covers.start, index: checked.covers.index };
      crew?.follow(run, { kind: "sites", checked: { ...checked, covers, ids: null, notes: [] }, aim });
      return run;
    },
    *strategy() {
      const { incumbent, monitor, pacing, work, compiled } = run;
      const isSettled = (): boolean => incumbent.isOptimal || incumbent.isRefuted || incumbent.infeasibility !== null;
      if (run.start) {
        monitor.begin("greedy", "warm start");
        incumbent.offer(run.start);
        incumbent.offer(yield* run.spread(run.start));
      }
      monitor.begin("greedy", RELAXED);
      yield* relaxed.begin();
      incumbent.infeasibility ??= plainReason(compiled);
      if (algorithm === "greedy" && !isSettled()) yield* relaxed.resume();
      if (algorithm === "greedy" && aim.seeks !== "worst" && !isSettled()) {
        monitor.begin("greedy", "greedy");
        yield* greedyFleet(run, run.cautious ?? run.problem, () => relaxed.seed);
      }
      if (algorithm === "greedy" && (incumbent.hasAnswer || isSettled())) return;
      monitor.begin("search", RELAXED);
      const patience = work.done + (checked.distances ? 0 : FIRST_ANSWER_WORK * checked.covers.index.length);
      const isFirstAnswerDue = (): boolean => !incumbent.hasAnswer && work.done < patience;
      pacing.ignoresLimits = isFirstAnswerDue();
      const turn =
        work.done + Math.min(HEAD_START.always * pacing.horizon, HEAD_START.ofDefault * plain.defaultWorkLimit);
      const isWanted = (): boolean =>
        work.done < turn || (relaxed.isUnhindered && work.done < HEAD_START.whileFitting * pacing.horizon);
      if (!isSettled()) yield* relaxed.resume(isWanted);
      const entrant: Entrant = { name: RELAXED, phase: "search", task: relaxed.resume(), share: () => relaxed.share };
      for (const _ of isSettled() ? [] : search(run, { seed: () => relaxed.seed, others: [entrant] })) {
        if (algorithm === "greedy" && incumbent.hasAnswer) return;
        pacing.ignoresLimits = isFirstAnswerDue();
        yield;
      }
      pacing.ignoresLimits = false;
      if (incumbent.isRefuted) incumbent.infeasibility ??= searchedReason(compiled);
      if (incumbent.infeasibility !== null && !relaxed.isInfeasible) yield* explainShortfall(run);
    },
    gapBase: ({ charge, bound }) => (aim.seeks === "value" ? run.compiled.charges.worst - bound : charge),
    figures({ answers: [best], isOptimal }) {
      if (!best) return { value: 0, bound: run.boundOnFigure() };
      const { figure, ...figures } = figuresOf(best);
      const looser = aim.seeks === "value" ? Math.max : Math.min;
      return { ...figures, bound: isOptimal ? figure : looser(figure, run.boundOnFigure()) };
    },
    result: (_, ending) => siteResultOf(question, run, relaxed, ending, alternatives > 0),
  };
  return goal;
}
