/**
 * Packs the optimum of the surrogate relaxation, by diving over the patterns of its sets alone. That selection often
 * fits only if nearly every knapsack is filled exactly, which local search seldom manages. Once it is packed, it is
 * proved optimal. Dives over all sets miss it, because their relaxation prefers a fraction of some other set.
 */

import { sum } from "../../../base/arrays.js";
import { type Method, NEEDS_OF_PATTERNS } from "../../engine/method.js";
import { dive } from "../../formulations/patterns/dive.js";
import { Master } from "../../formulations/patterns/master.js";
import { setsOf } from "../../packing/batches.js";
import { restrict } from "../../presolve/restrict.js";

/**
 * If the selection fits, the first stability centre is optimal already, and the master's own duals only have to break
 * ties.
 */
const SMOOTHING = 0.99;
/** A selection may fit in fractions only, so the dives must end. */
const MAX_DIVES = 30;

export const patternDiving: Method = {
  name: "column generation diving",
  phase: "proof",
  needs: ["disjoint", ...NEEDS_OF_PATTERNS],
  appliesTo: ({ hasPatterns }) => hasPatterns,
  *start(problem, run) {
    const sets = setsOf(run.hints.surrogateSelection ?? []).sort();
    const choice = yield* restrict(problem, sets, run.work);
    const master = new Master(choice, run, SMOOTHING);
    // Its bounds say nothing of the answers that use other sets.
    master.boundElsewhere = Infinity;
    const solution = yield* master.solveAll();
    if (!solution || master.bound < sum(choice.setProfit)) return;
    for (let n = 0; n < MAX_DIVES; n++) yield* dive(master, solution);
  },
};
