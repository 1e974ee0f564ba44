import { indicesWhere, rowOf, sortBy } from "../../base/arrays.js";
import type { Assignment, Problem } from "../../model/problem.js";

/**
 * Takes out the sets that are not required and whose removal loses no value, dearest first. `counts` holds how many of
 * the assigned sets cover each item, before and after.
 */
export function dropIdleSets(
  { covers, profit, required, cost }: Problem,
  assignment: Assignment,
  counts: Int32Array,
): void {
  const { start, index } = covers;
  const isIdle = (j: number): boolean => {
    if (assignment[j] < 0 || required[j]) return false;
    for (let e = start[j]; e < start[j + 1]; e++) if (counts[index[e]] === 1 && profit[index[e]] > 0) return false;
    return true;
  };
  for (const j of sortBy(indicesWhere(assignment.length, isIdle), cost).reverse()) {
    if (!isIdle(j)) continue;
    assignment[j] = -1;
    for (const i of rowOf(covers, j)) counts[i]--;
  }
}
