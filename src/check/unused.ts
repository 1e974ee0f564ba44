/** Notes on the keys that nothing reads. Labels and positions are harmless, and anything else could have been the question. */

import { rowOf } from "../base/arrays.js";
import { abridge, show } from "../base/errors.js";
import { isMisspelling } from "../base/spelling.js";
import { isAbsent, isRow, type Row } from "../base/values.js";
import type { Tree } from "../model/tree.js";
import { idOf, type RowList, SET_RULES } from "./fields.js";
import { areOneQuantity } from "./quantities.js";

export type Lists = Readonly<Record<"items" | "sets" | "knapsacks" | "clusters", RowList>>;

const PREREQUISITES = /^(depends_?on|dependenc(y|ies)|prerequisites?|require)$/i;
const FOR_ASSIGN = "such a key counts only for assign";

/** For each owner, the keys that would matter elsewhere, and why they have no effect here. */
const INEFFECTIVE_KEYS: readonly (readonly [owner: Owner, key: RegExp, reason: string])[] = [
  ["items", /^(charges|costs)$/, FOR_ASSIGN],
  ["knapsacks", /^charge$/, FOR_ASSIGN],
  ["clusters", /^(charge|maxKnapsacks)$/, FOR_ASSIGN],
  [
    "sets",
    /^(profit|value)$/,
    "a set is worth only the items that it covers; to give it a profit of its own, add an item that it alone covers",
  ],
  ["sets", /^(site_?)?capacity$/i, 'the most load that a set can serve is its "siteCapacity"'],
  ["items", /^site_?capacity$/i, 'the most load that a site can serve is its "siteCapacity"'],
  ["the instance", /^siteCapacity$/, "each site has its own"],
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
  ["sets", PREREQUISITES, 'a set lists the ids of those that it depends on in "requires"'],
  ["items", PREREQUISITES, 'an item lists the ids of those that it depends on in "requires"'],
  ["sets", /^apart$/, 'sets that must stay apart share a resource in "uses", with a limit of 1 on each knapsack'],
  ["items", /^apart$/, 'items that must stay apart share a resource in "uses", with a limit of 1 on each knapsack'],
  ["sets", /^(knapsack|cluster)$/, 'a set is tied to its places by "onlyKnapsacks" or "onlyClusters"'],
  ["items", /^(knapsack|cluster)$/, 'an item is tied to its places by "onlyKnapsacks" or "onlyClusters"'],
  ["sets", /^limits$/, 'a set has "uses", and knapsacks, clusters and the instance have "limits"'],
  ["items", /^limits$/, 'an item has "uses", and knapsacks, clusters and the instance have "limits"'],
  ["knapsacks", /^(quantity|copies)$/, 'the number of knapsacks that are alike is their "count"'],
  [
    "knapsacks",
    /^(fixed_?)?(cost|price|charge)$/i,
    'money for using a knapsack is a "charge", which only assign reads',
  ],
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
  ["the instance", /^(rate|optional|maxKnapsacks)$/, FOR_ASSIGN],
];

export const UNREAD_DISTANCES =
  "the distances are not read, since only nearest uses them; here a set covers all the items that it lists";

const POSITIONS = ["lat", "lon", "x", "y", "radius"];

/** The keys that are read, or that get a note from the check that would read them. The lists name their other keys themselves. */
const READ_KEYS: Readonly<Record<Owner, readonly string[]>> = {
  items: [
    ...POSITIONS,
    "uses",
    "existing",
    "need",
    "count",
    "group",
    "requires",
    "together",
    "siteCapacity",
    ...SET_RULES,
  ],
  sets: [...POSITIONS, "uses", "existing", "amounts", "distances", "count", "requires", "together", "siteCapacity"],
  knapsacks: ["limits", "cluster", "count"],
  clusters: ["limits", "parent"],
  "the instance": [
    "items",
    "sets",
    "knapsacks",
    "clusters",
    "maxSets",
    "minSets",
    "limits",
    "minimums",
    "constraints",
    "groupTargets",
    "coverage",
    "distanceUnit",
    "formerIds",
    "names",
    "version",
  ],
};

/** Keys that describe or place an entry, whatever they hold. */
const DESCRIBING =
  /^([_$].*|.*[a-z](Id|ID|_id)|index|code|zip|year|names?|label|title|tags|notes?|comments?|description|meta(data)?|source|seed|properties|geometry|position|location|coordinates|latitude|longitude|lng|z)$/;

type Owner = keyof Lists | "the instance";

/** By owner: the keys that nothing reads, each with a value that it has. */
function unreadKeysOf(instance: Row, lists: Lists): Record<Owner, Map<string, unknown>> {
  const unread = (owner: Owner, entries: Iterable<[string, unknown]>): Map<string, unknown> =>
    new Map([...entries].filter(([key, value]) => !READ_KEYS[owner].includes(key) && !isAbsent(value)));
  const { items, sets, knapsacks, clusters } = lists;
  return {
    items: unread("items", items.otherKeys),
    sets: unread("sets", sets.otherKeys),
    knapsacks: unread("knapsacks", knapsacks.otherKeys),
    clusters: unread("clusters", clusters.otherKeys),
    "the instance": unread("the instance", Object.entries(instance)),
  };
}

const isNumber = (value: unknown): boolean =>
  typeof value === "number" || (typeof value === "string" && /^\d*\.\d+$|^[1-9]\d{0,5}$/.test(value));

export function unusedKeyNotes(instance: Row, lists: Lists, hasSets: boolean): string[] {
  const { items, sets } = lists;
  const chosen = hasSets ? "sets" : "items";
  const unread = unreadKeysOf(instance, lists);
  if (typeof lists[chosen].otherKeys.get("siteCapacity") === "number") unread.items.delete("load");
  const notes: string[] = [];
  /** Each key gets one note, which is the most telling. */
  const tell = (owner: Owner, test: (key: string, value: unknown) => boolean, ending: string): void => {
    const keys = [...unread[owner]].filter(([key, value]) => test(key, value)).map(([key]) => key);
    for (const key of keys) unread[owner].delete(key);
    if (keys.length > 0)
      notes.push(`${abridge(keys.map(show), 6)} on ${owner} ${keys.length > 1 ? "are" : "is"} not read${ending}`);
  };
  for (const [owner, pattern, reason] of INEFFECTIVE_KEYS) tell(owner, (key) => pattern.test(key), `, since ${reason}`);
  for (const key of ["cost", "uses", "existing", "requires", "together"].filter(
    (name) => hasSets && items.otherKeys.has(name),
  )) {
    unread.items.delete(key);
    notes.push(`"${key}" on items is not read, since with sets it belongs on a set`);
  }
  for (const list of [chosen, "knapsacks", "clusters"] as const) {
    for (const key of ["uses", "limits", "parent", "existing", "requires", "together"].filter(
      (name) => !lists[list].otherKeys.has(name),
    ))
      tell(
        list,
        (found) => isMisspelling(found.toLowerCase(), key) && !/^(users?|used|limit|patent)$/i.test(found),
        `: did you mean "${key}"?`,
      );
  }
  if (Array.isArray(sets.otherKeys.get("distances"))) notes.push(UNREAD_DISTANCES);
  for (const key of ["limit", "minimum"])
    tell("the instance", (found, value) => found === key && isRow(value), `: did you mean "${key}s"?`);
  tell("the instance", (key) => /^group[_ -]?targets?$/i.test(key), ': did you mean "groupTargets"?');
  tell("the instance", (key) => /^constraint$/i.test(key), ': did you mean "constraints"?');
  tell("the instance", (key) => /^min(imum)?[_ -]?(sets|items)$/i.test(key), ': did you mean "minSets"?');
  tell(
    "the instance",
    (key, value) => /^(budget|capacity)$/.test(key) && isNumber(value),
    "; a budget over all knapsacks is a cluster that holds them",
  );

  const isAmountKey = (key: string, value: unknown): boolean => isNumber(value) && !DESCRIBING.test(key);
  const amountKeys = (owner: Owner): string[] =>
    [...unread[owner]]
      .filter(([key, value]) => isAmountKey(key, value))
      .map(([key]) => key)
      .slice(0, MAX_COMPARED);
  for (const use of amountKeys(chosen)) {
    for (const owner of ["knapsacks", "clusters", "the instance"] as const) {
      const limit = amountKeys(owner).find((key) => areOneQuantity(use, key));
      if (limit === undefined) continue;
      notes.push(
        `${show(limit)} on ${owner} limits nothing; to make it a limit, write "uses": { ${show(use)}: … } on ${chosen} and "limits": { ${show(use)}: … } on ${owner}`,
      );
      unread[owner].delete(limit);
      unread[chosen].delete(use);
    }
  }
  const lacking = (list: keyof Lists): string[] =>
    [...(list === chosen ? ["cost"] : []), ...(list === "items" ? ["profit"] : [])].filter(
      (key) => !lists[list].hasKey(key),
    );
  for (const list of (["items", "sets"] as const).filter((own) => lacking(own).length > 0))
    tell(
      list,
      isAmountKey,
      `, and every ${lacking(list).join(" and ")} is 1; if it is meant as one, call it ${lacking(list).map(show).join(" or ")}`,
    );
  tell(
    "the instance",
    (key) => /^(objective|goal|sense|direction|m(in|ax)imi[sz]e)$/.test(key),
    "; the function or command sets the goal",
  );
  const namesEntry = (key: string, value: unknown): boolean =>
    typeof value === "string" && !DESCRIBING.test(key) && lists[chosen].indexOf.has(value);
  tell(chosen, namesEntry, `; ${chosen} are tied to each other by "requires", "together" or "constraints"`);
  const isLabel = (value: unknown): boolean => typeof value === "string" && !isNumber(value);
  for (const owner of Object.keys(unread) as Owner[])
    tell(owner, (key, value) => !isLabel(value) && !DESCRIBING.test(key), "");
  return notes;
}

/** At most this many keys of each owner are compared with those of the others. */
const MAX_COMPARED = 50;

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
