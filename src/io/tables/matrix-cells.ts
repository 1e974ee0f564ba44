/** What the cells of a matrix say, where each column is a set: flags, words, ratings, amounts or distances. */

import { refuse, show } from "../../base/errors.js";
import { degreeFault } from "../../check/degrees.js";
import type { Context } from "../context.js";
import type { Draft } from "../draft.js";
import { splitOptions } from "./cell-options.js";
import { isMissing, isNoRoute, readFlag } from "./cells.js";
import { folded } from "./lookup.js";
import { someNames } from "./mapping.js";
import { wordsOf } from "./matrix-body.js";
import { isNumeric } from "./numbers.js";
import { profilesOf } from "./profile.js";
import { decayOf, givenRadius, reachText, unitSetting } from "./reach.js";
import { symmetryAdvice, withSymmetry } from "./symmetry.js";
import type { Table } from "./table.js";
import { splitHeader } from "./units.js";

export interface CellReader {
  readonly label: string;
  /** Words such as " within 500 m", for the line that says what was read. */
  readonly condition: string;
  /** The key of the sets that the figures go into, if they matter. */
  readonly figures?: "amounts" | "distances";
  readonly settings?: Draft["settings"];
  /** The figure of a cell, or `NONE` if its column does not cover its row. */
  figureAt(row: number, column: number): number;
}

const NONE = -1;

/** Which cells cover their row, where the options say so. */
export function thresholdText({ atLeast, atMost, yes = [] }: Context["options"]): string {
  if (yes.length > 0) return ` where a cell says ${someNames(yes)}`;
  if (atMost !== undefined)
    return ` where a rank is ${atLeast === undefined ? `${atMost} or less` : `from ${atLeast} to ${atMost}`}`;
  return atLeast === undefined ? "" : ` where a rating or a count is ${atLeast} or more`;
}

function flagCells({ sheet, context }: Table, columns: readonly number[]): CellReader {
  const profiles = profilesOf(sheet);
  const { spell } = context;
  let hasNoted = false;
  const figureAt = (row: number, column: number): number => {
    const cell = sheet.cell(row, column);
    const flag = cell === profiles[column].label || readFlag(cell);
    if (flag !== undefined) return flag ? 1 : NONE;
    if (!isMissing(cell) || sheet.isError(row, column)) {
      const [option, advice] = isNumeric(cell)
        ? ([
            "atLeast",
            `use ${spell("atLeast", "N")} for ratings or counts, ${spell("atMost", "N")} for ranks, or ${spell("radius", "R")} for distances`,
          ] as const)
        : (["yes", `${spell("yes", ["WORD"])} names the words that cover`] as const);
      sheet.refuseCell(row, column, "0 or 1, yes or no, or x or nothing", advice, option);
    }
    if (!hasNoted) context.note(`${sheet.place(row, column)}: ${show(cell)} counts as no, here and in other cells`);
    hasNoted = true;
    return NONE;
  };
  const ticks = [...new Set(columns.flatMap((column) => (profiles[column].label ? wordsOf(profiles[column]) : [])))];
  return { label: "0/1", condition: ticks.length > 0 ? `, where ${someNames(ticks)} counts as yes` : "", figureAt };
}

function wordCells({ sheet, context }: Table, columns: readonly number[]): CellReader {
  const { yes = [] } = context.options;
  const wordsIn = new Map<string, readonly string[]>();
  for (const column of columns) {
    const cells = [...new Set(sheet.column(column))].filter((cell) => cell !== "" && !isMissing(cell));
    const lists = profilesOf(sheet)[column].kind === "list" ? splitOptions(cells).lists : [];
    for (const [at, cell] of cells.entries()) wordsIn.set(cell, lists[at] ?? [cell]);
  }
  const words = [...new Set([...wordsIn.values()].flat())];
  if (yes.length === 0) {
    const message = `these columns hold the words ${someNames(words, 7)}: use ${context.spell("yes", ["WORD"])} for each that covers its row`;
    refuse(sheet.place(-1, columns[0]), message, "missing-option", "yes");
  }
  const [known, wanted] = [new Set(words.map(folded)), new Set(yes.map(folded))];
  const absent = yes.find((word) => !known.has(folded(word)));
  if (absent !== undefined)
    refuse(sheet.name, `no cell says ${show(absent)}; the words are ${someNames(words, 7)}`, "bad-option", "yes");
  context.apply("yes");
  const others = words.filter((word) => !wanted.has(folded(word)));
  const covering = new Set(
    [...wordsIn].filter(([, own]) => own.some((word) => wanted.has(folded(word)))).map(([cell]) => cell),
  );
  return {
    label: "worded",
    condition: `${thresholdText(context.options)}${others.length > 0 ? `, and not ${someNames(others)}` : ""}`,
    figureAt: (row, column) => (covering.has(sheet.textCell(row, column)) ? 1 : NONE),
  };
}

/** A cell that says yes is an amount of 1. */
function amountCells(table: Table, columns: readonly number[]): CellReader {
  const { sheet, context } = table;
  const reader = context.openNumbers(sheet, columns, "amount");
  const flags = flagCells(table, columns);
  const figureAt = (row: number, column: number): number => {
    const amount = reader.read(row, column);
    if (Number.isNaN(amount)) return flags.figureAt(row, column);
    const fault = degreeFault(amount, context.coverage ?? "any");
    return fault ? refuse(sheet.place(row, column), fault) : amount || NONE;
  };
  return { label: "amount", condition: "", figures: "amounts", figureAt };
}

/** A point of a scale may carry its wording, as in "5 - Very likely". */
const WORDED_RATING = /^(\d+)\s*[-–=:.(]\s*\p{L}/u;

function ratingCells({ sheet, context }: Table, columns: readonly number[]): CellReader {
  const { atLeast = -Infinity, atMost = Infinity } = context.options;
  const reader = context.openNumbers(sheet, columns, "amount");
  for (const option of ["atLeast", "atMost"] as const) context.apply(option);
  const zero = atLeast === -Infinity && columns.find((column) => profilesOf(sheet)[column].values?.includes(0));
  if (typeof zero === "number" && atMost >= 0)
    context.note(
      `${sheet.place(-1, zero)}: a rank of 0 covers its row; if it means "not ranked", add ${context.spell("atLeast", 1)}`,
    );
  const figureAt = (row: number, column: number): number => {
    let value = reader.read(row, column);
    if (!(value >= 0)) {
      const cell = sheet.cell(row, column);
      if (cell === "" || isMissing(cell)) return NONE;
      if (WORDED_RATING.test(cell)) value = Number.parseInt(cell, 10);
      if (Number.isNaN(value))
        sheet.refuseCell(
          row,
          column,
          "a rating or a count, or nothing",
          `for words, use ${context.spell("yes", ["WORD"])} instead`,
          "yes",
        );
    }
    return value >= atLeast && value <= atMost ? 1 : NONE;
  };
  return { label: "rating", condition: thresholdText(context.options), figureAt };
}

/** A column whose usual number is this many times above or below that of every other may measure something else. */
const OFF_SCALE = 4;

function noteOffScale({ sheet, context, kind }: Table, columns: readonly number[]): void {
  const medians = columns
    .map((column) => ({
      column,
      values: Float64Array.from(profilesOf(sheet)[column].values?.filter((value) => value > 0) ?? []).sort(),
    }))
    .flatMap(({ column, values }) => (values.length > 2 ? [{ column, median: values[values.length >> 1] }] : []))
    .sort((a, b) => a.median - b.median);
  if (medians.length < 3) return;
  const [[lowest, low], [high, highest]] = [medians, medians.slice(-2)];
  const odd =
    OFF_SCALE * lowest.median < low.median ? lowest : highest.median > OFF_SCALE * high.median ? highest : null;
  // Such a column stands beside the sites, and not among them.
  if (!odd || (odd.column !== columns[0] && odd.column !== columns[columns.length - 1])) return;
  const header = sheet.headers[odd.column];
  const role = context.spell("columns", { [kind === "setRows" ? "cost" : "profit"]: header });
  context.note(
    `${sheet.name}: ${show(header)} is read as distances, though it is on another scale; if it is not, use ${role} or ${context.spell("ignore", [header])}`,
  );
}

function distanceCells(table: Table, columns: readonly number[]): CellReader {
  const { sheet, context } = table;
  const bracketed = (header: string): boolean => /[)\]]\s*$/.test(header);
  const labels = [...columns, table.columnOf.get("id") ?? columns[0]].map((column) => sheet.headers[column]);
  const [unit, other] = new Set(labels.filter(bracketed).flatMap((header) => splitHeader(header).unit ?? []));
  if (other) refuse(sheet.place(-1), `the columns are in both ${unit.name} and ${other.name}: give them in one unit`);
  const scale = {
    unit,
    place: sheet.place(-1),
    advice: `give ${context.spell("radius")} as a bare number, in the table's unit`,
  };
  const given = givenRadius(context, scale);
  const radius = given ?? Number.MAX_VALUE;
  const decay = decayOf(context, scale);
  decay?.check(radius, () => sheet.name);
  const reader = context.openNumbers(sheet, columns, "distance");
  noteOffScale(table, columns);
  const distanceAt = withSymmetry(sheet, columns, (row, column) => reader.read(row, column), context);
  const figureAt = (row: number, column: number): number => {
    const distance = distanceAt(row, column);
    if (distance >= 0) return distance > radius ? NONE : (decay?.amountAt(distance, radius) ?? distance);
    if (isNoRoute(sheet.cell(row, column))) return NONE;
    const isOwnPlace = column === columns[row] && !context.options.symmetric;
    const advice = isOwnPlace
      ? symmetryAdvice(context)
      : `if this column is not a site, use ${context.spell("ignore", [sheet.headers[column]])}`;
    return sheet.refuseCell(
      row,
      column,
      "a distance, 0 or more, or nothing for no route",
      advice,
      isOwnPlace ? "symmetric" : "ignore",
    );
  };
  const figures = context.isNearest ? "distances" : decay ? "amounts" : undefined;
  return { label: "distance", condition: reachText(given, scale), figures, figureAt, ...unitSetting(context, scale) };
}

export const CELL_READERS = {
  flags: flagCells,
  words: wordCells,
  ratings: ratingCells,
  amounts: amountCells,
  distances: distanceCells,
};
