/** Writes an answer, or the points of a sweep, as one table. */

import { tally } from "../../base/collections.js";
import { checkFor } from "../../check/for-result.js";
import { type Crowding, crowdingOf, withStatedCapacities } from "../../explain/crowding.js";
import { type AssignResult, isAssign } from "../../model/assign-result.js";
import { splitCopies } from "../../model/bundles.js";
import { type Checked, copiesOf, nameOf, ownerOf } from "../../model/checked.js";
import { type AnyResult, hasAnswer, isNearest, type NearestResult } from "../../model/result.js";
import { placementsOf } from "../assign/placements.js";
import { itemFigures, siteFigures } from "../output/site-figures.js";
import type { ShownInstance, ShownPoint, ShownResult } from "../shown.js";
import { type Cell, writeRecords } from "./records.js";
import { cellOf } from "./write.js";

/** An answer as CSV with one row for each set. A set that is left out has no knapsack. Unlimited copies have a row only if chosen, or else one in all. For `nearest` and `assign`, and where sites have capacities, it has a row for each item. */
export function writePlan(instance: ShownInstance, result: ShownResult): string {
  if (isAssign(result)) return writePlacements(instance, result);
  const given = withStatedCapacities(checkFor(instance, result), result);
  const crowding = crowdingOf(given, result);
  if (crowding) return writeCrowded(crowding, result);
  if (isNearest(result)) return writeServed(given, result);
  const checked = splitCopies(withChosenCopies(given, result), "singles");
  const { tree, cost, existing } = checked;
  const homes = new Map<string, number[]>();
  for (let k = result.knapsacks.length - 1; k >= 0; k--) {
    for (const id of result.knapsacks[k].sets)
      homes
        .set(String(id), homes.get(String(id)) ?? [])
        .get(String(id))
        ?.push(k);
  }
  // A result that does not say who is served where took no account of the sites' capacities.
  const contributions = checked.sites ? [] : result.contributions;
  const sole = new Map(contributions.map(({ id, soleProfit }) => [String(id), soleProfit]));
  const rows = Array.from(cost, (setCost, j): Cell[] => {
    const id = String(nameOf(checked, "sets", j));
    const k = homes.get(id)?.pop();
    if (k === undefined) return [id, "", "", setCost, "", existing[j] === 1 || "", ""];
    const { id: knapsack, copy } = result.knapsacks[k];
    return [id, knapsack, ownerOf(checked, tree.parent[k]), setCost, sole.get(id), "", copy];
  });
  return withoutEmptyColumns(["set", "knapsack", "cluster", "cost", "soleProfit"], ["existing", "copy"], rows);
}

/** The columns `optional` follow the others, and each is written only if some row has something in it. */
function withoutEmptyColumns(
  always: readonly string[],
  optional: readonly string[],
  rows: readonly (readonly Cell[])[],
): string {
  const header = [...always, ...optional];
  const kept = [...header.keys()].filter((at) => at < always.length || rows.some((row) => (row[at] ?? "") !== ""));
  return writeRecords([header, ...rows].map((row) => kept.map((at) => row[at])));
}

/** A row for each copy of each item. */
function writePlacements(instance: ShownInstance, result: AssignResult): string {
  const { checked, byItem } = placementsOf(instance, result);
  const rows = byItem.flatMap((places, i) =>
    Array.from({ length: copiesOf(checked, i) }, (_, at): Cell[] => {
      const { knapsack, copy, cluster, cost = instance.items?.[i].cost, charge, distance } = places[at] ?? {};
      return [
        nameOf(checked, "items", i),
        knapsack,
        copy,
        cluster,
        cost,
        charge,
        distance,
        checked.existing[i] === 1 || "",
      ];
    }),
  );
  return withoutEmptyColumns(["item", "knapsack", "copy", "cluster", "cost", "charge"], ["distance", "existing"], rows);
}

/** The instance with only as many copies of each unlimited item as the answer takes, and at least one. */
function withChosenCopies(checked: Checked, { knapsacks }: AnyResult): Checked {
  const { unlimited, copies } = checked;
  if (!unlimited || !copies) return checked;
  const taken = tally(knapsacks.flatMap(({ sets }) => sets.map(String)));
  const chosenCopies = (j: number): number => taken.get(String(nameOf(checked, "sets", j))) ?? 1;
  return { ...checked, unlimited: null, copies: copies.map((count, j) => (unlimited[j] ? chosenCopies(j) : count)) };
}

function writeServed(checked: Checked, { served = [], knapsacks }: NearestResult): string {
  const byItem = new Map(served.map((entry) => [entry.item, entry]));
  const homes = new Map(knapsacks.flatMap((entry) => entry.sets.map((set) => [set, entry])));
  const rows = Array.from(checked.profit, (profit, i): Cell[] => {
    const item = nameOf(checked, "items", i) as string;
    const { set, distance } = byItem.get(item) ?? {};
    const { id, copy } = homes.get(set as string) ?? {};
    return [item, set, distance, profit, id, copy];
  });
  return withoutEmptyColumns(["item", "set", "distance", "profit", "knapsack"], ["copy"], rows);
}

/** A row for each item, with the figures of its site. A chosen or existing site that serves nothing follows, in a row without an item. */
function writeCrowded(crowding: Crowding, { knapsacks }: AnyResult): string {
  const { checked, service, present } = crowding;
  const homes = new Map(knapsacks.flatMap((entry) => entry.sets.map((set) => [String(set), entry])));
  const siteCells = new Map(
    Array.from(present, (site) => {
      const set = String(nameOf(checked, "sets", site));
      const { id: knapsack, copy } = homes.get(set) ?? {};
      return [
        site,
        { set, knapsack, copy, existing: checked.existing[site] === 1 || "", ...siteFigures(crowding, site) },
      ];
    }),
  );
  const always = checked.distances
    ? [
        "item",
        "set",
        "distance",
        "profit",
        "knapsack",
        "load",
        "siteLoad",
        "siteCapacity",
        "full",
        "reason",
        "sentPast",
      ]
    : ["item", "set", "profit", "knapsack", "load", "siteLoad", "siteCapacity", "full", "reason"];
  const optional = ["existing", "copy"];
  const header = [...always, ...optional];
  const cellsOf = (item: object, site: object = {}): Cell[] =>
    header.map((key) => (item as Record<string, Cell>)[key] ?? (site as Record<string, Cell>)[key] ?? "");
  const items = Array.from(checked.profit, (profit, i) =>
    cellsOf({ item: nameOf(checked, "items", i), profit, ...itemFigures(crowding, i) }, siteCells.get(service[i])),
  );
  const idle = Array.from(present).filter((site) => crowding.loads.itemsOf(site).length === 0);
  return withoutEmptyColumns(always, optional, [...items, ...idle.map((site) => cellsOf({}, siteCells.get(site)))]);
}

/**
 * Under `assign`, a scale without an answer has empty cells for its figures, since a 0 would look like the best of all. An infeasible one
 * has no bound either. The other goals always write numbers, which programs rely on.
 */
function emptyCellsOf(point: ShownPoint): Record<string, Cell> {
  if (!("objective" in point) || hasAnswer(point)) return {};
  return { objective: "", charge: "", lost: "", gap: "", ...(point.status === "infeasible" && { lowerBound: "" }) };
}

export function writeSweepTable(points: readonly ShownPoint[]): string {
  const listOf = (ids: readonly string[] = []): Cell => (ids.length > 0 ? cellOf("sets", ids) : "");
  const figures = points.map(({ result: _, entering, leaving, ...rest }, at) => ({
    ...rest,
    ...emptyCellsOf(points[at]),
    entering: listOf(entering),
    leaving: listOf(leaving),
  }));
  return writeRecords([Object.keys(figures[0]), ...figures.map(Object.values)]);
}
