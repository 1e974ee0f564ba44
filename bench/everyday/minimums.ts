/** Everyday families in which the answer must reach a least amount of something. */
import { cheapest, type Family, solve } from "./case.js";
import { each, idsOf, rows, shareOf, times } from "./lists.js";
import { budget, map, parcels, REGIONS, regionOf, supplies } from "./parts.js";

export const MINIMUM_FAMILIES: Record<string, Family> = {
  /** A squad with exactly so many of each position, a salary cap, and at most three from a club. */
  "fantasy-team"({ int, pick }, size) {
    const positions = { keeper: 2, defender: 5, midfielder: 5, forward: 3 };
    const draw = Object.entries(positions).flatMap(([name, count]) => times(count, () => name));
    const clubs = times(10, (at) => `club-${at}`);
    const items = rows("player", size, (at) => {
      const price = int(40, 125);
      return { cost: price / 10, profit: 2 * price + int(-40, 40), uses: { [draw[at % 15]]: 1, [pick(clubs)]: 1 } };
    });
    const usedClubs = clubs.filter((club) => items.some(({ uses }) => uses[club]));
    const limits = { ...positions, ...each(usedClubs, () => 3) };
    return solve({ items, knapsacks: budget(110), minimums: positions, limits });
  },

  /** The most skills in a team of eight, with exactly one of three roles, and enough seniors and experience. */
  "skills-team"({ int, some, chance }, size) {
    const items = rows("skill", 40, () => ({ profit: int(1, 10) }));
    const roles = ["lead", "designer", "tester", "developer", "developer"];
    const sets = rows("person", size, (at) => ({
      cost: int(50, 150),
      items: some(idsOf(items), int(2, 7)),
      uses: { [roles[at % 5]]: 1, senior: +chance(0.3), years: int(1, 15) },
    }));
    const one = { lead: 1, designer: 1, tester: 1 };
    const minimums = { ...one, developer: 3, senior: 3, years: 65 };
    return solve({ items, sets, knapsacks: budget(700), maxSets: 8, limits: one, minimums });
  },

  /** Projects under a budget, with a least spend in each region and a least number of jobs. */
  "fair-grants"(random, size) {
    const items = parcels(random, size).map((project, at) => ({
      ...project,
      uses: { [REGIONS[at % 4]]: project.cost, jobs: random.int(0, 20) },
    }));
    const minimums = { ...each(REGIONS, () => shareOf(items, 0.07)), jobs: 4 * size };
    return solve({ items, knapsacks: budget(shareOf(items, 0.3)), minimums });
  },

  /** The best projects, where those that bring jobs or save carbon are few, and half of what they offer is demanded. */
  "green-projects"(random, size) {
    const rarely = (most: number) => (random.chance(0.3) ? random.int(1, most) : 0);
    const benefits = (): Record<string, number> => ({ jobs: rarely(30), carbon: rarely(500) });
    const items = parcels(random, size).map((project) => ({ ...project, uses: benefits() }));
    const minimums = each(["jobs", "carbon"], (name) => shareOf(items, 0.5, ({ uses }) => uses[name]));
    return solve({ items, knapsacks: budget(shareOf(items, 0.25)), minimums });
  },

  /** The cheapest numbers of workers on each shift, with enough of them in each of 12 periods. */
  shifts({ int }, size) {
    const periods = times(12, (at) => `period-${at}`);
    const items = rows("shift", size, (at) => {
      const worked = times(int(3, 5), (later) => periods[(at + later) % 12]);
      return { cost: worked.length * int(18, 24), profit: 1, count: 10, uses: each(worked, () => 1) };
    });
    return cheapest({ items, minimums: each(periods, () => int(4, 14)) }, 1);
  },

  /** Each job goes to exactly one of five workers, who have limited hours. A row is a pair of a job and a worker. */
  assignment({ int }, size) {
    const [jobs, workers] = [times(Math.floor(size / 5), (at) => `job-${at}`), times(5, (at) => `worker-${at}`)];
    const pair = (job: string, worker: string) => ({
      id: `${job}/${worker}`,
      cost: int(10, 50),
      profit: 1,
      uses: { [job]: 1, [worker]: int(5, 25) },
    });
    const items = jobs.flatMap((job) => workers.map((worker) => pair(job, worker)));
    const once = each(jobs, () => 1);
    return cheapest(
      { items, minimums: once, limits: { ...once, ...each(workers, () => Math.round(2.4 * jobs.length)) } },
      jobs.length,
    );
  },

  /** The most people in reach, with a least spend in each region. */
  "fair-cover"(random, size) {
    const { items, sets: sites } = map(random, size, 8);
    const sets = sites.map((site) => ({ ...site, uses: { [regionOf(site)]: site.cost } }));
    return solve({
      items,
      sets,
      knapsacks: budget(shareOf(sets, 0.15)),
      minimums: each(REGIONS, () => shareOf(sets, 0.033)),
    });
  },

  /** Several trucks, with a least number of parcels for each customer. */
  "fair-trucks"(random, size) {
    const items = parcels(random, size).map((parcel, at) => ({ ...parcel, uses: { [REGIONS[at % 4]]: 1 } }));
    const knapsacks = rows("truck", 4, () => ({ capacity: shareOf(items, random.int(8, 12) / 100) }));
    return solve({ items, knapsacks, minimums: each(REGIONS, () => Math.floor(size / 8)) });
  },

  /** The cheapest servings, up to four of a food, with a least amount of each nutrient and a most of two. */
  "diet-servings"({ int }, size) {
    const nutrients = ["energy", "protein", "fibre", "iron", "calcium"];
    const food = () => ({
      cost: int(30, 400) / 100,
      profit: 1,
      count: 4,
      uses: each([...nutrients, "salt", "fat"], () => int(0, 60)),
    });
    return cheapest(
      {
        items: rows("food", size, food),
        minimums: each(nutrients, () => int(300, 450)),
        limits: { salt: 300, fat: 320 },
      },
      1,
    );
  },

  /** The cheapest foods that meet eight needs. */
  diet: (random, size) =>
    cheapest({
      coverage: "threshold",
      ...supplies(random, size, { needCount: 8, perSet: [3, 8], share: 0.2, most: 60 }),
    }),

  /** The cheapest lots of ore for a tonnage, with two metals each inside a band. */
  blending({ int }, size) {
    const items = rows("lot", size, () => {
      const tonnes = int(10, 50);
      return {
        cost: tonnes * int(20, 40),
        profit: tonnes,
        uses: { copper: tonnes * int(1, 9), zinc: tonnes * int(1, 9) },
      };
    });
    const tonnes = shareOf(items, 0.25, ({ profit }) => profit);
    const band = (factor: number) => ({
      copper: Math.round(6 * tonnes * factor),
      zinc: Math.round(4 * tonnes * factor),
    });
    return cheapest({ items, minimums: band(0.97), limits: band(1.03) }, tonnes);
  },
};
