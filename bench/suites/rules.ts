/** Rules between sets: small proofs and large instances beside the native solvers, and fair shares on a large map. */
import { readFileSync, writeFileSync } from "node:fs";
import type { GroupShare, Result } from "../../src/index.js";
import { coldCall } from "../cold.js";
import type { EverydayCase } from "../everyday/case.js";
import { everyday, ruleFamilies } from "../everyday/families.js";
import { runHighsOn } from "../everyday/highs.js";
import { lpOf } from "../everyday/textbook-model.js";
import { count, geometricMean, percent, type Suite, seconds, seedsOf, seedWords, times, tracked } from "../measure.js";
import { runNativeModel } from "../native.js";
import { type AnyResult, directionOf, ensureConsistent, isProved, type Outcome, outcomeOf } from "../outcome.js";
import { answerOn, withCountry } from "./command.js";

const SMALL = { sizes: [24, 45, 80, 120, 150], seedCount: 5, timeLimit: 3 } as const;

interface Race {
  readonly family: string;
  readonly isProved: boolean;
  /** Our time as a multiple of HiGHS's. A run without a proof counts as the limit. */
  readonly ratio: number;
  readonly seconds: number;
}

/** It is `null` for a case that HiGHS does not prove. */
function race({ name, family, size, seed }: { name: string; family: string; size: number; seed: number }): Race | null {
  const problem = everyday(family, size, seed);
  const highs = runHighsOn(problem, SMALL.timeLimit);
  const ours = solveCold(problem, SMALL.timeLimit);
  ensureConsistent(name, directionOf(problem.goal), { coverpack: ours, HiGHS: highs });
  const time = isProved(ours) ? ours.seconds : SMALL.timeLimit;
  return isProved(highs) ? { family, isProved: isProved(ours), ratio: time / highs.seconds, seconds: time } : null;
}

function solveCold({ goal, instance, options }: EverydayCase, timeLimit: number): Outcome {
  return outcomeOf(coldCall<AnyResult>(goal, instance, { ...options, timeLimit }));
}

const ruleProofs: Suite = {
  name: "rule-proofs",
  needsNative: true,
  run(_, selection) {
    const cases = ruleFamilies.flatMap((family) =>
      SMALL.sizes.flatMap((size) =>
        seedsOf(selection, SMALL.seedCount).map((seed) => ({
          name: `${family} ${size}, seed ${seed}`,
          family,
          size,
          seed,
        })),
      ),
    );
    const races = tracked(cases, race).filter((own) => own !== null);
    const rowOf = (label: string, own: readonly Race[]): (string | number)[] => [
      label,
      own.length,
      own.filter((each) => each.isProved).length,
      times(geometricMean(own.map(({ ratio }) => ratio))),
      seconds(Math.max(...own.map((each) => each.seconds))),
    ];
    return {
      header: ["Family", "HiGHS proves", "Of those, we prove", "Our time as a multiple of its time", "Our longest"],
      rows: [
        ...ruleFamilies.map((family) =>
          rowOf(
            `\`${family}\``,
            races.filter((own) => own.family === family),
          ),
        ),
        rowOf("All", races),
      ],
      summary: `There are ${cases.length} cases, with the sizes ${SMALL.sizes.join(", ")} and ${seedWords(selection, SMALL.seedCount)}.`,
    };
  },
};

const LARGE = { families: ["projects-requires", "masts-requires"], size: 5000, seedCount: 2, timeLimit: 10 } as const;

const ruleBounds: Suite = {
  name: "rule-bounds",
  needsNative: true,
  run: (_, selection) => ({
    header: ["Instance", "Our value", "Our proved gap", "Our time", "HiGHS's value", "SCIP's value"],
    rows: LARGE.families.flatMap((family) =>
      seedsOf(selection, LARGE.seedCount).map((seed) => {
        const name = `\`${family}\` ${count(LARGE.size)}, seed ${seed}`;
        const problem = everyday(family, LARGE.size, seed);
        const ours = solveCold(problem, LARGE.timeLimit);
        const highs = runHighsOn(problem, LARGE.timeLimit);
        const scip = runNativeModel("scip", lpOf(problem), LARGE.timeLimit);
        const scipClaim = {
          status: scip.optimal ? "optimal" : "feasible",
          value: scip.value,
          bound: scip.bound ?? Infinity,
        };
        ensureConsistent(name, directionOf(problem.goal), { coverpack: ours, HiGHS: highs, SCIP: scipClaim });
        const [own, ...peers] = [ours, highs, scip].map(({ value }) =>
          value === null ? "none" : count(Math.round(value)),
        );
        return [name, own, percent(1 - (ours.value ?? 0) / ours.bound, 3), seconds(ours.seconds), ...peers];
      }),
    ),
  }),
};

const MAP = { points: 100_000, sites: 2000, columns: 5, rows: 4, timeLimit: 20 } as const;
/** The common target is set so that this many districts miss it in a plan without targets. */
const SHORT_DISTRICTS = [3, 7];

/** Adds a column that puts each point of a map into a cell of a grid. */
function addDistricts(file: string): void {
  const side = 1000 * Math.sqrt(MAP.points);
  const cellOf = (position: string, cells: number): number =>
    Math.max(0, Math.min(cells - 1, Math.floor((Number(position) / side) * cells)));
  const [header, ...lines] = readFileSync(file, "utf8").trimEnd().split("\n");
  const withDistrict = (line: string): string => {
    const [, x, y] = line.split(",");
    return `${line},d${cellOf(x, MAP.columns)}-${cellOf(y, MAP.rows)}`;
  };
  writeFileSync(file, [`${header},district`, ...lines.map(withDistrict), ""].join("\n"));
}

function fairRows(file: string): string[][] {
  addDistricts(file);
  const run = (...flags: string[]): Result =>
    answerOn(
      file,
      "solve",
      ["--budget", String(MAP.sites), "--group", "district", ...flags],
      ["--time-limit", String(MAP.timeLimit)],
    );
  const sharesOf = ({ groups }: Result): number[] => (groups as GroupShare[]).map(({ value, total }) => value / total);
  const plain = run();
  const rowOf = (target: string, missed: string, result: Result): string[] => [
    target,
    missed,
    percent(sharesOf(result)[0]),
    count(result.value),
    result.status === "feasible" || result.status === "optimal" ? percent(result.gap, 3) : result.status,
  ];
  return [
    rowOf("None", "", plain),
    ...SHORT_DISTRICTS.map((short) => {
      const target = Math.ceil(1000 * sharesOf(plain)[short - 1]) / 10;
      const missed = sharesOf(plain).filter((share) => 100 * share < target).length;
      return rowOf(`${target}%`, `${missed} of ${MAP.columns * MAP.rows}`, run("--group-target", `${target}%`));
    }),
  ];
}

const fairMap: Suite = {
  name: "fair-map",
  run: (_, { seed }) => ({
    header: ["Target for each district", "Districts that miss it unasked", "Smallest share", "Value", "Proved gap"],
    rows: withCountry(MAP.points, fairRows, seed),
  }),
};

export const RULE_SUITES = [ruleProofs, ruleBounds, fairMap];
