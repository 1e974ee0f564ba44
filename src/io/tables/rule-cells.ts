/** The cells of the columns `requires`, `together`, `group` and `count`, and of a group's target. */

import { tally } from "../../base/collections.js";
import { abridge, show } from "../../base/errors.js";
import type { KeyColumn } from "../draft.js";
import { isPlaceholder } from "./cells.js";
import { folded } from "./lookup.js";
import { readNumber } from "./numbers.js";
import { idFinder } from "./references.js";
import type { Sheet } from "./sheet.js";
import { Spellings } from "./spellings.js";
import type { Table } from "./table.js";

/** The rows that a rule may name. */
export interface NamedRows {
  readonly ids: readonly string[];
  readonly otherKeys?: () => readonly KeyColumn[];
}

/** By row: the ids that it requires. A 0 or a word such as "none" stands for no id, unless it is one. */
export function readPrerequisites(table: Table, { ids, otherKeys = () => [] }: NamedRows): (string[] | undefined)[] {
  const names = new Set([...ids, ...otherKeys().flatMap(({ cells }) => cells)]);
  const isNone = (entry: string): boolean => !names.has(entry) && (isPlaceholder(entry) || /^0(\.0)?$/.test(entry));
  const lists = table.lists("requires", names).map((list = []) => {
    const entries = list.map(String);
    return entries.length === 1 && isNone(entries[0]) ? [] : entries;
  });
  const say = (remark: string): void => table.context.note(`${table.place(-1, "requires")} ${remark}`);
  const find = idFinder(lists.flat(), ids, otherKeys, say);
  return lists.map((list) => (list.length > 0 ? list.map((entry) => find(entry) ?? entry) : undefined));
}

/** By row: its label, with one spelling for each. */
export function readLabelCells(table: Table, key: "group" | "together"): (string | undefined)[] {
  const { context } = table;
  const spellings = new Spellings(context, [], true);
  const settled = new Map<string, string | undefined>();
  if (key === "together") noteSplitLabels(table);
  return table.texts(key).map((cell, row) => {
    if (cell === undefined || settled.has(cell)) return cell && settled.get(cell);
    const place = (): string => table.place(row, key);
    const isEmpty = key === "together" && isPlaceholder(cell);
    if (isEmpty) context.note(`${place()}: ${show(cell)} is read as an empty cell, so it ties no rows together`);
    return settled.set(cell, isEmpty ? undefined : spellings.settle(cell, place)).get(cell);
  });
}

/** A row that `where` leaves out is not in the instance, so it cannot hold back the others with its label. */
function noteSplitLabels(table: Table): void {
  const { sheet, context } = table;
  if (!sheet.unfiltered) return;
  const column = table.require("together");
  const labelsOf = (rows: Sheet): string[] => rows.column(column).filter((cell) => cell !== "" && !isPlaceholder(cell));
  const [all, kept] = [sheet.unfiltered, sheet].map((rows) => tally(labelsOf(rows).map(folded)));
  const split = new Set(labelsOf(sheet).filter((label) => all.get(folded(label)) !== kept.get(folded(label))));
  if (split.size > 0)
    context.note(
      `${table.place(-1, "together")}: ${context.spell("where")} leaves out some of the rows with the label ${abridge([...split].map(show))}, and the others may go without them; to hold them all back, mark those rows as excluded`,
    );
}

export const UNLIMITED = /^(unlimited|inf(inity)?|∞)$/i;

export function isUnlimited(table: Table, row: number): boolean {
  const isWord = Number.isNaN(table.tryNumber(row, "count"));
  return isWord && UNLIMITED.test(table.sheet.cell(row, table.require("count")));
}

/** An amount, or a percentage as its text. No percentage reaches the thousands, so a comma in one is its decimal mark. */
export function readTarget(table: Table, row: number, key: string): number | string | undefined {
  const cell = table.sheet.cell(row, table.require(key));
  if (!cell.endsWith("%")) return table.number(row, key);
  const share = readNumber(cell.slice(0, -1).replace(",", "."), ".");
  return Number.isNaN(share) ? cell : `${share}%`;
}
