/** What more or less capacity buys, or what a lower target costs, from a few short runs. */

import { type AssignInstance, cheapestAsync, sweep, sweepAssign, sweepNearest } from "coverpack";
import type { PlanView } from "coverpack/io";
import type { Calls } from "../protocol.js";
import { type AnyResult, type Viewed, viewedOf } from "./answers.js";

/** The curve has its points at these multiples of the capacities. */
const SCALES = [0.25, 0.5, 0.75, 1.25, 1.5, 2];
/** For `cheapest`, it has them at these shares of the target. */
const TARGET_SHARES = [0.2, 0.4, 0.6, 0.75, 0.9];
/** Up to this budget, with every cost 1, it has a point for each number of sets. */
const FEW_SETS = 6;
/** Each point gets this much work, which is a fraction of a second. */
const POINT_WORK = 2e7;

let controller = new AbortController();

export function endCurve(): void {
  controller.abort();
}

/** The one capacity, if the instance has no other that a sweep would scale with it. */
function soleBudget({ knapsacks, clusters, limits }: AnyResult): number | undefined {
  return knapsacks.length === 1 &&
    knapsacks[0].copy === undefined &&
    clusters.length === 0 &&
    !limits &&
    !knapsacks[0].limits
    ? knapsacks[0].capacity
    : undefined;
}

const countsSets = ({ instance }: Viewed): boolean =>
  (instance.sets ?? instance.items ?? []).every(({ cost = 1, existing }) => cost === 1 || existing);

export function curveWords(viewed: Viewed): { title: string; axis: string } | null {
  const { result, view } = viewed;
  const { sets, knapsacks, cost } = view.names;
  if ("target" in result) return { title: "What a lower target would cost", axis: "the target, in percent of today's" };
  // No capacity limits such a plan.
  if (view.plan?.loads.lines.some(({ kind, meters }) => kind === "knapsack" && meters.length === 0)) return null;
  // A sweep leaves the sites' own capacities as they are.
  if (soleBudget(result) === undefined && view.plan?.lists.sites)
    return {
      title: `What larger or smaller ${knapsacks} would bring`,
      axis: `the limits of the ${knapsacks}, in percent of today's`,
    };
  if (soleBudget(result) === undefined)
    return {
      title: "What more or less capacity would bring",
      axis: "all capacities and limits, in percent of today's",
    };
  return countsSets(viewed)
    ? { title: `What more or fewer ${sets} would bring`, axis: `number of ${sets}` }
    : { title: "What a larger or smaller budget would bring", axis: cost ? `budget (${cost})` : "budget" };
}

/** Reports the points one at a time. A new solve, or another curve, ends it. */
export async function curve(answer: number, report: (point: Calls["curve"]["event"]) => void): Promise<null> {
  endCurve();
  controller = new AbortController();
  const { signal } = controller;
  const viewed = viewedOf(answer);
  const { instance, result, view } = viewed;
  const { objective } = view.plan as PlanView;
  const budget = "target" in result ? undefined : soleBudget(result);
  const reportAt = (factor: number, own: AnyResult): void => {
    if (own.status === "optimal" || own.status === "feasible")
      report({
        x: factor * (budget ?? 100),
        y: objective.amountOf(own) * objective.factor,
        isCurrent: own === result,
      });
  };
  reportAt(1, result);
  const hasFewSets =
    budget !== undefined && Number.isInteger(budget) && budget > 0 && budget <= FEW_SETS && countsSets(viewed);
  const scales = hasFewSets
    ? Array.from(
        { length: Math.min(Math.max(FEW_SETS, 2 * budget), result.contributions.length + result.unassigned.length) },
        (_, at) => (at + 1) / budget,
      ).filter((factor) => factor !== 1)
    : SCALES;
  for (const factor of "target" in result ? TARGET_SHARES : scales) {
    await new Promise((resolve) => setTimeout(resolve));
    if (signal.aborted) break;
    const options = { workLimit: POINT_WORK, start: result, signal };
    if ("target" in result)
      reportAt(factor, await cheapestAsync(instance, { ...options, target: factor * result.target }));
    else if ("measure" in result)
      reportAt(factor, sweepNearest(instance, [factor], { ...options, measure: result.measure })[0].result);
    else if ("objective" in result) {
      const moves = result.start && { start: result.start, moveCharge: result.moveCharge };
      reportAt(factor, sweepAssign(instance as AssignInstance, [factor], { ...options, ...moves })[0].result);
    } else reportAt(factor, sweep(instance, [factor], options)[0].result);
  }
  return null;
}
