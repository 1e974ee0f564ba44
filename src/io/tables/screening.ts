/** Opens a mapped table, and looks for rows that are no entries: totals, a survey's test responses, or data in place of a header. */

import { refuse, show } from "../../base/errors.js";
import { enforceSize } from "../../check/sizes.js";
import { isTotalLabel } from "./cells.js";
import type { Claims } from "./claims.js";
import { headerMayBeData } from "./find-header.js";
import { CONTAINERS } from "./headers.js";
import { columnsNamed } from "./lookup.js";
import { someNames } from "./mapping.js";
import { withRepeatsMerged } from "./merged.js";
import { profilesOf } from "./profile.js";
import { settleRuleColumns } from "./rule-columns.js";
import { Table } from "./table.js";

export function openTable(claims: Claims): Table {
  const { kind, sheet, context } = claims;
  const list =
    kind === "knapsacks" || kind === "clusters" ? kind : kind === "sets" || kind === "setRows" ? "sets" : "items";
  if (kind !== "covers" && kind !== "constraints") enforceSize(list, sheet.rowCount, sheet.name);
  context.hasTables = true;
  settleRuleColumns(claims);
  context.applyMapping(claims, (key) => claims.isNamed(key));
  const table = new Table(claims.accept(), context);
  return CONTAINERS.includes(kind) ? table : withRepeatsMerged(table);
}

/** The kinds of response that Qualtrics records beside the real ones. */
const NO_RESPONSE = /^(survey (preview|test)|offline preview|(imported )?spam)$/i;

export function screenRows(table: Table): void {
  const { sheet, context, mapping } = table;
  screenTotals(table);
  if (!Object.values(context.sideSheets).includes(mapping.sheet) && headerMayBeData(sheet, context))
    context.note(
      `${sheet.place(-1)} holds numbers, and is read as the header; if there is none, use ${context.spell("headerRow", 0)}`,
    );
  const [status] = sheet.otherNames(0).length > 0 ? columnsNamed(sheet, "Status") : [];
  const tests = status === undefined ? [] : [...new Set(sheet.column(status))].filter((cell) => NO_RESPONSE.test(cell));
  if (tests.length > 0)
    context.note(
      `${sheet.name}: the responses marked ${someNames(tests)} count too; leave them out by ${context.spell(
        "where",
        tests.map((cell) => `Status!=${cell}`),
      )}`,
    );
}

/** A printed total may be rounded. */
const ROUNDING = 0.005;
const LONGEST_LABEL = 24;
/** A label stands in one of the first few columns. */
const LABEL_COLUMNS = 4;

/** The amount columns in which the row is the sum of those above it, or of all others. */
function summedColumns(table: Table, row: number, amounts: readonly string[]): string[] {
  return amounts.filter((key) => {
    let [above, below] = [0, 0];
    for (let other = 0; other < table.rowCount; other++) {
      if (other < row) above += table.tryNumber(other, key) || 0;
      if (other > row) below += table.tryNumber(other, key) || 0;
    }
    const cellValue = table.tryNumber(row, key);
    return [above, above + below].some((total) => total > 0 && Math.abs(total - cellValue) <= ROUNDING * total);
  });
}

/** A row of totals would otherwise be packed like any other. */
function screenTotals(table: Table): void {
  const { sheet, rowCount, context } = table;
  const amounts = ["profit", "cost", "capacity"].filter((key) => table.has(key));
  const idColumns = ["id", "set", "item"].flatMap((key) => table.columnOf.get(key) ?? []);
  const texts = profilesOf(sheet)
    .slice(0, LABEL_COLUMNS)
    .filter(({ values }) => !values)
    .map(({ column }) => column);
  const labels = [...new Set([...idColumns, 0, ...texts])];
  const last = rowCount - 1;
  const refuseTotal = (row: number, column: number): never => {
    const subject = sheet.cell(row, column) === "" ? "is empty, and the row" : show(sheet.cell(row, column));
    return refuse(
      sheet.place(row, column),
      `${subject} looks like a total row: ${table.leavingOut(row, column)}; rename it if it is a real entry`,
      "total-row",
      "where",
    );
  };
  for (const column of labels) {
    for (let row = 0; row < rowCount; row++) {
      if (sheet.end(row, column) - sheet.start(row, column) > LONGEST_LABEL || !isTotalLabel(sheet.cell(row, column)))
        continue;
      const endsTable = row === last && row > 0 && table.kind !== "covers" && column === labels[0];
      if (endsTable || summedColumns(table, row, amounts).length > 0) refuseTotal(row, column);
      break;
    }
  }
  if (last < 2 || amounts.length === 0 || table.kind === "covers") return;
  if (summedColumns(table, last, amounts).length < amounts.length) return;
  const [label] = [...idColumns, ...texts];
  if (label !== undefined && /^$|\b(total|sum|all)\b|^Σ/i.test(sheet.cell(last, label))) refuseTotal(last, label);
  // In a short column, such a sum is often chance.
  if (last * amounts.length >= 6)
    context.note(
      `${sheet.place(last)} is the sum of the rows above it, but is read as an entry; ${table.leavingOut(last, label ?? table.require(amounts[0]))}`,
    );
}
