/**
 * The pairs of some sets with their items, ordered for passes that touch them all.
 *
 * On a large instance a pass in set order misses the cache at nearly every item. Here the pairs are grouped by tiles
 * of items that fit the cache, and within a tile the sets ascend. A pass is one flat loop with no branch to mispredict.
 */
import type { Rows } from "../model/arrays.js";

const TILE_BITS = 11;

export class Tiles {
  size = 0;
  /** By pair: its set's place in the list, and its item. */
  private readonly place: Int32Array;
  private readonly item: Int32Array;

  constructor(
    private readonly covers: Rows,
    private readonly itemCount: number,
  ) {
    this.place = new Int32Array(covers.index.length);
    this.item = new Int32Array(covers.index.length);
  }

  select(sets: Int32Array): void {
    const { start, index } = this.covers;
    const { place, item } = this;
    const next = new Int32Array((this.itemCount >> TILE_BITS) + 2);
    for (let at = 0; at < sets.length; at++) {
      for (let e = start[sets[at]], end = start[sets[at] + 1]; e < end; e++) next[(index[e] >> TILE_BITS) + 1]++;
    }
    for (let tile = 1; tile < next.length; tile++) next[tile] += next[tile - 1];
    this.size = next[next.length - 1];
    for (let at = 0; at < sets.length; at++) {
      for (let e = start[sets[at]], end = start[sets[at] + 1]; e < end; e++) {
        const to = next[index[e] >> TILE_BITS]++;
        place[to] = at;
        item[to] = index[e];
      }
    }
  }

  /** For each listed set, the sum of its items' values. */
  sumBySet(itemValues: Float64Array, sums: Float64Array): void {
    accumulate(sums.fill(0), this.place, itemValues, this.item, this.size);
  }

  /** For each item, the sum of its listed sets' values. */
  sumByItem(setValues: Float64Array, sums: Float64Array): void {
    accumulate(sums.fill(0), this.item, setValues, this.place, this.size);
  }
}

/** It walks the four quarters side by side, so that neighbouring additions do not wait for each other. */
function accumulate(sums: Float64Array, to: Int32Array, values: Float64Array, from: Int32Array, size: number): void {
  const quarter = size >> 2;
  for (let a = 0, b = quarter, c = 2 * quarter, d = 3 * quarter; a < quarter; a++, b++, c++, d++) {
    sums[to[a]] += values[from[a]];
    sums[to[b]] += values[from[b]];
    sums[to[c]] += values[from[c]];
    sums[to[d]] += values[from[d]];
  }
  for (let e = 4 * quarter; e < size; e++) sums[to[e]] += values[from[e]];
}
