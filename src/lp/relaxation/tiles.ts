/**
 * The nonzeros of some sets, ordered for passes that touch them all.
 *
 * On a large instance a pass in set order misses the cache at nearly every item. Here the pairs are grouped by tiles: a
 * band of sets that fits the L2 cache, by a run of items that fits the L1 cache. Within a tile the sets ascend. A pass
 * is one flat loop with no branch to mispredict.
 */
import type { Rows } from "../../base/arrays.js";

const SET_BITS = 14;
const ITEM_BITS = 10;

export class Tiles {
  size = 0;
  /** By nonzero: its set's place in the list, and its item. */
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
    const across = (this.itemCount >> ITEM_BITS) + 1;
    const next = new Int32Array(((sets.length >> SET_BITS) + 1) * across + 1);
    for (let at = 0; at < sets.length; at++) {
      const band = (at >> SET_BITS) * across;
      for (let e = start[sets[at]], end = start[sets[at] + 1]; e < end; e++) next[band + (index[e] >> ITEM_BITS) + 1]++;
    }
    for (let tile = 1; tile < next.length; tile++) next[tile] += next[tile - 1];
    this.size = next[next.length - 1];
    for (let at = 0; at < sets.length; at++) {
      const band = (at >> SET_BITS) * across;
      for (let e = start[sets[at]], end = start[sets[at] + 1]; e < end; e++) {
        const to = next[band + (index[e] >> ITEM_BITS)]++;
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

/** It walks the quarters of each 128 nonzeros side by side, so that neighbouring additions do not wait for each other. */
function accumulate(sums: Float64Array, to: Int32Array, values: Float64Array, from: Int32Array, size: number): void {
  const blockedSize = size - (size % 128);
  for (let block = 0; block < blockedSize; block += 128) {
    for (let e = block; e < block + 32; e++) {
      sums[to[e]] += values[from[e]];
      sums[to[e + 32]] += values[from[e + 32]];
      sums[to[e + 64]] += values[from[e + 64]];
      sums[to[e + 96]] += values[from[e + 96]];
    }
  }
  for (let e = blockedSize; e < size; e++) sums[to[e]] += values[from[e]];
}
