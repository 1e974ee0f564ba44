/** What the page shows of a result. */

import {
  type CheapestResult,
  explain,
  type Instance,
  type NearestInstance,
  type NearestResult,
  type Result,
} from "coverpack";
import { writeSummary } from "coverpack/io";
import { figure, percent } from "../figures.js";
import type { Answer, Load, Question, SetRow } from "../protocol.js";
import { mapOf } from "./map-view.js";

export type AnyResult = Result | CheapestResult | NearestResult;

export interface Solved {
  readonly instance: Instance;
  readonly question: Question;
  readonly result: AnyResult;
  readonly title: string;
  readonly command: string;
}

/** From this many items and sets on, a pass over the instance takes a noticeable time. */
const LARGE = 60_000;
const MAX_LOADS = 60;

export const hasAnswer = ({ status }: AnyResult): boolean => status === "optimal" || status === "feasible";

export const isLarge = ({ items = [], sets = [] }: Instance): boolean =>
  Math.min(items.length, LARGE / 2) + sets.length >= LARGE;

/** A first answer comes without the table of sets, which takes another pass over the instance. */
export function answerOf({ instance, question, result, title, command }: Solved, isFirst = false): Answer {
  const lines = writeSummary(instance, result).split("\n");
  const isAnswer = hasAnswer(result);
  const map = isAnswer ? mapOf(instance, result) : null;
  const candidates = instance.sets ?? instance.items ?? [];
  return {
    title,
    goal: question.goal,
    status: result.status,
    summary: lines.slice(0, lines.indexOf("")),
    notes: result.notes,
    objective: "measure" in result ? result.distance : "cost" in result ? result.cost : result.value,
    tiles: tilesOf(instance, result),
    history: result.stats.history,
    map,
    setIds: JSON.stringify(candidates.map(({ id }) => String(id))),
    rows: isAnswer && !isFirst ? rowsOf(instance, result) : [],
    loads: loadsOf(result).slice(0, MAX_LOADS),
    needs: needsOf(instance, result).slice(0, MAX_LOADS),
    command,
    hasGeoJson: map?.onEarth ?? false,
    isLarge: isLarge(instance),
  };
}

function tilesOf(instance: Instance, result: AnyResult): Answer["tiles"] {
  const { value, total, gap, status, contributions } = result;
  const unit = (instance as NearestInstance).distanceUnit;
  const distance = (own: number): string =>
    unit === "m" && own >= 2000 ? `${figure(own / 1000)} km` : `${figure(own)} ${unit ?? ""}`;
  const covered = { name: "Covered", text: percent(value, total), detail: `${figure(value)} of ${figure(total)}` };
  const figures =
    "measure" in result
      ? [
          { name: "Mean distance", text: distance(result.meanDistance), detail: "to the nearest site" },
          { name: "Worst distance", text: distance(result.worstDistance), detail: "the longest trip" },
        ]
      : "cost" in result
        ? [{ name: "Cost", text: figure(result.cost), detail: "to reach the target" }, covered]
        : [covered];
  const count = (instance.sets ?? instance.items ?? []).length;
  const proof =
    status === "optimal"
      ? { name: "Proof", text: "Optimal", detail: "no plan is better" }
      : { name: "Proof", text: `Within ${Math.ceil(1e4 * gap) / 100}%`, detail: "of the best possible" };
  return [...figures, { name: "Chosen", text: figure(contributions.length), detail: `among ${figure(count)}` }, proof];
}

function rowsOf(instance: Instance, result: AnyResult): SetRow[] {
  const { ranking, closing } = explain(instance, result);
  if (closing)
    return closing.map(({ set, increase, profit }) => ({ id: String(set), gain: increase, detail: figure(profit) }));
  // The copies of one item share a row.
  const rows = new Map<string, SetRow>();
  for (const { set, gain, cumulative } of ranking)
    rows.set(String(set), {
      id: String(set),
      gain: gain + (rows.get(String(set))?.gain ?? 0),
      detail: percent(cumulative, result.total),
    });
  return [...rows.values()];
}

function loadsOf(result: AnyResult): Load[] {
  const named = (owner: Pick<AnyResult, "limits" | "used">, prefix: string): Load[] =>
    Object.entries(owner.limits ?? {}).map(([name, limit]) => ({
      name: prefix + name,
      used: owner.used?.[name] ?? 0,
      limit,
    }));
  // The knapsack "all" stands in where nothing limits the cost.
  const owners = [...result.clusters, ...result.knapsacks].filter(({ id }, _, all) => id !== "all" || all.length > 1);
  return [
    ...owners.flatMap((owner) => [
      { name: String(owner.id), used: owner.load, limit: owner.capacity },
      ...named(owner, `${owner.id}: `),
    ]),
    ...named(result, ""),
  ];
}

/** The items that are short of their need, those with the least of it first. */
function needsOf({ coverage }: Instance, { short = [] }: AnyResult): Load[] {
  const needs =
    coverage === "best" ? [] : short.map(({ item, held, need }) => ({ name: String(item), used: held, limit: need }));
  return needs.sort((a, b) => a.used / a.limit - b.used / b.limit);
}
