/**
 * Cuts from the implications x_j ≤ x_h. In the LP, five masts at 0.2 cover an item in full while their common hub is only at 0.2.
 * So in a row that some sets help to keep, the sets that share a prerequisite may be replaced by it. Without the prerequisite none
 * of them is chosen, and with it they can do no more than all their amounts together, or than the row can lack at all.
 */

import { type Task, WORK, type Work } from "../../../../base/work.js";
import type { CutSink } from "../../../../mip/cuts/row-sums.js";
import type { Cut } from "../../../../mip/root/formulation.js";
import { type IntegerProgram, SET } from "../program.js";
import { MIN_VIOLATION } from "./mir.js";

export function* prerequisiteCuts(integer: IntegerProgram, point: Float64Array, work: Work, offer: CutSink): Task {
  const prerequisite = tightestPrerequisites(integer, point);
  if (!prerequisite) return;
  const { start } = integer.rows;
  for (let row = 0; row < integer.modelRowCount; row++) {
    if (hasSetWithPrerequisite(integer, row, prerequisite)) offer(cutOfRow(integer, row, point, prerequisite));
    if (work.due(WORK.build * (start[row + 1] - start[row]))) yield;
  }
}

/** By column: among the sets that it implies, the one with the least value in the point, or −1. It is `null` if no column has any. */
function tightestPrerequisites(
  { rows, program, kind, modelRowCount }: IntegerProgram,
  point: Float64Array,
): Int32Array | null {
  const { start, index, value } = rows;
  let found: Int32Array | null = null;
  for (let row = 0; row < modelRowCount; row++) {
    const e = start[row];
    if (start[row + 1] !== e + 2 || program.rowUpper[row] !== 0 || value[e] * value[e + 1] >= 0) continue;
    const [set, needed] = value[e] > 0 ? [index[e], index[e + 1]] : [index[e + 1], index[e]];
    if (kind[set] !== SET || kind[needed] !== SET) continue;
    found ??= new Int32Array(kind.length).fill(-1);
    if (found[set] < 0 || point[needed] < point[found[set]]) found[set] = needed;
  }
  return found;
}

function hasSetWithPrerequisite(
  { rows: { start, index, value } }: IntegerProgram,
  row: number,
  prerequisite: Int32Array,
): boolean {
  for (let e = start[row]; e < start[row + 1]; e++) if (value[e] < 0 && prerequisite[index[e]] >= 0) return true;
  return false;
}

function cutOfRow(
  { rows, program }: IntegerProgram,
  row: number,
  point: Float64Array,
  prerequisite: Int32Array,
): Cut | null {
  const { start, index, value } = rows;
  const rhs = program.rowUpper[row];
  /** By prerequisite: what its sets could give the row together, and what they give it in the point. */
  const shared = new Map<number, { amount: number; given: number }>();
  let [mostLacking, excess] = [-rhs, -rhs];
  for (let e = start[row]; e < start[row + 1]; e++) {
    if (!Number.isInteger(value[e])) return null;
    excess += value[e] * point[index[e]];
    if (value[e] > 0) mostLacking += value[e] * program.upper[index[e]];
    else if (prerequisite[index[e]] >= 0) {
      const sums = shared.get(prerequisite[index[e]]) ?? { amount: 0, given: 0 };
      sums.amount -= value[e];
      sums.given -= value[e] * point[index[e]];
      shared.set(prerequisite[index[e]], sums);
    }
  }
  if (!Number.isSafeInteger(mostLacking) || mostLacking <= 0) return null;
  const entries = new Map<number, number>();
  for (const [needed, { amount, given }] of shared) {
    const coefficient = Math.min(amount, mostLacking);
    if (coefficient * point[needed] >= given) continue;
    entries.set(needed, -coefficient);
    excess += given - coefficient * point[needed];
  }
  if (entries.size === 0 || excess <= MIN_VIOLATION * mostLacking) return null;
  const replaced = new Set(entries.keys());
  for (let e = start[row]; e < start[row + 1]; e++) {
    if (value[e] > 0 || !replaced.has(prerequisite[index[e]]))
      entries.set(index[e], (entries.get(index[e]) ?? 0) + value[e]);
  }
  const kept = [...entries].filter(([, coefficient]) => coefficient !== 0);
  return {
    index: Int32Array.from(kept, ([column]) => column),
    value: Float64Array.from(kept, ([, coefficient]) => coefficient),
    rhs,
  };
}
