/**
 * Settles whether the headers `requires`, `together` and `group` have their roles. They are everyday words, so a table may use them
 * for something else, such as the options of a matrix or one side of its pairs.
 */

import { readFlag } from "./cells.js";
import type { Claims } from "./claims.js";
import { unguard } from "./formulas.js";
import { COLUMNS, isClaimedLast } from "./headers.js";
import { columnsBy } from "./lookup.js";
import { isFlagCell } from "./profile.js";
import { otherKeysOf, withoutPointZero } from "./references.js";
import { UNLIMITED } from "./rule-cells.js";
import type { Sheet } from "./sheet.js";

export function settleRuleColumns(claims: Claims): void {
  const { sheet, kind, context, body } = claims;
  for (const key of Object.keys(COLUMNS[kind]).filter((own) => isClaimedLast(own, kind))) {
    const [column] = columnsBy(sheet, "plain", key).filter(
      (own) => claims.hasNoRole(own) && !body?.columns.includes(own),
    );
    if (column === undefined || claims.has(key) || !context.reads(key, sheet)) continue;
    if (key !== "group" || labelsEachItemOnce(claims, column)) claims.assign(key, column);
  }
  if (claims.has("requires") && !claims.isNamed("requires")) screenRequires(claims);
  if (claims.has("together") && !claims.isNamed("together") && holdsYesAndNo(claims.profile("together").cells))
    claims.release("together", { text: "it holds yes and no, not a label for each order" });
  if (kind === "knapsacks" && claims.has("count") && !claims.isNamed("count") && !context.isAssign) screenCount(claims);
}

/** Earlier releases did not read a knapsack's `count`, so a table may use that header for something else. */
function screenCount(claims: Claims): void {
  const { cells } = claims.profile("count");
  if (!cells.every((cell) => /^\d+([.,]0+|([.,\s]\d{3})+)?$/.test(cell) || UNLIMITED.test(cell)))
    claims.release("count", { text: 'a count is a whole number, 0 or more, or "unlimited"' });
}

/** Where an item has several rows, a column in which they differ describes something else. */
function labelsEachItemOnce({ sheet, kind, columnOf, context }: Claims, column: number): boolean {
  const itemColumn = columnOf.get(kind === "covers" ? "item" : "id");
  if (itemColumn === undefined || (kind !== "covers" && !context.options.mergeRepeats)) return true;
  const labels = new Map<string, string>();
  for (let row = 0; row < sheet.rowCount; row++) {
    const [item, label] = [sheet.cell(row, itemColumn), sheet.cell(row, column)];
    if ((labels.get(item) ?? label) !== label) return false;
    labels.set(item, label);
  }
  return true;
}

/** Single letters may well be labels, and so may a 1 among empty cells. */
function holdsYesAndNo(cells: readonly string[]): boolean {
  const isNo = (cell: string): boolean => cell === "0" || (cell.length > 1 && readFlag(cell) === false);
  return cells.every(isFlagCell) && cells.some(isNo);
}

function idsIn(sheet: Sheet, column: number | undefined): Set<string> {
  const whole = sheet.unfiltered ?? sheet;
  return new Set(
    column === undefined
      ? Array.from({ length: whole.rowCount }, (_, row) => String(row + 1))
      : whole.column(column).map(unguard),
  );
}

/** A column of yes and no is left open, to be refused as a slip for `required`. Beside that header, it may hold remarks. */
function screenRequires(claims: Claims): void {
  const cells = claims.profile("requires").cells.filter((cell) => cell !== "-");
  if (cells.length === 0) return;
  const ids = idsIn(claims.sheet, claims.columnOf.get(claims.kind === "covers" ? "set" : "id"));
  for (const cell of otherKeysOf(claims, claims.sheet).flatMap(({ cells: own }) => own)) ids.add(cell);
  const isId = (part: string): boolean => ids.has(unguard(part)) || ids.has(withoutPointZero(part));
  const namesRow = (cell: string): boolean =>
    isId(cell) || cell.split(/\s*[;|,\n"'[\]]\s*/).some((part) => isId(part) || part.split(/\s+/).every(isId));
  const areFlags = cells.every(isFlagCell) && !cells.every(namesRow);
  if (claims.has("required") && (areFlags || !cells.some(namesRow)))
    claims.release("requires", { text: "it does not list the ids of other rows" });
  else if (areFlags) claims.release("requires");
}
