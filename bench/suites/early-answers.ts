/** How good the answer on a large map is soon after greedy's. */
import type { Result } from "../../src/index.js";
import { count, median, percent, type Suite, seconds } from "../measure.js";
import { answerOn, withCountry } from "./command.js";

const POINTS = 100_000;
const SITES = 2000;
/** The short limit, as a multiple of greedy's time. */
const SHORT_FACTOR = 4;
const LONG_LIMIT = 10;

function rowsOn(file: string): string[][] {
  const run = (...flags: string[]): Result => answerOn(file, "solve", ["--budget", String(SITES)], flags);
  const greedyRuns = [1, 2, 3].map(() => run("--algorithm", "greedy"));
  const greedyTime = median(greedyRuns.map(({ stats }) => stats.seconds));
  const shortLimit = SHORT_FACTOR * greedyTime;
  const [short, long] = [shortLimit, LONG_LIMIT].map((limit) => run("--time-limit", String(limit)));
  const rowOf = (label: string, time: number, { value, gap }: Result): string[] => [
    label,
    seconds(time),
    count(value),
    percent(1 - value / long.value),
    percent(gap, 3),
  ];
  return [
    rowOf("`greedy`", greedyTime, greedyRuns[0]),
    rowOf(`\`auto\`, with ${SHORT_FACTOR}× greedy's time (${seconds(shortLimit)})`, short.stats.seconds, short),
    rowOf(`\`auto\`, with ${seconds(LONG_LIMIT)}`, long.stats.seconds, long),
  ];
}

export const earlyAnswersSuite: Suite = {
  name: "early-answers",
  run: (_, { seed }) => ({
    header: ["Run", "Time", "Value", `Below the value at ${seconds(LONG_LIMIT)}`, "Proved gap"],
    rows: withCountry(POINTS, rowsOn, seed),
  }),
};
