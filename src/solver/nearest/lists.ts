/** The near sets of each item, as lists. */

import { type AmountRows, withRoom } from "../../base/arrays.js";
import type { Random } from "../../base/random.js";
import type { Task, Work } from "../../base/work.js";
import { type Located, visitWithin } from "../../model/distances.js";

/** By item: those of `sets` that are nearer than its `reach`, with their distances. */
export function* listsWithin(
  located: Located,
  sets: Int32Array,
  reach: Float64Array,
  expected: number,
  work: Work,
): Task<AmountRows> {
  const start = new Int32Array(reach.length + 1);
  if ("geometry" in located.distances) {
    // The pairs come item by item, so one pass will do.
    let index = new Int32Array(Math.ceil(1.2 * expected) + 16);
    let amount = new Float64Array(index.length);
    let size = 0;
    const append = (i: number, j: number, distance: number): void => {
      if (size === index.length) [index, amount] = [withRoom(index, size + 1), withRoom(amount, size + 1)];
      index[size] = j;
      amount[size++] = distance;
      start[i + 1] = size;
    };
    yield* visitWithin(located, sets, reach, append, work);
    for (let i = 0; i < reach.length; i++) start[i + 1] = Math.max(start[i], start[i + 1]);
    return { start, index: index.subarray(0, size), amount: amount.subarray(0, size) };
  }
  yield* visitWithin(located, sets, reach, (i) => void start[i + 1]++, work);
  for (let i = 0; i < reach.length; i++) start[i + 1] += start[i];
  const next = start.slice();
  const index = new Int32Array(start[reach.length]);
  const amount = new Float64Array(index.length);
  const place = (i: number, j: number, distance: number): void => {
    index[next[i]] = j;
    amount[next[i]++] = distance;
  };
  yield* visitWithin(located, sets, reach, place, work);
  return { start, index, amount };
}

/** The number of entries is estimated from this many sets. */
const SAMPLED_SETS = 300;

/** About how many entries `listsWithin` would give. */
export function* estimateEntries(
  located: Located,
  sets: Int32Array,
  reach: Float64Array,
  random: Random,
  work: Work,
): Task<number> {
  const sample = sampleOf(sets, SAMPLED_SETS, random);
  let count = 0;
  yield* visitWithin(located, sample, reach, () => void count++, work);
  return (count * sets.length) / Math.max(1, sample.length);
}

/** Up to `count` of the values, drawn at random and ascending. */
export function sampleOf(values: Int32Array, count: number, random: Random): Int32Array {
  if (count >= values.length) return values;
  const shuffled = values.slice();
  random.shuffle(shuffled);
  return shuffled.slice(0, Math.ceil(count)).sort();
}
