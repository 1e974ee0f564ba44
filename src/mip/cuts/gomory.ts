/** Gomory's mixed-integer cuts: the rounding of a fractional column's row of the tableau. */

import { sortBy } from "../../base/arrays.js";
import type { Random } from "../../base/random.js";
import type { Task } from "../../base/work.js";
import type { WarmEngine } from "../../lp/simplex/warm.js";
import type { CutSink, RowSums } from "./row-sums.js";

/** A column this near to an integer gives no useful cut. */
const MIN_FRACTION = 0.02;

/**
 * Tries the rows of at most `maxRows` of the integer `columns`. The more fractional a column is, and the larger its
 * `preference`, the likelier it is among them.
 */
export function* gomoryCuts(
  sums: RowSums,
  engine: WarmEngine,
  { columns, maxRows, preference }: { columns: Int32Array; maxRows: number; preference?: (column: number) => number },
  random: Random,
  offer: CutSink,
): Task {
  const fraction = sums.point.map((value) => Math.abs(value - Math.round(value)));
  const fractional = sortBy(
    columns.filter((column) => fraction[column] > MIN_FRACTION),
    fraction.map((distance, column) => -distance * (1 + random.unit()) - (preference?.(column) ?? 0)),
  );
  for (const column of fractional.subarray(0, maxRows)) {
    if (engine.readInverseRow(column, sums.weights)) offer(sums.roundSum());
    if (sums.work.due()) yield;
  }
}
