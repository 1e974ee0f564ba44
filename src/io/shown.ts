/** What the view and the writers take: an instance with ids, and a result of any goal. */

import type { AssignInstance } from "../model/assign-instance.js";
import type { AssignResult, AssignSweepPoint } from "../model/assign-result.js";
import type { NamedInstance } from "../model/instance.js";
import type { AnyResult, AnySweepPoint } from "../model/result.js";

export type ShownInstance = NamedInstance | AssignInstance;
export type ShownResult = AnyResult | AssignResult;
export type ShownPoint = AnySweepPoint | AssignSweepPoint;
