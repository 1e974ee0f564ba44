/** Says, in the caller's ids and numbers, why some required sets cannot all be placed. */

import { positionsBy, rowOf } from "../base/arrays.js";
import { decimalSum } from "../base/decimal-sum.js";
import { abridge, show } from "../base/errors.js";
import { type Checked, copiesOf, nameOf, ownerOf, useOf } from "../model/checked.js";
import { countAt } from "../model/knapsack-kinds.js";
import { COST, FIRST_NAMED, SETS } from "../model/limits.js";
import { tiesOf } from "../model/together.js";

function totalUse(checked: Checked, sets: Int32Array, resource: number): number {
  const list = Array.from(sets);
  return decimalSum(
    list.map((j) => useOf(checked, j, resource)),
    list.map((j) => copiesOf(checked, j)),
  );
}

/** A limit in words, such as `capacity 10` or `limit 3 on "plugs"`. */
function limitText({ limits, resources }: Checked, limit: number): string {
  const [resource, capacity] = [limits.resource[limit], limits.capacity[limit]];
  if (resource >= FIRST_NAMED) return `limit ${capacity} on ${show(resources[resource])}`;
  return `${resource === COST ? "capacity" : "maxSets"} ${capacity}`;
}

/** A set stands for all that go together with it. */
export function explainConflict(checked: Checked, sets: Int32Array): string {
  const { together, rules } = checked;
  const ties = tiesOf(checked);
  const labels = [...new Set(sets.map((j) => together?.of[j] ?? -1))].filter((label) => label >= 0);
  if (!ties || labels.length === 0) return explainMisfit(checked, sets);
  const all = Int32Array.from([...sets].flatMap((j) => [...rowOf(ties.members, ties.leaderOf[j])])).sort();
  const tie = `those with the label ${abridge(labels.map((label) => show(together?.names[label])))} go together`;
  const [required, excluded] = [rules.required, rules.excluded].map((flags) => all.filter((j) => flags[j] === 1));
  const names = (list: Int32Array): string => abridge(Array.from(list, (j) => show(nameOf(checked, "sets", j))));
  if (excluded.length > 0)
    return `${tie}, but of those ${names(required)} must be chosen and ${names(excluded)} must not`;
  return `${names(required)} must be chosen, and ${tie} into one knapsack, but ${explainMisfit(checked, all, "")}`;
}

/** `attribute` says what the sets are. */
function explainMisfit(checked: Checked, sets: Int32Array, attribute = "required "): string {
  const { limits, tree, rules, uses } = checked;
  const names = abridge([...new Set(Array.from(sets, (j) => show(nameOf(checked, "sets", j))))]);
  const total = totalUse(checked, sets, COST);
  const own = checked.names ?? {};
  const [noun, cost] = [
    own.sets ?? (checked.hasSets ? undefined : own.items),
    own.cost ? `${total} ${own.cost}` : `cost ${total}`,
  ];
  const subject =
    sets.length === 1
      ? `the ${attribute}${noun ? "" : "set "}${names} (${cost}) does`
      : `the ${attribute}${noun ?? "sets"} ${names} (${cost} in all) do`;
  const containers = (list: "knapsacks" | "clusters", texts: readonly string[]): string => {
    const kind = own[list]
      ? texts.length > 1
        ? `the ${own[list]} `
        : ""
      : `${texts.length > 1 ? list : list.slice(0, -1)} `;
    return kind + abridge(texts);
  };
  const tiedTo = [...new Set(sets.map((j) => rules.access[j]))].flatMap((list) =>
    list < 0 ? [tree.root] : [...rules.allowed[list]],
  );
  const open = [...new Set([...new Set(tiedTo)].flatMap((node) => [...rowOf(tree.members, node)]))];
  if (open.length === 0) return `${subject} not have any knapsack to go into`;

  const used = new Set([COST, SETS, ...Array.from(sets).flatMap((j) => [...rowOf(uses, j)])]);
  const limitsAt = positionsBy(limits.node, tree.root + 1);
  const relevantAt = (node: number): number[] =>
    [...rowOf(limitsAt, node)].filter(
      (limit) => used.has(limits.resource[limit]) && limits.capacity[limit] < Number.MAX_VALUE,
    );
  const describe = (node: number): string => {
    const count = countAt(checked, node) ?? 1;
    const copies = count > 1 ? `${count < Infinity ? count : "any number"} alike, each with ` : "";
    return `${show(ownerOf(checked, node))} (${copies}${abridge(relevantAt(node).map((limit) => limitText(checked, limit)))})`;
  };
  /** By node: how many of the open knapsacks lie at or below it. */
  const openBelow = new Map<number, number>();
  for (const k of open)
    for (let node = k; node >= 0; node = tree.parent[node]) openBelow.set(node, (openBelow.get(node) ?? 0) + 1);
  const knapsacks = [...new Set(open.sort((a, b) => limits.capacity[b] - limits.capacity[a]).map(describe))];
  const clusters = [...openBelow.keys()].filter((node) => node >= tree.knapsackCount && node < tree.root).map(describe);
  const overall = relevantAt(tree.root).map((limit) => limitText(checked, limit));
  // A limit above every open knapsack that the sets exceed together is at fault by itself.
  const atFault = [...openBelow]
    .flatMap(([node, count]) => (count === open.length && (countAt(checked, node) ?? 1) === 1 ? relevantAt(node) : []))
    .find((limit) => totalUse(checked, sets, limits.resource[limit]) > limits.capacity[limit]);
  const ownerText = (node: number): string => (node === tree.root ? "the instance" : show(ownerOf(checked, node)));
  return [
    `${subject} not fit ${containers("knapsacks", knapsacks)}`,
    clusters.length > 0 ? ` within ${containers("clusters", clusters)}` : "",
    overall.length > 0 ? `, with ${abridge(overall)} in all` : "",
    atFault === undefined
      ? ""
      : `: ${totalUse(checked, sets, limits.resource[atFault])} is needed, and ${ownerText(limits.node[atFault])} has ${limitText(checked, atFault)}`,
  ].join("");
}
