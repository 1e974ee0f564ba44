/** The built-in examples. All their data is made up. */

import type { Question } from "../protocol.js";
import type { Picked } from "./datasets.js";

export interface Example {
  readonly name: string;
  files(): Picked[];
  readonly question: Partial<Question>;
}

const stored = (name: string) => (): Picked[] =>
  Object.entries(EXAMPLE_FILES)
    .filter(([path]) => path.split("/")[0] === name)
    .map(([path, text]) => ({ path, content: new Blob([text]) }));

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
  return [{ path: "county.csv", content: new Blob([`name,x (km),y (km),population\n${lines.join("\n")}\n`]) }];
}

export const EXAMPLES: readonly Example[] = [
  { name: "Clinics in a county", files: county, question: { budget: "8", radius: "2.5km" } },
  { name: "Masts from regional funds", files: stored("masts"), question: {} },
  { name: "Flavours from a survey", files: stored("flavours.csv"), question: { budget: "2" } },
  { name: "Containers on ships", files: stored("ships"), question: {} },
  { name: "A nature reserve", files: stored("reserve"), question: { goal: "cheapest" } },
];
