/** Checks a result against its instance. It shares no code with the solver, and adds up in exact decimal arithmetic. */

import { refuse, show } from "../base/errors.js";
import { isAbsent, isAmount, isRow, type Row } from "../base/values.js";
import type { Certified } from "../check/bound.js";
import { certifiedBound, certifiedCost, type Fault } from "../check/bound.js";
import { checkFor } from "../check/target.js";
import type { Checked } from "../model/checked.js";
import { totalProfit } from "../model/checked.js";
import type { AnyInstance } from "../model/instance.js";
import { PlanCheck } from "./plan.js";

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
  /** The bound that the certificate's prices give, or `null` without one. A search may have proved a sharper one. */
  certifiedBound: number | null;
}

const MAX_FAULTS = 50;
/** Bounds are recomputed in floating point, so they are compared to this share. */
const BOUND_TOLERANCE = 1e-9;

/**
 * Recomputes a result's loads, value and certificate, and checks every capacity and rule. Fields that the result leaves
 * out are not checked, so another solver's answer needs only `knapsacks`. Throws `InputError` if that is missing.
 */
export function verify(instance: AnyInstance, result: unknown): Verification {
  const checked = checkFor(instance, result);
  if (!isRow(result) || !Array.isArray(result.knapsacks))
    refuse("result", 'expected an object with a list "knapsacks"');
  if (!isAbsent(result.version) && result.version !== 1)
    refuse("result.version", `this release reads version 1, found ${show(result.version)}`);
  const problems: string[] = [];
  const fault = (place: string, message: string): void =>
    void (problems.length < MAX_FAULTS && problems.push(`${place}: ${message}`));
  const { status, goal } = result;
  const hasAnswer = status !== "infeasible" && status !== "unknown";
  if (!isAbsent(status) && !["optimal", "feasible", "infeasible", "unknown"].includes(status as string))
    fault("status", `${show(status)} is not a status`);
  const target = goal === "cheapest" ? targetOf(result) : null;
  const figures = checkPlan(checked, result, hasAnswer ? target : null, fault, "", hasAnswer);
  for (const [at, plan] of (Array.isArray(result.alternatives) ? result.alternatives : []).entries()) {
    if (isRow(plan) && Array.isArray(plan.knapsacks))
      checkPlan(checked, plan, target, fault, `alternatives[${at}].`, true);
    else fault(`alternatives[${at}]`, 'expected an object with a list "knapsacks"');
  }
  if (!hasAnswer && !checked.rules.required.includes(1) && figures.value >= (target ?? 0))
    fault("status", `is ${status}, but nothing is required, so an answer exists`);
  const { certificate } = result;
  let bound: Certified | null = null;
  if (target === null) {
    if (!isAbsent(certificate)) bound = certifiedBound(checked, certificate, fault);
    checkClaims(result, figures.value, bound && hasAnswer ? bound.computed : null, fault);
  } else {
    if (!isAbsent(certificate)) bound = certifiedCost(checked, target, certificate, fault);
    if (hasAnswer) checkCostClaims(result, figures.cost as number, bound?.computed ?? null, fault);
  }
  if (!isAbsent(result.total) && result.total !== totalProfit(checked))
    fault("total", `is ${show(result.total)}, but all items are worth ${totalProfit(checked)}`);
  return { ok: problems.length === 0, problems, ...figures, certifiedBound: bound?.safe ?? null };
}

function targetOf({ target }: Row): number {
  return isAmount(target) ? target : refuse("result.target", `expected a number, 0 or more, found ${show(target)}`);
}

/** Returns the plan's true value and, if it has a target to reach, its true cost. */
function checkPlan(
  checked: Checked,
  plan: Row,
  target: number | null,
  fault: Fault,
  prefix: string,
  hasAnswer: boolean,
): { value: number; cost?: number } {
  const planCheck = new PlanCheck(checked, fault, prefix);
  const value = planCheck.run(plan, hasAnswer);
  if (target === null) return { value };
  const { cost } = planCheck;
  if (value < target) fault(`${prefix}knapsacks`, `the sets cover ${value}, which is short of the target ${target}`);
  if (!isAbsent(plan.cost) && plan.cost !== cost)
    fault(`${prefix}cost`, `is ${show(plan.cost)}, but the sets cost ${cost}`);
  return { value, cost };
}

function checkGap(gap: unknown, truth: number, fault: Fault): void {
  if (!isAbsent(gap) && !(Math.abs(Number(gap) - truth) <= BOUND_TOLERANCE))
    fault("gap", `is ${show(gap)}, but the answer and its bound give ${truth}`);
}

function checkCostClaims(result: Row, cost: number, certified: number | null, fault: Fault): void {
  const { status, lowerBound, gap, certificate } = result;
  if (isAbsent(lowerBound)) return;
  if (!isAmount(lowerBound)) {
    fault("lowerBound", `expected a number, found ${show(lowerBound)}`);
    return;
  }
  if (lowerBound > cost) fault("lowerBound", `${lowerBound} is above the cost ${cost}`);
  if (status === "optimal" && lowerBound < cost)
    fault("status", `is optimal, but the bound ${lowerBound} is below the cost ${cost}`);
  checkGap(gap, cost > 0 ? (cost - lowerBound) / cost : 0, fault);
  if (certified === null || !isRow(certificate)) return;
  const max = certified * (1 + BOUND_TOLERANCE);
  if (!(Number(certificate.bound) <= max))
    fault("certificate.bound", `is ${show(certificate.bound)}, but its prices prove only ${certified}`);
  if (certificate.boundSource !== "search" && lowerBound > max)
    fault("lowerBound", `is ${lowerBound}, but the certificate proves only ${certified}`);
}

function checkClaims(result: Row, value: number, certified: number | null, fault: Fault): void {
  const { status, upperBound, gap, certificate } = result;
  if (isAbsent(upperBound)) return;
  if (!isAmount(upperBound)) {
    fault("upperBound", `expected a number, found ${show(upperBound)}`);
    return;
  }
  if (upperBound < value) fault("upperBound", `${upperBound} is below the value ${value}`);
  if (status === "optimal" && upperBound > value)
    fault("status", `is optimal, but the bound ${upperBound} is above the value ${value}`);
  checkGap(gap, upperBound > 0 ? (upperBound - value) / upperBound : 0, fault);
  if (certified === null || !isRow(certificate)) return;
  const min = certified * (1 - BOUND_TOLERANCE);
  if (!(Number(certificate.bound) >= min))
    fault("certificate.bound", `is ${show(certificate.bound)}, but its prices prove only ${certified}`);
  if (certificate.boundSource !== "search" && upperBound < min)
    fault("upperBound", `is ${upperBound}, but the certificate proves only ${certified}`);
}
