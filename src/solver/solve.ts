/** The most value within the limits. */

import { check } from "../check/instance.js";
import type { Checked } from "../model/checked.js";
import type { EitherForm, EitherName } from "../model/either-form.js";
import type { Instance, TypedInstance, WithUnlimited } from "../model/instance.js";
import type { Result } from "../model/result.js";
import { drive, driveAsync } from "./drivers.js";
import type { AnyGoal } from "./goal.js";
import { type CheapestOptions, checkOptions, type SolveOptions } from "./options.js";
import type { Name } from "./plan.js";
import { prepare } from "./prepare.js";
import { mostValueWithCapacities } from "./sites/coverage.js";
import { withStartCopies } from "./start.js";
import type { Threads } from "./threads/messages.js";

/** Solves an instance and returns a checked answer with a proved bound. Throws `InputError` for bad input. */
export function solve(instance: WithUnlimited<Instance>, options?: SolveOptions): Result;
/** Solves an instance given as arrays. The result names everything by index. */
export function solve(instance: TypedInstance, options?: SolveOptions): Result<number>;
/** The same, for an instance of either form. */
export function solve(
  instance: EitherForm<WithUnlimited<Instance>, TypedInstance>,
  options?: SolveOptions,
): Result<EitherName>;
export function solve(
  instance: WithUnlimited<Instance> | TypedInstance,
  options?: SolveOptions,
): Result<string | number> {
  const started = performance.now();
  return solveChecked(check(instance), checkOptions(options), started);
}

function goalOf(checked: Checked, options: CheapestOptions): AnyGoal<Result<Name>> {
  const note =
    "the option target is not read, since solve seeks the most value; cheapest seeks the least cost for a target";
  const noted = options.target === undefined ? checked : { ...checked, notes: [...checked.notes, note] };
  return mostValueWithCapacities(prepare(withStartCopies(noted, options.start), options.algorithm), options);
}

export function solveChecked(checked: Checked, options: SolveOptions, started: number): Result<Name> {
  return drive(goalOf(checked, options), options, started);
}

/** Like `solve`, but in turns of a few milliseconds. On `options.signal` it resolves with the best answer so far. */
export function solveAsync(instance: WithUnlimited<Instance>, options?: SolveOptions): Promise<Result>;
/** Like `solve` on arrays, but in turns of a few milliseconds. */
export function solveAsync(instance: TypedInstance, options?: SolveOptions): Promise<Result<number>>;
/** The same, for an instance of either form. */
export function solveAsync(
  instance: EitherForm<WithUnlimited<Instance>, TypedInstance>,
  options?: SolveOptions,
): Promise<Result<EitherName>>;
export async function solveAsync(
  instance: WithUnlimited<Instance> | TypedInstance,
  options?: SolveOptions,
): Promise<Result<string | number>> {
  const started = performance.now();
  return solveCheckedAsync(check(instance), checkOptions(options), started);
}

export function solveCheckedAsync(
  checked: Checked,
  options: SolveOptions,
  started: number,
  threads?: Threads,
): Promise<Result<Name>> {
  return driveAsync(goalOf(checked, options), options, started, threads);
}
