/** The goals of `solve` and `cheapest`, with or without capacities. */

import { findSites } from "../../algorithms/assignment/siting/strategy.js";
import { ExactSums } from "../../model/exact.js";
import { chosenIn } from "../../model/indices.js";
import { COST } from "../../model/limits.js";
import { inCallersOrder } from "../../model/renumber.js";
import type { CheapestResult, Result, ResultBase } from "../../model/result.js";
import { hasSiteCapacities } from "../../model/service.js";
import { withFollowers } from "../../model/together.js";
import { leastCostGoal, mostValueGoal } from "../coverage-goals.js";
import type { AnyGoal } from "../goal.js";
import type { SolveOptions } from "../options.js";
import { type Name, planOf } from "../plan.js";
import type { Prepared } from "../prepare.js";
import { siteGoal } from "./goal.js";
import type { SiteQuestion } from "./question.js";

export function mostValueWithCapacities(prepared: Prepared, options: SolveOptions): AnyGoal<Result<Name>> {
  return withCapacities(prepared, options, {
    plain: mostValueGoal(prepared, options),
    aim: { seeks: "value" },
    figureOf: ({ assignment }) => prepared.problem.exact.earnedBy(chosenIn(assignment)),
  });
}

export function leastCostWithCapacities(prepared: Prepared, options: SolveOptions): AnyGoal<CheapestResult<Name>> {
  const { exact, statedTarget } = prepared.problem;
  return withCapacities(prepared, options, {
    plain: leastCostGoal(prepared, options),
    aim: { seeks: "cost", target: prepared.target as number, least: statedTarget },
    figureOf: ({ assignment }) => exact.useOf(COST, chosenIn(assignment)).takeExact(),
  });
}

function withCapacities<R extends ResultBase<Name>>(
  { given, checked: { notes }, problem, numbering }: Prepared,
  options: SolveOptions,
  own: Pick<SiteQuestion<R>, "plain" | "aim" | "figureOf">,
): AnyGoal<R> {
  if (!hasSiteCapacities(given)) return own.plain;
  const checked = { ...given, notes };
  const sums = new ExactSums({ ...checked, together: null });
  const question: SiteQuestion<R> = {
    ...own,
    checked,
    assignmentOf: ({ assignment }) => inCallersOrder(withFollowers(problem.exact.ties, assignment), numbering?.sets),
    planOf: (assignment, service) =>
      planOf(
        checked,
        sums,
        assignment,
        service.map((site) => +(site >= 0)),
      ),
  };
  return siteGoal(question, options, findSites);
}
