/** Checks a result against its instance. It shares no code with the solver, and adds up in exact decimal arithmetic. */

import { refuse, show } from "../base/errors.js";
import { isAbsent, isAmount, isRow, type Row } from "../base/values.js";
import { totalProfit } from "../model/checked.js";
import type { Instance, TypedInstance } from "../model/instance.js";
import { certifiedBound, type Fault } from "./certificate.js";
import { check } from "./instance.js";
import { PlanCheck } from "./plan.js";

/** What `verify` found. */
export interface Verification {
  /** Whether nothing is wrong. */
  ok: boolean;
  /** Each fault, with its place in the result. */
  problems: string[];
  /** The profit that the result's sets really cover. */
  value: number;
  /** The bound that the certificate's prices give, or `null` without one. A search may have proved a lower one. */
  certifiedBound: number | null;
}

const MOST_FAULTS = 50;
/** Bounds are recomputed in floating point, so they are compared to this share. */
const BOUND_TOLERANCE = 1e-9;

/**
 * Recomputes a result's loads, value and certificate, and checks every capacity and rule. Fields that the result leaves
 * out are not checked, so another solver's answer needs only `knapsacks`. Throws `InputError` if that is missing.
 */
export function verify(instance: Instance | TypedInstance, result: unknown): Verification {
  const checked = check(instance);
  if (!isRow(result) || !Array.isArray(result.knapsacks))
    refuse("result", 'expected an object with a list "knapsacks"');
  if (!isAbsent(result.version) && result.version !== 1)
    refuse("result.version", `this release reads version 1, found ${show(result.version)}`);
  const problems: string[] = [];
  const fault = (place: string, message: string): void =>
    void (problems.length < MOST_FAULTS && problems.push(`${place}: ${message}`));
  const hasAnswer = result.status !== "infeasible" && result.status !== "unknown";
  const value = new PlanCheck(checked, fault, "").run(result, hasAnswer);
  for (const [at, plan] of (Array.isArray(result.alternatives) ? result.alternatives : []).entries()) {
    if (isRow(plan) && Array.isArray(plan.knapsacks))
      new PlanCheck(checked, fault, `alternatives[${at}].`).run(plan, true);
    else fault(`alternatives[${at}]`, 'expected an object with a list "knapsacks"');
  }
  if (!hasAnswer && !checked.rules.required.includes(1))
    fault("status", `is ${result.status}, but nothing is required, so an answer exists`);
  const bound = isAbsent(result.certificate) ? null : certifiedBound(checked, result.certificate, fault);
  checkClaims(result, value, bound && hasAnswer ? bound.computed : null, fault);
  if (!isAbsent(result.total) && result.total !== totalProfit(checked))
    fault("total", `is ${show(result.total)}, but all items are worth ${totalProfit(checked)}`);
  return { ok: problems.length === 0, problems, value, certifiedBound: bound?.safe ?? null };
}

function checkClaims(result: Row, value: number, certified: number | null, fault: Fault): void {
  const { status, upperBound, gap, certificate } = result;
  if (!isAbsent(status) && !["optimal", "feasible", "infeasible", "unknown"].includes(status as string))
    fault("status", `${show(status)} is not a status`);
  if (isAbsent(upperBound)) return;
  if (!isAmount(upperBound)) {
    fault("upperBound", `expected a number, found ${show(upperBound)}`);
    return;
  }
  if (upperBound < value) fault("upperBound", `${upperBound} is below the value ${value}`);
  if (status === "optimal" && upperBound > value)
    fault("status", `is optimal, but the bound ${upperBound} is above the value ${value}`);
  const trueGap = upperBound > 0 ? (upperBound - value) / upperBound : 0;
  if (!isAbsent(gap) && !(Math.abs(Number(gap) - trueGap) <= BOUND_TOLERANCE))
    fault("gap", `is ${show(gap)}, but value and bound give ${trueGap}`);
  if (certified === null || !isRow(certificate)) return;
  const least = certified * (1 - BOUND_TOLERANCE);
  if (!(Number(certificate.bound) >= least))
    fault("certificate.bound", `is ${show(certificate.bound)}, but its prices prove only ${certified}`);
  if (certificate.boundSource !== "search" && upperBound < least)
    fault("upperBound", `is ${upperBound}, but the certificate proves only ${certified}`);
}
