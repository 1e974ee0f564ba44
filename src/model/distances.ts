/**
 * The distances of an instance for `nearest`. Every question about them is asked here, so that nothing else needs to know
 * whether they are listed or come from positions, and no full matrix is ever built.
 */

import { indicesWhere } from "../base/arrays.js";
import { placesUpTo } from "../base/decimal.js";
import { type Decimal, decimalOf, nearestNumber, plus, times, ZERO_DECIMAL } from "../base/decimal-sum.js";
import { KdTree } from "../base/kd-tree.js";
import { finish, type Task, Work } from "../base/work.js";
import type { Checked, Distances, Groups } from "./checked.js";
import { chordOf, distanceBetween, distanceOfChord } from "./geometry.js";
import { profitByGroup, sumByGroup } from "./groups.js";
import type { Measure } from "./result.js";

export type Located = Checked & { readonly distances: Distances };

/** Is told the distance between an item and a set. */
export type PairVisitor = (item: number, set: number, distance: number) => void;

/** For each item, its `count` nearest sets in a row, nearest first. Where it has fewer, the rest are −1 at the distance Infinity. */
export interface Nearest {
  readonly count: number;
  readonly set: Int32Array;
  readonly distance: Float64Array;
}

/** The work of one search in the tree, beside the points that it finds. */
const SEARCH_WORK = 150;

export function* nearestAmong(
  { covers, distances, profit }: Located,
  sets: Int32Array,
  count: number,
  work: Work,
): Task<Nearest> {
  const set = new Int32Array(count * profit.length).fill(-1);
  const distance = new Float64Array(set.length).fill(Infinity);
  if ("geometry" in distances) {
    const { geometry } = distances;
    const tree = new KdTree(geometry.sets, sets);
    for (let i = 0; i < profit.length; i++) {
      tree.nearest(geometry.items, i, count);
      for (let at = 0; at < tree.count; at++) {
        set[count * i + at] = tree.found[at];
        distance[count * i + at] = distanceOfChord(tree.squared[at], geometry.onEarth);
      }
      if (work.due(SEARCH_WORK + 50 * count)) yield;
    }
    return { count, set, distance };
  }
  const nearest = { count, set, distance };
  for (const j of sets) {
    insertEntries(nearest, j, covers, distances.listed);
    if (work.due(4 * (covers.start[j + 1] - covers.start[j]))) yield;
  }
  return nearest;
}

function insertEntries(
  { count, set, distance }: Nearest,
  j: number,
  { start, index }: Checked["covers"],
  listed: Float64Array,
): void {
  for (let e = start[j], end = start[j + 1]; e < end; e++) {
    const first = count * index[e];
    let at = first + count - 1;
    if (listed[e] >= distance[at]) continue;
    for (; at > first && distance[at - 1] > listed[e]; at--) {
      distance[at] = distance[at - 1];
      set[at] = set[at - 1];
    }
    distance[at] = listed[e];
    set[at] = j;
  }
}

/** Visits each pair of an item and one of `sets` that are nearer to each other than the item's `reach`. */
export function* visitWithin(
  located: Located,
  sets: Int32Array,
  reach: Float64Array,
  visit: PairVisitor,
  work: Work,
): Task {
  const { covers, distances } = located;
  if ("listed" in distances) {
    for (const j of sets) {
      visitSet(located, j, reach, visit);
      if (work.due(3 * (covers.start[j + 1] - covers.start[j]))) yield;
    }
    return;
  }
  const { items, onEarth } = distances.geometry;
  const tree = new KdTree(distances.geometry.sets, sets);
  const visitFound = (i: number): void => {
    for (let at = 0; at < tree.count; at++) {
      const distance = distanceOfChord(tree.squared[at], onEarth);
      if (distance < reach[i]) visit(i, tree.found[at], distance);
    }
  };
  for (let i = 0; i < reach.length; i++) {
    if (!(reach[i] > 0)) continue;
    tree.within(items, i, (chordOf(reach[i], onEarth) * (1 + 1e-12)) ** 2);
    visitFound(i);
    if (work.due(SEARCH_WORK + 12 * tree.count)) yield;
  }
}

/** Visits the items that set j can serve from nearer than their `reach`. */
export function visitSet({ covers, distances }: Located, j: number, reach: Float64Array, visit: PairVisitor): void {
  if ("listed" in distances) {
    const { start, index } = covers;
    const { listed } = distances;
    for (let e = start[j], end = start[j + 1]; e < end; e++)
      if (listed[e] < reach[index[e]]) visit(index[e], j, listed[e]);
    return;
  }
  for (let i = 0; i < reach.length; i++) {
    const distance = distanceBetween(distances.geometry, j, i);
    if (distance < reach[i]) visit(i, j, distance);
  }
}

/** The chosen sets and the existing ones. */
export function presentSets({ existing }: Checked, isChosen: (j: number) => boolean): Int32Array {
  return indicesWhere(existing.length, (j) => existing[j] === 1 || isChosen(j));
}

/** Each item's nearest and second-nearest set among the chosen and the existing ones. */
export function serviceOf(located: Located, isChosen: (j: number) => boolean): Nearest {
  return finish(nearestAmong(located, presentSets(located, isChosen), 2, new Work()));
}

/** Whether every item with a profit has a set. */
export function servesAll({ profit }: Checked, { set, count }: Nearest): boolean {
  return profit.every((own, i) => own === 0 || set[count * i] >= 0);
}

/** By group, over its items that have a profit and a set: the mean distance, weighted by profit, and the longest. */
export function distancesByGroup(
  checked: Checked,
  { set, distance, count }: Nearest,
): Record<"meanDistance" | "worstDistance", number[]> {
  const { profit } = checked;
  const groups = checked.groups as Groups;
  const isServed = (i: number): boolean => profit[i] > 0 && set[count * i] >= 0;
  const travel = sumByGroup(groups, (i) =>
    isServed(i) ? times(decimalOf(profit[i]), decimalOf(distance[count * i])) : ZERO_DECIMAL,
  );
  const served = profitByGroup(checked, groups, (i) => +isServed(i));
  const worstDistance = groups.names.map(() => 0);
  for (const [i, group] of groups.of.entries())
    if (group >= 0 && isServed(i)) worstDistance[group] = Math.max(worstDistance[group], distance[count * i]);
  return {
    meanDistance: travel.map((total, group) => nearestNumber(total) / nearestNumber(served[group]) || 0),
    worstDistance,
  };
}

/** The sum of profit times distance or the longest distance, exactly, over the items that have a profit and a set. */
export function exactDistance({ profit }: Checked, { set, distance, count }: Nearest, measure: Measure): Decimal {
  let total = ZERO_DECIMAL;
  let worst = 0;
  for (let i = 0; i < profit.length; i++) {
    if (profit[i] === 0 || set[count * i] < 0) continue;
    if (measure === "total") total = plus(total, times(decimalOf(profit[i]), decimalOf(distance[count * i])));
    worst = Math.max(worst, distance[count * i]);
  }
  return measure === "total" ? total : decimalOf(worst);
}

/** Beyond this many places, the last digit of a total is too small to matter. */
export const MAX_TOTAL_PLACES = 12;

const knownPlaces = new WeakMap<Distances, number>();

/** The decimal places of the distances. It is some number above `MAX_TOTAL_PLACES` if they are more. */
export function placesOfDistances({ distances }: Located): number {
  if ("geometry" in distances) return Infinity;
  if (!knownPlaces.has(distances)) knownPlaces.set(distances, placesUpTo(distances.listed, MAX_TOTAL_PLACES));
  return knownPlaces.get(distances) as number;
}

/** Every total is a multiple of ten to the minus this. It is `null` where that step is too small to matter. */
export function placesOfTotal(located: Located): number | null {
  const places = placesUpTo(located.profit, MAX_TOTAL_PLACES) + placesOfDistances(located);
  return places > MAX_TOTAL_PLACES ? null : places;
}

/** By item: the distance of its nearest existing set, or Infinity. */
export function existingDistances(located: Located): Float64Array {
  return finish(
    nearestAmong(
      located,
      presentSets(located, () => false),
      1,
      new Work(),
    ),
  ).distance;
}
