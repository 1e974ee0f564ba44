/** Finds the column that names the rows, in a table that has no header such as `id` or `name`. */

import { unguard } from "./formulas.js";
import { isIdHeader } from "./headers.js";
import { profilesOf } from "./profile.js";
import type { Sheet } from "./sheet.js";

const NAMES_ROWS =
  /(^|[\s_.-])name$|[a-z]Name$|^(geoid\d*|fips|gid|uuid|guid|sku|(resp|respondent|case|osm|stop|node|store)id)$/i;

/** Whether a column has a different value in every row. */
export function isKey(sheet: Sheet, column: number): boolean {
  const seen = new Set<string>([""]);
  for (let row = 0; row < sheet.rowCount; row++)
    if (seen.add(unguard(sheet.cell(row, column))).size !== row + 2) return false;
  return true;
}

/** With `takesAnyText`, a column of text will do under any header. That is for rows that a side table must be joined to. */
export function idColumnAmong(sheet: Sheet, columns: readonly number[], takesAnyText: boolean): number | undefined {
  const profiles = columns.map((column) => profilesOf(sheet)[column]).filter(({ kind }) => kind !== "flag");
  const named = profiles.filter(
    ({ header }) =>
      (isIdHeader(header) && !/^(number|unnamed.*)$|\s(number|index)$/i.test(header)) || NAMES_ROWS.test(header),
  );
  const texts = takesAnyText ? profiles.filter(({ kind }) => kind === "id") : [];
  return [...named, ...texts].find(({ column }) => isKey(sheet, column))?.column;
}
