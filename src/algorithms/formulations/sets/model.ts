/** The branch-and-bound model of a problem: it branches on which sets are chosen, and checks the packing at the leaves. */

import { indicesWhere } from "../../../base/arrays.js";
import { Random } from "../../../base/random.js";
import { type Task, WORK, type Work, within } from "../../../base/work.js";
import { itemRowsOf } from "../../../lp/relaxation/item-rows.js";
import type { BranchModel, LeafOutcome } from "../../../mip/tree/branch-and-bound.js";
import { type Domain, type Propagator, upperSide } from "../../../mip/tree/domain.js";
import type { LpEngine, Relaxation } from "../../../mip/tree/relaxation.js";
import { LIGHT_STRONG_BRANCHING, type StrongBranching } from "../../../mip/tree/reliability-branching.js";
import { objectiveOf } from "../../../model/objective.js";
import type { Assignment, Problem } from "../../../model/problem.js";
import type { Incumbent } from "../../engine/incumbent.js";
import { packExactly, packQuickly } from "../../packing/exact-packing.js";
import { needsExchanges, packByExchanges } from "../../packing/pack-selection.js";
import { packSeveralResources, suitsSeveralResources } from "../../packing/several-resources.js";
import { helpTest, setThatCouldImprove } from "./leaf.js";
import { type IntegerProgram, ITEM, PLACEMENT, SET, valueOfSet } from "./program.js";

/** The work for a first try at a packing. It doubles each time a leaf comes up again. */
const FIRST_TRY = 200_000;
/** Exchanges or random packings, where they suit the problem, then get this many times as much. */
const RANDOM_FACTOR = 3;

export class SetModel implements BranchModel, Propagator {
  readonly priorityClasses: readonly Int32Array[];
  readonly fixable: Int32Array;
  readonly strongBranching: StrongBranching | null;
  readonly propagator: Propagator = this;
  /** By item's column: the row that defines it. */
  private readonly rowOfItem: Int32Array;

  constructor(
    private readonly problem: Problem,
    private readonly integer: IntegerProgram,
    readonly engine: LpEngine,
    private readonly run: { incumbent: Incumbent; work: Work },
  ) {
    const { kind, defines } = integer;
    const ofKinds = (...kinds: number[]): Int32Array =>
      indicesWhere(kind.length, (column) => kinds.includes(kind[column]));
    // Under `threshold`, an item's column can be fractional although every set's is integral.
    this.priorityClasses = [itemRowsOf(problem).column === "met" ? ofKinds(SET, ITEM) : ofKinds(SET)];
    this.fixable = ofKinds(SET, ITEM, PLACEMENT);
    // The nodes of a single knapsack are so cheap that strong branching costs more than it saves.
    this.strongBranching = problem.disjoint && problem.knapsackCount === 1 ? null : LIGHT_STRONG_BRANCHING;
    this.rowOfItem = new Int32Array(kind.length).fill(-1);
    for (const [row, column] of defines.entries())
      if (column >= 0 && kind[column] === ITEM) this.rowOfItem[column] = row;
  }

  /** An item that stays uncovered rules out all of its sets. */
  propagate(domain: Domain): boolean {
    const { start, index } = this.integer.rows;
    for (let side = domain.nextChange(); side >= 0; side = domain.nextChange()) {
      const row = this.rowOfItem[side >> 1];
      if (row < 0 || domain.upper[side >> 1] > 0) continue;
      for (let e = start[row]; e < start[row + 1]; e++) if (!domain.tighten(upperSide(index[e]), 0)) return false;
    }
    return true;
  }

  #setsWhere(values: Float64Array, min: number): Int32Array {
    return indicesWhere(this.problem.setCount, (j) => valueOfSet(this.integer, values, j) > min);
  }

  *isInfeasible({ domain: { lower } }: Relaxation): Task<boolean> {
    const { problem, run } = this;
    if (problem.knapsackCount === 1) return false;
    run.work.done += WORK.setUp + 3 * problem.setCount;
    return (yield* within(packExactly(problem, this.#setsWhere(lower, 0), run.work), run.work, 1)) === "infeasible";
  }

  *evaluateLeaf({ values, domain }: Relaxation, attempt: number): Task<LeafOutcome> {
    const { problem, run, integer } = this;
    const chosen = this.#setsWhere(values, 0.5);
    const packing = yield* this.#pack(chosen, attempt);
    const free = chosen.filter((j) => valueOfSet(integer, domain.lower, j) === 0);
    if (typeof packing !== "string") {
      const isAnswer = run.incumbent.offer(problem, packing);
      const isOpen = (j: number): boolean => valueOfSet(integer, domain.upper, j) === 1;
      run.work.done += problem.nonzeroCount;
      if (free.length === 0) {
        const found = setThatCouldImprove(problem, packing, isAnswer, isOpen);
        return found < 0 ? "closed" : integer.columnOf[found];
      }
      // If no open set adds value, then no selection in the domain has more, though one with fewer sets may cost less.
      const helps = helpTest(problem, packing, isAnswer);
      const isBest =
        isAnswer && objectiveOf(problem).costWeight === 0 && !packing.some((_, j) => isOpen(j) && helps(j));
      if (isBest) return "closed";
    }
    // Once all chosen sets are fixed, every selection in the domain contains them, so none is easier to pack.
    if (free.length === 0) return packing === "undecided" ? "undecided" : "closed";
    return integer.columnOf[free.reduce((dearest, j) => (problem.cost[j] > problem.cost[dearest] ? j : dearest))];
  }

  *#pack(sets: Int32Array, attempt: number): Task<Assignment | "infeasible" | "undecided"> {
    const { problem } = this;
    const { work } = this.run;
    const amount = FIRST_TRY * 2 ** attempt;
    const packing =
      (yield* packQuickly(problem, sets, work)) ?? (yield* within(packExactly(problem, sets, work), work, amount));
    if (packing) return packing;
    const random = new Random(attempt + 1);
    if (needsExchanges(problem))
      return (yield* within(packByExchanges(problem, sets, random, work), work, RANDOM_FACTOR * amount)) ?? "undecided";
    if (!suitsSeveralResources(problem, sets.length)) return "undecided";
    for (const end = work.done + RANDOM_FACTOR * amount; work.done < end; ) {
      const found = yield* packSeveralResources(problem, sets, random, work);
      if (found) return found;
    }
    return "undecided";
  }
}
