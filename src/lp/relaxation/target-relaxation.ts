/** The LP relaxation for the least cost. PDHG and the simplex serve both objectives, but GREEDY and the assignment dual do not. */

import type { Assignment } from "../../model/problem.js";
import type { Budgets } from "./budgets.js";
import type { FirstOrderMethod } from "./iterates.js";
import { Relaxation } from "./relaxation.js";
import { TargetDual } from "./target-dual.js";
import { greedyTargetMultiplier } from "./target-multiplier.js";

export class TargetRelaxation extends Relaxation {
  protected override boundInOrder(order: Int32Array): void {
    const multiplier = greedyTargetMultiplier(this.problem, order);
    this.offer(
      this.problem.profit.map((itemProfit) => multiplier * itemProfit),
      [],
    );
  }

  protected override chooseFirstOrder(budgets: Budgets, answer: Assignment): FirstOrderMethod {
    const { problem, work } = this;
    return problem.coverage === "best"
      ? new TargetDual(problem, answer, work)
      : super.chooseFirstOrder(budgets, answer);
  }
}
