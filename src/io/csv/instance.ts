/** Reads an instance from one CSV table or a folder of them. */
import { abridge, refuse, show } from "../../base/errors.js";
import type { Instance } from "../../model/instance.js";
import { fromTable, readCoverage, type Sourced } from "./coverage.js";
import { ALL_KEYS, plainHeader, type TableKind } from "./headers.js";
import type { DecimalMark } from "./numbers.js";
import { axesOf, readEntries } from "./rows.js";
import { readSheet, type Sheet } from "./sheet.js";
import { type Conventions, Table } from "./table.js";

export const TABLE_NAMES = ["items", "sets", "covers", "knapsacks", "clusters", "settings"] as const;
export type TableName = (typeof TABLE_NAMES)[number];

export interface CsvOptions {
  readonly radius?: number;
  readonly columns?: Readonly<Record<string, string>>;
  readonly decimal?: DecimalMark;
  readonly onNote?: (note: string) => void;
}

/** An instance that is not yet validated, and a way to turn a place in it into a place in the files. */
export interface Draft {
  readonly instance: Instance;
  readonly locate: (place: string) => string;
}

/** `table` is `null` for a lone file, whose kind its headers tell. */
export function readCsv(
  files: readonly { table: TableName | null; name: string; text: string }[],
  options: CsvOptions,
): Draft {
  const conventions: Conventions = {
    columns: mappedColumns(options.columns ?? {}),
    decimal: options.decimal,
    marks: new Set(),
  };
  const mapped = Object.values(conventions.columns).map((header) => plainHeader(header, true));
  const sheets = files.map(({ table, name, text }) => {
    const sheet = readSheet(text, name, mapped);
    return [table ?? kindOf(sheet, conventions), sheet] as const;
  });
  rejectUnmatched(
    conventions,
    sheets.map(([, sheet]) => sheet),
  );
  const hasSets = options.radius !== undefined || sheets.some(([table]) => table === "sets" || table === "covers");
  const tables: Partial<Record<TableName, Table>> = {};
  for (const [name, sheet] of sheets)
    tables[name] = new Table(sheet, name === "items" && hasSets ? "points" : name, conventions);
  for (const table of Object.values(tables)) table.screen();
  checkEssentials(tables, options);

  const knapsacks = tables.knapsacks && fromTable(tables.knapsacks, ["capacity", "cluster", "maxSets"]);
  const clusters = tables.clusters && fromTable(tables.clusters, ["capacity", "maxSets"]);
  const idsOf = (list?: Sourced): Set<string> => new Set(list?.entries.map(({ id }) => id));
  const lists: Record<string, Sourced | undefined> = {
    ...readCoverage(tables, options.radius, { onlyKnapsacks: idsOf(knapsacks), onlyClusters: idsOf(clusters) }),
    knapsacks,
    clusters,
  };
  const maxSets = tables.settings && readEntries(tables.settings, ["maxSets"])[0]?.maxSets;
  const parts = [...Object.entries(lists).map(([key, list]) => [key, list?.entries]), ["maxSets", maxSets]];
  return {
    instance: Object.fromEntries(parts.filter(([, value]) => value !== undefined)),
    locate: (place) => {
      const [, list, index, key] = /^(\w+)\[(\d+)\]\.(\w+)/.exec(place) ?? [];
      return lists[list]?.place(Number(index), key) ?? `${files[0].name}: ${place}`;
    },
  };
}

function mappedColumns(columns: Readonly<Record<string, string>>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(columns).map(([given, header]) => {
      const key = ALL_KEYS.find((known) => known.toLowerCase() === plainHeader(given));
      return [
        key ?? refuse("--column", `${show(given)} is not a column; choose from ${ALL_KEYS.join(", ")}`),
        String(header),
      ];
    }),
  );
}

function rejectUnmatched({ columns }: Conventions, sheets: readonly Sheet[]): void {
  const headers = sheets.flatMap(({ header }) => header.cells).filter(Boolean);
  for (const [key, wanted] of Object.entries(columns)) {
    if (headers.some((header) => plainHeader(header, true) === plainHeader(wanted, true))) continue;
    refuse(
      `${sheets[0].name}, line ${sheets[0].header.line}`,
      `--column ${key}=${wanted} matches none of the headers ${abridge(headers.map(show), 20)}`,
    );
  }
}

function kindOf(sheet: Sheet, conventions: Conventions): TableName {
  const headerOnly = { ...sheet, columns: sheet.columns.map(() => []), lines: [] };
  const as = (kind: TableKind): Table => new Table(headerOnly, kind, conventions);
  const pairs = as("covers");
  if ((pairs.has("set") && pairs.has("item")) || (pairs.has("distance") && !axesOf(as("points")))) return "covers";
  const listsItems = sheet.header.cells.some((cell) =>
    ["items", "covers", "elements", "members"].includes(plainHeader(cell)),
  );
  return listsItems || "items" in conventions.columns ? "sets" : "items";
}

/** A missing column means "1 for all", which is rarely meant when other columns go unused. */
function checkEssentials(tables: Partial<Record<TableName, Table>>, { onNote }: CsvOptions): void {
  const { items, sets, covers, knapsacks, clusters } = tables;
  for (const table of [knapsacks, clusters]) table?.require("capacity");
  if (items && (sets || covers) && !(sets && axesOf(sets) && !covers)) items.require("id");
  if (items?.kind === "items" && !items.has("cost") && axesOf(items))
    refuse(items.place(-1, ""), "these are points: pass --radius to say how far a site reaches");
  if (items?.kind === "items" && !items.has("id") && !items.has("profit")) items.require("cost");
  const sources = { profit: [items, covers], cost: [items?.kind === "items" ? items : sets, covers] };
  for (const [key, candidates] of Object.entries(sources)) {
    const present = candidates.filter((table) => table !== undefined);
    const unused = present.flatMap((table) => table.unusedHeaders);
    if (unused.length === 0 || present.some((table) => table.has(key))) continue;
    onNote?.(
      `${present[0].sheet.name} has no ${key} column, so each counts 1; if one of ${abridge(unused.map(show))} holds it, pass --column ${key}=HEADER`,
    );
  }
}
