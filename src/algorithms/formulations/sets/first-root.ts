/**
 * The first root LP. PDHG's multipliers fix sets by reduced cost long before they are exact, so the problem shrinks
 * while they converge. The simplex then starts from PDHG's point, on the sets that are left.
 */

import { indicesWhere } from "../../../base/arrays.js";
import type { Task } from "../../../base/work.js";
import { collapse } from "../../../lp/relaxation/budgets.js";
import { CoverageProgram } from "../../../lp/relaxation/coverage-program.js";
import { CROSSOVER_ROUNDS, startSimplex } from "../../../lp/relaxation/crossover.js";
import type { LagrangianBound } from "../../../lp/relaxation/lagrangian-bound.js";
import { Pdhg } from "../../../lp/relaxation/pdhg.js";
import { approachOf } from "../../../lp/relaxation/relaxation.js";
import { fixByReducedCost } from "../../../mip/tree/reduced-cost-fixing.js";
import { assemble, type Problem } from "../../../model/problem.js";
import { spareProfit } from "../../../model/target.js";
import type { Run } from "../../engine/run.js";
import { presolveSets } from "../../presolve/presolve.js";
import { integerProgramOf, type SetRoot } from "./program.js";
import { solveRoot } from "./root.js";

/** The simplex takes over at this gap. */
const ROOT_GAP = 2e-4;
/** PDHG restarts on a smaller problem once its reduced costs leave only this fraction of the sets free. */
const RESTART_FREE_FRACTION = 0.6;

/** Returns `null` if the Lagrangian bound alone proves that the problem holds no better answer. */
export function* openRoot(
  original: Problem,
  run: Run,
  onBound: (bound: number) => void,
): Task<{ problem: Problem; root: SetRoot } | null> {
  const { incumbent, work } = run;
  for (let problem = original; ; ) {
    if (spareProfit(problem) < 0) return null;
    const budgets = collapse(problem);
    if (work.due(40 * problem.setCount)) yield;
    const suitsPdhg = approachOf(problem).suitsPdhg(problem, run.thresholds.fewNeeds);
    const isWarm = problem.nonzeroCount > run.thresholds.coldStartNonzeros && suitsPdhg;
    const method = isWarm ? new Pdhg(problem, budgets, Math.abs(incumbent.objective), work) : null;
    work.counts.pdhgRoots += +isWarm;
    let smaller: Problem | null = null;
    for (let round = 0; method && !smaller && round < CROSSOVER_ROUNDS && method.gap > ROOT_GAP; round++) {
      yield* method.round();
      onBound(method.best.bound);
      if (method.best.bound < incumbent.cutoff) return null;
      smaller = narrowed(problem, method.best, incumbent.cutoff);
    }
    if (smaller) problem = yield* presolveSets(smaller, work);
    else {
      const model = new CoverageProgram(problem, budgets);
      const engine = yield* startSimplex(model, method, work);
      return { problem, root: yield* solveRoot(integerProgramOf(model), work, engine) };
    }
  }
}

/** The problem after reduced-cost fixing, or `null` if that fixes too few sets to be worth a restart. */
function narrowed(problem: Problem, { bound, reducedCost }: LagrangianBound, cutoff: number): Problem | null {
  const [excluded, required] = [problem.excluded.slice(), problem.required.slice()];
  const free = indicesWhere(problem.setCount, (j) => !required[j] && problem.usable[j] === 1);
  let stillFree = free.length;
  fixByReducedCost(free, reducedCost, { lower: required, upper: problem.usable }, bound - cutoff, (side, value) => {
    (value === 1 ? required : excluded)[side >> 1] = 1;
    stillFree--;
    return true;
  });
  return stillFree < RESTART_FREE_FRACTION * free.length
    ? assemble({ ...problem, excluded, required }, problem.coveredBy)
    : null;
}
