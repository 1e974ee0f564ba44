/** A result as a few lines for a terminal. Its length does not grow with the instance. */

import { abridge, printable } from "../base/errors.js";
import { check } from "../check/instance.js";
import type { Checked } from "../model/checked.js";
import { totalProfit } from "../model/checked.js";
import type { Instance } from "../model/instance.js";
import type { Result, SweepPoint } from "../model/result.js";
import {
  counted,
  ending,
  figure,
  foldCopies,
  gapText,
  hasAnswer,
  missed,
  shareText,
  tiersOf,
  verdict,
} from "./wording.js";

const MOST_ROWS = 24;
const LONGEST_ID = 32;

function short(id: string): string {
  const letters = Array.from(printable(String(id).slice(0, 4 * LONGEST_ID)));
  return letters.length > LONGEST_ID ? `${letters.slice(0, LONGEST_ID - 1).join("")}…` : letters.join("");
}

function listed(ids: readonly string[], most: number): string {
  return abridge(
    foldCopies(ids).map((id, at) => (at < most ? short(id) : id)),
    most,
  );
}

/** `align` has "<" or ">" for each column. */
function table(rows: readonly (readonly string[])[], align: string): string[] {
  const widths = Array.from(align, (_, at) => Math.max(...rows.map((row) => row[at].length)));
  const pad = (cell: string, at: number): string =>
    align[at] === ">" ? cell.padStart(widths[at]) : cell.padEnd(widths[at]);
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

function loadLines(checked: Checked, result: Result): string[] {
  const tiers = tiersOf(checked, result);
  const isLong = result.knapsacks.length + result.clusters.length > MOST_ROWS;
  const rows = tiers.flatMap(({ cluster, knapsacks }) => {
    const own = knapsacks.map(({ id, load, capacity, sets }) => [
      `${cluster ? "  " : ""}knapsack ${short(id)}`,
      `${load} / ${capacity}`,
      listed(sets, 6),
    ]);
    if (!cluster) return own;
    const held = knapsacks.reduce((count, { sets }) => count + sets.length, 0);
    const note = isLong ? `${counted(held, "set")} in ${counted(knapsacks.length, "knapsack")}` : "";
    return [[`cluster ${short(cluster.id)}`, `${cluster.load} / ${cluster.capacity}`, note], ...(isLong ? [] : own)];
  });
  const more = rows.length > MOST_ROWS ? `and ${rows.length - MOST_ROWS} more; ` : "";
  return [
    ...table(rows.slice(0, MOST_ROWS), "<><"),
    ...(isLong ? [`(${more}--out or --json lists every knapsack)`] : []),
  ];
}

function leftOutLines(checked: Checked, result: Result): string[] {
  const { ids, worth } = missed(checked, result);
  const line = (label: string, some: readonly string[], all: string): string =>
    some.length > 0 ? `${label}: ${some.length} of ${all}: ${listed(some, 6)}` : `${label}: nothing`;
  const items = `${counted(checked.profit.length, "item")}, worth ${worth}`;
  if (!checked.hasSets) return [line("Left out", ids, items)];
  return [line("Left out", result.unassigned, counted(checked.cost.length, "set")), line("Uncovered", ids, items)];
}

/** A short, readable account of a result. Control codes in ids are written as escapes. */
export function writeSummary(instance: Instance, result: Result): string {
  const opening = [printable(verdict(result)), ending(result)];
  if (!hasAnswer(result)) return `${opening.join("\n")}\n`;
  const checked = check(instance);
  const { value, upperBound, gap, alternatives } = result;
  const total = totalProfit(checked);
  const lines = [
    `Value ${figure(value)} of ${figure(total)} (${shareText(value, total)}), bound ${figure(upperBound)}, gap ${gapText(gap)}`,
    ...opening,
    "",
    ...loadLines(checked, result),
    "",
    ...leftOutLines(checked, result),
    ...(alternatives ? [`Next best: ${abridge(alternatives.map((plan) => String(plan.value))) || "none found"}`] : []),
  ];
  return `${lines.join("\n")}\n`;
}

export function writeSweepSummary(points: readonly SweepPoint[]): string {
  const rows = points.map((point) => {
    const figures = hasAnswer(point) ? [point.value, point.upperBound, gapText(point.gap)] : ["-", "-", "-"];
    return [point.scale, ...figures, point.status].map(String);
  });
  return `${table([["scale", "value", "bound", "gap", "status"], ...rows], ">>>><").join("\n")}\n`;
}
