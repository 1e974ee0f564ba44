/** An instance after validation: the caller's own numbers, in arrays, with references resolved and copies expanded. */

import { type Rows, sequence } from "../base/arrays.js";
import { decimalSum } from "../base/decimal.js";

/** The optional rules, by index. */
export interface Rules {
  readonly required: Uint8Array;
  readonly excluded: Uint8Array;
  /** For each set, its entry of `allowed`, or −1 if it may go anywhere. */
  readonly access: Int32Array;
  /** The distinct lists of knapsacks that sets are tied to, each ascending. */
  readonly allowed: readonly Int32Array[];
  /** `maxSets`, or Infinity. */
  readonly knapsackSlots: Float64Array;
  readonly clusterSlots: Float64Array;
  readonly totalSlots: number;
}

export interface Ids {
  readonly items: readonly string[];
  /** Copies of one item are adjacent and share its id. */
  readonly sets: readonly string[];
  readonly knapsacks: readonly string[];
  readonly clusters: readonly string[];
}

export interface Checked {
  /** `null` for the typed form. */
  readonly ids: Ids | null;
  /** False when each item is its own set. */
  readonly hasSets: boolean;
  readonly profit: Float64Array;
  readonly cost: Float64Array;
  /** Each set's items, without repeats. */
  readonly covers: Rows;
  readonly capacity: Float64Array;
  /** −1 for a knapsack outside every cluster. */
  readonly clusterOf: Int32Array;
  readonly clusterCapacity: Float64Array;
  readonly rules: Rules;
  /** Sentences about input that was probably meant to matter and did not. */
  readonly notes: readonly string[];
}

export function noRules(setCount: number, knapsackCount: number, clusterCount: number): Rules {
  return {
    required: new Uint8Array(setCount),
    excluded: new Uint8Array(setCount),
    access: new Int32Array(setCount).fill(-1),
    allowed: [],
    knapsackSlots: new Float64Array(knapsackCount).fill(Infinity),
    clusterSlots: new Float64Array(clusterCount).fill(Infinity),
    totalSlots: Infinity,
  };
}

/** The covers of an instance in which each item is its own set. */
export function ownSets(count: number): Rows {
  return { start: sequence(count + 1), index: sequence(count) };
}

/** The id of an entry; in the typed form, its index. */
export function nameOf({ ids }: Checked, list: keyof Ids, index: number): string | number {
  return ids ? ids[list][index] : index;
}

/** Finds the first entry of `list` with a given id, or −1. */
export function finder(checked: Checked, list: "sets" | "knapsacks" | "clusters"): (id: unknown) => number {
  const count = { sets: checked.cost, knapsacks: checked.capacity, clusters: checked.clusterCapacity }[list].length;
  const indexOf = new Map<string, number>();
  for (let i = count - 1; i >= 0; i--) indexOf.set(String(nameOf(checked, list, i)), i);
  return (id) => (typeof id === "string" || typeof id === "number" ? (indexOf.get(String(id)) ?? -1) : -1);
}

/** Hands out the copies of the set with a given id one by one: −1 for an unknown id, −2 when none is left. */
export function copyDispenser(checked: Checked): (id: unknown) => number {
  const find = finder(checked, "sets");
  const taken = new Int32Array(checked.cost.length);
  return (id) => {
    const first = find(id);
    if (first < 0) return -1;
    const next = first + taken[first]++;
    return next < taken.length && nameOf(checked, "sets", next) === nameOf(checked, "sets", first) ? next : -2;
  };
}

/** The profit of all items. */
export function totalProfit({ profit }: Checked): number {
  return decimalSum(profit);
}
