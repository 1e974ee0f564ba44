/** What each of `solve`, `cheapest` and `nearest` brings to a run on sites with capacities. */

import type { Entry } from "../../algorithms/engine/judge.js";
import type { Decimal } from "../../base/decimal-sum.js";
import type { Assignment } from "../../model/problem.js";
import type { Plan, ResultBase } from "../../model/result.js";
import type { Capacitated, Service } from "../../model/service.js";
import type { Goal } from "../goal.js";
import type { Name } from "../plan.js";
import type { Aim } from "./aim.js";

export interface SiteQuestion<R extends ResultBase<Name>> {
  readonly checked: Capacitated;
  readonly aim: Aim;
  /** The same question without the capacities, which is a relaxation. */
  readonly plain: Goal<R>;
  /** Of one of its answers: the knapsack of each of the caller's sets, and its exact value, cost or distance. */
  assignmentOf(entry: Entry): Assignment;
  figureOf(entry: Entry): Decimal;
  /** The plan without the keys on its service. */
  planOf(assignment: Assignment, service: Service): Plan<Name>;
}
