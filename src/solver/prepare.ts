/** The last steps from a checked instance to a problem that the algorithms take. */

import { sum } from "../base/arrays.js";
import { refuse } from "../base/errors.js";
import { amountOf, parseTarget, targetNotes } from "../check/target.js";
import { splitCopies } from "../model/bundles.js";
import type { Checked } from "../model/checked.js";
import { compile } from "../model/compile.js";
import { withTarget } from "../model/objective/target.js";
import type { Problem } from "../model/problem.js";
import type { Algorithm } from "../model/result.js";
import { coverableProfit } from "../model/rooms.js";
import { checkSuitability } from "./options.js";

export interface Prepared {
  /** As the caller gave it. */
  readonly given: Checked;
  /** With an entry for each of the problem's sets. */
  readonly checked: Checked;
  readonly problem: Problem;
  /** For `cheapest`: the value to reach, in the caller's units. */
  readonly target: number | null;
}

/** Up to this many copies, each is a set of its own, which every method handles best. */
const MAX_SINGLES = 1000;

/** Refuses an instance that the algorithm cannot honour, or whose numbers cannot be scaled. */
export function prepare(given: Checked, algorithm: Algorithm = "auto"): Prepared {
  checkSuitability(given, algorithm);
  // The paper's guarantees are about single copies.
  const isOurs = algorithm === "auto" || algorithm === "greedy";
  const isMany = given.copies !== null && sum(given.copies) > MAX_SINGLES + given.copies.length;
  const checked = splitCopies(given, isOurs && isMany ? "bundles" : "singles");
  return { given, checked, problem: compile(checked), target: null };
}

/** The same for `cheapest`. Without a target, it is the profit of all items that can be covered. */
export function prepareWithTarget(given: Checked, algorithm: Algorithm = "auto", stated?: number | string): Prepared {
  if (algorithm !== "auto" && algorithm !== "greedy")
    refuse("options.algorithm", `${algorithm} seeks the most value, not the least cost; use auto or greedy`);
  const parsed = stated === undefined ? null : parseTarget(stated);
  const { checked, problem } = prepare(given, algorithm);
  const target = parsed ? amountOf(parsed, given) : coverableProfit(given);
  const notes = [...checked.notes, ...(parsed ? targetNotes(parsed, given) : [])];
  return { given, checked: { ...checked, notes }, problem: withTarget(problem, target), target };
}
