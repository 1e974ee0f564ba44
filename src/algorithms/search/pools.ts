/**
 * The relaxation's budgets as soft limits, for searches that choose sets first and pack them afterwards.
 *
 * A budget charges an augmented Lagrangian: near its limit, `price` a unit and a little more for each unit beyond. The
 * price follows the load, so the search hovers at the limit, free to add a set before it has removed another.
 */
import { IndexSet } from "../../base/arrays.js";
import { type Budgets, collapse, loadsOf } from "../../lp/relaxation/budgets.js";
import type { Assignment, Problem } from "../../model/problem.js";

export class Pools {
  readonly budgets: Budgets;
  /** By set: its placement, or −1. */
  readonly placementOf: Int32Array;
  readonly chosen: IndexSet;
  /** By budget: load less limit. */
  readonly excess: Float64Array;
  readonly price: Float64Array;
  /** By budget: how fast the marginal charge grows with the load. */
  readonly stiffness: Float64Array;
  /** An extra charge for each unit beyond the limit, as a multiple of the price. */
  wall = 0;
  overdrawn = 0;

  constructor(
    readonly problem: Problem,
    start: Assignment,
  ) {
    this.budgets = collapse(problem);
    this.placementOf = new Int32Array(problem.setCount).fill(-1);
    this.chosen = new IndexSet(problem.setCount);
    this.excess = this.budgets.limit.map((limit) => -limit);
    this.price = new Float64Array(this.excess.length);
    this.stiffness = new Float64Array(this.excess.length).fill(1);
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

  /** Changes the loads alone. */
  shift(j: number, v: number, sign: number): void {
    this.#draw(this.budgets.costBudget[v], sign * this.problem.cost[j]);
    this.#draw(this.budgets.slotBudget[v], sign);
  }

  #draw(budget: number, amount: number): void {
    const { excess } = this;
    for (let b = budget; b >= 0; b = this.budgets.parent[b]) {
      this.overdrawn += +(excess[b] + amount > 0) - +(excess[b] > 0);
      excess[b] += amount;
    }
  }

  /** Whether a choice, as placements by set, keeps every budget. */
  allows(choice: Int32Array): boolean {
    const load = loadsOf(this.budgets, this.problem.cost, (j, v) => +(choice[j] === v));
    return load.every((own, b) => own <= this.budgets.limit[b]);
  }

  /** Cost or slots, whichever is worth more at the present prices: what each set takes of it, and how much there is. */
  scarcest(): { size: Float64Array; capacity: number } {
    const { parent, limit, countsSets } = this.budgets;
    const [worth, supply] = [new Float64Array(2), new Float64Array(2)];
    for (let b = 0; b < parent.length; b++) {
      worth[countsSets[b]] += this.price[b] * limit[b];
      if (parent[b] < 0) supply[countsSets[b]] += limit[b];
    }
    const { cost } = this.problem;
    return worth[1] > worth[0] ? { size: cost.map(() => 1), capacity: supply[1] } : { size: cost, capacity: supply[0] };
  }

  /** Whether the chosen set j draws on a budget that is over its limit. */
  isOverdrawing(j: number): boolean {
    const { parent, costBudget, slotBudget } = this.budgets;
    for (let b = costBudget[this.placementOf[j]]; b >= 0; b = parent[b]) if (this.excess[b] > 0) return true;
    for (let b = slotBudget[this.placementOf[j]]; b >= 0; b = parent[b]) if (this.excess[b] > 0) return true;
    return false;
  }

  /** What the budgets would charge for adding set j at placement v. */
  charge(j: number, v: number): number {
    const { costBudget, slotBudget } = this.budgets;
    return (
      this.#chargeAlong(costBudget[v], this.problem.cost[j]) +
      (slotBudget[v] < 0 ? 0 : this.#chargeAlong(slotBudget[v], 1))
    );
  }

  #chargeAlong(budget: number, amount: number): number {
    const { excess, price, stiffness } = this;
    let total = 0;
    for (let b = budget; b >= 0; b = this.budgets.parent[b]) {
      const after = price[b] + stiffness[b] * (excess[b] + amount);
      if (after <= 0) continue;
      const before = Math.max(0, this.marginal(b));
      total += (after * after - before * before) / (2 * stiffness[b]);
      if (this.wall > 0) total += this.wall * after * Math.max(0, Math.min(amount, excess[b] + amount));
    }
    return total;
  }

  /** The charge for one more unit, where it is positive. */
  marginal(b: number): number {
    return this.price[b] + this.stiffness[b] * this.excess[b];
  }
}
