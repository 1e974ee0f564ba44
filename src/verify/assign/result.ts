/** Checks a result of `assign`. */

import { type Decimal, exceeds, nearestNumber } from "../../base/decimal-sum.js";
import { isAbsent, isAmount, isRow, type Row } from "../../base/values.js";
import { questionOf } from "../../check/assign-question.js";
import { type Assignable, worstObjective } from "../../model/assign-terms.js";
import { ClaimCheck, type Goal } from "../claims.js";
import type { Fault } from "../fault.js";
import { provedAssignBound } from "./bound.js";
import { AssignPlanCheck } from "./plan.js";
import { readAssignPrices } from "./prices.js";

const LEAST_OBJECTIVE: Goal<"objective"> = { boundKey: "lowerBound", figure: "objective", direction: -1 };

export interface AssignFindings {
  value: number;
  objective: number;
  certifiedBound: number | null;
  statusProved: boolean;
}

/** The result has a list of knapsacks. `hasAnswer` is what its status claims. */
export function checkAssignResult(given: Assignable, result: Row, hasAnswer: boolean, fault: Fault): AssignFindings {
  const { checked, origin } = questionOf(given, result);
  const plan = new AssignPlanCheck(checked, origin, fault).run(result, hasAnswer);
  const isEmpty = (result.knapsacks as unknown[]).length === 0;
  if (!hasAnswer && plan.isAnswer && !(isEmpty && result.status === "unknown"))
    fault("status", `is ${result.status}, but its own knapsacks hold an answer`);
  let before: Decimal | null = hasAnswer ? plan.objective : null;
  const alternatives = (Array.isArray(result.alternatives) ? result.alternatives : []).map((other, at) => {
    const place = `alternatives[${at}]`;
    if (!isRow(other) || !Array.isArray(other.knapsacks)) {
      fault(place, 'expected an object with a list "knapsacks"');
      return null;
    }
    const figures = new AssignPlanCheck(checked, origin, (key, message) => fault(`${place}.${key}`, message)).run(
      other,
      true,
    );
    if (before && exceeds(before, figures.objective)) fault(place, "is better than the answer before it");
    before = figures.objective;
    return figures.isAnswer ? figures.objective : null;
  });
  const prices = isAbsent(result.certificate) ? null : readAssignPrices(checked, result.certificate, fault);
  const claimed = [(result.certificate as Row | undefined)?.bound, result.lowerBound].find(isAmount) ?? Infinity;
  const bound = prices && provedAssignBound(checked, origin, prices, claimed);
  const proved = bound && {
    bound,
    provesInfeasible: nearestNumber(bound) > worstObjective(checked, origin?.moveCharge ?? 0),
  };
  const evidence = { answer: hasAnswer ? plan.objective : null, reached: plan.objective, alternatives, proved };
  return {
    value: nearestNumber(plan.value),
    objective: nearestNumber(plan.objective),
    certifiedBound: bound && nearestNumber(bound),
    statusProved: new ClaimCheck(result, LEAST_OBJECTIVE, evidence, fault).run(),
  };
}
