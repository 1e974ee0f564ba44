/** From a checked instance to the assignment problem. */

import { ListedArcs } from "../../algorithms/assignment/model/arc-source.js";
import { type AssignmentProblem, assignmentProblem } from "../../algorithms/assignment/model/problem.js";
import { sum } from "../../base/arrays.js";
import { groupBy } from "../../base/collections.js";
import { refuse } from "../../base/errors.js";
import { amountRowsOf } from "../../base/sorted-rows.js";
import { enforceSize } from "../../check/sizes.js";
import type { Origin } from "../../model/assign-loads.js";
import { homesOf, type Lot, lotsOf, mayLeaveLot, type Pool, poolsOf } from "../../model/assign-lots.js";
import { type ScaledInstance, scaleInstance } from "../../model/assign-scale.js";
import { type Assignable, chargeStep, copiesToPlace, worstObjective } from "../../model/assign-terms.js";
import { COST, SETS } from "../../model/limits.js";
import { clustersInnermostFirst } from "../../model/tree.js";
import { Pairs } from "./pairs.js";
import { type Numbering, type RowMeaning, sharedRowsOf } from "./shared-rows.js";

export interface Compiled extends Omit<ScaledInstance, "scaled"> {
  readonly checked: Assignable;
  readonly origin: Origin | null;
  readonly problem: AssignmentProblem;
  /** What the problem's items, facilities, resources and rows stand for. */
  readonly lots: readonly Lot[];
  readonly pools: readonly Pool[];
  readonly resources: readonly number[];
  readonly meanings: readonly RowMeaning[];
  /** The problem's charges are the caller's times this power of ten. */
  readonly chargeFactor: number;
  /** No answer to the problem has a higher charge. */
  readonly worst: number;
}

export function compileAssignment(checked: Assignable, origin: Origin | null, rounding?: "up"): Compiled {
  const { tree, terms, profit } = checked;
  const { scaled, ...scale } = scaleInstance(checked, rounding);
  const [lots, pools] = [lotsOf(checked, origin), poolsOf(checked, origin)];
  const moveCharge = origin?.moveCharge ?? 0;
  const worst = worstObjective(checked, moveCharge);
  if (!(worst <= 1e150)) refuse("items", "have profits that are too large to add up");
  const step = chargeStep(checked, moveCharge, worst);
  const chargeFactor = step ? 10 ** step.places : 1;
  const inUnits = step
    ? (amount: number): number => Math.round(amount * chargeFactor)
    : (amount: number): number => amount;
  const { numbering, localCount } = numberingOf(scaled);
  const { clusters, resources } = numbering;
  enforceSize(
    "knapsacks × resources limited below the instance",
    (pools.length + clusters.length) * localCount,
    "limits",
  );
  const nodes = [...pools.map(({ knapsacks }) => knapsacks[0]), ...clusters];
  const nodeOf = new Map(clusters.map((node, zone) => [node, pools.length + zone]));
  const { rows, meanings } = sharedRowsOf(scaled, lots, pools, numbering);
  const units = sum(lots.map(({ copies }) => copies));
  const homes = homesOf(origin);
  const lossOf = ({ entries }: Lot): number =>
    sum(entries[0].map((item) => (copiesToPlace(checked, item) > 0 ? inUnits(profit[item]) : 0)));
  // The arcs are found with the rest of the problem at hand, since they leave out what does not fit.
  const parts = {
    copies: Int32Array.from(lots, ({ copies }) => copies),
    leaveCharge: Float64Array.from(lots, (lot) => (mayLeaveLot(checked, lot) ? lossOf(lot) : Infinity)),
    arcs: new ListedArcs(0),
    leastCost: new Float64Array(lots.length),
    stays: {
      ...amountRowsOf(lots.map(({ entries, copies }) => new Map(copies > 1 ? homes.get(entries[0][0]) : []))),
      rebate: inUnits(moveCharge),
    },
    resourceCount: resources.length,
    localCount,
    uses: usesOf(scaled, lots, resources),
    capacity: capacitiesOf(scaled, pools, resources.slice(0, localCount)),
    count: Int32Array.from(pools, ({ counts }) => Math.min(units, sum(counts))),
    parent: Int32Array.from(nodes, (node) => nodeOf.get(tree.parent[node]) ?? -1),
    charge: Float64Array.from(nodes, (node) => inUnits(terms.charge[node])),
    rows,
    offset: origin ? sum(origin.held) * inUnits(moveCharge) : 0,
    step: step?.units ?? 0,
  };
  const pairs = new Pairs(checked, scaled, assignmentProblem(parts), lots, pools, homes, inUnits);
  const arcs = terms.geometry && terms.rate > 0 ? pairs.fromPositions(terms.geometry) : pairs.listed();
  const problem = assignmentProblem({ ...parts, arcs, leastCost: pairs.leastCosts(arcs) });
  return {
    checked,
    origin,
    problem,
    lots,
    pools,
    resources,
    meanings,
    ...scale,
    chargeFactor,
    worst: Math.ceil(worst * chargeFactor),
  };
}

function numberingOf({ limits, tree }: Assignable): { numbering: Numbering; localCount: number } {
  const binding = [...limits.node.keys()].filter((limit) => limits.capacity[limit] < Infinity);
  const resourcesOf = (some: readonly number[]): number[] => some.map((limit) => limits.resource[limit]);
  const local = new Set([COST, ...resourcesOf(binding.filter((limit) => limits.node[limit] < tree.knapsackCount))]);

  return {
    numbering: {
      clusters: [...clustersInnermostFirst(tree), tree.root],
      resources: [...new Set([...local, ...resourcesOf(binding)])],
    },
    localCount: local.size,
  };
}

function usesOf({ uses }: Assignable, lots: readonly Lot[], resources: readonly number[]): AssignmentProblem["uses"] {
  const positionOf = new Map(resources.map((resource, at) => [resource, at]));
  return amountRowsOf(
    lots.map(({ entries: [items] }) => {
      const amounts = new Map<number, number>();
      const add = (resource: number, amount: number): void => {
        const at = positionOf.get(resource);
        if (at !== undefined && amount > 0) amounts.set(at, (amounts.get(at) ?? 0) + amount);
      };
      add(SETS, items.length);
      for (const item of items)
        for (let e = uses.start[item]; e < uses.start[item + 1]; e++) add(uses.index[e], uses.amount[e]);
      return amounts;
    }),
  );
}

function capacitiesOf({ limits }: Assignable, pools: readonly Pool[], local: readonly number[]): Float64Array {
  const capacity = new Float64Array(pools.length * local.length).fill(Infinity);
  const limitsAt = groupBy(limits.node.keys(), (limit) => limits.node[limit]);
  const positionOf = new Map(local.map((resource, at) => [resource, at]));
  for (const [k, { knapsacks }] of pools.entries()) {
    for (const limit of limitsAt.get(knapsacks[0]) ?? [])
      if (limits.capacity[limit] < Infinity)
        capacity[k * local.length + (positionOf.get(limits.resource[limit]) as number)] = limits.capacity[limit];
  }
  return capacity;
}
