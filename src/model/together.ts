/**
 * The sets that go `together` are one set to the solver. The first of them, their *leader*, takes over the costs, uses, items
 * and rules of all, and the others are excluded. No method then needs to know of the rule.
 */

import { filterEntries, transposeAmounts } from "../base/amount-rows.js";
import { type AmountRows, positionsBy, type Rows, rowOf, transpose } from "../base/arrays.js";
import { memoised } from "../base/collections.js";
import type { Checked, Rules } from "./checked.js";
import type { ScaledDegrees } from "./earning/degrees.js";
import { liesUnder, type Tree } from "./tree.js";

export interface Ties {
  /** By set: its leader, which for most sets is the set itself. */
  readonly leaderOf: Int32Array;
  /** By leader: the sets that it stands for, itself included. The other sets have none. */
  readonly members: Rows;
  /** The number of sets that another stands for. */
  readonly followerCount: number;
}

const tiesOfLabels = memoised(({ names, of }: NonNullable<Checked["together"]>): Ties => {
  const first = new Int32Array(names.length).fill(-1);
  const leaderOf = of.map((label, j) => {
    if (label >= 0 && first[label] < 0) first[label] = j;
    return label < 0 ? j : first[label];
  });
  const followerCount = leaderOf.reduce((count, leader, j) => count + +(leader !== j), 0);
  return { leaderOf, members: positionsBy(leaderOf, of.length), followerCount };
});

export function tiesOf({ together }: Checked): Ties | null {
  return together && tiesOfLabels(together);
}

/** The caller's assignment for one of the solver's: each set lies where its leader does. */
export function withFollowers(ties: Ties | null, assignment: Int32Array): Int32Array {
  return ties ? ties.leaderOf.map((leader) => assignment[leader]) : assignment;
}

/** By the caller's set: 1 if its leader is usable. */
export function usableWithFollowers(ties: Ties | null, usable: Uint8Array): Uint8Array {
  return ties ? usable.map((_, j) => usable[ties.leaderOf[j]]) : usable;
}

/** By set: 1 if it has the flag, and so have all that go together with it. */
export function onlyWhereAllAre({ leaderOf }: Ties, flags: Uint8Array): Uint8Array {
  const byLeader = flags.slice();
  for (let j = 0; j < flags.length; j++) byLeader[leaderOf[j]] &= flags[j];
  return flags.map((_, j) => byLeader[leaderOf[j]]);
}

/** The solver's assignment for one of the caller's. A leader goes where the first of its assigned sets lies. */
export function leadersOnly(ties: Ties | null, assignment: Int32Array): Int32Array {
  if (!ties) return assignment;
  const gathered = new Int32Array(assignment.length).fill(-1);
  for (const [j, leader] of ties.leaderOf.entries()) if (gathered[leader] < 0) gathered[leader] = assignment[j];
  return gathered;
}

/** Replaces each set in the rows by its leader. The entries of one leader become the first of them, with their amounts combined. */
export function mergeEntries(
  { leaderOf }: Ties,
  rows: AmountRows,
  combine = (first: number, second: number, _row: number): number => first + second,
): AmountRows {
  const merged = { start: rows.start, index: rows.index.map((j) => leaderOf[j]), amount: rows.amount.slice() };
  const { start, index, amount } = merged;
  const firstEntry = new Int32Array(leaderOf.length).fill(-1);
  const isKept = new Uint8Array(index.length);
  for (let row = 0; row + 1 < start.length; row++) {
    for (let e = start[row]; e < start[row + 1]; e++) {
      const first = firstEntry[index[e]];
      if (first >= start[row]) amount[first] = combine(amount[first], amount[e], row);
      else [firstEntry[index[e]], isKept[e]] = [e, 1];
    }
  }
  return filterEntries(merged, (_, e) => isKept[e] === 1);
}

/** For rows by set that have `columnCount` columns: each leader's row becomes the sum of its sets' rows. */
export function mergeRows(ties: Ties, bySet: AmountRows, columnCount: number): AmountRows {
  return transposeAmounts(mergeEntries(ties, transposeAmounts(bySet, columnCount)), ties.leaderOf.length);
}

export function mergeCosts({ leaderOf }: Ties, cost: Float64Array): Float64Array {
  const merged = new Float64Array(cost.length);
  for (let j = 0; j < cost.length; j++) merged[leaderOf[j]] += cost[j];
  return merged;
}

export function mergeCovers(ties: Ties, covers: Rows, itemCount: number): Rows {
  const { start, index } = transpose(covers, itemCount);
  return transpose(mergeEntries(ties, { start, index, amount: new Float64Array(index.length) }), ties.leaderOf.length);
}

/** Under `best` a leader has the least deficit of its sets, which is the first. Elsewhere their amounts add up. */
export function mergeDegrees(ties: Ties, degrees: ScaledDegrees): ScaledDegrees {
  const { coverage, need } = degrees;
  const merged = mergeEntries(ties, degrees.byItem, (first, second, i) =>
    coverage === "best" ? first : Math.min(need[i], first + second),
  );
  const bySet = transposeAmounts(merged, ties.leaderOf.length);
  return { ...degrees, bySet, byItem: coverage === "best" ? merged : transposeAmounts(bySet, need.length) };
}

/** A leader is required or excluded if any of its sets is, and may go only where all of them may. */
export function mergeRules({ leaderOf, members }: Ties, rules: Rules, tree: Tree): Rules {
  const allowed = [...rules.allowed];
  const known = new Map(allowed.map((nodes, list) => [nodes.join(), list]));
  const intersect = (a: number, b: number): number => {
    if (a < 0 || b < 0 || a === b) return Math.max(a, b);
    const within = (inner: number, outer: number): Int32Array =>
      allowed[inner].filter((node) => liesUnder(tree, node, allowed[outer]));
    const nodes = Int32Array.from(new Set([...within(a, b), ...within(b, a)])).sort();
    if (!known.has(nodes.join())) known.set(nodes.join(), allowed.push(nodes) - 1);
    return known.get(nodes.join()) as number;
  };
  const anyOf = (flags: Uint8Array, j: number): number => +rowOf(members, j).some((member) => flags[member] === 1);
  return {
    required: rules.required.map((_, j) => anyOf(rules.required, j)),
    excluded: rules.excluded.map((_, j) => (leaderOf[j] === j ? anyOf(rules.excluded, j) : 1)),
    access: rules.access.map((own, j) =>
      rowOf(members, j).reduce((list, member) => intersect(list, rules.access[member]), own),
    ),
    allowed,
  };
}
