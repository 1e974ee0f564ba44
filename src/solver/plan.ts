/** An assignment in the caller's ids, with its loads and its value added up on the caller's own numbers. */

import { indicesWhere, positionsBy, type Rows, rowOf, sortBy } from "../base/arrays.js";
import { nearestNumber } from "../base/decimal-sum.js";
import { type Checked, clusterRoom, copiesOf, type Degrees, nameOf, ownerOf } from "../model/checked.js";
import { coverCounts, unscaledValue } from "../model/earning/binary.js";
import { Holdings } from "../model/earning/holdings.js";
import type { ExactSums } from "../model/exact.js";
import { profitByGroup, sumByGroup } from "../model/groups.js";
import { chosenIn } from "../model/indices.js";
import { listedKnapsacks } from "../model/knapsack-kinds.js";
import { COST, FIRST_NAMED } from "../model/limits.js";
import type { Assignment, Problem } from "../model/problem.js";
import type { ClusterLoad, Plan, Result } from "../model/result.js";
import { groupShares, smallestShareFirst } from "./group-shares.js";
import type { Prepared } from "./prepare.js";

export type Name = string | number;

/** How many of the assigned and the existing sets cover each item. */
export function presentCounts({ existing, covers, profit }: Checked, assignment: Assignment): Int32Array {
  return coverCounts(
    { covers, itemCount: profit.length },
    assignment.map((k, j) => (existing[j] ? 0 : k)),
  );
}

/** The ids of the entries, each once for every copy. */
function namesOf(checked: Checked, list: "sets" | "items", indices: ArrayLike<number>): Name[] {
  let size = 0;
  for (let at = 0; at < indices.length; at++) size += copiesOf(checked, indices[at]);
  const names = new Array<Name>(size);
  for (let at = 0, to = 0; at < indices.length; at++) {
    const name = nameOf(checked, list, indices[at]);
    for (let left = copiesOf(checked, indices[at]); left > 0; left--) names[to++] = name;
  }
  return names;
}

/** The same for entries that are left out. An item with unlimited copies is named once, and only if no copy is chosen. */
function namesLeftOut(checked: Checked, list: "sets" | "items", indices: Int32Array, assignment: Assignment): Name[] {
  const { unlimited } = checked;
  if (!unlimited) return namesOf(checked, list, indices);
  const isDone = new Set(Array.from(chosenIn(assignment), (j) => nameOf(checked, list, j)));
  return Array.from(indices).flatMap((at) => {
    const name = nameOf(checked, list, at);
    if (!unlimited[at]) return new Array<Name>(copiesOf(checked, at)).fill(name);
    return isDone.size === isDone.add(name).size ? [] : [name];
  });
}

/** For each resource that some of `sets` use, those sets. */
function byResource(uses: Rows, sets: readonly number[]): Map<number, number[]> {
  const usersOf = new Map<number, number[]>();
  for (const j of sets) {
    for (const resource of rowOf(uses, j)) {
      const users = usersOf.get(resource);
      if (users) users.push(j);
      else usersOf.set(resource, [j]);
    }
  }
  return usersOf;
}

/** By limit: what the assigned sets use of it. */
function usedByLimit({ limits, tree, uses }: Checked, exact: ExactSums, assignment: Assignment): Float64Array {
  const setsIn = positionsBy(
    assignment.map((k) => k + 1),
    tree.knapsackCount + 1,
  );
  const limitsAt = positionsBy(limits.node, tree.root + 1);
  const used = new Float64Array(limits.node.length);
  for (let node = 0; node <= tree.root; node++) {
    const sets: number[] = [];
    for (let at = tree.members.start[node]; at < tree.members.start[node + 1]; at++) {
      const row = tree.members.index[at] + 1;
      for (let e = setsIn.start[row]; e < setsIn.start[row + 1]; e++) sets.push(setsIn.index[e]);
    }
    let usersOf: Map<number, number[]> | null = null;
    for (let at = limitsAt.start[node]; at < limitsAt.start[node + 1] && sets.length > 0; at++) {
      const limit = limitsAt.index[at];
      const resource = limits.resource[limit];
      if (resource >= FIRST_NAMED) usersOf ??= byResource(uses, sets);
      used[limit] = exact.useOf(resource, resource < FIRST_NAMED ? sets : (usersOf?.get(resource) ?? [])).take();
    }
  }
  return used;
}

function holdingsOf(checked: Checked, assignment: Assignment): Holdings {
  return new Holdings(checked, chosenIn(assignment));
}

function gradedEarnings(
  checked: Checked,
  holdings: Holdings,
): Pick<Plan<Name>, "value" | "short"> & { uncovered: Int32Array } {
  const { need } = checked.degrees as Degrees;
  return {
    value: nearestNumber(holdings.value()),
    uncovered: indicesWhere(need.length, (i) => holdings.earnsNothing(i)),
    short: Array.from(
      indicesWhere(need.length, (i) => holdings.isShort(i)),
      (i) => ({ item: nameOf(checked, "items", i), held: nearestNumber(holdings.held(i)), need: need[i] }),
    ),
  };
}

export function planOf(
  checked: Checked,
  exact: ExactSums,
  assignment: Assignment,
  counts = presentCounts(checked, assignment),
): Plan<Name> {
  const holdings = checked.degrees && holdingsOf(checked, assignment);
  const { value, uncovered, ...short } = holdings
    ? gradedEarnings(checked, holdings)
    : {
        value: unscaledValue({ exact }, counts).take(),
        uncovered: indicesWhere(counts.length, (i) => counts[i] === 0),
      };
  const { tree, limits, existing, resources, groups } = checked;
  const used = usedByLimit(checked, exact, assignment);
  const limitsAt = positionsBy(limits.node, tree.root + 1);
  const namedAt = (node: number): Pick<Plan, "limits" | "used"> => {
    if (resources.length === FIRST_NAMED) return {};
    const namedLimits = Array.from(rowOf(limitsAt, node)).filter((limit) => limits.resource[limit] >= FIRST_NAMED);
    const byName = (amounts: Float64Array): Record<string, number> =>
      Object.fromEntries(namedLimits.map((limit) => [resources[limits.resource[limit]], amounts[limit]]));
    return namedLimits.length > 0 ? { limits: byName(limits.capacity), used: byName(used) } : {};
  };
  const loadAt = (node: number, copyKey = {}): ClusterLoad<Name> => ({
    id: ownerOf(checked, node) as Name,
    ...copyKey,
    capacity: limits.capacity[node] < Infinity ? limits.capacity[node] : clusterRoom(checked, node),
    load: used[node],
    ...namedAt(node),
  });
  const setsIn = positionsBy(
    assignment.map((k) => k + 1),
    tree.knapsackCount + 1,
  );
  const outside = rowOf(setsIn, 0);
  return {
    value,
    knapsacks: listedKnapsacks(checked, assignment).map(([k, copyKey]) => ({
      ...loadAt(k, copyKey),
      sets: namesOf(checked, "sets", rowOf(setsIn, k + 1)),
    })),
    clusters: Array.from({ length: tree.root - tree.knapsackCount }, (_, l) => loadAt(tree.knapsackCount + l)),
    ...namedAt(tree.root),
    ...(existing.includes(1) && {
      existing: namesOf(
        checked,
        "sets",
        outside.filter((j) => existing[j] === 1),
      ),
    }),
    unassigned: namesLeftOut(
      checked,
      "sets",
      outside.filter((j) => existing[j] === 0),
      assignment,
    ),
    uncovered: namesLeftOut(checked, "items", uncovered, assignment),
    ...short,
    ...(groups && {
      groups: smallestShareFirst(
        groupShares(
          checked,
          groups,
          holdings
            ? sumByGroup(groups, (i) => holdings.earning(i))
            : profitByGroup(checked, groups, (i) => (counts[i] > 0 ? copiesOf(checked, i) : 0)),
        ),
      ),
    }),
  };
}

export function contributionsOf(
  { checked, ordered, numbering, problem }: Prepared,
  assignment: Assignment,
): Result<Name>["contributions"] {
  const { start, index } = ordered.covers;
  const { profits } = problem.exact;
  const counts = presentCounts(ordered, assignment);
  const callersIndex = (j: number): number => numbering?.sets[j] ?? j;
  const chosen = chosenIn(assignment);
  const contributions: Result<Name>["contributions"] = [];
  const holdings = ordered.degrees && holdingsOf(ordered, assignment);
  for (const j of numbering ? sortBy(chosen, numbering.sets) : chosen) {
    for (let e = start[j]; e < start[j + 1] && checked.hasSets && !holdings; e++)
      if (counts[index[e]] === 1) profits.add(index[e]);
    const id = nameOf(checked, "sets", callersIndex(j));
    const soleProfit = holdings
      ? nearestNumber(holdings.lossOf(j))
      : checked.hasSets
        ? profits.take()
        : checked.profit[j];
    for (let left = copiesOf(checked, j); left > 0; left--) contributions.push({ id, soleProfit });
  }
  return contributions;
}

/** The value of an assignment on the caller's own numbers, with what the existing sets cover. */
export function exactValue({ exact }: Problem, assignment: Assignment): number {
  return nearestNumber(exact.earnedBy(chosenIn(assignment)));
}

export function exactCost({ exact }: Problem, assignment: Assignment): number {
  return exact.useOf(COST, chosenIn(assignment)).take();
}
