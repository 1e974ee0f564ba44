/** Finds a row of totals, which would otherwise be packed like any other. */
import { refuse, show } from "../../base/errors.js";
import { isTotalLabel } from "./cells.js";
import { holdsNumbers } from "./contents.js";
import type { Table } from "./table.js";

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

export function screenTotals(table: Table): void {
  const { sheet, rowCount } = table;
  const amounts = ["profit", "cost", "capacity"].filter((key) => table.has(key));
  const idColumns = ["id", "set", "item"].flatMap((key) => table.columnOf.get(key) ?? []);
  const labels = [...idColumns, ...[...new Set([0, ...table.unread])].filter((at) => at < LABEL_COLUMNS)];
  const last = rowCount - 1;
  const advice = "looks like a total row: delete it, or rename it if it is a real entry";
  for (const column of new Set(labels)) {
    for (let row = 0; row < rowCount; row++) {
      if (sheet.end(row, column) - sheet.start(row, column) > LONGEST_LABEL) continue;
      const cell = sheet.cell(row, column);
      if (!isTotalLabel(cell)) continue;
      const endsTable = row === last && row > 0 && table.kind !== "covers" && column === labels[0];
      if (endsTable || summedColumns(table, row, amounts).length > 0)
        refuse(sheet.place(row, column), `${show(cell)} ${advice}`);
      break;
    }
  }
  if (last < 2 || amounts.length === 0 || table.kind === "covers") return;
  if (summedColumns(table, last, amounts).length < amounts.length) return;
  const label = labels.find((at) => idColumns.includes(at) || !holdsNumbers(sheet, at));
  const text = label === undefined ? undefined : sheet.cell(last, label);
  if (text === "") refuse(sheet.place(last, label), `is empty, and the row ${advice}`);
  if (text !== undefined && /\b(total|sum|all)\b|^Σ/i.test(text))
    refuse(sheet.place(last, label), `${show(text)} ${advice}`);
  // In a short column, such a sum is often chance.
  if (last * amounts.length >= 6)
    table.context.note(
      `${sheet.place(last)} is the sum of the rows above it, but is read as an entry; delete it if it is a total`,
    );
}
