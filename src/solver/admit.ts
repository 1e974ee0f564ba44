/** The last steps from a checked instance to a problem that the algorithms take. */
import { sum } from "../base/arrays.js";
import { splitCopies } from "../model/bundles.js";
import type { Checked } from "../model/checked.js";
import { compile } from "../model/compile.js";
import type { Problem } from "../model/problem.js";
import type { Algorithm } from "../model/result.js";
import { checkSuitability } from "./options.js";

export interface Admitted {
  /** As the caller gave it. */
  readonly given: Checked;
  /** With an entry for each of the problem's sets. */
  readonly checked: Checked;
  readonly problem: Problem;
}

/** Up to this many copies, each is a set of its own, which every method handles best. */
const MOST_SINGLES = 1000;

/** Refuses an instance that the algorithm cannot honour, or whose numbers cannot be scaled. */
export function admit(given: Checked, algorithm: Algorithm = "auto"): Admitted {
  checkSuitability(given, algorithm);
  // The paper's guarantees are about single copies.
  const isOurs = algorithm === "auto" || algorithm === "greedy";
  const isMany = given.copies !== null && sum(given.copies) > MOST_SINGLES + given.copies.length;
  const checked = splitCopies(given, isOurs && isMany ? "bundles" : "singles");
  return { given, checked, problem: compile(checked) };
}
