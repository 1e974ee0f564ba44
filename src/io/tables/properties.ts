/** The option `keepProperties`: each entry keeps all that its row says, so that a plan in GeoJSON can give it back. */

import type { Entry } from "../draft.js";
import { selectorOf } from "./lookup.js";
import type { Sheet } from "./sheet.js";
import type { Table } from "./table.js";

/** A column becomes numbers only if that loses nothing, as it would of the postcode 01067, or of 1.500 beside decimal commas. */
function valuesOf(sheet: Sheet, column: number): (string | number | null)[] {
  const cells = sheet.column(column);
  const mayHavePoint = sheet.origin.delimiter !== ";";
  const isPlain = (cell: string): boolean =>
    cell === "" || (/^-?[\d.]+$/.test(cell) && String(Number(cell)) === cell && (mayHavePoint || !cell.includes(".")));
  const areNumbers = cells.every(isPlain);
  return cells.map((cell) => (cell === "" ? null : areNumbers ? Number(cell) : cell));
}

export function addProperties({ sheet, context, mapping }: Table, entries: readonly Entry[]): void {
  const { properties } = sheet.origin;
  if (!(context.options.keepProperties ?? properties !== undefined)) return;
  if (properties) {
    for (const [row, entry] of entries.entries()) entry.properties = properties[sheet.rowNumber(row) - 1];
    return;
  }
  const positions = ["lat", "lon"].map((key) => mapping.columnOf.get(key));
  const leftOut = new Set([...positions, ...(mapping.body?.columns ?? [])]);
  const columns = [...sheet.headers.keys()]
    .filter((column) => sheet.headers[column] !== "" && !leftOut.has(column))
    .map((column) => [selectorOf(sheet, column), valuesOf(sheet, column)] as const);
  for (const [row, entry] of entries.entries())
    entry.properties = Object.fromEntries(columns.map(([header, values]) => [header, values[row]]));
}
