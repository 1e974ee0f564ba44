/**
 * Packs the pooled optimum with dives over the patterns of its sets alone. It often fits only if nearly every knapsack
 * is filled exactly, which local search seldom manages, and once it is packed it is proved. Dives over all sets miss
 * it, since their relaxation prefers a fraction of some other set.
 */

import { sum } from "../../../base/arrays.js";
import type { Task } from "../../../base/work.js";
import type { Problem } from "../../../model/problem.js";
import { isOpening, type Method, SHARE } from "../../method.js";
import { restrict } from "../../presolve/presolve.js";
import type { Run } from "../../run.js";
import { setsOf } from "../../search/batches.js";
import { dive } from "./dive.js";
import { Master } from "./master.js";
import { branchAndPrice } from "./prove.js";

/** If the choice fits, the first centre is optimal already, and the master's own duals only have to break ties. */
const SMOOTHING = 0.99;
/** A choice may fit in fractions only, so the dives must end. */
const MOST_DIVES = 30;

export const packingByPatterns: Method = {
  phase: "proof",
  suits: (shape, run) => shape.problem.disjoint && branchAndPrice.suits(shape, run),
  share: (_, run) => (run.pooledChoice && !isOpening(run) ? SHARE.decisive : 0),
  start: packPooledChoice,
};

export function* packPooledChoice(problem: Problem, run: Run): Task {
  const sets = setsOf(run.pooledChoice ?? []).sort();
  const choice = yield* restrict(problem, sets, run.work);
  const master = new Master(choice, run, SMOOTHING);
  // Its bounds say nothing of the answers that use other sets.
  master.elsewhere = Infinity;
  const mix = yield* master.solveAll();
  if (!mix || master.bound < sum(choice.setProfit)) return;
  for (let n = 0; n < MOST_DIVES; n++) yield* dive(master, mix);
}
