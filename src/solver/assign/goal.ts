/** The goal of `assign`. */

import { type Answer, AssignmentIncumbent, type AssignmentRun } from "../../algorithms/assignment/incumbent.js";
import { OUT } from "../../algorithms/assignment/model/packing.js";
import { unitCount } from "../../algorithms/assignment/model/problem.js";
import { findAssignment, plainGreedy } from "../../algorithms/assignment/strategy.js";
import type { Frame } from "../../algorithms/engine/run.js";
import { memoised } from "../../base/collections.js";
import { decimalSum, nearestNumber } from "../../base/decimal-sum.js";
import { abridge, show } from "../../base/errors.js";
import { type Task, Work } from "../../base/work.js";
import { type NumberedEntry, numberedEntries, originOf } from "../../check/assign-start.js";
import type { Load, Origin } from "../../model/assign-loads.js";
import type { AssignResult } from "../../model/assign-result.js";
import { type Assignable, withOptional } from "../../model/assign-terms.js";
import { copiesOf, finder, nameOf, totalProfit } from "../../model/checked.js";
import type { Capacitated } from "../../model/service.js";
import type { Ending, Figures, Goal } from "../goal.js";
import type { SiteAim } from "../sites/aim.js";
import { certificateOf } from "./certificate.js";
import { type Compiled, compileAssignment } from "./compile.js";
import { judgeOf } from "./judge.js";
import { loadsOf, packingOf } from "./loads.js";
import type { AssignOptions } from "./options.js";
import { assignPlanOf, presentCopies } from "./plan.js";
import { GRACE_FACTOR, NEGLIGIBLE_GAP } from "./proof-limits.js";
import { plainReason, searchedReason } from "./reasons.js";

/** The default limit on work is about a second for a small instance, and this much more for each copy. */
const BASE_WORK = 3e8;
const WORK_PER_UNIT = 1e5;
/** Writing the result takes about a millisecond for this many copies. */
const UNITS_PER_MS = 80;

/** What a helper thread builds its problem from. The instance has no ids and no notes. */
export type Subject =
  | { readonly kind: "assignment"; readonly checked: Assignable; readonly origin: Origin | null }
  | { readonly kind: "sites"; readonly checked: Capacitated; readonly aim: SiteAim };

/** What the run knows of other threads. */
export interface Crew {
  follow(run: AssignmentRun, subject: Subject): void;
}

/** The run of one thread. `start` is the caller's earlier plan. */
export function assignmentRun(
  frame: Frame,
  compiled: Compiled,
  start: readonly Load[] | null,
  alternatives = 0,
): AssignmentRun {
  const { checked, origin, problem, isRounded } = compiled;
  const { work, monitor } = frame;
  return {
    ...frame,
    problem,
    incumbent: new AssignmentIncumbent(problem, judgeOf(compiled, work), alternatives, work, (what) =>
      monitor.noteImprovement(what),
    ),
    cautious: isRounded ? compileAssignment(checked, origin, "up").problem : null,
    start: start && packingOf(compiled, start),
  };
}

export function assignGoal(given: Assignable, options: AssignOptions): Goal<AssignResult, AssignmentRun, Crew> {
  const { moveCharge, alternatives = 0, algorithm } = options;
  const checked = withOptional(given, options.optional);
  const entries = options.start ? numberedEntries(checked, options.start, "options.start") : null;
  const start = entries && originOf(checked, entries, moveCharge ?? 0);
  const origin = moveCharge === undefined ? null : start;
  const compiled = compileAssignment(checked, origin);
  const { problem, chargeFactor } = compiled;
  const loadsIn = memoised(({ packing }: Answer) => loadsOf(compiled, packing, start?.loads ?? []));
  const judge = judgeOf(compiled, new Work());
  const figuresOf = memoised(
    (answer: Answer): Required<Pick<Figures, "value" | "objective">> => ({
      value: answer.packing.slotOf.includes(OUT)
        ? decimalSum(checked.profit, presentCopies(checked, loadsIn(answer)))
        : valueOfAll(checked),
      objective: problem.step > 0 ? answer.charge / chargeFactor : nearestNumber(judge.exactCharge(answer.packing)),
    }),
  );
  const boundOf = ({ answers: [best], bound, isOptimal }: AssignmentIncumbent): number => {
    if (!best) return Math.min(bound, compiled.worst) / chargeFactor;
    return isOptimal ? figuresOf(best).objective : Math.min(figuresOf(best).objective, bound / chargeFactor);
  };

  function* result({ incumbent }: AssignmentRun, ending: Ending): Task<AssignResult> {
    const { answers, hasAnswer, infeasibility, isOptimal } = incumbent;
    const loads = hasAnswer ? loadsIn(answers[0]) : [];
    yield;
    const plan = assignPlanOf(checked, loads, origin, hasAnswer);
    yield;
    const { doubt, ...certificate } = certificateOf(compiled, infeasibility === null ? incumbent.certificate : null);
    const proved = infeasibility === null ? boundOf(incumbent) : 0;
    // Where the two bounds differ only by rounding, the result states the one that can be checked.
    const isByPrices = proved <= certificate.bound + (isOptimal ? 0 : doubt) && infeasibility === null;
    const lowerBound = isByPrices ? Math.min(proved, certificate.bound) : proved;
    const openGap = hasAnswer || infeasibility !== null ? 0 : 1;
    return {
      version: 1,
      goal: "assign",
      status: hasAnswer ? (isOptimal ? "optimal" : "feasible") : infeasibility === null ? "unknown" : "infeasible",
      ...(infeasibility !== null && { reason: infeasibility }),
      stoppedBy: ending.stoppedBy,
      algorithm: ending.algorithm,
      lowerBound,
      gap: plan.objective > 0 ? (plan.objective - lowerBound) / plan.objective : openGap,
      total: totalProfit(checked),
      optional: checked.terms.optional,
      ...(entries && origin && { moveCharge, start: { knapsacks: entries } }),
      ...plan,
      contributions: loads
        .flatMap(({ items }) => items)
        .sort((a, b) => a - b)
        .map((item) => ({ id: String(nameOf(checked, "sets", item)), soleProfit: checked.profit[item] })),
      ...(alternatives > 0 && {
        alternatives: answers.slice(1).map((answer) => assignPlanOf(checked, loadsIn(answer), origin)),
      }),
      certificate: { ...certificate, boundSource: isByPrices ? "prices" : "search" },
      notes: [...checked.notes, ...(entries ? startNotes(checked, entries) : []), ...profitNotes(checked, options)],
      stats: ending.stats,
    };
  }

  return {
    checked,
    defaultWorkLimit: BASE_WORK + WORK_PER_UNIT * unitCount(problem),
    writingMs: unitCount(problem) / UNITS_PER_MS,
    graceFactor: GRACE_FACTOR,
    negligibleGap: NEGLIGIBLE_GAP,
    begin(frame, crew) {
      const run = assignmentRun(frame, compiled, start?.loads ?? null, alternatives);
      crew?.follow(run, { kind: "assignment", checked: { ...checked, ids: null, notes: [] }, origin });
      return run;
    },
    *strategy(run) {
      const { incumbent } = run;
      incumbent.infeasibility = plainReason(compiled);
      if (incumbent.infeasibility !== null) return;
      yield* (algorithm === "greedy" ? plainGreedy : findAssignment)(run);
      if (incumbent.isRefuted) incumbent.infeasibility = searchedReason(compiled);
    },
    gapBase: ({ charge }) => charge,
    figures: (incumbent) => ({
      value: 0,
      ...(incumbent.hasAnswer && figuresOf(incumbent.answers[0])),
      bound: boundOf(incumbent),
    }),
    result,
  };
}

const valueOfAll = memoised((checked: Assignable): number =>
  decimalSum(
    checked.profit,
    checked.profit.map((_, item) => (checked.rules.excluded[item] ? 0 : copiesOf(checked, item))),
  ),
);

function startNotes(checked: Assignable, entries: readonly NumberedEntry[]): string[] {
  const findKnapsack = finder(checked, "knapsacks");
  const gone = entries.filter(({ id, copy }) => !(copy <= checked.terms.counts[findKnapsack(id)]));
  const names = gone.map(({ id, copy }) => (findKnapsack(id) < 0 ? show(id) : `copy ${copy} of ${show(id)}`));
  return gone.length > 0
    ? [
        `the start uses ${abridge([...new Set(names)])}, which the instance does not have, so the items in there have to move`,
      ]
    : [];
}

function profitNotes({ terms, profit, groups }: Assignable, options: object): string[] {
  const areProfitsIdle = !terms.optional && !groups && profit.some((amount) => amount !== 1);
  return [
    ...(areProfitsIdle
      ? [
          "the profits do not count, since every item must be placed; with optional, an item may stay out at the loss of its profit",
        ]
      : []),
    ...("target" in options
      ? [
          "the option target is not read, since assign seeks the least charge; cheapest seeks the least cost for a target",
        ]
      : []),
  ];
}
