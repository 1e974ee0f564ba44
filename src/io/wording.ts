/** Figures and verdicts in plain words, shared by the terminal summary and the report. */
import { tabulate } from "../base/arrays.js";
import { decimalSum } from "../base/decimal.js";
import { type Checked, nameOf } from "../model/checked.js";
import type { Result, StopReason } from "../model/result.js";

/** Rounded up, so that a gap is never shown smaller than it is. */
export function gapText(gap: number): string {
  if (gap === 0) return "0%";
  const places = gap >= 1e-3 ? 2 : 4;
  return `${(Math.ceil(gap * 10 ** (places + 2) - 1e-9) / 10 ** places || 1e-4).toFixed(places)}%`;
}

/** A number with its thousands grouped and all its digits kept. */
export function figure(value: number): string {
  return String(value).replace(/^\d{4,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** "85.8%". Only all is 100%, and only nothing is 0%. */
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

export function verdict({ status, gap, reason }: Result): string {
  if (status === "optimal") return "Optimal: it is proved that no answer is worth more.";
  if (status === "feasible") return `Feasible: it is proved to be within ${gapText(gap)} of the best possible.`;
  if (status === "infeasible") return `Infeasible: ${reason}.`;
  return "Unknown: the run stopped before it had placed the required sets. A higher limit may settle it.";
}

const ENDINGS: Readonly<Record<StopReason, string>> = {
  proof: "ended with a proof",
  gap: "reached the gap that was asked for",
  time: "stopped at the time limit",
  work: "stopped at the work limit",
  abort: "was interrupted",
  finished: "ran to its end",
};

export function ending({ algorithm, stoppedBy, stats }: Result): string {
  return `The algorithm ${algorithm} ${ENDINGS[stoppedBy]} after ${stats.seconds.toFixed(stats.seconds < 1 ? 3 : 1)} s.`;
}

/** A cluster with its knapsacks; `cluster` is `undefined` for the knapsacks outside every cluster. */
export interface Tier {
  readonly cluster: Result["clusters"][number] | undefined;
  readonly knapsacks: Result["knapsacks"];
}

export function tiersOf({ clusterOf }: Checked, { clusters, knapsacks }: Result): Tier[] {
  const tiers: Tier[] = [...clusters, undefined].map((cluster) => ({ cluster, knapsacks: [] }));
  for (const [k, knapsack] of knapsacks.entries()) tiers.at(clusterOf[k])?.knapsacks.push(knapsack);
  return tiers.filter((tier) => tier.cluster || tier.knapsacks.length > 0);
}

/** Ids with each run of copies folded into one: "crate ×3". */
export function foldCopies(ids: readonly string[]): string[] {
  const copies = new Map<string, number>();
  for (const id of ids) copies.set(id, (copies.get(id) ?? 0) + 1);
  return Array.from(copies, ([id, count]) => (count > 1 ? `${id} ×${count}` : String(id)));
}

/** The uncovered items, most profitable first, and what they are worth together. */
export function missed(checked: Checked, { uncovered }: Result): { ids: string[]; profits: number[]; worth: number } {
  const profitOf = new Map(Array.from(checked.profit, (profit, i) => [nameOf(checked, "items", i), profit]));
  const profit = (id: string): number => profitOf.get(id) ?? 0;
  const ids = uncovered.slice().sort((a, b) => profit(b) - profit(a));
  return { ids, profits: ids.map(profit), worth: decimalSum(tabulate(ids.length, (at) => profit(ids[at]))) };
}
