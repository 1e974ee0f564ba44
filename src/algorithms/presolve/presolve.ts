/** Smaller problems with the same optimum, and restrictions to a core of promising sets. */

import {
  greatestCommonDivisor,
  indicesWhere,
  largest,
  selectAmountRows,
  selectRows,
  sequence,
  sumOfRow,
  tabulate,
  transpose,
} from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import { mergeItems } from "../../model/merge.js";
import { assemble, type Problem, usesNoMore, withCapacities } from "../../model/problem.js";
import { settleItems } from "./items.js";

/** Subset sums are tabulated only if that takes less work than this. */
const MAX_SUBSET_WORK = 4e6;

/** The search for dominated sets can be quadratic, so it ends after about this many passes over the pairs. */
const DOMINANCE_PASSES = 40;
const MIN_DOMINANCE_WORK = 1e6;

/** Presolve goes round again while a round takes off this share of the pairs. */
const WORTH_ANOTHER_ROUND = 0.03;

/** Drops the sets that cannot help, merges the items that the same sets cover, and tightens the capacities. */
export function* presolve(problem: Problem, work: Work): Task<Problem> {
  const smaller = yield* presolveSets(problem, work);
  if (work.due(3 * smaller.nonzeroCount)) yield;
  return problem.hasRoundedUses ? smaller : tightenCapacities(smaller, work);
}

/** Each reduction can open the way for the others, so they are repeated. */
export function* presolveSets(original: Problem, work: Work): Task<Problem> {
  const dominatedBy = original.dominatedBy?.slice() ?? sequence(largest(original.origin) + 1);
  let problem: Problem = { ...original, dominatedBy };
  for (let before = Infinity; problem.nonzeroCount < (1 - WORTH_ANOTHER_ROUND) * before; ) {
    before = problem.nonzeroCount;
    if (!problem.disjoint) problem = yield* settleItems(problem, work);
    const { usable, setProfit, required } = problem;
    const keep = usable.map((fits, j) => (required[j] || (fits && setProfit[j] > 0) ? 1 : 0));
    // With rounded costs, "costs no more" cannot be read off the grid.
    if (!problem.disjoint && !problem.hasRoundedUses) yield* dropDominated(problem, keep, dominatedBy, work);
    problem = yield* restrict(
      problem,
      indicesWhere(keep.length, (j) => keep[j] === 1),
      work,
    );
    if (problem.disjoint) break;
  }
  return problem;
}

/** A set is not needed if another covers all its items, uses no more of anything and may go wherever it may. */
function* dropDominated(problem: Problem, keep: Uint8Array, dominatedBy: Int32Array, work: Work): Task {
  const { covers, coveredBy, cost, access, required } = problem;
  const signature = new Int32Array(problem.setCount);
  const rarest = new Int32Array(problem.setCount).fill(-1);
  const degree = (i: number): number => coveredBy.start[i + 1] - coveredBy.start[i];
  for (let j = 0; j < signature.length; j++) {
    for (let e = covers.start[j]; e < covers.start[j + 1]; e++) {
      signature[j] |= 1 << covers.index[e];
      if (rarest[j] < 0 || degree(covers.index[e]) < degree(rarest[j])) rarest[j] = covers.index[e];
    }
    if (work.due(3 * (covers.start[j + 1] - covers.start[j]))) yield;
  }
  const inSet = new Int32Array(problem.itemCount).fill(-1);
  const giveUpAt = work.done + DOMINANCE_PASSES * problem.nonzeroCount + MIN_DOMINANCE_WORK;
  for (let j = 0; j < keep.length && work.done < giveUpAt; j++) {
    if (!keep[j] || required[j]) continue;
    const size = covers.start[j + 1] - covers.start[j];
    for (let e = covers.start[j]; e < covers.start[j + 1]; e++) inSet[covers.index[e]] = j;
    for (let f = coveredBy.start[rarest[j]]; f < coveredBy.start[rarest[j] + 1] && keep[j]; f++) {
      const other = coveredBy.index[f];
      if ((signature[j] & ~signature[other]) !== 0 || other === j || !keep[other] || cost[other] > cost[j]) continue;
      if (access[other] >= 0 && access[other] !== access[j]) continue;
      if (problem.hasUses && !usesNoMore(problem, other, j)) continue;
      let spare = covers.start[other + 1] - covers.start[other] - size;
      let e = covers.start[other];
      for (; e < covers.start[other + 1] && spare >= 0; e++) spare -= +(inSet[covers.index[e]] !== j);
      work.done += e - covers.start[other];
      if (spare !== 0) continue;
      keep[j] = 0;
      dominatedBy[problem.origin[j]] = problem.origin[other];
    }
    if (work.due(4 * size + degree(rarest[j]))) yield;
  }
}

/** The problem on the listed sets alone. Items without a profit or a set go, and items with the same sets merge. */
export function* restrict(problem: Problem, sets: Int32Array, work: Work): Task<Problem> {
  const kept = selectRows(problem.covers, sets);
  if (work.due(problem.nonzeroCount)) yield;
  const coveredBy = transpose(kept, problem.itemCount);
  if (work.due(3 * problem.nonzeroCount)) yield;
  const { items, profit } = mergeItems(coveredBy, problem.profit);
  if (work.due(2 * problem.nonzeroCount + 20 * problem.itemCount)) yield;
  const merged = selectRows(coveredBy, items);
  const covers = transpose(merged, sets.length);
  if (work.due(6 * coveredBy.index.length + 3000)) yield;
  return assemble(
    {
      ...problem,
      covers,
      profit,
      cost: tabulate(sets.length, (at) => problem.cost[sets[at]]),
      uses: selectAmountRows(problem.uses, sets),
      copies: tabulate(sets.length, (at) => problem.copies[sets[at]]),
      origin: sets.map((j) => problem.origin[j]),
      access: sets.map((j) => problem.access[j]),
      required: new Uint8Array(sets.map((j) => problem.required[j])),
      excluded: new Uint8Array(sets.map((j) => problem.excluded[j])),
    },
    merged,
  );
}

/** Lowers each capacity to the largest load that some sets add up to, and to what its knapsacks can hold. */
function tightenCapacities(problem: Problem, work: Work): Problem {
  const { tree, limits } = problem;
  const unit = greatestCommonDivisor(problem.cost);
  const cost = problem.cost.map((value) => value / unit);
  const inUnits = (limit: number): number => (limit - (limit % unit)) / unit;
  const words = Math.floor(inUnits(largest(limits.capacity.subarray(0, tree.root))) / 32) + 1;
  const sums = words * cost.length <= MAX_SUBSET_WORK && cost.length > 0 ? subsetSums(cost, words) : null;
  if (sums) work.done += words * cost.length;
  const tighten = (limit: number): number => {
    let load = inUnits(limit);
    while (sums && !((sums[load >> 5] >>> load) & 1)) load -= sums[load >> 5] === 0 ? (load & 31) + 1 : 1;
    return load * unit;
  };
  const capacity = limits.capacity.slice();
  for (let node = 0; node < tree.root; node++) {
    const offered = node < tree.knapsackCount ? Infinity : sumOfRow(capacity, tree.members, node);
    capacity[node] = Math.min(tighten(capacity[node]), offered);
  }
  return withCapacities(problem, capacity);
}

/** Bit w says whether some of the costs add up to w. */
function subsetSums(costs: Float64Array, words: number): Int32Array {
  const sums = new Int32Array(words);
  sums[0] = 1;
  for (const cost of costs) {
    const [wordShift, bits] = [cost >> 5, cost & 31];
    for (let at = words - 1; at >= wordShift; at--) {
      sums[at] |=
        (sums[at - wordShift] << bits) | (bits > 0 && at > wordShift ? sums[at - wordShift - 1] >>> (32 - bits) : 0);
    }
  }
  return sums;
}
