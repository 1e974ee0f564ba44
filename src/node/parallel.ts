/** All goals on several threads. */

import { checkAssign } from "../check/assign.js";
import { check } from "../check/instance.js";
import { checkNearest } from "../check/nearest.js";
import type { AssignInstance } from "../model/assign-instance.js";
import type { AssignResult } from "../model/assign-result.js";
import type { EitherForm, EitherName } from "../model/either-form.js";
import type {
  AnyInstance,
  CheapestInstance,
  Instance,
  NearestInstance,
  TypedCheapestInstance,
  TypedInstance,
  WithUnlimited,
} from "../model/instance.js";
import type { CheapestResult, NearestResult, Result } from "../model/result.js";
import { driveAssignAsync } from "../solver/assign/assign.js";
import { type AssignOptions, checkAssignOptions } from "../solver/assign/options.js";
import { prepareCheapest } from "../solver/cheapest.js";
import { driveAsync } from "../solver/drivers.js";
import type { NearestOptions } from "../solver/nearest/goal.js";
import { checkNearestOptions, driveNearestAsync } from "../solver/nearest/nearest.js";
import { type CheapestOptions, checkOptions, type SolveOptions } from "../solver/options.js";
import type { Name } from "../solver/plan.js";
import { solveCheckedAsync } from "../solver/solve.js";
import { threadsOf } from "./threads.js";

/** How many threads to use. */
export interface ThreadOptions {
  /** The calling thread is one of them. Default `"all"`: one for each core. */
  threads?: number | "all";
}

/** Like `solveAsync`, on several threads. The same input, seed, thread count and work limit give the same result. */
export function solveParallel(
  instance: WithUnlimited<Instance>,
  options?: SolveOptions & ThreadOptions,
): Promise<Result>;
/** The same, for an instance given as arrays. */
export function solveParallel(instance: TypedInstance, options?: SolveOptions & ThreadOptions): Promise<Result<number>>;
/** The same, for an instance of either form. */
export function solveParallel(
  instance: EitherForm<WithUnlimited<Instance>, TypedInstance>,
  options?: SolveOptions & ThreadOptions,
): Promise<Result<EitherName>>;
export async function solveParallel(
  instance: WithUnlimited<Instance> | TypedInstance,
  options?: SolveOptions & ThreadOptions,
): Promise<Result<Name>> {
  const started = performance.now();
  return await solveCheckedAsync(
    check(instance),
    checkOptions(options, ["threads"]),
    started,
    threadsOf(options?.threads),
  );
}

/** Like `cheapestAsync`, on several threads. */
export function cheapestParallel(
  instance: WithUnlimited<CheapestInstance>,
  options?: CheapestOptions & ThreadOptions,
): Promise<CheapestResult>;
/** The same, for an instance given as arrays. */
export function cheapestParallel(
  instance: TypedCheapestInstance,
  options?: CheapestOptions & ThreadOptions,
): Promise<CheapestResult<number>>;
/** The same, for an instance of either form. */
export function cheapestParallel(
  instance: EitherForm<WithUnlimited<CheapestInstance>, TypedCheapestInstance>,
  options?: CheapestOptions & ThreadOptions,
): Promise<CheapestResult<EitherName>>;
export async function cheapestParallel(
  instance: AnyInstance,
  options?: CheapestOptions & ThreadOptions,
): Promise<CheapestResult<Name>> {
  return await driveAsync(...prepareCheapest(instance, options, ["threads"]), threadsOf(options?.threads));
}

/** Like `nearestAsync`, on several threads. */
export function nearestParallel(
  instance: WithUnlimited<NearestInstance>,
  options?: NearestOptions & ThreadOptions,
): Promise<NearestResult>;
/** The same, for an instance given as arrays. */
export function nearestParallel(
  instance: TypedInstance,
  options?: NearestOptions & ThreadOptions,
): Promise<NearestResult<number>>;
/** The same, for an instance of either form. */
export function nearestParallel(
  instance: EitherForm<WithUnlimited<NearestInstance>, TypedInstance>,
  options?: NearestOptions & ThreadOptions,
): Promise<NearestResult<EitherName>>;
export async function nearestParallel(
  instance: WithUnlimited<NearestInstance> | TypedInstance,
  options?: NearestOptions & ThreadOptions,
): Promise<NearestResult<Name>> {
  const started = performance.now();
  return await driveNearestAsync(
    checkNearest(instance),
    checkNearestOptions(options, ["threads"]),
    started,
    threadsOf(options?.threads),
  );
}

/** Like `assignAsync`, on several threads. */
export async function assignParallel(
  instance: AssignInstance,
  options?: AssignOptions & ThreadOptions,
): Promise<AssignResult> {
  const started = performance.now();
  return await driveAssignAsync(
    checkAssign(instance),
    checkAssignOptions(options, ["threads"]),
    started,
    threadsOf(options?.threads),
  );
}
