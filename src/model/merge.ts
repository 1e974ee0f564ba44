/** Items that the same sets cover are one item, as far as any answer can tell. */

import type { Rows } from "../base/arrays.js";
import { mix } from "../base/random.js";

export interface MergedItems {
  /** By merged item: the first of its items, and their profit. */
  readonly items: Int32Array;
  readonly profit: Float64Array;
  /** By item: its merged item, or −1. */
  readonly placeOf: Int32Array;
}

/** Items without a profit or a set go, and items with the same sets become one. With `groupOf`, only those of one group do. */
export function mergeItems({ start, index }: Rows, profits: Float64Array, groupOf?: Int32Array): MergedItems {
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * profits.length + 2))).fill(-1);
  const items = new Int32Array(profits.length);
  const profit = new Float64Array(profits.length);
  const haveSameSets = (a: number, b: number): boolean => {
    const length = start[a + 1] - start[a];
    if (length !== start[b + 1] - start[b] || (groupOf && groupOf[a] !== groupOf[b])) return false;
    for (let e = 0; e < length; e++) if (index[start[a] + e] !== index[start[b] + e]) return false;
    return true;
  };
  const placeOf = new Int32Array(profits.length).fill(-1);
  let count = 0;
  for (let i = 0; i < profits.length; i++) {
    if (profits[i] === 0 || start[i] === start[i + 1]) continue;
    let hash = groupOf ? groupOf[i] : 0;
    for (let e = start[i]; e < start[i + 1]; e++) hash = Math.imul(hash + index[e] + 1, 0x2c1b3c6d);
    let slot = mix(hash) & (table.length - 1);
    while (table[slot] >= 0 && !haveSameSets(i, items[table[slot]])) slot = (slot + 1) & (table.length - 1);
    if (table[slot] < 0) {
      table[slot] = count;
      items[count++] = i;
    }
    placeOf[i] = table[slot];
    profit[table[slot]] += profits[i];
  }
  return { items: items.subarray(0, count), profit: profit.slice(0, count), placeOf };
}
