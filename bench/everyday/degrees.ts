/** Everyday families with degrees of coverage. */
import { cheapest, type Family, solve } from "./case.js";
import type { Dice } from "./dice.js";
import { rows, shareOf } from "./lists.js";
import { budget, distance, map, supplies } from "./parts.js";

/** A map on which a site gives less to the towns that lie farther from it. */
function fadingMap(random: Dice, size: number) {
  const { items, sets: sites, radius, near } = map(random, size, 12);
  const sets = sites.map((site) => ({
    ...site,
    amounts: near(site).map((town) => Math.ceil(10 - (9 * distance(site, town)) / radius) / 10),
  }));
  return { coverage: "best" as const, items, sets };
}

export const DEGREE_FAMILIES: Record<string, Family> = {
  /** The least shortfall of 20 habitats, on a budget. */
  "reserve-shortfall"(random, size) {
    const reserve = supplies(random, size, { needCount: 20, perSet: [2, 6], share: 0.3, most: 30 });
    return solve({ coverage: "proportional", ...reserve, knapsacks: budget(shareOf(reserve.sets, 0.12)) });
  },

  /** The most habitats whose need is met in full, on a budget. */
  "reserve-targets"(random, size) {
    const reserve = supplies(random, size, { needCount: 12, perSet: [1, 4], share: 0.3, most: 30 });
    return solve({ coverage: "threshold", ...reserve, knapsacks: budget(shareOf(reserve.sets, 0.1)) });
  },

  /** The cheapest reserve that meets 90% of the needs. */
  "reserve-90": (random, size) =>
    cheapest(
      { coverage: "proportional", ...supplies(random, size, { needCount: 20, perSet: [2, 6], share: 0.3, most: 30 }) },
      "90%",
    ),

  /** The most people with two stations in reach. */
  "backup-cover"(random, size) {
    const { items, sets } = map(random, size, 10);
    return solve({
      coverage: "threshold",
      items: items.map((town) => ({ ...town, need: 2 })),
      sets,
      knapsacks: budget(shareOf(sets, 0.2)),
    });
  },

  /** The cheapest stations that reach each town twice, where two can. */
  "double-cover"(random, size) {
    const { items, sets, sitesNear } = map(random, size, 14);
    return cheapest({
      coverage: "threshold",
      items: items.map((town) => ({ ...town, need: Math.min(2, sitesNear(town)) })),
      sets,
    });
  },

  /** Coverage that fades with distance, under a budget. */
  "gradual-cover"(random, size) {
    const instance = fadingMap(random, size);
    return solve({ ...instance, knapsacks: budget(shareOf(instance.sets, 0.15)) });
  },

  /** The same, paid from three grants. */
  "gradual-grants"(random, size) {
    const instance = fadingMap(random, size);
    return solve({
      ...instance,
      knapsacks: rows("grant", 3, () => ({ capacity: shareOf(instance.sets, random.int(4, 7) / 100) })),
    });
  },

  /** The cheapest fading coverage that is worth 60% of all. */
  "gradual-cheapest": (random, size) => cheapest(fadingMap(random, size), "60%"),
};
