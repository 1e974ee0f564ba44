/**
 * Solves with a triangular factor, stored as one line for each pivot row.
 *
 * A sparse right-hand side visits only the pivots that it reaches (Hall and McKinnon call this hyper-sparsity). They
 * are found through a bitset over the pivot order, which costs a thirty-second of a full sweep and needs no search.
 */
import { type Lines, subtractLine } from "./lines.js";
import { DROP } from "./tolerances.js";
import type { SparseVector } from "./vector.js";

/** Above this fraction of nonzeros a plain sweep beats marking. */
const DENSE = 0.3;

/** The order of the pivots, and their values. */
export class PivotOrder {
  count = 0;
  /** The row at each rank, or −1 where an update has moved it to the end. */
  readonly rowAt: Int32Array;
  readonly rankOf: Int32Array;
  /** By row: one over the pivot. */
  readonly inverse: Float64Array;
  private readonly pending: Int32Array;

  constructor(rowCount: number, spare: number) {
    this.rowAt = new Int32Array(rowCount + spare);
    this.rankOf = new Int32Array(rowCount);
    this.inverse = new Float64Array(rowCount);
    this.pending = new Int32Array(((rowCount + spare) >> 5) + 1);
  }

  append(row: number, pivot: number): void {
    this.rankOf[row] = this.count;
    this.rowAt[this.count++] = row;
    this.inverse[row] = 1 / pivot;
  }

  rowsInUse(lines: Lines): Int32Array {
    const rows = new Int32Array(this.count);
    let size = 0;
    for (let rank = 0; rank < this.count; rank++)
      if (lines.length(this.rowAt[rank]) > 0) rows[size++] = this.rowAt[rank];
    return rows.subarray(0, size);
  }

  /**
   * Solves in place, by ascending (`step` 1) or descending (−1) rank, and returns the work done. A factor with a unit
   * diagonal passes its `rowsInUse`, in that order, and the others are skipped.
   */
  solve(lines: Lines, vector: SparseVector, step: 1 | -1, rowsInUse?: Int32Array): number {
    if (vector.density < DENSE && vector.count < DENSE * vector.value.length) return this.#follow(lines, vector, step);
    return rowsInUse ? sweepUnit(lines, vector, rowsInUse) : this.#sweep(lines, vector, step);
  }

  #sweep(lines: Lines, vector: SparseVector, step: number): number {
    const { start, end, index, value } = lines;
    const { rowAt, inverse, count } = this;
    const x = vector.value;
    const listed = vector.index;
    let size = 0;
    let work = 2 * count;
    for (let left = count, rank = step > 0 ? 0 : count - 1; left > 0; left--, rank += step) {
      const row = rowAt[rank];
      if (row < 0) continue;
      if (Math.abs(x[row]) <= DROP) {
        x[row] = 0;
        continue;
      }
      const solved = x[row] * inverse[row];
      x[row] = solved;
      listed[size++] = row;
      subtractLine(x, solved, index, value, start[row], end[row]);
      work += end[row] - start[row];
    }
    vector.count = size;
    return work;
  }

  #follow(lines: Lines, vector: SparseVector, step: number): number {
    const { start, end, index, value } = lines;
    const { rowAt, rankOf, inverse, pending } = this;
    const x = vector.value;
    const listed = vector.index;
    for (let e = 0; e < vector.count; e++) pending[rankOf[listed[e]] >> 5] |= 1 << rankOf[listed[e]];
    const words = (this.count >> 5) + 1;
    let size = 0;
    let work = words;
    for (let left = words, word = step > 0 ? 0 : words - 1; left > 0; left--, word += step) {
      for (let bits = pending[word]; bits !== 0; bits = pending[word]) {
        const bit = 31 - Math.clz32(step > 0 ? bits & -bits : bits);
        pending[word] = bits ^ (1 << bit);
        const row = rowAt[(word << 5) | bit];
        if (Math.abs(x[row]) <= DROP) {
          x[row] = 0;
          continue;
        }
        const solved = x[row] * inverse[row];
        x[row] = solved;
        listed[size++] = row;
        const last = end[row];
        for (let e = start[row]; e < last; e++) {
          const other = index[e];
          const old = x[other];
          if (old === 0) pending[rankOf[other] >> 5] |= 1 << rankOf[other];
          x[other] = old - solved * value[e];
        }
        work += 8 + 2 * (last - start[row]);
      }
    }
    vector.count = size;
    return work;
  }
}

function sweepUnit({ start, end, index, value }: Lines, vector: SparseVector, rows: Int32Array): number {
  const x = vector.value;
  let work = 2 * (rows.length + x.length);
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    if (Math.abs(x[row]) <= DROP) continue;
    subtractLine(x, x[row], index, value, start[row], end[row]);
    work += end[row] - start[row];
  }
  vector.relist();
  return work;
}
