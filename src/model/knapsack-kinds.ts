/**
 * A knapsack with a `count` is a *kind*, which stands for that many copies. Each copy is a knapsack of its own to the solver and
 * the verifier, so no method needs to know of the key.
 */

import { positionsBy, rowOf } from "../base/arrays.js";
import { copyNumbers, type Place } from "./changes.js";
import { type Checked, finder, type KnapsackKinds } from "./checked.js";
import { treeOf } from "./tree.js";

/** The instance with one knapsack for each kind, as the caller wrote it. */
export function asWritten<C extends Checked>(checked: C): C {
  const { ids, rules, knapsackKinds } = checked;
  if (!knapsackKinds) return checked;
  const { knapsacks, tree, limits, allowed } = knapsackKinds.written;
  return {
    ...checked,
    ids: { ...ids, knapsacks },
    tree,
    limits,
    rules: { ...rules, allowed },
    knapsackCopies: undefined,
  };
}

/** The instance with a knapsack for each entry of `kindOf`, in that order. `numbers` are the `copy` numbers of the first ones. */
export function withCopies<C extends Checked>(checked: C, kindOf: Int32Array, numbers: readonly number[]): C {
  const { knapsacks, tree, limits, allowed } = (checked.knapsackKinds as KnapsackKinds).written;
  const { knapsackCount, root } = tree;
  const copiesOf = positionsBy(kindOf, knapsackCount);
  const nodesOf = (node: number): number[] =>
    node < knapsackCount ? [...rowOf(copiesOf, node)] : [node - knapsackCount + kindOf.length];
  const clusterOf = tree.parent.map((above) => (above < root ? above - knapsackCount : -1));
  // The limits on cost come first, in the order of their nodes.
  const pairs = [
    ...Array.from(kindOf, (kind, k) => [kind, k]),
    ...Array.from(limits.node).flatMap((node, limit) =>
      limit < knapsackCount ? [] : nodesOf(node).map((copy) => [limit, copy]),
    ),
  ];
  return {
    ...checked,
    ids: { ...checked.ids, knapsacks: Array.from(kindOf, (kind) => knapsacks[kind]) },
    tree: treeOf(
      kindOf.map((kind) => clusterOf[kind]),
      clusterOf.subarray(knapsackCount, root),
    ),
    limits: {
      node: Int32Array.from(pairs, ([, node]) => node),
      resource: Int32Array.from(pairs, ([limit]) => limits.resource[limit]),
      capacity: Float64Array.from(pairs, ([limit]) => limits.capacity[limit]),
    },
    rules: { ...checked.rules, allowed: allowed.map((nodes) => Int32Array.from([...nodes].flatMap(nodesOf)).sort()) },
    knapsackCopies: { kindOf, numbers },
  };
}

/** The `count` of the kind that a node is a copy of, if it has one. */
export function countAt({ knapsackKinds, knapsackCopies }: Checked, node: number): number | undefined {
  return knapsackKinds?.counts[knapsackCopies?.kindOf[node] ?? -1];
}

/** The instance with the copies of each kind numbered 1, 2, 3 in their order, for what names them all. */
export function numberedCopies(checked: Checked): Checked {
  if (!checked.knapsackCopies) return checked;
  const { kindOf } = checked.knapsackCopies;
  const numbers = copyNumbers(Array.from(kindOf, (id) => ({ id }))).map((copy, k) => (countAt(checked, k) ? copy : 0));
  return { ...checked, knapsackCopies: { kindOf, numbers } };
}

/** The `copy` of a node as a key, if a plan has given it one. */
export function copyKeyAt({ knapsackCopies }: Checked, node: number): { copy?: number } {
  const copy = knapsackCopies?.numbers[node];
  return copy ? { copy } : {};
}

/** By entry of a plan: its kind or −1, and its number if that kind has a count, or else 0. */
export function kindsOfEntries(checked: Checked, entries: readonly Place<unknown>[]): [kind: number, copy: number][] {
  const find = finder(asWritten(checked), "knapsacks");
  return copyNumbers(entries).map((copy, at) => {
    const kind = find(entries[at].id);
    return [kind, checked.knapsackKinds?.counts[kind] === undefined ? 0 : copy];
  });
}

/** By entry of a plan: its knapsack, or −1. The instance must have its copies from that plan. */
export function knapsacksOfEntries(checked: Checked, entries: readonly Place<unknown>[]): number[] {
  const { kindOf = [], numbers = [] } = checked.knapsackCopies ?? {};
  const indexOf = new Map(numbers.map((copy, k) => [`${kindOf[k]},${copy}`, k]));
  return kindsOfEntries(checked, entries).map((pair) =>
    checked.knapsackKinds ? (indexOf.get(pair.join()) ?? -1) : pair[0],
  );
}

/**
 * The knapsacks that a plan lists, each with its `copy` as a key: all those without a count, and the copies in use. They follow the
 * instance's order. A copy keeps the number that a start gave it, and the others take the lowest free ones.
 */
export function listedKnapsacks(checked: Checked, assignment: Int32Array): [k: number, key: { copy?: number }][] {
  const { knapsackCopies, tree } = checked;
  const isUsed = new Set(knapsackCopies && assignment);
  const listed = [...rowOf(tree.members, tree.root)].filter((k) => isUsed.has(k) || !countAt(checked, k));
  if (!knapsackCopies) return listed.map((k) => [k, {}]);
  const { kindOf, numbers } = knapsackCopies;
  return copyNumbers(listed.map((k) => ({ id: kindOf[k], copy: numbers[k] })))
    .map((copy, at) => [listed[at], copy])
    .sort(([a, copyOfA], [b, copyOfB]) => kindOf[a] - kindOf[b] || copyOfA - copyOfB)
    .map(([k, copy]) => [k, countAt(checked, k) ? { copy } : {}]);
}
