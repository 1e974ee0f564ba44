/** Helpers over rows in which each entry has an amount. */

import { type AmountRows, transpose } from "./arrays.js";
import type { Task, Work } from "./work.js";

/** For each column, the rows that hold it, ascending, with their amounts. */
export function transposeAmounts(rows: AmountRows, columnCount: number): AmountRows {
  const { start, index } = transpose(rows, columnCount);
  const next = start.slice();
  const amount = new Float64Array(index.length);
  for (let e = 0; e < index.length; e++) amount[next[rows.index[e]]++] = rows.amount[e];
  return { start, index, amount };
}

/** The same in slices, for rows that are too long to hold up a run for. */
export function* transposeInSlices(rows: AmountRows, columnCount: number, work: Work): Task<AmountRows> {
  const start = new Int32Array(columnCount + 1);
  const [index, amount] = [new Int32Array(rows.index.length), new Float64Array(rows.index.length)];
  function* eachRow(visit: (row: number) => void): Task {
    for (let row = 0; row + 1 < rows.start.length; row++) {
      visit(row);
      if (work.due(3 * (rows.start[row + 1] - rows.start[row]))) yield;
    }
  }
  yield* eachRow((row) => {
    for (let e = rows.start[row], end = rows.start[row + 1]; e < end; e++) start[rows.index[e] + 1]++;
  });
  for (let column = 0; column < columnCount; column++) start[column + 1] += start[column];
  const next = start.slice();
  yield* eachRow((row) => {
    for (let e = rows.start[row], end = rows.start[row + 1]; e < end; e++) {
      const at = next[rows.index[e]]++;
      index[at] = row;
      amount[at] = rows.amount[e];
    }
  });
  return { start, index, amount };
}

/** The rows with only the entries that pass the test. */
export function filterEntries(rows: AmountRows, keeps: (row: number, entry: number) => boolean): AmountRows {
  const start = new Int32Array(rows.start.length);
  const index = new Int32Array(rows.index.length);
  const amount = new Float64Array(rows.index.length);
  let size = 0;
  for (let row = 0; row + 1 < start.length; row++) {
    for (let e = rows.start[row], end = rows.start[row + 1]; e < end; e++) {
      if (!keeps(row, e)) continue;
      index[size] = rows.index[e];
      amount[size++] = rows.amount[e];
    }
    start[row + 1] = size;
  }
  return { start, index: index.subarray(0, size), amount: amount.subarray(0, size) };
}

/** A range this short is sorted by insertion. */
const SHORT_RANGE = 20;

/**
 * Sorts the entries `from` … `to` − 1 in place by ascending amount. It is quicksort, with Hoare's partition. With `only`, it just
 * brings the right entry to that place, with no larger one before it and no smaller one after it.
 */
export function sortEntries(index: Int32Array, amount: Float64Array, from: number, to: number, only = -1): void {
  let low = from;
  let high = to - 1;
  while (high - low > SHORT_RANGE) {
    const first = amount[low];
    const last = amount[high];
    const pivot = Math.max(Math.min(first, last), Math.min(Math.max(first, last), amount[(low + high) >>> 1]));
    let left = low;
    let right = high;
    while (left <= right) {
      while (amount[left] < pivot) left++;
      while (amount[right] > pivot) right--;
      if (left > right) break;
      const key = amount[left];
      const value = index[left];
      amount[left] = amount[right];
      index[left++] = index[right];
      amount[right] = key;
      index[right--] = value;
    }
    if (only >= 0) {
      if (only > right && only < left) return;
      if (only <= right) high = right;
      else low = left;
    } else if (right - low < high - left) {
      // Recursing into the shorter side keeps the stack shallow.
      sortEntries(index, amount, low, right + 1);
      low = left;
    } else {
      sortEntries(index, amount, left, high + 1);
      high = right;
    }
  }
  for (let e = low + 1; e <= high; e++) {
    const key = amount[e];
    const value = index[e];
    let at = e;
    for (; at > low && amount[at - 1] > key; at--) {
      amount[at] = amount[at - 1];
      index[at] = index[at - 1];
    }
    amount[at] = key;
    index[at] = value;
  }
}

/** The sum of the `values` that the row names, each times its amount. */
export function weightedSumOfRow(values: Float64Array, { start, index, amount }: AmountRows, row: number): number {
  let total = 0;
  for (let e = start[row], end = start[row + 1]; e < end; e++) total += amount[e] * values[index[e]];
  return total;
}

/** Adds `factor` times the row's amounts to the `totals` that it names. */
export function addAmountsOfRow(
  totals: Float64Array,
  { start, index, amount }: AmountRows,
  row: number,
  factor: number,
): void {
  for (let e = start[row], end = start[row + 1]; e < end; e++) totals[index[e]] += factor * amount[e];
}
