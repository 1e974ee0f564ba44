/** Reads an instance from one sheet or a folder of them. Every format that is a table comes through here. */

import { abridge, refuse, show } from "../../base/errors.js";
import { COVERAGES } from "../../check/degrees.js";
import type { Context } from "../context.js";
import type { Draft, Sourced } from "../draft.js";
import type { Shape } from "../options/types.js";
import { clearReading, rankReadings } from "../readings/rank.js";
import { refuseUnclear } from "../readings/unclear.js";
import { readFlag } from "./cells.js";
import { filledSample, holdsNumbers } from "./contents.js";
import { readCoverage } from "./coverage.js";
import { requireHeader } from "./find-header.js";
import { withJoinedHeader } from "./header-rows.js";
import { plainHeader, type TableKind } from "./headers.js";
import { type Matrix, matrixTable } from "./matrix.js";
import { chosenColumns } from "./matrix-body.js";
import { axesOf } from "./positions.js";
import { enforceRowLimit, fromTable } from "./rows.js";
import type { Sheet } from "./sheet.js";
import { Table } from "./table.js";
import { screenTotals } from "./totals.js";
import { reviewColumns, type Tables } from "./unread.js";

export const TABLE_NAMES = ["items", "sets", "covers", "knapsacks", "clusters", "settings"] as const;
export type TableName = (typeof TABLE_NAMES)[number];
export type Sheets = Partial<Record<TableName, Sheet>>;

const TABLE_OF: Readonly<Record<Exclude<Shape, "matrix">, readonly [TableName, TableKind]>> = {
  knapsack: ["items", "items"],
  points: ["items", "points"],
  lists: ["sets", "sets"],
  pairs: ["covers", "covers"],
};

function screenMarxan(sheet: Sheet): void {
  const plain = sheet.headers.filter(Boolean).map((header) => plainHeader(header));
  const has = (...headers: string[]): boolean => headers.every((header) => plain.includes(header));
  const isUnits =
    has("id") &&
    plain.every((header) => ["id", "cost", "status", "xloc", "yloc"].includes(header)) &&
    (/(^|[\\/])pu\.\w+$/i.test(sheet.name) ||
      (has("status") && sheet.column(plain.indexOf("status"), 200).every((cell) => /^[0-3]$/.test(cell))));
  if (isUnits || has("species", "pu", "amount") || has("id", "spf") || has("id1", "id2", "boundary"))
    refuse(sheet.name, "this is one table of a Marxan project: give the project's folder, or its input.dat");
}

/** The shape of a lone table and the body of a matrix: as the options say, or else by the one clear reading. */
function settle(sheet: Sheet, context: Context, hasKnapsacks: boolean): { shape: Shape; body?: readonly number[] } {
  const { shape, choose } = context.options;
  if (choose && (shape ?? "matrix") === "matrix") return { shape: "matrix", body: chosenColumns(sheet, choose) };
  if (shape) return { shape };
  screenMarxan(sheet);
  const ranked = rankReadings(sheet, context, hasKnapsacks);
  const { options, body } = clearReading(ranked, context) ?? refuseUnclear(sheet, ranked, context);
  return { shape: options.shape ?? "matrix", body };
}

type AllTables = Tables & { readonly matrix?: Matrix };

function loneTable(sheet: Sheet, context: Context, hasKnapsacks = false): AllTables {
  requireHeader(sheet, context);
  const { shape, body } = settle(sheet, context, hasKnapsacks);
  context.apply("shape");
  if (shape === "matrix") return { matrix: { table: matrixTable(sheet, context, body), body: body ?? null } };
  const [name, kind] = TABLE_OF[shape];
  const table = new Table(sheet, kind, context);
  if (shape === "lists") table.require("items");
  return { [name]: table };
}

export function readLoneSheet(given: Sheet, context: Context): Draft {
  const sheet = withJoinedHeader(given);
  if (takesSites(sheet, context)) return readSheets({ items: sheet }, context);
  rejectUnmatched([sheet], context);
  return readAll(loneTable(sheet, context), context);
}

/** Points whose candidate sites stand in the side table, with positions of their own. */
function takesSites(sheet: Sheet, context: Context): boolean {
  const { sites } = context.sideSheets;
  if (!sites || (context.options.shape ?? "points") !== "points") return false;
  const isCoverage =
    new Table(sheet, "sets", context).has("items") ||
    ["set", "item"].every((key) => new Table(sheet, "covers", context).has(key));
  return (
    !isCoverage &&
    axesOf(new Table(sheet, "points", context)) !== null &&
    axesOf(new Table(sites, "sets", context)) !== null
  );
}

export function readSheets(given: Sheets, context: Context): Draft {
  const sheets = { ...given };
  if (sheets.items && !sheets.sets && !sheets.covers && takesSites(sheets.items, context)) {
    sheets.sets = context.sideSheets.sites;
    context.sideSheets.sites = undefined;
    context.apply("sites");
    context.apply("shape");
  }
  rejectUnmatched(Object.values(sheets), context);
  if (sheets.settings) adoptCoverage(new Table(sheets.settings, "settings", context));
  const tables: Partial<Record<TableName, Table>> = {};
  for (const name of TABLE_NAMES) {
    const sheet = sheets[name];
    if (sheet) tables[name] = new Table(sheet, name === "items" ? "points" : name, context);
  }
  if (!sheets.items || sheets.sets || sheets.covers) return readAll(tables, context);
  // With no table of sets, items.csv may have any shape that a lone table may.
  const { items: _, ...containers } = tables;
  return readAll({ ...loneTable(sheets.items, context, containers.knapsacks !== undefined), ...containers }, context);
}

/** The coverage decides which columns of the other tables are read, so it is looked up first. */
function adoptCoverage(settings: Table): void {
  const [given] = settings.has("coverage") ? settings.texts("coverage") : [];
  if (given === undefined) return;
  const coverage =
    COVERAGES.find((name) => name === given) ??
    refuse(settings.place(0, "coverage"), `expected one of ${COVERAGES.join(", ")}, found ${show(given)}`);
  settings.context.coverage ??= coverage;
}

function readAll(tables: AllTables, context: Context): Draft {
  const { matrix, ...others } = tables;
  const all = [...(matrix ? [matrix.table] : []), ...(Object.values(others) as Table[])];
  for (const table of all) enforceRowLimit(table);
  if (tables.clusters) findReferences(tables.knapsacks, tables.clusters);
  for (const table of all) releaseOtherUses(table);
  for (const table of all) table.inferIds(matrix?.body ?? []);
  for (const table of all) table.accept();
  for (const table of all) screenTotals(table);
  for (const table of [tables.knapsacks, tables.clusters]) table?.require("capacity");

  const knapsacks = tables.knapsacks && fromTable(tables.knapsacks, ["capacity", "cluster", "maxSets", "limits"]);
  const clusters = tables.clusters && fromTable(tables.clusters, ["capacity", "parent", "maxSets", "limits"]);
  const idsOf = (list?: Sourced): Set<string> => new Set(list?.entries.map(({ id }) => id));
  const draft = readCoverage(tables, { onlyKnapsacks: idsOf(knapsacks), onlyClusters: idsOf(clusters) });
  const settings =
    tables.settings && fromTable(tables.settings, ["maxSets", "limits", "minSets", "minimums", "coverage"]).entries;
  if (tables.settings && tables.settings.rowCount > 1)
    refuse(tables.settings.place(1, ""), "the settings take one row");
  const { id: _, ...settingValues } = settings?.[0] ?? {};
  reviewColumns(tables);
  for (const { columnOf, sheet } of all)
    for (const [key, column] of columnOf) context.options.onColumn?.(sheet.headers[column], key);
  for (const [key, header] of context.columns) if (header === "") context.apply("columns", key);
  return { ...draft, knapsacks, clusters, settings: { ...draft.settings, ...settingValues } };
}

/** An `existing` column that holds no flags means something else, such as a count or a date. */
export function releaseOtherUses(table: Table): void {
  const column = table.columnOf.get("existing");
  if (column === undefined || table.context.columns.has("existing")) return;
  const cells = filledSample(table.sheet, column);
  if (2 * cells.filter((cell) => readFlag(cell) !== undefined).length > cells.length || cells.length === 0) return;
  table.columnOf.delete("existing");
  table.context.note(`${table.sheet.place(-1, column)} is not read, since it does not hold yes or no`);
}

/** A column that holds the clusters' ids is the cluster column, whatever its header. */
function findReferences(knapsacks: Table | undefined, clusters: Table): void {
  if (!knapsacks) return;
  const { sheet, context } = knapsacks;
  const idColumns = clusters.has("id") ? [clusters.columnOf.get("id") as number] : clusters.unread;
  const matches = idColumns.flatMap((idColumn) => {
    const ids = new Set(clusters.sheet.column(idColumn));
    const namesClusters = (column: number): boolean => {
      const cells = sheet.column(column).filter(Boolean);
      const isSameHeader = plainHeader(sheet.headers[column]) === plainHeader(clusters.sheet.headers[idColumn]);
      const named = cells.filter((cell) => ids.has(cell));
      // Small whole numbers may match by chance, so they must all match. A misspelt word should be refused in its place.
      const isEnough = named.some((cell) => !/^\d+$/.test(cell))
        ? 2 * named.length >= cells.length
        : named.length === cells.length;
      return named.length > 0 && isEnough && (clusters.has("id") || isSameHeader || !holdsNumbers(sheet, column));
    };
    const columns = knapsacks.has("cluster") ? [knapsacks.columnOf.get("cluster") as number] : knapsacks.unread;
    return context.columns.get("cluster") === ""
      ? []
      : columns.filter(namesClusters).map((column) => [column, idColumn]);
  });
  if (matches.length > 1) {
    const headers = abridge([...new Set(matches.map(([column]) => show(sheet.headers[column])))]);
    refuse(sheet.place(-1), `${headers} could each name the cluster: choose with --column cluster=HEADER`);
  }
  for (const [column, idColumn] of matches) {
    knapsacks.columnOf.set("cluster", column);
    clusters.columnOf.set("id", idColumn);
  }
}

function rejectUnmatched(sheets: readonly Sheet[], context: Context): void {
  const headers = [...sheets, ...Object.values(context.sideSheets)]
    .flatMap((sheet) => sheet?.headers ?? [])
    .filter(Boolean);
  const plain = new Set(
    headers.flatMap((header) => [
      plainHeader(header, true),
      plainHeader(header.replace(/^(uses|limits|minimums)\./i, "")),
    ]),
  );
  const wanted = [
    ...[...context.columns].map(([key, header]) => [`--column ${key}=${header}`, header]),
    ...(context.options.resources ?? []).map((name) => [`--resource ${name}`, name]),
    ...Object.keys(context.options.maxPer ?? {}).map((header) => [`--max-per ${header}`, header]),
    ...Object.keys(context.options.minPer ?? {}).map((header) => [`--min-per ${header}`, header]),
  ];
  for (const [flag, header] of wanted) {
    if (header !== "" && !plain.has(plainHeader(header, true)))
      refuse(sheets[0].place(-1), `${flag} matches none of the headers ${abridge(headers.map(show), 20)}`);
  }
}
