/** An instance after validation: the caller's own numbers, in arrays, with references resolved. */

import { type AmountRows, emptyRows, type Rows, rowOf, sequence } from "../base/arrays.js";
import { type Decimal, decimalSum } from "../base/decimal-sum.js";
import type { Geometry } from "./geometry.js";
import type { Coverage, Names } from "./instance.js";
import { COST, FIRST_NAMED, type LimitList, SETS } from "./limits.js";
import { type LinearRules, noLinearRules } from "./linear-rules.js";
import { liesUnder, type Tree } from "./tree.js";

/** The rules on single sets. */
export interface Rules {
  readonly required: Uint8Array;
  readonly excluded: Uint8Array;
  /** For each set, its entry of `allowed`, or −1 if it may go anywhere. */
  readonly access: Int32Array;
  /** The distinct lists of nodes that sets are tied to. Each ascends, and has no node below another. */
  readonly allowed: readonly Int32Array[];
}

export interface Ids {
  readonly items: readonly string[];
  /** Bundles of one item are adjacent and share its id. */
  readonly sets: readonly string[];
  /** The copies of a knapsack share its id. */
  readonly knapsacks: readonly string[];
  readonly clusters: readonly string[];
}

/** What earlier releases called the entries of a list: their row numbers from 1, or other names. */
export type FormerIds = Readonly<
  Partial<Record<"items" | "sets", "rows" | readonly string[]>> & { otherSets?: readonly string[] }
>;

/** Degrees of coverage: any coverage but `any`. */
export interface Degrees {
  readonly coverage: Exclude<Coverage, "any">;
  /** By entry of the covers. */
  readonly amount: Float64Array;
  /** By item. Under `best`, each is 1. */
  readonly need: Float64Array;
  /** Under `best`, by item: the amount that it has without any set, if that is not 0. `nearest` uses negative amounts. */
  readonly floor?: Float64Array;
}

/** The least that the chosen sets must use together of a resource. `minSets` is one of these. */
export interface Minimum {
  readonly resource: number;
  /** Above 0. */
  readonly amount: number;
}

export interface GroupTarget {
  readonly group: number;
  /** Above 0. */
  readonly amount: Decimal;
  /** As the caller wrote it, such as `65%`. */
  readonly stated: string;
}

export interface Groups {
  readonly names: readonly string[];
  /** By item: its group, or −1. */
  readonly of: Int32Array;
  readonly targets: readonly GroupTarget[];
}

/** The distances of an instance for `nearest`: one for each entry of the covers, or all of them from positions. */
export type Distances = ({ readonly listed: Float64Array } | { readonly geometry: Geometry }) & {
  /** The caller's word for their unit, or an empty text. */
  readonly unit: string;
};

/** What limits the sites themselves. */
export interface SiteCapacities {
  /** By set: the most load that it can serve, or Infinity. */
  readonly capacity: Float64Array;
  /** By item. */
  readonly load: Float64Array;
}

/** The knapsacks as the caller wrote them, where some have a `count`. */
export interface KnapsackKinds {
  /** By kind: its count, if it has one. It is Infinity for "unlimited". */
  readonly counts: readonly (number | undefined)[];
  /** The parts of the instance that name knapsacks, with one knapsack for each kind. */
  readonly written: Pick<Ids, "knapsacks"> & Pick<Checked, "tree" | "limits"> & Pick<Rules, "allowed">;
}

/** Which copies of those kinds the instance's knapsacks are. */
export interface KnapsackCopies {
  /** By knapsack. */
  readonly kindOf: Int32Array;
  /** By knapsack, for those that a plan lists: its `copy` there, or 0 if its kind has no count. */
  readonly numbers: readonly number[];
}

export interface Checked {
  /** `null` for the typed form. */
  readonly ids: Ids | null;
  readonly formerIds?: FormerIds;
  readonly names?: Names;
  /** False when each item is its own set. */
  readonly hasSets: boolean;
  readonly profit: Float64Array;
  readonly cost: Float64Array;
  /** Without sets: how many copies each item stands for, or `null` if all stand for one. Its numbers are for one copy. */
  readonly copies: Float64Array | null;
  /** By item: 1 if its count is "unlimited", so that its `copies` follow from the limits. It is `null` if none is. */
  readonly unlimited: Uint8Array | null;
  /** Each set's items, without repeats. */
  readonly covers: Rows;
  readonly degrees: Degrees | null;
  /** Only for `nearest`. */
  readonly distances?: Distances;
  readonly sites?: SiteCapacities;
  /** Each set's named resources, ascending, with amounts above 0. */
  readonly uses: AmountRows;
  /** By resource. The first two are "cost" and "sets". */
  readonly resources: readonly string[];
  readonly tree: Tree;
  readonly limits: LimitList;
  readonly knapsackKinds?: KnapsackKinds;
  readonly knapsackCopies?: KnapsackCopies;
  readonly minimums: readonly Minimum[];
  readonly rules: Rules;
  /** The minimums come first, in their order. */
  readonly linearRules: LinearRules;
  /** By set: its label, or −1. A label that occurs has two sets or more, and none of them exists or has copies. */
  readonly together: { readonly names: readonly string[]; readonly of: Int32Array } | null;
  readonly groups: Groups | null;
  /** The sets that are there already. None of them is required or excluded. */
  readonly existing: Uint8Array;
  /** Sentences about input that was probably meant to matter and did not. */
  readonly notes: readonly string[];
}

export const OWN_RESOURCES: readonly string[] = ["cost", "sets"];

export function noRulesBetweenSets(
  setCount: number,
): Pick<Checked, "unlimited" | "linearRules" | "together" | "groups"> {
  return { unlimited: null, linearRules: noLinearRules(setCount), together: null, groups: null };
}

/** The parts of an instance that has no ids, no degrees, no rules and no resource but cost. */
export function plainParts(
  setCount: number,
): Omit<Checked, "hasSets" | "profit" | "cost" | "covers" | "tree" | "limits"> {
  return {
    ...noRulesBetweenSets(setCount),
    ids: null,
    degrees: null,
    minimums: [],
    copies: null,
    uses: emptyRows(setCount),
    resources: OWN_RESOURCES,
    rules: {
      required: new Uint8Array(setCount),
      excluded: new Uint8Array(setCount),
      access: new Int32Array(setCount).fill(-1),
      allowed: [],
    },
    existing: new Uint8Array(setCount),
    notes: [],
  };
}

/** The covers of an instance in which each item is its own set. */
export function ownSets(count: number): Rows {
  return { start: sequence(count + 1), index: sequence(count) };
}

/** Whether `onlyKnapsacks` and `onlyClusters` let set j into knapsack k. */
export function admits({ access, allowed }: Rules, tree: Tree, j: number, k: number): boolean {
  return access[j] < 0 || liesUnder(tree, k, allowed[access[j]]);
}

/** The id of an entry; in the typed form, its index. */
export function nameOf({ ids }: Checked, list: keyof Ids, index: number): string | number {
  return ids ? ids[list][index] : index;
}

/** The id of a knapsack or a cluster by its node, and `null` for the root. */
export function ownerOf(checked: Checked, node: number): string | number | null {
  const { knapsackCount, root } = checked.tree;
  if (node === root) return null;
  return node < knapsackCount ? nameOf(checked, "knapsacks", node) : nameOf(checked, "clusters", node - knapsackCount);
}

/** What a result states as the capacity of a cluster that has none: the sum of its knapsacks' capacities, each `count` times. */
export function clusterRoom(checked: Checked, node: number): number {
  const { limits, tree } = checked.knapsackKinds?.written ?? checked;
  const kinds = [...rowOf(tree.members, node - checked.tree.root + tree.root)].filter((k) => limits.capacity[k] > 0);
  const counts = kinds.map((k) => checked.knapsackKinds?.counts[k] ?? 1);
  const capacities = kinds.map((k) => limits.capacity[k]);
  return Math.min(Number.MAX_VALUE, counts.includes(Infinity) ? Infinity : decimalSum(capacities, counts));
}

export function copiesOf({ copies }: Checked, index: number): number {
  return copies ? copies[index] : 1;
}

/** What one copy of set j uses of a resource. */
export function useOf({ cost, uses }: Checked, j: number, resource: number): number {
  if (resource === COST || resource === SETS) return resource === COST ? cost[j] : 1;
  for (let e = uses.start[j]; e < uses.start[j + 1]; e++) if (uses.index[e] === resource) return uses.amount[e];
  return 0;
}

export function hasNamedLimits({ limits }: Checked): boolean {
  return limits.resource.some((resource) => resource >= FIRST_NAMED);
}

/** Finds the first entry of `list` with a given id, or −1. */
export function finder(checked: Checked, list: keyof Ids): (id: unknown) => number {
  const { knapsackCount, root } = checked.tree;
  const count = {
    items: checked.profit.length,
    sets: checked.cost.length,
    knapsacks: knapsackCount,
    clusters: root - knapsackCount,
  }[list];
  const indexOf = new Map<string, number>();
  for (let i = count - 1; i >= 0; i--) indexOf.set(String(nameOf(checked, list, i)), i);
  return (id) => (typeof id === "string" || typeof id === "number" ? (indexOf.get(String(id)) ?? -1) : -1);
}

/** The profit of all items. */
export function totalProfit({ profit, copies }: Checked): number {
  return decimalSum(profit, copies ?? undefined);
}

export type Use = readonly [resource: number, amount: number];

/** All that one copy of set j uses. The first entry is its cost. */
export function usesOfSet({ cost, uses }: Checked, j: number): Use[] {
  const list: Use[] = [
    [COST, cost[j]],
    [SETS, 1],
  ];
  for (let e = uses.start[j]; e < uses.start[j + 1]; e++) list.push([uses.index[e], uses.amount[e]]);
  return list;
}
