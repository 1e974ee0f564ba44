/**
 * Splits the items into parts, so that few of the sets that matter lie in more than one part. This is Kruskal's
 * algorithm with a cap on the size: sets join their items in order of falling reduced cost, unless the part would grow too
 * large. The borders so run through sets that are unlikely to be chosen.
 */

import { positionsBy, type Rows, sortBy, sumOfRow } from "../../../base/arrays.js";
import { type Task, WORK, type Work } from "../../../base/work.js";
import { UnionFind } from "../../../graph/union-find.js";
import type { LagrangianBound } from "../../../lp/relaxation/lagrangian-bound.js";
import { flaggedIn } from "../../../model/indices.js";
import type { Problem } from "../../../model/problem.js";

/** Sets whose reduced cost is above minus this fraction of their items' multipliers are candidates of the LP optimum. */
const TIGHT = 0.01;

export interface Partition {
  /** By part: its items. */
  readonly parts: Rows;
  /** The fraction of the tight sets that a border runs through. */
  readonly cutFraction: number;
}

export function* partitionItems(
  problem: Problem,
  { reducedCost, multipliers }: LagrangianBound,
  maxItems: number,
  work: Work,
): Task<Partition> {
  const { covers, itemCount } = problem;
  const order = sortBy(
    flaggedIn(problem.usable),
    reducedCost.map((value) => -value),
  );
  if (work.due(WORK.sort * order.length)) yield;
  const groups = new UnionFind(itemCount);
  const seenFor = new Int32Array(itemCount).fill(-1);
  let tight = 0;
  let cut = 0;
  for (let at = 0; at < order.length; at++) {
    const j = order[at];
    const isJoined = joinItems(groups, covers, j, maxItems, seenFor);
    if (tight === at && reducedCost[j] >= -TIGHT * sumOfRow(multipliers.item, covers, j)) {
      tight++;
      cut += +!isJoined;
    }
    if (work.due(WORK.pass * (covers.start[j + 1] - covers.start[j]))) yield;
  }
  const partOfRoot = new Int32Array(itemCount).fill(-1);
  let partCount = 0;
  const partOf = new Int32Array(itemCount);
  for (let i = 0; i < itemCount; i++) {
    const root = groups.find(i);
    if (partOfRoot[root] < 0) partOfRoot[root] = partCount++;
    partOf[i] = partOfRoot[root];
  }
  return { parts: positionsBy(partOf, partCount), cutFraction: cut / Math.max(1, tight) };
}

/** Joins the groups of set j's items if they have at most `maxItems` together. Returns whether they are one group now. */
function joinItems(
  groups: UnionFind,
  { start, index }: Rows,
  j: number,
  maxItems: number,
  seenFor: Int32Array,
): boolean {
  let size = 0;
  let groupCount = 0;
  for (let e = start[j]; e < start[j + 1]; e++) {
    const root = groups.find(index[e]);
    if (seenFor[root] === j) continue;
    seenFor[root] = j;
    size += groups.sizeOf(root);
    groupCount++;
  }
  if (groupCount <= 1) return true;
  if (size > maxItems) return false;
  for (let e = start[j] + 1; e < start[j + 1]; e++) groups.union(index[start[j]], index[e]);
  return true;
}
