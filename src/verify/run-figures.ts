/** Holds the figures that only a run can give against what is known without one. They can be refuted, but not confirmed. */

import { show } from "../base/errors.js";
import { isAbsent, isAmount, type Row } from "../base/values.js";
import type { Fault } from "./fault.js";

/** The relaxation is solved in floating point and on rounded profits, so it may be off by this fraction of all profit. */
const LP_TOLERANCE = 1e-6;

/** `value` is what the result's answer is worth, or 0 without one. `total` is the profit of all items. */
export function checkRunFigures(result: Row, value: number, total: number, fault: Fault): void {
  const { status, stoppedBy, guarantee, lpValue } = result;
  if (stoppedBy === "proof" && (status === "feasible" || status === "unknown"))
    fault("stoppedBy", `is proof, but the status is ${status}`);
  if (!isAbsent(guarantee) && !(isAmount(guarantee) && guarantee <= 1))
    fault("guarantee", `expected a share from 0 to 1, found ${show(guarantee)}`);
  const slack = LP_TOLERANCE * total;
  if (!isAbsent(lpValue) && !(typeof lpValue === "number" && lpValue >= value - slack && lpValue <= total + slack))
    fault("lpValue", `is ${show(lpValue)}, but must lie between the value ${value} and the total ${total}`);
}
