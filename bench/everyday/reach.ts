/** A reach study: a few sets are chosen among dense ones. */
import { type Family, solve } from "./case.js";
import { idsOf, rows, times } from "./lists.js";
import { budget } from "./parts.js";

export const REACH_FAMILIES: Record<string, Family> = {
  /** The three products that please the most of 1,800 respondents, each of whom likes about a quarter of all. */
  "few-products"({ int, chance }, size) {
    const people = rows("respondent", 1800, () => ({
      keenness: int(30, 130) / 100,
      taste: times(5, () => int(50, 150) / 100),
    }));
    const sets = rows("product", size, () => {
      const [appeal, kind] = [0.05 + 0.75 * (int(0, 100) / 100) ** 2, int(0, 4)];
      return { cost: 1, items: idsOf(people.filter(({ keenness, taste }) => chance(appeal * keenness * taste[kind]))) };
    });
    return solve({ items: people.map(({ id }) => ({ id, profit: 1 })), sets, knapsacks: budget(3) });
  },
};
