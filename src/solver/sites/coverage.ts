/** The goals of `solve` and `cheapest`, with or without capacities. */

import { findSites } from "../../algorithms/assignment/siting/strategy.js";
import { decimalSum } from "../../base/decimal-sum.js";
import { ExactSums } from "../../model/exact.js";
import { chosenIn, valuesAt } from "../../model/indices.js";
import { COST } from "../../model/limits.js";
import { inCallersOrder } from "../../model/renumber.js";
import type { CheapestResult, Plan, Result } from "../../model/result.js";
import { hasSiteCapacities } from "../../model/service.js";
import { withFollowers } from "../../model/together.js";
import { leastCostGoal, mostValueGoal } from "../coverage-goals.js";
import type { AnyGoal } from "../goal.js";
import type { CheapestOptions, SolveOptions } from "../options.js";
import { type Name, planOf } from "../plan.js";
import type { Prepared } from "../prepare.js";
import { siteGoal } from "./goal.js";
import type { SiteQuestion } from "./question.js";

export function mostValueWithCapacities(prepared: Prepared, options: SolveOptions): AnyGoal<Result<Name>> {
  const [plain, common] = [mostValueGoal(prepared, options), commonParts(prepared)];
  if (!common) return plain;
  const question: SiteQuestion<Result<Name>> = {
    ...common,
    plain,
    aim: { seeks: "value" },
    figureOf: ({ assignment }) => prepared.problem.exact.earnedBy(chosenIn(assignment)),
    resultOf: (fields, upperBound) => ({ ...fields, upperBound, lpValue: null, guarantee: null }),
  };
  return siteGoal(question, options, findSites);
}

export function leastCostWithCapacities(prepared: Prepared, options: CheapestOptions): AnyGoal<CheapestResult<Name>> {
  const [plain, common] = [leastCostGoal(prepared, options), commonParts(prepared)];
  if (!common) return plain;
  const [{ exact, statedTarget }, target] = [prepared.problem, prepared.target as number];
  const question: SiteQuestion<CheapestResult<Name>, Plan<Name> & { cost: number }> = {
    ...common,
    plain,
    aim: { seeks: "cost", target, least: statedTarget, isImplied: options.target === undefined },
    figureOf: ({ assignment }) => exact.useOf(COST, chosenIn(assignment)).takeExact(),
    planOf: (assignment, service) => ({
      cost: decimalSum(valuesAt(common.checked.cost, chosenIn(assignment))),
      ...common.planOf(assignment, service),
    }),
    resultOf: ({ certificate, ...fields }, lowerBound) => ({
      ...fields,
      goal: "cheapest",
      target,
      lowerBound,
      certificate: { targetPrice: 0, ...certificate },
    }),
  };
  return siteGoal(question, options, findSites);
}

/** It is `null` if no site has a capacity. */
function commonParts({
  given,
  checked: { notes },
  problem,
  numbering,
}: Prepared): Pick<SiteQuestion<Result<Name>>, "checked" | "assignmentOf" | "planOf"> | null {
  if (!hasSiteCapacities(given)) return null;
  const checked = { ...given, notes };
  const sums = new ExactSums({ ...checked, together: null });
  return {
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
}
