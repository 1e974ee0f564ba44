/** The nearest sites: the least total distance, or the least worst one. */

import { refuse, show } from "../../base/errors.js";
import { checkNearest } from "../../check/nearest.js";
import type { Located } from "../../model/distances.js";
import type { EitherForm, EitherName } from "../../model/either-form.js";
import type { NearestInstance, TypedInstance, WithUnlimited } from "../../model/instance.js";
import type { NearestResult, NearestSweepPoint } from "../../model/result.js";
import { drive, driveAsync } from "../drivers.js";
import { checkOptions } from "../options.js";
import type { Name } from "../plan.js";
import { nearestGoalWithCapacities } from "../sites/nearest.js";
import { withStartCopies } from "../start.js";
import { type SweepOptions, SweepSteps } from "../sweep-steps.js";
import type { Threads } from "../threads/messages.js";
import type { NearestOptions } from "./goal.js";

export function checkNearestOptions(given: unknown, extraOptions: readonly string[] = []): NearestOptions {
  const options: NearestOptions = checkOptions(given, ["measure", ...extraOptions]);
  const { measure = "total", algorithm = "auto" } = options;
  if (measure !== "total" && measure !== "worst")
    refuse("options.measure", `expected total or worst, found ${show(measure)}`);
  if (algorithm !== "auto" && algorithm !== "greedy")
    refuse("options.algorithm", `${algorithm} seeks the most value, not the least distance; use auto or greedy`);
  return options;
}

function driveNearest(located: Located, options: NearestOptions, started: number): NearestResult<Name> {
  return drive(nearestGoalWithCapacities(withStartCopies(located, options.start), options), options, started);
}

export function driveNearestAsync(
  located: Located,
  options: NearestOptions,
  started: number,
  threads?: Threads,
): Promise<NearestResult<Name>> {
  return driveAsync(
    nearestGoalWithCapacities(withStartCopies(located, options.start), options),
    options,
    started,
    threads,
  );
}

/** Chooses the sets that make travel least, with a proved lower bound. Throws `InputError` for bad input. */
export function nearest(instance: WithUnlimited<NearestInstance>, options?: NearestOptions): NearestResult;
/** The same, for an instance given as arrays. The result names everything by index. */
export function nearest(instance: TypedInstance, options?: NearestOptions): NearestResult<number>;
/** The same, for an instance of either form. */
export function nearest(
  instance: EitherForm<WithUnlimited<NearestInstance>, TypedInstance>,
  options?: NearestOptions,
): NearestResult<EitherName>;
export function nearest(
  instance: WithUnlimited<NearestInstance> | TypedInstance,
  options?: NearestOptions,
): NearestResult<Name> {
  const started = performance.now();
  return driveNearest(checkNearest(instance), checkNearestOptions(options), started);
}

/** Like `nearest`, but in short turns. On `options.signal` it resolves with the best answer so far. */
export function nearestAsync(
  instance: WithUnlimited<NearestInstance>,
  options?: NearestOptions,
): Promise<NearestResult>;
/** Like `nearest` on arrays, but in short turns. */
export function nearestAsync(instance: TypedInstance, options?: NearestOptions): Promise<NearestResult<number>>;
/** The same, for an instance of either form. */
export function nearestAsync(
  instance: EitherForm<WithUnlimited<NearestInstance>, TypedInstance>,
  options?: NearestOptions,
): Promise<NearestResult<EitherName>>;
export async function nearestAsync(
  instance: WithUnlimited<NearestInstance> | TypedInstance,
  options?: NearestOptions,
): Promise<NearestResult<Name>> {
  const started = performance.now();
  return await driveNearestAsync(checkNearest(instance), checkNearestOptions(options), started);
}

type NearestSweepOptions = NearestOptions & SweepOptions;
type Steps = SweepSteps<Located, NearestSweepOptions>;

/** Like `sweep`, for `nearest`. Each point starts from the last, so the distance never rises as capacity grows. */
export function sweepNearest(
  instance: WithUnlimited<NearestInstance>,
  scales: readonly number[],
  options?: NearestSweepOptions,
): NearestSweepPoint[];
/** The same, for an instance given as arrays. */
export function sweepNearest(
  instance: TypedInstance,
  scales: readonly number[],
  options?: NearestSweepOptions,
): NearestSweepPoint<number>[];
/** The same, for an instance of either form. */
export function sweepNearest(
  instance: EitherForm<WithUnlimited<NearestInstance>, TypedInstance>,
  scales: readonly number[],
  options?: NearestSweepOptions,
): NearestSweepPoint<EitherName>[];
export function sweepNearest(
  instance: WithUnlimited<NearestInstance> | TypedInstance,
  scales: readonly number[],
  given?: NearestSweepOptions,
): NearestSweepPoint<Name>[] {
  const steps = stepsOf(instance, scales, given);
  return steps.scales.map((scale) => pointOf(steps, scale, driveNearest(...steps.argumentsAt(scale))));
}

/** `sweepNearest` for the command line, which must hear Ctrl-C. After an abort it returns the points so far. */
export async function sweepNearestAsync(
  instance: WithUnlimited<NearestInstance>,
  scales: readonly number[],
  options: NearestSweepOptions,
  threads?: Threads,
): Promise<NearestSweepPoint[]> {
  const steps = stepsOf(instance, scales, options);
  const points: NearestSweepPoint<Name>[] = [];
  for (const scale of steps.scales) {
    points.push(pointOf(steps, scale, await driveNearestAsync(...steps.argumentsAt(scale), threads)));
    if (options.signal?.aborted) break;
  }
  return points as NearestSweepPoint[];
}

function stepsOf(instance: unknown, scales: unknown, options: unknown): Steps {
  return new SweepSteps(checkNearest(instance), scales, checkNearestOptions(options, ["only"]));
}

function pointOf(steps: Steps, scale: number, result: NearestResult<Name>): NearestSweepPoint<Name> {
  const { status, distance, lowerBound, gap, meanDistance, worstDistance } = result;
  return steps.pointOf(scale, { status, distance, lowerBound, gap, meanDistance, worstDistance }, result);
}
