/**
 * Takes the better parts of two selections (the partial transcription of Möbius and others, 1999).
 *
 * The sets that only one selection has fall into parts that share no item, apart from items that the common sets cover.
 * Each part can be taken from either side, and its worth does not depend on the others. Which parts to switch within
 * the scarcest resource is then a 0-1 knapsack problem. With a target, value is that resource, and cost is to be saved.
 */

import { indicesWhere, rowOf, tabulate } from "../../../base/arrays.js";
import { MaxHeap } from "../../../base/heap.js";
import type { Task, Work } from "../../../base/work.js";
import { UnionFind } from "../../../graph/union-find.js";
import { coveredProfit, itemEarning, itemLevels } from "../../../model/earning/binary.js";
import { chosenIn } from "../../../model/indices.js";
import { prerequisitesOf } from "../../../model/prerequisites.js";
import { emptyAssignment, type Problem } from "../../../model/problem.js";
import type { Run } from "../../engine/run.js";
import { batchesOf } from "../../packing/batches.js";
import { solveKnapsack } from "../../packing/knapsack.js";
import { packSelection } from "../../packing/pack-selection.js";
import { coverageStateOf } from "../../state/coverage.js";
import { SoftBudgets } from "../../state/soft-budgets.js";

const WIDTH = 2048;

/** A selection gives each set its placement, or −1. Returns `b` if the combination breaks a budget. */
export function* recombine(softBudgets: SoftBudgets, a: Int32Array, b: Int32Array, work: Work): Task<Int32Array> {
  const { problem } = softBudgets;
  const { setCount } = problem;
  const differing = indicesWhere(setCount, (j) => a[j] < 0 !== b[j] < 0);
  const { parts, gain: moreValue } = findParts(problem, a, b, differing);
  const seeksValue = problem.objective === "mostValue";
  const { size, capacity } = seeksValue ? softBudgets.scarcest() : { size: problem.cost, capacity: 0 };
  const moreSize = new Float64Array(setCount);
  for (const j of differing) moreSize[parts.find(j)] += b[j] < 0 ? -size[j] : size[j];
  const [extraCost, gain, room] = seeksValue
    ? [moreSize, moreValue, size.reduce((left, setSize, j) => (a[j] < 0 ? left : left - setSize), capacity)]
    : [
        moreValue.map((change) => -change),
        moreSize.map((change) => -change),
        coveredProfit(problem, a) - problem.target,
      ];
  if (work.due(problem.nonzeroCount + 20 * setCount)) yield;
  // Starting from the cheaper side of each part makes every switch cost something, as a knapsack needs.
  const roots = differing.filter((j) => parts.find(j) === j);
  const side = (at: number): number => (extraCost[roots[at]] < 0 ? -1 : 1);
  const freed = roots.reduce((total, root) => total - Math.min(0, extraCost[root]), 0);
  const { chosen } = yield* solveKnapsack(
    tabulate(roots.length, (at) => side(at) * extraCost[roots[at]]),
    tabulate(roots.length, (at) => side(at) * gain[roots[at]]),
    Math.max(0, room + freed),
    WIDTH,
    work,
  );
  const takesB = Uint8Array.from(extraCost, (extra) => +(extra < 0));
  for (const at of chosen) takesB[roots[at]] ^= 1;
  const mixed = b.slice();
  for (const j of differing) if (!takesB[parts.find(j)]) mixed[j] = a[j];
  return softBudgets.allows(mixed) ? mixed : b;
}

/** Recombines a selection, given as each set's placement or −1, with the incumbent, and offers the result. */
export function* offerRecombined(problem: Problem, placementOf: Int32Array, run: Run): Task {
  const { incumbent, work } = run;
  const softBudgets = new SoftBudgets(problem, incumbent.bestIn(problem));
  const { budgets, placementOf: best } = softBudgets;
  const before = incumbent.objective;
  if (work.due(80 * problem.setCount + problem.nonzeroCount)) yield;
  // A selection that is better nearly everywhere differs from the incumbent in one large part, which must be feasible to be taken.
  yield* packSelection(problem, batchesOf(budgets, trimmed(problem, placementOf)), run, 0);
  const other =
    incumbent.objective > before ? new SoftBudgets(problem, incumbent.bestIn(problem)).placementOf : placementOf;
  yield* packSelection(problem, batchesOf(budgets, yield* recombine(softBudgets, best, other, work)), run, 0);
}

/** Drops the sets that earn least for their cost, until every budget holds. */
function trimmed(problem: Problem, placementOf: Int32Array): Int32Array {
  const softBudgets = new SoftBudgets(problem, emptyAssignment(problem));
  const chosen = chosenIn(placementOf);
  for (const j of chosen) softBudgets.place(j, placementOf[j]);
  if (softBudgets.overdrawn === 0) return placementOf;
  const coverage = coverageStateOf(problem, placementOf);
  const loss = (j: number): number => coverage.score[j] / (problem.cost[j] + 1e-9);
  const heap = new MaxHeap(chosen.length);
  for (const j of chosen) if (!problem.required[j]) heap.push(j, -loss(j));
  while (softBudgets.overdrawn > 0 && heap.size > 0) {
    const j = heap.pop();
    if (-loss(j) < heap.topKey) heap.push(j, -loss(j));
    else if (softBudgets.isOverdrawing(j)) {
      softBudgets.lift(j);
      coverage.remove(j);
    }
  }
  return softBudgets.placementOf;
}

/** A set and its prerequisite must be taken from the same side, if the selections differ in both. */
function joinedByPrerequisites(problem: Problem, a: Int32Array, b: Int32Array): UnionFind {
  const parts = new UnionFind(problem.setCount);
  const prerequisites = prerequisitesOf(problem);
  if (!prerequisites) return parts;
  for (const [row, supplier] of prerequisites.supplier.entries()) {
    if (supplier < 0) continue;
    const differing = rowOf(prerequisites.byRow, row).filter((j) => a[j] < 0 !== b[j] < 0);
    for (const j of differing) parts.union(j, differing[0]);
  }
  return parts;
}

interface Parts {
  readonly parts: UnionFind;
  /** By a part's root: what `b` earns there less what `a` does. */
  readonly gain: Float64Array;
}

/**
 * An item joins all its differing sets, unless the common ones cover it or meet its need. Under `best` it joins only its best
 * set on each side, since either side then gives it at least what it had there.
 */
function findParts(problem: Problem, a: Int32Array, b: Int32Array, differing: Int32Array): Parts {
  const { degrees } = problem;
  const { start, index } = problem.covers;
  const [common, byA, byB] = [a.map((v, j) => Math.min(v, b[j])), a, b].map((side) => itemLevels(problem, side));
  const parts = joinedByPrerequisites(problem, a, b);
  const holder = new Int32Array(problem.itemCount).fill(-1);
  for (const j of differing) {
    const own = a[j] >= 0 ? byA : byB;
    for (let e = start[j]; e < start[j + 1]; e++) {
      const i = index[e];
      const isIrrelevant =
        degrees?.coverage === "best"
          ? degrees.bySet.amount[e] > own[i] || degrees.bySet.amount[e] === common[i]
          : common[i] >= (degrees ? degrees.need[i] : 1);
      if (isIrrelevant) continue;
      if (holder[i] >= 0) parts.union(j, holder[i]);
      holder[i] = j;
    }
  }
  const gain = new Float64Array(problem.setCount);
  for (let i = 0; i < holder.length; i++)
    if (holder[i] >= 0)
      gain[parts.find(holder[i])] += itemEarning(problem, i, byB[i]) - itemEarning(problem, i, byA[i]);
  return { parts, gain };
}
