/** Validates an instance, as the caller wrote it, into a `Checked`. */

import type { Rows } from "../base/arrays.js";
import { ProblemList, refuse, show } from "../base/errors.js";
import { isAbsent, isRow, type Row } from "../base/values.js";
import { type Checked, noRulesBetweenSets, ownSets } from "../model/checked.js";
import { checkDegrees, type KnownCovers } from "./degrees.js";
import { idOf, isStandIn, RowList, SET_RULES } from "./fields.js";
import { readFormerIds } from "./former-ids.js";
import { checkGroups } from "./groups.js";
import { readKnapsackKinds } from "./knapsack-counts.js";
import { checkLimits } from "./limits.js";
import { checkLinearRules } from "./linear-rules.js";
import { readNames } from "./names.js";
import { checkRules } from "./rules.js";
import { checkSiteCapacities, hasCapacityOnItems, ITEMS_ARE_NO_SITES } from "./site-capacities.js";
import { enforceSize } from "./sizes.js";
import { checkTogether } from "./together.js";
import { checkTree } from "./tree.js";
import { checkTyped } from "./typed.js";
import { countUnlimited, readCopies } from "./unlimited.js";
import { emptyClusterNotes, type Lists, lookAlikeNotes, unusedKeyNotes } from "./unused.js";

const TOP_KEYS = ["items", "sets", "knapsacks", "clusters", "maxSets"];

const standIns = new WeakMap<object, Checked>();

/** A copy of the instance's top level that `check` answers for at once. It must not reach a caller who could change it. */
export function standInFor(checked: Checked, instance: Row): Row {
  const standIn = { ...instance };
  standIns.set(standIn, checked);
  return standIn;
}

export function isStandInForChecked(instance: object): boolean {
  return standIns.has(instance);
}

/**
 * Throws an `InputError` that lists what is wrong. With `knownCovers`, the sets need no lists of items. `isOpen` says that the
 * user gave no knapsack, so the only one is a placeholder. It has no capacity until the caller gives it one.
 */
export function check(instance: unknown, knownCovers?: KnownCovers, isOpen = false): Checked {
  if (!isRow(instance)) refuse("instance", `expected an object, found ${show(instance)}`);
  const known = standIns.get(instance);
  if (known) return known;
  if (isAbsent(instance.knapsacks) && !isAbsent(instance.profits)) return checkTyped(instance);
  const problems = new ProblemList();
  const lists = openLists(instance, problems);
  const { items, sets, knapsacks, clusters } = lists;
  const hasSets = !isAbsent(instance.sets);
  items.rejectStandIns(hasSets ? ["id", "profit"] : ["id", "cost", "profit", "count", ...SET_RULES]);
  sets.rejectStandIns(["id", "cost", "items", ...SET_RULES]);
  knapsacks.rejectStandIns(["id", "capacity", "maxSets", ...(clusters.rows.length > 0 ? ["cluster"] : [])]);
  clusters.rejectStandIns(["id", "capacity", "maxSets"]);
  problems.throwIfAny();

  for (const list of [items, knapsacks, clusters]) list.readIds();
  sets.readIds(items);
  const listedProfit = items.amounts("profit", 1);
  const chosen = hasSets ? sets : items;
  const cost = chosen.amounts("cost", 1, (row) => row.existing === true);
  const covers = hasSets ? (knownCovers ?? readCovers(sets, items, isAbsent(instance.items))) : ownSets(cost.length);
  const notes = [...unusedKeyNotes(instance, lists, hasSets), ...[items, sets].flatMap(lookAlikeNotes)];
  const tree = checkTree(knapsacks, clusters, notes);
  notes.push(...emptyClusterNotes(lists, tree));
  const plain: Checked = {
    ...noRulesBetweenSets(cost.length),
    ids: { items: items.ids, sets: chosen.ids, knapsacks: knapsacks.ids, clusters: clusters.ids },
    formerIds: readFormerIds(instance, hasSets),
    names: readNames(instance, notes),
    hasSets,
    profit: isAbsent(instance.items) ? new Float64Array(items.ids.length).fill(1) : listedProfit,
    cost,
    ...(hasSets ? { copies: null } : readCopies(items)),
    covers,
    degrees: checkDegrees(instance, lists, covers, notes),
    tree,
    ...checkLimits(instance, lists, chosen, notes),
    ...checkRules(chosen, lists, tree, notes),
    notes,
  };
  if (hasSets) rejectMisplacedRules(items, sets);
  if (isOpen) plain.limits.capacity[0] = Infinity;
  const groups = checkGroups(instance, items, plain, notes);
  const together = checkTogether(chosen, plain, notes);
  const linearRules = checkLinearRules(instance, chosen, { ...plain, groups }, notes);
  const sites = checkSiteCapacities(sets, items, plain, notes);
  if (hasCapacityOnItems(items)) notes.push(ITEMS_ARE_NO_SITES);
  problems.throwIfAny();
  const knapsackKinds = readKnapsackKinds(knapsacks, plain, notes);
  return countUnlimited({ ...plain, groups, together, linearRules, knapsackKinds, ...(sites && { sites }) });
}

export function rejectTopStandIns(instance: Row): void {
  const problems = new ProblemList();
  const others = Object.keys(instance).filter((found) => !TOP_KEYS.includes(found));
  for (const key of TOP_KEYS.filter((known) => isAbsent(instance[known]))) {
    const standIn = others.find((found) => isStandIn(found, key));
    if (standIn) problems.add(standIn, `unknown key, and "${key}" is missing: did you mean "${key}"?`, "unknown-key");
  }
  problems.throwIfAny();
}

function openLists(instance: Row, problems: ProblemList): Lists {
  rejectTopStandIns(instance);
  if (isAbsent(instance.items) && isAbsent(instance.sets)) problems.add("instance", 'needs "items", "sets" or both');
  if (isAbsent(instance.knapsacks))
    problems.add("knapsacks", 'is missing: give a list such as [{ "id": "a", "capacity": 10 }]');
  const open = (name: "items" | "sets" | "knapsacks" | "clusters"): RowList => {
    const rows = instance[name] ?? [];
    if (!Array.isArray(rows)) refuse(name, `expected a list, found ${show(rows)}`);
    enforceSize(name, rows.length, name);
    return new RowList(name, rows, problems);
  };
  return { items: open("items"), sets: open("sets"), knapsacks: open("knapsacks"), clusters: open("clusters") };
}

/** With `implied`, an id that a set names for the first time becomes an item. */
function readCovers(sets: RowList, items: RowList, implied: boolean): Rows {
  let pairs = 0;
  for (const row of sets.rows) if (Array.isArray(row.items)) pairs += row.items.length;
  enforceSize("set–item pairs", pairs, "sets");
  const start = new Int32Array(sets.rows.length + 1);
  const index = new Int32Array(pairs);
  const lastSet = new Int32Array(implied ? pairs : items.rows.length).fill(-1);
  let size = 0;
  sets.rows.forEach(({ items: members }, j) => {
    if (!Array.isArray(members)) sets.fault(j, "items", `expected a list of item ids, found ${show(members)}`);
    else {
      for (let at = 0; at < members.length; at++) {
        const id = idOf(members[at]);
        let item = id === null ? undefined : items.indexOf.get(id);
        if (item === undefined && implied && id !== null) {
          item = items.ids.push(id) - 1;
          items.indexOf.set(id, item);
          enforceSize("items", item + 1, "sets");
        }
        if (item === undefined) sets.reference(j, `items[${at}]`, members[at], items);
        else if (lastSet[item] !== j) {
          lastSet[item] = j;
          index[size++] = item;
        }
      }
    }
    start[j + 1] = size;
  });
  return { start, index: index.subarray(0, size) };
}

/** A rule that cannot apply where it stands would otherwise be dropped in silence. */
function rejectMisplacedRules(items: RowList, sets: RowList): void {
  for (const key of SET_RULES.filter((rule) => items.hasKey(rule))) {
    const at = items.rows.findIndex((row) => !isAbsent(row[key]) && row[key] !== false);
    if (at >= 0) items.fault(at, key, "with sets, this rule belongs on a set, not on an item");
  }
  for (const list of [items, sets].filter((rows) => rows.hasKey("count"))) {
    const at = list.rows.findIndex((row) => !isAbsent(row.count) && row.count !== 1);
    if (at >= 0) list.fault(at, "count", "applies only to items with a cost, in an instance without sets");
  }
}
