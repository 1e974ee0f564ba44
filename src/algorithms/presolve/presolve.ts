/** Smaller problems with the same optimum, and restrictions to a core of promising sets. */
import {
  greatestCommonDivisor,
  indicesWhere,
  largest,
  type Rows,
  selectAmountRows,
  selectRows,
  sumOfRow,
  tabulate,
  transpose,
} from "../../base/arrays.js";
import { mix } from "../../base/random.js";
import type { Task, Work } from "../../base/work.js";
import { assemble, type Problem, usesNoMore, withCapacities } from "../../model/problem.js";

/** Subset sums are tabulated only if that takes less work than this. */
const MOST_SUBSET_WORK = 4e6;

/** The search for dominated sets can be quadratic, so it ends after about this many passes over the pairs. */
const DOMINANCE_PASSES = 40;
const LEAST_DOMINANCE_WORK = 1e6;

/** Drops the sets that cannot help, merges the items that the same sets cover, and tightens the capacities. */
export function* presolve(problem: Problem, work: Work): Task<Problem> {
  const { usable, setProfit, required } = problem;
  const keep = usable.map((fits, j) => (fits && (setProfit[j] > 0 || required[j]) ? 1 : 0));
  // With rounded costs, "costs no more" cannot be read off the grid.
  const costsAreExact = !problem.hasRoundedUses;
  if (!problem.disjoint && costsAreExact) yield* dropDominated(problem, keep, work);
  const smaller = yield* restrict(
    problem,
    indicesWhere(keep.length, (j) => keep[j] === 1),
    work,
  );
  if (work.due(3 * smaller.pairCount)) yield;
  return costsAreExact ? tightenCapacities(smaller, work) : smaller;
}

/** A set is not needed if another covers all its items, uses no more of anything and may go wherever it may. */
function* dropDominated(problem: Problem, keep: Uint8Array, work: Work): Task {
  const { covers, coveredBy, cost, access, required } = problem;
  const signature = new Int32Array(problem.setCount);
  const rarest = new Int32Array(problem.setCount).fill(-1);
  const degree = (i: number): number => coveredBy.start[i + 1] - coveredBy.start[i];
  for (let j = 0; j < signature.length; j++) {
    for (let e = covers.start[j]; e < covers.start[j + 1]; e++) {
      signature[j] |= 1 << covers.index[e];
      if (rarest[j] < 0 || degree(covers.index[e]) < degree(rarest[j])) rarest[j] = covers.index[e];
    }
  }
  if (work.due(3 * problem.pairCount)) yield;
  const inSet = new Int32Array(problem.itemCount).fill(-1);
  const giveUpAt = work.done + DOMINANCE_PASSES * problem.pairCount + LEAST_DOMINANCE_WORK;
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
      if (spare === 0) keep[j] = 0;
      work.done += e - covers.start[other];
    }
    if (work.due(4 * size + degree(rarest[j]))) yield;
  }
}

/** The problem on the listed sets alone. Items without a profit or a set go, and items with the same sets merge. */
export function* restrict(problem: Problem, sets: Int32Array, work: Work): Task<Problem> {
  const kept = selectRows(problem.covers, sets);
  if (work.due(problem.pairCount)) yield;
  const coveredBy = transpose(kept, problem.itemCount);
  if (work.due(3 * problem.pairCount)) yield;
  const { items, profit } = mergeItems(coveredBy, problem.profit);
  if (work.due(2 * problem.pairCount + 20 * problem.itemCount)) yield;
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

function mergeItems({ start, index }: Rows, profits: Float64Array): { items: Int32Array; profit: Float64Array } {
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * profits.length + 2))).fill(-1);
  const items = new Int32Array(profits.length);
  const profit = new Float64Array(profits.length);
  const haveSameSets = (a: number, b: number): boolean => {
    const length = start[a + 1] - start[a];
    if (length !== start[b + 1] - start[b]) return false;
    for (let e = 0; e < length; e++) if (index[start[a] + e] !== index[start[b] + e]) return false;
    return true;
  };
  let count = 0;
  for (let i = 0; i < profits.length; i++) {
    if (profits[i] === 0 || start[i] === start[i + 1]) continue;
    let hash = 0;
    for (let e = start[i]; e < start[i + 1]; e++) hash = Math.imul(hash + index[e] + 1, 0x2c1b3c6d);
    let slot = mix(hash) & (table.length - 1);
    while (table[slot] >= 0 && !haveSameSets(i, items[table[slot]])) slot = (slot + 1) & (table.length - 1);
    if (table[slot] < 0) {
      table[slot] = count;
      items[count++] = i;
    }
    profit[table[slot]] += profits[i];
  }
  return { items: items.subarray(0, count), profit: profit.slice(0, count) };
}

/** Lowers each capacity to the largest load that some sets add up to, and to what its knapsacks can hold. */
function tightenCapacities(problem: Problem, work: Work): Problem {
  const { tree, limits } = problem;
  const unit = greatestCommonDivisor(problem.cost);
  const cost = problem.cost.map((value) => value / unit);
  const inUnits = (limit: number): number => (limit - (limit % unit)) / unit;
  const words = Math.floor(inUnits(largest(limits.capacity.subarray(0, tree.root))) / 32) + 1;
  const sums = words * cost.length <= MOST_SUBSET_WORK && cost.length > 0 ? subsetSums(cost, words) : null;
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
    const [whole, bits] = [cost >> 5, cost & 31];
    for (let at = words - 1; at >= whole; at--) {
      sums[at] |= (sums[at - whole] << bits) | (bits > 0 && at > whole ? sums[at - whole - 1] >>> (32 - bits) : 0);
    }
  }
  return sums;
}
