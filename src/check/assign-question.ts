/** The question that a result of `assign` answers. The result itself says whether items could stay out, and what moves were charged. */

import { refuse, show } from "../base/errors.js";
import { amountFault, isAbsent, isAmount, type Row } from "../base/values.js";
import type { Origin } from "../model/assign-loads.js";
import { type Assignable, withOptional } from "../model/assign-terms.js";
import { numberedEntries, originOf } from "./assign-start.js";

export function questionOf(
  given: Assignable,
  { optional, moveCharge, start }: Row,
): { checked: Assignable; origin: Origin | null } {
  if (!isAbsent(optional) && typeof optional !== "boolean")
    refuse("result.optional", `expected true or false, found ${show(optional)}`);
  if (!isAbsent(moveCharge) && !isAmount(moveCharge)) refuse("result.moveCharge", amountFault(moveCharge));
  const checked = withOptional(given, optional ?? undefined);
  return {
    checked,
    origin: isAbsent(moveCharge)
      ? null
      : originOf(checked, numberedEntries(checked, start, "result.start"), moveCharge),
  };
}
