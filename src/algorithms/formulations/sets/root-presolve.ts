/**
 * Root presolve on the integer program: it propagates fixings and removes what they settle. Cuts and the basis carry
 * over.
 */

import { indicesWhere, rowOf, sequence } from "../../../base/arrays.js";
import { mix } from "../../../base/random.js";
import { WORK, type Work } from "../../../base/work.js";
import type { Bounds } from "../../../lp/simplex/dual-bound.js";
import type { WarmStart } from "../../../mip/root/formulation.js";
import { RowWriter } from "../../../mip/row-writer.js";
import { valuesAt } from "../../../model/indices.js";
import { FIXED_IN, FIXED_OUT, type IntegerProgram, ITEM, LOAD } from "./program.js";

/** Propagation makes at most this many passes over the matrix, because later ones find little. */
const MAX_PASSES = 8;

/** Domain propagation. Returns false if the domain holds no canonical point. */
export function propagate(
  { program, rows, kind, defines }: IntegerProgram,
  { lower, upper }: Bounds,
  work: Work,
): boolean {
  const { start, index, value } = rows;
  for (let pass = 0, hasChanged = true; hasChanged && pass < MAX_PASSES; pass++) {
    hasChanged = false;
    work.done += 4 * start[defines.length];
    for (let row = 0; row < defines.length; row++) {
      const item = defines[row] >= 0 && kind[defines[row]] === ITEM ? defines[row] : -1;
      let slack = program.rowUpper[row];
      let isCovered = false;
      for (let e = start[row]; e < start[row + 1]; e++) {
        slack -= value[e] * (value[e] > 0 ? lower[index[e]] : upper[index[e]]);
        isCovered ||= item >= 0 && index[e] !== item && lower[index[e]] === 1;
      }
      if (slack < 0 || (isCovered && upper[item] === 0)) return false;
      if (isCovered) lower[item] = 1;
      const isUncovered = item >= 0 && upper[item] === 0;
      for (let e = start[row]; e < start[row + 1] && !isCovered; e++) {
        const column = index[e];
        if (lower[column] === upper[column] || kind[column] === LOAD) continue;
        if (isUncovered || value[e] > slack) upper[column] = 0;
        else if (-value[e] > slack) lower[column] = 1;
        else continue;
        hasChanged = true;
      }
    }
  }
  return true;
}

/**
 * By column: a column that always has the same value. An item with one free set equals that set, and items with the
 * same free sets equal each other.
 */
function findEquals({ rows, kind, defines }: IntegerProgram, { lower, upper }: Bounds): Int32Array {
  const equal = sequence(kind.length);
  const known = new Map<number, number>();
  const freeSets = (row: number): Int32Array =>
    rowOf(rows, row)
      .filter((column) => column !== defines[row] && upper[column] === 1)
      .sort();
  for (let row = 0; row < defines.length; row++) {
    const item = defines[row];
    if (item < 0 || kind[item] !== ITEM || lower[item] === upper[item]) continue;
    let hash = 0;
    let count = 0;
    let last = -1;
    for (let e = rows.start[row]; e < rows.start[row + 1]; e++) {
      const column = rows.index[e];
      if (column === item || upper[column] === 0) continue;
      hash = (hash + mix(column + 1)) | 0;
      count++;
      last = column;
    }
    const twin = known.get(hash);
    if (count === 1) equal[item] = last;
    else if (twin === undefined) known.set(hash, row);
    else if (freeSets(twin).join() === freeSets(row).join()) equal[item] = defines[twin];
  }
  return equal;
}

/** The program restricted to a domain that `propagate` has accepted. */
export function reduceProgram(old: IntegerProgram, domain: Bounds, work: Work): IntegerProgram {
  const { program, rows, kind, defines } = old;
  const { lower, upper } = domain;
  const { basis, duals } = old.start as WarmStart;
  const equal = findEquals(old, domain);
  const kept = indicesWhere(kind.length, (column) => lower[column] < upper[column] && equal[column] === column);
  const placeOf = new Int32Array(kind.length).fill(-1);
  for (const [at, column] of kept.entries()) placeOf[column] = at;
  const objective = new Float64Array(kept.length);
  let { offset } = program;
  for (let column = 0; column < kind.length; column++) {
    placeOf[column] = placeOf[equal[column]];
    if (placeOf[column] < 0) offset += program.objective[column] * lower[equal[column]];
    else objective[placeOf[column]] += program.objective[column];
  }

  const [writer, entries] = [new RowWriter(), new Float64Array(kept.length)];
  const [newDefines, newBasis] = [[] as number[], Array.from(kept, (column) => basis[column])];
  const newDuals: number[] = [];
  const newRowOf = new Int32Array(kind.length).fill(-1);
  for (let row = 0; row < program.rowUpper.length; row++) {
    const defined = row < defines.length ? defines[row] : -1;
    if (defined >= 0 && equal[defined] !== defined) {
      if (newRowOf[equal[defined]] >= 0) newDuals[newRowOf[equal[defined]]] += duals[row];
      continue;
    }
    let rhs = program.rowUpper[row];
    let maxActivity = 0;
    for (let e = rows.start[row]; e < rows.start[row + 1]; e++) {
      if (placeOf[rows.index[e]] < 0) rhs -= rows.value[e] * lower[equal[rows.index[e]]];
      else maxActivity += Math.max(0, rows.value[e]) * upper[rows.index[e]];
    }
    if (maxActivity <= rhs) continue;
    for (let e = rows.start[row]; e < rows.start[row + 1]; e++)
      if (placeOf[rows.index[e]] >= 0) entries[placeOf[rows.index[e]]] += rows.value[e];
    for (let e = rows.start[row]; e < rows.start[row + 1]; e++) {
      const at = placeOf[rows.index[e]];
      if (at < 0 || entries[at] === 0) continue;
      writer.add(at, entries[at]);
      entries[at] = 0;
    }
    writer.endRow(rhs);
    if (row < defines.length) newDefines.push(defined < 0 ? -1 : placeOf[defined]);
    if (defined >= 0) newRowOf[defined] = newDuals.length;
    newBasis.push(basis[kind.length + row]);
    newDuals.push(duals[row]);
  }
  work.done += 12 * rows.index.length + WORK.build * kind.length;
  const bounds = (byColumn: Float64Array): Float64Array => valuesAt(byColumn, kept);
  return {
    ...writer.build({ objective, offset, lower: bounds(lower), upper: bounds(upper) }),
    kind: Uint8Array.from(kept, (column) => kind[column]),
    modelRowCount: newDefines.length,
    defines: new Int32Array(newDefines),
    columnOf: old.columnOf.map((column) =>
      column < 0 ? column : placeOf[column] >= 0 ? placeOf[column] : lower[column] === 1 ? FIXED_IN : FIXED_OUT,
    ),
    start: { basis: new Uint8Array(newBasis), duals: new Float64Array(newDuals) },
  };
}
