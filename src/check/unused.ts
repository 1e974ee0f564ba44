/** Notes on keys that were probably meant to matter, and that nothing reads. */

import { rowOf } from "../base/arrays.js";
import { abridge, show } from "../base/errors.js";
import { isMisspelling } from "../base/spelling.js";
import { isRow, type Row } from "../base/values.js";
import type { Tree } from "../model/tree.js";
import { idOf, type RowList } from "./fields.js";

/** What a name measures: "volume" for `volume`, `maxVolume`, "Volume capacity (m3)" and `volume_limit`. */
export function quantityOf(name: string): string {
  const plain = name.toLowerCase().replace(/[([].*$|[^\p{L}\p{N}]/gu, "");
  return plain.replace(/^(max(imum)?|total|limit|capacity)(?=.)|(?<=.)(max|limit|capacity|cap|budget)$/g, "");
}

export type Lists = Readonly<Record<"items" | "sets" | "knapsacks" | "clusters", RowList>>;

const POSITIONS = ["lat", "lon", "x", "y", "radius"];
const NO_QUANTITY = /^(|id|name|index|code|year|rank|order|priority|cost|price)$/;

/** For each list, the keys that would matter elsewhere, and why they have no effect here. */
const INEFFECTIVE_KEYS: readonly (readonly [list: keyof Lists, key: RegExp, reason: string])[] = [
  [
    "sets",
    /^(profit|value)$/,
    "a set is worth only the items that it covers; to give it a profit of its own, add an item that it alone covers",
  ],
  ["sets", /^capacity$/, "a set's own capacity is not supported, so the answer may overload one"],
  [
    "sets",
    /^(conflicts|conflictsWith|incompatible)$/,
    'sets that exclude each other share a resource in "uses", with a limit of 1',
  ],
  [
    "items",
    /^(conflicts|conflictsWith|incompatible)$/,
    'items that exclude each other share a resource in "uses", with a limit of 1',
  ],
  ["sets", /^(requires|dependsOn)$/, "precedence is not supported: one set cannot depend on another"],
  ["items", /^(requires|dependsOn)$/, "precedence is not supported: one item cannot depend on another"],
  ["sets", /^(knapsack|cluster)$/, 'a set is tied to its places by "onlyKnapsacks" or "onlyClusters"'],
  ["items", /^(knapsack|cluster)$/, 'an item is tied to its places by "onlyKnapsacks" or "onlyClusters"'],
  ["sets", /^limits$/, 'a set has "uses", and knapsacks, clusters and the instance have "limits"'],
  ["items", /^limits$/, 'an item has "uses", and knapsacks, clusters and the instance have "limits"'],
  ["knapsacks", /^(count|quantity|copies)$/, "each entry is one knapsack; repeat it for each copy"],
  ["knapsacks", /^(cost|price)$/, "only sets have a cost"],
  ["knapsacks", /^parent$/, 'a knapsack names its cluster in "cluster"'],
  ["knapsacks", /^uses$/, 'a knapsack has "limits"'],
  [
    "knapsacks",
    /^min(imum)?(Load|Sets|Items|Capacity)?$/,
    'lower limits apply to the whole instance, as "minimums" and "minSets"',
  ],
  ["knapsacks", /^minimums$/, '"minimums" apply to the whole instance'],
  ["clusters", /^(minimums|minSets)$/, '"minimums" and "minSets" apply to the whole instance'],
  ["clusters", /^uses$/, 'a cluster has "limits"'],
  ["clusters", /^cluster$/, 'a cluster names the one that it lies in as "parent"'],
  ["clusters", /^(knapsacks|members|children)$/, 'each knapsack names its own "cluster"'],
];

export const UNREAD_DISTANCES =
  "the distances are not read, since only nearest uses them; here a set covers all the items that it lists";

export function unusedKeyNotes(instance: Row, lists: Lists, hasSets: boolean): string[] {
  const { items, sets, knapsacks, clusters } = lists;
  const notes = INEFFECTIVE_KEYS.flatMap(([list, pattern, reason]) =>
    [...lists[list].otherKeys.keys()]
      .filter((key) => pattern.test(key))
      .map((key) => `${show(key)} on ${list} is not read, since ${reason}`),
  );
  for (const key of ["cost", "uses", "existing"].filter((name) => hasSets && items.otherKeys.has(name)))
    notes.push(`"${key}" on items is not read, since with sets it belongs on a set`);
  for (const list of [hasSets ? sets : items, knapsacks, clusters]) {
    for (const key of ["uses", "limits", "parent", "existing"].filter((name) => !list.otherKeys.has(name))) {
      const near = [...list.otherKeys.keys()].find(
        (found) => isMisspelling(found.toLowerCase(), key) && !/^(users?|used|limit|patent)$/i.test(found),
      );
      if (near) notes.push(`${show(near)} on ${list.name} is not read: did you mean "${key}"?`);
    }
  }
  if (Array.isArray(sets.otherKeys.get("distances"))) notes.push(UNREAD_DISTANCES);
  if (isRow(instance.limit)) notes.push('"limit" on the instance is not read: did you mean "limits"?');
  if (isRow(instance.minimum)) notes.push('"minimum" on the instance is not read: did you mean "minimums"?');
  for (const key of Object.keys(instance).filter(
    (found) => found !== "minSets" && /^min(imum)?[_ -]?(sets|items)$/i.test(found),
  ))
    notes.push(`${show(key)} on the instance is not read: did you mean "minSets"?`);
  for (const key of ["budget", "capacity"].filter((name) => typeof instance[name] === "number"))
    notes.push(`${show(key)} on the instance is not read; a budget over all knapsacks is a cluster that holds them`);

  const chosen = hasSets ? sets : items;
  const numbers = (entries: Iterable<[string, unknown]>): string[] =>
    [...entries].filter(([key, value]) => typeof value === "number" && !POSITIONS.includes(key)).map(([key]) => key);
  const owners = {
    knapsacks: knapsacks.otherKeys,
    clusters: clusters.otherKeys,
    "the instance": Object.entries(instance),
  };
  for (const use of numbers(chosen.otherKeys).filter((key) => !NO_QUANTITY.test(quantityOf(key)))) {
    for (const [owner, keys] of Object.entries(owners)) {
      const limit = numbers(keys).find((key) => quantityOf(key) === quantityOf(use));
      if (limit === undefined) continue;
      notes.push(
        `${show(limit)} on ${owner} limits nothing; to make it a limit, write "uses": { ${show(use)}: … } on ${chosen.name} and "limits": { ${show(use)}: … } on ${owner}`,
      );
    }
  }
  return notes;
}

export function emptyClusterNotes({ knapsacks, clusters }: Lists, { members, knapsackCount }: Tree): string[] {
  const empty = clusters.ids.filter((_, l) => rowOf(members, knapsackCount + l).length === 0);
  if (empty.length === 0) return [];
  const [key] = [...knapsacks.otherKeys].find(([, value]) => clusters.indexOf.has(idOf(value) as string)) ?? [];
  const advice =
    key === undefined
      ? 'a knapsack names its cluster in "cluster"'
      : `if ${show(key)} names the cluster, call it "cluster"`;
  const names = abridge(empty.map(show));
  const subject =
    empty.length === 1
      ? `the cluster ${names} holds no knapsack, so it binds`
      : `the clusters ${names} hold no knapsack, so they bind`;
  return [`${subject} nothing; ${advice}`];
}

/** Ids that differ only in how Unicode writes an accent look the same, but are two. */
export function lookAlikeNotes({ name, ids, indexOf }: RowList): string[] {
  const id = ids.find(
    (candidate) =>
      /\p{M}/u.test(candidate) && candidate !== candidate.normalize("NFC") && indexOf.has(candidate.normalize("NFC")),
  );
  return id === undefined
    ? []
    : [`${show(id)} is in ${name} in two Unicode spellings, composed and decomposed, which are read as two ids`];
}
