/** A result as a few lines for a terminal. Its length does not grow with the instance. */

import { abridge, printable } from "../../base/errors.js";
import { checkFor } from "../../check/for-result.js";
import type { Explanation } from "../../explain/explain.js";
import { type Checked, totalProfit } from "../../model/checked.js";
import type { NamedInstance } from "../../model/instance.js";
import {
  type AnyResult,
  type AnySweepPoint,
  type ClusterLoad,
  isCheapest,
  isNearest,
  type Plan,
} from "../../model/result.js";
import { needsOf } from "./needs.js";
import {
  counted,
  distanceText,
  ending,
  figure,
  foldCopies,
  gapText,
  hasAnswer,
  itemCount,
  limitName,
  missed,
  roundedFigure,
  shareText,
  sweepTable,
  tiersOf,
  usesOf,
  verdict,
} from "./wording.js";

const MAX_ROWS = 24;
const MAX_RANKED = 50;
const MAX_LISTED = 6;
const MAX_RESOURCES = 3;
const LONGEST_ID = 32;
const HEAD = 11;

/** Long ids are often paths, which differ at their ends, so the middle goes. */
function short(id: string): string {
  const text = String(id);
  const letters = Array.from(
    text.length > 4 * LONGEST_ID ? text.slice(0, 2 * LONGEST_ID) + text.slice(-2 * LONGEST_ID) : text,
  );
  const kept =
    letters.length > LONGEST_ID ? [...letters.slice(0, HEAD), "…", ...letters.slice(HEAD + 1 - LONGEST_ID)] : letters;
  return printable(kept.join(""));
}

function listed(ids: readonly string[], max: number): string {
  return abridge(
    foldCopies(ids).map((id, at) => (at < max ? short(id) : id)),
    max,
  );
}

/** `align` has "<" or ">" for each column. */
function table(rows: readonly (readonly string[])[], align: string): string[] {
  const widths = Array.from(align, (_, at) => Math.max(...rows.map((row) => row[at].length)));
  const pad = (cell: string, at: number): string =>
    align[at] === ">" ? cell.padStart(widths[at]) : cell.padEnd(widths[at]);
  return rows.map((row) =>
    row
      .map(pad)
      .filter((_, at) => widths[at] > 0)
      .join("  ")
      .trimEnd(),
  );
}

function usesText(owner: Pick<Plan, "limits" | "used">): string {
  const { shown, more } = usesOf(owner, MAX_RESOURCES);
  const text = shown.map(({ name, load, capacity }) => `${short(name)} ${load} / ${capacity}`).join(", ");
  return more > 0 ? `${text} and ${counted(more, "more limit")}` : text;
}

function loadLines(checked: Checked, result: AnyResult): string[] {
  const tiers = tiersOf(checked, result);
  const isLong = result.knapsacks.length + result.clusters.length > MAX_ROWS;
  const loadText = (owner: ClusterLoad): string => `${owner.load} / ${owner.capacity}`;
  const rows = tiers.flatMap(({ cluster, knapsacks, path }) => {
    const indent = "  ".repeat(path.length);
    const knapsackRows = knapsacks.map((knapsack) => [
      `${indent}${cluster ? "  " : ""}knapsack ${short(knapsack.id)}`,
      loadText(knapsack),
      usesText(knapsack),
      listed(knapsack.sets, MAX_LISTED),
    ]);
    if (!cluster) return knapsackRows;
    const held = knapsacks.reduce((count, { sets }) => count + sets.length, 0);
    const note =
      isLong && knapsacks.length > 0 ? `${counted(held, "set")} in ${counted(knapsacks.length, "knapsack")}` : "";
    return [
      [`${indent}cluster ${short(cluster.id)}`, loadText(cluster), usesText(cluster), note],
      ...(isLong ? [] : knapsackRows),
    ];
  });
  const more = rows.length > MAX_ROWS ? `and ${rows.length - MAX_ROWS} more; ` : "";
  return [
    ...table(rows.slice(0, MAX_ROWS), "<><<"),
    ...(result.limits ? [`In all: ${usesText(result)}`] : []),
    ...(result.existing ? [`Existing: ${listed(result.existing, MAX_LISTED)}`] : []),
    ...(isLong ? [`(${more}the result in JSON lists every knapsack)`] : []),
  ];
}

function leftOutLines(checked: Checked, result: AnyResult): string[] {
  const { names, count: missedCount, worth } = missed(checked, result, MAX_LISTED);
  const line = (label: string, count: number, some: string, all: string): string =>
    count > 0 ? `${label}: ${figure(count)} of ${all}: ${some}` : `${label}: nothing`;
  const { uncovered, unassigned } = result;
  const items = `${counted(itemCount(checked), "item")}, worth ${figure(worth)}`;
  const missedNames = abridge(names.map(short), MAX_LISTED, missedCount);
  if (!checked.hasSets) return [line("Left out", uncovered.length, missedNames, items)];
  return [
    line(
      "Left out",
      unassigned.length,
      abridge(unassigned.slice(0, MAX_LISTED).map(short), MAX_LISTED, unassigned.length),
      counted(checked.cost.length, "set"),
    ),
    line(checked.distances ? "Unserved" : "Uncovered", uncovered.length, missedNames, items),
  ];
}

/** With degrees of coverage: how many items get all that they need, and the first of those that get only a part. */
function degreeLines(instance: NamedInstance, checked: Checked, result: AnyResult): string[] {
  if (!checked.degrees) return [];
  if (checked.degrees.coverage === "best") return [`Covered in part: ${counted(result.short?.length ?? 0, "item")}`];
  const { needs, metCount, count } = needsOf(instance, checked, result, MAX_RESOURCES);
  const unmet = needs
    .filter(({ isMet }) => !isMet)
    .map(({ name, held, need }) => `${short(name)} has ${roundedFigure(held)} of ${roundedFigure(need)}`);
  const names = unmet.length > 0 ? `; ${abridge(unmet, MAX_RESOURCES, count - metCount)}` : "";
  return [`Needs met: ${figure(metCount)} of ${figure(count)}${names}`];
}

function minimumLines(checked: Checked): string[] {
  const texts = checked.minimums.map(({ resource, amount }) => `${short(checked.resources[resource])} ${amount}`);
  return texts.length > 0 ? [`Minimums met: ${abridge(texts, MAX_LISTED)}`] : [];
}

/** A short, readable account of a result. Control codes in ids are written as escapes. */
export function writeSummary(instance: NamedInstance, result: AnyResult): string {
  const opening = [printable(verdict(result)), ending(result)];
  if (!hasAnswer(result)) return `${opening.join("\n")}\n`;
  const checked = checkFor(instance, result);
  const total = totalProfit(checked);
  const covered = `${figure(result.value)} of ${figure(total)} (${shareText(result.value, total)})`;
  const gap = gapText(result.gap);
  const alternatives = result.alternatives?.map((plan) =>
    String("distance" in plan ? plan.distance : "cost" in plan ? plan.cost : plan.value),
  );
  const figures = (): string[] => {
    if (isNearest(result)) {
      return [
        `${result.measure === "total" ? "Total" : "Worst"} distance ${figure(result.distance)}, lower bound ${figure(result.lowerBound)}, gap ${gap}`,
        `The mean distance is ${distanceText(checked, result.meanDistance)}, and the worst is ${distanceText(checked, result.worstDistance)}.`,
      ];
    }
    if (!isCheapest(result)) return [`Value ${covered}, bound ${figure(result.upperBound)}, gap ${gap}`];
    return [
      `Cost ${figure(result.cost)}, lower bound ${figure(result.lowerBound)}, gap ${gap}`,
      `Value ${covered}, for a target of ${figure(result.target)}`,
    ];
  };
  const lines = [
    ...figures(),
    ...opening,
    "",
    ...loadLines(checked, result),
    ...minimumLines(checked),
    "",
    ...leftOutLines(checked, result),
    ...degreeLines(instance, checked, result),
    ...(alternatives ? [`Best others that the search found: ${abridge(alternatives) || "none"}`] : []),
  ];
  return `${lines.join("\n")}\n`;
}

/** An explanation for a terminal. */
export function writeExplanation({ ranking, tight, missed: items, closing }: Explanation): string {
  const section = (title: string, header: string[], align: string, rows: string[][], count = rows.length): string[] =>
    count === 0
      ? ["", `${title}: none`]
      : [
          "",
          `${title}:`,
          ...table([header, ...rows], align).map((line) => `  ${line}`),
          ...(count > rows.length
            ? [`  and ${figure(count - rows.length)} more; the result in JSON lists them all`]
            : []),
        ];
  if (closing) {
    const rows = closing
      .slice(0, MAX_RANKED)
      .map(({ set, items: count, profit, increase }) => [
        short(set),
        figure(count),
        figure(profit),
        increase === null ? "unserved items" : roundedFigure(increase),
      ]);
    return `${section("What closing each site would add to the distance", ["site", "items", "profit", "adds"], "<>>>", rows, closing.length).join("\n")}\n`;
  }
  const lines = [
    section(
      "Chosen sets, in order of added value",
      ["set", "adds", "so far", "alone"],
      "<>>>",
      ranking
        .slice(0, MAX_RANKED)
        .map(({ set, gain, cumulative, alone }) => [short(set), ...[gain, cumulative, alone].map(figure)]),
      ranking.length,
    ),
    section(
      "Limits that keep out a set that would add value",
      ["limit", "used", "of"],
      "<>>",
      tight
        .slice(0, MAX_ROWS)
        .map((tightLimit) => [limitName(tightLimit, short), figure(tightLimit.used), figure(tightLimit.limit)]),
      tight.length,
    ),
    section(
      "Most valuable uncovered items",
      ["item", "profit", "cheapest set that covers it"],
      "<><",
      items.map(({ item, profit, set, cost }) => [
        short(item),
        figure(profit),
        set === null ? "none" : `${short(set)} (cost ${cost})`,
      ]),
    ),
  ];
  return `${lines.flat().join("\n")}\n`;
}

export function writeSweepSummary(points: readonly AnySweepPoint[]): string {
  const rows = sweepTable(points, String);
  return `${table(rows, `${">".repeat(rows[0].length - 1)}<`).join("\n")}\n`;
}
