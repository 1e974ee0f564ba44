/** Every item into a knapsack, at the least charge. */

import { checkAssign } from "../../check/assign.js";
import type { AssignInstance } from "../../model/assign-instance.js";
import type { AssignResult, AssignSweepPoint } from "../../model/assign-result.js";
import type { Assignable } from "../../model/assign-terms.js";
import { drive, driveLed, isShared } from "../drivers.js";
import { type SweepOptions, SweepSteps } from "../sweep-steps.js";
import type { Threads } from "../threads/messages.js";
import { assignGoal } from "./goal.js";
import { AssignLeader } from "./leader.js";
import { type AssignOptions, checkAssignOptions } from "./options.js";

function driveAssign(checked: Assignable, options: AssignOptions, started: number): AssignResult {
  return drive(assignGoal(checked, options), options, started);
}

export function driveAssignAsync(
  checked: Assignable,
  options: AssignOptions,
  started: number,
  threads?: Threads,
): Promise<AssignResult> {
  const leader = isShared(options, threads) ? new AssignLeader(threads, options.seed ?? 1) : null;
  return driveLed(assignGoal(checked, options), options, started, leader);
}

/** Places every item within all limits and rules, at the least total charge, with a proved lower bound. Throws `InputError` for bad input. */
export function assign(instance: AssignInstance, options?: AssignOptions): AssignResult {
  const started = performance.now();
  return driveAssign(checkAssign(instance), checkAssignOptions(options), started);
}

/** Like `assign`, but in short turns. On `options.signal` it resolves with the best answer so far. */
export async function assignAsync(instance: AssignInstance, options?: AssignOptions): Promise<AssignResult> {
  const started = performance.now();
  return await driveAssignAsync(checkAssign(instance), checkAssignOptions(options), started);
}

type AssignSweepOptions = AssignOptions & SweepOptions;

/** Moves are counted from the caller's start at every scale. Without a charge on them, each point starts from the last. */
class AssignSteps extends SweepSteps<Assignable, AssignSweepOptions> {
  constructor(instance: unknown, scales: unknown, options: unknown) {
    super(checkAssign(instance), scales, checkAssignOptions(options, ["only"]));
  }

  override argumentsAt(scale: number): [Assignable, AssignSweepOptions, number] {
    const [checked, options, started] = super.argumentsAt(scale);
    return [checked, this.options.moveCharge === undefined ? options : this.options, started];
  }

  point(scale: number, result: AssignResult): AssignSweepPoint {
    const { status, objective, charge, lost, lowerBound, gap } = result;
    return this.pointOf(scale, { status, objective, charge, lost, lowerBound, gap }, result) as AssignSweepPoint;
  }
}

/** Like `sweep`, for `assign`: the least charge as all capacities and `limits` are scaled. */
export function sweepAssign(
  instance: AssignInstance,
  scales: readonly number[],
  options?: AssignSweepOptions,
): AssignSweepPoint[] {
  const steps = new AssignSteps(instance, scales, options);
  return steps.scales.map((scale) => steps.point(scale, driveAssign(...steps.argumentsAt(scale))));
}

/** `sweepAssign` for the command line, which must hear Ctrl-C. After an abort it returns the points so far. */
export async function sweepAssignAsync(
  instance: AssignInstance,
  scales: readonly number[],
  options: AssignSweepOptions,
  threads?: Threads,
): Promise<AssignSweepPoint[]> {
  const steps = new AssignSteps(instance, scales, options);
  const points: AssignSweepPoint[] = [];
  for (const scale of steps.scales) {
    points.push(steps.point(scale, await driveAssignAsync(...steps.argumentsAt(scale), threads)));
    if (options.signal?.aborted) break;
  }
  return points;
}
