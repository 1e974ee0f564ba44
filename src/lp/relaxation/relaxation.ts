/** Solves the LP relaxation by whichever method suits the problem: GREEDY, the simplex, or PDHG. */

import { selectRows, sum, transpose } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import { WORK } from "../../base/work.js";
import { linearCoverage } from "../../model/earning/binary.js";
import type { MergedItems } from "../../model/merge.js";
import { mergeItems } from "../../model/merge.js";
import type { Assignment } from "../../model/problem.js";
import { assemble, emptyAssignment, isGraded, type Problem, sumOverSets } from "../../model/problem.js";
import type { Shares } from "../../model/shares.js";
import { relaxedObjective } from "../../model/target.js";
import { AssignmentDual } from "./assignment-dual.js";
import { type Budgets, collapse, pourPlacements, totalShares } from "./budgets.js";
import { CoverageProgram } from "./coverage-program.js";
import { CROSSOVER_GAP, CROSSOVER_ROUNDS, startSimplex } from "./crossover.js";
import { byEfficiency, greedyLp } from "./greedy-lp.js";
import type { FirstOrderMethod } from "./iterates.js";
import { type LagrangianBound, lagrangianBound } from "./lagrangian-bound.js";
import { Pdhg } from "./pdhg.js";
import { type ReducedCapacities, reduceCapacities } from "./reduced-capacities.js";
import { TargetDual } from "./target-dual.js";
import { greedyTargetMultiplier } from "./target-multiplier.js";

/** Up to this many nonzeros the simplex needs no warm start. */
const SMALL_NONZEROS = 2500;
/** The simplex finishes in seconds up to this many nonzeros. */
const MAX_SIMPLEX_NONZEROS = 110_000;
/** With at most this many sets, its basis stays small. */
const FEW_SETS = 2500;
/** It can then take this many nonzeros. */
const MAX_NONZEROS_OF_FEW_SETS = 250_000;
/** Rounds of PDHG, after which it gains too little to be worth more. */
const MAX_ROUNDS = 400;
/** How near `solve` comes to the optimum where the simplex would be too slow. */
const LARGE_GAP = 1e-3;

const ITEMS_A_SET = 4;
/** With at most this many needs, the simplex is quick however many sets there are. */
export const FEW_NEEDS = 200;

export function hasFewNeeds({ degrees, itemCount }: Problem, max = FEW_NEEDS): boolean {
  return degrees !== null && degrees.coverage !== "best" && itemCount <= max;
}
/** A bound on the caller's items costs a pass over all nonzeros, so it is taken only once in this many passes' work. */
const UNMERGE_EVERY = 10;

export class Relaxation {
  readonly capacities: ReducedCapacities;
  /** The best bound so far. */
  best: LagrangianBound | null = null;
  /** The optimum, once it is known exactly. */
  optimum: number | null = null;
  /** The objective of `point`. */
  value = 0;
  /** With a target: the cost of some answer, which tells the scale of the multipliers. */
  knownCost: number | null = null;
  /** Some answer, from which the multipliers start under `best`. */
  knownAnswer: Assignment | null = null;
  private makePoint: (() => Shares) | null = null;
  private budgets: Budgets | null = null;
  private firstOrder: FirstOrderMethod | null = null;
  /** The problem that PDHG and the simplex work on: with equal items merged, if those are many. */
  private working: Problem;
  private merged: MergedItems | null = null;
  private order: Int32Array | null = null;
  private rounds = 0;

  /** `onBound` receives each better bound at once, so that an interrupted run keeps it. */
  constructor(
    private readonly problem: Problem,
    private readonly work: Work,
    private readonly onBound: (bound: LagrangianBound) => void,
  ) {
    this.capacities = reduceCapacities(problem);
    this.working = problem;
  }

  /** Whether eligibility is by capacity alone, as in the paper. */
  get isNested(): boolean {
    const { hasAccess, hasUses, hasRequired } = this.problem;
    return !hasAccess && !hasUses && !hasRequired && !isGraded(this.problem);
  }

  /** Whether the simplex can be expected to finish in seconds. */
  get suitsSimplex(): boolean {
    const { nonzeroCount, setCount, degrees } = this.working;
    // Under `best`, nearly every nonzero has a row of its own.
    if (degrees?.coverage === "best") return nonzeroCount <= SMALL_NONZEROS;
    return (setCount <= FEW_SETS && nonzeroCount <= MAX_NONZEROS_OF_FEW_SETS) || nonzeroCount <= MAX_SIMPLEX_NONZEROS;
  }

  /** The relative gap between PDHG's point and its bound. */
  get gap(): number {
    return this.firstOrder?.gap ?? 1;
  }

  get isSmall(): boolean {
    const { degrees, nonzeroCount } = this.problem;
    if (degrees?.coverage === "best") return nonzeroCount <= SMALL_NONZEROS / 10;
    if (hasFewNeeds(this.problem) && this.suitsSimplex) return true;
    return (
      this.problem.nonzeroCount + this.problem.setCount * (this.isNested ? 0 : this.problem.knapsackCount) <=
      SMALL_NONZEROS
    );
  }

  /** The best fractional assignment so far. */
  point(): Shares | null {
    return this.makePoint?.() ?? null;
  }

  /** The usable sets with a profit, most profit per cost first. They are sorted once. */
  efficiencyOrder(): Int32Array {
    this.order ??= byEfficiency(this.problem, this.problem.setProfit);
    return this.order;
  }

  /** GREEDY as if no sets overlapped: a first bound at once, and the optimum where none do. */
  byGreedy(): void {
    const { problem } = this;
    const order = this.efficiencyOrder();
    this.work.done += 150 * problem.setCount + 2 * problem.nonzeroCount;
    if (problem.target !== null) {
      const multiplier = greedyTargetMultiplier(problem, order);
      this.#offer(
        problem.profit.map((itemProfit) => multiplier * itemProfit),
        [],
      );
      return;
    }
    const { value, shares, costMultiplier } = greedyLp(problem, this.capacities, problem.setProfit, order);
    this.#offer(problem.profit, costMultiplier);
    if (!problem.disjoint || !this.isNested) return;
    this.optimum = value;
    this.value = value;
    this.makePoint = () => shares;
  }

  /** Continues PDHG until the relaxation's gap is this small. */
  *approximate(gap: number, maxRounds = MAX_ROUNDS): Task {
    if (this.optimum !== null) return;
    if (!this.firstOrder) yield* this.#mergeItems();
    const { working: problem, work } = this;
    this.budgets ??= collapse(problem);
    if (work.due(40 * this.budgets.groupOf.length)) yield;
    this.firstOrder ??= this.#chooseFirstOrder(this.budgets);
    const method = this.firstOrder;
    const { budgets } = method;
    if (work.due(2 * problem.nonzeroCount)) yield;
    for (let dueAt = 0; method.gap > gap && this.rounds++ < maxRounds; ) {
      yield* method.round();
      if (this.work.done >= dueAt) {
        this.#keepUnmerged(method.best);
        dueAt = this.merged ? this.work.done + UNMERGE_EVERY * this.problem.nonzeroCount : 0;
      }
      this.value = method.value;
      this.makePoint = () => pourPlacements(problem, budgets, method.placed);
    }
    if (method.best.bound === Infinity) return;
    this.#keepUnmerged(method.best);
    if (!this.isNested || problem.target !== null) return;
    const { item } = method.best.multipliers;
    this.#offer(
      this.#unmerged(item),
      greedyLp(problem, this.capacities, sumOverSets(problem.covers, item)).costMultiplier,
    );
    if (work.due(150 * problem.setCount + 3 * problem.nonzeroCount)) yield;
  }

  #chooseFirstOrder(budgets: Budgets): FirstOrderMethod {
    const { working: problem, work } = this;
    if (problem.degrees?.coverage === "best") {
      const answer = this.knownAnswer ?? emptyAssignment(problem);
      return problem.target === null
        ? new AssignmentDual(problem, budgets, answer, work)
        : new TargetDual(problem, answer, work);
    }
    const estimate = this.knownCost ?? 0.7 * Math.min(sum(problem.profit), this.best?.bound ?? Infinity);
    return new Pdhg(problem, budgets, estimate, work);
  }

  /** Exactly where that is affordable, and else to within `LARGE_GAP`. */
  solve(): Task {
    return this.suitsSimplex ? this.solveExactly() : this.approximate(LARGE_GAP);
  }

  *solveExactly(): Task {
    if (this.optimum !== null) return;
    if (!this.isSmall) yield* this.approximate(CROSSOVER_GAP, CROSSOVER_ROUNDS);
    const problem = this.working;
    this.budgets ??= collapse(problem);
    const { budgets } = this;
    yield;
    const model = new CoverageProgram(problem, budgets);
    const engine = yield* startSimplex(model, this.firstOrder instanceof Pdhg ? this.firstOrder : null, this.work);
    if ((yield* engine.solve()) !== "optimal") return;
    const bound = lagrangianBound(
      problem,
      model.multipliers(engine.readDuals(new Float64Array(model.program.rowLower.length))),
    );
    const placed = model.placed(engine.readValues(new Float64Array(model.program.objective.length)));
    this.#keepUnmerged(bound);
    const totals = totalShares(budgets, placed);
    const value = linearCoverage(problem, totals);
    this.value = problem.target === null ? value : relaxedObjective(problem, totals, value, bound.profitWeight);
    this.makePoint = () => pourPlacements(problem, budgets, placed);
    // The optimum is claimed only when the primal value and the dual bound agree.
    if (budgets.complete && Math.abs(bound.bound - this.value) <= 1e-7 * Math.abs(bound.bound) + 1e-9)
      this.optimum = this.value;
  }

  *#mergeItems(): Task {
    const { problem, work } = this;
    // Equal items are common only where there are many more items than sets.
    if (problem.disjoint || problem.degrees || problem.itemCount < ITEMS_A_SET * problem.setCount) return;
    const merged = mergeItems(problem.coveredBy, problem.profit);
    if (work.due(2 * problem.nonzeroCount + WORK.build * problem.itemCount)) yield;
    if (merged.items.length > problem.itemCount / 2) return;
    const coveredBy = selectRows(problem.coveredBy, merged.items);
    this.working = assemble(
      { ...problem, profit: merged.profit, covers: transpose(coveredBy, problem.setCount) },
      coveredBy,
    );
    this.merged = merged;
    if (work.due(6 * coveredBy.index.length)) yield;
  }

  /** A merged item's multiplier is shared out by profit. */
  #unmerged(multiplier: Float64Array): Float64Array {
    if (!this.merged) return multiplier;
    const { placeOf, profit } = this.merged;
    const isCapped = this.problem.target === null;
    return this.problem.profit.map((itemProfit, i) => {
      const ratio = placeOf[i] < 0 ? Number(isCapped) : multiplier[placeOf[i]] / profit[placeOf[i]];
      return itemProfit * (isCapped ? Math.min(1, ratio) : ratio);
    });
  }

  #keepUnmerged(bound: LagrangianBound): void {
    if (!this.merged) this.#keep(bound);
    else if (bound.bound < (this.best?.bound ?? Infinity)) {
      this.#keep(lagrangianBound(this.problem, { ...bound.multipliers, item: this.#unmerged(bound.multipliers.item) }));
      this.work.done += this.problem.nonzeroCount + 10 * this.problem.itemCount;
    }
  }

  #offer(item: Float64Array, cost: ArrayLike<number>): void {
    const account = new Float64Array(this.problem.limits.innermost.length);
    account.set(cost);
    this.#keep(lagrangianBound(this.problem, { item, account }));
  }

  #keep(bound: LagrangianBound): void {
    if (this.best && this.best.bound <= bound.bound) return;
    this.best = bound;
    this.onBound(bound);
  }
}
