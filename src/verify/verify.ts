/**
 * Checks a result against its instance, in exact decimal arithmetic. This folder shares only the input checks and the
 * definitions of degrees of coverage, distances, scaled limits and the sites' payments with the solver, so it can be audited alone.
 */

import { nearestNumber } from "../base/decimal-sum.js";
import { refuse, show } from "../base/errors.js";
import { isAbsent, isAmount, isRow, type Row } from "../base/values.js";
import { checkForAnyGoal } from "../check/for-result.js";
import type { AssignInstance } from "../model/assign-instance.js";
import { isAssign } from "../model/assign-result.js";
import type { Assignable } from "../model/assign-terms.js";
import { type Checked, totalProfit } from "../model/checked.js";
import type { Located } from "../model/distances.js";
import type { AnyInstance } from "../model/instance.js";
import type { Measure } from "../model/result.js";
import { hasSiteCapacities } from "../model/service.js";
import { type Choice, checkRanking, selectionOf } from "./alternatives.js";
import { checkAssignResult } from "./assign/result.js";
import { ClaimCheck, HIGHEST_VALUE, LEAST_DISTANCE, LOWEST_COST } from "./claims.js";
import { checkContributions } from "./contributions.js";
import { type ProvedBound, provedLowerBound, provedUpperBound, type TermsOf } from "./exact-bound.js";
import type { Fault } from "./fault.js";
import { provedDistance } from "./nearest-bound.js";
import { PlanCheck } from "./plan.js";
import { readPrices } from "./prices.js";
import { checkRunFigures } from "./run-figures.js";
import { siteTerms } from "./site-bound.js";
import { checkStrays } from "./strays.js";
import { atScaleOf, checkCopiedFigures, isSweepPoint } from "./sweep-point.js";

/** What `verify` found. */
export interface Verification {
  /** Whether nothing is wrong. */
  ok: boolean;
  /** Each fault, with its place in the result. */
  problems: string[];
  /** The profit that the result's sets really cover. */
  value: number;
  /** For a result of `cheapest`: what its sets really cost. */
  cost?: number;
  /** For a result of `nearest`: the distance that its sets really give, by its measure. */
  distance?: number;
  /** For a result of `assign`: what its plan really pays and loses. */
  objective?: number;
  /** The bound that the certificate's prices give, or `null` without one. A search may have proved a sharper one. */
  certifiedBound: number | null;
  /** Whether the certificate itself proves the result's `optimal` or `infeasible`. It is false for a proof by search. */
  statusProved: boolean;
}

const MAX_FAULTS = 50;
const STATUSES: readonly unknown[] = ["optimal", "feasible", "infeasible", "unknown"];

/**
 * Recomputes a result's loads, value and certificate, and checks every capacity, rule and claim. Fields that the result
 * leaves out are not checked, so another solver's answer needs only `knapsacks`. Throws `InputError` if that is missing.
 * A point of a sweep is checked against the instance at the point's scale.
 */
export function verify(instance: AnyInstance | AssignInstance, result: unknown): Verification {
  const problems: string[] = [];
  const fault: Fault = (place, message) => {
    if (problems.length < MAX_FAULTS) problems.push(`${place}: ${message}`);
  };
  const isPoint = isSweepPoint(result);
  if (isPoint) checkCopiedFigures(result, fault);
  const findings = isPoint
    ? checkResult(atScaleOf(result, checkForAnyGoal(instance, result.result)), result.result, within("result.", fault))
    : checkResult(checkForAnyGoal(instance, result), result, fault);
  const ok = problems.length === 0;
  return { ok, problems, ...findings, statusProved: ok && findings.statusProved };
}

function within(prefix: string, fault: Fault): Fault {
  return (place, message) => fault(prefix + place, message);
}

function checkResult(checked: Checked, result: unknown, fault: Fault): Omit<Verification, "ok" | "problems"> {
  if (!isRow(result) || !Array.isArray(result.knapsacks))
    refuse("result", 'expected an object with a list "knapsacks"');
  if (!isAbsent(result.version) && result.version !== 1)
    refuse("result.version", `this release reads version 1, found ${show(result.version)}`);
  const { status } = result;
  if (!isAbsent(status) && !STATUSES.includes(status)) fault("status", `${show(status)} is not a status`);
  const hasAnswer = status !== "infeasible" && status !== "unknown";
  const findings = isAssign(result)
    ? checkAssignResult(checked as Assignable, result, hasAnswer, fault)
    : checkCoverageResult(checked, result, hasAnswer, fault);
  const total = totalProfit(checked);
  if (!isAbsent(result.total) && result.total !== total)
    fault("total", `is ${show(result.total)}, but all items are worth ${total}`);
  checkRunFigures(result, hasAnswer ? findings.value : 0, total, fault);
  return findings;
}

function checkCoverageResult(
  checked: Checked,
  result: Row,
  hasAnswer: boolean,
  fault: Fault,
): Omit<Verification, "ok" | "problems"> {
  const { status } = result;
  const target = result.goal === "cheapest" ? targetOf(result) : null;
  const goal = checked.distances ? LEAST_DISTANCE : target === null ? HIGHEST_VALUE : LOWEST_COST;
  const plan = checkPlan(checked, result, hasAnswer, target, measureOf(result), fault);
  if (!hasAnswer && plan.isAnswer) fault("status", `is ${status}, but its own knapsacks hold an answer`);
  const others = checkAlternatives(checked, result, target, fault);
  const alternatives = others.map((other) => other?.[goal.figure] ?? null);
  const proved = provedBound(checked, result, target, fault);
  const answer = hasAnswer ? plan[goal.figure] : null;
  const isStatusProved = new ClaimCheck(
    result,
    goal,
    { answer, reached: plan[goal.figure], alternatives, proved },
    fault,
  ).run();
  checkRanking(hasAnswer && plan.isAnswer ? plan : null, others, goal, fault);
  return {
    value: nearestNumber(plan.value),
    ...(target !== null && { cost: nearestNumber(plan.cost) }),
    ...(checked.distances && { distance: nearestNumber(plan.distance) }),
    certifiedBound: proved && nearestNumber(proved.bound),
    statusProved: isStatusProved,
  };
}

function targetOf({ target }: Row): number {
  return isAmount(target) ? target : refuse("result.target", `expected a number, 0 or more, found ${show(target)}`);
}

function checkPlan(
  checked: Checked,
  plan: Row,
  claimsAnswer: boolean,
  target: number | null,
  measure: Measure,
  fault: Fault,
): Choice {
  const check = new PlanCheck(checked, fault, "");
  const figures = check.run(plan, claimsAnswer, target, measure);
  checkStrays(checked, plan, fault);
  checkContributions(checked, check.taken, plan.contributions, fault, check.service);
  return { ...figures, selection: selectionOf(check.taken) };
}

/** Returns the figures of each alternative, or `null` for one that is no answer. */
function checkAlternatives(checked: Checked, result: Row, target: number | null, fault: Fault): (Choice | null)[] {
  return Array.from(Array.isArray(result.alternatives) ? result.alternatives : [], (plan, at) => {
    if (!isRow(plan) || !Array.isArray(plan.knapsacks)) {
      fault(`alternatives[${at}]`, 'expected an object with a list "knapsacks"');
      return null;
    }
    const figures = checkPlan(checked, plan, true, target, measureOf(result), within(`alternatives[${at}].`, fault));
    return figures.isAnswer ? figures : null;
  });
}

function measureOf({ goal, measure }: Row): Measure {
  if (goal !== "nearest" || isAbsent(measure)) return "total";
  return measure === "total" || measure === "worst"
    ? measure
    : refuse("result.measure", `expected total or worst, found ${show(measure)}`);
}

function provedBound(checked: Checked, result: Row, target: number | null, fault: Fault): ProvedBound | null {
  const { certificate } = result;
  const prices = isAbsent(certificate) ? null : readPrices(checked, certificate, target !== null, fault);
  if (!prices) return null;
  const stated = [(certificate as Row).bound, result.lowerBound, result.upperBound].find(isAmount);
  const radius = result.status === "infeasible" ? Infinity : (stated ?? 0);
  const measure = measureOf(result);
  const boundBy = (termsOf?: TermsOf): ProvedBound => {
    if (checked.distances) return provedDistance(checked as Located, measure, prices, radius, termsOf);
    return target === null
      ? provedUpperBound(checked, prices, termsOf)
      : provedLowerBound(checked, target, prices, termsOf);
  };
  if (!hasSiteCapacities(checked) || !prices.item) return boundBy();
  const isRadius = checked.distances && (measure === "worst" || radius === Infinity);
  const isSharper = (a: number, b: number): boolean => (checked.distances || target !== null ? a > b : a < b);
  // Each of these holds under capacities, and takes longer than the one before. They are tried until one gives the stated bound.
  let best = boundBy();
  for (const effort of [0, 1]) {
    if (stated !== undefined && !isSharper(stated, nearestNumber(best.bound))) break;
    const other = boundBy(siteTerms(checked, prices.item, isRadius ? radius : null, effort));
    const { bound } = isSharper(nearestNumber(other.bound), nearestNumber(best.bound)) ? other : best;
    best = { bound, provesInfeasible: best.provesInfeasible || other.provesInfeasible };
  }
  return best;
}
