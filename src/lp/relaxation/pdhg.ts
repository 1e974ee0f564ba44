/**
 * PDHG, the primal–dual hybrid gradient method, on the collapsed relaxation. It is for sizes where the simplex is too
 * slow, and to warm-start the simplex.
 *
 * It seeks a saddle point of the Lagrangian. Shares x rise with their reduced costs, item multipliers λ fall where an
 * item is covered more than once, and budget multipliers rise where a budget is exceeded. This is Chambolle and Pock's
 * step with diagonal preconditioning, run as a reflected Halpern iteration with restarts (Lu and Yang, 2024).
 *
 * Each restart adapts the steps. Sets that are far from being chosen leave the active set, which lengthens the steps of
 * the others, and the primal weight follows the distances that the primal and the dual iterate have moved.
 */

import { indicesWhere, sum } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import { linearEarnings } from "../../model/earning/binary.js";
import { groupSlacks } from "../../model/group-rows.js";
import { objectiveOf, relaxedObjective } from "../../model/objective.js";
import { hasRuleRows, incomesOf, type Problem } from "../../model/problem.js";
import { slacksOf } from "../../model/side-rows.js";
import { type Budgets, chargeAt, drawAt, multipliersFrom, totalShares } from "./budgets.js";
import { type Ceilings, ceilingsFor } from "./ceilings.js";
import {
  accumulate,
  budgetSteps,
  type FirstOrderMethod,
  nextPrimalWeight,
  projectOntoOne,
  sideRowPenalty,
  squaredDistance,
  typicalBudgetMultipliers,
  typicalCharges,
  withinBudgets,
} from "./iterates.js";
import { type LagrangianBound, lagrangianBound } from "./lagrangian-bound.js";
import { type Products, productsFor, WeightedProducts } from "./products.js";
import { typicalItemMultipliers } from "./target-multiplier.js";

/** The gap is evaluated once in this many iterations, because an evaluation costs about as much as ten of them. */
const ROUND = 48;
/** The first rounds are shorter, because all sets are active until the first restart. */
const FIRST_ROUND = 24;
/** The method restarts once this fraction of all iterations has passed since the last restart. */
const RESTART_FRACTION = 0.3;
/** A set is active if its items' multipliers come within this fraction of its least charge. The margin shrinks with the gap. */
const ACTIVE_MARGIN = { min: 0.002, ofGap: 0.5, max: 0.05 } as const;

/** One side of the saddle point. */
class Iterate {
  /** The last projected point. It is within its bounds, and is the one to read. */
  readonly point: Float64Array;
  readonly current: Float64Array;
  readonly anchor: Float64Array;
  /** The step sizes, before the primal weight is applied. */
  readonly step: Float64Array;

  constructor(size: number) {
    this.point = new Float64Array(size);
    this.current = new Float64Array(size);
    this.anchor = new Float64Array(size);
    this.step = new Float64Array(size);
  }

  /** The squared distance from `anchor` to `point`. */
  get movement(): number {
    return squaredDistance(this.point, this.anchor, this.step);
  }

  restart(): void {
    this.current.set(this.point);
    this.anchor.set(this.point);
  }
}

export class Pdhg implements FirstOrderMethod {
  /** The best bound so far. It is Infinity until the first round has ended. */
  best: LagrangianBound;
  /** The best shares within the budgets so far, by placement, and their objective in the relaxation. */
  placed: Float64Array;
  value = 0;
  readonly shares: Iterate;
  readonly itemMultipliers: Iterate;
  readonly budgetMultipliers: Iterate;
  readonly ceilings: Ceilings;
  /** The active set: the sets that the iterations update. */
  private activeSets: Int32Array = new Int32Array(0);
  private readonly products: Products;
  private readonly isActive: Uint8Array;
  /** The problem's required sets, and those that a dive has fixed. */
  private readonly required: Uint8Array;
  /**
   * By place in `activeSets`, what its items pay and its extrapolated share; by item and by budget, what those shares add up
   * to.
   */
  private readonly income: Float64Array;
  private readonly extrapolated: Float64Array;
  private readonly cover: Float64Array;
  private readonly load: Float64Array;
  /** By budget: its multiplier with its ancestors', and a typical multiplier, which scales its steps. */
  private readonly totalMultiplier: Float64Array;
  private readonly typicalMultiplier: Float64Array;
  /** By item: a typical multiplier, which scales its steps. */
  private typicalItemMultiplier: Float64Array;
  /** By set: what its items pay it at their typical multipliers. */
  private typicalIncome: Float64Array;
  /** Shares can be scaled into the budgets, but not into the target or another row. With one of those, `value` is an estimate. */
  private readonly isValueProved: boolean;
  /** Whether the shares give some side row less than half of a positive lower end. `value` is then no useful estimate. */
  private isFarShort = false;
  private activePlacements = 0;
  private drawWork = 0;
  private primalWeight = 1;
  private iterations = 0;
  private sinceRestart = 0;

  /** `estimate` is a rough size of the optimum. */
  constructor(
    private readonly problem: Problem,
    readonly budgets: Budgets,
    estimate: number,
    private readonly work: Work,
  ) {
    const { parent } = budgets;
    this.shares = new Iterate(budgets.groupOf.length);
    this.itemMultipliers = new Iterate(problem.itemCount);
    this.budgetMultipliers = new Iterate(parent.length);
    this.placed = new Float64Array(budgets.groupOf.length);
    this.required = problem.required.slice();
    this.isActive = new Uint8Array(problem.setCount);
    this.products = problem.degrees
      ? new WeightedProducts(problem.degrees)
      : productsFor(problem.covers, problem.itemCount);
    this.income = new Float64Array(problem.setCount);
    this.extrapolated = new Float64Array(problem.setCount);
    this.cover = new Float64Array(problem.itemCount);
    this.load = new Float64Array(parent.length);
    this.totalMultiplier = new Float64Array(parent.length);
    this.typicalMultiplier = typicalBudgetMultipliers(problem, budgets, estimate);
    this.typicalItemMultiplier = problem.profit;
    this.typicalIncome = problem.setProfit;
    this.isValueProved = !hasRuleRows(problem);
    this.ceilings = ceilingsFor(problem, estimate);
    if (problem.objective === "leastCost") {
      this.typicalItemMultiplier = typicalItemMultipliers(problem, estimate);
      this.typicalIncome = incomesOf(problem, this.typicalItemMultiplier);
      this.value = -Infinity;
      this.isValueProved = false;
    }
    this.itemMultipliers.point.set(this.typicalItemMultiplier.map((multiplier) => multiplier / 2));
    const multipliers = {
      item: this.itemMultipliers.point,
      account: new Float64Array(problem.limits.innermost.length),
    };
    this.best = { multipliers, bound: Infinity, reducedCost: new Float64Array(problem.setCount), profitWeight: 1 };
  }

  get gap(): number {
    const { bound } = this.best;
    if (bound === Infinity || this.isFarShort) return 1;
    if (!this.isValueProved) return Math.abs(bound - this.value) / (Math.abs(bound) + 1);
    return bound > 0 ? (bound - this.value) / bound : 0;
  }

  /** Runs one round of iterations, then updates `best`, `placed` and `value`. */
  *round(): Task {
    if (this.iterations === 0) yield* this.#restart(null);
    const length = Math.min(ROUND, Math.max(FIRST_ROUND, this.iterations));
    for (let i = 0; i < length; i++) if (this.work.due(this.#iterate())) yield;
    const latest = this.#currentBound();
    if (latest.bound < this.best.bound) this.best = latest;
    if (this.work.due(2 * this.problem.nonzeroCount)) yield;
    this.#keepIfBetter(withinBudgets(this.budgets, this.problem.cost, this.shares.point));
    if (this.work.due(this.problem.nonzeroCount + 30 * this.problem.setCount)) yield;
    const missesAttractiveSet = latest.reducedCost.some((reducedCost, j) => reducedCost > 0 && !this.isActive[j]);
    if (missesAttractiveSet || this.sinceRestart >= RESTART_FRACTION * this.iterations)
      yield* this.#restart(latest.reducedCost);
  }

  /** Fixes these sets at 1 and goes on from the present point. The bound stays valid for the problem without these fixings. */
  fix(sets: readonly number[]): void {
    for (const j of sets) this.required[j] = 1;
    for (const side of [this.shares, this.itemMultipliers, this.budgetMultipliers]) side.restart();
    this.sinceRestart = 0;
    this.iterations = ROUND;
  }

  #iterate(): number {
    const anchorWeight = 1 / (++this.sinceRestart + 1);
    this.iterations++;
    accumulate(this.budgets, this.budgetMultipliers.current, this.totalMultiplier);
    this.products.sumBySet(this.itemMultipliers.current, this.income);
    this.#stepShares(anchorWeight);
    this.products.sumByItem(this.extrapolated, this.cover);
    this.#stepItemMultipliers(anchorWeight);
    this.#stepBudgetMultipliers(anchorWeight);
    return (
      this.products.size +
      10 * this.activePlacements +
      (this.ceilings.canMove ? 8 : 3) * this.problem.itemCount +
      this.drawWork
    );
  }

  #stepShares(anchorWeight: number): void {
    const { activeSets, income, extrapolated, load, totalMultiplier } = this;
    const { point, current, anchor, step } = this.shares;
    const { budgets } = this;
    const { firstPlacement } = budgets;
    const { cost } = this.problem;
    const { required } = this;
    const stepScale = 1 / this.primalWeight;
    const { costWeight } = objectiveOf(this.problem);
    load.fill(0);
    for (let at = 0; at < activeSets.length; at++) {
      const j = activeSets[at];
      const first = firstPlacement[j];
      const last = firstPlacement[j + 1];

      for (let v = first; v < last; v++) {
        const charge = chargeAt(budgets, totalMultiplier, cost[j], v) + costWeight * cost[j];
        point[v] = current[v] + stepScale * step[v] * (income[at] - charge);
      }
      if (last === first + 1) point[first] = Math.max(required[j], Math.min(1, point[first]));
      else projectOntoOne(point, first, last, required[j]);
      let total = 0;
      for (let v = first; v < last; v++) {
        const reflected = 2 * point[v] - current[v];
        current[v] = reflected + anchorWeight * (anchor[v] - reflected);
        total += reflected;
        drawAt(budgets, load, cost[j], v, reflected);
      }
      extrapolated[at] = total;
    }
  }

  #stepItemMultipliers(anchorWeight: number): void {
    const { cover, primalWeight, ceilings } = this;
    const { point, current, anchor, step } = this.itemMultipliers;
    if (ceilings.canMove) {
      for (let i = 0; i < point.length; i++) point[i] = current[i] + primalWeight * step[i] * (1 - cover[i]);
      ceilings.move(point, step, primalWeight);
    }
    const { factor, base } = ceilings;
    for (let i = 0; i < point.length; i++) {
      const moved = current[i] + primalWeight * step[i] * (1 - cover[i]);
      const cap = factor * base[i];
      // This clamps to [0, cap] without branches, since none could be predicted.
      const clamped = moved * +(moved > 0) * +(moved < cap) + cap * +(moved >= cap);
      const reflected = 2 * clamped - current[i];
      point[i] = clamped;
      current[i] = reflected + anchorWeight * (anchor[i] - reflected);
    }
  }

  #stepBudgetMultipliers(anchorWeight: number): void {
    const { load, primalWeight } = this;
    const { point, current, anchor, step } = this.budgetMultipliers;
    const { parent, limit } = this.budgets;
    for (let b = parent.length - 1; b >= 0; b--) {
      if (parent[b] >= 0) load[parent[b]] += load[b];
      point[b] = Math.max(0, current[b] + primalWeight * step[b] * (load[b] - limit[b]));
      const reflected = 2 * point[b] - current[b];
      current[b] = reflected + anchorWeight * (anchor[b] - reflected);
    }
  }

  #currentBound(): LagrangianBound {
    accumulate(this.budgets, this.budgetMultipliers.point, this.totalMultiplier);
    return lagrangianBound(this.problem, {
      ...multipliersFrom(this.budgets, this.itemMultipliers.point.slice(), this.totalMultiplier),
      ...this.ceilings.multipliers,
    });
  }

  #keepIfBetter(placed: Float64Array): void {
    const { problem } = this;
    const totals = totalShares(this.budgets, placed);
    const { lower } = problem.sideRows;
    this.isFarShort = slacksOf(problem.sideRows, (j) => totals[j]).some(
      (slack, row) => lower[row] > 0 && slack < -lower[row] / 2,
    );
    const earnings = linearEarnings(problem, totals);
    const value = sum(earnings);
    if (this.isValueProved && value <= this.value) return;
    // Shares that miss the target or another row are charged for that at its multiplier.
    this.value = relaxedObjective(problem, totals, value, this.best.profitWeight);
    this.value -= sideRowPenalty(this.budgets, problem.cost, placed, this.budgetMultipliers.point);
    const { group } = this.best.multipliers;
    if (problem.groupRows && group)
      this.value += sum(groupSlacks(problem.groupRows, earnings).map((slack, row) => group[row] * Math.min(0, slack)));
    this.placed = placed;
  }

  *#restart(reducedCost: Float64Array | null): Task {
    const { problem, shares, itemMultipliers, budgetMultipliers } = this;
    const { firstPlacement } = this.budgets;
    const dual = itemMultipliers.movement + budgetMultipliers.movement;
    this.primalWeight = nextPrimalWeight(this.primalWeight, shares.movement, dual, 1e3);
    const income = incomesOf(problem, itemMultipliers.point);
    if (this.work.due(problem.nonzeroCount)) yield;
    const margin = Math.min(ACTIVE_MARGIN.max, ACTIVE_MARGIN.min + ACTIVE_MARGIN.ofGap * this.gap);
    const taken = totalShares(this.budgets, shares.point);
    this.activeSets = indicesWhere(problem.setCount, (j) => {
      const isNear = !reducedCost || income[j] >= (1 - margin) * (income[j] - reducedCost[j]);
      // Without an active set, nothing would check the growth of a broken side row's multiplier.
      const mayBeNeeded = this.isFarShort && problem.sideRows.dropLocked[j] === 1;
      return firstPlacement[j + 1] > firstPlacement[j] && (taken[j] > 0 || isNear || mayBeNeeded);
    });
    if (this.work.due(problem.nonzeroCount + 10 * problem.itemCount)) yield;
    this.products.select(this.activeSets);
    this.activePlacements = this.activeSets.reduce((count, j) => count + firstPlacement[j + 1] - firstPlacement[j], 0);
    if (problem.hasNamedUses || problem.sideRows.count > 0)
      this.drawWork =
        (2 * this.budgets.draws.index.length * this.activeSets.length) / problem.setCount + 5 * this.load.length;
    this.isActive.fill(0);
    for (const j of this.activeSets) this.isActive[j] = 1;
    if (this.work.due(problem.nonzeroCount)) yield;
    if (problem.groupRows && reducedCost) {
      // A group's multiplier can make its items worth many times their profits, and their steps must follow.
      this.typicalItemMultiplier = this.ceilings.base.map((ceiling, i) =>
        Math.max(ceiling, this.typicalItemMultiplier[i] / 2),
      );
      this.typicalIncome = incomesOf(problem, this.typicalItemMultiplier);
    }
    this.#chooseSteps();
    for (const side of [shares, itemMultipliers, budgetMultipliers]) side.restart();

    this.sinceRestart = 0;
    if (this.work.due(problem.nonzeroCount + 20 * problem.setCount)) yield;
  }

  /** Each step is one over its row's or column's sum, with rows weighted by their typical multiplier. */
  #chooseSteps(): void {
    const { firstPlacement } = this.budgets;
    const { cost } = this.problem;
    const { typicalItemMultiplier, typicalIncome } = this;
    const degree = this.itemMultipliers.step;
    this.products.sumByItem(this.extrapolated.fill(1), degree);
    const typicalCharge = typicalCharges(this.budgets, cost, this.typicalMultiplier);
    for (const j of this.activeSets) {
      const [first, last] = [firstPlacement[j], firstPlacement[j + 1]];
      this.shares.step.fill(1 / ((last - first) * typicalIncome[j] + typicalCharge(j) + 1), first, last);
    }
    for (let i = 0; i < degree.length; i++) degree[i] = typicalItemMultiplier[i] / Math.max(1, degree[i]);
    this.budgetMultipliers.step.set(budgetSteps(this.budgets, cost, this.typicalMultiplier, this.isActive));
  }
}
