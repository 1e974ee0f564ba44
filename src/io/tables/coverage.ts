/** Builds the items and sets of an instance from tables: lists in cells, pairs, a matrix, or positions and a radius. */

import { refuse } from "../../base/errors.js";
import type { Draft, Sourced } from "../draft.js";
import { fromMatrix, type Matrix } from "./matrix.js";
import { fromPairs } from "./pairs.js";
import { coverByRadius } from "./points.js";
import { axesOf } from "./positions.js";
import { fromTable, type KnownIds, POSITION_KEYS, RULE_KEYS } from "./rows.js";
import { Spellings } from "./spellings.js";
import type { Table } from "./table.js";

export interface CoverageTables {
  readonly items?: Table;
  readonly sets?: Table;
  readonly covers?: Table;
  readonly matrix?: Matrix;
}

export const SET_KEYS = ["cost", "uses", "radius", "count", ...RULE_KEYS, ...POSITION_KEYS];

export function readCoverage(tables: CoverageTables, known: KnownIds): Draft {
  const { covers, matrix } = tables;
  if (matrix) return fromMatrix(matrix, known);
  if (tables.items?.kind === "items") {
    const keys = ["profit", "cost", "uses", "count", ...RULE_KEYS, ...POSITION_KEYS];
    return { kind: "a knapsack table", items: fromTable(tables.items, keys, known, false) };
  }
  const isOwnSite = !tables.sets && !covers;
  const siteTable = isOwnSite ? tables.items : tables.sets;
  const isByRadius = !covers && !siteTable?.has("items");
  if (tables.items && !isByRadius) tables.items.require("id");
  const itemKeys = ["profit", "need", "count", ...POSITION_KEYS, ...(isOwnSite ? [] : ["uses", ...RULE_KEYS])];
  const items = tables.items && fromTable(tables.items, itemKeys, known, !isByRadius);
  const itemIds = new Set(isByRadius ? [] : items?.entries.map(({ id }) => id));
  const setKeys = [...SET_KEYS, ...(covers ? [] : ["items"])];
  const sets =
    siteTable &&
    fromTable(
      siteTable,
      setKeys,
      { ...known, items: itemIds },
      covers !== undefined,
      isOwnSite ? items?.entries.map(({ id }) => id) : undefined,
    );
  if (covers) {
    if (tables.sets?.has("items"))
      refuse(tables.sets.place(-1, "items"), `${covers.sheet.name} also says what the sets cover: keep one of the two`);
    return fromPairs(covers, { items, sets, setTable: tables.sets }, known);
  }
  const [table, sites] = [siteTable as Table, sets as Sourced];
  if (!isByRadius) {
    settleLists(table, sites, itemIds);
    return { kind: "lists", items, sets };
  }
  if (!tables.items || !items || !axesOf(table))
    table.require(isOwnSite || table.context.readsDistances ? "lat" : "items");
  if (!tables.items || !items) return refuse(table.sheet.name, "these sites have no points to cover: add items.csv");
  return { kind: "points", items, sets, ...coverByRadius(tables.items, items.entries, table, sites) };
}

/** Gives every set a list, and each id in the lists one spelling. */
function settleLists(table: Table, sets: Sourced, itemIds: ReadonlySet<string>): void {
  if (table.context.radius)
    refuse(table.place(-1, "items"), "the sets list their items, so --radius has nothing to do");
  const spellings = new Spellings(table.context, itemIds);
  const settled = new Map<string, string>();
  sets.entries.forEach((set, row) => {
    set.items = ((set.items ?? []) as unknown[]).map((id) => {
      if (typeof id !== "string" || itemIds.has(id)) return id;
      if (!settled.has(id))
        settled.set(
          id,
          spellings.settle(id, () => table.place(row, "items")),
        );
      return settled.get(id);
    });
  });
}
