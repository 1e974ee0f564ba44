/** Solves the LP relaxation by whichever method suits the problem: GREEDY, the simplex, or PDHG. */

import { selectRows, sum, transpose } from "../../base/arrays.js";
import { type Task, WORK, type Work } from "../../base/work.js";
import { linearCoverage } from "../../model/earning/binary.js";
import { type MergedItems, mergeItems } from "../../model/merge.js";
import { objectiveAt, objectiveOf, relaxedObjective } from "../../model/objective.js";
import { type Assignment, assemble, emptyAssignment, type Problem, sumOverSets } from "../../model/problem.js";
import { type Conditional, meetsNeeds } from "../../model/properties.js";
import type { Shares } from "../../model/shares.js";
import { costOf } from "../../model/target.js";
import { suitsTableau, Tableau } from "../simplex/tableau.js";
import type { WarmEngine } from "../simplex/warm.js";
import { AssignmentDual } from "./assignment-dual.js";
import { type Budgets, collapse, pourPlacements, totalShares } from "./budgets.js";
import { CoverageProgram } from "./coverage-program.js";
import { CROSSOVER_GAP, CROSSOVER_ROUNDS, startSimplex } from "./crossover.js";
import { byEfficiency, greedyLp } from "./greedy-lp.js";
import type { FirstOrderMethod } from "./iterates.js";
import { type LagrangianBound, lagrangianBound } from "./lagrangian-bound.js";
import { Pdhg } from "./pdhg.js";
import { type ReducedCapacities, reduceCapacities } from "./reduced-capacities.js";

/** Up to this many nonzeros the simplex needs no warm start. */
const SMALL_NONZEROS = 2500;
/** The same for disjoint sets under a few side rows. The basis is then small, while PDHG is slow to find the rows' multipliers. */
const SMALL_WITH_FEW_ROWS = 40_000;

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

/** Items with the same sets may be merged where any one set settles an item. It is tried from this many items for each set on. */
const MERGING: Conditional = { needs: ["binary", "overlapping", "no group rows"] };
const ITEMS_A_SET = 4;
/** With at most this many needs, the simplex is quick however many sets there are. */
export const FEW_NEEDS = 200;

/** How the relaxation is solved under an earning. */
interface Approach {
  /** Whether the simplex is quick from a cold start, and whether it can be expected to finish in seconds. */
  isSmall(problem: Problem, placements: number): boolean;
  suitsSimplex(problem: Problem): boolean;
  /** Whether PDHG is worth running before the simplex, on a program that is not small. */
  suitsPdhg(problem: Problem, fewNeeds: number): boolean;
  /** `answer` is some answer, and `estimate` a rough size of the optimum. */
  firstOrder(problem: Problem, budgets: Budgets, answer: Assignment, estimate: number, work: Work): FirstOrderMethod;
}

const BY_COVERS: Approach = {
  isSmall: ({ nonzeroCount, disjoint, sideRows: { count } }, placements) =>
    nonzeroCount + placements <= (disjoint && count > 0 && count <= FEW_NEEDS ? SMALL_WITH_FEW_ROWS : SMALL_NONZEROS),
  suitsSimplex: ({ setCount, nonzeroCount }) =>
    (setCount <= FEW_SETS && nonzeroCount <= MAX_NONZEROS_OF_FEW_SETS) || nonzeroCount <= MAX_SIMPLEX_NONZEROS,
  suitsPdhg: ({ disjoint }) => !disjoint,
  firstOrder: (problem, budgets, _, estimate, work) => new Pdhg(problem, budgets, estimate, work),
};

const BY_NEEDS: Approach = {
  ...BY_COVERS,
  isSmall: (problem, placements) =>
    (problem.itemCount <= FEW_NEEDS && BY_COVERS.suitsSimplex(problem)) || BY_COVERS.isSmall(problem, placements),
  suitsPdhg: ({ itemCount }, fewNeeds) => itemCount > fewNeeds,
};

/** Under `best`, nearly every nonzero has a row of its own. */
const BY_LEVELS: Approach = {
  isSmall: ({ nonzeroCount }) => nonzeroCount <= SMALL_NONZEROS / 10,
  suitsSimplex: ({ nonzeroCount }) => nonzeroCount <= SMALL_NONZEROS,
  suitsPdhg: () => false,
  firstOrder: (problem, budgets, answer, _, work) => new AssignmentDual(problem, budgets, answer, work),
};

const APPROACHES = { any: BY_COVERS, proportional: BY_NEEDS, threshold: BY_NEEDS, best: BY_LEVELS };

export function approachOf(problem: Problem): Approach {
  return APPROACHES[problem.coverage];
}

/** A bound on the caller's items costs a pass over all nonzeros, so it is taken only once in this many passes' work. */
const UNMERGE_EVERY = 10;

/** The problem must be one of the most value. `TargetRelaxation` is for the least cost. */
export class Relaxation {
  readonly capacities: ReducedCapacities;
  /** The best bound so far. */
  best: LagrangianBound | null = null;
  /** The optimum, once it is known exactly. */
  optimum: number | null = null;
  /** The objective of `point`. */
  value = 0;
  /** Some answer. The multipliers start from it under `best`, and its cost tells their scale for the least cost. */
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
    protected readonly problem: Problem,
    protected readonly work: Work,
    private readonly onBound: (bound: LagrangianBound) => void,
  ) {
    this.capacities = reduceCapacities(problem);
    this.working = problem;
  }

  /** Whether eligibility is by capacity alone, as in the paper. */
  get isNested(): boolean {
    const { hasAccess, hasUses, hasRequired } = this.problem;
    return (
      !hasAccess &&
      !hasUses &&
      !hasRequired &&
      meetsNeeds(this.problem, { needs: ["binary", "no side rows", "no group rows"] })
    );
  }

  /** Whether the simplex can be expected to finish in seconds. */
  get suitsSimplex(): boolean {
    return approachOf(this.working).suitsSimplex(this.working);
  }

  /** The relative gap between PDHG's point and its bound. */
  get gap(): number {
    return this.firstOrder?.gap ?? 1;
  }

  get isSmall(): boolean {
    const { problem } = this;
    return approachOf(problem).isSmall(problem, this.isNested ? 0 : problem.setCount * problem.knapsackCount);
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
    this.boundInOrder(order);
  }

  protected boundInOrder(order: Int32Array): void {
    const { problem } = this;
    const { value, shares, costMultiplier } = greedyLp(problem, this.capacities, problem.setProfit, order);
    this.offer(problem.profit, costMultiplier);
    if (!problem.disjoint || !this.isNested) return;
    this.optimum = value;
    this.value = value;
    this.makePoint = () => shares;
  }

  /** Continues PDHG until the relaxation's gap is this small. A round gives its bound at its end, so the last may overrun the `allowance`. */
  *approximate(gap: number, { maxRounds = MAX_ROUNDS, allowance = Infinity } = {}): Task {
    if (this.optimum !== null) return;
    const end = this.work.done + allowance;
    if (!this.firstOrder) yield* this.#mergeItems();
    const { working: problem, work } = this;
    this.budgets ??= collapse(problem);
    if (work.due(40 * this.budgets.groupOf.length)) yield;
    this.firstOrder ??= this.chooseFirstOrder(this.budgets, this.knownAnswer ?? emptyAssignment(problem));
    const method = this.firstOrder;
    const { budgets } = method;
    if (work.due(2 * problem.nonzeroCount)) yield;
    for (let dueAt = 0; method.gap > gap && work.done < end && this.rounds++ < maxRounds; ) {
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
    if (!this.isNested || problem.target > 0) return;
    const { item } = method.best.multipliers;
    this.offer(
      this.#unmerged(method.best),
      greedyLp(problem, this.capacities, sumOverSets(problem.covers, item)).costMultiplier,
    );
    if (work.due(150 * problem.setCount + 3 * problem.nonzeroCount)) yield;
  }

  protected chooseFirstOrder(budgets: Budgets, answer: Assignment): FirstOrderMethod {
    const { working: problem, work } = this;
    const typicalValue = 0.7 * Math.min(sum(problem.profit), this.best?.bound ?? Infinity);
    const estimate = Math.abs(objectiveAt(problem, typicalValue, costOf(problem, answer)));
    return approachOf(problem).firstOrder(problem, budgets, answer, estimate, work);
  }

  /** Exactly where that is affordable, and else to within `LARGE_GAP`. */
  solve(): Task {
    return this.suitsSimplex ? this.solveExactly() : this.approximate(LARGE_GAP);
  }

  *solveExactly(): Task {
    if (this.optimum !== null) return;
    if (!this.isSmall) yield* this.approximate(CROSSOVER_GAP, { maxRounds: CROSSOVER_ROUNDS });
    const problem = this.working;
    this.budgets ??= collapse(problem);
    const { budgets } = this;
    yield;
    const model = new CoverageProgram(problem, budgets);
    // In a cold process, a dense tableau has solved a tiny program before the sparse simplex is compiled.
    if (this.isSmall && suitsTableau(model.program))
      yield* this.#solveWith(new Tableau(model.program, this.work), model);
    if (this.optimum !== null) return;
    yield* this.#solveWith(
      yield* startSimplex(model, this.firstOrder instanceof Pdhg ? this.firstOrder : null, this.work),
      model,
    );
  }

  *#solveWith(engine: Tableau | WarmEngine, model: CoverageProgram): Task {
    const { budgets, part } = model;
    const { problem } = part;
    if ((yield* engine.solve()) !== "optimal") return;
    const bound = lagrangianBound(
      problem,
      model.multipliers(engine.readDuals(new Float64Array(model.program.rowLower.length))),
    );
    const placed = model.placed(engine.readValues(new Float64Array(model.program.objective.length)));
    this.#keepUnmerged(bound);
    const totals = totalShares(budgets, placed);
    const value = linearCoverage(problem, totals);
    this.value = relaxedObjective(problem, totals, value, bound.profitWeight);
    this.makePoint = () => pourPlacements(problem, budgets, placed);
    // The optimum is claimed only when the primal value and the dual bound agree.
    if (budgets.complete && Math.abs(bound.bound - this.value) <= 1e-7 * Math.abs(bound.bound) + 1e-9)
      this.optimum = this.value;
  }

  *#mergeItems(): Task {
    const { problem, work } = this;
    // Equal items are common only where there are many more items than sets.
    if (!meetsNeeds(problem, MERGING) || problem.itemCount < ITEMS_A_SET * problem.setCount) return;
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
  #unmerged({ multipliers: { item: multiplier }, profitWeight }: LagrangianBound): Float64Array {
    if (!this.merged) return multiplier;
    const { placeOf, profit } = this.merged;
    const { valueWeight } = objectiveOf(this.problem);
    return this.problem.profit.map((itemProfit, i) => {
      const ratio = placeOf[i] < 0 ? valueWeight : multiplier[placeOf[i]] / profit[placeOf[i]];
      return itemProfit * Math.min(ratio, profitWeight);
    });
  }

  #keepUnmerged(bound: LagrangianBound): void {
    if (!this.merged) this.#keep(bound);
    else if (bound.bound < (this.best?.bound ?? Infinity)) {
      this.#keep(lagrangianBound(this.problem, { ...bound.multipliers, item: this.#unmerged(bound) }));
      this.work.done += this.problem.nonzeroCount + 10 * this.problem.itemCount;
    }
  }

  protected offer(item: Float64Array, cost: ArrayLike<number>): void {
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
