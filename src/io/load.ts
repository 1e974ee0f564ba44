/** From what a format's reader has found to a checked instance: maps the tables, reads them, and joins the side tables. */

import { refuse } from "../base/errors.js";
import type { Row } from "../base/values.js";
import { addPairTables } from "./assign/pair-tables.js";
import { noteFreeRows, unitOfPositions } from "./assign/screening.js";
import { complete, type Loaded } from "./complete.js";
import type { Context } from "./context.js";
import type { Draft, Sourced } from "./draft.js";
import { screenMarxanTable } from "./marxan/project.js";
import { SIDE_TABLES } from "./options/types.js";
import { refuseSets } from "./readings/for-assign.js";
import {
  adoptCoverage,
  claimContainers,
  claimCoverage,
  claimLone,
  type InputClaims,
  loneSheetOf,
  rejectUnknownHeaders,
} from "./readings/map-input.js";
import { type LoneTable, refuseUnclear } from "./readings/offers.js";
import { clearReading, rankReadings } from "./readings/rank.js";
import { openConstraints, readConstraints } from "./tables/constraints.js";
import { knownIdsOf, readContainers, readCoverage } from "./tables/coverage.js";
import { addExisting } from "./tables/existing.js";
import { requireHeader } from "./tables/find-header.js";
import { withJoinedHeader } from "./tables/header-rows.js";
import { joinTables } from "./tables/join.js";
import { rolesByColumn } from "./tables/mapping.js";
import { mayLackCapacity } from "./tables/rows.js";
import { openTable, screenRows } from "./tables/screening.js";
import { type Sheet, type Sheets, TABLE_NAMES } from "./tables/sheet.js";
import { existingWithCapacities } from "./tables/site-columns.js";
import type { Table } from "./tables/table.js";
import { reviewColumns } from "./tables/unread.js";
import { keepRows } from "./tables/where.js";
import { joinTimes, type TestTimes } from "./test-runs/junit.js";

/** JSON holds an instance as it stands, a table format gives sheets, and any other gives a draft. A lone table counts as `items`. */
export type Source = { readonly instance: Row } | { readonly sheets: Sheets } | Draft;

/** An input whose files are open, and whose rows are those that `where` keeps. */
export interface OpenedInput {
  readonly source: Source;
  /** The tests' times, if the sites are JUnit XML. */
  readonly times?: TestTimes;
}

const sheetsOf = (source: Source): Sheets => ("sheets" in source ? source.sheets : {});

export function openedInput(source: Source, times: TestTimes | undefined, context: Context): OpenedInput {
  const { sideSheets } = context;
  const sheets = { ...sheetsOf(source) };
  if (sheets.items && !sheets.sets && !sheets.covers) sheets.items = withJoinedHeader(sheets.items);
  const slots = [
    ...TABLE_NAMES.filter((name) => sheets[name]).map((name) => [sheets, name] as const),
    ...SIDE_TABLES.filter((name) => sideSheets[name]).map((name) => [sideSheets, name] as const),
  ] as [holder: Record<string, Sheet>, name: string][];
  const kept = keepRows(
    slots.map(([holder, name]) => holder[name]),
    context,
  );
  for (const [at, [holder, name]] of slots.entries()) {
    holder[name] = kept[at];
    context.tables.update(kept[at]);
  }
  if (sheets.settings) adoptCoverage(sheets.settings, context);
  return { source: "sheets" in source ? { sheets } : source, times };
}

/** The input's lone table with its ranked readings, if it has one. */
export function loneTableOf(input: OpenedInput, context: Context): LoneTable | undefined {
  const sheets = sheetsOf(input.source);
  const sheet = loneSheetOf(sheets, context);
  if (!sheet) return undefined;
  const ranked = rankReadings(sheet, context, sheets.knapsacks !== undefined);
  return { sheet, context, ranked, read: (trial) => load(input, trial) };
}

/** The shape of a lone table is as the options say, or else that of its one clear reading. */
function claimInput(input: OpenedInput, context: Context): InputClaims {
  const sheets = sheetsOf(input.source);
  const sheet = loneSheetOf(sheets, context);
  if (!sheet) return claimCoverage(sheets, context);
  requireHeader(sheet, context);
  let { shape = context.options.choose && "matrix" } = context.options;
  let body: readonly number[] | undefined;
  if (!shape || context.isAssign) {
    screenMarxanTable(sheet);
    const table = loneTableOf(input, context) as LoneTable;
    const clear = clearReading(table.ranked, context) ?? refuseUnclear(table);
    [shape = "matrix", body] = [clear.options.shape, clear.body];
  }
  context.apply("shape");
  return {
    [shape === "lists" ? "sets" : shape === "pairs" ? "covers" : "items"]: claimLone(sheet, context, shape, body),
  };
}

export function load(input: OpenedInput, context: Context): Loaded {
  const { source, times } = input;
  const sheets = sheetsOf(source);
  if (context.isAssign) screenSets(source, context);
  if ("sheets" in source) {
    const existing = (context.columns.get("siteCapacity") && existingWithCapacities(context)) || [];
    rejectUnknownHeaders([Object.values(sheets), Object.values(context.sideSheets), existing].flat(), context);
  }
  const open = (claims: InputClaims): Partial<Record<string, Table>> =>
    Object.fromEntries(Object.entries(claims).flatMap(([name, own]) => (own ? [[name, openTable(own)]] : [])));
  // All tables are opened before any is read, since each may show the decimal mark of the others.
  const containerTables = open(claimContainers(sheets, context));
  for (const table of [containerTables.knapsacks, containerTables.clusters])
    if (table && !mayLackCapacity(table)) table.require("capacity");
  const tables = "sheets" in source ? open(claimInput(input, context)) : {};
  const all = [...Object.values(tables), ...Object.values(containerTables)] as Table[];
  for (const table of all) screenRows(table);
  const containers = readContainers(containerTables);
  noteFreeRows(containers, context.note);
  if ("instance" in source) {
    const terms = openConstraints(undefined, undefined, context);
    const lists = { ...containers, ...(terms && { constraints: readConstraints(terms, undefined) }) };
    const instance = withSideLists(source.instance, lists, context);
    reviewColumns(
      [...all, ...addPairTables(instance, lists, context), ...(terms ? [terms] : [])].map(({ mapping }) => mapping),
      {},
      context,
    );
    return complete({ instance, lists }, context);
  }
  const own = "sheets" in source ? readCoverage(tables, knownIdsOf(containers)) : source;
  withSideLists({ knapsacks: own.knapsacks, clusters: own.clusters }, containers, context);
  const draft: Draft = { ...own, ...containers, settings: { ...own.settings, ...containers.settings } };
  addExisting((draft.sets ?? draft.items) as Sourced, context, undefined, draft.sets !== undefined);
  const joined = [...joinTables(draft, context), ...(context.isAssign ? addAssignTables(draft, all, context) : [])];
  const terms = openConstraints(sheets.constraints, draft.sets ?? draft.items, context);
  if (terms) draft.constraints = readConstraints(terms, draft.sets ?? draft.items);
  const mappings = [...all, ...joined, ...(terms ? [terms] : [])].map(({ mapping }) => mapping);
  if (times) joinTimes(draft, times, context);
  draft.unread = reviewColumns(mappings, draft, context);
  draft.leftOutRows = mappings.reduce(
    (count, { sheet }) => count + (sheet.unfiltered?.rowCount ?? sheet.rowCount) - sheet.rowCount,
    0,
  );
  for (const mapping of mappings)
    for (const [column, roles] of rolesByColumn(mapping))
      for (const role of roles) context.options.onColumn?.(mapping.sheet.headers[column], role);
  return complete(draft, context);
}

/** The checks refuse an instance in JSON that has sets. */
function screenSets(source: Source, context: Context): void {
  const { sets, covers } = sheetsOf(source);
  const sheet = sets ?? covers;
  if (sheet) refuseSets(sheet.name, "is a table of sets", context);
  if ("kind" in source && source.sets) refuseSets(context.name, `is read as ${source.kind}, which has sets`, context);
}

/** Gives a draft what only `assign` reads. `tables` are those that it was made from. Returns the further ones that were read. */
function addAssignTables(draft: Draft, tables: readonly Table[], context: Context): Table[] {
  const { items, knapsacks, clusters, settings } = draft;
  const distanceUnit = unitOfPositions(tables);
  draft.settings = { ...settings, ...(distanceUnit && { distanceUnit }) };
  draft.remark =
    context.options.optional || settings?.optional ? "It places the items that pay." : "It places every item.";
  return addPairTables(
    { items: items?.entries, knapsacks: knapsacks?.entries, clusters: clusters?.entries, rate: settings?.rate },
    draft,
    context,
  );
}

/** Adds the tables of knapsacks, clusters and constraints to an input that has none of its own. */
function withSideLists(given: Row, lists: Partial<Draft>, { name, spell }: Context): Row {
  const added = (["knapsacks", "clusters", "constraints"] as const).filter((list) => lists[list]);
  for (const list of added)
    if (given[list] || (list !== "constraints" && "profits" in given))
      refuse(name, `has ${list} of its own, so ${spell(list)} does not apply`, "unused-option", list);
  return { ...given, ...Object.fromEntries(added.map((list) => [list, lists[list]?.entries])) };
}
