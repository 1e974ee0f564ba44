/** The reductions that follow from the side rows. */

import { transposeAmounts } from "../../base/amount-rows.js";
import { IndexSet, indicesWhere, rowOf } from "../../base/arrays.js";
import { WORK } from "../../base/work.js";
import { assemble } from "../../model/problem.js";
import { extremeSlacks, selectSideRows } from "../../model/side-rows.js";
import type { Reduction } from "./reduction.js";

/**
 * Bound propagation: a set is required if a row cannot hold without it, and excluded if a row cannot hold with it. So the
 * prerequisites of a required set are required, and a set goes with a prerequisite that is excluded.
 */
export const impliedSets: Reduction = {
  name: "implied sets",
  needs: [],
  appliesTo: ({ sideRows }) => sideRows.count > 0,
  *apply(problem, work) {
    const { bySet, count } = problem.sideRows;
    const [required, excluded] = [problem.required.slice(), problem.usable.map((usable) => 1 - usable)];
    const byRow = transposeAmounts(bySet, count);
    const mostSlack = extremeSlacks(problem.sideRows, problem.required, problem.usable, 1);
    const pending = new IndexSet(count);
    for (let row = 0; row < count; row++) pending.add(row);
    let changes = 0;
    while (pending.size > 0) {
      const row = pending.values[pending.size - 1];
      pending.delete(row);
      // A problem without any answer is left for the LP to refute.
      if (mostSlack[row] < 0) return { problem, changes: 0 };
      for (let e = byRow.start[row]; e < byRow.start[row + 1]; e++) {
        const j = byRow.index[e];
        if (required[j] || excluded[j] || Math.abs(byRow.amount[e]) <= mostSlack[row]) continue;
        const sign = Math.sign(byRow.amount[e]);
        (sign > 0 ? required : excluded)[j] = 1;
        changes++;
        for (let f = bySet.start[j]; f < bySet.start[j + 1]; f++) {
          if (sign * bySet.amount[f] > 0) continue;
          mostSlack[bySet.index[f]] -= Math.abs(bySet.amount[f]);
          pending.add(bySet.index[f]);
        }
      }
      if (work.due(WORK.build + WORK.pass * rowOf(byRow, row).length)) yield;
    }
    return {
      problem: changes > 0 ? assemble({ ...problem, required, excluded }, problem.coveredBy) : problem,
      changes,
    };
  },
};

/** A row that every selection keeps is removed, and its locks go with it. A rounded row stays, since its rule may yet be broken. */
export const redundantRows: Reduction = {
  name: "redundant rows",
  needs: [],
  appliesTo: ({ sideRows }) => sideRows.count > 0,
  *apply(problem, work) {
    const { sideRows } = problem;
    const leastSlack = extremeSlacks(problem.sideRows, problem.required, problem.usable, -1);
    const kept = indicesWhere(sideRows.count, (row) => leastSlack[row] < 0 || sideRows.error[sideRows.origin[row]] > 0);
    if (work.due(WORK.pass * (sideRows.bySet.index.length + problem.setCount))) yield;
    const changes = sideRows.count - kept.length;
    return { problem: changes > 0 ? { ...problem, sideRows: selectSideRows(sideRows, kept) } : problem, changes };
  },
};
