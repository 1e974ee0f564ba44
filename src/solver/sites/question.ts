/** What each of `solve`, `cheapest` and `nearest` brings to a run on sites with capacities. */

import type { Entry } from "../../algorithms/engine/judge.js";
import type { Decimal } from "../../base/decimal-sum.js";
import type { Assignment } from "../../model/problem.js";
import type { Certificate, Plan, ResultBase } from "../../model/result.js";
import type { Capacitated, Service } from "../../model/service.js";
import type { Goal } from "../goal.js";
import type { Name } from "../plan.js";
import type { SiteAim } from "./aim.js";

export type SiteCertificate = Certificate & { targetPrice?: number };
export type SiteResult = ResultBase<Name> & { certificate: SiteCertificate };

/** The fields that the results of all goals share. `P` is the goal's kind of plan. */
export type CommonFields<P> = Omit<ResultBase<Name>, keyof Plan> &
  P & { gap: number; alternatives?: P[]; certificate: SiteCertificate };

export interface SiteQuestion<R extends SiteResult, P extends Plan<Name> = Plan<Name>> {
  readonly checked: Capacitated;
  readonly aim: SiteAim;
  /** The same question without the capacities, which is a relaxation. */
  readonly plain: Goal<R>;
  /** Of one of its answers: the knapsack of each of the caller's sets, and its exact value, cost or distance. */
  assignmentOf(entry: Entry): Assignment;
  figureOf(entry: Entry): Decimal;
  /** The plan, which has yet to get its `served` and its `sites`. */
  planOf(assignment: Assignment, service: Service): P;
  /** `bound` is on the value, the cost or the distance. */
  resultOf(fields: CommonFields<P>, bound: number): R;
}
