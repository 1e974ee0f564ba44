/** Builds the lists of an instance from mapped tables: lists in cells, pairs, a matrix, or positions and a radius. */

import { refuse } from "../../base/errors.js";
import { type Draft, SITING, type Sourced } from "../draft.js";
import { fromMatrix } from "./matrix.js";
import { fromPairs } from "./pairs.js";
import { coverByRadius } from "./points.js";
import { axesOf } from "./positions.js";
import { fromTable, type KnownIds, POSITION_KEYS, RULE_KEYS } from "./rows.js";
import type { TableName } from "./sheet.js";
import { Spellings } from "./spellings.js";
import type { Table } from "./table.js";

export type Tables = Partial<Record<TableName, Table>>;
export type Containers = Pick<Draft, "knapsacks" | "clusters" | "settings" | "placeOfSetting">;

const SETTING_KEYS = [
  ...["maxSets", "limits", "minSets", "minimums", "groupTargets", "coverage", "names"],
  ...["rate", "optional", "maxKnapsacks"],
];

export function readContainers({ knapsacks, clusters, settings }: Tables): Containers {
  if (settings && settings.rowCount > 1) refuse(settings.place(1, ""), "the settings take one row");
  const [row] = settings ? fromTable(settings, SETTING_KEYS).entries : [];
  const { id: _, ...values } = row ?? {};
  return {
    ...(knapsacks && {
      knapsacks: fromTable(
        knapsacks,
        ["capacity", "cluster", "maxSets", "limits", "count", "charge", ...POSITION_KEYS],
        {},
        !knapsacks.context.sideSheets.knapsacks,
      ),
    }),
    ...(clusters && {
      clusters: fromTable(clusters, ["capacity", "parent", "maxSets", "limits", "charge", "maxKnapsacks"]),
    }),
    settings: values,
    placeOfSetting: (key) => (settings?.has(key) ? settings.place(0, key) : undefined),
  };
}

export function knownIdsOf({ knapsacks, clusters }: Containers): KnownIds {
  const idsOf = (list?: Sourced): Set<string> => new Set(list?.entries.map(({ id }) => id));
  return { onlyKnapsacks: idsOf(knapsacks), onlyClusters: idsOf(clusters) };
}

export function readCoverage(tables: Tables, known: KnownIds): Draft {
  const { covers } = tables;
  if (tables.items?.mapping.body) return fromMatrix(tables.items, tables.items.mapping.body, known);
  if (tables.items?.kind === "items") {
    const keys = ["profit", "cost", "uses", "count", "group", "charges", "costs", ...RULE_KEYS, ...POSITION_KEYS];
    return { kind: "a knapsack table", items: fromTable(tables.items, keys, known, false) };
  }
  const isOwnSite = !tables.sets && !covers;
  const siteTable = isOwnSite ? tables.items : tables.sets;
  const isByRadius = !covers && !siteTable?.has("items");
  if (tables.items && !isByRadius) tables.items.require("id");
  const itemKeys = [
    "profit",
    "load",
    "need",
    "group",
    "count",
    ...POSITION_KEYS,
    ...(isOwnSite ? [] : ["uses", ...RULE_KEYS]),
  ];
  const items = tables.items && fromTable(tables.items, itemKeys, known, !isByRadius);
  const itemIds = new Set(isByRadius ? [] : items?.entries.map(({ id }) => id));
  const setKeys = [
    "cost",
    "uses",
    "radius",
    "siteCapacity",
    "count",
    ...RULE_KEYS,
    ...POSITION_KEYS,
    ...(covers ? [] : ["items"]),
  ];
  const ownIds = isOwnSite ? items?.entries.map(({ id }) => id) : undefined;
  const sets = siteTable && fromTable(siteTable, setKeys, { ...known, items: itemIds }, covers !== undefined, ownIds);
  if (covers) {
    if (tables.sets?.has("items"))
      refuse(tables.sets.place(-1, "items"), `${covers.sheet.name} also says what the sets cover: keep one of the two`);
    return fromPairs(covers, { items, sets, setTable: tables.sets }, known);
  }
  const [table, sites] = [siteTable as Table, sets as Sourced];
  if (!isByRadius) {
    settleLists(table, sites, itemIds, items?.leftOut);
    return { kind: "lists", items, sets };
  }
  if (!tables.items || !items || !axesOf(table))
    table.require(isOwnSite || table.context.readsDistances ? "lat" : "items");
  if (!tables.items || !items) return refuse(table.sheet.name, "these sites have no points to cover: add items.csv");
  return { kind: "points", items, sets, names: SITING, ...coverByRadius(tables.items, items.entries, table, sites) };
}

/** Gives every set a list, and each id in the lists one spelling. `leftOut` holds the ids of the items that `where` has left out. */
function settleLists(table: Table, sets: Sourced, itemIds: ReadonlySet<string>, leftOut?: ReadonlySet<string>): void {
  const { context } = table;
  if (context.radius)
    refuse(
      table.place(-1, "items"),
      `the sets list their items, so ${context.spell("radius")} has nothing to do`,
      "unused-option",
      "radius",
    );
  const spellings = new Spellings(context, itemIds);
  /** By spelling: the id, or `SET_ASIDE`. */
  const settled = new Map<unknown, unknown>();
  sets.entries.forEach((set, row) => {
    const listed = (set.items ?? []) as unknown[];
    for (const id of listed) {
      if (settled.has(id)) continue;
      const isAside = leftOut?.has(String(id)) || (itemIds.size === 0 && context.ignores(String(id)));
      settled.set(
        id,
        isAside
          ? SET_ASIDE
          : typeof id === "string" && !itemIds.has(id)
            ? spellings.settle(id, () => table.place(row, "items"))
            : id,
      );
    }
    set.items = listed.map((id) => settled.get(id)).filter((id) => id !== SET_ASIDE);
  });
}

const SET_ASIDE = Symbol();
