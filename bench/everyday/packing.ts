/** Everyday families whose difficulty lies in the knapsacks and their limits. */
import type { Amounts } from "../../src/index.js";
import { cheapest, type Family, solve } from "./case.js";
import type { Dice } from "./dice.js";
import { each, idsOf, rows, shareOf, times } from "./lists.js";
import { budget, freight, map, type Parcel, parcels } from "./parts.js";

/** Makes random pairs of the parcels share a resource, and returns the limits that keep each pair apart. */
function conflicts(random: Dice, list: Parcel[], count: number): Amounts {
  const names = times(count, (at) => `conflict-${at}`);
  for (const name of names) for (const row of random.some(list, 2)) row.uses = { ...row.uses, [name]: 1 };
  return each(names, () => 1);
}

/** Kinds of parcel with counts, and three trucks with a weight and a volume. */
function manifest(random: Dice, size: number) {
  const items = freight(random, size, 3, 1).items.map((item) => ({ ...item, count: random.int(2, 30) }));
  const truck = () => ({
    capacity: shareOf(items, random.int(12, 20) / 100),
    limits: { volume: shareOf(items, 0.16, ({ uses }) => uses.volume) },
  });
  return { items, knapsacks: rows("truck", 3, truck) };
}

export const PACKING_FAMILIES: Record<string, Family> = {
  /** Weight and volume in three trucks. */
  "trucks-volume": (random, size) => solve(freight(random, size, 3, 0.5)),

  /** The same in four trucks, where half of the parcels may go in only two of them. */
  "trucks-eligible"(random, size) {
    const { items, knapsacks } = freight(random, size, 4, 0.6);
    for (const item of items) if (random.chance(0.5)) item.onlyKnapsacks = random.some(idsOf(knapsacks), 2);
    return solve({ items, knapsacks });
  },

  /** One knapsack, and pairs that exclude each other. */
  conflicts(random, size) {
    const items = parcels(random, size);
    return solve({ items, knapsacks: budget(shareOf(items, 0.3)), limits: conflicts(random, items, 2 * size) });
  },

  /** Three trucks, and pairs that may not share one. */
  "truck-conflicts"(random, size) {
    const items = parcels(random, size);
    const limits = conflicts(random, items, size);
    return solve({ items, knapsacks: rows("truck", 3, () => ({ capacity: shareOf(items, 0.2), limits })) });
  },

  /** Everything must go, into bins that have 2% to spare. */
  "bin-packing"(random, size) {
    const items = parcels(random, size).map((parcel) => ({ ...parcel, required: true }));
    const binCount = Math.round(size / 5);
    return solve({ items, knapsacks: rows("bin", binCount, () => ({ capacity: shareOf(items, 1.02 / binCount) })) });
  },

  /** Every job must run, on servers with 8% to spare of both processors and memory. */
  "server-packing"({ pick }, size) {
    const items = rows("job", size, () => ({
      cost: pick([1, 2, 4, 6, 8]),
      profit: 1,
      required: true,
      uses: { memory: pick([2, 4, 8, 12, 16, 32]) },
    }));
    const count = Math.round(size / 6);
    const server = () => ({
      capacity: shareOf(items, 1.08 / count),
      limits: { memory: shareOf(items, 1.08 / count, ({ uses }) => uses.memory) },
    });
    return solve({ items, knapsacks: rows("server", count, server) });
  },

  /** The lightest load in four trucks that is worth 60% of all. */
  "cheapest-trucks": (random, size) => cheapest(freight(random, size, 4, 0.55), "60%"),

  /** The cheapest 80% coverage, paid from four grants. */
  "cheapest-grants"(random, size) {
    const { items, sets } = map(random, size, 10);
    return cheapest({ items, sets, knapsacks: rows("grant", 4, () => ({ capacity: shareOf(sets, 0.07) })) }, "80%");
  },

  /** Only five different parcels, each on a row of its own. */
  "equal-items"(random, size) {
    const kinds = parcels(random, 5).map(({ cost, profit }) => ({ cost, profit }));
    const items = rows("box", size, () => random.pick(kinds));
    return solve({ items, knapsacks: rows("truck", 5, () => ({ capacity: shareOf(items, random.int(8, 14) / 100) })) });
  },

  manifest: (random, size) => solve(manifest(random, size)),

  /** A manifest with a least number of every third kind. */
  "manifest-minimums"(random, size) {
    const instance = manifest(random, size);
    const ordered = instance.items.filter((_, at) => at % 3 === 0);
    for (const item of ordered) Object.assign(item.uses, { [item.id]: 1 });
    return solve({
      ...instance,
      minimums: Object.fromEntries(ordered.map(({ id, count }) => [id, Math.ceil(count / 3)])),
    });
  },

  /** Profit is cost plus a constant, in three knapsacks. */
  correlated({ int }, size) {
    const items = rows("item", size, () => ({ cost: int(100, 1000) })).map((item) => ({
      ...item,
      profit: item.cost + 100,
    }));
    return solve({ items, knapsacks: rows("sack", 3, () => ({ capacity: shareOf(items, int(12, 20) / 100) })) });
  },

  /** The same in one knapsack, with exactly a third of the items. */
  "correlated-exactly"({ int }, size) {
    const items = rows("item", size, () => ({ cost: int(100, 1000) })).map((item) => ({
      ...item,
      profit: item.cost + int(90, 110),
    }));
    const count = Math.round(size / 3);
    return solve({ items, knapsacks: budget(shareOf(items, 0.3)), minSets: count, maxSets: count });
  },
};
