import { rowOf } from "../../../base/arrays.js";
import { type Program, ProgramBuilder } from "../../../lp/simplex/program.js";
import type { Use } from "../../../model/checked.js";
import { sumAt } from "../../../model/indices.js";
import { accountOf, COST, effectiveCapacity, isAmpleCluster } from "../../../model/limits.js";
import { objectiveAt } from "../../../model/objective.js";
import { mayEnter, type Problem } from "../../../model/problem.js";
import { kindsOf } from "./kinds.js";

/**
 * The integer program of a manifest: how many copies of each kind go into each knapsack. Unlike the collapsed
 * relaxation it keeps every knapsack's own limits, and it has no symmetry between copies.
 *
 * Column t is the total of kind t, and the columns of its knapsacks follow. One more column for each knapsack counts all
 * its copies. It adds nothing to the relaxation, but branching on it removes the gain from a fraction of one more copy.
 */

/** What one copy in the bundle j uses of each limited resource. */
function usesOfCopy({ cost, uses, copies }: Problem, j: number): Use[] {
  const others = Array.from(
    rowOf(uses, j),
    (resource, at): Use => [resource, uses.amount[uses.start[j] + at] / copies[j]],
  );
  return [[COST, cost[j] / copies[j]], ...others];
}

export function countProgram(problem: Problem): Program {
  const kinds = kindsOf(problem);
  const { limits, copies, knapsackCount, target, sideRows } = problem;
  const builder = new ProgramBuilder();
  const { entries } = builder;
  const limitRow = Array.from(limits.capacity, (capacity, limit) =>
    capacity < Infinity && !isAmpleCluster(limits, problem.tree, limit) ? builder.addRow(-Infinity, capacity) : -1,
  );
  const countRow = Array.from(problem.capacity, () => builder.addRow(0, 0));
  const targetRow = target > 0 ? builder.addRow(target, Infinity) : -1;
  const sideRow = Array.from(sideRows.lower, (lower) => builder.addRow(lower, Infinity));
  const { start, index, amount } = sideRows.bySet;
  const totalRow = kinds.map((sets) => {
    const [j] = sets;
    const available = sumAt(copies, sets);
    const profit = problem.setProfit[j] / copies[j];
    const column = builder.addColumn(
      objectiveAt(problem, profit, problem.cost[j] / copies[j]),
      problem.required[j] * available,
      available,
    );
    const row = builder.addRow(0, 0);
    entries.add(row, column, -1);
    if (targetRow >= 0) entries.add(targetRow, column, profit);
    for (let e = start[j]; e < start[j + 1]; e++) entries.add(sideRow[index[e]], column, amount[e] / copies[j]);
    return row;
  });
  const maxHeld = new Float64Array(knapsackCount);
  for (const [kind, [j]] of kinds.entries()) {
    const uses = usesOfCopy(problem, j);
    for (let k = 0; k < knapsackCount; k++) {
      const fitting = uses.map(([resource, amount]) =>
        amount > 0 ? Math.floor(effectiveCapacity(limits, resource, k) / amount) : Infinity,
      );
      const isAllowed = problem.usable[j] === 1 && mayEnter(problem, j, k);
      const column = builder.addColumn(0, 0, isAllowed ? Math.min(builder.upper[kind], ...fitting) : 0);
      maxHeld[k] += builder.upper[column];
      entries.add(totalRow[kind], column, 1);
      entries.add(countRow[k], column, 1);
      for (const [resource, amount] of uses) {
        for (let limit = limits.innermost[accountOf(limits, resource, k)]; limit >= 0; limit = limits.above[limit])
          if (limitRow[limit] >= 0) entries.add(limitRow[limit], column, amount);
      }
    }
  }
  for (let k = 0; k < knapsackCount; k++) entries.add(countRow[k], builder.addColumn(0, 0, maxHeld[k]), -1);
  return builder.build("maximize");
}
