/** The limits of clusters and of the instance, `maxKnapsacks` and the linear rules, as the rows that join the solver's facilities. */

import type { SharedRows } from "../../algorithms/assignment/model/problem.js";
import type { AmountRows } from "../../base/arrays.js";
import { groupBy } from "../../base/collections.js";
import { nearestNumber } from "../../base/decimal-sum.js";
import { roundingMargin } from "../../base/rounding-error.js";
import { amountRowsOf, rowsOf } from "../../base/sorted-rows.js";
import { type Lot, mayLeaveLot, type Pool } from "../../model/assign-lots.js";
import { type Assignable, copiesToPlace } from "../../model/assign-terms.js";

/** What a row stands for: a limit or a rule by its position in the instance's list, or the `maxKnapsacks` of a node. */
export interface RowMeaning {
  readonly kind: "limit" | "maxKnapsacks" | "rule";
  readonly index: number;
}

/** How the caller's nodes and resources are numbered in the solver. */
export interface Numbering {
  /** The clusters and the root, each before the one that it lies in. */
  readonly clusters: readonly number[];
  /** The resources that are limited anywhere. */
  readonly resources: readonly number[];
}

export function sharedRowsOf(
  scaled: Assignable,
  lots: readonly Lot[],
  pools: readonly Pool[],
  { clusters, resources }: Numbering,
): { rows: SharedRows; meanings: RowMeaning[] } {
  const { limits, tree, terms } = scaled;
  const nodeOf = new Map(clusters.map((node, zone) => [node, pools.length + zone]));
  const meanings: RowMeaning[] = [];
  const [capacity, owner]: number[][] = [[], []];
  const addRow = (meaning: RowMeaning, node: number, amount: number): void => {
    meanings.push(meaning);
    owner.push(node);
    capacity.push(amount);
  };
  for (const [index, node] of limits.node.entries())
    if (node >= tree.knapsackCount && limits.capacity[index] < Infinity)
      addRow({ kind: "limit", index }, node, limits.capacity[index]);
  for (const node of clusters)
    if (terms.maxKnapsacks[node] < Infinity)
      addRow({ kind: "maxKnapsacks", index: node }, node, terms.maxKnapsacks[node]);
  const rowsAt = groupBy(meanings.keys(), (row) => {
    const { kind, index } = meanings[row];
    return `${owner[row]} ${kind === "limit" ? limits.resource[index] : kind}`;
  });
  const rowsAbove = (first: number, what: number | "maxKnapsacks"): number[] => {
    const found: number[] = [];
    for (let node = first; node >= 0 && rowsAt.size > 0; node = tree.parent[node])
      found.push(...(rowsAt.get(`${node} ${what}`) ?? []));
    return found;
  };
  const openingRows = new Map(
    clusters.map((node) => [node, new Map(rowsAbove(node, "maxKnapsacks").map((row) => [row, 1]))]),
  );
  const rules = ruleRowsOf(scaled, lots, meanings.length);
  for (const [index, room] of rules.capacity.entries()) addRow({ kind: "rule", index }, tree.root, room);
  return {
    meanings,
    rows: {
      capacity: new Float64Array(capacity),
      node: Int32Array.from(owner, (node) => nodeOf.get(node) as number),
      byUse: rowsOf(clusters.flatMap((node) => resources.map((resource) => rowsAbove(node, resource)))),
      byOpening: amountRowsOf(
        pools.map(({ knapsacks }) => openingRows.get(tree.parent[knapsacks[0]]) as Map<number, number>),
      ),
      byLeaving: rules.byLeaving,
    },
  };
}

/**
 * A rule Σ amount × placed ≥ lower is the row Σ amount × left out ≤ Σ amount × copies − lower. Where the amounts are not whole, the row gives way
 * by what rounding could do, and the judge settles the near-ties.
 */
function ruleRowsOf(
  checked: Assignable,
  lots: readonly Lot[],
  firstRow: number,
): { capacity: number[]; byLeaving: AmountRows } {
  const { list, bySet } = checked.linearRules;
  const capacity = list.map(({ lower }) => 0 - nearestNumber(lower));
  const magnitude = capacity.map(Math.abs);
  const isWhole = list.map(({ lower }) => Number.isInteger(nearestNumber(lower)) && lower.places <= 0);
  const byLot = lots.map((lot) => {
    const amounts = new Map<number, number>();
    for (const item of lot.entries[0].filter((member) => copiesToPlace(checked, member) > 0)) {
      for (let e = bySet.start[item]; e < bySet.start[item + 1]; e++) {
        const [rule, amount] = [bySet.index[e], bySet.amount[e]];
        capacity[rule] += lot.copies * amount;
        magnitude[rule] += lot.copies * Math.abs(amount);
        isWhole[rule] &&= Number.isInteger(amount);
        if (mayLeaveLot(checked, lot)) amounts.set(firstRow + rule, (amounts.get(firstRow + rule) ?? 0) + amount);
      }
    }
    return amounts;
  });
  const leeway = (rule: number): number =>
    isWhole[rule] && magnitude[rule] < Number.MAX_SAFE_INTEGER
      ? 0
      : roundingMargin(magnitude[rule], 1000 + 4 * checked.cost.length);
  return { capacity: capacity.map((room, rule) => room + leeway(rule)), byLeaving: amountRowsOf(byLot) };
}
