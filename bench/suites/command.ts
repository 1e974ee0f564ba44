/** The built command as a whole process: its start, and maps of up to a million points. */
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { besideBench, COMMAND, inScratchFolder, runNode } from "../cold.js";
import { country } from "../country.js";
import { count, ensure, median, percent, REPORTING_SEED, type Suite, seconds, timed, times } from "../measure.js";

const RADIUS = "2500";
const POINTS_PER_SITE = 50;

const start: Suite = {
  name: "start",
  run() {
    const commands = [
      ["-e", "0"],
      [COMMAND, "solve", besideBench("../examples/harbour.json")],
    ];
    const rounds = Array.from({ length: 21 }, () =>
      commands.map((words) => timed(() => execFileSync(process.execPath, words))[1]),
    );
    const [bare, ours] = commands.map((_, at) => median(rounds.map((round) => round[at])));
    return {
      header: ["`coverpack solve examples/harbour.json`", "`node -e 0`", "Ratio"],
      rows: [[seconds(ours), seconds(bare), times(ours / bare)]],
    };
  },
};

export function withCountry<T>(size: number, action: (file: string) => T, seed = REPORTING_SEED): T {
  return inScratchFolder((folder) => {
    const file = join(folder, "points.csv");
    writeFileSync(file, country(size, seed));
    return action(file);
  });
}

const greedyOnMaps: Suite = {
  name: "maps-greedy",
  run: () => ({
    header: ["Points", "From the file to greedy's answer", "Peak memory", "A plain script", "Ratio"],
    rows: [100_000, 1_000_000].map((size) =>
      withCountry(size, (file) => {
        const sites = String(size / POINTS_PER_SITE);
        const rounds = [1, 2, 3].map(() => ({
          plain: runNode(besideBench("plain-greedy.mjs"), file, RADIUS, sites),
          ours: runNode(COMMAND, "solve", file, "--radius", RADIUS, "--budget", sites, "--algorithm", "greedy"),
        }));
        // The two break ties differently.
        const value = Number(/^Value ([\d,]+)/.exec(rounds[0].ours.output)?.[1].replaceAll(",", ""));
        ensure(
          Math.abs(value / Number(rounds[0].plain.output) - 1) < 1e-3,
          `greedy's value ${value} is not the script's`,
        );
        const [ours, plain] = (["ours", "plain"] as const).map((side) =>
          median(rounds.map((round) => round[side].seconds)),
        );
        return [count(size), seconds(ours), `${rounds[0].ours.megabytes} MB`, seconds(plain), times(ours / plain)];
      }),
    ),
  }),
};

/** Runs a command on a map, and then `verify` on its result. */
export function answerOn(file: string, command: string, inputFlags: string[], solveFlags: string[]) {
  const input = [file, ...(command === "nearest" ? [] : ["--radius", RADIUS]), ...inputFlags];
  const { output, megabytes } = runNode(COMMAND, command, ...input, ...solveFlags, "--json");
  writeFileSync(`${file}.json`, output);
  runNode(COMMAND, "verify", ...input, `${file}.json`);
  return { ...JSON.parse(output), megabytes };
}

const MAP_RUNS: readonly { size: number; timeLimit: number; target?: string; threads?: number }[] = [
  { size: 10_000, timeLimit: 20 },
  { size: 100_000, timeLimit: 10 },
  { size: 100_000, timeLimit: 6.5, threads: 2 },
  { size: 100_000, timeLimit: 10, threads: 2 },
  { size: 100_000, timeLimit: 20, target: "90%" },
  { size: 1_000_000, timeLimit: 60 },
];

const maps: Suite = {
  name: "maps",
  run: () => ({
    header: ["Points", "Question", "Threads", "Limit", "Proved gap", "Peak memory"],
    rows: MAP_RUNS.map(({ size, timeLimit, target, threads = 1 }) =>
      withCountry(size, (file) => {
        const sites = size / POINTS_PER_SITE;
        const limits = ["--time-limit", String(timeLimit), "--threads", String(threads)];
        const { gap, megabytes } = target
          ? answerOn(file, "cheapest", [], ["--target", target, ...limits])
          : answerOn(file, "solve", ["--budget", String(sites)], limits);
        const question = target ? `The fewest sites for ${target}` : `${count(sites)} sites`;
        return [count(size), question, threads, seconds(timeLimit), percent(gap, 3), `${megabytes} MB`];
      }),
    ),
  }),
};

export const COMMAND_SUITES = [start, greedyOnMaps, maps];
