/** The last stage of an LU factorisation: once the remainder has filled in, plain elimination with row pivoting. */
import { indicesWhere } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import type { Lines } from "./lines.js";
import type { Pivots } from "./pivots.js";
import { DROP, SINGULAR } from "./tolerances.js";

export function* eliminateDense(columns: Lines, columnCount: number, pivots: Pivots, work: Work): Task {
  const rows = indicesWhere(pivots.rowDone.length, (r) => !pivots.rowDone[r]);
  const left = indicesWhere(columnCount, (c) => pivots.rowOf[c] < 0).sort(
    (a, b) => columns.length(a) - columns.length(b),
  );
  const height = rows.length;
  // Column p holds the multipliers of pivot p below the diagonal. The next column is worked on in place.
  const block = new Float64Array(height * (Math.min(height, left.length) + 1));
  const scattered = new Float64Array(pivots.rowDone.length);
  let done = 0;
  for (let at = 0; at < left.length && done < height; at++) {
    const c = left[at];
    const base = done * height;
    for (let e = columns.start[c]; e < columns.end[c]; e++) scattered[columns.index[e]] = columns.value[e];
    for (let i = 0; i < height; i++) {
      block[base + i] = scattered[rows[i]];
      scattered[rows[i]] = 0;
    }
    const effort = applyPivots(block, height, done);
    if (takePivot(block, rows, done, c, pivots)) done++;
    if (work.due(effort + 10 * height)) yield;
  }
}

/** Applies the earlier pivots to column `done`, two at a time to halve the passes over it. */
function applyPivots(block: Float64Array, height: number, done: number): number {
  const base = done * height;
  let effort = 0;
  for (let p = 0; p < done; p += 2) {
    const first = p * height;
    const second = first + height;
    const a = block[base + p];
    if (p + 1 < height) block[base + p + 1] -= a * block[first + p + 1];
    const b = p + 1 < done ? block[base + p + 1] : 0;
    if (a === 0 && b === 0) continue;
    for (let i = p + 2; i < height; i++) block[base + i] -= a * block[first + i] + b * block[second + i];
    effort += height - p;
  }
  return effort;
}

function takePivot(block: Float64Array, rows: Int32Array, done: number, column: number, pivots: Pivots): boolean {
  const height = rows.length;
  const base = done * height;
  let best = done;
  for (let i = done + 1; i < height; i++) if (Math.abs(block[base + i]) > Math.abs(block[base + best])) best = i;
  const pivot = block[base + best];
  if (Math.abs(pivot) < SINGULAR) return false;
  const row = rows[best];
  rows[best] = rows[done];
  rows[done] = row;
  for (let at = 0; at <= base; at += height) {
    const held = block[at + best];
    block[at + best] = block[at + done];
    block[at + done] = held;
  }
  for (let i = 0; i < done; i++)
    if (Math.abs(block[base + i]) > DROP) pivots.upper.add(rows[i], column, block[base + i]);
  for (let i = done + 1; i < height; i++) {
    block[base + i] /= pivot;
    if (Math.abs(block[base + i]) > DROP) pivots.lower.add(rows[i], row, block[base + i]);
  }
  pivots.add(row, column, pivot);
  return true;
}
