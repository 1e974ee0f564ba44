import { isRow } from "../base/values.js";
import type { Checked } from "../model/checked.js";
import { withIdsOf } from "./former-ids.js";
import { check } from "./instance.js";
import { checkNearest } from "./nearest.js";
import { checkOpen } from "./target.js";

/** Checks an instance in the same way as the run that gave this result. */
export function checkFor(instance: unknown, result: unknown): Checked {
  const goal = isRow(result) ? result.goal : undefined;
  return withIdsOf((goal === "nearest" ? checkNearest : goal === "cheapest" ? checkOpen : check)(instance), result);
}
