import { isRow, type Row } from "../base/values.js";
import { isAssign } from "../model/assign-result.js";
import type { Checked } from "../model/checked.js";
import { checkAssign } from "./assign.js";
import { withIdsOf } from "./former-ids.js";
import { check } from "./instance.js";
import { withCopiesOfPlan } from "./knapsack-counts.js";
import { checkNearest } from "./nearest.js";
import { checkOpen } from "./target.js";

/**
 * Checks an instance in the same way as the run that gave this result. Of a knapsack with a count, it has just the copies that the
 * result lists, so that entry k of a solver's result is knapsack k. What could fit elsewhere must be asked of more copies.
 */
export function checkFor(instance: unknown, result: unknown): Checked {
  const { goal, knapsacks }: Row = isRow(result) ? result : {};
  const checked = (goal === "nearest" ? checkNearest : goal === "cheapest" ? checkOpen : check)(instance);
  return withCopiesOfPlan(withIdsOf(checked, result), knapsacks, () => 0);
}

/** Like `checkFor`, and also for a result of `assign`. */
export function checkForAnyGoal(instance: unknown, result: unknown): Checked {
  return isRow(result) && isAssign(result) ? checkAssign(instance) : checkFor(instance, result);
}
