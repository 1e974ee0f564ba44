/** Tells `onTable` how each table was read. */

import type { Context } from "./context.js";
import { Claims } from "./tables/claims.js";
import type { TableKind } from "./tables/headers.js";
import { selectorOf } from "./tables/lookup.js";
import { rolesByColumn } from "./tables/mapping.js";
import { axesOf } from "./tables/positions.js";
import type { Sheet } from "./tables/sheet.js";

const SHOWN_ROWS = 6;

export function firstRows(sheet: Sheet): string[][] {
  return Array.from({ length: Math.min(SHOWN_ROWS, sheet.rowCount) }, (_, row) =>
    sheet.headers.map((_header, column) => sheet.cell(row, column)),
  );
}

/** The roles that a table's headers name, before the reader has settled its mapping. */
function claimsByHeader(table: string, sheet: Sheet, context: Context): Claims {
  if (table === "sites" || table === "existing") return new Claims(sheet, "sets", context);
  if (table !== "input" && table !== "items") return new Claims(sheet, table as TableKind, context);
  const points = new Claims(sheet, "points", context);
  return axesOf(points) || sheet === context.sideSheets.items ? points : new Claims(sheet, "items", context);
}

export function describeTables(context: Context): void {
  const { onTable } = context.options;
  for (const { table, sheet, mapping } of onTable ? context.tables.byOrigin.values() : []) {
    const roles = rolesByColumn(mapping ?? claimsByHeader(table, sheet, context));
    onTable?.({
      table,
      name: sheet.name,
      delimiter: sheet.origin.delimiter,
      headerRow: sheet.origin.headerLine,
      decimal: context.decimalOf(sheet),
      rowCount: sheet.rowCount,
      columns: sheet.headers.map((header, column) => ({
        header,
        selector: selectorOf(sheet, column),
        roles: roles.get(column) ?? [],
      })),
      isMapped: mapping !== undefined,
      rows: firstRows(sheet),
    });
  }
}
