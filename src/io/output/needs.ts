/** What the items of a plan hold against their needs, for the summary, the report and GeoJSON. */

import { indicesWhere, sortBy, tabulate } from "../../base/arrays.js";
import { nearestNumber } from "../../base/decimal-sum.js";
import { isRow } from "../../base/values.js";
import { type Checked, type Degrees, finder, nameOf } from "../../model/checked.js";
import { Holdings } from "../../model/earning/holdings.js";
import type { NamedInstance } from "../../model/instance.js";
import type { Plan } from "../../model/result.js";

export function holdingsOfPlan(checked: Checked, { knapsacks }: Plan): Holdings {
  const findSet = finder(checked, "sets");
  return new Holdings(
    checked,
    knapsacks.flatMap(({ sets }) => sets.map(findSet)).filter((j) => j >= 0),
  );
}

export interface Need {
  readonly name: string;
  readonly held: number;
  readonly need: number;
  readonly isMet: boolean;
}

/** Up to `max` of the items with a need, those with the smallest share of it first. `metCount` and `count` are of all. */
export function needsOf(
  { items }: NamedInstance,
  checked: Checked,
  plan: Plan,
  max: number,
): { needs: Need[]; metCount: number; count: number } {
  const { need } = checked.degrees as Degrees;
  const holdings = holdingsOfPlan(checked, plan);
  const held = tabulate(need.length, (i) => nearestNumber(holdings.held(i)));
  const order = sortBy(
    indicesWhere(need.length, (i) => need[i] > 0),
    held.map((amount, i) => amount / need[i]),
  );
  const nameWithLabel = (i: number): string => {
    const item: unknown = items?.[i];
    const label = isRow(item) && typeof item.name === "string" && item.name;
    return `${nameOf(checked, "items", i)}${label ? ` ${label}` : ""}`;
  };
  return {
    needs: Array.from(order.subarray(0, max), (i) => ({
      name: nameWithLabel(i),
      held: held[i],
      need: need[i],
      isMet: holdings.isMet(i),
    })),
    metCount: order.filter((i) => holdings.isMet(i)).length,
    count: order.length,
  };
}
