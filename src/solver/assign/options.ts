/** The options of `assign`, and their validation. */

import { refuse } from "../../base/errors.js";
import { checkOptionValues } from "../../base/options.js";
import { isAmount } from "../../base/values.js";
import { requireStartForMoves } from "../../check/assign-start.js";
import { checkOptions, type SolveOptions } from "../options.js";

/** How to assign. `algorithm` is `auto` or `greedy`. */
export interface AssignOptions extends SolveOptions {
  /** Lets an item that is not `required` stay out, at the loss of its profit. By default, the instance's own `optional` decides. */
  optional?: boolean;
  /** With `start`: what each copy pays that leaves the knapsack that it had there. */
  moveCharge?: number;
}

const MAX_MOVE_CHARGE = 1e100;

export function checkAssignOptions(given: unknown, extraOptions: readonly string[] = []): AssignOptions {
  const options: AssignOptions = checkOptions(given, ["optional", "moveCharge", ...extraOptions]);
  const { optional, moveCharge, algorithm = "auto" } = options;
  checkOptionValues(
    { optional, moveCharge },
    {
      optional: ["true or false", (value) => typeof value === "boolean"],
      moveCharge: [`a number from 0 to ${MAX_MOVE_CHARGE}`, (value) => isAmount(value) && value <= MAX_MOVE_CHARGE],
    },
    () => undefined,
  );
  requireStartForMoves(options);
  if (algorithm !== "auto" && algorithm !== "greedy")
    refuse(
      "options.algorithm",
      `${algorithm} seeks the most value, not the least charge; use auto or greedy`,
      "bad-option",
    );
  return options;
}
