/** Coverage from a long table with a row for each set and item, and perhaps their distance. */

import { refuse, show } from "../../base/errors.js";
import { degreeFault } from "../../check/degrees.js";
import { enforceSize } from "../../check/sizes.js";
import { type Draft, type Entry, SITING, type Sourced } from "../draft.js";
import { isNoRoute } from "./cells.js";
import { enforceDistinct } from "./distinct.js";
import { readQuotas } from "./quotas.js";
import { convertRadii, decayOf, givenRadius, nearestAdvice, reachText, unitSetting } from "./reach.js";
import { cellReader, type KnownIds, keysIn, RULE_KEYS } from "./rows.js";
import { requireAgreement } from "./site-columns.js";
import { slotOf } from "./slots.js";
import { Spellings } from "./spellings.js";
import { noteOneWayPairs } from "./symmetry.js";
import type { Table } from "./table.js";

/** One side of the pairs: the entries of its own table if there is one, else those that the pairs name. */
interface Side {
  readonly list: Sourced;
  /** Each row's entry, or −1 if `where` has left that out. */
  readonly byRow: Int32Array;
  readonly indexOf: ReadonlyMap<string, number>;
}

function resolve(pairs: Table, side: "set" | "item", listed: Sourced | undefined): Side {
  const entries = listed?.entries ?? [];
  const firstRows: number[] = [];
  const indexOf = new Map(entries.map(({ id }, index) => [id, index]));
  const spellings = new Spellings(pairs.context, indexOf.keys());
  const byRow = new Int32Array(pairs.rowCount);
  for (let row = 0; row < byRow.length; row++) {
    const id = pairs.id(row, side);
    let index = indexOf.get(id);
    if (index === undefined) {
      index = listed?.leftOut?.has(id) ? -1 : indexOf.get(spellings.settle(id, () => pairs.place(row, side)));
      if (index === undefined && listed)
        refuse(
          pairs.place(row, side),
          `${show(id)} is not in the table of ${side}s; ${pairs.leavingOut(row, pairs.require(side))}`,
          "unknown-id",
          "where",
        );
      if (index === undefined) {
        index = entries.push({ id }) - 1;
        firstRows.push(row);
        enforceSize(`${side}s`, entries.length, pairs.sheet.name);
      }
      indexOf.set(id, index);
    }
    byRow[row] = index;
  }
  // With symmetric distances, a place that only the other column names is on this side too.
  for (let row = 0; row < byRow.length && pairs.context.options.symmetric && !listed; row++) {
    const id = pairs.id(row, side === "set" ? "item" : "set");
    if (indexOf.has(id)) continue;
    indexOf.set(id, entries.push({ id }) - 1);
    firstRows.push(row);
  }
  const place = (index: number, key: string): string => pairs.place(firstRows[index], key === "id" ? side : key);
  return {
    list: listed ?? {
      entries,
      place,
      label: pairs.header(side),
      namedBy: { file: pairs.sheet.name, header: pairs.header(side) },
      roles: new Map(),
    },
    byRow,
    indexOf,
  };
}

/** Reads the columns that describe one side. All the rows of an entry must agree. */
function readAttributes(pairs: Table, { list, byRow }: Side, keys: readonly string[], known: KnownIds): void {
  const { spell } = pairs.context;
  for (const key of keysIn(pairs, keys)) {
    const read = cellReader(pairs, key, known);
    list.roles.set(key, pairs.header(key));
    for (let row = 0; row < byRow.length; row++) {
      const [value, entry] = [read(row), list.entries[byRow[row]]];
      if (value === undefined || !entry) continue;
      const [holder, name] = slotOf(entry, key);
      holder[name] ??= value;
      if (holder[name] === value || String(holder[name]) === String(value)) continue;
      const ways = pairs.has("distance")
        ? ""
        : `if it is their distance, use ${spell("columns", { distance: pairs.header(key) })}; `;
      const otherSide = pairs.context.options.transpose
        ? ""
        : `if it belongs to the other side, use ${spell("transpose")}; `;
      refuse(
        pairs.place(row, key),
        `${show(entry.id)} has ${key} ${value} here, but ${holder[name]} before; ${ways}${otherSide}if each row is an item to pack, use ${spell("shape", "knapsack")}`,
        "unclear-table",
        "shape",
      );
    }
  }
}

/** Reads each site's capacity or each item's load. An empty capacity means no limit, so it too must be the same in all of a site's rows. */
function readSiteColumn(pairs: Table, { list, byRow }: Side, key: "siteCapacity" | "load"): void {
  if (!pairs.has(key)) return;
  const read = cellReader(pairs, key, {});
  const firstRows = new Int32Array(list.entries.length).fill(-1);
  list.roles.set(key, pairs.header(key));
  for (let row = 0; row < byRow.length; row++) {
    const [value, entry] = [read(row), list.entries[byRow[row]]];
    if (!entry) continue;
    if (firstRows[byRow[row]] < 0) firstRows[byRow[row]] = row;
    const before = read(firstRows[byRow[row]]);
    if ((value === undefined) !== (before === undefined))
      refuse(
        pairs.place(row, key),
        `${show(entry.id)} has the ${key} ${value ?? before} in one row and an empty cell, which means no limit, in another: give it the same one everywhere`,
        "bad-value",
      );
    requireAgreement(entry, key, value, () => pairs.place(row, key));
    if (value !== undefined) entry[key] = value;
  }
}

/** NaN where there is no route. */
function distanceAt(pairs: Table, row: number): number {
  const distance = pairs.tryNumber(row, "distance");
  if (distance >= 0 || isNoRoute(pairs.sheet.cell(row, pairs.columnOf.get("distance") as number))) return distance;
  return refuse(pairs.place(row, "distance"), `must not be negative, found ${pairs.number(row, "distance")}`);
}

function amountAt(pairs: Table, row: number): number {
  const amount = pairs.number(row, "amount") ?? 0;
  const fault = degreeFault(amount, pairs.context.coverage ?? "any");
  return fault ? refuse(pairs.place(row, "amount"), fault) : amount;
}

/** Adds the way back of each route and each place's way to itself, where the table lacks them and the user asks for them. */
function completeRoutes(pairs: Table, sets: Side, items: Side, add: (j: number, i: number, row: number) => void): void {
  const { context, rowCount } = pairs;
  const asItem = Int32Array.from(sets.list.entries, ({ id }) => items.indexOf.get(id) ?? -1);
  if (!context.options.symmetric) {
    const hasOwnPair = sets.byRow.some((j, row) => asItem[j] === items.byRow[row]);
    noteOneWayPairs(sets.list, items.list, hasOwnPair, pairs.sheet.name, context);
    return;
  }
  context.apply("symmetric");
  const asSet = Int32Array.from(items.list.entries, ({ id }) => sets.indexOf.get(id) ?? -1);
  const listed = sets.list.entries.map(() => new Set<number>());
  for (let row = 0; row < rowCount; row++)
    if (!Number.isNaN(distanceAt(pairs, row))) listed[sets.byRow[row]]?.add(items.byRow[row]);
  for (let row = 0; row < rowCount; row++) {
    const [j, i] = [asSet[items.byRow[row]] ?? -1, asItem[sets.byRow[row]] ?? -1];
    if (!listed[j]?.has(i)) add(j, i, row);
  }
  for (const [j, i] of asItem.entries()) if (!listed[j].has(i)) add(j, i, -1);
}

export function fromPairs(
  pairs: Table,
  listed: { items?: Sourced; sets?: Sourced; setTable?: Table },
  known: KnownIds,
): Draft {
  const { context } = pairs;
  for (const side of ["set", "item"] as const) enforceDistinct(pairs.sheet, pairs.require(side), `${side}s`);
  const [sets, items] = [resolve(pairs, "set", listed.sets), resolve(pairs, "item", listed.items)];
  const setAt = (row: number): Entry => sets.list.entries[sets.byRow[row]];
  readAttributes(pairs, sets, ["cost", "uses", ...RULE_KEYS], {
    ...known,
    requires: { ids: sets.list.entries.map(({ id }) => id) },
  });
  readAttributes(pairs, items, ["profit", "need", "group"], known);
  readSiteColumn(pairs, sets, "siteCapacity");
  readSiteColumn(pairs, items, "load");
  readQuotas(pairs, setAt, sets.list.roles);

  if (context.readsDistances || context.innerRadius) pairs.require("distance");
  const hasDistances = pairs.has("distance");
  const place = pairs.place(-1, "distance");
  const scale = {
    unit: pairs.unit("distance"),
    place,
    advice: 'name it in the header, as in "distance (m)", or leave the radius\' unit out',
  };
  const radius = givenRadius(context, scale);
  if (hasDistances) convertRadii(listed.setTable, sets.list.entries, scale);
  const decay = decayOf(context, scale);
  if (decay && pairs.has("amount"))
    refuse(
      pairs.place(-1, "amount"),
      `gives amounts, so ${context.spell("innerRadius")} does not apply`,
      "unused-option",
      "innerRadius",
    );
  const key = context.isNearest ? "distances" : decay || pairs.has("amount") ? "amounts" : null;
  if (pairs.has("amount")) {
    sets.list.roles.set("amount", pairs.header("amount"));
    const blank = pairs.sheet.column(pairs.require("amount")).indexOf("");
    if (blank >= 0) context.note(`${pairs.place(blank, "amount")} is empty, and an empty amount counts 0`);
  }
  for (const set of sets.list.entries) Object.assign(set, { items: [] }, key && { [key]: [] });
  /** By set, where amounts or distances are kept: the place of each item in its list. */
  const placesIn = sets.list.entries.map(() => (key ? new Map<number, number>() : null));
  /** Adds a row's distance and amount for the set j and the item i. The row −1 stands for a place and itself. */
  const add = (j: number, i: number, row: number): void => {
    if (j < 0 || i < 0) return;
    const set = sets.list.entries[j];
    let figure = pairs.has("amount") ? amountAt(pairs, row) : 1;
    if (hasDistances) {
      const radiusOfSet = (set.radius as number | undefined) ?? radius ?? (context.isNearest ? Infinity : undefined);
      if (radiusOfSet === undefined)
        refuse(
          place,
          `distances need ${context.spell("radius")}, which says how far a set reaches; ${nearestAdvice(context)}`,
          "missing-option",
          "radius",
        );
      decay?.check(radiusOfSet, () => pairs.sheet.name);
      const distance = row < 0 ? 0 : distanceAt(pairs, row);
      if (!(distance <= radiusOfSet && distance < Infinity)) return;
      if (!pairs.has("amount")) figure = decay?.amountAt(distance, radiusOfSet) ?? distance;
    }
    const { id } = items.list.entries[i];
    const figures = (key ? set[key] : []) as number[];
    const earlier = placesIn[j]?.get(i);
    if (earlier === undefined) {
      (set.items as string[]).push(id);
      placesIn[j]?.set(i, figures.push(figure) - 1);
    } else if (pairs.has("amount"))
      refuse(pairs.place(row, "item"), `${show(set.id)} and ${show(id)} are paired twice, so their amount is unclear`);
    // Of two routes, the shorter one counts.
    else figures[earlier] = (decay ? Math.max : Math.min)(figures[earlier], figure);
  };
  for (let row = 0; row < pairs.rowCount; row++) add(sets.byRow[row], items.byRow[row], row);
  if (hasDistances && !pairs.has("amount")) completeRoutes(pairs, sets, items, add);
  const [chosen, covered] = [pairs.header("set"), pairs.header("item")];
  const within = hasDistances
    ? `${reachText(radius, scale, listed.setTable?.has("radius"))} by ${pairs.header("distance")}`
    : "";
  const swap = `${context.options.transpose ? "without" : "with"} ${context.spell("transpose")}`;
  const remark = `It chooses among ${chosen}, to ${context.isNearest ? "serve" : "cover"} ${covered}${within}; ${swap} it chooses among ${covered}.`;
  return {
    kind: "pairs",
    items: items.list,
    sets: sets.list,
    remark,
    names: hasDistances ? SITING : undefined,
    ...unitSetting(context, scale),
  };
}
