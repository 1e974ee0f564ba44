/** The body of a matrix: which columns belong to it, and what kind of cell they hold. */

import { largest, sum } from "../../base/arrays.js";
import { memoised, tally } from "../../base/collections.js";
import type { Context } from "../context.js";
import { listsEveryOption, splitOptions } from "./cell-options.js";
import { isTotalLabel } from "./cells.js";
import type { Claims } from "./claims.js";
import { isPositionHeader, plainHeader } from "./headers.js";
import { columnsBy, columnsMatching, folded } from "./lookup.js";
import type { CellKind, Reason } from "./mapping.js";
import { claimMatrixRows } from "./matrix-rows.js";
import { isNumeric } from "./numbers.js";
import { holdsAmounts, holdsWords, isFlagCell, mostly, type Profile } from "./profile.js";
import type { Sheet } from "./sheet.js";

/** What the options say that the body's numbers are, if they say so. */
export function numbersAsked(context: Context): CellKind | undefined {
  const { atLeast, atMost, yes = [], coverage = "any" } = context.options;
  if (context.readsDistances) return "distances";
  if (atLeast !== undefined || atMost !== undefined) return "ratings";
  return coverage !== "any" && yes.length === 0 ? "amounts" : undefined;
}

/** The words of a column, without a tick that only repeats its header. */
export const wordsOf = memoised((profile: Profile): readonly string[] => {
  const { label, header, cells, kind } = profile;
  if (label !== undefined)
    return isNumeric(label) || plainHeader(header, true).includes(plainHeader(label, true)) ? [] : [label];
  if (kind === "flag") return [...new Set(cells.filter((cell) => !isFlagCell(cell)))];
  return holdsWords(profile) ? [...new Set(kind === "list" ? splitOptions(cells).lists.flat() : cells)] : [];
});

/** Those of the columns that share a word with another of them. */
export function sharingWords(columns: readonly Profile[]): Profile[] {
  const words = columns.map(wordsOf);
  const times = tally(words.flat());
  return columns.filter((_, at) => words[at].some((word) => (times.get(word) as number) > 1));
}

const PICK = /\b(first|second|third|1st|2nd|3rd|choice|pick|preference)\b/i;

/**
 * Whether each column is a thing that is rated in the same words. The other kind of table with shared words has a first and a
 * second choice, and there a row seldom holds one word twice.
 */
export function isGrid(sheet: Sheet, columns: readonly Profile[]): boolean {
  const words = [...new Set(columns.flatMap(wordsOf))];
  const [first, second] = words.slice(0, 2).map(folded);
  const areOpposites = words.length === 2 && (first.endsWith(second) || second.endsWith(first));
  if (words.length < 2 || !(areOpposites || 2 * sharingWords(columns).length > columns.length)) return false;
  if (columns.every(({ option }) => PICK.test(option.replaceAll("_", " ")))) return false;
  const areRowsOfOneQuestion = columns.every(
    ({ stem, option }) => stem?.style === "worded" && !/^\D*\d\W*$/.test(option),
  );
  if (areRowsOfOneQuestion || columns.every(({ kind }) => kind === "flag")) return true;
  if (columns.some(({ kind }) => kind === "list")) return false;
  const rows = Array.from({ length: Math.min(sheet.rowCount, 50) }, (_, row) =>
    columns.map(({ column }) => sheet.cell(row, column)).filter((cell) => cell !== ""),
  );
  return 4 * rows.filter((cells) => new Set(cells).size < cells.length).length > rows.length;
}

function cellKindOf(sheet: Sheet, columns: readonly Profile[], context: Context): CellKind {
  const filled = columns.filter(({ kind }) => kind !== "empty");
  const asked = numbersAsked(context);
  const hasLists = filled.some(({ kind }) => kind === "list");
  if (context.options.yes?.length) return "words";
  if (asked === "ratings")
    return context.options.atLeast === undefined && hasLists && filled.every(holdsWords) ? "options" : asked;
  if (asked === "distances") return asked;
  if (isGrid(sheet, filled)) return hasLists ? "grid" : "words";
  // A question whose options are exported as codes has cells such as 2 and 1,3.
  const holdsCodes = ({ kind, cells }: Profile): boolean =>
    !asked && filled.length === 1 && kind !== "flag" && cells.every((cell) => /^\d{1,3}(,\d{1,2})*$/.test(cell));
  const isPick = (profile: Profile): boolean => holdsWords(profile) || holdsCodes(profile);
  const picks = new Set(filled.some(isPick) ? sharingWords(filled) : []);
  return filled.length > 0 && filled.every((profile) => isPick(profile) || picks.has(profile))
    ? "options"
    : (asked ?? "flags");
}

/** The columns that could be a part of the body, whatever they hold. */
export const bodyCandidates = (claims: Claims): Profile[] =>
  claims.open.filter(({ header, isNoOption }) => !isNoOption && !isTotalLabel(header));

/** The body where no columns are named: all that hold the right kind of cell. An empty column is a set that covers nothing. */
export function wholeBody(claims: Claims, asked: CellKind | undefined): Profile[] {
  const open = bodyCandidates(claims);
  const yes = new Set(claims.context.options.yes?.map(folded));
  if (yes.size > 0) {
    const scale = new Set(
      open
        .map(({ cells }) => cells.map(folded))
        .filter((cells) => cells.some((cell) => yes.has(cell)))
        .flat(),
    );
    return open.filter(({ kind, cells }) => kind === "empty" || cells.some((cell) => scale.has(folded(cell))));
  }
  const hasPlainFlags = open.some(({ kind, label }) => kind === "flag" && label === undefined);
  const isFlag = ({ kind, label, cells }: Profile): boolean =>
    kind === "flag" ? label === undefined || !hasPlainFlags : kind === "number" && mostly(cells, isFlagCell);
  const hasPositions = open.filter(({ plain }) => isPositionHeader(plain) && plain.length > 1).length > 1;
  const isNumber = (profile: Profile): boolean =>
    (holdsAmounts(profile) || (profile.values !== null && isNumeric(profile.header))) &&
    !(hasPositions && isPositionHeader(profile.plain));
  return open.filter(
    (profile) =>
      profile.kind === "empty" || (asked && isNumber(profile)) || ((!asked || asked === "amounts") && isFlag(profile)),
  );
}

const SUMMARIES: readonly ((values: number[]) => number)[] = [
  (values) => values.reduce((least, value) => Math.min(least, value)),
  largest,
  sum,
  (values) => sum(values) / values.length,
];
/** A printed summary may be rounded by this share. */
const ROUNDING = 0.005;
const SUMMARY_HEADER = /min|max|sum|total|mean|av(era)?g|nearest|best|mittel|moyenne|media/i;

/**
 * The columns at either end of a body that hold the least, the greatest, the sum or the mean of the others in each row. A site
 * may be the nearest to every row too, but it then does not equal another site in each.
 */
function summariesAmong(sheet: Sheet, body: readonly Profile[]): Profile[] {
  const rows = Math.min(sheet.rowCount, 20);
  const full = body.filter(({ values }) => values !== null && values.length >= rows);
  const ends = full
    .filter(({ header }, at) => at === 0 || at === full.length - 1 || SUMMARY_HEADER.test(header))
    .slice(0, 8);
  return ends.filter((own) => {
    const isNamed = SUMMARY_HEADER.test(own.header);
    const others = full.filter((other) => other !== own && !(isNamed && SUMMARY_HEADER.test(other.header)));
    const valuesOf = ({ values }: Profile): readonly number[] => (values as readonly number[]).slice(0, rows);
    const mine = valuesOf(own);
    const isEvident =
      others.length > 1 &&
      new Set(mine).size >= (isNamed ? 2 : 8) &&
      !others.some((other) => valuesOf(other).every((value, row) => value === mine[row]));
    const fits = (summary: (values: number[]) => number): boolean =>
      mine.every(
        (value, row) => Math.abs(summary(others.map(({ values }) => values?.[row] ?? 0)) - value) <= ROUNDING * value,
      );
    return isEvident && SUMMARIES.some(fits);
  });
}

const NO_OPTION: Reason = { text: "it names nothing that could be chosen" };

/**
 * Maps a matrix. Its body is what `choose` selects, or else `proposed`, or else every column of the right kind. A pattern stands
 * for a question, so it may match a column that is no option. A column that the user has named is never left out.
 */
export function claimMatrix(sheet: Sheet, context: Context, proposed?: readonly number[]): Claims {
  const { choose } = context.options;
  const asked = numbersAsked(context);
  const selected = choose
    ? new Set(choose.flatMap((pattern) => columnsMatching(sheet, pattern)))
    : proposed && new Set(proposed);
  const claims = claimMatrixRows(sheet, context, asked !== undefined, selected);
  const named = new Set(
    choose?.flatMap((header) => [
      ...columnsBy(sheet, "folded", folded(header)),
      ...columnsBy(sheet, "option", folded(header)),
    ]),
  );
  for (const [key, column] of claims.columnOf) if (named.has(column) && !claims.isNamed(key)) claims.release(key);
  let body = selected ? claims.open.filter(({ column }) => selected.has(column)) : wholeBody(claims, asked);
  const setAside = (reason: Reason, test: (profile: Profile) => boolean): void => {
    const dropped = body.filter((profile) => !named.has(profile.column) && test(profile));
    if (dropped.length === body.length) return;
    for (const { column } of dropped) claims.reasons.set(column, reason);
    body = body.filter(({ column }) => claims.isOpen(column));
  };
  setAside(NO_OPTION, (profile) => profile.isNoOption);
  setAside(
    { text: "every cell lists every option" },
    ({ kind, cells }) => kind === "list" && listsEveryOption(splitOptions(cells).lists),
  );
  const cells = cellKindOf(sheet, body, context);
  if (cells !== "words" && cells !== "options" && cells !== "grid")
    setAside(
      { text: "it holds text, unlike the other chosen columns" },
      (profile) => holdsWords(profile) && !profile.cells.some((cell) => isFlagCell(cell) || /^\d/.test(cell)),
    );
  if (!choose && (cells === "distances" || cells === "amounts")) {
    const summaries = summariesAmong(sheet, body);
    setAside({ text: "it sums up the other columns in each row" }, (profile) => summaries.includes(profile));
  }
  for (const { column } of choose ? [] : claims.open.filter((profile) => profile.isNoOption))
    claims.reasons.set(column, NO_OPTION);
  claims.body = { columns: body.map(({ column }) => column), cells };
  return claims;
}
