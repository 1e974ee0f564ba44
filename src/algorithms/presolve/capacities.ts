import { greatestCommonDivisor, largest, sumOfRow } from "../../base/arrays.js";
import { isAmpleCluster } from "../../model/limits.js";
import { withCapacities } from "../../model/problem.js";
import type { Reduction } from "./reduction.js";

/** Subset sums are tabulated only if that takes less work than this. */
const MAX_SUBSET_WORK = 4e6;

/** Lowers each capacity to the largest load that some sets add up to, and a cluster's to what its knapsacks can hold. */
export const capacityTightening: Reduction = {
  name: "capacity tightening",
  needs: ["exact uses"],
  *apply(problem, work) {
    const { tree, limits } = problem;
    const unit = greatestCommonDivisor(problem.cost);
    const cost = problem.cost.map((value) => value / unit);
    const inUnits = (limit: number): number => (limit - (limit % unit)) / unit;
    // An ample cluster only follows its knapsacks, so it stays ample and does not enlarge the table.
    const isAmple = (node: number): boolean => isAmpleCluster(limits, tree, node);
    const tabulated = limits.capacity.filter((_, node) => node < tree.root && !isAmple(node));
    const words = Math.floor(inUnits(largest(tabulated)) / 32) + 1;
    const sums = words * cost.length <= MAX_SUBSET_WORK && cost.length > 0 ? subsetSums(cost, words) : null;
    if (sums) work.done += words * cost.length;
    const tighten = (limit: number): number => {
      let load = inUnits(limit);
      while (sums && !((sums[load >> 5] >>> load) & 1)) load -= sums[load >> 5] === 0 ? (load & 31) + 1 : 1;
      return load * unit;
    };
    const capacity = limits.capacity.slice();
    let changes = 0;
    for (let node = 0; node < tree.root; node++) {
      const offered = node < tree.knapsackCount ? Infinity : sumOfRow(capacity, tree.members, node);
      if (capacity[node] < Infinity)
        capacity[node] = isAmple(node) ? offered : Math.min(tighten(capacity[node]), offered);
      changes += +(capacity[node] < limits.capacity[node]);
    }
    return { problem: withCapacities(problem, capacity), changes };
  },
};

/** A bit set in which bit w says whether some of the costs add up to w. */
function subsetSums(costs: Float64Array, words: number): Int32Array {
  const sums = new Int32Array(words);
  sums[0] = 1;
  for (const cost of costs) {
    const wordShift = Math.floor(cost / 32);
    const bits = cost % 32;
    for (let at = words - 1; at >= wordShift; at--) {
      sums[at] |=
        (sums[at - wordShift] << bits) | (bits > 0 && at > wordShift ? sums[at - wordShift - 1] >>> (32 - bits) : 0);
    }
  }
  return sums;
}
