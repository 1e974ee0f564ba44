/** Value and bound as all capacities are scaled. */

import { isRow } from "../base/values.js";
import { check } from "../check/instance.js";
import type { Checked } from "../model/checked.js";
import type { EitherForm, EitherName } from "../model/either-form.js";
import type { Instance, TypedInstance, WithUnlimited } from "../model/instance.js";
import type { Result, SweepPoint } from "../model/result.js";
import { checkOptions } from "./options.js";
import { solveChecked, solveCheckedAsync } from "./solve.js";
import { type SweepOptions, SweepSteps } from "./sweep-steps.js";
import type { Threads } from "./threads/messages.js";

type Point = SweepPoint<string | number>;
type Steps = SweepSteps<Checked, SweepOptions>;

/**
 * Solves the instance with all capacities and `limits` multiplied by each scale, smallest first and each started from the last, so
 * that the value never falls as capacity grows. The points come in that order. Limits apply to each point.
 */
export function sweep(
  instance: WithUnlimited<Instance>,
  scales: readonly number[],
  options?: SweepOptions,
): SweepPoint[];
/** The same, with the scales among the options. */
export function sweep(
  instance: WithUnlimited<Instance>,
  options: SweepOptions & { scales: readonly number[] },
): SweepPoint[];
/** The same, for an instance given as arrays. */
export function sweep(instance: TypedInstance, scales: readonly number[], options?: SweepOptions): SweepPoint<number>[];
/** The same, for an instance of either form. */
export function sweep(
  instance: EitherForm<WithUnlimited<Instance>, TypedInstance>,
  scales: readonly number[] | (SweepOptions & { scales: readonly number[] }),
  options?: SweepOptions,
): SweepPoint<EitherName>[];
export function sweep(
  instance: WithUnlimited<Instance> | TypedInstance,
  second: unknown,
  third?: SweepOptions,
): Point[] {
  const steps = isRow(second) ? stepsOf(instance, second.scales, second) : stepsOf(instance, second, third);
  return steps.scales.map((scale) => pointOf(steps, scale, solveChecked(...steps.argumentsAt(scale))));
}

/** `sweep` for the command line, which must hear Ctrl-C. After an abort it returns the points so far. */
export async function sweepAsync(
  instance: WithUnlimited<Instance>,
  scales: readonly number[],
  options: SweepOptions,
  threads?: Threads,
): Promise<SweepPoint[]> {
  const steps = stepsOf(instance, scales, options);
  const points: Point[] = [];
  for (const scale of steps.scales) {
    points.push(pointOf(steps, scale, await solveCheckedAsync(...steps.argumentsAt(scale), threads)));
    if (options.signal?.aborted) break;
  }
  return points as SweepPoint[];
}

function stepsOf(instance: unknown, scales: unknown, options: unknown): Steps {
  return new SweepSteps(check(instance), scales, checkOptions(options, ["only"]));
}

function pointOf(steps: Steps, scale: number, result: Result<string | number>): Point {
  const { status, value, upperBound, gap } = result;
  return steps.pointOf(scale, { status, value, upperBound, gap }, result);
}
