/**
 * An extended formulation for covering with prerequisites. Where several sets of an item need the same set h, they cover it through
 * one new set a without cost, which has the rows a ≤ x_h and a ≤ Σ x_j. Every answer keeps its value, but in the LP a small share
 * of h no longer allows a whole cover. It is the form of `prerequisite-cuts.ts` that PDHG can take.
 */

import { transposeAmounts } from "../../base/amount-rows.js";
import { type AmountRows, sequence, transpose } from "../../base/arrays.js";
import { groupBy } from "../../base/collections.js";
import { type Task, WORK, type Work } from "../../base/work.js";
import { assemble, type Problem } from "../../model/problem.js";
import { sideRowsOf } from "../../model/side-rows.js";

/** By set: the most expensive set that some side row does not let it do without, or −1. */
function dearestPrerequisites({ sideRows, cost, setCount }: Problem, byRow: AmountRows): Int32Array {
  const { start, index, amount } = byRow;
  const prerequisite = new Int32Array(setCount).fill(-1);
  for (let row = 0; row < sideRows.count; row++) {
    const sets = index.subarray(start[row], start[row + 1]);
    const helpers = sets.filter((_, at) => amount[start[row] + at] > 0);
    if (sideRows.lower[row] !== 0 || helpers.length !== 1) continue;
    for (const j of sets)
      if (j !== helpers[0] && (prerequisite[j] < 0 || cost[helpers[0]] > cost[prerequisite[j]]))
        prerequisite[j] = helpers[0];
  }
  return prerequisite;
}

function extendedBy<T extends Float64Array | Int32Array | Uint8Array>(values: T, count: number, filler: number): T {
  const longer = new (values.constructor as new (length: number) => T)(values.length + count);
  longer.fill(filler).set(values);
  return longer;
}

/**
 * The problem's sets come first, in their order. The new ones stand for none of the caller's, so the result serves only the
 * relaxation. It is `null` if no two sets of an item share a prerequisite. The coverage must be binary.
 */
export function* extendedFormulation(problem: Problem, work: Work): Task<Problem | null> {
  const { coveredBy, setCount, itemCount, sideRows, uses } = problem;
  const byRow = transposeAmounts(sideRows.bySet, sideRows.count);
  const prerequisite = dearestPrerequisites(problem, byRow);
  const rows = { start: [...byRow.start], index: [...byRow.index], amount: [...byRow.amount] };
  const addRow = (through: number, helpers: readonly number[]): void => {
    for (const j of [...helpers, through]) {
      rows.index.push(j);
      rows.amount.push(j === through ? -1 : 1);
    }
    rows.start.push(rows.index.length);
  };
  const start = new Int32Array(itemCount + 1);
  const index = new Int32Array(problem.nonzeroCount);
  let added = 0;
  for (let i = 0, size = 0; i < itemCount; i++) {
    const sets = coveredBy.index.subarray(coveredBy.start[i], coveredBy.start[i + 1]);
    for (const [needed, sharing] of groupBy(sets, (j) => prerequisite[j])) {
      if (needed < 0 || sharing.length === 1) for (const j of sharing) index[size++] = j;
      else {
        const through = setCount + added++;
        index[size++] = through;
        addRow(through, [needed]);
        addRow(through, sharing);
      }
    }
    start[i + 1] = size;
    if (work.due(WORK.sort * sets.length)) yield;
  }
  if (added === 0) return null;
  const rowCount = rows.start.length - 1;
  const allRows = {
    start: new Int32Array(rows.start),
    index: new Int32Array(rows.index),
    amount: new Float64Array(rows.amount),
  };
  const unscaled = new Float64Array(rowCount);
  return assemble({
    ...problem,
    covers: transpose({ start, index }, setCount + added),
    sideRows: sideRowsOf({
      bySet: transposeAmounts(allRows, setCount + added),
      lower: extendedBy(sideRows.lower, rowCount - sideRows.count, 0),
      origin: sequence(rowCount),
      places: unscaled,
      error: unscaled,
      hasUncertainSigns: false,
    }),
    cost: extendedBy(problem.cost, added, 0),
    uses: { ...uses, start: extendedBy(uses.start, added, uses.start[setCount]) },
    copies: extendedBy(problem.copies, added, 1),
    origin: extendedBy(problem.origin, added, -1),
    access: extendedBy(problem.access, added, -1),
    required: extendedBy(problem.required, added, 0),
    excluded: extendedBy(problem.excluded, added, 0),
  });
}
