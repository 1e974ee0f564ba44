import { mix } from "../../base/random.js";
import { leniency } from "../tolerances.js";
import type { EditableProgram } from "./editable-program.js";

/** Merges rows that are multiples of each other. Two opposite inequalities so become a range, or an equation. */
export function mergeParallelRows(program: EditableProgram): void {
  const { rows, rowLower, rowUpper, movedSize } = program;
  const firstWithHash = new Map<number, number>();
  const dense = new Float64Array(program.lower.length);
  for (let row = 0; row < rowLower.length; row++) {
    if (!program.compact(row) || rows.length(row) < 2) continue;
    const hash = hashOf(program, row);
    const twin = firstWithHash.get(hash);
    if (twin === undefined) firstWithHash.set(hash, row);
    if (twin === undefined || rows.length(twin) !== rows.length(row)) continue;
    for (let e = rows.start[twin]; e < rows.end[twin]; e++) dense[rows.index[e]] = rows.value[e];
    const ratio = dense[rows.index[rows.start[row]]] / rows.value[rows.start[row]];
    let isParallel = ratio !== 0;
    for (let e = rows.start[row]; e < rows.end[row] && isParallel; e++)
      isParallel = dense[rows.index[e]] === ratio * rows.value[e];
    for (let e = rows.start[twin]; e < rows.end[twin]; e++) dense[rows.index[e]] = 0;
    if (!isParallel) continue;
    const lower = Math.max(rowLower[twin], ratio * (ratio > 0 ? rowLower[row] : rowUpper[row]));
    const upper = Math.min(rowUpper[twin], ratio * (ratio > 0 ? rowUpper[row] : rowLower[row]));
    const moved = Math.max(movedSize[twin], Math.abs(ratio) * movedSize[row]);
    if (lower > upper + leniency(Math.abs(upper) + moved)) program.isInfeasible = true;
    if (lower > upper) continue;
    [rowLower[twin], rowUpper[twin], movedSize[twin]] = [lower, upper, moved];
    program.removeRow(row);
  }
}

/** It does not depend on the order of the entries, nor on a factor common to them. */
function hashOf({ rows }: EditableProgram, row: number): number {
  let first = rows.start[row];
  for (let e = first + 1; e < rows.end[row]; e++) if (rows.index[e] < rows.index[first]) first = e;
  let hash = 0;
  for (let e = rows.start[row]; e < rows.end[row]; e++)
    hash = (hash + mix(mix(rows.index[e] + 1) + Math.round((4096 * rows.value[e]) / rows.value[first]))) | 0;
  return hash;
}
