/** Everyday families with rules between sets: `requires`, `together`, `groupTargets` and `constraints`. */
import { type Family, solve } from "./case.js";
import { each, idsOf, rows, shareOf } from "./lists.js";
import { budget, distance, freight, map, type Parcel, parcels, place, REGIONS, regionOf } from "./parts.js";

export const RULE_FAMILIES: Record<string, Family> = {
  /** Projects under a budget. Half of them need one or two earlier ones, and a fifth are worth nothing by themselves. */
  "projects-requires"(random, size) {
    const items = parcels(random, size);
    for (const [at, project] of items.entries()) {
      if (random.chance(0.2)) project.profit = 0;
      if (at > 0 && random.chance(0.5)) project.requires = random.some(idsOf(items.slice(0, at)), random.int(1, 2));
    }
    return solve({ items, knapsacks: budget(shareOf(items, 0.3)) });
  },

  /** Masts, each of which needs the nearest hub. A hub covers nothing. */
  "masts-requires"(random, size) {
    const { items, sets } = map(random, size, 8);
    const hubs = rows("hub", Math.ceil(size / 8), () => ({ ...place(random), cost: random.int(40, 120), items: [] }));
    const masts = sets.map((mast) => ({
      ...mast,
      requires: [hubs.reduce((a, b) => (distance(mast, a) <= distance(mast, b) ? a : b)).id],
    }));
    return solve({ items, sets: [...masts, ...hubs], knapsacks: budget(shareOf(sets, 0.2)) });
  },

  /** Parcels in three trucks. Those of one order go together or not at all. */
  "orders-together"(random, size) {
    const { items, knapsacks } = freight(random, size, 3, 0.5);
    for (const item of items) if (random.chance(0.6)) item.together = `order-${random.int(1, Math.ceil(size / 4))}`;
    return solve({ items, knapsacks });
  },

  /** The most people in reach, with half of each region's at least. */
  "fair-regions"(random, size) {
    const { items, sets } = map(random, size, 10);
    const grouped = items.map((town) => ({
      ...town,
      group: regionOf(town),
      profit: town.profit * (town.x < 50 ? 4 : 1),
    }));
    return solve({
      items: grouped,
      sets,
      knapsacks: budget(shareOf(sets, 0.11)),
      groupTargets: each(REGIONS, () => "50%"),
    });
  },

  /** Projects whose mean risk is at most 4, with about as much spent in the north as in the south. */
  "balanced-portfolio"(random, size) {
    const items = parcels(random, size);
    const terms = (amountOf: (item: Parcel, at: number) => number): Record<string, number> =>
      Object.fromEntries(items.map((item, at) => [item.id, amountOf(item, at)]));
    const constraints = [
      { id: "risk", terms: terms(() => random.int(1, 9) - 4), max: 0 },
      { id: "balance", terms: terms(({ cost }, at) => (at % 3 === 0 ? cost : -cost)), min: -50, max: 50 },
    ];
    return solve({ items, knapsacks: budget(shareOf(items, 0.3)), constraints });
  },
};
