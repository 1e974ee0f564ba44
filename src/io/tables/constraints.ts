/** The table of constraints, which has a row for each term. */

import { attempted, InputError, refuse, show } from "../../base/errors.js";
import type { Context } from "../context.js";
import { readSheet } from "../csv/sheet.js";
import type { Entry, Sourced } from "../draft.js";
import { Claims } from "./claims.js";
import { columnsNamed } from "./lookup.js";
import { holdsAmounts } from "./profile.js";
import { idFinder } from "./references.js";
import { openTable } from "./screening.js";
import type { Sheet } from "./sheet.js";
import { Spellings } from "./spellings.js";
import type { Table } from "./table.js";

const NOT_CONSTRAINTS = "is not read, since it lacks the columns constraint, set, coefficient, and min or max";

/** The sheet of a folder's file of this name. It may hold prose, so a fault in it counts only if it has a header of ours. */
export function constraintSheetIn(text: string, name: string, context: Context): Sheet | undefined {
  const sheet = attempted(() => readSheet(text, name, context, context.layoutOf("constraints")));
  if (!(sheet instanceof InputError)) return context.tables.add("constraints", sheet);
  if (/(^|[,;\t])"?(coefficient|min|max)"?([,;\t]|$)/im.test(text)) throw sheet;
  context.note(`${name} ${NOT_CONSTRAINTS}`);
  return undefined;
}

/**
 * Opens the table that the options give, or else that of a folder. A folder may keep something else under that name, which gets a
 * note. `chosen` is the list that the terms name.
 */
export function openConstraints(
  inFolder: Sheet | undefined,
  chosen: Sourced | undefined,
  context: Context,
): Table | null {
  const claim = (sheet: Sheet): Claims => {
    const claims = new Claims(sheet, "constraints", context);
    const idHeaders = [chosen?.namedBy?.header ?? "", ...(chosen?.otherKeys?.() ?? []).map(({ header }) => header)];
    const column = idHeaders.flatMap((header) => columnsNamed(sheet, header)).find((own) => claims.isOpen(own));
    if (!claims.has("set") && column !== undefined) claims.assign("set", column);
    return claims;
  };
  const side = context.sideSheets.constraints;
  const found = inFolder && claim(inFolder);
  const own = found && holdsTerms(found, chosen) ? found : undefined;
  if (inFolder && !own) context.note(`${inFolder.name} ${NOT_CONSTRAINTS}`);
  if (own && side && side.name !== own.sheet.name)
    refuse(
      context.name,
      `has constraints of its own, so ${context.spell("constraints")} does not apply`,
      "unused-option",
      "constraints",
    );
  const claims = side ? claim(side) : own;
  if (!claims) return null;
  const table = openTable(claims);
  for (const key of ["constraint", "set"]) table.require(key);
  const sense = claims.open.find(
    ({ cells }) => cells.length > 0 && cells.every((cell) => /^([<>=]=?|[≤≥])$/.test(cell)),
  );
  if (sense)
    refuse(
      table.sheet.place(-1, sense.column),
      "is not read: give a lower limit under the header min, and an upper one under max",
    );
  if (!table.has("min")) table.require("max");
  // Without the column every coefficient is 1, unless some numbers could be the coefficients.
  if (claims.open.some(holdsAmounts)) table.require("coefficient");
  return table;
}

/** Under other headers than our own, a table must also name some row. */
function holdsTerms(claims: Claims, chosen: Sourced | undefined): boolean {
  const [hasId, hasSet] = [claims.has("constraint"), claims.has("set")];
  if (claims.has("coefficient")) return hasId || hasSet;
  if (!hasId || !hasSet || !(claims.has("min") || claims.has("max"))) return false;
  const ids = new Set([
    ...(chosen?.entries ?? []).map(({ id }) => id),
    ...(chosen?.otherKeys?.() ?? []).flatMap(({ cells }) => cells),
  ]);
  return (
    claims.profile("constraint").plain === "constraint" || claims.profile("set").cells.some((cell) => ids.has(cell))
  );
}

interface ReadConstraint {
  readonly entry: Entry & { terms: Record<string, number>; min?: number; max?: number };
  /** By key, such as `min` or `terms.a`: the row that gives it. */
  readonly rowOf: Map<string, number>;
}

/** The limits of a constraint may stand on any of its rows. A set that `where` has left out is never chosen, so it has no term. */
export function readConstraints(table: Table, chosen: Sourced | undefined): Sourced {
  const named = Array.from({ length: table.rowCount }, (_, row) => table.id(row, "set"));
  const say = (remark: string): void => table.context.note(`${table.place(-1, "set")} ${remark}`);
  const find = idFinder(named, chosen?.entries.map(({ id }) => id) ?? [], chosen?.otherKeys ?? (() => []), say);
  const spellings = new Spellings(table.context);
  const byId = new Map<string, ReadConstraint>();
  for (let row = 0; row < table.rowCount; row++) {
    if (table.sheet.cell(row, table.require("constraint")) === "")
      refuse(table.place(row, "constraint"), "is empty, but the name of a constraint must stand on each of its rows");
    const given = table.id(row, "constraint");
    const id = byId.has(given) ? given : spellings.settle(given, () => table.place(row, "constraint"));
    if (!byId.has(id)) byId.set(id, { entry: { id, terms: Object.create(null) }, rowOf: new Map([["id", row]]) });
    const constraint = byId.get(id) as ReadConstraint;
    readLimits(table, row, constraint);
    const set = find(named[row]) ?? named[row];
    if (constraint.rowOf.has(`terms.${set}`))
      refuse(table.place(row, "set"), `${show(set)} has a term in ${show(id)} already`, "repeated-id");
    constraint.rowOf.set(`terms.${set}`, row);
    const coefficient = table.has("coefficient") ? table.number(row, "coefficient") : 1;
    if (coefficient === undefined)
      refuse(table.place(row, "coefficient"), "is empty, but every term needs a coefficient");
    if (!chosen?.leftOut?.has(set)) constraint.entry.terms[set] = coefficient;
  }
  const all = [...byId.values()].filter((constraint) => hasTermsLeft(table, constraint));
  return {
    entries: all.map(({ entry }) => entry),
    label: table.header("constraint"),
    roles: new Map(),
    place: (index, key) => {
      const { rowOf } = all[index];
      const role = key === "id" ? "constraint" : key.startsWith("terms") ? "set" : key;
      return table.place(rowOf.get(key) ?? (rowOf.get("id") as number), role);
    },
  };
}

const NO_LIMIT = { min: /^[-−](inf(inity)?|∞)$/i, max: /^\+?(inf(inity)?|∞)$/i } as const;

function readLimits(table: Table, row: number, { entry, rowOf }: ReadConstraint): void {
  for (const end of ["min", "max"] as const) {
    const isOpen = !table.has(end) || NO_LIMIT[end].test(table.sheet.cell(row, table.require(end)));
    const figure = isOpen ? undefined : table.number(row, end);
    if (figure === undefined) continue;
    if ((entry[end] ?? figure) !== figure)
      refuse(table.place(row, end), `${show(entry.id)} has ${end} ${figure} here, but ${entry[end]} before`);
    entry[end] = figure;
    if (!rowOf.has(end)) rowOf.set(end, row);
  }
}

/** A constraint whose sets are all left out has the sum 0. It is dropped if that meets it, and refused otherwise. */
function hasTermsLeft(table: Table, { entry: { id, terms, min = 0, max = 0 }, rowOf }: ReadConstraint): boolean {
  if (Object.keys(terms).length > 0) return true;
  if (min <= 0 && max >= 0) return false;
  return refuse(
    table.place(rowOf.get("id") as number, "constraint"),
    `${show(id)} cannot be met, since ${table.context.spell("where")} leaves out every row that it names`,
    "bad-option",
    "where",
  );
}
