/** Value and bound as all capacities are scaled. */

import { refuse, show } from "../base/errors.js";
import { amountFault, isAmount, isRow } from "../base/values.js";
import { check } from "../check/instance.js";
import type { Checked } from "../model/checked.js";
import type { EitherForm, EitherName } from "../model/either-form.js";
import type { Instance, TypedInstance } from "../model/instance.js";
import type { Result, SweepPoint } from "../model/result.js";
import { scaledLimits } from "../model/scaled-limits.js";
import { checkOptions, type SolveOptions } from "./options.js";
import { solveChecked, solveCheckedAsync } from "./solve.js";
import type { Threads } from "./threads/messages.js";

type Point = SweepPoint<string | number>;

/**
 * Solves the instance with all capacities and `limits` multiplied by each scale, smallest first and each started from the last, so
 * that the value never falls as capacity grows. The points come in that order. Limits apply to each point.
 */
export function sweep(instance: Instance, scales: readonly number[], options?: SolveOptions): SweepPoint[];
/** The same, with the scales among the options. */
export function sweep(instance: Instance, options: SolveOptions & { scales: readonly number[] }): SweepPoint[];
/** The same, for an instance given as arrays. */
export function sweep(instance: TypedInstance, scales: readonly number[], options?: SolveOptions): SweepPoint<number>[];
/** The same, for an instance of either form. */
export function sweep(
  instance: EitherForm<Instance, TypedInstance>,
  scales: readonly number[] | (SolveOptions & { scales: readonly number[] }),
  options?: SolveOptions,
): SweepPoint<EitherName>[];
export function sweep(instance: Instance | TypedInstance, second: unknown, third?: SolveOptions): Point[] {
  const [checked, options] = [check(instance), checkOptions(isRow(second) ? second : third)];
  const points: Point[] = [];
  for (const scale of checkScales(isRow(second) ? second.scales : second)) {
    points.push(pointOf(scale, solveChecked(...stepOf(checked, scale, options, points))));
  }
  return points;
}

/** `sweep` for the command line, which must hear Ctrl-C. After an abort it returns the points so far. */
export async function sweepAsync(
  instance: Instance,
  scales: readonly number[],
  given: SolveOptions,
  threads?: Threads,
): Promise<SweepPoint[]> {
  const [checked, options] = [check(instance), checkOptions(given)];
  const points: Point[] = [];
  for (const scale of checkScales(scales)) {
    points.push(pointOf(scale, await solveCheckedAsync(...stepOf(checked, scale, options, points), threads)));
    if (options.signal?.aborted) break;
  }
  return points as SweepPoint[];
}

export function checkScales(scales: unknown): number[] {
  if (!Array.isArray(scales) || scales.length === 0)
    refuse("scales", `expected a list of at least one number, found ${show(scales)}`);
  for (let at = 0; at < scales.length; at++)
    if (!isAmount(scales[at])) refuse(`scales[${at}]`, amountFault(scales[at]));
  return [...scales].sort((a, b) => a - b);
}

export function withScaledLimits<T extends Checked>(checked: T, scale: number): T {
  return { ...checked, limits: scaledLimits(checked.limits, scale) };
}

function stepOf(
  checked: Checked,
  scale: number,
  options: SolveOptions,
  earlier: readonly Point[],
): [Checked, SolveOptions, number] {
  return [
    withScaledLimits(checked, scale),
    { ...options, start: earlier[earlier.length - 1]?.result ?? options.start },
    performance.now(),
  ];
}

function pointOf(scale: number, result: Result<string | number>): Point {
  const { status, value, upperBound, gap } = result;
  return { scale, status, value, upperBound, gap, result };
}
