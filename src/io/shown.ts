/** What the view and the writers take: an instance with ids, and a result of any goal. */

import { checkAssign } from "../check/assign.js";
import { checkFor } from "../check/for-result.js";
import type { AssignInstance } from "../model/assign-instance.js";
import { type AssignResult, type AssignSweepPoint, isAssign } from "../model/assign-result.js";
import type { Checked } from "../model/checked.js";
import type { NamedInstance } from "../model/instance.js";
import type { AnyResult, AnySweepPoint } from "../model/result.js";

export type ShownInstance = NamedInstance | AssignInstance;
export type ShownResult = AnyResult | AssignResult;
export type ShownPoint = AnySweepPoint | AssignSweepPoint;

/** Checks an instance in the same way as the run that gave this result. */
export function checkShown(instance: ShownInstance, result: ShownResult): Checked {
  return isAssign(result) ? checkAssign(instance) : checkFor(instance, result);
}
