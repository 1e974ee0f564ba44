import { indicesWhere, rowOf, sortBy, tabulate } from "../../base/arrays.js";
import type { Assignment, Problem } from "../../model/problem.js";

/**
 * Removes redundant sets, most expensive first, as long as the total loss of value is at most `spare`. Required sets
 * stay. `counts` holds the cover counts, and is kept up to date. Returns the value lost.
 */
export function dropRedundantSets(
  { covers, profit, required, cost }: Problem,
  assignment: Assignment,
  counts: Int32Array,
  spare: number,
): number {
  const { start, index } = covers;
  let lost = 0;
  /** What set j alone covers, or Infinity if that is more than can be spared. */
  const lossOf = (j: number): number => {
    if (assignment[j] < 0 || required[j]) return Infinity;
    let loss = 0;
    for (let e = start[j]; e < start[j + 1]; e++) {
      if (counts[index[e]] === 1) loss += profit[index[e]];
      if (lost + loss > spare) return Infinity;
    }
    return loss;
  };
  const candidates = indicesWhere(assignment.length, (j) => lossOf(j) < Infinity);
  // Among sets of equal cost, those that lose least go first.
  if (spare > 0)
    sortBy(
      candidates,
      tabulate(assignment.length, (j) => -lossOf(j)),
    );
  for (const j of sortBy(candidates, cost).reverse()) {
    const loss = lossOf(j);
    if (loss === Infinity) continue;
    lost += loss;
    assignment[j] = -1;
    for (const i of rowOf(covers, j)) counts[i]--;
  }
  return lost;
}
