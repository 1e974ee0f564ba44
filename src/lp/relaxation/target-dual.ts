/**
 * Bounds the cost of a target under `best`. The most value at a given cost is a concave function of that cost, and the
 * multiplier κ of the limit on the total cost is the slope of a tangent to it. Dividing all multipliers by κ gives
 * multipliers for the least cost, with μ = 1 / κ. Each round moves the limit to the bound so far, as in Newton's method.
 */

import type { Task, Work } from "../../base/work.js";
import { COST } from "../../model/limits.js";
import { mostValueAt } from "../../model/objective.js";
import type { Assignment, Problem } from "../../model/problem.js";
import { costOf } from "../../model/target.js";
import { AssignmentDual } from "./assignment-dual.js";
import { type Budgets, collapse, multipliersFrom } from "./budgets.js";
import { accumulate, type FirstOrderMethod } from "./iterates.js";
import { type LagrangianBound, lagrangianBound } from "./lagrangian-bound.js";

/** The first limit is this fraction of a known answer's cost. */
const FIRST_FRACTION = 0.8;

export class TargetDual implements FirstOrderMethod {
  best: LagrangianBound;
  value = -Infinity;
  gap = 1;
  readonly budgets: Budgets;
  private readonly inner: AssignmentDual;
  private readonly costRoot: number;

  constructor(
    private readonly problem: Problem,
    answer: Assignment,
    private readonly work: Work,
  ) {
    const cost = costOf(problem, answer);
    const limited = mostValueAt(problem, -cost);
    const budgets = collapse(limited);
    this.budgets = budgets;
    this.inner = new AssignmentDual(limited, budgets, answer, work);
    this.costRoot = budgets.parent.findIndex((above, b) => above < 0 && budgets.resource[b] === COST);
    budgets.limit[this.costRoot] = FIRST_FRACTION * cost;
    this.best = this.inner.best;
  }

  get placed(): Float64Array {
    return this.inner.placed;
  }

  *round(): Task {
    const { inner, budgets, costRoot, problem } = this;
    yield* inner.round();
    const slope = inner.point.budget[costRoot];
    const limit = budgets.limit[costRoot];
    if (!(slope > 0)) {
      budgets.limit[costRoot] = (limit + Math.max(0, -this.best.bound)) / 2;
      return;
    }
    const total = inner.point.budget.map((multiplier, b) => (b === costRoot ? 0 : multiplier / slope));
    accumulate(budgets, total, total);
    const item = inner.point.item.map((multiplier) => multiplier / slope);
    const latest = lagrangianBound(problem, { ...multipliersFrom(budgets, item, total), profitWeight: 1 / slope });
    if (latest.bound < this.best.bound) this.best = latest;
    this.value = -limit - (problem.target - inner.value) / slope;
    this.gap = Math.abs(this.best.bound - this.value) / (Math.abs(this.best.bound) + 1);
    budgets.limit[costRoot] = Math.max(-this.best.bound, (limit - this.best.bound) / 2);
    if (this.work.due(problem.nonzeroCount)) yield;
  }
}
