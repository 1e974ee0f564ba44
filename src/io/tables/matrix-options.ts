/** The sets of a matrix whose cells list options. */

import { abridge, clipped, refuse, show } from "../../base/errors.js";
import { enforceSize } from "../../check/sizes.js";
import { listsEveryOption, splitOptions } from "./cell-options.js";
import { isMissing } from "./cells.js";
import { entryCount } from "./lists.js";
import { folded, selectorOf } from "./lookup.js";
import { LONGEST_NAME, someHeaders, someNames } from "./mapping.js";
import { thresholdText } from "./matrix-cells.js";
import { isNoOption, optionOf } from "./questions.js";
import { Spellings } from "./spellings.js";
import type { Table } from "./table.js";

/** The other side of a matrix's rows. */
export interface Heads {
  /** What they are, for the line that says what was read. */
  readonly label: string;
  readonly ids: readonly string[];
  /** By id: the column that it stands in. */
  readonly columns: readonly number[];
  /** Words such as " within 500 m". */
  readonly condition: string;
  /** The first few by name, and for options how many rows list each. */
  readonly listing: string;
  /** The options that are left out, since they name nothing that could be chosen. */
  readonly dropped?: readonly string[];
  /** Calls `cover` with the position in `ids` and the figure of each entry that is set in the row. */
  visit(row: number, cover: (at: number, figure: number) => void): void;
}

/** The options in each cell of a column, as far as `atMost` lets a ranking count. */
function listsIn({ sheet, context }: Table, column: number): string[][] {
  const cells = Array.from({ length: sheet.rowCount }, (_, row) => sheet.textCell(row, column)).map((cell) =>
    isMissing(cell) || cell === "-" ? "" : cell,
  );
  for (const cell of cells.filter(({ length }) => length > 1e6))
    for (const mark of ",;|\n") enforceSize("sets", entryCount(cell, mark), sheet.place(-1, column));
  const { lists, doubtful } = splitOptions(cells);
  const { atMost } = context.options;
  if (doubtful)
    context.note(
      `${sheet.place(-1, column)}: ${show(doubtful)} is read as one option, since its parts never stand alone; if they are two, separate all options by semicolons`,
    );
  if (atMost === undefined && listsEveryOption(lists)) {
    const message = `every cell lists every option, so any one covers all; if they are ranked, ${context.spell("atMost", 1)} counts each row's first`;
    refuse(sheet.place(-1, column), message, "missing-option", "atMost");
  }
  context.apply("atMost");
  return atMost === undefined ? lists : lists.map((list) => list.slice(0, Math.max(0, atMost)));
}

/** At most this many options are listed with their counts. */
const LISTED_OPTIONS = 6;

/**
 * A set for each option that the cells list. Several columns, such as a first and a second choice, share their options. In a
 * grid, each column has options of its own.
 */
export function optionHeads(table: Table, bodyColumns: readonly number[], isGrid: boolean): Heads {
  const { sheet, context } = table;
  const { choose = [] } = context.options;
  const repeat = bodyColumns.find((column, at) => at > 0 && sheet.headers[column] === sheet.headers[bodyColumns[0]]);
  if (repeat !== undefined)
    context.note(
      `${sheet.name}: several columns have the header ${someHeaders(sheet, [repeat])}, and are read as one question; ${context.spell("choose", [sheet.headers[repeat].length > LONGEST_NAME ? "HEADER#2" : selectorOf(sheet, repeat)])} takes the second alone`,
    );
  const spellings = new Spellings(context);
  /** By spelling: the position of its set, or −1 if it is none. */
  const positions = new Map<string, number>();
  const [ids, columns, counts, dropped]: [string[], number[], number[], string[]] = [[], [], [], []];
  const add = (id: string, option: string, column: number): number => {
    if (context.ignores(id) || context.ignores(option)) return -1;
    const isDropped = isNoOption(option) && !choose.some((name) => folded(name) === folded(option));
    if (isDropped) dropped.push(id);
    if (isDropped) return -1;
    enforceSize("sets", ids.push(id), sheet.name);
    counts.push(0);
    return columns.push(column) - 1;
  };
  const byRow = Array.from({ length: sheet.rowCount }, (): number[] => []);
  for (const column of bodyColumns) {
    const prefix = isGrid ? `${optionOf(sheet.headers[column])} ` : "";
    for (const [row, options] of listsIn(table, column).entries()) {
      for (const option of options) {
        const spelt = prefix + option;
        if (!positions.has(spelt)) {
          const id = spellings.settle(spelt, () => sheet.place(row, column));
          positions.set(spelt, positions.get(id) ?? add(id, option, column));
        }
        byRow[row].push(positions.get(spelt) as number);
      }
    }
  }
  const rows = byRow.map((listed) => [...new Set(listed)].filter((at) => at >= 0));
  for (const listed of rows) for (const at of listed) counts[at]++;
  if (dropped.length > 0)
    context.note(
      `${sheet.name}: ${someNames([...new Set(dropped)])} ${dropped.length > 1 ? "are" : "is"} not read as an option; to keep one, name it with ${context.spell("choose")} beside its question`,
    );
  const commonest = [...ids.keys()].sort((a, b) => counts[b] - counts[a]).slice(0, LISTED_OPTIONS);
  return {
    label: `the options in ${someHeaders(sheet, bodyColumns, 1)}`,
    ids,
    columns,
    dropped,
    condition: thresholdText(context.options),
    listing: abridge(
      commonest.map((at) => `${show(clipped(ids[at], 30))} (${counts[at]})`),
      LISTED_OPTIONS,
      ids.length,
    ),
    visit(row, cover) {
      for (const at of rows[row]) cover(at, 1);
    },
  };
}
