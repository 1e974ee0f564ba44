/**
 * {0, ½} cuts: half the sum of some rows, rounded down. The LP point violates such a cut if the sum's right-hand side
 * is odd, and the rows' slacks and the odd columns' distances from their bounds add up to less than 1. Gaussian
 * elimination modulo 2 looks for such sums (Koster, Zymolka and Kutschka, 2009). They include the odd-cycle
 * inequalities of overlapping sets.
 */

import { indicesWhere, rowOf, sortBy, tabulate } from "../../base/arrays.js";
import { mix, type Random } from "../../base/random.js";
import { type Task, WORK } from "../../base/work.js";
import type { CutSink, RowSums } from "./row-sums.js";

const ZERO = 1e-6;
/** A sum is tried only if its slacks and distances add up to at least this much less than 1. */
const MIN_ROOM = 0.05;
const MAX_TRIED = 600;
/** Only this many of the tightest rows are used, because the table has a bit for each pair of rows. */
const MAX_ROWS = 6000;

/** Rows of bits: first one for each fractional column, then one for each row that went into the sum. */
class ParityTable {
  readonly bits: Int32Array;
  readonly isOdd: Uint8Array;
  readonly slack: Float64Array;
  readonly columnWords: number;
  readonly width: number;

  constructor(
    sums: RowSums,
    readonly rows: Int32Array,
    readonly columns: Int32Array,
  ) {
    const matrix = sums.rows;
    const placeOf = new Int32Array(sums.point.length).fill(-1);
    for (const [at, column] of columns.entries()) placeOf[column] = at;
    this.columnWords = (columns.length + 31) >> 5;
    this.width = this.columnWords + ((rows.length + 31) >> 5);
    this.bits = new Int32Array(rows.length * this.width);
    this.isOdd = new Uint8Array(rows.length);
    this.slack = tabulate(rows.length, (at) => Math.max(0, sums.slack[rows[at]]));
    for (const [at, row] of rows.entries()) {
      let odd = sums.wholeSide(row) & 1;
      for (let e = matrix.start[row]; e < matrix.start[row + 1]; e++) {
        const column = matrix.index[e];
        if ((matrix.value[e] & 1) === 0) continue;
        odd ^= sums.nearerBound(column) & 1;
        if (placeOf[column] >= 0) this.bits[at * this.width + (placeOf[column] >> 5)] ^= 1 << placeOf[column];
      }
      this.isOdd[at] = odd;
      this.bits[at * this.width + this.columnWords + (at >> 5)] = 1 << at;
    }
  }

  has(at: number, place: number): boolean {
    return ((this.bits[at * this.width + (place >> 5)] >>> place) & 1) === 1;
  }

  /** Adds the row `source` to the row `at`. */
  add(source: number, at: number): void {
    const { bits, width } = this;
    for (let word = 0, from = source * width, to = at * width; word < width; word++)
      bits[to + word] ^= bits[from + word];
    this.isOdd[at] ^= this.isOdd[source];
    this.slack[at] += this.slack[source];
  }

  /** Calls `visit` with the place of each set bit in some words of a row, as long as it returns true. */
  eachBit(at: number, firstWord: number, endWord: number, visit: (place: number) => boolean): void {
    for (let word = firstWord; word < endWord; word++) {
      for (let left = this.bits[at * this.width + word]; left !== 0; left &= left - 1)
        if (!visit(32 * (word - firstWord) + 31 - Math.clz32(left & -left))) return;
    }
  }
}

export function* zeroHalfCuts(sums: RowSums, random: Random, offer: CutSink): Task {
  const { point, slack, work } = sums;
  const { start } = sums.rows;
  const distance = point.map((value, column) => Math.abs(value - sums.nearerBound(column)));
  const columns = sortBy(
    indicesWhere(point.length, (column) => distance[column] > ZERO),
    distance.map((gap) => -gap * (1 + 0.2 * random.unit())),
  );
  // Short rows come first, since their sums have few odd columns to round away.
  const rank = slack.map(
    (rowSlack, row) => (rowSlack > ZERO ? 1e9 * rowSlack : 0) + (start[row + 1] - start[row]) * (1 + random.unit()),
  );
  const isUseful = (row: number): boolean =>
    slack[row] < 1 - MIN_ROOM &&
    !Number.isNaN(sums.wholeSide(row)) &&
    rowOf(sums.rows, row).some((column) => distance[column] > ZERO);
  const rows = sortBy(indicesWhere(slack.length, isUseful), rank).subarray(0, MAX_ROWS);
  const table = new ParityTable(sums, rows, columns);
  if (work.due(3 * sums.rows.index.length + table.bits.length + WORK.sort * (rows.length + columns.length))) yield;

  const isPivot = new Uint8Array(rows.length);
  const tried = new Set<number>();
  const tryRow = (at: number): void => {
    let loss = table.slack[at];
    let hash = 0;
    table.eachBit(at, 0, table.columnWords, (place) => {
      loss += distance[columns[place]];
      return loss < 1 - MIN_ROOM;
    });
    if (loss >= 1 - MIN_ROOM) return;
    sums.weights.clear();
    table.eachBit(at, table.columnWords, table.width, (place) => {
      sums.weights.add(rows[place], 0.5);
      hash = (hash + mix(place + 1)) | 0;
      return true;
    });
    if (tried.has(hash) || tried.size > MAX_TRIED) return;
    tried.add(hash);
    offer(sums.roundSum());
  };
  for (let at = 0; at < rows.length; at++) {
    if (table.isOdd[at]) tryRow(at);
    if (work.due()) yield;
  }
  for (let place = 0; place < columns.length; place++) {
    let pivot = 0;
    while (pivot < rows.length && (isPivot[pivot] || !table.has(pivot, place))) pivot++;
    if (pivot === rows.length || table.slack[pivot] >= distance[columns[place]]) continue;
    isPivot[pivot] = 1;
    for (let at = 0; at < rows.length; at++) {
      if (at === pivot || !table.has(at, place)) continue;
      table.add(pivot, at);
      work.done += table.width + table.columnWords;
      if (table.isOdd[at]) tryRow(at);
      if (work.due()) yield;
    }
    if (work.due(4 * rows.length)) yield;
  }
}
