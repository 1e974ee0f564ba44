/** Figures and verdicts in plain words, shared by the terminal summary and the report. */

import { indicesWhere, positionsBy, rowOf, sortBy, sum } from "../../base/arrays.js";
import { tally } from "../../base/collections.js";
import { fromUnits } from "../../base/decimal.js";
import { decimalSum } from "../../base/decimal-sum.js";
import { printable } from "../../base/errors.js";
import type { TightLimit } from "../../explain/tight.js";
import { type Checked, nameOf } from "../../model/checked.js";
import {
  type AnyResult,
  type AnySweepPoint,
  isCheapest,
  isNearest,
  type Plan,
  type Result,
  type StopReason,
} from "../../model/result.js";

/** Rounded up, so that a gap is never shown smaller than it is. */
export function gapText(gap: number): string {
  if (gap === 0) return "0%";
  const places = gap >= 1e-3 ? 2 : 4;
  return `${(Math.ceil(gap * 10 ** (places + 2) - 1e-9) / 10 ** places || 1e-4).toFixed(places)}%`;
}

/** A number with its thousands grouped and all its digits kept. */
export function figure(value: number): string {
  return String(value).replace(/^\d{4,}/, (digits) => digits.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** A figure that a person will compare, and not compute with: six digits, or all before the point. A bound passes its own rounding. */
export function roundedFigure(value: number, round = Math.round): string {
  if (Number(value.toPrecision(6)) === value) return figure(value);
  const places = Math.max(0, 5 - Math.floor(Math.log10(value)));
  return figure(fromUnits(round(value * 10 ** places), places) || value);
}

/** All digits of a figure if they are few, and otherwise its rounded form. */
export function shortFigure(value: number, round = Math.round): string {
  return String(value).length <= 11 ? figure(value) : roundedFigure(value, round);
}

/** A distance in the input's unit, if it has one. */
export function distanceText({ distances }: Checked, distance: number): string {
  return `${roundedFigure(distance)}${distances?.unit ? ` ${printable(distances.unit.slice(0, 20))}` : ""}`;
}

/** A sweep as a table: its header, and a row of texts for each point. */
export function sweepTable(points: readonly AnySweepPoint[], text: (value: number) => string): string[][] {
  const isOfDistances = points.some((point) => "distance" in point);
  const header = isOfDistances ? ["sites", "distance", "bound", "mean", "worst", "gap"] : ["value", "bound", "gap"];
  const figuresOf = (point: AnySweepPoint): string[] => {
    if (!hasAnswer(point)) return header.map(() => "-");
    if (!("distance" in point)) return [text(point.value), text(point.upperBound), gapText(point.gap)];
    const { distance, lowerBound, meanDistance, worstDistance, result } = point;
    return [
      text(result.contributions.length),
      roundedFigure(distance),
      roundedFigure(lowerBound, point.gap > 0 ? Math.floor : Math.round),
      roundedFigure(meanDistance),
      roundedFigure(worstDistance),
      gapText(point.gap),
    ];
  };
  return [
    ["scale", ...header, "status"],
    ...points.map((point) => [String(point.scale), ...figuresOf(point), point.status]),
  ];
}

/** A percentage such as "85.8%". It is 100% only for the whole, and 0% only for nothing. */
export function shareText(value: number, total: number): string {
  if (value >= total || value === 0) return value >= total ? "100%" : "0%";
  const percent = (100 * value) / total;
  return percent < 0.05 ? "under 0.1%" : `${Math.min(99.9, percent).toFixed(1)}%`;
}

export function counted(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function hasAnswer({ status }: Pick<Result, "status">): boolean {
  return status === "optimal" || status === "feasible";
}

export function verdict(result: AnyResult): string {
  const { status, gap, reason } = result;
  const [better, missing] = isCheapest(result)
    ? ["cheaper answer reaches the target", "reached the target"]
    : isNearest(result)
      ? [`answer has a shorter ${result.measure} distance`, "served every item"]
      : ["answer is worth more", "placed the required sets and met any minimums"];
  if (status === "optimal") return `Optimal: it is proved that no ${better}.`;
  if (status === "feasible") return `Feasible: it is proved to be within ${gapText(gap)} of the best possible.`;
  if (status === "infeasible") return `Infeasible: ${reason}.`;
  return `Unknown: the run stopped before it had ${missing}. A higher limit may settle it.`;
}

const ENDINGS: Readonly<Record<StopReason, string>> = {
  proof: "ended with a proof",
  gap: "reached a small enough gap",
  time: "stopped at the time limit",
  work: "stopped at the work limit",
  abort: "was interrupted",
  finished: "ran to its end",
};

export function ending({ algorithm, stoppedBy, stats }: AnyResult): string {
  return `The algorithm ${algorithm} ${ENDINGS[stoppedBy]} after ${stats.seconds.toFixed(stats.seconds < 1 ? 3 : 1)} s.`;
}

/** A cluster with its knapsacks; `cluster` is `undefined` for the knapsacks outside every cluster. */
export interface Tier {
  readonly cluster: Result["clusters"][number] | undefined;
  /** Those directly in it. */
  readonly knapsacks: Result["knapsacks"];
  /** The ids of the clusters above it, outermost first. */
  readonly path: readonly string[];
}

/** Each cluster comes before those inside it. */
export function tiersOf({ tree }: Checked, { clusters, knapsacks }: Plan): Tier[] {
  const { knapsackCount, root } = tree;
  const childrenOf = positionsBy(tree.parent.subarray(0, root), root + 1);
  const visit = (node: number, path: readonly string[]): Tier[] => {
    const children = Array.from(rowOf(childrenOf, node));
    const cluster = node === root ? undefined : clusters[node - knapsackCount];
    const tier = {
      cluster,
      path,
      knapsacks: children.filter((child) => child < knapsackCount).map((k) => knapsacks[k]),
    };
    const inside = children
      .filter((child) => child >= knapsackCount)
      .flatMap((child) => visit(child, cluster ? [...path, cluster.id] : path));
    return cluster ? [tier, ...inside] : [...inside, tier];
  };
  return visit(root, []).filter((tier) => tier.cluster || tier.knapsacks.length > 0);
}

/** The named limits of a knapsack, a cluster or the plan, most used first where they are too many to show. */
export function usesOf(
  { limits = {}, used = {} }: Pick<Plan, "limits" | "used">,
  max: number,
): { shown: { name: string; load: number; capacity: number }[]; more: number } {
  const all = Object.entries(limits).map(([name, capacity]) => ({ name, load: used[name], capacity }));
  if (all.length > max) all.sort((a, b) => b.load - a.load);
  return { shown: all.slice(0, max), more: Math.max(0, all.length - max) };
}

export function itemCount({ profit, copies }: Checked): number {
  return copies ? sum(copies) : profit.length;
}

/** Ids with each run of copies folded into one: "crate ×3". */
export function foldCopies(ids: readonly string[]): string[] {
  return Array.from(tally(ids), ([id, count]) => (count > 1 ? `${id} ×${count}` : String(id)));
}

/** By item: how often `uncovered` names it. The solver lists them in the instance's order, which needs no lookup table. */
function timesUncovered(checked: Checked, uncovered: readonly unknown[]): Float64Array {
  const times = new Float64Array(checked.profit.length);
  let at = 0;
  for (let i = 0; i < times.length; i++)
    for (; at < uncovered.length && uncovered[at] === nameOf(checked, "items", i); at++) times[i]++;
  if (at === uncovered.length) return times;
  const copies = tally(uncovered);
  return times.map((_, i) => copies.get(nameOf(checked, "items", i)) ?? 0);
}

/** Up to `max` of the uncovered items, most profitable first and with their copies folded in. `count` and `worth` are of all. */
export function missed(
  checked: Checked,
  { uncovered }: Plan,
  max: number,
): { names: string[]; profits: number[]; count: number; worth: number } {
  const { profit } = checked;
  const times = timesUncovered(checked, uncovered);
  const all = indicesWhere(profit.length, (i) => times[i] > 0);
  const items = Array.from(
    sortBy(
      all,
      profit.map((itemProfit) => -itemProfit),
    ).subarray(0, max),
  );
  return {
    count: all.length,
    names: items.map((i) => `${nameOf(checked, "items", i)}${times[i] > 1 ? ` ×${times[i]}` : ""}`),
    profits: items.map((i) => profit[i]),
    worth: decimalSum(profit, times),
  };
}

/** A limit in words, such as `the capacity of hold-1` or `the limit on volume in all`. */
export function limitName({ owner, resource }: TightLimit, shorten = (id: string): string => id): string {
  const what =
    resource === "cost" ? "the capacity" : resource === "sets" ? "maxSets" : `the limit on ${shorten(resource)}`;
  return owner === null ? `${what} in all` : `${what} of ${shorten(owner)}`;
}
