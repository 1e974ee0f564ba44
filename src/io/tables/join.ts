/** The side tables of `--items` and `--sites`, joined by id to what the input itself gave. */

import { largest } from "../../base/arrays.js";
import { abridge, refuse, show } from "../../base/errors.js";
import type { Id } from "../../model/instance.js";
import type { Context } from "../context.js";
import { type Draft, type Entry, listOf, type Sourced } from "../draft.js";
import { counted } from "../output/wording.js";
import { unguard } from "./formulas.js";
import { plainHeader } from "./headers.js";
import { releaseOtherUses } from "./instance.js";
import { enforceRowLimit, fromTable, POSITION_KEYS, RULE_KEYS } from "./rows.js";
import { plainId } from "./spellings.js";
import { Table } from "./table.js";
import { screenTotals } from "./totals.js";
import { noteIneffectiveHeaders, noteOnes } from "./unread.js";

export function joinTables(draft: Draft, context: Context): void {
  const { items, sites } = context.sideSheets;
  if (items) joinItems(draft, new Table(items, "points", context));
  if (sites) joinSites(draft, new Table(sites, "sets", context));
}

/** Opens a side table. Its id column is the one that names the most of the list's ids, whatever its header. */
function openSide(table: Table, list: Sourced, noun: string): void {
  const { sheet, columnOf, context } = table;
  const known = new Set(list.entries.map(({ id }) => plainId(id)));
  const idColumn = columnOf.get("id");
  const isNamed =
    idColumn !== undefined &&
    plainHeader(sheet.headers[idColumn], true) === plainHeader(context.columns.get("id") ?? "", true);
  const taken = new Set(columnOf.values());
  const others = [...sheet.headers.keys()].filter((column) => !taken.has(column));
  const columns = isNamed ? [idColumn] : [...(idColumn === undefined ? [] : [idColumn]), ...others];
  const shared = columns.map(
    (column) =>
      new Set(
        sheet
          .column(column)
          .map((cell) => plainId(unguard(cell)))
          .filter((id) => known.has(id)),
      ).size,
  );
  if (largest(shared) === 0) {
    const some = (ids: readonly string[]): string => abridge(ids.slice(0, 3).map(show));
    const found = columns.length > 0 ? some(sheet.column(columns[0], 3)) : "no column of ids";
    refuse(
      sheet.name,
      `has no id in common with the ${noun}s of ${context.name}: it has ${found}, and they are ${some([...known])}`,
    );
  }
  // A column of small amounts may match numbered ids by chance, so a header that says "id" is trusted if it matches at all.
  const isTrusted = idColumn !== undefined && shared[0] > 0;
  columnOf.set("id", isTrusted ? idColumn : columns[shared.indexOf(largest(shared))]);
  enforceRowLimit(table);
  releaseOtherUses(table);
  screenTotals(table.accept());
  noteIneffectiveHeaders(table);
}

/** Copies each row onto the entry with its id. Returns the entries without a row, and the rows without an entry. */
function merge(list: Sourced, side: Sourced): { unlisted: Entry[]; unknown: Entry[] } {
  const rows = new Map<string, Entry>();
  for (const [at, row] of side.entries.entries()) {
    if (rows.has(plainId(row.id))) refuse(side.place(at, "id"), `${show(row.id)} is repeated; each id needs one row`);
    rows.set(plainId(row.id), row);
  }
  const unlisted = list.entries.filter((entry) => {
    const { id: _, uses, ...fields } = rows.get(plainId(entry.id)) ?? ({ id: "" } as Entry);
    Object.assign(entry, fields, uses ? { uses: Object.assign(Object.create(null), entry.uses, uses) } : {});
    return !rows.delete(plainId(entry.id));
  });
  for (const [key, header] of side.roles) list.roles.set(key, header);
  return { unlisted, unknown: [...rows.values()] };
}

/** "3 sets (a, b, c)". */
export function someOf(ids: readonly string[], noun: string): string {
  return `${counted(ids.length, noun)} (${abridge(ids.slice(0, 4).map(show).concat(ids.slice(4)), 3)})`;
}

const idsOf = (entries: readonly Entry[]): string[] => entries.map(({ id }) => id);

function joinItems(draft: Draft, table: Table): void {
  const { context, sheet } = table;
  const named = (): Entry[] =>
    [...new Set(draft.sets?.entries.flatMap((set) => set.items as Id[]).map(String))].map((id) => ({ id }));
  const items = draft.items ?? listOf(named(), context.name, draft.sets?.roles.get("items") ?? "listed");
  openSide(table, items, "item");
  if (!table.has("need")) table.require("profit");
  const side = fromTable(table, ["profit", "need", ...POSITION_KEYS.filter((key) => !items.roles.has(key))]);
  const { unlisted, unknown } = merge(items, side);
  for (const entry of table.has("profit") ? [] : [...items.entries, ...unknown]) entry.profit ??= 1;
  for (const entry of unlisted) entry.profit = 0;
  if (unlisted.length > 0)
    context.note(`${sheet.name} has no row for ${someOf(idsOf(unlisted), "item")}, so each is worth 0`);
  if (unknown.length > 0) {
    const outcome = draft.sets ? "so nothing covers them" : "which are left out";
    context.note(`${sheet.name} has ${someOf(idsOf(unknown), "item")} that ${context.name} lacks, ${outcome}`);
  }
  const count = items.entries.length;
  draft.items = {
    ...items,
    formerIds: unknown.length > 0 ? undefined : items.formerIds,
    entries: draft.sets ? [...items.entries, ...unknown] : items.entries,
    place: (index, key) =>
      index < count ? items.place(index, key) : side.place(side.entries.indexOf(unknown[index - count]), key),
  };
  context.apply("items");
}

/** A set that the side file lacks has no known cost, so it is ruled out. */
export function ruleOutUnlisted(
  unlisted: readonly Entry[],
  file: string,
  noun: string,
  context: Context,
  lack = "nothing on",
): void {
  for (const entry of unlisted) {
    if (entry.required) refuse(file, `has ${lack} ${show(entry.id)}, which is required`);
    Object.assign(entry, { cost: 0 }, entry.existing ? {} : { excluded: true });
  }
  if (unlisted.length > 0) context.note(`${file} has ${lack} ${someOf(idsOf(unlisted), noun)}, which cannot be chosen`);
}

function joinSites(draft: Draft, table: Table): void {
  const { context, sheet } = table;
  const sets = (draft.sets ?? draft.items) as Sourced;
  openSide(table, sets, "set");
  if (table.has("radius"))
    context.note(
      `${sheet.name}: the column ${show(table.header("radius"))} is not read, since --radius settles the reach here`,
    );
  if (!sets.roles.has("cost")) noteOnes("cost", [table]);
  const known = {
    onlyKnapsacks: new Set(idsOf(draft.knapsacks?.entries ?? [])),
    onlyClusters: new Set(idsOf(draft.clusters?.entries ?? [])),
  };
  const positions = POSITION_KEYS.filter((key) => !sets.roles.has(key));
  const { unlisted, unknown } = merge(sets, fromTable(table, ["cost", "uses", ...RULE_KEYS, ...positions], known));
  if (unlisted.length > 0 && !sets.roles.has("cost")) for (const entry of sets.entries) entry.cost = 1;
  ruleOutUnlisted(unlisted, sheet.name, "set", context);
  const required = unknown.find((row) => row.required);
  if (required) refuse(sheet.name, `${show(required.id)} is required, but is not in ${context.name}`);
  if (unknown.length > 0)
    context.note(`${sheet.name} has ${someOf(idsOf(unknown), "set")} that ${context.name} lacks, which are left out`);
  context.apply("sites");
}
