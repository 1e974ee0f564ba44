/**
 * The complete proof: branch on which sets are chosen, in the collapsed relaxation, and check the packing at the
 * leaves. Knapsacks are never branched on, so their symmetry costs nothing.
 */

import { indicesWhere, sequence } from "../../base/arrays.js";
import { type Task, within } from "../../base/work.js";
import { collapse } from "../../lp/relaxation/budgets.js";
import { CoverageProgram } from "../../lp/relaxation/coverage-program.js";
import { CROSSOVER_GAP, CROSSOVER_ROUNDS, startSimplex } from "../../lp/relaxation/crossover.js";
import type { Box } from "../../lp/relaxation/dual-bound.js";
import { FirstOrder } from "../../lp/relaxation/first-order.js";
import type { Engine } from "../../lp/simplex/engine.js";
import type { Assignment, Problem } from "../../model/problem.js";
import type { Method } from "../method.js";
import { SHARE } from "../method.js";
import { coreOf } from "../presolve/core.js";
import type { Run } from "../run.js";
import { Coverage } from "../state/coverage.js";
import { BranchAndBound, type BranchModel, CLOSED, UNDECIDED } from "./branch.js";
import { packExactly, packQuickly } from "./exact-packing.js";

/** The work for a first try at a packing. It doubles each time a leaf comes up again. */
const FIRST_TRY = 200_000;
/** From this many pairs on, the root LP is warm-started by the first-order method. */
const WARM_PAIRS = 5000;

/** With so few sets the whole tree is small. Where profits add up, other methods are quicker sooner. */
const FEW_SETS = 100;
const FEW_DISJOINT_SETS = 25;
/** Below this many sets, a core would save less than it costs. */
const LEAST_FOR_CORE = 30;
/** From this size on, one pivot can outlast many slices. The tree then waits for a run this many times as long. */
const LARGE = 120_000;
const LONG_RUN = 2e4;
const MOST_SETS_IN_REACH = 6000;
/** The gap in units of an average chosen set says how deep a proof would have to go. */
const SHALLOW = 0.3;
const DEEP = 2;
/** A smaller gap may be the first-order bound's own, which the root would close. */
const FIRST_ORDER_GAP = 1e-3;

export const branchAndBound: Method = {
  phase: "proof",
  suits: ({ isMultidimensional }) => !isMultidimensional,
  share({ problem }, { incumbent, work }) {
    const { setCount, disjoint } = problem;
    if (setCount <= (disjoint ? FEW_DISJOINT_SETS : FEW_SETS)) return 2 * SHARE.main;
    const size = problem.pairCount + 10 * setCount;
    const depth = incumbent.gap * (incumbent.chosenCount + 1);
    if (size > LARGE && (work.done < LONG_RUN * size || (depth > DEEP && incumbent.gap > FIRST_ORDER_GAP))) return 0;
    const isBoundTheIssue = setCount <= FEW_SETS || problem.knapsackCount === 1 || !disjoint;
    return isBoundTheIssue && depth < SHALLOW && setCount < MOST_SETS_IN_REACH ? SHARE.helping : SHARE.token;
  },
  *start(problem, run) {
    yield* proveBySets(problem.setCount > LEAST_FOR_CORE ? yield* coreOf(problem, run) : problem, run);
  },
};

export function* proveBySets(problem: Problem, run: Run): Task {
  const budgets = collapse(problem);
  if (run.work.due(40 * problem.setCount)) yield;
  let start: FirstOrder | null = null;
  if (problem.pairCount > WARM_PAIRS && !problem.disjoint) {
    start = new FirstOrder(problem, budgets, Math.abs(run.incumbent.merit), run.work);
    for (let round = 0; round < CROSSOVER_ROUNDS && start.gap > CROSSOVER_GAP; round++) yield* start.round();
  }
  const engine = yield* startSimplex(new CoverageProgram(problem, budgets), start, run.work);
  const tree = new BranchAndBound(new SetModel(problem, engine, run), run.incumbent, run.work);
  yield* tree.run((bound) => run.incumbent.tighten(bound));
}

export class SetModel implements BranchModel {
  readonly tiers: readonly Int32Array[];

  constructor(
    private readonly problem: Problem,
    readonly engine: Engine,
    private readonly run: Run,
  ) {
    this.tiers = [sequence(problem.setCount)];
  }

  *isHopeless({ lower }: Box): Task<boolean> {
    const { problem, run } = this;
    if (problem.knapsackCount === 1) return false;
    const fixed = indicesWhere(problem.setCount, (j) => lower[j] === 1);
    run.work.done += 1000 + 3 * problem.setCount;
    return (yield* within(packExactly(problem, fixed, run.work), run.work, 1)) === null;
  }

  *settle(values: Float64Array, box: Box, attempt: number): Task<number> {
    const { problem, run } = this;
    const chosen = indicesWhere(problem.setCount, (j) => values[j] > 0.5);
    const packing = yield* this.#pack(chosen, FIRST_TRY * 2 ** attempt);
    if (packing) {
      const reachesTarget = run.incumbent.offer(problem, packing) && problem.target !== null;
      if (!reachesTarget) return this.#setThatCouldAdd(packing, box);
    }
    // Once all of them are fixed, every other choice in the box holds them too: it is no cheaper, and no easier to pack.
    const free = chosen.filter((j) => box.lower[j] === 0);
    if (free.length > 0) return free.reduce((largest, j) => (problem.cost[j] > problem.cost[largest] ? j : largest));
    return packing === undefined ? UNDECIDED : CLOSED;
  }

  *#pack(sets: Int32Array, amount: number): Task<Assignment | null | undefined> {
    const { problem, run } = this;
    return (
      (yield* packQuickly(problem, sets, run.work)) ??
      (yield* within(packExactly(problem, sets, run.work), run.work, amount))
    );
  }

  /** If no free set covers anything new, nothing in the box is worth more than `packing`, whatever rounding did to the bound. */
  #setThatCouldAdd(packing: Assignment, { upper }: Box): number {
    const coverage = new Coverage(this.problem, packing);
    this.run.work.done += coverage.takeEffort();
    const found = coverage.score.findIndex((gain, j) => gain > 0 && upper[j] === 1 && !coverage.chosen[j]);
    return found < 0 ? CLOSED : found;
  }
}
