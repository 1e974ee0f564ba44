/** The paper's Algorithms 1 and 2: from a fractional point to an assignment that keeps a fixed fraction of its F. */

import type { Task, Work } from "../../../base/work.js";
import { cancelCycles } from "../../../graph/cycles.js";
import { saturateSets } from "../../../graph/matching.js";
import type { Support } from "../../../graph/support.js";
import type { ReducedCapacities } from "../../../lp/relaxation/reduced-capacities.js";
import { coveredProfit } from "../../../model/earning/binary.js";
import { type Assignment, emptyAssignment, type Problem } from "../../../model/problem.js";
import type { Shares } from "../../../model/shares.js";
import { Loads } from "../../state/loads.js";
import { ExpectedCoverage } from "./expected-coverage.js";
import { removeSetToSetPaths } from "./pipage.js";

export interface Candidate {
  readonly name: string;
  readonly assignment: Assignment;
  readonly value: number;
}

export interface Rounding {
  readonly fBefore: number;
  readonly fAfter: number;
  readonly candidates: readonly Candidate[];
  /** The best candidate is worth at least this fraction of F: ½, or ⅓ where a cluster binds. */
  readonly share: number;
}

/** Algorithm 2. Where no cluster binds there is no critical knapsack, and it is Algorithm 1. */
export function* round(problem: Problem, capacities: ReducedCapacities, point: Shares, work: Work): Task<Rounding> {
  const forest = yield* cancelCycles(problem, point, work);
  const f = new ExpectedCoverage(problem, forest.toShares().totals(problem.setCount));
  const fBefore = f.value;
  if (work.due(problem.nonzeroCount)) yield;
  yield* removeSetToSetPaths(forest, f, work);
  const matching = saturateSets(forest);
  const candidates = [
    candidate(problem, "integral", integralPart(forest)),
    ...splitByCriticalKnapsack(problem, capacities, matching),
  ];
  if (work.due(problem.nonzeroCount + 30 * problem.setCount)) yield;
  return { fBefore, fAfter: f.value, candidates, share: 1 / candidates.length };
}

/** Passes an assignment through the exact capacity check, which drops a set that fits only by LP tolerance. */
export function candidate(problem: Problem, name: string, proposed: Assignment): Candidate {
  const loads = new Loads(problem);
  loads.adopt(proposed);
  return { name, assignment: loads.knapsackOf, value: coveredProfit(problem, loads.knapsackOf) };
}

export function mostProfitable(candidates: readonly Candidate[]): Candidate {
  return candidates.reduce((best, other) => (other.value > best.value ? other : best));
}

function integralPart({ problem, set, knapsack, share, edgeCount }: Support): Assignment {
  const assignment = emptyAssignment(problem);
  for (let e = 0; e < edgeCount; e++) if (share[e] === 1) assignment[set[e]] = knapsack[e];
  return assignment;
}

/**
 * Splits the matched sets into two candidates. A matched set may fill its knapsack, and a cluster has room either for
 * all its knapsacks before the critical one, or for the critical one alone.
 */
function splitByCriticalKnapsack(
  problem: Problem,
  { critical, anyClusterBinds }: ReducedCapacities,
  matching: Assignment,
): Candidate[] {
  if (!anyClusterBinds) return [candidate(problem, "matched", matching)];
  return ["matched", "critical"].map((name, isCritical) =>
    candidate(
      problem,
      name,
      matching.map((k) => (k >= 0 && critical[k] === isCritical ? k : -1)),
    ),
  );
}
