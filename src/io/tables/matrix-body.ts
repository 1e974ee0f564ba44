/** The body of a wide table: which columns belong to it, and which of their cells cover a row. */

import { abridge, refuse, show } from "../../base/errors.js";
import { isMissing, isNoRoute, isTotalLabel, readFlag } from "./cells.js";
import { shellWord } from "./contents.js";
import { unguard } from "./formulas.js";
import { isIdHeader, plainHeader } from "./headers.js";
import { isNumeric } from "./numbers.js";
import { splitOptions } from "./options.js";
import type { Profile } from "./profile.js";
import { mostly, profilesOf } from "./profile.js";
import { columnsMatching, optionNames } from "./questions.js";
import { givenRadius, reachText } from "./reach.js";
import type { Sheet } from "./sheet.js";
import { Spellings } from "./spellings.js";
import type { Table } from "./table.js";
import { splitHeader } from "./units.js";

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
  /** Calls `cover` with the position in `ids` of each entry that is set in the row. */
  visit(row: number, cover: (at: number) => void): void;
}

/** Choosing the answer "None of these" would reach nobody. */
const NO_OPTION = /(^|[\s[])none of (the above|these|them|those)\b[^-]*$/i;
/** The free text beside the option "Other". */
const FREE_TEXT = /\bother\b.*\b(specify|text)\b|_TEXT$/i;

export const isNoOption = (header: string): boolean =>
  header.length < 1000 && (NO_OPTION.test(header) || FREE_TEXT.test(header));

/** The unread columns that could be a part of the body, whatever they hold. */
export function openColumns(table: Table): Profile[] {
  const groups = table.reading.groupHeaders.map((header) => plainHeader(header, true));
  return table.unread
    .map((column) => profilesOf(table.sheet)[column])
    .filter(({ header }) => !isTotalLabel(header) && !groups.includes(plainHeader(header, true)));
}

export const isAmountColumn = ({ values, header }: Profile): boolean => values !== null && !isIdHeader(header);

/** The body where no columns are named: all that hold the right kind of cell. An empty column is a set that covers nothing. */
export function wholeBody(table: Table, ofNumbers = table.reading.readsNumbers): Profile[] {
  const open = openColumns(table).filter(({ header }) => !isNoOption(header));
  const hasPlainFlags = open.some(({ kind, label }) => kind === "flag" && label === undefined);
  const isFlag = ({ kind, label, cells }: Profile): boolean =>
    kind === "flag"
      ? label === undefined || !hasPlainFlags
      : kind === "number" && mostly(cells, (cell) => readFlag(cell) !== undefined);
  return open.filter((profile) => profile.kind === "empty" || (ofNumbers ? isAmountColumn(profile) : isFlag(profile)));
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
  const { reading, sheet } = table;
  const offered = chosen.filter(({ header }) => chosen.length === 1 || !isNoOption(header));
  const filled = offered.filter(({ kind }) => kind !== "empty");
  const areOptions = !reading.readsNumbers && filled.length > 0 && filled.every(holdsWords);
  // A pattern for a question also matches the text that some respondents added to it.
  const isNamed = ({ header }: Profile): boolean => reading.options.choose?.includes(header) ?? false;
  const kept = areOptions
    ? offered
    : offered.filter((profile) => !holdsWords(profile) || isNamed(profile) || filled.every(holdsWords));
  const dropped = chosen.filter((profile) => !kept.includes(profile)).map(({ header }) => show(header));
  if (dropped.length > 0) reading.note(`${sheet.name}: ${abridge(dropped)} left unread, as no option to choose`);
  if (areOptions) return optionsBody(table, kept);

  const columns = kept.map(({ column }) => column);
  const { label, condition, covers } = reading.radius
    ? distanceCells(table, columns)
    : reading.readsNumbers
      ? ratingCells(table, columns)
      : flagCells(table);
  const headers = columns.map((column) => unguard(sheet.headers[column]));
  const ids = optionNames(sheet, columns).map(unguard);
  return {
    label: `the ${label} columns`,
    ids,
    headers: ids[0] === headers[0] ? undefined : headers,
    columns,
    condition,
    visit(row, cover) {
      for (let at = 0; at < columns.length; at++) if (covers(row, columns[at])) cover(at);
    },
  };
}

/** A set for each option that the cells list. Several columns, such as a first and a second choice, share their options. */
function optionsBody({ sheet, reading }: Table, profiles: readonly Profile[]): Body {
  const positions = new Map<string, number>();
  const columns: number[] = [];
  const byRow = Array.from({ length: sheet.rowCount }, (): number[] => []);
  const spellings = new Spellings(reading);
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
    reading.note(`${sheet.name}: ${abridge([...dropped].map(show))} left unread, as no option to choose`);
  return {
    label: `the options in ${abridge(
      profiles.map(({ header }) => header),
      3,
    )}`,
    ids: [...positions.keys()],
    columns,
    condition: "",
    visit(row, cover) {
      for (const at of new Set(byRow[row])) cover(at);
    },
  };
}

interface CellTest {
  readonly label: string;
  readonly condition: string;
  /** Whether a cell means that its column covers its row. */
  covers(row: number, column: number): boolean;
}

function flagCells({ sheet, reading }: Table): CellTest {
  const profiles = profilesOf(sheet);
  let hasNoted = false;
  const covers = (row: number, column: number): boolean => {
    const cell = sheet.cell(row, column);
    const flag = cell === profiles[column].label || readFlag(cell);
    if (flag !== undefined) return flag;
    if (!isMissing(cell) || sheet.isError(row, column))
      sheet.refuseCell(
        row,
        column,
        "0 or 1, yes or no, or x or nothing",
        isNumeric(cell) ? "for ratings or counts, pass --at-least N" : "--choose names the columns to read",
      );
    if (!hasNoted) reading.note(`${sheet.place(row, column)}: ${show(cell)} counts as no, here and in other cells`);
    hasNoted = true;
    return false;
  };
  return { label: "0/1", condition: "", covers };
}

/** A point of a scale may carry its wording, as in "5 - Very likely". */
const WORDED_RATING = /^(\d+)\s*[-–=:.(]\s*\p{L}/u;

function ratingCells(table: Table, columns: readonly number[]): CellTest {
  const { sheet, reading } = table;
  const min = reading.options.atLeast as number;
  const reader = table.openNumbers("amount", columns);
  reading.applied.add("--at-least");
  const covers = (row: number, column: number): boolean => {
    const value = reader.read(row, column);
    if (!Number.isNaN(value)) return value >= min;
    const cell = sheet.cell(row, column);
    if (WORDED_RATING.test(cell)) return Number.parseInt(cell, 10) >= min;
    return cell === "" || isMissing(cell) ? false : sheet.refuseCell(row, column, "a rating or a count, or nothing");
  };
  return { label: "rating", condition: ` where a cell is ${min} or more`, covers };
}

function distanceCells(table: Table, columns: readonly number[]): CellTest {
  const { sheet, reading } = table;
  const bracketed = (header: string): boolean => /[)\]]\s*$/.test(header);
  const labels = [...columns, table.columnOf.get("id") ?? columns[0]].map((column) => sheet.headers[column]);
  const [unit, other] = new Set(labels.filter(bracketed).flatMap((header) => splitHeader(header).unit ?? []));
  if (other) refuse(sheet.place(-1), `the columns are in both ${unit.name} and ${other.name}: give them in one unit`);
  const scale = { unit, place: sheet.place(-1), advice: "give --radius as a bare number, in the table's unit" };
  const radius = givenRadius(reading, scale) as number;
  const reader = table.openNumbers("distance", columns);
  const covers = (row: number, column: number): boolean => {
    const distance = reader.read(row, column);
    if (distance >= 0) return distance <= radius;
    return isNoRoute(sheet.cell(row, column))
      ? false
      : sheet.refuseCell(row, column, "a distance, 0 or more, or nothing for no route");
  };
  return { label: "distance", condition: reachText(radius, scale), covers };
}
