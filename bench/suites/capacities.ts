/** Sites with a capacity: users' tables, the capacitated p-median problem, a large map, and capacities that cannot bind. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cheapest, type NearestInstance, nearest, solve } from "../../src/index.js";
import { readInstance } from "../../src/io/index.js";
import { numbersOf } from "../assignments.js";
import { COMMAND, checkedNearest, inScratchFolder, runNode } from "../cold.js";
import { country } from "../country.js";
import { referenceRows } from "../data.js";
import { times as repeat } from "../everyday/lists.js";
import { count, ensure, percent, type Suite, seconds, seedsOf, seedWords, times, tracked } from "../measure.js";
import { withCountry } from "./command.js";

/** Runs a command as a whole process, and has `coverpack verify` check its result. `question` holds the input and the reading flags. */
function checkedCommand(goal: string, question: readonly string[], timeLimit: number) {
  return inScratchFolder((folder) => {
    const [file, [input, ...flags]] = [join(folder, "result.json"), question];
    const { megabytes } = runNode(COMMAND, goal, ...question, "--time-limit", String(timeLimit), "--out", file);
    runNode(COMMAND, "verify", input, file, ...flags);
    return { ...JSON.parse(readFileSync(file, "utf8")), megabytes };
  });
}

const USERS_LIMIT = 5;

const users: Suite = {
  name: "capacity-tables",
  needsData: true,
  run: (data) => ({
    header: ["Question", "Ours", "Proved gap", "HiGHS after 30 s", "Its gap"],
    rows: referenceRows(data, "users", "capacities.csv").map(({ command, best, bound }) => {
      const [goal, input, ...flags] = command.split(" ");
      const result = checkedCommand(goal, [join(data, "users", input), ...flags], USERS_LIMIT);
      const [theirs, theirBound] = [Number(best), Number(bound)];
      const isSound = goal === "solve" ? result.upperBound >= theirs : result.lowerBound <= theirs * (1 + 1e-9);
      ensure(isSound, `${command}: the bound is on the wrong side of ${best}`);
      const shown = flags.join(" ").replace(/--column \S+ /g, "");
      return [
        `\`${goal} ${input.slice(3).replace(/\/distances|siting\/|\.csv/g, "")} ${shown}\``,
        count(Math.round(result.distance ?? result.cost ?? result.value)),
        percent(result.gap),
        count(Math.round(theirs)),
        percent(Math.abs(theirBound - theirs) / Math.max(theirs, theirBound)),
      ];
    }),
  }),
};

/** OR-Library's distances are rounded down, so they are listed. No distance is weighted by the load. */
function capacitatedMedian(text: string, isOrLibrary: boolean): NearestInstance {
  const take = numbersOf(text);
  if (!isOrLibrary) {
    const [size, maxSets] = take(2);
    const rows = repeat(size, () => take(4));
    return { items: rows.map(([x, y, siteCapacity, load], id) => ({ id, x, y, siteCapacity, load })), maxSets };
  }
  const [, , size, maxSets, siteCapacity] = take(5);
  const points = repeat(size, () => take(4));
  const sets = points.map(([, x, y], id) => ({
    id,
    siteCapacity,
    items: [...points.keys()],
    distances: points.map(([, u, v]) => Math.floor(Math.hypot(x - u, y - v))),
  }));
  return { items: points.map(([, , , load], id) => ({ id, load })), sets, maxSets };
}

const GROUPS = [
  { name: "OR-Library, 50 and 100 points", files: /^pmedcap/, timeLimit: 10 },
  { name: "`SJC` and `lin318`, 100 to 402 points", files: /^(SJC|lin318)/, timeLimit: 10 },
  { name: "The others, 724 to 4,461 points", files: /^(?!pmedcap|SJC|lin318)/, timeLimit: 30 },
];
/** The reference values have four decimal places. */
const ROUNDED = 1e-4;

const medians: Suite = {
  name: "capacity-medians",
  needsData: true,
  run: (data) => ({
    header: ["Files", "Limit", "Reference reached", "Proved", "Worst excess", "Worst proved gap"],
    rows: GROUPS.map(({ name, files, timeLimit }) => {
      const cases = referenceRows(data, "pmedcap").filter(({ file }) => files.test(file));
      const runs = tracked(
        cases.map(({ file, best }) => ({ name: file, best: Number(best) })),
        ({ name: file, best }) => {
          const instance = capacitatedMedian(
            readFileSync(join(data, "pmedcap", file), "utf8"),
            file.startsWith("pmedcap"),
          );
          return { best, ...checkedNearest(instance, { timeLimit }, best + ROUNDED) };
        },
      );
      return [
        name,
        seconds(timeLimit),
        `${runs.filter(({ distance, best }) => distance <= best + ROUNDED).length} of ${runs.length}`,
        runs.filter(({ status }) => status === "optimal").length,
        percent(Math.max(0, ...runs.map(({ distance, best }) => distance / best - 1))),
        percent(Math.max(...runs.map(({ gap }) => gap))),
      ];
    }),
  }),
};

const MAP = {
  size: 100_000,
  question: ["--radius", "2500", "--budget", "2000", "--site-capacity", "6500"],
  timeLimit: 60,
};
const MAP_SEEDS = 2;
/** A site counts as filled once it has used this fraction of its capacity. */
const FILLED = 0.95;

const map: Suite = {
  name: "capacity-map",
  run: (_, selection) => ({
    header: ["Seed", "Sites that are 95% full", "Proved gap", "Peak memory"],
    rows: seedsOf(selection, MAP_SEEDS).map((seed) => {
      const { sites, gap, megabytes } = withCountry(
        MAP.size,
        (file) => checkedCommand("solve", [file, ...MAP.question], MAP.timeLimit),
        seed,
      );
      const filled = sites.filter(({ load, siteCapacity }) => load >= FILLED * siteCapacity);
      return [seed, `${count(filled.length)} of ${count(sites.length)}`, percent(gap), `${megabytes} MB`];
    }),
  }),
};

const QUESTIONS = [
  { name: "`solve`", goal: "solve", run: solve, reading: { radius: 2500, budgets: [20] }, options: {} },
  { name: "`cheapest`", goal: "cheapest", run: cheapest, reading: { radius: 2500 }, options: { target: "60%" } },
  { name: "`nearest`, total", goal: "nearest", run: nearest, reading: { budgets: [20] }, options: {} },
  {
    name: "`nearest`, worst",
    goal: "nearest",
    run: nearest,
    reading: { budgets: [20] },
    options: { measure: "worst" },
  },
] as const;
const IDLE = { size: 600, seeds: 5 };

/** It compares counted work, so it runs in this process. */
const idle: Suite = {
  name: "capacity-idle",
  run: (_, selection) => ({
    header: [
      "Question",
      "A capacity that cannot bind: the same answer, and the most work",
      "One that could bind, but not in the best plan",
    ],
    rows: QUESTIONS.map(({ name, goal, run, reading, options }) => {
      const runs = seedsOf(selection, IDLE.seeds).map((seed) => {
        const text = country(IDLE.size, seed);
        const answer = (siteCapacity?: number) =>
          (run as typeof solve)(readInstance(text, { ...reading, ...(goal !== "solve" && { goal }), siteCapacity }), {
            ...options,
            workLimit: 2e9,
          });
        const plain = answer();
        const ample = answer(plain.total);
        const heaviest = Math.max(...(ample.sites ?? []).map(({ load }) => load));
        const figureOf = (result): number => result.distance ?? result.cost ?? result.value;
        return [ample, answer(heaviest)].map((own) => ({
          isSame: figureOf(own) === figureOf(plain),
          ratio: own.stats.work / plain.stats.work,
        }));
      });
      const cellOf = (at: number): string =>
        `${runs.filter((own) => own[at].isSame).length} of ${runs.length}, ${times(Math.max(...runs.map((own) => own[at].ratio)))}`;
      return [name, cellOf(0), cellOf(1)];
    }),
    summary: `Each row has ${seedWords(selection, IDLE.seeds)}.`,
  }),
};

export const CAPACITY_SUITES = [users, medians, map, idle];
