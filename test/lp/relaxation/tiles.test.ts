import { expect, it } from "vitest";
import { indicesWhere, tabulate } from "../../../src/base/arrays.js";
import { Random } from "../../../src/base/random.js";
import { productsFor } from "../../../src/lp/relaxation/products.js";
import { Tiles } from "../../../src/lp/relaxation/tiles.js";

it.each([
  [1, 1],
  [70, 1024],
  [50_000, 3000],
  [200, 40_000],
])("the products by tiles and by rows equal plain sums, for %i sets of %i items", (setCount, itemCount) => {
  const random = new Random(setCount);
  const start = new Int32Array(setCount + 1);
  for (let j = 0; j < setCount; j++) start[j + 1] = start[j] + 1 + random.below(6);
  const index = Int32Array.from({ length: start[setCount] }, () => random.below(itemCount));
  const kinds = [new Tiles({ start, index }, itemCount), productsFor({ start, index }, itemCount)];

  for (const [products, skipped] of kinds.flatMap((kind) => [
    [kind, -1],
    [kind, 1],
  ])) {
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
    products.select(sets);
    products.sumBySet(itemValues, setSums);
    products.sumByItem(setValues, itemSums);
    expect([setSums, itemSums]).toEqual([bySet, byItem]);
  }
});
