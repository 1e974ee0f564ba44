/** The body of a wide table: which columns belong to it, and which of their cells cover a row. */

import { abridge, refuse, show } from "../../base/errors.js";
import { shellWord } from "../options/spelling.js";
import { isMissing, isTotalLabel, readFlag } from "./cells.js";
import { unguard } from "./formulas.js";
import { isIdHeader, plainHeader } from "./headers.js";
import { amountCells, type CellReader, distanceCells, flagCells, ratingCells } from "./matrix-cells.js";
import { splitOptions } from "./options.js";
import { mostly, type Profile, profilesOf } from "./profile.js";
import { columnsMatching, optionNames } from "./questions.js";
import type { Sheet } from "./sheet.js";
import { Spellings } from "./spellings.js";
import type { Table } from "./table.js";

export interface Body {
  /** What its cells are, for messages. */
  readonly label: string;
  readonly ids: readonly string[];
  /** The whole headers, where `ids` leaves out their question. */
  readonly headers?: readonly string[];
  /** By id: the column that it stands in. */
  readonly columns: readonly number[];
  /** Words such as " within 500 m", for the line that says what was read. */
  readonly condition: string;
  /** The key of the sets that the cells' figures go into, if they have any. */
  readonly figures?: CellReader["figures"];
  readonly settings?: CellReader["settings"];
  /** Calls `cover` with the position in `ids` and the figure of each entry that is set in the row. */
  visit(row: number, cover: (at: number, figure: number) => void): void;
}

/** Choosing the answer "None of these" would reach nobody. */
const NO_OPTION = /(^|[\s[])none of (the above|these|them|those)\b[^-]*$/i;
/** The free text beside the option "Other". */
const FREE_TEXT = /\bother\b.*\b(specify|text)\b|_TEXT$/i;

export const isNoOption = (header: string): boolean =>
  header.length < 1000 && (NO_OPTION.test(header) || FREE_TEXT.test(header));

/** The unread columns that could be a part of the body, whatever they hold. */
export function openColumns(table: Table): Profile[] {
  const groups = table.context.groupHeaders.map((header) => plainHeader(header, true));
  return table.unread
    .map((column) => profilesOf(table.sheet)[column])
    .filter(({ header }) => !isTotalLabel(header) && !groups.includes(plainHeader(header, true)));
}

export const isAmountColumn = ({ values, header }: Profile): boolean => values !== null && !isIdHeader(header);

/** The body where no columns are named: all that hold the right kind of cell. An empty column is a set that covers nothing. */
export function wholeBody(table: Table, ofNumbers = table.context.readsNumbers): Profile[] {
  const open = openColumns(table).filter(({ header }) => !isNoOption(header));
  const hasPlainFlags = open.some(({ kind, label }) => kind === "flag" && label === undefined);
  const isFlag = ({ kind, label, cells }: Profile): boolean =>
    kind === "flag"
      ? label === undefined || !hasPlainFlags
      : kind === "number" && mostly(cells, (cell) => readFlag(cell) !== undefined);
  return open.filter(
    (profile) =>
      profile.kind === "empty" ||
      (ofNumbers ? isAmountColumn(profile) || (table.context.readsAmounts && isFlag(profile)) : isFlag(profile)),
  );
}

/** The columns that `--choose` names. */
export function chosenColumns(sheet: Sheet, patterns: readonly string[]): number[] {
  const found = patterns.flatMap((pattern) => {
    const columns = columnsMatching(sheet, pattern);
    if (columns.length === 0)
      refuse(
        sheet.place(-1),
        `--choose ${shellWord(pattern)} matches none of the headers ${abridge(sheet.headers.filter(Boolean).map(show), 20)}`,
      );
    return columns;
  });
  return [...new Set(found)].sort((a, b) => a - b);
}

export const holdsWords = ({ kind, values }: Profile): boolean =>
  kind !== "flag" && kind !== "empty" && values === null;

export function bodyOf(table: Table, chosen: readonly Profile[]): Body {
  const { context, sheet } = table;
  const offered = chosen.filter(({ header }) => chosen.length === 1 || !isNoOption(header));
  const filled = offered.filter(({ kind }) => kind !== "empty");
  const areOptions = (!context.readsNumbers || context.readsAmounts) && filled.length > 0 && filled.every(holdsWords);
  // A pattern for a question also matches the text that some respondents added to it.
  const isNamed = ({ header }: Profile): boolean => context.options.choose?.includes(header) ?? false;
  const kept = areOptions
    ? offered
    : offered.filter((profile) => !holdsWords(profile) || isNamed(profile) || filled.every(holdsWords));
  const dropped = chosen.filter((profile) => !kept.includes(profile)).map(({ header }) => show(header));
  if (dropped.length > 0) context.note(`${sheet.name}: ${abridge(dropped)} left unread, as no option to choose`);
  if (areOptions) return optionsBody(table, kept);

  const columns = kept.map(({ column }) => column);
  const { label, figureAt, ...meaning } = context.readsDistances
    ? distanceCells(table, columns)
    : context.readsAmounts
      ? amountCells(table, columns)
      : context.readsNumbers
        ? ratingCells(table, columns)
        : flagCells(table);
  const headers = columns.map((column) => unguard(sheet.headers[column]));
  const ids = optionNames(sheet, columns).map(unguard);
  return {
    label: `the ${label} columns`,
    ids,
    headers: ids[0] === headers[0] ? undefined : headers,
    columns,
    ...meaning,
    visit(row, cover) {
      for (let at = 0; at < columns.length; at++) {
        const figure = figureAt(row, columns[at]);
        if (figure >= 0) cover(at, figure);
      }
    },
  };
}

/** A set for each option that the cells list. Several columns, such as a first and a second choice, share their options. */
function optionsBody({ sheet, context }: Table, profiles: readonly Profile[]): Body {
  const positions = new Map<string, number>();
  const columns: number[] = [];
  const byRow = Array.from({ length: sheet.rowCount }, (): number[] => []);
  const spellings = new Spellings(context);
  const dropped = new Set<string>();
  for (const { column } of profiles) {
    const cells = byRow
      .map((_, row) => sheet.textCell(row, column))
      .map((cell) => (isMissing(cell) || cell === "-" ? "" : cell));
    for (const [row, options] of splitOptions(cells).entries()) {
      for (const spelt of options) {
        const option =
          positions.has(spelt) || dropped.has(spelt) ? spelt : spellings.settle(spelt, () => sheet.place(row, column));
        if (NO_OPTION.test(option) || /^none$/i.test(option)) dropped.add(option);
        else {
          if (!positions.has(option)) positions.set(option, columns.push(column) - 1);
          byRow[row].push(positions.get(option) as number);
        }
      }
    }
  }
  if (dropped.size > 0)
    context.note(`${sheet.name}: ${abridge([...dropped].map(show))} left unread, as no option to choose`);
  return {
    label: `the options in ${abridge(
      profiles.map(({ header }) => header),
      3,
    )}`,
    ids: [...positions.keys()],
    columns,
    condition: "",
    visit(row, cover) {
      for (const at of new Set(byRow[row])) cover(at, 1);
    },
  };
}
