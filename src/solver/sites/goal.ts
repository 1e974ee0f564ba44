/** The goal of `solve`, `cheapest` or `nearest` where sites have capacities. */

import type { Answer } from "../../algorithms/assignment/incumbent.js";
import { memoised } from "../../base/collections.js";
import { nearestNumber } from "../../base/decimal-sum.js";
import { Random } from "../../base/random.js";
import type { Plan } from "../../model/result.js";
import type { Crew } from "../assign/goal.js";
import { GRACE_FACTOR, NEGLIGIBLE_GAP } from "../assign/proof-limits.js";
import type { AnyGoal, Figures, Goal } from "../goal.js";
import type { SolveOptions } from "../options.js";
import type { Name } from "../plan.js";
import { readStart } from "../start.js";
import { servedValue } from "./aim.js";
import { compileSites } from "./compile.js";
import { idleGoal } from "./idle.js";
import type { SiteQuestion, SiteResult } from "./question.js";
import { RelaxedRun } from "./relaxed.js";
import { siteResultOf } from "./result.js";
import { type SiteRun, siteRun } from "./run.js";
import { areCapacitiesIdle } from "./service.js";
import { packingOfStart } from "./start.js";
import { type SiteSearch, solveSites } from "./strategy.js";

/** The default limit on work is that without capacities, this much more, and this much more for each item. */
const MORE_WORK = 2.5e8;
const WORK_PER_ITEM = 1e5;
/** Writing the service and the certificate takes about a millisecond for this many items. */
const ITEMS_PER_MS = 80;

export function siteGoal<R extends SiteResult, P extends Plan<Name>>(
  question: SiteQuestion<R, P>,
  options: SolveOptions,
  search: SiteSearch,
): AnyGoal<R> {
  const { checked, aim, plain } = question;
  if (areCapacitiesIdle(checked)) return idleGoal(checked, plain);
  const { start, alternatives = 0, algorithm } = options;
  // The session asks for the run before anything else.
  let run: SiteRun;
  let relaxed: RelaxedRun<R>;
  const figuresOf = memoised(({ packing, charge }: Answer): Omit<Figures, "bound"> & { figure: number } => {
    const service = run.judge.serviceOf(packing);
    const value = nearestNumber(servedValue(checked, service));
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
    strategy: () => solveSites(run, relaxed, search, algorithm === "greedy"),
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
