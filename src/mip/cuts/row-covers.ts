/** Lifted cover inequalities for the rows of a mixed-integer program. */

import { type Task, WORK, type Work } from "../../base/work.js";
import { SparseVector } from "../../lp/simplex/vector.js";
import { isFractional, leniency } from "../tolerances.js";
import { liftedCover } from "./lifted-cover.js";
import type { LpPoint } from "./lp-point.js";
import type { CutSink } from "./row-sums.js";

/** A row that is not whole is scaled until its largest binary coefficient is this, and then rounded safely. */
const LARGEST_ENTRY = 1e6;

export function* rowCovers(lp: LpPoint, work: Work, offer: CutSink): Task {
  const { rows, lower, upper, columnCount } = lp;
  const isBinary = (column: number): boolean =>
    lp.isInteger[column] === 1 && lower[column] === 0 && upper[column] === 1;
  const entries = new SparseVector(columnCount);
  for (let row = 0; row < lp.modelRowCount; row++) {
    let largest = 0;
    let smallest = Infinity;
    let hasFractional = false;
    for (let e = rows.start[row]; e < rows.start[row + 1]; e++) {
      if (!isBinary(rows.index[e])) continue;
      largest = Math.max(largest, Math.abs(rows.value[e]));
      smallest = Math.min(smallest, Math.abs(rows.value[e]));
      hasFractional ||= isFractional(lp.value[rows.index[e]]);
    }
    if (!hasFractional || largest === smallest) continue;
    const scale = lp.isInteger[columnCount + row] && largest <= LARGEST_ENTRY ? 1 : LARGEST_ENTRY / largest;
    for (const sign of [1, -1]) {
      let rhs = sign * scale * (sign > 0 ? upper : lower)[columnCount + row];
      let magnitude = Math.abs(rhs);
      entries.clear();
      for (let e = rows.start[row]; e < rows.start[row + 1] && rhs < Infinity; e++) {
        const column = rows.index[e];
        const entry = sign * scale * rows.value[e];
        const least = isBinary(column) ? 0 : entry * (entry > 0 ? lower[column] : upper[column]);
        if (isBinary(column) && Math.floor(entry) !== 0) entries.add(column, Math.floor(entry));
        rhs -= least;
        magnitude += Math.abs(least) + Math.abs(entry);
      }
      if (rhs === Infinity) continue;
      offer(liftedCover(entries, Math.floor(rhs + leniency(magnitude)), lp, lp.value));
      if (work.due(WORK.setUp + WORK.sort * entries.count)) yield;
    }
  }
}
