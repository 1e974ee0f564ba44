/** The last steps from a checked instance to a problem that the algorithms take. */

import { sum } from "../base/arrays.js";
import { refuse } from "../base/errors.js";
import { parseTarget } from "../check/parse-target.js";
import { amountOf, impliedTargetNotes, requireTotal, targetNotes, unreachableNeedNotes } from "../check/target.js";
import { splitCopies } from "../model/bundles.js";
import type { Checked } from "../model/checked.js";
import { compile } from "../model/compile.js";
import type { Assignment, Problem } from "../model/problem.js";
import { type Numbering, renumber } from "../model/renumber.js";
import type { Algorithm } from "../model/result.js";
import { coverableProfit, exactTarget } from "../model/rooms.js";
import { withTarget } from "../model/target.js";
import { checkSuitability } from "./options.js";
import { shortfallText } from "./shortfall.js";

export interface Prepared {
  /** As the caller gave it. */
  readonly given: Checked;
  /** With an entry for each of the problem's sets, in the caller's order. */
  readonly checked: Checked;
  /** The same in the order of `problem`, and the way back from that order if it is another one. */
  readonly ordered: Checked;
  readonly numbering: Numbering | null;
  readonly problem: Problem;
  /** For `cheapest`: the value to reach, in the caller's units. */
  readonly target: number | null;
  /** With a target: why it is out of reach, given the answer with the most value or a bound on that value. */
  readonly shortfallText?: (best: Assignment | number) => string;
}

/** Up to this many copies, each is a set of its own, which every method handles best. */
const MAX_SINGLES = 1000;

/** Refuses an instance that the algorithm cannot honour, or whose numbers cannot be scaled. `minRenumbered` overrides the size from which it is renumbered. */
export function prepare(given: Checked, algorithm: Algorithm = "auto", minRenumbered?: number): Prepared {
  checkSuitability(given, algorithm);
  // The paper's guarantees are about single copies.
  const isOurs = algorithm === "auto" || algorithm === "greedy";
  const isMany = given.copies !== null && sum(given.copies) > MAX_SINGLES + given.copies.length;
  // The problem knows nothing of the sites' capacities.
  const checked = splitCopies(
    given.sites ? { ...given, sites: undefined } : given,
    isOurs && isMany ? "bundles" : "singles",
  );
  const renumbered = renumber(checked, minRenumbered);
  // A reader's covers may be computed on demand. The solver needs plain arrays, which it can also send to other threads.
  const ordered = renumbered?.checked ?? {
    ...checked,
    covers: { start: checked.covers.start, index: checked.covers.index },
  };
  const problem = compile(ordered, renumbered?.coveredBy);
  return { given, checked, ordered, numbering: renumbered?.numbering ?? null, problem, target: null };
}

/** The same for `cheapest`. Without a target, it is what all allowed sets would earn together. */
export function prepareWithTarget(given: Checked, algorithm: Algorithm = "auto", stated?: number | string): Prepared {
  if (algorithm !== "auto" && algorithm !== "greedy")
    refuse("options.algorithm", `${algorithm} seeks the most value, not the least cost; use auto or greedy`);
  const parsed = stated === undefined ? null : parseTarget(stated);
  if (!parsed) requireTotal(given);
  const prepared = prepare(given, algorithm);
  const { checked, problem } = prepared;
  const counted = prepared.numbering && !given.sites ? prepared.ordered : given;
  const target = parsed ? amountOf(parsed, given) : coverableProfit(counted);
  const notes = [
    ...checked.notes,
    ...(parsed ? targetNotes(parsed, given) : impliedTargetNotes(given)),
    ...unreachableNeedNotes(given),
  ];
  const targeted = withTarget(problem, exactTarget(counted, target));
  return {
    ...prepared,
    checked: { ...checked, notes },
    problem: targeted,
    target,
    shortfallText: (best) => shortfallText({ given, problem: targeted, target, isTargetImplied: !parsed }, best),
  };
}
