/**
 * The relaxation's budgets as soft limits, for searches that choose sets first and pack them afterwards.
 *
 * Each budget adds an augmented Lagrangian term: a linear charge of `multiplier` for each unit, and a quadratic
 * penalty. The multiplier follows the load, so the search hovers at the limit, free to add a set before it has removed
 * another.
 */
import { IndexSet, largest, rowOf, tabulate } from "../../base/arrays.js";
import { type Budgets, collapse, loadsOf, supplyOf } from "../../lp/relaxation/budgets.js";
import { COST } from "../../model/limits.js";
import type { Assignment, Problem } from "../../model/problem.js";

export class SoftBudgets {
  readonly budgets: Budgets;
  /** By set: its placement, or −1. */
  readonly placementOf: Int32Array;
  readonly chosen: IndexSet;
  /** By budget: load less limit. */
  readonly excess: Float64Array;
  readonly multiplier: Float64Array;
  /** By budget: how fast the marginal charge grows with the load. */
  readonly quadraticPenalty: Float64Array;
  /** An extra charge for each unit beyond the limit, as a multiple of the multiplier. */
  hardPenalty = 0;
  overdrawn = 0;
  /** The first of the outermost budgets on cost. With a target it is the only one. */
  readonly costRoot: number;

  constructor(
    readonly problem: Problem,
    start: Assignment,
  ) {
    this.budgets = collapse(problem);
    this.placementOf = new Int32Array(problem.setCount).fill(-1);
    this.chosen = new IndexSet(problem.setCount);
    this.excess = this.budgets.limit.map((limit) => -limit);
    this.multiplier = new Float64Array(this.excess.length);
    this.quadraticPenalty = new Float64Array(this.excess.length).fill(1);
    this.costRoot = this.budgets.parent.findIndex((above, b) => above < 0 && this.budgets.resource[b] === COST);
    this.#adopt(start);
  }

  /** Takes the sets of an assignment, each in the group of its knapsack. */
  #adopt(assignment: Assignment): void {
    const { groups, groupOf, firstPlacement } = this.budgets;
    const groupOfKnapsack = new Int32Array(this.problem.knapsackCount).fill(-1);
    for (let g = 0; g < groups.length; g++) for (const k of groups[g].ascending) groupOfKnapsack[k] = g;
    assignment.forEach((k, j) => {
      for (let v = firstPlacement[j]; k >= 0 && v < firstPlacement[j + 1]; v++)
        if (groupOf[v] === groupOfKnapsack[k]) this.place(j, v);
    });
  }

  place(j: number, v: number): void {
    this.placementOf[j] = v;
    this.chosen.add(j);
    this.shift(j, v, 1);
  }

  lift(j: number): void {
    this.shift(j, this.placementOf[j], -1);
    this.placementOf[j] = -1;
    this.chosen.delete(j);
  }

  /** With a target: the cost of the chosen sets. */
  get cost(): number {
    return this.excess[this.costRoot] + this.budgets.limit[this.costRoot];
  }

  /** With a target: lowers the limit on that cost. */
  limitCost(max: number): void {
    const { limit } = this.budgets;
    const cut = Math.max(0, limit[this.costRoot] - max);
    limit[this.costRoot] -= cut;
    this.#draw(this.costRoot, cut);
  }

  /** Changes the loads alone. */
  shift(j: number, v: number, sign: number): void {
    const { costBudget, draws } = this.budgets;
    this.#draw(costBudget[v], sign * this.problem.cost[j]);
    for (let e = draws.start[v]; e < draws.start[v + 1]; e++) this.#draw(draws.index[e], sign * draws.amount[e]);
  }

  #draw(budget: number, amount: number): void {
    const { excess } = this;
    for (let b = budget; b >= 0; b = this.budgets.parent[b]) {
      this.overdrawn += +(excess[b] + amount > 0) - +(excess[b] > 0);
      excess[b] += amount;
    }
  }

  /** Whether a selection, as placements by set, keeps every budget. */
  allows(choice: Int32Array): boolean {
    const load = loadsOf(this.budgets, this.problem.cost, (j, v) => +(choice[j] === v));
    return load.every((budgetLoad, b) => budgetLoad <= this.budgets.limit[b]);
  }

  /** The resource that is worth most at the present multipliers: what each set takes of it, and how much there is. */
  scarcest(): { size: Float64Array; capacity: number } {
    const { problem, budgets } = this;
    const { cost, uses } = problem;
    const supply = supplyOf(budgets, problem);
    const worth = new Float64Array(supply.length);
    for (let b = 0; b < budgets.firstSideRow; b++) worth[budgets.resource[b]] += this.multiplier[b] * budgets.limit[b];
    const resource = worth.indexOf(largest(worth));
    const amountOf = (j: number): number => {
      const at = rowOf(uses, j).indexOf(resource);
      return at < 0 ? 0 : uses.amount[uses.start[j] + at];
    };
    return { size: resource === COST ? cost : tabulate(cost.length, amountOf), capacity: supply[resource] };
  }

  /** Whether the chosen set j draws on a budget that is over its limit. */
  isOverdrawing(j: number): boolean {
    const { costBudget, draws } = this.budgets;
    const v = this.placementOf[j];
    for (let e = draws.start[v]; e < draws.start[v + 1]; e++)
      if (draws.amount[e] > 0 && this.#isOverdrawnFrom(draws.index[e])) return true;
    return this.#isOverdrawnFrom(costBudget[v]);
  }

  #isOverdrawnFrom(budget: number): boolean {
    for (let b = budget; b >= 0; b = this.budgets.parent[b]) if (this.excess[b] > 0) return true;
    return false;
  }

  /** What the budgets would charge for adding set j at placement v. */
  charge(j: number, v: number): number {
    const { costBudget, draws } = this.budgets;
    let total = this.#chargeAlong(costBudget[v], this.problem.cost[j]);
    for (let e = draws.start[v]; e < draws.start[v + 1]; e++)
      total += this.#chargeAlong(draws.index[e], draws.amount[e]);
    return total;
  }

  #chargeAlong(budget: number, amount: number): number {
    const { excess, multiplier, quadraticPenalty } = this;
    let total = 0;
    for (let b = budget; b >= 0; b = this.budgets.parent[b]) {
      const after = Math.max(0, multiplier[b] + quadraticPenalty[b] * (excess[b] + amount));
      // The amount is negative where the set helps to keep a side row.
      if (after === 0 && amount >= 0) continue;
      const before = Math.max(0, this.marginal(b));
      total += (after * after - before * before) / (2 * quadraticPenalty[b]);
      if (this.hardPenalty > 0)
        total +=
          this.hardPenalty * Math.max(after, before) * (Math.max(0, excess[b] + amount) - Math.max(0, excess[b]));
    }
    return total;
  }

  /** The charge for one more unit, where it is positive. */
  marginal(b: number): number {
    return this.multiplier[b] + this.quadraticPenalty[b] * this.excess[b];
  }
}
