/** Writes what a run on sites with capacities found as a result, in the caller's ids. */

import { type Packing, Usage } from "../../algorithms/assignment/model/packing.js";
import { withoutRedundant } from "../../algorithms/assignment/siting/spread.js";
import { nearestNumber } from "../../base/decimal-sum.js";
import type { Task } from "../../base/work.js";
import { nameOf, totalProfit } from "../../model/checked.js";
import { presentSets } from "../../model/distances.js";
import { chosenIn } from "../../model/indices.js";
import { type Assignment, emptyAssignment } from "../../model/problem.js";
import type { Plan } from "../../model/result.js";
import { type Service, SiteLoads, UNSERVED } from "../../model/service.js";
import type { Ending } from "../goal.js";
import type { Name } from "../plan.js";
import { exactFigure } from "./aim.js";
import { certificateOf, type PricedBound } from "./certificate.js";
import type { CommonFields, SiteQuestion, SiteResult } from "./question.js";
import { tooLargeText } from "./reasons.js";
import type { RelaxedRun } from "./relaxed.js";
import type { SiteRun } from "./run.js";
import { completed, serviceKeys } from "./service.js";
import { packingOf } from "./start.js";

interface ServedAnswer {
  readonly assignment: Assignment;
  readonly present: Int32Array;
  readonly service: Service;
}

/** The best answer. In covering it loses its redundant sites, the dearest first. */
function* leanAnswer(run: SiteRun): Task<Packing> {
  const { compiled, incumbent, judge, problem, cautious } = run;
  const { checked, sites } = compiled;
  const [{ packing }] = incumbent.answers;
  if (checked.distances) return packing;
  const chosen = packing.facility.filter((k) => !checked.existing[sites[k]]);
  const order = chosen.sort((a, b) => checked.cost[sites[b]] - checked.cost[sites[a]]);
  const lean = yield* withoutRedundant(cautious ?? problem, packing, order, run);
  const usage = new Usage(problem, lean);
  return usage.fits() && usage.charge <= new Usage(problem, packing).charge && judge.accepts(lean, usage)
    ? lean
    : packing;
}

/** Only the best answer may gain by being completed, or the others could pass it. */
function answerOf({ compiled, judge }: SiteRun, packing: Packing, isBest: boolean): ServedAnswer {
  const { checked, aim } = compiled;
  const [assignment, own] = [judge.assignmentOf(packing), judge.serviceOf(packing)];
  const present = presentSets(checked, (j) => assignment[j] >= 0);
  const service = isBest || aim.seeks === "cost" ? completed(checked, present, own) : own;
  return { assignment, present, service };
}

/** The better of the two certificates: that with the capacities, and that of the run without them. */
function* bestCertificate<R extends SiteResult>(
  run: SiteRun,
  relaxed: RelaxedRun<R>,
  ending: Ending,
): Task<PricedBound> {
  const { compiled, incumbent } = run;
  const isBetter = (a: number, b: number): boolean => (compiled.aim.seeks === "value" ? a < b : a > b);
  // For `nearest`, the certificate of an instance without an answer has no bound on the distance.
  if (compiled.checked.distances && incumbent.infeasibility !== null && !relaxed.isInfeasible)
    return certificateOf(compiled, null);
  const own = incumbent.certificate && !relaxed.isInfeasible && certificateOf(compiled, incumbent.certificate);
  yield;
  if (own && !isBetter(relaxed.bound, own.bound)) return own;
  const { certificate } = yield* relaxed.result(ending);
  return own && !isBetter(certificate.bound, own.bound) ? own : certificate;
}

export function* siteResultOf<R extends SiteResult, P extends Plan<Name>>(
  question: SiteQuestion<R, P>,
  run: SiteRun,
  relaxed: RelaxedRun<R>,
  ending: Ending,
  wantsAlternatives: boolean,
): Task<R> {
  const { compiled, incumbent, judge } = run;
  const { checked, aim } = compiled;
  const { infeasibility, hasAnswer } = incumbent;
  const assignment = emptyAssignment(compiled.bare.problem);
  const none = {
    assignment,
    present: presentSets(checked, () => false),
    service: new Int32Array(checked.profit.length).fill(UNSERVED),
  };
  const lean = hasAnswer ? yield* leanAnswer(run) : null;
  const best = lean ? answerOf(run, lean, true) : none;
  const others = incumbent.answers
    .slice(1)
    .filter(({ packing }) => judge.identify(packing) !== judge.identify(lean as Packing))
    .map(({ packing }) => answerOf(run, packing, false));
  yield;
  const planOf = ({ assignment, present, service }: ServedAnswer): P => ({
    ...question.planOf(assignment, service),
    ...serviceKeys(checked, present, service),
  });
  const plan = planOf(best);
  const soleProfitOf = new SiteLoads(checked, best.service).soleProfits(best.present);
  yield;
  const certificate = yield* bestCertificate(run, relaxed, ending);
  if (hasAnswer) {
    incumbent.offer(packingOf(compiled, best.assignment, (i) => best.service[i]));
    run.tightenTo(certificate.bound);
  }
  const { isOptimal } = incumbent;
  const figure = nearestNumber(exactFigure(checked, aim, chosenIn(best.assignment), best.service));
  const [sharper, looser] = aim.seeks === "value" ? [Math.min, Math.max] : [Math.max, Math.min];
  const proved = sharper(run.boundOnFigure(), certificate.bound);
  const bound = isOptimal || infeasibility !== null ? figure : hasAnswer ? looser(figure, proved) : proved;
  const isOpen = !hasAnswer && infeasibility === null;
  const tooLarge = aim.seeks === "value" || aim.seeks === "cost" ? tooLargeText(compiled) : null;
  const fields: CommonFields<P> = {
    version: 1,
    status: hasAnswer ? (isOptimal ? "optimal" : "feasible") : isOpen ? "unknown" : "infeasible",
    ...(infeasibility !== null && { reason: infeasibility }),
    stoppedBy: isOptimal && ending.stoppedBy === "finished" ? "proof" : ending.stoppedBy,
    algorithm: ending.algorithm,
    total: totalProfit(checked),
    gap: isOpen && aim.seeks !== "value" ? 1 : Math.abs(bound - figure) / Math.max(bound, figure) || 0,
    ...plan,
    contributions: Array.from(chosenIn(best.assignment), (j) => ({
      id: nameOf(checked, "sets", j),
      soleProfit: soleProfitOf(j),
    })),
    ...(wantsAlternatives && { alternatives: others.map(planOf) }),
    certificate: {
      ...certificate,
      boundSource: sharper(bound, certificate.bound) === certificate.bound ? "prices" : "search",
    },
    notes: [...checked.notes, ...(tooLarge ? [tooLarge] : [])],
    stats: ending.stats,
  };
  return question.resultOf(fields, bound);
}
