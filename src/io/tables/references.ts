/** Cells that name the rows of a table, by their ids or by another column that tells the rows apart, such as a code beside a name. */

import { show } from "../../base/errors.js";
import type { KeyColumn } from "../draft.js";
import { unguard } from "./formulas.js";
import { isIdHeader, NAME, NAMES_ROWS } from "./headers.js";
import type { Mapping } from "./mapping.js";
import { isKey, profilesOf } from "./profile.js";
import type { Sheet } from "./sheet.js";
import { plainId } from "./spellings.js";

/** The columns without a role that could have been the ids. `sheet` may be the mapping's with fewer rows. */
export function otherKeysOf({ columnOf, reasons }: Mapping, sheet: Sheet): KeyColumn[] {
  const taken = new Set([...columnOf.values(), ...reasons.keys()]);
  return profilesOf(sheet)
    .filter(({ header, plain }) => isIdHeader(header) || NAMES_ROWS.test(header) || NAME.includes(plain))
    .filter(({ column }) => !taken.has(column) && isKey(sheet, [column]))
    .map(({ header, column }) => ({ header, cells: sheet.column(column).map(unguard) }));
}

/** A program may write the id 3 as 3.0 in a column with gaps. */
export const withoutPointZero = (cell: string): string => cell.replace(/^(\d+)[.,]0$/, "$1");

/** Finds the row that a cell names. */
function rowFinder(cells: readonly string[]): (cell: string) => number | undefined {
  const rows = new Map(cells.map((cell, row) => [plainId(cell), row]));
  return (cell) => rows.get(plainId(cell)) ?? rows.get(withoutPointZero(cell));
}

/**
 * Gives the id that each of `references` means, or `undefined`. They all go by one column, which is another than that of the ids only
 * if it has more of them. `say` then hears the end of a note.
 */
export function idFinder(
  references: readonly string[],
  ids: readonly string[],
  otherKeys: () => readonly KeyColumn[],
  say: (remark: string) => void,
): (reference: string) => string | undefined {
  const trial = ({
    header,
    cells,
  }: KeyColumn): { header: string; find: ReturnType<typeof rowFinder>; hits: number } => {
    const find = rowFinder(cells);
    return { header, find, hits: references.filter((reference) => find(reference) !== undefined).length };
  };
  const own = trial({ header: "", cells: ids });
  const others = own.hits < references.length ? otherKeys().map(trial) : [];
  const best = others.reduce((leader, other) => (other.hits > leader.hits ? other : leader), own);
  if (best !== own) say(`is read as naming rows by their ${show(best.header)}`);
  return (reference) => ids[best.find(reference) ?? -1];
}
