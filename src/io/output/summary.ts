/** The view of an answer as lines for a terminal. A short answer is printed whole, and a long one does not grow with the instance. */

import { printable } from "../../base/errors.js";
import { figure } from "../figures.js";
import type { ShownInstance, ShownPoint, ShownResult } from "../shown.js";
import { viewSweep } from "../view/sweep.js";
import type { AnswerView, Listing, Load, PlanView, Roster } from "../view/types.js";
import { viewAnswer } from "../view/view.js";
import { withCopies } from "../view/words.js";
import { aligned, listed, shortened } from "./columns.js";

/** Up to so many lines of loads, and so many different chosen sets, an answer is short. */
const SHORT = { lines: 40, sets: 100 } as const;
/** Any other list is printed whole up to this length. */
const SHORT_LIST = 30;
/** Of a longer answer, so many lines are printed, and of a longer list so many entries. */
const LONG = { lines: 24, entries: 6 } as const;
/** Contents that run over several lines stand in a column of their own, unless that would begin further right than this. */
const WIDEST_HEAD = 64;
const MAX_EXPLAINED = 50;
const MAX_MISSED = 10;

function rosterLines({ label, entries, count }: Roster, isWhole = count <= SHORT_LIST): string[] {
  return listed(`${label}: `, isWhole ? entries : entries.slice(0, LONG.entries), count);
}

const metersText = ({ meters, charge }: Load): string[] => [
  ...meters.map(({ text }) => shortened(text)),
  ...(charge ? [charge] : []),
];

function loadLines({ title, isTree, lines, omitted }: PlanView["loads"], chosenLabel: string): string[] {
  const isShort =
    omitted === 0 && lines.length <= SHORT.lines && lines.reduce((sum, { count }) => sum + count, 0) <= SHORT.sets;
  const wholes = lines.filter(({ kind }) => kind === "whole");
  const owners = lines.filter(({ kind }) => kind !== "whole");
  const usedLines = (loads: readonly Load[]): string[] =>
    loads
      .filter(({ meters }) => meters.length > 0)
      .flatMap((load) => listed(`${shortened(load.label)}: `, metersText(load)));
  if (!isTree)
    return [...owners.flatMap((load) => rosterLines({ ...load, label: chosenLabel }, isShort)), ...usedLines(lines)];
  const shown = isShort ? owners : owners.slice(0, LONG.lines);
  const indents = shown.map(({ depth }) => "  ".repeat(Math.min(depth, LONG.lines) + 1));
  const heads = aligned(
    shown.map((load, at) => [indents[at] + shortened(load.label), metersText(load).join(", ")]),
    "<<",
  );
  const rest = owners.length - shown.length + omitted;
  const width = Math.max(...heads.map(({ length }) => length)) + 2;
  const withContents = ({ kind, entries, count }: Load, at: number): string[] => {
    if (kind !== "knapsack") return [heads[at]];
    const texts = count === 0 ? ["(empty)"] : isShort ? entries : entries.slice(0, LONG.entries);
    return listed(heads[at].padEnd(width), texts, count, width <= WIDEST_HEAD ? width : indents[at].length + 2);
  };
  return [
    `${title}:`,
    ...shown.flatMap(withContents),
    ...(rest > 0 ? [`  and ${figure(rest)} more; the result in JSON lists them all`] : []),
    ...usedLines(wholes),
  ];
}

/** A list's sentence, followed by its first entries. */
function listLines(listing: Listing): string[] {
  const { rows, count } = listing.rows(SHORT_LIST);
  const opening = `${listing.title}: ${listing.sentence}`;
  const names = rows.map(({ cells, listedCopies = 1 }) => withCopies(cells[0], listedCopies));
  return [
    opening,
    ...(count > 0 ? listed("  ", count <= SHORT_LIST ? names : names.slice(0, LONG.entries), count) : []),
  ];
}

function needLines(needs: Listing): string[] {
  const unmet = needs.rows(LONG.entries).rows.filter(({ bar }) => (bar?.[1] ?? 1) < 1);
  return [`${needs.title}: ${needs.sentence}`, ...(unmet.length > 0 ? tableLines(needs, unmet.length) : [])];
}

const withBlankLines = (paragraphs: readonly string[][]): string[] =>
  paragraphs.flatMap((lines) => (lines.length > 0 ? ["", ...lines] : []));

/** Where sites have capacities, each item that is left out has a reason, so a table takes the place of the names. */
function reasonLines(leftOut: Listing): string[] {
  const { count } = leftOut.rows(0);
  return count === 0 ? listLines(leftOut) : sectionLines(leftOut, count <= SHORT_LIST ? count : MAX_MISSED);
}

/** An explanation has a table of what is left out, which takes the place of the list. */
function planLines({ headline, loads, remarks, changes, lists }: PlanView, explains: boolean): string[] {
  const { farther, groups, knapsacks, leftOut, needs, sites, trips, unchosen } = lists;
  const leftOutLines = sites ? reasonLines : listLines;
  const paragraphs = [
    [...loadLines(loads, unchosen ? "Chosen" : "Taken"), ...remarks.flatMap((roster) => rosterLines(roster))],
    sectionLines(sites, explains ? MAX_EXPLAINED : SHORT_LIST),
    sectionLines(farther, explains ? MAX_EXPLAINED : MAX_MISSED),
    sectionLines(groups, SHORT_LIST),
    changes?.length === 0
      ? ["Nothing has changed since the start."]
      : (changes ?? []).flatMap((roster) => rosterLines(roster)),
    [
      ...((leftOut.rows(0).count === 0 ? (trips ?? knapsacks) : explains) ? [] : leftOutLines(leftOut)),
      ...(needs ? needLines(needs) : []),
    ],
  ];
  return [headline, ...withBlankLines(paragraphs)];
}

/** Users' text may hold control codes, which a terminal would act on. */
const asText = (lines: readonly string[]): string => `${lines.map(printable).join("\n")}\n`;

/** The first `max` rows of a list, under its header. `side` aligns the columns after the first. */
function tableLines(listing: Listing, max: number, side = ">"): string[] {
  const { rows } = listing.rows(max);
  const cells = [listing.columns, ...rows.map((row) => row.cells)].map((row) => row.map(shortened));
  return aligned(cells, listing.columns.map((_, at) => (at === 0 ? "<" : side)).join("")).map((line) => `  ${line}`);
}

/** A list's sentence, and its first `max` rows as a table. */
function sectionLines(listing: Listing | undefined, max: number, side?: string): string[] {
  if (!listing) return [];
  const { count } = listing.rows(0);
  const more = count > max ? [`  and ${figure(count - max)} more`] : [];
  return count === 0 ? [] : [`${listing.title}: ${listing.sentence}`, ...tableLines(listing, max, side), ...more];
}

function explanationLines({ lists: { knapsacks, chosen, needed, tight, tightRules, leftOut } }: PlanView): string[] {
  return withBlankLines([
    sectionLines(knapsacks ?? chosen, MAX_EXPLAINED),
    sectionLines(needed, LONG.lines, "<"),
    sectionLines(tight, LONG.lines),
    sectionLines(tightRules, LONG.lines, "<"),
    sectionLines(leftOut, MAX_MISSED),
  ]);
}

/** With `explains`, it goes on to say what each chosen set adds, which limits and rules bind, and what is missed. */
export function summaryOf({ firstLine, plan, proof, search }: AnswerView, explains = false): string {
  if (!plan) return asText([firstLine, search]);
  return asText([
    firstLine,
    ...planLines(plan, explains),
    ...(explains ? explanationLines(plan) : []),
    "",
    proof,
    search,
  ]);
}

/** A short, readable account of a result. Control codes in ids are written as escapes. */
export function writeSummary(instance: ShownInstance, result: ShownResult): string {
  return summaryOf(viewAnswer(instance, result));
}

export function writeSweepSummary(instance: ShownInstance, points: readonly ShownPoint[]): string {
  const { header, rows } = viewSweep(instance, points);
  return asText(aligned([header, ...rows], `${">".repeat(header.length - 3)}<<<`));
}
