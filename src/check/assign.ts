/** Validates an instance for `assign`. The keys that it shares with the other goals go through the usual checks. */

import { sortEntries } from "../base/amount-rows.js";
import type { AmountRows } from "../base/arrays.js";
import { addIfNew } from "../base/collections.js";
import { ProblemList, refuse, show } from "../base/errors.js";
import { entryOf } from "../base/sorted-rows.js";
import { isMisspelling } from "../base/spelling.js";
import { amountFault, isAbsent, isAmount, isRow, type Row } from "../base/values.js";
import { type Assignable, type AssignTerms, copiesToPlace, mayGoInto, worstObjective } from "../model/assign-terms.js";
import type { Checked } from "../model/checked.js";
import { type Geometry, geometryOf } from "../model/geometry.js";
import { isWhole, RowList } from "./fields.js";
import { check, isStandInForChecked, rejectTopStandIns } from "./instance.js";
import { isPlaced, positionText } from "./nearest.js";
import { enforceSize } from "./sizes.js";

/** Sums of charges, and of prices that are many times as high, must stay far from the largest number. */
const MAX_CHARGE = 1e100;
const MAX_TOTAL = 1e120;
/** Stands for the capacity of a cluster that has none while the usual checks run. */
const NO_CAPACITY = Number.MAX_VALUE;

const OWN_KEYS = {
  instance: ["rate", "maxKnapsacks", "optional"],
  items: ["charges", "costs"],
  knapsacks: ["charge", "count", "lat", "lon", "x", "y"],
  clusters: ["charge", "maxKnapsacks"],
} as const;

type ListName = "items" | "knapsacks" | "clusters";
type Lists = Readonly<Record<ListName, RowList>>;

/** Keys that were probably meant as one of ours. Leaving them unread would answer another question. */
const STAND_INS: readonly (readonly [list: ListName, key: string, found: RegExp])[] = [
  ["knapsacks", "charge", /^((fixed|opening|setup)_?)?(cost|price|charge)s?$/i],
  ["clusters", "charge", /^((fixed|opening|setup)_?)?(cost|price|charge)s?$/i],
  ["knapsacks", "count", /^(quantity|qty|copies|available)$/i],
  ["items", "charges", /^charge$/i],
];

function without(row: Row, keys: readonly string[]): Record<string, unknown> {
  const rest: Record<string, unknown> = {};
  for (const key in row) if (!keys.includes(key)) rest[key] = row[key];
  return rest;
}

export function checkAssign(instance: unknown): Assignable {
  if (!isRow(instance)) refuse("instance", `expected an object, found ${show(instance)}`);
  const known = isStandInForChecked(instance) ? check(instance) : null;
  if (known && "terms" in known) return known as Assignable;
  if (!isAbsent(instance.sets))
    refuse("sets", "assign places items, so the instance must have no sets; solve and cheapest choose among sets");
  if (isAbsent(instance.knapsacks) && !isAbsent(instance.profits))
    refuse("instance", "assign takes items and knapsacks with ids, and not arrays");
  if (!isAbsent(instance.coverage) && instance.coverage !== "any")
    refuse("coverage", "does not apply to assign, where an item is placed whole or not at all");
  rejectTopStandIns(instance);
  const problems = new ProblemList();
  const open = (name: ListName): RowList => {
    const rows = instance[name] ?? [];
    if (!Array.isArray(rows)) refuse(name, `expected a list, found ${show(rows)}`);
    return new RowList(name, rows, problems);
  };
  const lists = { items: open("items"), knapsacks: open("knapsacks"), clusters: open("clusters") };
  rejectStandIns(lists);
  for (const [at, { count }] of lists.items.rows.entries())
    if (count === "unlimited") lists.items.fault(at, "count", "must be a number, since assign places every copy");
  problems.throwIfAny();

  const checked = checkSharedKeys(instance, lists);
  lists.knapsacks.readIds();
  const terms = readTerms(instance, lists, checked);
  problems.throwIfAny();
  rejectMissingCosts(lists, checked, terms.costs);
  const geometry = isAbsent(instance.rate) ? null : readPositions(lists, checked, terms.charges);
  problems.throwIfAny();
  const assignable = { ...checked, terms: { ...terms, geometry } };
  if (geometry && !(worstObjective(assignable, 0) <= MAX_TOTAL))
    refuse("rate", "gives charges that are too large to add up, with these positions and costs");
  return { ...assignable, notes: [...checked.notes, ...positionNotes(instance, lists)] };
}

function rejectStandIns(lists: Lists): void {
  for (const [name, key, pattern] of STAND_INS) {
    const list = lists[name];
    if (list.rows.some((row) => !isAbsent(row[key]))) continue;
    const judged = new Set<string>([key, "cost", "costs"].slice(0, name === "items" ? 3 : 1));
    for (const [at, row] of list.rows.entries()) {
      for (const found in row) {
        if (isAbsent(row[found]) || !addIfNew(judged, found)) continue;
        if (pattern.test(found) || isMisspelling(found.toLowerCase(), key))
          list.fault(at, found, `unknown key, and "${key}" is missing: did you mean "${key}"?`, "unknown-key");
      }
    }
  }
}

/** Checks a copy of the instance that lacks our own keys. */
function checkSharedKeys(instance: Row, { items, knapsacks, clusters }: Lists): Checked {
  const hasOwnCosts = items.rows.some(({ costs }) => !isAbsent(costs));
  const mayLackCapacity = (row: Row): boolean =>
    isAbsent(row.capacity) && !(isAbsent(row.charge) && isAbsent(row.maxKnapsacks));
  const itemOf = (row: Row): Row => {
    if (!("charges" in row || "costs" in row) && !hasOwnCosts) return row;
    const item = without(row, OWN_KEYS.items);
    if (hasOwnCosts) item.cost ??= 0;
    return item;
  };
  const clusterOf = (row: Row): Row => ({
    ...without(row, OWN_KEYS.clusters),
    ...(mayLackCapacity(row) && { capacity: NO_CAPACITY }),
  });
  const checked = check({
    ...without(instance, OWN_KEYS.instance),
    ...(!isAbsent(instance.items) && { items: items.rows.map(itemOf) }),
    ...(!isAbsent(instance.knapsacks) && { knapsacks: knapsacks.rows.map((row) => without(row, OWN_KEYS.knapsacks)) }),
    clusters: clusters.rows.map(clusterOf),
  });
  for (const [l, row] of clusters.rows.entries())
    if (mayLackCapacity(row)) checked.limits.capacity[knapsacks.rows.length + l] = Infinity;
  return checked;
}

function chargeFault(value: unknown): string | null {
  if (!isAmount(value)) return amountFault(value);
  return value > MAX_CHARGE ? `must be at most ${MAX_CHARGE}, found ${value}` : null;
}

function countFault(value: unknown, expected = "a whole number, 0 or more"): string | null {
  return isWhole(value) ? null : `expected ${expected}, found ${show(value)}`;
}

function readTerms(instance: Row, lists: Lists, { tree }: Checked): Omit<AssignTerms, "geometry"> {
  const { items, knapsacks, clusters } = lists;
  const nodes = [...knapsacks.rows, ...clusters.rows, instance];
  const placeOf = (node: number, key: string): string => {
    if (node === tree.root) return key;
    return node < tree.knapsackCount ? `knapsacks[${node}].${key}` : `clusters[${node - tree.knapsackCount}].${key}`;
  };
  const read = (node: number, key: string, fallback: number, faultOf: (value: unknown) => string | null): number => {
    const value = nodes[node][key];
    const fault = isAbsent(value) ? null : faultOf(value);
    if (fault) items.problems.add(placeOf(node, key), fault);
    return fault || isAbsent(value) ? fallback : (value as number) + 0;
  };
  const readCount = (k: number): number =>
    nodes[k].count === "unlimited"
      ? Infinity
      : read(k, "count", 1, (value) => countFault(value, 'a whole number, 0 or more, or "unlimited"'));
  const { optional, rate } = instance;
  if (!isAbsent(optional) && typeof optional !== "boolean")
    items.problems.add("optional", `expected true or false, found ${show(optional)}`);
  const charges = readByKnapsack(items, "charges", knapsacks, chargeFault);
  return {
    counts: Float64Array.from(knapsacks.rows, (_, k) => readCount(k)),
    charge: Float64Array.from(nodes, (_, node) => (node < tree.root ? read(node, "charge", 0, chargeFault) : 0)),
    isCharged:
      !isAbsent(rate) || charges.index.length > 0 || nodes.slice(0, -1).some(({ charge }) => !isAbsent(charge)),
    maxKnapsacks: Float64Array.from(nodes, (_, node) =>
      node < tree.knapsackCount ? Infinity : read(node, "maxKnapsacks", Infinity, countFault),
    ),
    charges,
    costs: readByKnapsack(items, "costs", knapsacks, (value) => (isAmount(value) ? null : amountFault(value))),
    rate: read(tree.root, "rate", 0, chargeFault),
    optional: optional === true,
  };
}

function readByKnapsack(
  items: RowList,
  key: string,
  knapsacks: RowList,
  faultOf: (value: unknown) => string | null,
): AmountRows {
  const start = new Int32Array(items.rows.length + 1);
  const [found, amounts]: number[][] = [[], []];
  items.rows.forEach(({ [key]: byId }, i) => {
    if (isRow(byId) && !(byId instanceof Map)) {
      for (const id of Object.keys(byId)) {
        const [k, value] = [knapsacks.indexOf.get(id), byId[id]];
        const fault = isAbsent(value) ? null : faultOf(value);
        if (k === undefined) items.fault(i, `${key}.${id}`, `${show(id)} is not in knapsacks`, "unknown-id");
        else if (fault) items.fault(i, `${key}.${id}`, fault);
        else if (!isAbsent(value)) {
          found.push(k);
          amounts.push((value as number) + 0);
        }
      }
    } else if (!isAbsent(byId))
      items.fault(i, key, `expected a plain object of amounts by knapsack, such as { "van": 3 }, found ${show(byId)}`);
    start[i + 1] = found.length;
    enforceSize("set–item pairs", found.length, `items[${i}].${key}`);
  });
  const [keys, position] = [new Float64Array(found), Int32Array.from(found.keys())];
  for (let i = 0; i < items.rows.length; i++) sortEntries(position, keys, start[i], start[i + 1]);
  const amount = new Float64Array(position.length);
  for (let e = 0; e < position.length; e++) amount[e] = amounts[position[e]];
  return { start, index: new Int32Array(keys), amount };
}

/** The first knapsack that an item may go into, and for which its row states nothing, or −1. */
export function firstUnlisted(checked: Checked, rows: AmountRows, item: number): number {
  const { knapsackCount } = checked.tree;
  if (copiesToPlace(checked, item) === 0 || rows.start[item + 1] - rows.start[item] === knapsackCount) return -1;
  for (let k = 0; k < knapsackCount; k++) if (entryOf(rows, item, k) < 0 && mayGoInto(checked, item, k)) return k;
  return -1;
}

/** Where some item has `costs`, no cost is taken to be 1. */
function rejectMissingCosts({ items, knapsacks }: Lists, checked: Checked, costs: AmountRows): void {
  if (items.rows.every((row) => isAbsent(row.costs))) return;
  for (const [i, row] of items.rows.entries()) {
    const k = isAbsent(row.cost) ? firstUnlisted(checked, costs, i) : -1;
    if (k >= 0)
      items.fault(
        i,
        "cost",
        `is missing, and its costs have none for ${show(knapsacks.ids[k])}: give one, or keep the item out with onlyKnapsacks`,
      );
  }
}

/** An item that states its charge wherever it may go needs no position. */
function readPositions({ items, knapsacks }: Lists, checked: Checked, charges: AmountRows): Geometry {
  const onEarth = knapsacks.rows.some((row) => !isAbsent(row.lat) || !isAbsent(row.lon));
  const placed = ({ rows }: RowList): Row[] => rows.map((row) => (isPlaced(row, onEarth) ? row : {}));
  const geometry = geometryOf(placed(knapsacks), placed(items), onEarth);
  if (![items, knapsacks].some(({ rows }) => rows.some((row) => isPlaced(row, onEarth))) && items.rows.length > 0)
    refuse("rate", "needs positions on the items and the knapsacks: give each x and y, or lat and lon");
  for (const list of [knapsacks, items]) {
    for (const [at, row] of list.rows.entries()) {
      if (isPlaced(row, onEarth) || (list === items && firstUnlisted(checked, charges, at) < 0)) continue;
      list.problems.add(
        `${list.name}[${at}]`,
        `has no position, which the rate needs: give it ${positionText(geometry)}`,
      );
    }
  }
  return geometry;
}

function positionNotes({ rate }: Row, { items, knapsacks }: Lists): string[] {
  const hasPositions = ({ rows }: RowList): boolean => rows.some((row) => isPlaced(row, true) || isPlaced(row, false));
  const isUnused = isAbsent(rate) && items.rows.every(({ charges }) => isAbsent(charges));
  return isUnused && hasPositions(items) && hasPositions(knapsacks)
    ? ['distance is not charged, though items and knapsacks have positions; to charge it, give a "rate"']
    : [];
}
