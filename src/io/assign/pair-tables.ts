/** The tables of the options `charges`, `costs` and `distances`. Each gives the items their amounts, and keeps them out of the knapsacks where they have none. */

import { refuse, show } from "../../base/errors.js";
import { isAbsent, isRow, type Row } from "../../base/values.js";
import type { Context } from "../context.js";
import type { Draft, Sourced } from "../draft.js";
import { PAIR_TABLES, type PairTable } from "../options/types.js";
import { isNoRoute } from "../tables/cells.js";
import { someOf } from "../tables/join.js";
import { AMOUNT_ROLE, someNames } from "../tables/mapping.js";
import { openTable } from "../tables/screening.js";
import type { Table } from "../tables/table.js";
import { AXES, type Axis, claimPairTable, IdList, type IdLists, otherAxis } from "./pair-layout.js";
import { chargesAt, noteDoubtfulCharges, rateForDistances, refuseIdleRate } from "./rates.js";

/** By item: its amounts by the id of a knapsack. */
type Amounts = Record<string, number>[];

/** The lists that the tables refer to, and the input's own rate. They are not validated yet. */
type Lists = Readonly<Partial<Record<"items" | "knapsacks" | "clusters" | "rate", unknown>>>;

const rowsOf = (list: unknown): Row[] => (Array.isArray(list) ? list.filter(isRow) : []);

/** The entry that the cell at `row` names, or with the row −1 the header. It is −1 for one that `where` has left out. */
function entryAt(table: Table, row: number, column: number, axis: Axis, lists: IdLists): number {
  const { sheet, context } = table;
  const cell = row < 0 ? sheet.headers[column] : sheet.textCell(row, column);
  const found = lists[axis].find(cell);
  if (found !== undefined) return found;
  const advice =
    row < 0 ? `${context.spell("ignore", [cell || "HEADER"])} sets the column aside` : table.leavingOut(row, column);
  const message = `${show(cell)} is none of the ${axis}s, which are ${someNames(lists[axis].ids, 3)}; ${advice}`;
  return refuse(sheet.place(row, column), message, "unknown-id", row < 0 ? "ignore" : "where");
}

/** `key` is the role of the amounts in a table of pairs. */
function readAmounts(table: Table, key: string, lists: IdLists): Amounts {
  const { sheet, context, mapping } = table;
  const columns = mapping.body?.columns ?? [table.require(key)];
  const reader = context.openNumbers(sheet, columns, key);
  const amounts: Amounts = lists.item.ids.map(() => Object.create(null));
  const rowAxis = AXES.find((axis) => table.has(axis)) as Axis;
  const heads = mapping.body && columns.map((column) => entryAt(table, -1, column, otherAxis(rowAxis), lists));
  for (let row = 0; row < sheet.rowCount; row++) {
    const own = entryAt(table, row, table.require(rowAxis), rowAxis, lists);
    const others = heads ?? [entryAt(table, row, table.require("knapsack"), "knapsack", lists)];
    for (const [at, column] of columns.entries()) {
      const [item, knapsack] = rowAxis === "item" ? [own, others[at]] : [others[at], own];
      if (item < 0 || knapsack < 0) continue;
      const [amount, id] = [reader.read(row, column), lists.knapsack.ids[knapsack]];
      if (Number.isNaN(amount)) {
        if (!sheet.isError(row, column) && (isNoRoute(sheet.cell(row, column)) || sheet.cell(row, column) === "-"))
          continue;
        sheet.refuseCell(row, column, "a number", "leave the cell empty if the item may not go there");
      }
      if (amount < 0) refuse(sheet.place(row, column), `a ${key} must not be negative, found ${amount}`);
      if (id in amounts[item])
        refuse(
          sheet.place(row, column),
          `${show(lists.item.ids[item])} has a second ${key} in ${show(id)}`,
          "repeated-id",
        );
      amounts[item][id] = amount;
    }
  }
  return amounts;
}

/** Returns a function that narrows an item's own lists of places down to some knapsacks. An unknown id stays, for the checks to refuse. */
function narrower({ knapsacks, clusters }: Lists): (item: Row, ids: readonly string[]) => Row {
  const linksOf = (list: unknown, key: string): Map<string, string | undefined> =>
    new Map(rowsOf(list).map((row) => [String(row.id), isAbsent(row[key]) ? undefined : String(row[key])]));
  const [clusterOf, parentOf] = [linksOf(knapsacks, "cluster"), linksOf(clusters, "parent")];
  return ({ onlyKnapsacks, onlyClusters }, ids) => {
    const own = [onlyKnapsacks ?? [], onlyClusters ?? []];
    if (ids.length === clusterOf.size || !own.every(Array.isArray)) return {};
    if (isAbsent(onlyKnapsacks) && isAbsent(onlyClusters)) return { onlyKnapsacks: ids };
    const [listed, above] = own.map((list) => new Set<string>(list.map(String)));
    const isAllowed = (id: string): boolean => {
      // The clusters may still form a cycle.
      const path = new Set<string>();
      for (let at = clusterOf.get(id); at !== undefined && !path.has(at); at = parentOf.get(at)) path.add(at);
      return listed.has(id) || [...path].some((cluster) => above.has(cluster));
    };
    const strays = [...above].filter((id) => !parentOf.has(id));
    return {
      onlyKnapsacks: [...ids.filter(isAllowed), ...[...listed].filter((id) => !clusterOf.has(id))],
      onlyClusters: strays.length > 0 ? strays : undefined,
    };
  };
}

function noteUnlisted(file: string, amounts: Amounts, items: readonly Row[], lists: IdLists, { note }: Context): void {
  const needsPlace = ({ excluded, existing, count }: Row): boolean => !excluded && existing !== true && count !== 0;
  const unplaceable = lists.item.ids.filter((_, i) => Object.keys(amounts[i]).length === 0 && needsPlace(items[i]));
  if (unplaceable.length > 0) note(`${file} has no amount for ${someOf(unplaceable, "item")}, so each may go nowhere`);
  const idle = lists.knapsack.ids.filter((id) => !amounts.some((own) => id in own));
  if (idle.length > 0) note(`${file} has no amount for ${someOf(idle, "knapsack")}, so nothing may go there`);
}

/**
 * Adds what the tables say to the rows of `given.items`, and returns the tables that were read. `sources` holds those of the lists that
 * come from tables.
 */
export function addPairTables(given: Lists, sources: Partial<Draft>, context: Context): Table[] {
  const { sideSheets, spell } = context;
  const names = PAIR_TABLES.filter((name) => sideSheets[name]);
  if (names.length === 0) return [];
  if (isAbsent(given.knapsacks))
    refuse(
      spell(names[0]),
      `names knapsacks, so it needs a table of them: use ${spell("knapsacks")}`,
      "missing-option",
      "knapsacks",
    );
  if (sideSheets.charges && sideSheets.distances)
    refuse(
      spell("distances"),
      `gives the charges, and so does ${sideSheets.charges.name}: keep one of the two`,
      "unused-option",
      "distances",
    );
  if (sideSheets.charges && !isAbsent(context.options.rate ?? given.rate))
    refuseIdleRate(context.options.rate === undefined ? `${context.name}: rate` : spell("rate"), context);
  const rate = sideSheets.distances ? rateForDistances(given.rate, context) : 0;
  const items = rowsOf(given.items);
  const listOf = (rows: readonly Row[], source?: Sourced): IdList =>
    new IdList(
      rows.map(({ id }) => String(id)),
      source,
    );
  const lists = { item: listOf(items, sources.items), knapsack: listOf(rowsOf(given.knapsacks), sources.knapsacks) };
  const narrowed = narrower(given);
  const add = (table: Table, name: PairTable): void => {
    const file = table.sheet.name;
    const field = name === "distances" ? "charges" : name;
    if (items.some((item) => !isAbsent(item[field])))
      refuse(file, `gives ${field}, but the items have ${field} already: keep one of the two`, "unused-option", name);
    const key = AMOUNT_ROLE[name];
    const amounts = readAmounts(table, key, lists);
    noteUnlisted(file, amounts, items, lists, context);
    for (const [i, item] of items.entries()) {
      // The table of costs has been added by the time that distances are charged.
      const own = name === "distances" ? chargesAt(rate, amounts[i], item) : amounts[i];
      Object.assign(item, { [field]: own }, narrowed(item, Object.keys(own)));
    }
    const layout = table.has(key)
      ? `${table.header(key)} by ${table.header("item")} and ${table.header("knapsack")}`
      : `a row for each ${table.has("item") ? "item" : "knapsack"}`;
    sources.items?.roles.set(name, `${file} (${layout})`);
  };
  return names.map((name) => {
    const table = openTable(claimPairTable(sideSheets[name] as Table["sheet"], name, lists, context));
    add(table, name);
    if (name === "charges") noteDoubtfulCharges(table);
    if (name === "charges" && table.has("cost")) add(table, "costs");
    return table;
  });
}
