/**
 * MIR cuts of single rows and of short sums of rows (Marchand and Wolsey, 2001). Each further row eliminates the continuous
 * column that is farthest from its bounds, so the sum follows a path through a network. That also gives flow covers.
 */

import { sequence } from "../../base/arrays.js";
import type { Random } from "../../base/random.js";
import type { Task } from "../../base/work.js";
import { lowerSide, upperSide } from "../tree/domain.js";
import type { MixedRounding } from "./mixed-rounding.js";
import type { CutSink } from "./row-sums.js";

const MAX_ROWS_IN_SUM = 6;
/** A row is tight if its slack is less than this. */
const TIGHT = 1e-6;
/** Weights lie between this and its inverse. */
const MIN_WEIGHT = 1e-4;

export function* aggregationCuts(sums: MixedRounding, random: Random, offer: CutSink): Task {
  const { lp, slack, work } = sums;
  const usedBy = new Int32Array(slack.length).fill(-1);
  const order = sequence(slack.length);
  random.shuffle(order);
  for (const first of order) {
    if (lp.isVariableBound[first] || (slack[first] > TIGHT && first >= lp.modelRowCount)) continue;
    const activity = lp.columnCount + first;
    const isEquation = lp.lower[activity] === lp.upper[activity];
    const sign = lp.nearerBound(activity) === lp.upper[activity] ? 1 : -1;
    const prefersVariableBounds = random.below(2) === 0;
    sums.sum.clear();
    sums.addRow(first, sign);
    usedBy[first] = first;
    for (let length = 1; ; length++) {
      const cut = sums.round(1, prefersVariableBounds);
      const opposite = isEquation || length > 1 ? sums.round(-1, prefersVariableBounds) : null;
      offer(cut);
      offer(opposite);
      if (cut || opposite || slack[first] > TIGHT || length === MAX_ROWS_IN_SUM) break;
      if (!addNextRow(sums, usedBy, first, random)) break;
    }
    if (work.due()) yield;
  }
}

/** Adds a tight row of the model that the sum does not have yet. Returns false if none eliminates a continuous column. */
function addNextRow(sums: MixedRounding, usedBy: Int32Array, first: number, random: Random): boolean {
  const { lp, sum, slack } = sums;
  const { program, modelRowCount } = lp;
  const { columnStart, rowIndex, values } = program;
  let bestRow = -1;
  let bestWeight = 0;
  let bestDistance = TIGHT;
  for (let at = 0; at < sum.count; at++) {
    const column = sum.index[at];
    if (column >= lp.columnCount || lp.isInteger[column] || sum.hasCancelled(column)) continue;
    const distance = Math.min(lp.distance(lowerSide(column)), lp.distance(upperSide(column)));
    if (distance <= bestDistance) continue;
    let leastCost = Infinity;
    for (let e = columnStart[column]; e < columnStart[column + 1]; e++) {
      const row = rowIndex[e];
      const weight = -sum.value[column] / values[e];
      if (row >= modelRowCount || usedBy[row] === first || lp.isVariableBound[row] || slack[row] > TIGHT) continue;
      if (Math.abs(weight) < MIN_WEIGHT || Math.abs(weight) > 1 / MIN_WEIGHT) continue;
      const cost = (lp.rows.start[row + 1] - lp.rows.start[row]) * (1 + 2 * random.unit());
      if (cost >= leastCost) continue;
      leastCost = cost;
      bestRow = row;
      bestWeight = weight;
      bestDistance = distance;
    }
    sums.work.done += 10 + 3 * (columnStart[column + 1] - columnStart[column]);
  }
  if (bestRow < 0) return false;
  usedBy[bestRow] = first;
  sums.addRow(bestRow, bestWeight);
  return true;
}
