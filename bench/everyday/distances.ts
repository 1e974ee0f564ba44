/** Everyday families for `nearest`. */
import type { NearestInstance } from "../../src/index.js";
import { type Family, nearest } from "./case.js";
import type { Dice } from "./dice.js";
import { each, rows } from "./lists.js";
import { budget, REGIONS, regionOf, sites, towns } from "./parts.js";

/** Each region pays for its own depots, and all share a national budget. */
function regionalDepots(random: Dice, size: number): NearestInstance {
  const sets = sites(random, size).map((site) => ({ ...site, onlyKnapsacks: [regionOf(site)] }));
  const knapsacks = REGIONS.map((id) => ({ id, capacity: random.int(60, 110), cluster: "nation" }));
  return { items: towns(random, 50), sets, knapsacks, clusters: [{ id: "nation", capacity: 280 }] };
}

export const DISTANCE_FAMILIES: Record<string, Family> = {
  "p-median": (random, size) => nearest({ items: towns(random, size), maxSets: 6 }, "total"),

  "p-center": (random, size) => nearest({ items: towns(random, size), maxSets: 6 }, "worst"),

  /** Depots with costs, under one budget. */
  "median-budget": (random, size) =>
    nearest({ items: towns(random, 50), sets: sites(random, size), knapsacks: budget(230) }, "total"),

  "median-regions": (random, size) => nearest(regionalDepots(random, size), "total"),

  "center-regions": (random, size) => nearest(regionalDepots(random, size), "worst"),

  /** Depots that any of three grants may pay for. */
  "median-grants"(random, size) {
    const knapsacks = rows("grant", 3, () => ({ capacity: random.int(60, 110) }));
    return nearest({ items: towns(random, 50), sets: sites(random, size), knapsacks }, "total");
  },

  /** Eight depots at most, with one or more in each region and enough beds in all. */
  "median-minimums"(random, size) {
    const sets = sites(random, size).map((site) => ({
      ...site,
      uses: { [regionOf(site)]: 1, beds: random.int(10, 100) },
    }));
    const minimums = { ...each([...new Set(sets.map(regionOf))], () => 1), beds: 520 };
    return nearest({ items: towns(random, 50), sets, knapsacks: budget(300), maxSets: 8, minimums }, "total");
  },
};
