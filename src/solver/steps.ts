/** The paper's steps in the caller's ids and units. Each checks its input, and none changes it. */

import { ExpectedCoverage } from "../algorithms/methods/paper/expected-coverage.js";
import { removeSetToSetPaths as removePaths } from "../algorithms/methods/paper/pipage.js";
import { type Candidate, mostProfitable, round as roundShares } from "../algorithms/methods/paper/round.js";
import { refuse, show } from "../base/errors.js";
import { finish, Work } from "../base/work.js";
import { cancelCycles as toForest } from "../graph/cycles.js";
import { saturateSets as match } from "../graph/matching.js";
import type { Support } from "../graph/support.js";
import { collapse, pourPlacements } from "../lp/relaxation/budgets.js";
import { reduceCapacities } from "../lp/relaxation/reduced-capacities.js";
import { Relaxation } from "../lp/relaxation/relaxation.js";
import { linearCoverage as linear } from "../model/earning/binary.js";
import type { Instance } from "../model/instance.js";
import { COST } from "../model/limits.js";
import type { Problem } from "../model/problem.js";
import type { Plan, Trace } from "../model/result.js";
import { unscale } from "../model/scale.js";
import { Shares } from "../model/shares.js";
import { planOf } from "./plan.js";
import { type FractionalAssignment, Frame, type Share } from "./point.js";

/** A knapsack's part of its cluster's capacity. */
export interface ReducedCapacity {
  knapsack: string;
  /** For a knapsack with a `count`. */
  copy?: number;
  capacity: number;
  /** Whether it is the first in its cluster to get less than it could hold. */
  critical: boolean;
}

/** An answer that was rounded from a fractional assignment. */
export interface Rounded extends Plan {
  trace: Trace;
}

/** The paper's z*: each cluster hands its capacity to its knapsacks, largest first. */
export function reducedCapacities(instance: Instance): ReducedCapacity[] {
  const frame = new Frame(instance);
  const { reduced, critical } = reduceCapacities(frame.problem);
  return Array.from(reduced, (units, k) => ({
    ...frame.place(k),
    capacity: unscale(frame.problem.scales[COST], units),
    critical: critical[k] === 1,
  }));
}

/** A point of the LP relaxation and its value. `exact` is false where only a point within 0.1% is affordable. */
export function solveRelaxation(instance: Instance): { value: number; exact: boolean; point: Share[] } {
  const frame = new Frame(instance);
  const relaxation = new Relaxation(frame.problem, new Work(), () => {});
  relaxation.byGreedy();
  finish(relaxation.solve());
  const point = frame.write(relaxation.point() ?? new Shares());
  return { value: frame.profit(relaxation.value), exact: relaxation.optimum !== null, point };
}

/** The paper's L, the LP's objective: each item counts by the shares that cover it, up to once. */
export function linearCoverage(instance: Instance, point: FractionalAssignment): number {
  const frame = new Frame(instance);
  return frame.profit(linear(frame.problem, frame.read(point).totals(frame.problem.setCount)));
}

/** The paper's F: the expected profit if each set is chosen with its total share as the probability. */
export function expectedCoverage(instance: Instance, point: FractionalAssignment): number {
  const frame = new Frame(instance);
  return frame.profit(coverageOf(frame.problem, frame.read(point)).value);
}

/** A point with the same loads whose fractional shares form a forest. Only a set without cost changes its total. */
export function cancelCycles(instance: Instance, point: FractionalAssignment): Share[] {
  const frame = new Frame(instance);
  return frame.write(forestOf(frame, point).toShares());
}

/** Pipage rounding: cancels cycles, then leaves each tree at most one set of degree one. F does not fall. */
export function removeSetToSetPaths(instance: Instance, point: FractionalAssignment): Share[] {
  const frame = new Frame(instance);
  const forest = forestOf(frame, point);
  finish(removePaths(forest, coverageOf(frame.problem, forest.toShares()), new Work()));
  return frame.write(forest.toShares());
}

/** Gives each fractional set a knapsack of its own. The point must come from `removeSetToSetPaths`. */
export function saturateSets(
  instance: Instance,
  point: FractionalAssignment,
): { set: string; knapsack: string; copy?: number }[] {
  const frame = new Frame(instance);
  const forest = forestOf(frame, point);
  return Array.from(match(forest)).flatMap((k, j) => {
    const set = frame.name("sets", j);
    if (k < 0 && forest.degree[j] > 0) refuse("point", `${show(set)} ends a set-to-set path: remove those first`);
    return k < 0 ? [] : [{ set, ...frame.place(k) }];
  });
}

/**
 * Algorithm 1, or Algorithm 2 where a cluster binds: an answer worth at least ½, or ⅓, of the point's F. That factor
 * does not hold where `onlyKnapsacks` or `onlyClusters` is used.
 */
export function round(instance: Instance, point: FractionalAssignment): Rounded {
  const frame = new Frame(instance);
  const { problem } = frame;
  const capacities = reduceCapacities(problem);
  const given = frame.read(point);
  const shares = problem.hasAccess || frame.fits(given, capacities.reduced) ? given : repour(problem, given);
  const { fBefore, fAfter, candidates } = finish(roundShares(problem, capacities, shares, new Work()));
  const plan = ({ assignment }: Candidate): Plan => planOf(frame.checked, problem.exact, assignment) as Plan;
  return {
    ...plan(mostProfitable(candidates)),
    trace: {
      fBefore: frame.profit(fBefore),
      fAfter: frame.profit(fAfter),
      candidates: candidates.map((rounded) => ({ name: rounded.name, value: plan(rounded).value })),
    },
  };
}

function coverageOf(problem: Problem, shares: Shares): ExpectedCoverage {
  return new ExpectedCoverage(problem, shares.totals(problem.setCount));
}

/** The same totals within the reduced capacities, which Algorithm 2 needs and every feasible point allows. */
function repour(problem: Problem, shares: Shares): Shares {
  const totals = shares.totals(problem.setCount);
  return pourPlacements(
    problem,
    collapse(problem),
    totals.filter((_, j) => problem.usable[j] === 1),
  );
}

function forestOf(frame: Frame, point: FractionalAssignment): Support {
  return finish(toForest(frame.problem, frame.read(point), new Work()));
}
