import { expect, it } from "vitest";
import { indicesWhere, tabulate } from "../../../src/base/arrays.js";
import { Random } from "../../../src/base/random.js";
import { Tiles } from "../../../src/lp/relaxation/tiles.js";

it.each([
  [1, 1],
  [70, 1024],
  [50_000, 3000],
])("tiled passes equal plain ones, for %i sets of %i items", (setCount, itemCount) => {
  const random = new Random(setCount);
  const start = new Int32Array(setCount + 1);
  for (let j = 0; j < setCount; j++) start[j + 1] = start[j] + 1 + random.below(6);
  const index = Int32Array.from({ length: start[setCount] }, () => random.below(itemCount));
  const tiles = new Tiles({ start, index }, itemCount);

  for (const skipped of [-1, 1]) {
    const sets = indicesWhere(setCount, (j) => j % 4 !== skipped);
    const [setValues, itemValues] = [sets.length, itemCount].map((n) => tabulate(n, () => 1 + random.below(99)));
    const [bySet, byItem] = [new Float64Array(sets.length), new Float64Array(itemCount)];
    sets.forEach((j, at) => {
      for (const i of index.subarray(start[j], start[j + 1])) {
        bySet[at] += itemValues[i];
        byItem[i] += setValues[at];
      }
    });
    const [setSums, itemSums] = [setValues.slice(), itemValues.slice()];
    tiles.select(sets);
    tiles.sumBySet(itemValues, setSums);
    tiles.sumByItem(setValues, itemSums);
    expect([setSums, itemSums]).toEqual([bySet, byItem]);
  }
});
