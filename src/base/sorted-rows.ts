/** Rows whose entries ascend: how they are made from lists, and how an entry is found. */

import { type AmountRows, firstAtLeast, type Rows } from "./arrays.js";

/** The position of a column's entry in a row that ascends, or −1. */
export function entryOf({ start, index }: Rows, row: number, column: number): number {
  const end = start[row + 1];
  // A row that lists every column needs no search.
  const direct = start[row] + column;
  if (direct < end && index[direct] === column) return direct;
  const at = firstAtLeast(index, column, start[row], end);
  return at < end && index[at] === column ? at : -1;
}

export function rowsOf(lists: readonly (readonly number[])[]): Rows {
  const start = new Int32Array(lists.length + 1);
  for (let row = 0; row < lists.length; row++) start[row + 1] = start[row] + lists[row].length;
  return { start, index: new Int32Array(lists.flat()) };
}

/** Each map becomes a row with ascending indices. */
export function amountRowsOf(maps: readonly ReadonlyMap<number, number>[]): AmountRows {
  const keys = maps.map((map) => (map.size === 0 ? [] : [...map.keys()].sort((a, b) => a - b)));
  return {
    ...rowsOf(keys),
    amount: new Float64Array(keys.flatMap((row, at) => row.map((key) => maps[at].get(key) as number))),
  };
}
