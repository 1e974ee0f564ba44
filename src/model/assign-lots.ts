/** Gathers the caller's items into lots, and the knapsacks into pools, so that what is alike is one entry with a count. */

import { indicesWhere, rowOf } from "../base/arrays.js";
import { groupBy, tally } from "../base/collections.js";
import type { Origin } from "./assign-loads.js";
import { type Assignable, copiesToPlace, mayStayOut } from "./assign-terms.js";

/** Items that are alike, or items that go together. */
export interface Lot {
  /** The caller's items that are alike. Each entry is one item, or several that go together. */
  readonly entries: readonly (readonly number[])[];
  readonly copies: number;
}

/** A copy of a knapsack from which moves are counted, or all other copies of some knapsacks that are alike. */
export interface Pool {
  readonly knapsacks: readonly number[];
  /** By entry of `knapsacks`. */
  readonly counts: readonly number[];
  /** 0 unless it is a copy in the start. */
  readonly copy: number;
}

/** By item: the start's loads that hold it, each with its copies there. */
export function homesOf(origin: Origin | null): Map<number, [load: number, copies: number][]> {
  const homes = new Map<number, [number, number][]>();
  for (const [load, { items }] of origin?.loads.entries() ?? []) {
    for (const [item, copies] of tally(items)) {
      if (!homes.has(item)) homes.set(item, []);
      homes.get(item)?.push([load, copies]);
    }
  }
  return homes;
}

export function lotsOf(checked: Assignable, origin: Origin | null): Lot[] {
  const { cost, uses, rules, together, terms, linearRules, profit } = checked;
  const isOwn = (item: number): boolean =>
    terms.geometry !== null ||
    (origin?.held[item] ?? 0) > 0 ||
    [terms.charges, terms.costs].some(({ start }) => start[item] < start[item + 1]);
  const listed = (rows: typeof uses, item: number): string =>
    rows.start[item] === rows.start[item + 1]
      ? ""
      : `${rowOf(rows, item)}=${rows.amount.subarray(rows.start[item], rows.start[item + 1])}`;
  const keyOf = (item: number): string | number => {
    if (together && together.of[item] >= 0) return `together ${together.of[item]}`;
    if (isOwn(item)) return item;
    const loss = mayStayOut(checked, item) ? profit[item] : "";
    return `${cost[item]} ${loss} ${rules.access[item]} ${listed(uses, item)} ${listed(linearRules.bySet, item)}`;
  };
  const isTied = (item: number): boolean => together !== null && together.of[item] >= 0;
  // An excluded item keeps those that go together with it out too.
  const wanted = indicesWhere(cost.length, (item) => copiesToPlace(checked, item) > 0 || isTied(item));
  return Array.from(groupBy(wanted, keyOf).values(), (items) =>
    isTied(items[0])
      ? { entries: [items], copies: 1 }
      : {
          entries: items.map((item) => [item]),
          copies: items.reduce((total, item) => total + copiesToPlace(checked, item), 0),
        },
  );
}

export function mayLeaveLot(checked: Assignable, { entries }: Lot): boolean {
  return entries[0].every((item) => mayStayOut(checked, item) || copiesToPlace(checked, item) === 0);
}

/** The start's loads come first, in their order. */
export function poolsOf(checked: Assignable, origin: Origin | null): Pool[] {
  const { tree, terms, limits, rules } = checked;
  const { knapsackCount } = tree;
  const counts = terms.counts.slice();
  for (const { knapsack } of origin?.loads ?? []) counts[knapsack]--;
  const isNamed = new Uint8Array(knapsackCount).fill(+(terms.geometry !== null));
  for (const nodes of [terms.charges.index, terms.costs.index, ...rules.allowed])
    for (let at = 0; at < nodes.length; at++) if (nodes[at] < knapsackCount) isNamed[nodes[at]] = 1;
  const ownLimits = groupBy(limits.node.keys(), (limit) => limits.node[limit]);
  const keyOf = (k: number): string | number => {
    if (isNamed[k]) return k;
    const amounts = (ownLimits.get(k) ?? []).map((limit) => `${limits.resource[limit]}=${limits.capacity[limit]}`);
    return `${tree.parent[k]} ${terms.charge[k]} ${amounts.sort()}`;
  };
  const kinds = groupBy(
    indicesWhere(knapsackCount, (k) => counts[k] > 0),
    keyOf,
  );
  return [
    ...(origin?.loads ?? []).map(({ knapsack, copy }) => ({ knapsacks: [knapsack], counts: [1], copy })),
    ...Array.from(kinds.values(), (knapsacks) => ({ knapsacks, counts: knapsacks.map((k) => counts[k]), copy: 0 })),
  ];
}
