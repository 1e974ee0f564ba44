/** The columns `siteCapacity` and `load`: where an input has them, and what keeps two tables or rows from disagreeing on them. */

import { memoised } from "../../base/collections.js";
import { refuse, show } from "../../base/errors.js";
import type { Context } from "../context.js";
import type { Entry } from "../draft.js";
import type { InputFile } from "../input-file.js";
import { columnsBy, columnsMatching, columnsNamed } from "./lookup.js";
import type { Mapping } from "./mapping.js";
import { profilesOf, unitOf } from "./profile.js";
import type { Sheet } from "./sheet.js";

const PLAIN_HEADER = "sitecapacity";
const TABLES_OF_SITES = ["input", "items", "sets", "covers", "sites"];

/** In plain form, the headers of numbers that may be a site's own capacity. Only `siteCapacity` is read unasked. */
export const LIKE_CAPACITY = /capacit|^(cap|maxload)$/;

/** In plain form, the headers of things that a site has only so many of. Their total may as well be limited. */
export const LIKE_ROOM = /(seats|beds|places|spaces|slots|desks|rooms|berths|bays|cots|stalls|lockers|throughput)$/;

/**
 * The option that gives a column this role, and can be added to the options given. `columns` names one header for all tables, so a table
 * gets a setting of its own where that is taken. The existing sites always do, which leaves `columns` to the candidates.
 */
export function optionForRole(key: "siteCapacity" | "load", header: string, sheet: Sheet, context: Context): string {
  const { spell, columns, options, tables } = context;
  const table = tables.byOrigin.get(sheet.origin)?.table;
  const option =
    table !== undefined && (table === "existing" || columns.has(key))
      ? spell("perTable", { [`${table}.${key}`]: header })
      : spell("columns", { [key]: header });
  const displacesOption = key === "siteCapacity" && options.siteCapacity !== undefined && table !== "existing";
  return displacesOption ? `${option} in place of ${spell("siteCapacity")}` : option;
}

/** Why a column that looks like a capacity is not read. */
export function seemsCapacity(header: string, context: Context, { sheet, columnOf }: Mapping): string {
  const column = columnOf.get("siteCapacity");
  return column === undefined
    ? `it seems to be a site's own capacity, which binds only with ${optionForRole("siteCapacity", header, sheet, context)}`
    : `${show(sheet.headers[column])} gives each site's capacity`;
}

export const rowsAreNoSites = ({ spell }: Context): string =>
  `the rows are items here; a table of ${spell("sites")} gives the sites' capacities, and ${spell("transpose")} makes the rows the sites`;

/** The columns whose header says `siteCapacity`, in any letter case and with any punctuation. */
export const columnsHeadedCapacity = (sheet: Sheet): readonly number[] => columnsBy(sheet, "plain", PLAIN_HEADER);

function holdsCapacity(sheet: Sheet, context: Context): boolean {
  const header = context.columnsOf(sheet).get("siteCapacity");
  if (header === "") return false;
  const isKept = (column: number): boolean =>
    !context.options.ignore?.some((pattern) => columnsMatching(sheet, pattern).includes(column));
  const [column] = [...columnsNamed(sheet, header ?? ""), ...columnsHeadedCapacity(sheet).filter(isKept)];
  for (let row = 0; column !== undefined && row < sheet.rowCount; row++)
    if (sheet.cell(row, column) !== "") return true;
  return false;
}

const lettersOf = (text: string): string =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

const lettersIn = memoised((file: InputFile): string => lettersOf(file.text));

/** The table of the option `existing`, if it could have a column of capacities. That file may be a bare list, so it is not opened on chance. */
export function existingWithCapacities({ existing, columns, tables }: Context): Sheet | undefined {
  if (!existing) return undefined;
  if (!existing.file.isText || tables.settingsFor("existing").columns.has("siteCapacity")) return existing.open();
  const letters = lettersIn(existing.file);
  const headers = [PLAIN_HEADER, lettersOf(columns.get("siteCapacity") ?? "")].filter(Boolean);
  return headers.some((header) => letters.includes(header)) ? existing.open() : undefined;
}

/** Whether the option or some table gives a site a capacity. Without one, `load` is a header like any other. */
export function givesSiteCapacities(context: Context): boolean {
  if (context.options.siteCapacity !== undefined) return true;
  const sheets = [...context.tables.byOrigin.values()]
    .filter(({ table }) => TABLES_OF_SITES.includes(table))
    .map(({ sheet }) => sheet);
  return [...sheets, existingWithCapacities(context)].some((sheet) => sheet && holdsCapacity(sheet, context));
}

/** Refuses a capacity or a load that differs from the one that its entry has from another row or table. */
export function requireAgreement(
  entry: Entry,
  key: "siteCapacity" | "load",
  value: unknown,
  place: () => string,
): void {
  if (value === undefined || entry[key] === undefined || entry[key] === value) return;
  refuse(
    place(),
    `${show(entry.id)} has the ${key} ${value} here, but ${entry[key]} before: give it the same one everywhere`,
    "bad-value",
  );
}

/** Loads are compared with capacities as they stand. Without a column of their own, they are the profits. */
export function screenLoadUnits(mappings: readonly Mapping[]): void {
  const columnsFor = (key: string) =>
    mappings.flatMap(({ sheet, columnOf }) => {
      const column = columnOf.get(key);
      return column === undefined ? [] : [{ sheet, column, unit: unitOf(profilesOf(sheet)[column]) }];
    });
  const [capacities, loads] = [columnsFor("siteCapacity"), columnsFor("load")];
  if (capacities.length === 0) return;
  const [first, ...others] = [...(loads.length > 0 ? loads : columnsFor("profit")), ...capacities].filter(
    ({ unit }) => unit,
  );
  const other = others.find(({ unit }) => unit !== first.unit);
  if (other)
    refuse(
      other.sheet.place(-1, other.column),
      `is in ${other.unit?.name}, but ${show(first.sheet.headers[first.column])} is in ${first.unit?.name}: give both in one unit`,
    );
}
