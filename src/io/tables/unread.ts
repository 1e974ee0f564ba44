/** Adds notes on columns that were probably meant to matter, and that nothing reads. */

import { refuse, show } from "../../base/errors.js";
import { quantityOf } from "../../check/unused.js";
import { shellWord } from "../options/spelling.js";
import { columnsFor, filledSample, holdsNumbers, offer } from "./contents.js";
import type { CoverageTables } from "./coverage.js";
import { plainHeader } from "./headers.js";
import { PRECEDENCE, type Table } from "./table.js";

export interface Tables extends Omit<CoverageTables, "matrix"> {
  readonly knapsacks?: Table;
  readonly clusters?: Table;
  readonly settings?: Table;
}

const COUNT = /^(count|quantity|qty|copies)$/;
const RULE =
  /^(must(have|include)?|locked(in|out)?|forced|exclude|include|require|already(built|open)|isexisting|facilitytype|conflicts?(with)?|incompatible(with)?)$/;

/** For each kind of table, the headers that would matter elsewhere, and why they have no effect here. */
const INEFFECTIVE_HEADERS: readonly (readonly [kinds: readonly string[], header: RegExp, reason: string])[] = [
  [
    ["sets"],
    /^(profit|value|benefit|reward|revenue|score|demand|population)$/,
    "a set is worth only the items that it covers; to give it a profit of its own, add an item that it alone covers",
  ],
  [
    ["sets", "points", "covers"],
    /^(site|max)?capacity$/,
    "a site's own capacity is not supported, so the answer may overload one; coverpack convert --to lp writes a model to add it to",
  ],
  [
    ["items", "sets", "points", "covers"],
    /^(depends?(on)?|dependenc(y|ies)|requires|prereq(uisites?)?|predecessors?)$/,
    PRECEDENCE,
  ],
  [["items"], /^(capacity|budget)$/, "capacities come from --budget or from knapsacks.csv"],
  [
    ["items", "sets"],
    /^(knapsacks?|clusters?)$/,
    "to tie a row to its place, use the header onlyKnapsacks or onlyClusters",
  ],
  [["items"], /^(radius|range|reach)$/, "a radius needs positions, in lat and lon or x and y"],
  [
    ["items", "sets", "points", "covers"],
    RULE,
    "the rules are required, excluded and existing, as in --column required=HEADER, --max-per and --min-per",
  ],
  [["sets", "points"], /^(quantity|qty|copies)$/, "only items with a cost can have copies"],
  [
    ["covers"],
    /^(amount|weight|share|probability|fraction)$/,
    "a set covers an item wholly or not at all, unless --coverage and the header amount say otherwise",
  ],
  [["sets"], /^amounts?$/, "amounts belong in a table of pairs, and need --coverage"],
  [
    ["points", "covers"],
    /^(need|target)$/,
    "a need has the header need, and counts with --coverage proportional or threshold",
  ],
  [["covers"], /^radius$/, "a set's own radius belongs in sets.csv"],
  [["knapsacks", "clusters"], COUNT, "each row is one; repeat it for each copy, under an id of its own"],
  [["knapsacks", "clusters"], /^(cost|price|fixedcost)$/, "only sets have a cost"],
  [
    ["knapsacks", "clusters"],
    /^min(imum)?(load|sets|items|capacity|weight)?$/,
    "lower limits apply to the whole instance, in settings.csv",
  ],
  [
    ["knapsacks"],
    /^(cluster|parent)(id)?$/,
    "a knapsack's cluster needs the header cluster, and a row in clusters.csv",
  ],
  [["settings"], /./, "the settings are coverage, maxSets, minSets, limits.NAME and minimums.NAME"],
  [["items", "sets", "points", "covers"], /^limits./, "a limit belongs to a knapsack, a cluster or settings.csv"],
  [["knapsacks", "clusters"], /^uses./, "a use belongs to a set"],
];

export function noteIneffectiveHeaders(table: Table): void {
  const { sheet, context } = table;
  for (const column of table.unread) {
    const plain = plainHeader(sheet.headers[column]);
    const found = INEFFECTIVE_HEADERS.find(([kinds, header]) => kinds.includes(table.kind) && header.test(plain));
    const isAllZero = filledSample(sheet, column).every((cell) => cell === "0");
    if (!found || isAllZero || context.columns.get(plain) === "" || context.namedHeaders.includes(plain)) continue;
    context.note(`${sheet.name}: the column ${show(sheet.headers[column])} is not read, since ${found[2]}`);
  }
}

/** A missing column means "1 for all", which is rarely meant when other numbers go unread. */
export function noteOnes(key: string, tables: readonly Table[]): void {
  if (tables.length === 0 || tables.some((table) => table.has(key))) return;
  const { context, sheet } = tables[0];
  const fitting = tables
    .flatMap((table) => columnsFor(key, table.sheet, table.unread).map((column) => table.sheet.headers[column]))
    .filter((header) => !context.namedHeaders.includes(plainHeader(header, true)));
  if (fitting.length === 0 || context.columns.get(key) === "") return;
  context.note(`${sheet.name} has no ${key} column, so each counts 1; ${offer(key, fitting)}`);
}

/** The same quantity on what is packed and on what holds it is a second resource. */
function noteResources(chosen: Table, container: Table): void {
  const numbers = (table: Table): string[] =>
    columnsFor("cost", table.sheet, table.unread).map((column) => table.sheet.headers[column]);
  const [usedColumns, limitColumns] = [numbers(chosen), numbers(container)];
  if (
    chosen.has("cost") &&
    container.has("capacity") &&
    quantityOf(chosen.header("cost")) !== quantityOf(container.header("capacity"))
  )
    usedColumns.push(chosen.header("cost"));
  for (const limit of limitColumns) {
    const use = usedColumns.find((header) => quantityOf(header) === quantityOf(limit));
    if (use === undefined || /^(cost|price)$/i.test(limit)) continue;
    const name = quantityOf(limit);
    const flags =
      use === limit
        ? `--resource ${shellWord(use)}`
        : `--column uses.${name}=${shellWord(use)} --column limits.${name}=${shellWord(limit)}`;
    chosen.context.note(
      `${container.sheet.name}: the column ${show(limit)} limits nothing; to make it a limit, pass ${flags}`,
    );
  }
}

/** Capacities are compared with costs as they stand. */
function screenUnits(chosen: Table, container: Table): void {
  const pairs = [...container.columnOf.keys()].map((key) => [
    key === "capacity" ? "cost" : key.replace(/^limits\./, "uses."),
    key,
  ]);
  for (const [use, limit] of pairs) {
    const [usedUnit, limitUnit] = [chosen.unit(use), container.unit(limit)];
    if (!usedUnit || !limitUnit || usedUnit === limitUnit || use === limit) continue;
    refuse(
      container.place(-1, limit),
      `is in ${limitUnit.name}, but ${show(chosen.header(use))} is in ${usedUnit.name}: give both in one unit`,
    );
  }
}

export function reviewColumns(tables: Tables): void {
  const { items, sets, covers, knapsacks, clusters, settings } = tables;
  const present = (...some: (Table | undefined)[]): Table[] => some.filter((table) => table !== undefined);
  const hasOwnSets = Boolean(sets || covers);
  for (const chosen of present(hasOwnSets ? sets : items, covers)) {
    for (const container of present(knapsacks, clusters)) {
      screenUnits(chosen, container);
      noteResources(chosen, container);
    }
  }
  for (const table of present(items, sets, covers, knapsacks, clusters, settings)) noteIneffectiveHeaders(table);
  for (const key of items && hasOwnSets ? ["cost", "radius"] : []) {
    if (items?.has(key) && holdsNumbers(items.sheet, items.columnOf.get(key) as number))
      items.context.note(
        `${items.sheet.name}: the column ${show(items.header(key))} is not read, since only sets have a ${key}`,
      );
  }
  // A side table that is still to be joined will bring its own.
  const waiting = (items ?? sets ?? covers)?.context.sideSheets;
  if (!waiting?.items) noteOnes("profit", present(items, covers));
  if (!waiting?.sites) noteOnes("cost", present(items?.kind === "items" ? items : sets, covers));
}
