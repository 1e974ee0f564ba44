/**
 * Builds the items and sets of an instance from tables: lists in cells, a table of pairs, or positions and a radius.
 */
import { refuse, show } from "../../base/errors.js";
import type { Position } from "../../model/instance.js";
import { coveredNames } from "../neighbours.js";
import {
  axesOf,
  checkPositions,
  type Entry,
  type KnownIds,
  POSITION_KEYS,
  RULE_KEYS,
  readColumn,
  readEntries,
} from "./rows.js";
import type { Table } from "./table.js";

/** A list of an instance, and where each entry's keys came from. */
export interface Sourced {
  readonly entries: Entry[];
  readonly place: (index: number, key: string) => string;
}

export interface CoverageTables {
  readonly items?: Table;
  readonly sets?: Table;
  readonly covers?: Table;
}

const SET_KEYS = ["cost", "radius", "count", ...RULE_KEYS, ...POSITION_KEYS];

export function fromTable(table: Table, keys: readonly string[], known?: KnownIds): Sourced {
  return { entries: readEntries(table, keys, known), place: (row, key) => table.place(row, key) };
}

export function readCoverage(
  tables: CoverageTables,
  radius: number | undefined,
  known: KnownIds,
): { items?: Sourced; sets?: Sourced } {
  const { covers } = tables;
  if (tables.items?.kind === "items")
    return { items: fromTable(tables.items, ["profit", "cost", "count", ...RULE_KEYS, ...POSITION_KEYS], known) };
  const isOwnSite = !tables.sets && !covers;
  const items =
    tables.items &&
    fromTable(tables.items, ["profit", "count", ...POSITION_KEYS, ...(isOwnSite ? [] : RULE_KEYS)], known);
  const siteTable = isOwnSite ? tables.items : tables.sets;
  const itemIds = new Set(items?.entries.map(({ id }) => id));
  const sets =
    siteTable && fromTable(siteTable, [...SET_KEYS, ...(covers ? [] : ["items"])], { ...known, items: itemIds });
  if (covers) {
    if (tables.sets?.has("items"))
      refuse(tables.sets.place(-1, "items"), `${covers.sheet.name} also says what the sets cover: keep one of the two`);
    return fromPairs(covers, items, sets, radius, known);
  }
  if (!siteTable || !sets) return { items };
  if (siteTable.has("items")) {
    if (radius !== undefined)
      refuse(siteTable.place(-1, "items"), "the sets list their items, so --radius has nothing to do");
    for (const set of sets.entries) set.items ??= [];
  } else if (tables.items && items && axesOf(siteTable))
    coverByRadius(tables.items, items.entries, siteTable, sets.entries, radius);
  else siteTable.require(isOwnSite ? "lat" : "items");
  return { items, sets };
}

function coverByRadius(
  pointTable: Table,
  points: Entry[],
  siteTable: Table,
  sites: Entry[],
  radius: number | undefined,
): void {
  const axes = axesOf(siteTable) ?? [];
  checkPositions(siteTable, sites, axes);
  checkPositions(pointTable, points, axes);
  sites.forEach((site, row) => {
    site.radius ??=
      radius ?? refuse(siteTable.place(row, "radius"), "this site has no radius: give it one, or pass --radius");
  });
  const onAxes = (entry: Entry): Position =>
    ({
      [axes[0] as string]: entry[axes[0] as string],
      [axes[1] as string]: entry[axes[1] as string],
      radius: entry.radius,
    }) as Position;
  const lists = coveredNames(
    points.map(onAxes),
    points.map(({ id }) => id),
    sites.map(onAxes),
    siteTable.sheet.name,
  );
  for (const [j, site] of sites.entries()) site.items = lists[j];
}

/** One side of a table of pairs: the entries of its own table if there is one, else those that the pairs name. */
function resolve(
  pairs: Table,
  side: "set" | "item",
  listed: Sourced | undefined,
  keys: readonly string[],
  known: KnownIds,
): { list: Sourced; byRow: Entry[] } {
  const entries = listed?.entries ?? [];
  const firstRows: number[] = [];
  const byId = new Map(entries.map((entry) => [entry.id, entry]));
  const byRow = pairs.ids(side).map((id, row) => {
    if (!byId.has(id)) {
      if (listed) refuse(pairs.place(row, side), `${show(id)} is not in ${side}s.csv`);
      byId.set(id, entries[entries.push({ id }) - 1]);
      firstRows.push(row);
    }
    return byId.get(id) as Entry;
  });
  for (const key of keys.filter((wanted) => pairs.has(wanted))) {
    readColumn(pairs, key, known).forEach((value, row) => {
      const entry = byRow[row];
      if (value === undefined) return;
      entry[key] ??= value;
      if (entry[key] !== value && String(entry[key]) !== String(value)) {
        refuse(
          pairs.place(row, key),
          `the ${side} ${show(entry.id)} has ${key} ${value} here, but ${entry[key]} before`,
        );
      }
    });
  }
  return {
    list: listed ?? { entries, place: (index, key) => pairs.place(firstRows[index], key === "id" ? side : key) },
    byRow,
  };
}

function fromPairs(
  pairs: Table,
  items: Sourced | undefined,
  sets: Sourced | undefined,
  radius: number | undefined,
  known: KnownIds,
): { items: Sourced; sets: Sourced } {
  const setSide = resolve(pairs, "set", sets, ["cost", ...RULE_KEYS], known);
  const itemSide = resolve(pairs, "item", items, ["profit"], known);
  if (radius !== undefined) pairs.require("distance");
  const distances = pairs.has("distance") ? (readColumn(pairs, "distance", known) as number[]) : null;
  for (const set of setSide.list.entries) set.items = [];
  setSide.byRow.forEach((set, row) => {
    const reach = (): number =>
      (set.radius as number | undefined) ??
      radius ??
      refuse(pairs.place(-1, "distance"), "distances need --radius, which says how far a set reaches");
    if (!distances || distances[row] <= reach()) (set.items as string[]).push(itemSide.byRow[row].id);
  });
  return { items: itemSide.list, sets: setSide.list };
}
