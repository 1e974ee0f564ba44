/** What the cells of a matrix say: flags, ratings, amounts or distances. */

import { refuse, show } from "../../base/errors.js";
import { degreeFault } from "../../check/degrees.js";
import type { Draft } from "../draft.js";
import { isMissing, isNoRoute, readFlag } from "./cells.js";
import { isNumeric } from "./numbers.js";
import { profilesOf } from "./profile.js";
import { decayOf, givenRadius, reachText, unitSetting } from "./reach.js";
import type { Table } from "./table.js";
import { splitHeader } from "./units.js";

export interface CellReader {
  readonly label: string;
  readonly condition: string;
  /** The key of the sets that the figures go into, if they matter. */
  readonly figures?: "amounts" | "distances";
  readonly settings?: Draft["settings"];
  /** The figure of a cell, or `NONE` if its column does not cover its row. */
  figureAt(row: number, column: number): number;
}

const NONE = -1;

export function flagCells({ sheet, context }: Table): CellReader {
  const profiles = profilesOf(sheet);
  let hasNoted = false;
  const figureAt = (row: number, column: number): number => {
    const cell = sheet.cell(row, column);
    const flag = cell === profiles[column].label || readFlag(cell);
    if (flag !== undefined) return flag ? 1 : NONE;
    if (!isMissing(cell) || sheet.isError(row, column))
      sheet.refuseCell(
        row,
        column,
        "0 or 1, yes or no, or x or nothing",
        isNumeric(cell)
          ? "for ratings or counts, pass --at-least N or --coverage NAME"
          : "--choose names the columns to read",
      );
    if (!hasNoted) context.note(`${sheet.place(row, column)}: ${show(cell)} counts as no, here and in other cells`);
    hasNoted = true;
    return NONE;
  };
  return { label: "0/1", condition: "", figureAt };
}

/** A cell that says yes is an amount of 1. */
export function amountCells(table: Table, columns: readonly number[]): CellReader {
  const { sheet, context } = table;
  const reader = table.openNumbers("amount", columns);
  const flags = flagCells(table);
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

export function ratingCells(table: Table, columns: readonly number[]): CellReader {
  const { sheet, context } = table;
  const min = context.options.atLeast as number;
  const reader = table.openNumbers("amount", columns);
  context.apply("atLeast");
  const covers = (row: number, column: number): boolean => {
    const value = reader.read(row, column);
    if (!Number.isNaN(value)) return value >= min;
    const cell = sheet.cell(row, column);
    if (WORDED_RATING.test(cell)) return Number.parseInt(cell, 10) >= min;
    return cell === "" || isMissing(cell) ? false : sheet.refuseCell(row, column, "a rating or a count, or nothing");
  };
  return {
    label: "rating",
    condition: ` where a cell is ${min} or more`,
    figureAt: (row, column) => (covers(row, column) ? 1 : NONE),
  };
}

export function distanceCells(table: Table, columns: readonly number[]): CellReader {
  const { sheet, context } = table;
  const bracketed = (header: string): boolean => /[)\]]\s*$/.test(header);
  const labels = [...columns, table.columnOf.get("id") ?? columns[0]].map((column) => sheet.headers[column]);
  const [unit, other] = new Set(labels.filter(bracketed).flatMap((header) => splitHeader(header).unit ?? []));
  if (other) refuse(sheet.place(-1), `the columns are in both ${unit.name} and ${other.name}: give them in one unit`);
  const scale = { unit, place: sheet.place(-1), advice: "give --radius as a bare number, in the table's unit" };
  const given = givenRadius(context, scale);
  const radius = given ?? Number.MAX_VALUE;
  const decay = decayOf(context, scale);
  decay?.check(radius, () => sheet.name);
  const reader = table.openNumbers("distance", columns);
  const figureAt = (row: number, column: number): number => {
    const distance = reader.read(row, column);
    if (distance >= 0) return distance > radius ? NONE : (decay?.amountAt(distance, radius) ?? distance);
    return isNoRoute(sheet.cell(row, column))
      ? NONE
      : sheet.refuseCell(row, column, "a distance, 0 or more, or nothing for no route");
  };
  const figures = context.isNearest ? "distances" : decay ? "amounts" : undefined;
  return { label: "distance", condition: reachText(given, scale), figures, figureAt, ...unitSetting(context, scale) };
}
