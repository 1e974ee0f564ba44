/** The mappings of all the tables of one input: a lone table or a folder, and the tables of knapsacks and clusters beside it. */

import { refuse, show } from "../../base/errors.js";
import { COVERAGES } from "../../check/degrees.js";
import type { Context } from "../context.js";
import type { Shape } from "../options/types.js";
import { Claims } from "../tables/claims.js";
import { plainHeader, type TableKind } from "../tables/headers.js";
import { columnsMatching, columnsNamed } from "../tables/lookup.js";
import { refuseUnknownHeader, someHeaders } from "../tables/mapping.js";
import { claimMatrix } from "../tables/matrix-body.js";
import { axesOf } from "../tables/positions.js";
import type { Profile } from "../tables/profile.js";
import { isNoOption } from "../tables/questions.js";
import { quotaColumn } from "../tables/quotas.js";
import type { Sheet, Sheets, TableName } from "../tables/sheet.js";

/** The claims on each table. A matrix counts as the table of items, whichever side its rows are. */
export type InputClaims = Partial<Record<TableName, Claims>>;

const KIND_OF: Readonly<Record<Exclude<Shape, "matrix">, TableKind>> = {
  knapsack: "items",
  points: "points",
  lists: "sets",
  pairs: "covers",
};

/** The mapping of a lone table under a shape. `body` holds the columns of a matrix, where the ranking has proposed them. */
export function claimLone(sheet: Sheet, context: Context, shape: Shape, body?: readonly number[]): Claims {
  const claims = shape === "matrix" ? claimMatrix(sheet, context, body) : claimTable(sheet, KIND_OF[shape], context);
  if (shape !== "pairs") inferIds(claims);
  return claims;
}

function claimTable(sheet: Sheet, kind: TableKind, context: Context): Claims {
  const claims = new Claims(sheet, kind, context);
  const [set, item] = ["set", "item"].map((key) => claims.columnOf.get(key));
  if (context.options.transpose && set !== undefined && item !== undefined) {
    claims.columnOf.set("set", item).set("item", set);
    context.apply("transpose");
  }
  return claims;
}

/** Rows that a side table is joined to need their names, under whatever header. So do the items of `assign`, which a later plan must find again. */
function inferIds(claims: Claims): void {
  const { sideSheets, isAssign } = claims.context;
  claims.inferIds(
    isAssign || sideSheets[claims.kind === "sets" || claims.kind === "setRows" ? "sites" : "items"] !== undefined,
  );
}

/** Whether the table is points whose candidate sites stand in the side table, with positions of their own. */
function takesSites(sheet: Sheet, context: Context): boolean {
  const { sites } = context.sideSheets;
  if (!sites || (context.options.shape ?? "points") !== "points") return false;
  const pairs = new Claims(sheet, "covers", context);
  const isCoverage = new Claims(sheet, "sets", context).has("items") || (pairs.has("set") && pairs.has("item"));
  return (
    !isCoverage &&
    axesOf(new Claims(sheet, "points", context)) !== null &&
    axesOf(new Claims(sites, "sets", context)) !== null
  );
}

/** The table whose shape has to be settled. With no table of sets, a folder's items.csv may have any shape too. */
export function loneSheetOf({ items, sets, covers }: Sheets, context: Context): Sheet | undefined {
  return items && !sets && !covers && !takesSites(items, context) ? items : undefined;
}

/** The claims on the tables of items, sets and pairs, where there is no lone table. */
export function claimCoverage({ items, sets: given, covers }: Sheets, context: Context): InputClaims {
  const sets = given ?? (covers ? undefined : context.sideSheets.sites);
  if (sets !== given) for (const option of ["sites", "shape"] as const) context.apply(option);
  const claims = {
    items: items && claimTable(items, "points", context),
    sets: sets && claimTable(sets, "sets", context),
    covers: covers && claimTable(covers, "covers", context),
  };
  for (const key of ["cost", "radius", "siteCapacity"]) claims.items?.release(key, { text: `only sets have a ${key}` });
  if (claims.items) inferIds(claims.items);
  // A table of sites that stands beside the input takes the place of sets.csv, and is not joined to anything.
  if (claims.sets) claims.sets.inferIds(sets === given && context.sideSheets.sites !== undefined);
  return claims;
}

/** The claims on the tables of knapsacks, clusters and settings, from a folder or from files beside the input. */
export function claimContainers(sheets: Sheets, context: Context): InputClaims {
  const claim = (name: "knapsacks" | "clusters"): Claims | undefined => {
    const [own, side] = [sheets[name], context.sideSheets[name]];
    if (own && side)
      refuse(context.name, `has ${name} of its own, so ${context.spell(name)} does not apply`, "unused-option", name);
    return (own ?? side) && new Claims((own ?? side) as Sheet, name, context);
  };
  const [knapsacks, clusters] = [claim("knapsacks"), claim("clusters")];
  if (knapsacks && clusters && context.reads("cluster", knapsacks.sheet)) findReferences(knapsacks, clusters);
  // A folder's rows without an id are numbered, as the saved results of the older goals have them.
  if (context.sideSheets.knapsacks || context.isAssign) knapsacks?.inferIds(true);
  if (context.sideSheets.clusters || context.isAssign) clusters?.inferIds(true);
  if (!clusters && context.sideSheets.knapsacks && !knapsacks?.isNamed("cluster"))
    knapsacks?.release("cluster", { text: `no table of clusters is given, as ${context.spell("clusters")} does` });
  return { knapsacks, clusters, settings: sheets.settings && new Claims(sheets.settings, "settings", context) };
}

/** The coverage decides which columns of the other tables are read, so it is looked up first. */
export function adoptCoverage(settings: Sheet, context: Context): void {
  const column = new Claims(settings, "settings", context).columnOf.get("coverage");
  const given = column === undefined || settings.rowCount === 0 ? "" : settings.cell(0, column);
  if (given === "") return;
  const coverage = COVERAGES.find((name) => name === given);
  if (!coverage) refuse(settings.place(0, column), `expected one of ${COVERAGES.join(", ")}, found ${show(given)}`);
  context.coverage ??= coverage;
}

/** A column that holds the clusters' ids is the cluster column, whatever its header. */
function findReferences(knapsacks: Claims, clusters: Claims): void {
  const { sheet, context } = knapsacks;
  const matches = (clusters.has("id") ? [clusters.profile("id")] : clusters.unused).flatMap((idProfile) => {
    const ids = new Set(clusters.sheet.column(idProfile.column));
    const namesClusters = ({ column, header, values }: Profile): boolean => {
      const cells = sheet.column(column).filter(Boolean);
      const named = cells.filter((cell) => ids.has(cell));
      // Small whole numbers may match by chance, so they must all match. A misspelt word should be refused in its place.
      const isEnough = named.length >= (named.some((cell) => !/^\d+$/.test(cell)) ? 0.5 : 1) * cells.length;
      return (
        named.length > 0 &&
        isEnough &&
        (clusters.has("id") || !values || plainHeader(header) === plainHeader(idProfile.header))
      );
    };
    return (knapsacks.has("cluster") ? [knapsacks.profile("cluster")] : knapsacks.unused)
      .filter(namesClusters)
      .map(({ column }) => [column, idProfile.column]);
  });
  if (matches.length > 1) {
    const headers = someHeaders(sheet, [...new Set(matches.map(([column]) => column))]);
    refuse(
      sheet.place(-1),
      `${headers} could each name the cluster: choose with ${context.spell("columns", { cluster: "HEADER" })}`,
      "unclear-table",
      "columns",
    );
  }
  for (const [column, idColumn] of matches) {
    if (!knapsacks.has("cluster")) knapsacks.assign("cluster", column);
    if (!clusters.has("id")) clusters.assign("id", idColumn);
  }
}

/** Refuses an option that names a header which no table has. */
export function rejectUnknownHeaders(sheets: readonly Sheet[], context: Context): void {
  const { options, spell } = context;
  const reject = (option: "group" | "columns" | "resources" | "maxPer" | "minPer" | "choose", given: string): never =>
    refuseUnknownHeader(sheets[0].place(-1), given, sheets.flatMap(({ headers }) => headers).filter(Boolean), option);
  const isKnown = (header: string): boolean =>
    header === "" || sheets.some((sheet) => columnsNamed(sheet, header).length > 0);
  const isResource = (name: string): boolean =>
    ["", "uses.", "limits.", "minimums."].some(
      (prefix) => isKnown(prefix + name) || context.columns.has(prefix + name),
    ) || sheets.some(({ headers }) => headers.some((header) => plainHeader(header) === plainHeader(name, true)));
  if (!isKnown(String(options.group ?? ""))) reject("group", spell("group", options.group));
  for (const [key, header] of context.columns)
    if (!isKnown(header)) reject("columns", spell("columns", { [key]: header }));
  for (const name of options.resources ?? []) if (!isResource(name)) reject("resources", spell("resources", [name]));
  for (const option of ["maxPer", "minPer"] as const)
    for (const [key, count] of Object.entries(options[option] ?? {}))
      if (!sheets.some((sheet) => quotaColumn(sheet, key))) reject(option, spell(option, { [key]: count }));
  const matchesSome = (pattern: string): boolean => sheets.some((sheet) => columnsMatching(sheet, pattern).length > 0);
  // An option such as "None", which cells list, is kept by naming it beside its question.
  const mayNameOptions = options.choose?.some(matchesSome);
  for (const pattern of options.choose ?? [])
    if (!matchesSome(pattern) && !(mayNameOptions && isNoOption(pattern))) reject("choose", spell("choose", [pattern]));
  for (const pattern of options.ignore ?? []) if (matchesSome(pattern)) context.apply("ignore", pattern);
}
