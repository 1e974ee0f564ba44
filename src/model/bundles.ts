/** Splits the copies of each item into bundles, each of which is chosen or left as one set. */
import { type Checked, type Ids, ownSets } from "./checked.js";
import { selectItems, selectSets } from "./select.js";

/**
 * With m knapsacks, a bundle has at most 1 + s/m copies, where s is the total of the smaller bundles, so any numbers of
 * copies can be dealt out to them: give each bundle, largest first, to any knapsack that still wants that many. If none
 * does, they want at most m × (size − 1) in all, which the smaller bundles have. For one knapsack, the sizes are the
 * powers of two.
 */
export function bundleSizes(count: number, knapsackCount: number): number[] {
  const sizes: number[] = [];
  for (let total = 0; total < count; total += sizes[sizes.length - 1])
    sizes.push(Math.min(count - total, 1 + Math.floor(total / knapsackCount)));
  return sizes.sort((a, b) => b - a);
}

/** An entry for each bundle, or with `singles` for each copy. Bundles of one item are adjacent, largest first. */
export function splitCopies(checked: Checked, into: "bundles" | "singles"): Checked {
  const { copies, tree } = checked;
  if (!copies) return checked;
  const sizes = Array.from(copies, (count) =>
    bundleSizes(count, into === "singles" ? Infinity : Math.max(1, tree.knapsackCount)),
  );
  const source = new Int32Array(sizes.flatMap((itemSizes, i) => itemSizes.map(() => i)));
  const ids = checked.ids as Ids;
  const names = Array.from(source, (i) => ids.items[i]);
  return {
    ...checked,
    ...selectSets(checked, source),
    ...selectItems(checked, source),
    ids: { ...ids, items: names, sets: names },
    copies: into === "singles" ? null : new Float64Array(sizes.flat()),
    covers: ownSets(source.length),
  };
}
