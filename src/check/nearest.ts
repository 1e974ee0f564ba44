/** Validates an instance for `nearest`: its distances, or the positions that they come from. */

import { emptyRows, rowOf } from "../base/arrays.js";
import { ProblemList, refuse, show } from "../base/errors.js";
import { amountFault, isAbsent, isAmount, isRow, type Row } from "../base/values.js";
import type { Checked, Distances } from "../model/checked.js";
import type { Located } from "../model/distances.js";
import { distanceBetween, type Geometry, geometryOf } from "../model/geometry.js";
import type { Position } from "../model/instance.js";
import { type KnownCovers, rejectRepeat } from "./degrees.js";
import { RowList } from "./fields.js";
import { holdsGroupTargets } from "./groups.js";
import { check, isStandInForChecked } from "./instance.js";
import { checkSiteCapacities, ITEMS_ARE_NO_SITES } from "./site-capacities.js";
import { checkOpen } from "./target.js";
import { figuresByEntry } from "./typed.js";
import { UNREAD_DISTANCES } from "./unused.js";

/** Sums of profit times distance must stay far from the largest number. */
const MAX_DISTANCE = 1e150;

function distanceFault(value: unknown): string | null {
  if (!isAmount(value)) return amountFault(value);
  return value > MAX_DISTANCE ? `must be at most ${MAX_DISTANCE}, found ${value}` : null;
}

/** Whether an instance is one that only `nearest` can take, or one with distances that only it reads. */
export function hasDistances(instance: unknown): boolean {
  if (!isRow(instance)) return false;
  if (isStandInForChecked(instance)) return check(instance).distances !== undefined;
  const { sets } = instance;
  return Array.isArray(sets) && sets.some((set) => isRow(set) && (isAbsent(set.items) || Array.isArray(set.distances)));
}

/** The amounts of `knownCovers` are the distances. */
export function checkNearest(instance: unknown, knownCovers?: KnownCovers, mayLackKnapsacks = false): Located {
  if (!isRow(instance)) refuse("instance", `expected an object, found ${show(instance)}`);
  if (isStandInForChecked(instance)) return check(instance) as Located;
  if (["best", "proportional", "threshold"].includes(instance.coverage as string))
    refuse("coverage", "does not apply to nearest, where every item is served by one set");
  const rows = Array.isArray(instance.sets) ? instance.sets : null;
  const isComplete = !knownCovers && (rows?.every((set) => !isRow(set) || isAbsent(set.items)) ?? true);
  const covers = knownCovers ?? (rows && isComplete ? emptyRows(rows.length) : undefined);
  const checked = (isAbsent(instance.maxSets) && !mayLackKnapsacks ? check : checkOpen)(instance, covers);
  if (holdsGroupTargets(instance.groupTargets) && checked.ids)
    refuse("groupTargets", "does not apply to nearest, where every item with a profit is served");
  if (checked.copies) refuse("items", "count does not apply to nearest: give an item a profit instead");
  const notes = checked.notes.filter((note) => note !== UNREAD_DISTANCES && (rows || note !== ITEMS_ARE_NO_SITES));
  const common = { hasSets: true, notes };
  const unit = typeof instance.distanceUnit === "string" ? instance.distanceUnit : "";
  if (!checked.ids) {
    const listed = figuresByEntry(instance, "setDistances", checked.covers, MAX_DISTANCE, distanceFault);
    return { ...checked, ...common, distances: { listed, unit } };
  }
  if (knownCovers && "amount" in knownCovers)
    return { ...checked, ...common, distances: { listed: knownCovers.amount, unit } };
  const problems = new ProblemList();
  const items = new RowList("items", (instance.items ?? []) as unknown[], problems);
  const sets = rows ? new RowList("sets", rows, problems) : items;
  sets.rejectStandIns(["distances"]);
  const distances = isComplete ? fromPositions(items, sets, unit) : fromLists(checked, items, sets, unit);
  const sites = rows ? checked.sites : checkSiteCapacities(items, items, checked, notes);
  problems.throwIfAny();
  return {
    ...checked,
    ...common,
    covers: isComplete ? emptyRows(checked.cost.length) : checked.covers,
    distances,
    ...(sites && { sites }),
  };
}

export const isPlaced = (row: Row | undefined, onEarth: boolean): boolean =>
  onEarth
    ? isWithin(row?.lat, 90) && isWithin(row?.lon, 360)
    : isWithin(row?.x, MAX_DISTANCE) && isWithin(row?.y, MAX_DISTANCE);

const isWithin = (value: unknown, max: number): boolean => typeof value === "number" && Math.abs(value) <= max;

/** The positions are `lat` and `lon` if some set has those, and otherwise `x` and `y`. */
function geometryFor(items: RowList, sets: RowList): Geometry {
  const onEarth = sets.rows.some((row) => !isAbsent(row.lat) || !isAbsent(row.lon));
  const placed = (rows: readonly Row[]): Position[] => rows.map((row) => (isPlaced(row, onEarth) ? row : {}));
  return geometryOf(placed(sets.rows), placed(items.rows), onEarth);
}

export const positionText = ({ onEarth }: Geometry): string => (onEarth ? "a lat from −90 to 90 and a lon" : "x and y");

function fromPositions(items: RowList, sets: RowList, unit: string): Distances {
  const geometry = geometryFor(items, sets);
  for (const list of new Set([items, sets])) {
    for (const [at, row] of list.rows.entries()) {
      if (!isPlaced(row, geometry.onEarth))
        list.problems.add(
          `${list.name}[${at}]`,
          `has neither a distance nor a position: give it ${positionText(geometry)}`,
        );
    }
  }
  const stray = sets.rows.findIndex((row) => !isAbsent(row.distances));
  if (stray >= 0) sets.fault(stray, "distances", 'needs "items", which says whose distances they are');
  return { geometry, unit: geometry.onEarth ? "m" : unit };
}

function fromLists({ covers, ids }: Checked, items: RowList, sets: RowList, unit: string): Distances {
  const listed = new Float64Array(covers.index.length);
  let geometry = null as Geometry | null;
  sets.rows.forEach((row, j) => {
    const { distances } = row;
    const members = row.items as unknown[];
    if (isAbsent(distances)) {
      geometry ??= geometryFor(items, sets);
      const { onEarth } = geometry;
      const unplaced = rowOf(covers, j).find((i) => !isPlaced(row, onEarth) || !isPlaced(items.rows[i], onEarth));
      if (unplaced !== undefined)
        sets.fault(
          j,
          "distances",
          `is missing, so the set and its item ${show(ids?.items[unplaced])} both need a position: ${positionText(geometry)}`,
        );
      for (let e = covers.start[j]; e < covers.start[j + 1]; e++)
        listed[e] = distanceBetween(geometry, j, covers.index[e]);
    } else if (!Array.isArray(distances))
      sets.fault(j, "distances", `expected a list of numbers, found ${show(distances)}`);
    else if (distances.length !== members.length)
      sets.fault(
        j,
        "distances",
        `has ${distances.length} entries, expected ${members.length}: one for each of its items`,
      );
    else if (rowOf(covers, j).length < members.length) rejectRepeat(sets, j, members, "distance");
    else {
      for (let at = 0; at < distances.length; at++) {
        const fault = distanceFault(distances[at]);
        if (fault) sets.fault(j, `distances[${at}]`, fault);
        else listed[covers.start[j] + at] = distances[at] + 0;
      }
    }
  });
  return { listed, unit: geometry?.onEarth ? "m" : unit };
}
