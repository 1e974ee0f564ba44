/** The least cost that reaches a target. */

import { checkOpen } from "../check/target.js";
import type { EitherForm, EitherName } from "../model/either-form.js";
import type { AnyInstance, CheapestInstance, TypedCheapestInstance, WithUnlimited } from "../model/instance.js";
import type { CheapestResult } from "../model/result.js";
import { drive, driveAsync } from "./drivers.js";
import type { AnyGoal } from "./goal.js";
import { type CheapestOptions, checkOptions, type SolveOptions } from "./options.js";
import type { Name } from "./plan.js";
import { prepareWithTarget } from "./prepare.js";
import { leastCostWithCapacities } from "./sites/coverage.js";
import { withStartCopies } from "./start.js";

export function prepareCheapest(
  instance: AnyInstance,
  given: unknown,
  extraOptions: readonly string[] = [],
): [AnyGoal<CheapestResult<Name>>, SolveOptions, number] {
  const started = performance.now();
  const [checked, options] = [checkOpen(instance), checkOptions(given, ["target", ...extraOptions])];
  const prepared = prepareWithTarget(withStartCopies(checked, options.start), options.algorithm, options.target);
  return [leastCostWithCapacities(prepared, options), options, started];
}

/** Finds the cheapest choice of sets that reaches a target, with a proved lower bound. Throws `InputError` for bad input. */
export function cheapest(instance: WithUnlimited<CheapestInstance>, options?: CheapestOptions): CheapestResult;
/** The same, for an instance given as arrays. The result names everything by index. */
export function cheapest(instance: TypedCheapestInstance, options?: CheapestOptions): CheapestResult<number>;
/** The same, for an instance of either form. */
export function cheapest(
  instance: EitherForm<WithUnlimited<CheapestInstance>, TypedCheapestInstance>,
  options?: CheapestOptions,
): CheapestResult<EitherName>;
export function cheapest(instance: AnyInstance, options?: CheapestOptions): CheapestResult<Name> {
  return drive(...prepareCheapest(instance, options));
}

/** Like `cheapest`, but in turns of a few milliseconds. On `options.signal` it resolves with the best answer so far. */
export function cheapestAsync(
  instance: WithUnlimited<CheapestInstance>,
  options?: CheapestOptions,
): Promise<CheapestResult>;
/** Like `cheapest` on arrays, but in turns of a few milliseconds. */
export function cheapestAsync(
  instance: TypedCheapestInstance,
  options?: CheapestOptions,
): Promise<CheapestResult<number>>;
/** The same, for an instance of either form. */
export function cheapestAsync(
  instance: EitherForm<WithUnlimited<CheapestInstance>, TypedCheapestInstance>,
  options?: CheapestOptions,
): Promise<CheapestResult<EitherName>>;
export async function cheapestAsync(instance: AnyInstance, options?: CheapestOptions): Promise<CheapestResult<Name>> {
  return await driveAsync(...prepareCheapest(instance, options));
}
