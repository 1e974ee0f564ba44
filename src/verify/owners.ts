/** The knapsacks and clusters that the entries of a plan stand for, and their names in a fault. */

import { show } from "../base/errors.js";
import { isAbsent, type Row } from "../base/values.js";
import { placesOf, withCopiesOfPlan } from "../check/knapsack-counts.js";
import { type Checked, finder, ownerOf } from "../model/checked.js";
import { copyKeyAt, kindsOfEntries, knapsacksOfEntries } from "../model/knapsack-kinds.js";

/** The instance with the copies of knapsacks that a plan lists, and one more of each kind that has more. It stands for all the unused ones. */
export function withSpareCopies(checked: Checked, plan: Row): Checked {
  return withCopiesOfPlan(checked, plan.knapsacks, (_, listed) => listed + 1);
}

/** By entry of one of the plan's lists: its index in the instance's list, or −1. The instance comes from `withSpareCopies`. */
export function indicesOfEntries(checked: Checked, plan: Row, list: "knapsacks" | "clusters"): number[] {
  const places = placesOf(plan[list]);
  if (list === "knapsacks") return knapsacksOfEntries(checked, places);
  const find = finder(checked, list);
  return places.map(({ id }) => find(id));
}

/** By entry of the plan's knapsacks: what is wrong with its `copy`, if anything. */
export function copyFaults(checked: Checked, entries: readonly unknown[]): (string | null)[] {
  const places = placesOf(entries);
  return kindsOfEntries(checked, places).map(([kind, copy], at) => {
    if (kind < 0 || !checked.knapsackKinds) return null;
    const [count, id] = [checked.knapsackKinds.counts[kind], show(places[at].id)];
    if (places[at].copy === -1) return `expected a whole number from 1, found ${show((entries[at] as Row).copy)}`;
    if (count === undefined) return isAbsent(places[at].copy) ? null : `${id} has no count, so it has no copies`;
    return copy > count ? `${id} has a count of ${count}, so it has no copy ${copy}` : null;
  });
}

/** Such as `"north"`, or `copy 2 of "van"`. */
export function ownerText(checked: Checked, node: number): string {
  const { copy } = copyKeyAt(checked, node);
  return `${copy ? `copy ${copy} of ` : ""}${show(ownerOf(checked, node))}`;
}
