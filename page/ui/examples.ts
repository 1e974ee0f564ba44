/** The built-in examples. All their data is made up. */

import type { Arrival } from "../question/arrival.js";
import type { Picked } from "./files.js";

export interface Example {
  readonly name: string;
  files(): Picked[];
  readonly question: NonNullable<Arrival["example"]>;
}

const stored =
  (...names: string[]) =>
  (): Picked[] =>
    Object.entries(EXAMPLE_FILES)
      .filter(([path]) => names.includes(path.split("/")[0]))
      .map(([path, text]) => ({ path, content: text }));

/** Each town's position in kilometres, its spread, and its number of blocks. */
const TOWNS = [
  [9, 8, 2.1, 240],
  [19, 12, 1.4, 110],
  [26, 5, 1.2, 80],
  [3, 14, 0.9, 45],
  [15, 2, 0.9, 45],
  [29, 14, 0.8, 35],
  [16, 8.5, 5.5, 145],
];

function county(): Picked[] {
  let state = 7;
  const unit = (): number => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const bell = (): number => (unit() + unit() + unit() - 1.5) * 2;
  const rows = TOWNS.flatMap(([x, y, spread, count]) =>
    Array.from({ length: count }, () => [
      (x + 1.3 * spread * bell()).toFixed(2),
      (y + 0.8 * spread * bell()).toFixed(2),
      20 + Math.floor((400 * unit()) / Math.sqrt(spread)),
    ]),
  );
  const lines = rows.map((row, at) => `Block ${at + 1},${row.join(",")}`);
  return [{ path: "county.csv", content: `name,x (km),y (km),population\n${lines.join("\n")}\n` }];
}

export const EXAMPLES: readonly Example[] = [
  {
    name: "Clinics in a county",
    files: county,
    question: {
      story:
        "A county can open eight clinics, in any of its blocks. Where do they bring the most people within 2.5 km of one?",
      fields: { budgets: "8", radius: "2.5km", "names.sets": "clinic sites", "names.items": "blocks" },
    },
  },
  {
    name: "Masts from regional funds",
    files: stored("masts"),
    question: {
      story: "Two regions pay for radio masts, each from two funds. Which masts bring a signal to the most people?",
    },
  },
  {
    name: "Flavours from a survey",
    files: stored("flavours.csv"),
    question: {
      story: "A shop has room for two flavours. Which two give the most respondents one that they like?",
      fields: { budgets: "2", "names.sets": "flavours" },
    },
  },
  {
    name: "Containers on ships",
    files: stored("ships"),
    question: {
      story:
        "Each hold of two ships has a weight limit, and so has each ship. Which containers go where, for the most valuable cargo?",
    },
  },
  {
    name: "A nature reserve",
    files: stored("reserve"),
    question: {
      story:
        "Three habitats each need a certain area under protection. Which plots of land give them that at the least cost?",
      goal: "cheapest",
      fields: { "names.sets": "plots", "names.items": "habitats" },
    },
  },
  {
    name: "Depots for shops",
    files: stored("shops.csv", "depots.csv", "warehouses.csv"),
    question: {
      story:
        "Twelve shops are supplied from depots, and those from two warehouses. Which should be rented, and who supplies each shop?",
      goal: "assign",
      fields: { rate: "0.1" },
    },
  },
];
