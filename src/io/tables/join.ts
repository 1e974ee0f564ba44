/** The side tables of the options `items` and `sites`, joined by id to what the input itself gave. */

import { largest } from "../../base/arrays.js";
import { refuse, show } from "../../base/errors.js";
import type { Id } from "../../model/instance.js";
import { isMoney } from "../assign/measures.js";
import type { Context } from "../context.js";
import { type Draft, type Entry, listOf, type Sourced } from "../draft.js";
import { counted } from "../figures.js";
import { Claims } from "./claims.js";
import { knownIdsOf } from "./coverage.js";
import { unguard } from "./formulas.js";
import { someNames } from "./mapping.js";
import { holdsAmounts } from "./profile.js";
import { fromTable, keysIn, POSITION_KEYS, RULE_KEYS } from "./rows.js";
import { openTable, screenRows } from "./screening.js";
import type { Sheet } from "./sheet.js";
import { requireAgreement } from "./site-columns.js";
import { plainId } from "./spellings.js";
import type { Table } from "./table.js";

/** Returns the tables that were joined. Sites that have taken the place of sets.csv are not among them. */
export function joinTables(draft: Draft, context: Context): Table[] {
  const { items, sites } = context.sideSheets;
  return [
    ...(items ? [joinSideItems(draft, items, context)] : []),
    ...(sites && !context.isApplied("sites") ? [joinSites(draft, new Claims(sites, "sets", context))] : []),
  ];
}

/** Earlier releases read only a worth or a group from this table. Beside one of those, quantities count only if the user names them. */
function joinSideItems(draft: Draft, sheet: Sheet, context: Context): Table {
  const [goods, points] = [new Claims(sheet, "items", context), new Claims(sheet, "points", context)];
  const hasCounts = !draft.sets && goods.has("count");
  const isOrder = hasCounts && (goods.isNamed("count") || !(points.has("profit") || points.has("group")));
  if (context.isAssign || isOrder) return joinGoods(draft, goods);
  if (hasCounts) {
    const { column, selector } = goods.profile("count");
    points.release("count");
    points.reasons.set(column, {
      text: `beside a worth, it gives the copies only with ${context.spell("columns", { count: selector })}`,
    });
  }
  return joinItems(draft, points);
}

/** A table that says more of the items to pack, such as an order with the quantity of each part. */
function joinGoods(draft: Draft, claims: Claims): Table {
  const { context, sheet } = claims;
  const items = draft.items as Sourced;
  const keys = ["profit", "cost", "uses", "count", "group", ...POSITION_KEYS];
  const hasMoney = context.isAssign && claims.has("cost") && !claims.isNamed("cost") && isMoney(claims.profile("cost"));
  if (hasMoney && items.roles.has("cost")) {
    const taking = context.spell("columns", { cost: claims.profile("cost").selector });
    claims.release("cost", {
      text: `it seems to be money, and replaces ${show(items.roles.get("cost"))} only with ${taking}`,
    });
  }
  const table = openSide(claims, keys, items, "item");
  if (keysIn(table, keys).length === 0) table.require("count");
  const side = fromTable(table, keys);
  const blank = table.has("count") ? side.entries.findIndex(({ count }) => count === undefined) : -1;
  if (blank >= 0) table.refuseRow(blank, "count", "is empty, but every row needs a quantity");
  const { unlisted, unknown } = merge(items, side, context);
  if (unknown.length > 0)
    table.refuseRow(side.entries.indexOf(unknown[0]), "id", `${show(unknown[0].id)} is not in ${context.name}`);
  const zeroed = ["count", "profit"].filter((key) => table.has(key));
  for (const entry of unlisted) for (const key of zeroed) entry[key] = 0;
  for (const entry of table.has("count") && table.has("cost") ? unlisted : []) entry.cost ??= 0;
  const missing = idsOf(unlisted).filter((id) => !side.leftOut?.has(id));
  const outcome = table.has("count") ? ", so each has no copies" : table.has("profit") ? ", so each is worth 0" : "";
  if (missing.length > 0) context.note(`${sheet.name} has no row for ${someOf(missing, "item")}${outcome}`);
  draft.items = {
    ...items,
    place(index, key) {
      const row = side.entries.findIndex(({ id }) => plainId(id) === plainId(items.entries[index].id));
      return row >= 0 && table.has(key) ? side.place(row, key) : items.place(index, key);
    },
  };
  context.apply("items");
  return table;
}

/** Opens a side table for these keys. Its id column is the one that names the most of the list's ids, whatever its header. */
function openSide(claims: Claims, keys: readonly string[], list: Sourced, noun: string): Table {
  const { sheet, context } = claims;
  const known = new Set(list.entries.map(({ id }) => plainId(id)));
  const own = claims.has("id") ? [claims.profile("id").column] : [];
  const taken = claims.usedColumns;
  const columns = claims.isNamed("id")
    ? own
    : [...own, ...[...sheet.headers.keys()].filter((column) => !taken.has(column))];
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
    const found = columns.length > 0 ? someNames(sheet.column(columns[0], 3)) : "no column of ids";
    refuse(
      sheet.name,
      `has no id in common with the ${noun}s of ${context.name}: it has ${found}, and they are ${someNames([...known].slice(0, 3))}`,
      "unknown-id",
    );
  }
  // A column of small amounts may match numbered ids by chance, so a header that says "id" is trusted if it matches at all.
  if (own.length === 0 || shared[0] === 0) claims.assign("id", columns[shared.indexOf(largest(shared))]);
  for (const key of [...claims.columnOf.keys()].filter(
    (role) => !["id", "where", ...keys].includes(role.split(".")[0]),
  )) {
    const isPosition = POSITION_KEYS.includes(key);
    claims.release(
      key,
      isPosition
        ? { text: "the input has positions", isHarmless: true }
        : { text: `the role ${key} is not read from a side table of ${noun}s` },
    );
  }
  const table = openTable(claims);
  screenRows(table);
  return table;
}

/** Copies each row onto the entry with its id. Returns the entries without a row, and the rows without an entry. */
function merge(list: Sourced, side: Sourced, { spell }: Context): { unlisted: Entry[]; unknown: Entry[] } {
  const rows = new Map<string, Entry>();
  for (const [at, row] of side.entries.entries()) {
    if (rows.has(plainId(row.id)))
      refuse(
        side.place(at, "id"),
        `${show(row.id)} is repeated; ${spell("mergeRepeats")} makes one entry of its rows`,
        "repeated-id",
        "mergeRepeats",
      );
    rows.set(plainId(row.id), row);
  }
  for (const key of (["siteCapacity", "load"] as const).filter((own) => side.roles.has(own)))
    for (const entry of list.entries) {
      const row = rows.get(plainId(entry.id));
      if (row) requireAgreement(entry, key, row[key], () => side.place(side.entries.indexOf(row), key));
    }
  const unlisted = list.entries.filter((entry) => {
    const { id: _, uses, properties, ...fields } = rows.get(plainId(entry.id)) ?? ({ id: "" } as Entry);
    Object.assign(entry, fields, uses ? { uses: Object.assign(Object.create(null), entry.uses, uses) } : {});
    if (properties) entry.properties = { ...properties, ...(entry.properties as object) };
    return !rows.has(plainId(entry.id));
  });
  for (const { id } of list.entries) rows.delete(plainId(id));
  for (const [key, header] of side.roles) list.roles.set(key, header);
  return { unlisted, unknown: [...rows.values()].filter(({ id }) => !list.leftOut?.has(id)) };
}

/** "3 sets (a, b, c)". */
export function someOf(ids: readonly string[], noun: string): string {
  return `${counted(ids.length, noun)} (${someNames(ids, 3)})`;
}

const idsOf = (entries: readonly Entry[]): string[] => entries.map(({ id }) => id);

function joinItems(draft: Draft, claims: Claims): Table {
  const { context, sheet } = claims;
  const named = (): Entry[] =>
    [...new Set(draft.sets?.entries.flatMap((set) => set.items as Id[]).map(String))].map((id) => ({ id }));
  const items = draft.items ?? listOf(named(), context.name, draft.sets?.roles.get("items") ?? "listed");
  const keys = ["profit", "load", "need", "group", ...POSITION_KEYS.filter((key) => !items.roles.has(key))];
  const table = openSide(claims, keys, items, "item");
  // A table that only sorts the items into groups, or gives their loads, leaves their profits as they are.
  const givesWorth =
    !(table.has("group") || table.has("load")) ||
    table.has("need") ||
    table.has("profit") ||
    (!claims.isNamed("group") && !claims.isNamed("load") && claims.open.some(holdsAmounts));
  if (givesWorth && !table.has("need")) table.require("profit");
  const side = fromTable(table, keys);
  const { unlisted, unknown } = merge(items, side, context);
  for (const entry of table.has("profit") ? [] : [...items.entries, ...unknown]) entry.profit ??= 1;
  for (const entry of givesWorth ? unlisted : []) entry.profit = 0;
  const missing = idsOf(unlisted).filter((id) => !side.leftOut?.has(id));
  if (missing.length > 0 && (givesWorth || table.has("group")))
    context.note(
      `${sheet.name} has no row for ${someOf(missing, "item")}, so each is ${givesWorth ? "worth 0" : "in no group"}`,
    );
  const areAdded = draft.sets !== undefined && givesWorth;
  if (unknown.length > 0) {
    const leaving = table.leavingOut(side.entries.indexOf(unknown[0]), table.require("id"));
    const outcome = areAdded
      ? `so nothing ${context.isNearest ? "can serve" : "covers"} them; ${leaving}`
      : "which are left out";
    context.note(`${sheet.name} has ${someOf(idsOf(unknown), "item")} that ${context.name} lacks, ${outcome}`);
  }
  const count = items.entries.length;
  draft.items = {
    ...items,
    formerIds: unknown.length > 0 ? undefined : items.formerIds,
    entries: areAdded ? [...items.entries, ...unknown] : items.entries,
    place: (index, key) =>
      index < count ? items.place(index, key) : side.place(side.entries.indexOf(unknown[index - count]), key),
  };
  context.apply("items");
  return table;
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

function joinSites(draft: Draft, claims: Claims): Table {
  const { context, sheet } = claims;
  const sets = (draft.sets ?? draft.items) as Sourced;
  const keys = [
    "cost",
    "uses",
    "maxPer",
    "minPer",
    ...(draft.sets ? ["siteCapacity"] : []),
    ...RULE_KEYS,
    ...POSITION_KEYS.filter((key) => !sets.roles.has(key)),
  ];
  const table = openSide(claims, keys, sets, "set");
  const side = fromTable(table, keys, { ...knownIdsOf(draft), requires: { ids: idsOf(sets.entries) } });
  const { unlisted, unknown } = merge(sets, side, context);
  if (unlisted.length > 0 && !sets.roles.has("cost")) for (const entry of sets.entries) entry.cost = 1;
  ruleOutUnlisted(unlisted, sheet.name, "set", context);
  const required = unknown.find((row) => row.required);
  if (required) refuse(sheet.name, `${show(required.id)} is required, but is not in ${context.name}`);
  if (unknown.length > 0)
    context.note(`${sheet.name} has ${someOf(idsOf(unknown), "set")} that ${context.name} lacks, which are left out`);
  context.apply("sites");
  return table;
}
