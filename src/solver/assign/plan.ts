/** A plan of `assign` in the caller's ids, with its figures added up on the caller's own numbers. */

import { decimalSum, nearestNumber, plus } from "../../base/decimal-sum.js";
import {
  chargesOfLoad,
  exactSum,
  type Load,
  loadsByNode,
  type Origin,
  openClusterRoom,
  placedCopies,
  totalsOf,
  usageFinder,
} from "../../model/assign-loads.js";
import type { AssignPlan } from "../../model/assign-result.js";
import type { Assignable } from "../../model/assign-terms.js";
import { copiesOf, nameOf, ownerOf } from "../../model/checked.js";
import { profitByGroup } from "../../model/groups.js";
import { FIRST_NAMED } from "../../model/limits.js";
import type { ClusterLoad } from "../../model/result.js";
import { groupShares, smallestShareFirst } from "../group-shares.js";

/** By item: the copies that are placed or exist. */
export function presentCopies(checked: Assignable, loads: readonly Load[]): Float64Array {
  return placedCopies(checked, loads).map((copies, item) =>
    checked.existing[item] ? copiesOf(checked, item) : copies,
  );
}

/** Without `isAnswer`, there are no loads, and nothing counts as paid or lost. */
export function assignPlanOf(
  checked: Assignable,
  loads: readonly Load[],
  origin: Origin | null,
  isAnswer = true,
): AssignPlan {
  const { tree, limits, resources, existing, groups } = checked;
  const usageOf = usageFinder(checked);
  const describe = (node: number, inside: readonly Load[]): Omit<ClusterLoad, "id"> => {
    const [[, load], ...others] = usageOf(node, inside);
    const named = others.filter(([limit]) => limits.resource[limit] >= FIRST_NAMED);
    const byName = (amountOf: (entry: (typeof named)[number]) => number): Record<string, number> =>
      Object.fromEntries(named.map((entry) => [resources[limits.resource[entry[0]]], amountOf(entry)]));
    return {
      capacity: limits.capacity[node] < Infinity ? limits.capacity[node] : openClusterRoom(checked, inside),
      load: nearestNumber(load),
      ...(named.length > 0 && {
        limits: byName(([limit]) => limits.capacity[limit]),
        used: byName(([, used]) => nearestNumber(used)),
      }),
    };
  };
  const below = loadsByNode(checked, loads);
  const { capacity: _capacity, load: _load, ...namedAtRoot } = describe(tree.root, loads);
  const present = presentCopies(checked, loads);
  const idsOf = (timesOf: (item: number) => number): string[] =>
    Array.from(present).flatMap((_, item) =>
      new Array<string>(timesOf(item)).fill(String(nameOf(checked, "sets", item))),
    );
  const unassigned = idsOf((item) => copiesOf(checked, item) - present[item]);
  const { charge, lost, moves } = totalsOf(checked, loads, origin);
  const stated = (amount: number): number => (isAnswer ? amount : 0);
  return {
    objective: stated(nearestNumber(plus(charge, lost))),
    charge: stated(nearestNumber(charge)),
    lost: stated(nearestNumber(lost)),
    ...(origin && { moves: stated(moves) }),
    value: decimalSum(checked.profit, present),
    knapsacks: loads.map((load) => ({
      id: String(ownerOf(checked, load.knapsack)),
      copy: load.copy,
      ...describe(load.knapsack, [load]),
      charge: nearestNumber(exactSum(chargesOfLoad(checked, load))),
      sets: load.items.map((item) => String(nameOf(checked, "sets", item))),
    })),
    clusters: below.slice(tree.knapsackCount, tree.root).map((inside, l) => ({
      id: String(ownerOf(checked, tree.knapsackCount + l)),
      ...describe(tree.knapsackCount + l, inside),
    })),
    ...namedAtRoot,
    ...(existing.includes(1) && { existing: idsOf((item) => existing[item] * present[item]) }),
    unassigned,
    uncovered: [...unassigned],
    ...(groups && {
      groups: smallestShareFirst(
        groupShares(
          checked,
          groups,
          profitByGroup(checked, groups, (item) => present[item]),
        ),
      ),
    }),
  };
}
