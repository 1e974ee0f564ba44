import { decimalSum } from "../base/decimal.js";
import { abridge, show } from "../base/errors.js";
import { type Checked, nameOf } from "../model/checked.js";

/** Says, in the caller's ids and numbers, that these required sets do not fit the knapsacks open to them. */
export function explainConflict(checked: Checked, sets: Int32Array): string {
  const { cost, capacity, clusterOf, clusterCapacity, rules } = checked;
  const names = abridge(Array.from(sets, (j) => show(nameOf(checked, "sets", j))));
  const total = decimalSum(Array.from(sets, (j) => cost[j]));
  const subject =
    sets.length === 1
      ? `the required set ${names} (cost ${total}) does`
      : `the required sets ${names} (cost ${total} in all) do`;
  const lists = [...new Set(sets.map((j) => rules.access[j]))];
  const open = lists.includes(-1)
    ? [...capacity.keys()]
    : [...new Set(lists.flatMap((list) => [...rules.allowed[list]]))];
  if (open.length === 0) return `${subject} not have any knapsack to go into`;

  const describe = (list: "knapsacks" | "clusters", index: number, limit: number, slots: number): string =>
    `${show(nameOf(checked, list, index))} (capacity ${limit}${slots < Infinity ? `, maxSets ${slots}` : ""})`;
  const knapsacks = open
    .sort((a, b) => capacity[b] - capacity[a])
    .map((k) => describe("knapsacks", k, capacity[k], rules.knapsackSlots[k]));
  const clusters = [...new Set(open.map((k) => clusterOf[k]))]
    .filter((l) => l >= 0)
    .map((l) => describe("clusters", l, clusterCapacity[l], rules.clusterSlots[l]));
  return [
    `${subject} not fit knapsack${knapsacks.length > 1 ? "s" : ""} ${abridge(knapsacks)}`,
    clusters.length > 0 ? ` within cluster${clusters.length > 1 ? "s" : ""} ${abridge(clusters)}` : "",
    rules.totalSlots < Infinity ? `, with maxSets ${rules.totalSlots} in all` : "",
  ].join("");
}
