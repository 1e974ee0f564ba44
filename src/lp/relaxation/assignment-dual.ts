/**
 * The Lagrangian relaxation of the assignment rows, for the coverage `best` and the p-median problem, solved by the
 * accelerated primal–dual method of Hamedani and Aybat (2021). It is PDHG for a Lagrangian that is only piecewise linear in
 * the multipliers: the shares follow extrapolated reduced costs, and the multipliers take exact proximal steps. Each round
 * restarts from the average of the last. The steps are the safe ones, which assume that all of an item's sets move together.
 *
 * It always seeks the most value. `TargetDual` turns that into a bound on the cost of a target.
 */

import { sortEntries } from "../../base/amount-rows.js";
import { indicesWhere, sequence, sortBy, sum, tabulate } from "../../base/arrays.js";
import { mix } from "../../base/random.js";
import { roundingMargin } from "../../base/rounding-error.js";
import { type Task, WORK, type Work } from "../../base/work.js";
import type { ScaledDegrees } from "../../model/earning/degrees.js";
import { type Assignment, incomesOf, type Problem } from "../../model/problem.js";
import { type Budgets, chargeAt, drawAt, leastChargeOf, multipliersFrom, totalShares } from "./budgets.js";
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
import { SortedLists } from "./sorted-lists.js";

/** A round has this fraction of all iterations so far, within these limits. */
const ROUND = { fraction: 0.3, min: 15, max: 120 } as const;
/** A set is active if its income comes within this fraction of its charge. */
const ACTIVE_MARGIN = 0.05;

/** Up to this many budgets, their multipliers are also set by exact line search. */
const MAX_PRICED_BUDGETS = 3;

/** A point of the saddle problem. */
export interface DualPoint {
  /** By placement. */
  readonly shares: Float64Array;
  readonly item: Float64Array;
  readonly budget: Float64Array;
}

const SIDES = ["shares", "item", "budget"] as const;

export function copyOfPoint({ shares, item, budget }: DualPoint): DualPoint {
  return { shares: shares.slice(), item: item.slice(), budget: budget.slice() };
}

export class AssignmentDual implements FirstOrderMethod {
  best: LagrangianBound;
  placed: Float64Array;
  value = 0;
  readonly point: DualPoint;
  /** By set: 1 if it is fixed at 1, and 1 if it may be chosen. A tree changes them. */
  readonly isFixed: Uint8Array;
  readonly isActive: Uint8Array;
  /** By set: its total share and, after `improve`, its income less its least charge. */
  readonly totals: Float64Array;
  readonly reducedCost: Float64Array;

  private readonly lists: SortedLists;
  private readonly sums: DualPoint;
  private readonly anchor: DualPoint;
  private activeSets: Int32Array = new Int32Array(0);
  private readonly income: Float64Array;
  /** By placement: its step, and its reduced cost in the iteration before. */
  private readonly shareStep: Float64Array;
  private readonly lastGradient: Float64Array;
  private budgetStep: Float64Array;
  private readonly load: Float64Array;
  private readonly totalMultiplier: Float64Array;
  private readonly typicalMultiplier: Float64Array;
  private readonly typicalCharge: Float64Array;
  /** By item: the least that its typical multiplier is taken to be. */
  private readonly floor: Float64Array;
  /** By budget: the sum of a side row's absolute amounts, which may cancel out in the sets' charges. It is 0 for a limit. */
  private readonly sideRowSize: Float64Array;
  private primalWeight = 1;
  private iterations = 0;

  /** `answer` is any good selection. The deficits of its sets give the first multipliers and their scale. */
  constructor(
    private readonly problem: Problem,
    readonly budgets: Budgets,
    answer: Assignment,
    private readonly work: Work,
  ) {
    const { setCount, itemCount } = problem;
    const degrees = problem.degrees as ScaledDegrees;
    const sized = (): DualPoint => ({
      shares: new Float64Array(budgets.groupOf.length),
      item: new Float64Array(itemCount),
      budget: new Float64Array(budgets.parent.length),
    });
    [this.point, this.sums, this.anchor] = [sized(), sized(), sized()];
    this.lists = new SortedLists(problem, degrees);
    this.isFixed = problem.required.slice();
    this.isActive = problem.usable.slice();
    this.totals = new Float64Array(setCount);
    this.reducedCost = new Float64Array(setCount);
    this.income = new Float64Array(setCount);
    this.placed = this.point.shares.slice();
    this.shareStep = this.placed.slice();
    this.lastGradient = this.placed.slice();
    this.load = this.point.budget.slice();
    this.budgetStep = this.load.slice();
    this.totalMultiplier = this.load.slice();
    this.sideRowSize = this.load.slice();
    const { index, amount } = budgets.sideRows.bySet;
    for (let e = 0; e < index.length; e++) this.sideRowSize[budgets.firstSideRow + index[e]] += Math.abs(amount[e]);
    this.floor = new Float64Array(itemCount);
    this.#startFrom(degrees, answer);
    this.typicalMultiplier = typicalBudgetMultipliers(problem, budgets, sum(this.floor));
    this.typicalCharge = tabulate(setCount, typicalCharges(budgets, problem.cost, this.typicalMultiplier));
    const multipliers = multipliersFrom(budgets, this.point.item, this.totalMultiplier);
    this.best = { multipliers, bound: Infinity, reducedCost: this.reducedCost, profitWeight: 1 };
  }

  #startFrom({ byItem: { start, index, amount } }: ScaledDegrees, answer: Assignment): void {
    const { profit } = this.problem;
    const { firstPlacement } = this.budgets;
    for (let j = 0; j < answer.length; j++) {
      const count = firstPlacement[j + 1] - firstPlacement[j];
      if (answer[j] >= 0) this.point.shares.fill(1 / count, firstPlacement[j], firstPlacement[j + 1]);
    }
    for (let i = 0; i < profit.length; i++) {
      let e = start[i];
      const end = start[i + 1];
      const nextChosen = (): number => {
        while (e < end && answer[index[e]] < 0) e++;
        return e++ < end ? amount[e - 1] : (end > start[i] && Math.min(profit[i], 2 * amount[end - 1])) || profit[i];
      };
      const [first, second] = [nextChosen(), nextChosen()];
      this.point.item[i] = 0.7 * first + (1 - 0.7) * second;
      this.floor[i] = (second || profit[i]) * 0.7;
    }
  }

  get gap(): number {
    const { bound } = this.best;
    return bound === Infinity
      ? 1
      : Math.abs(bound - this.value) / (Math.abs(bound + Math.min(0, this.problem.valueOffset)) + 1);
  }

  /** A round on the sets that are near to being chosen, and then the bound over all sets. */
  *round(): Task {
    const { problem, budgets, point, income, totals } = this;
    if (this.iterations === 0) {
      totals.set(totalShares(budgets, point.shares));
      const first = incomesOf(problem, point.item);
      const perCost =
        first.reduce((all, own, j) => all + own * totals[j], 0) /
        (sum(totals.map((share, j) => share * problem.cost[j])) + 1);
      this.#activate(first.map((own, j) => own / (problem.cost[j] * perCost + 1)));
    }
    yield* this.improve(Math.max(ROUND.min, Math.min(ROUND.max, Math.ceil(ROUND.fraction * this.iterations))));
    this.placed = withinBudgets(budgets, problem.cost, point.shares);
    this.value =
      this.lists.estimate(totalShares(budgets, this.placed), point.item) -
      sideRowPenalty(budgets, problem.cost, this.placed, point.budget);
    const latest = lagrangianBound(problem, multipliersFrom(budgets, point.item.slice(), this.totalMultiplier));
    if (latest.bound < this.best.bound) this.best = latest;
    this.#activate(latest.reducedCost);
    if (this.work.due(this.lists.touched + problem.nonzeroCount / 2 + 30 * income.length)) yield;
  }

  /**
   * The sets with a share stay active. Of the others, only those with the best reduced costs join them, since many sets that
   * are much alike would shorten each other's steps.
   */
  #activate(reducedCost: Float64Array): void {
    const { isActive, totals, problem } = this;
    const isNear = (j: number): boolean => reducedCost[j] >= -ACTIVE_MARGIN * Math.abs(this.#leastCharge(j));
    const hasShare = (j: number): boolean => totals[j] > 1e-3 || this.isFixed[j] === 1;
    const others = indicesWhere(totals.length, (j) => problem.usable[j] === 1 && !hasShare(j) && isNear(j));
    for (let j = 0; j < totals.length; j++) isActive[j] = +hasShare(j);
    const room = 3 * sum(totals) + 60;
    const rank = reducedCost.map((own, j) => -own * (own > 0 ? (mix(j + this.iterations) >>> 0) / 2 ** 32 : 1));
    for (const j of sortBy(others, rank).subarray(0, room)) isActive[j] = 1;
  }

  /** Runs a round of this length on the active sets. Returns a bound on the answers that use no others and all fixed ones. */
  *improve(length: number): Task<number> {
    const { point, sums, anchor, lists, work } = this;
    this.#prepare();
    if (work.due(4 * lists.touched + 20 * point.item.length + 30 * this.totals.length)) yield;
    for (let k = 0; k < length; k++) {
      this.#stepShares(k === 0);
      lists.advance(point.item, this.totals, this.primalWeight, this.income);
      for (const side of SIDES) addInto(sums[side], point[side]);
      if (work.due(3 * lists.touched + 8 * point.item.length + 15 * this.activeSets.length + point.shares.length))
        yield;
    }
    this.iterations += length;
    for (const side of SIDES) for (let at = 0; at < point[side].length; at++) point[side][at] = sums[side][at] / length;
    const primal = squaredDistance(point.shares, anchor.shares, this.shareStep);
    const dual =
      squaredDistance(point.item, anchor.item, lists.step) +
      squaredDistance(point.budget, anchor.budget, this.budgetStep);
    this.primalWeight = nextPrimalWeight(this.primalWeight, primal, dual, 1e2);
    this.totals.set(totalShares(this.budgets, point.shares));
    return this.#boundOnActiveSets();
  }

  #prepare(): void {
    const { problem, budgets, point, isActive, income, shareStep } = this;
    const { firstPlacement } = budgets;
    this.activeSets = indicesWhere(
      isActive.length,
      (j) => isActive[j] === 1 && firstPlacement[j + 1] > firstPlacement[j],
    );
    this.lists.copy(isActive, this.isFixed, point.item, this.floor, income);
    for (let j = 0; j < isActive.length; j++) {
      const count = firstPlacement[j + 1] - firstPlacement[j];
      for (let v = firstPlacement[j]; v < firstPlacement[j + 1]; v++) {
        shareStep[v] = isActive[j] / (count * income[j] + this.typicalCharge[j] + 1e-9);
        point.shares[v] *= isActive[j];
      }
    }
    this.budgetStep = budgetSteps(budgets, problem.cost, this.typicalMultiplier, isActive);
    this.lists.evaluate(point.item, income);
    this.#priceBudgets();
    for (const side of SIDES) {
      this.sums[side].fill(0);
      this.anchor[side].set(point[side]);
    }
  }

  /** Steps the shares, and then the budgets' multipliers. */
  #stepShares(isFirst: boolean): void {
    const { budgets, activeSets, income, totals, load, totalMultiplier, shareStep, lastGradient, isFixed, budgetStep } =
      this;
    const { shares, budget } = this.point;
    const { firstPlacement, parent, limit } = budgets;
    const { cost } = this.problem;
    const scale = 1 / this.primalWeight;
    accumulate(budgets, budget, totalMultiplier);
    load.fill(0);
    for (let at = 0; at < activeSets.length; at++) {
      const j = activeSets[at];
      const first = firstPlacement[j];
      const last = firstPlacement[j + 1];
      for (let v = first; v < last; v++) {
        const gradient = income[j] - chargeAt(budgets, totalMultiplier, cost[j], v);
        shares[v] += scale * shareStep[v] * (isFirst ? gradient : 2 * gradient - lastGradient[v]);
        lastGradient[v] = gradient;
      }
      if (last === first + 1) shares[first] = Math.max(isFixed[j], Math.min(1, shares[first]));
      else projectOntoOne(shares, first, last, isFixed[j]);
      let total = 0;
      for (let v = first; v < last; v++) {
        total += shares[v];
        drawAt(budgets, load, cost[j], v, shares[v]);
      }
      totals[j] = total;
    }
    for (let b = parent.length - 1; b >= 0; b--) {
      if (parent[b] >= 0) load[parent[b]] += load[b];
      budget[b] = Math.max(0, budget[b] + this.primalWeight * budgetStep[b] * (load[b] - limit[b]));
    }
  }

  /** Where the budgets are few, it gives each in turn the best multiplier for the present incomes, as in a knapsack's LP. */
  #priceBudgets(): void {
    const { budgets, income, isFixed, totalMultiplier, activeSets } = this;
    const { parent, limit, firstPlacement, firstSideRow } = budgets;
    const { budget } = this.point;
    const { cost } = this.problem;
    if (parent.length > MAX_PRICED_BUDGETS || activeSets.some((j) => firstPlacement[j + 1] - firstPlacement[j] > 1))
      return;
    for (let b = 0; b < firstSideRow; b++) {
      const within = budget.map((_, other) => +(other === b));
      accumulate(budgets, within, within);
      const before = budget[b];
      budget[b] = 0;
      accumulate(budgets, budget, totalMultiplier);
      const size = tabulate(activeSets.length, (at) =>
        chargeAt(budgets, within, cost[activeSets[at]], firstPlacement[activeSets[at]]),
      );
      const rate = size.map((amount, at) => {
        const j = activeSets[at];
        const net = income[j] - chargeAt(budgets, totalMultiplier, cost[j], firstPlacement[j]);
        return amount === 0 ? 0 : isFixed[j] ? -Infinity : -Math.max(0, net) / amount;
      });
      const order = sequence(rate.length);
      sortEntries(order, rate, 0, rate.length);
      let at = 0;
      let left = limit[b];
      for (; at < order.length && size[order[at]] <= left; at++) left -= size[order[at]];
      // If the budget is used up exactly, any multiplier between the last set in and the first set out is as good.
      const low = at < order.length ? -rate[at] : 0;
      const high = left === 0 && at > 0 ? -rate[at - 1] : low;
      budget[b] = low === Infinity ? before : Math.max(low, Math.min(high, before));
      this.work.done += 2 * WORK.build * order.length;
    }
  }

  #leastCharge(j: number): number {
    return leastChargeOf(this.budgets, this.totalMultiplier, this.problem.cost[j], j);
  }

  /** No multiplier is above the first deficit that its list leaves out, so the copies hold all that the active sets earn. */
  #boundOnActiveSets(): number {
    const { budgets, point, income, reducedCost, isFixed } = this;
    let bound = this.lists.evaluate(point.item, income);
    this.#priceBudgets();
    accumulate(budgets, point.budget, this.totalMultiplier);
    let magnitude = bound;
    for (let b = 0; b < point.budget.length; b++) {
      bound += point.budget[b] * budgets.limit[b];
      magnitude += point.budget[b] * (Math.abs(budgets.limit[b]) + 2 * this.sideRowSize[b]);
    }
    for (const j of this.activeSets) {
      const charge = this.#leastCharge(j);
      reducedCost[j] = income[j] - charge;
      if (reducedCost[j] > 0 || isFixed[j]) bound += reducedCost[j];
      if (reducedCost[j] > -1e-6 * income[j] || isFixed[j]) magnitude += income[j] + Math.abs(charge);
    }
    bound += roundingMargin(magnitude, point.item.length + income.length + point.budget.length);
    if (Number.isFinite(bound)) return bound;
    reducedCost.fill(0);
    return Infinity;
  }
}

function addInto(sums: Float64Array, values: Float64Array): void {
  for (let at = 0; at < sums.length; at++) sums[at] += values[at];
}
