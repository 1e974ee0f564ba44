/** The file of the option `existing`: sites that are open already, as ids or as points. */

import { largest } from "../../base/arrays.js";
import { refuse, show } from "../../base/errors.js";
import type { Context } from "../context.js";
import type { Entry, Sourced } from "../draft.js";
import type { InputFile } from "../input-file.js";
import { Claims } from "./claims.js";
import { unguard } from "./formulas.js";
import { isIdHeader, isKnownHeader } from "./headers.js";
import type { Mapping } from "./mapping.js";
import { type Axes, checkPositions } from "./positions.js";
import { cellReader, fromTable } from "./rows.js";
import { openTable } from "./screening.js";
import { LIKE_CAPACITY, LIKE_ROOM, requireAgreement, seemsCapacity } from "./site-columns.js";
import { plainId } from "./spellings.js";
import { Table } from "./table.js";
import { withoutLeftOutRows } from "./where.js";

/** A file with one id a line and no header, as `writeChosen` writes it. Returns `null` for any other file. */
function listedIds(file: InputFile, byId: ReadonlyMap<string, Entry>): string[] | null {
  if (!file.isText) return null;
  const lines = file.text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  const isOneColumn = !lines.some((line) => /[,;\t{]/.test(line));
  if (lines.length === 0 || byId.has(plainId(lines[0]))) return lines;
  return isOneColumn && !isKnownHeader(lines[0]) && !isIdHeader(lines[0]) && lines.length === 1 ? lines : null;
}

/** Gives a site of the input the capacity that its row in this file has. */
function takeCapacity(site: Entry, capacity: unknown, table: Table, row: number): void {
  requireAgreement(site, "siteCapacity", capacity, () => table.place(row, "siteCapacity"));
  if (capacity !== undefined) site.siteCapacity = capacity;
}

/** The file's other columns describe what is there already, and cannot have been the question. A capacity can. */
function noteUnreadCapacity(claims: Claims): void {
  const { open, sheet, context } = claims;
  const unread = open.find(({ plain, values }) => values && (LIKE_CAPACITY.test(plain) || LIKE_ROOM.test(plain)));
  if (unread && context.reads("siteCapacity", sheet))
    context.note(
      `${sheet.name}: ${show(unread.header)} is not read, since ${seemsCapacity(unread.selector, context, claims)}`,
    );
}

/** Marks the sets that the file names. With `axes`, rows that have a position become further sets. Returns the table of those. Without `hasSets`, they are items to pack, which have no capacities. */
export function addExisting(
  sets: Sourced,
  context: Context,
  axes?: readonly string[],
  hasSets = true,
): { table: Table; added: Entry[] } | null {
  const { existing } = context;
  if (!existing || context.isApplied("existing")) return null;
  const { file } = existing;
  context.apply("existing");
  sets.roles.set("existing", file.name);
  const byId = new Map(sets.entries.map((entry) => [plainId(entry.id), entry]));
  const mark = (id: string, place: string): Entry | undefined => {
    if (sets.leftOut?.has(id)) return undefined;
    const entry =
      byId.get(plainId(id)) ??
      refuse(
        place,
        `${show(id)} is none of the sites, so it is not known what it covers${axes ? `: give its ${axes.join(" and ")}` : ""}`,
      );
    entry.existing = true;
    return entry;
  };
  const listed = listedIds(file, byId);
  if (listed) {
    for (const id of listed) mark(id, file.name);
    return null;
  }

  const claims = new Claims(withoutLeftOutRows(existing.open(), context), "sets", context);
  const { sheet } = claims;
  if (!hasSets) claims.release("siteCapacity");
  const capacityColumn = claims.columnOf.get("siteCapacity");
  if (capacityColumn === undefined && hasSets) noteUnreadCapacity(claims);
  if (capacityColumn !== undefined && !sets.roles.has("siteCapacity"))
    sets.roles.set("siteCapacity", sheet.headers[capacityColumn]);
  if (!axes?.every((key) => claims.has(key))) {
    const known = sheet.headers.map((_, column) =>
      column === capacityColumn ? -1 : sheet.column(column).filter((id) => byId.has(plainId(unguard(id)))).length,
    );
    const own = claims.columnOf.get("id");
    const column = own !== undefined && known[own] > 0 ? own : known.indexOf(largest(known));
    const columnOf = new Map([["id", column]]);
    if (capacityColumn !== undefined) columnOf.set("siteCapacity", capacityColumn);
    const mapping: Mapping = { sheet, kind: "sets", columnOf, reasons: new Map(), hasInferredIds: false };
    context.applyMapping(mapping, (key) => key === "siteCapacity" && claims.isNamed(key));
    if (sheet.headers.length === 1 && !isKnownHeader(sheet.headers[0]) && !isIdHeader(sheet.headers[0]))
      context.note(`${sheet.place(-1)}: ${show(sheet.headers[0])} is none of the sites, so it is taken for a header`);
    const table = new Table(mapping, context);
    const capacityAt = table.has("siteCapacity") ? cellReader(table, "siteCapacity", {}) : () => undefined;
    for (let row = 0; row < sheet.rowCount; row++) {
      const site = mark(unguard(sheet.textCell(row, column)), sheet.place(row, column));
      if (site) takeCapacity(site, capacityAt(row), table, row);
    }
    return null;
  }

  claims.inferIds(context.sideSheets.sites !== undefined && !context.isApplied("sites"));
  const table = openTable(claims);
  const { entries } = fromTable(table, ["radius", "siteCapacity", ...axes], {}, false);
  const added: Entry[] = [];
  for (const [row, entry] of entries.entries()) {
    const twin = byId.get(plainId(entry.id));
    if (twin && axes.every((key) => twin[key] === entry[key]) && entry.radius === undefined) {
      twin.existing = true;
      takeCapacity(twin, entry.siteCapacity, table, row);
    } else {
      // Two files may each count their rows from 1.
      while (byId.has(plainId(entry.id))) entry.id = `existing ${entry.id}`;
      byId.set(plainId(entry.id), entry);
      added.push(Object.assign(entry, { existing: true }));
    }
  }
  checkPositions(table, entries, axes as Axes);
  return { table, added };
}
