/** Several threads beside one. */

import { Random } from "../../src/base/random.js";
import type { Instance, Result, SolveOptions, TypedInstance } from "../../src/index.js";
import { checkedSolve, type Memory } from "../cold.js";
import { fileCases } from "../data.js";
import { field } from "../field.js";
import { generate } from "../generate.js";
import { ensure, geometricMean, mean, percent, type Suite, seconds, times } from "../measure.js";

const checked = (instance: Instance | TypedInstance, threads: number, options: SolveOptions): Result & Memory =>
  checkedSolve(instance, { ...options, threads });

const PROOFS: readonly (readonly [family: string, size: number, seed: number])[] = [
  ["random", 150, 3],
  ["network", 500, 1],
  ["random", 120, 1],
  ["survey", 150, 1],
  ["survey", 200, 1],
  ["network", 600, 1],
  ["districts", 300, 2],
  ["districts", 450, 2],
];

const proofs: Suite = {
  name: "threads-proofs",
  run() {
    const runs = [];
    for (const [family, size, seed] of PROOFS) {
      const instance = family === "random" ? generate(family, size, seed) : field(family, size, seed);
      const [one, two] = [checked(instance, 1, { timeLimit: Infinity }), checked(instance, 2, { timeLimit: Infinity })];
      ensure(one.value === two.value, `${family} ${size}: the optima differ`);
      runs.push({ name: `\`${family}\` ${size}, seed ${seed}`, instance, one: one.stats, two: two.stats });
    }
    // The work of one thread, over that of all threads together.
    const useful = [];
    for (const threads of [8, 16]) {
      const shares = [];
      for (const { instance, one } of runs.slice(0, 2))
        shares.push(one.work / (threads * checked(instance, threads, { timeLimit: Infinity }).stats.work));
      useful.push(`${percent(geometricMean(shares), 0)} on ${threads} threads`);
    }
    const speedUp = ({ one, two }: (typeof runs)[number]): number => one.seconds / two.seconds;
    return {
      header: ["Proof", "1 thread", "2 threads", "Sooner by", "In counted work"],
      rows: runs.map((run) => [
        run.name,
        seconds(run.one.seconds),
        seconds(run.two.seconds),
        times(speedUp(run)),
        times(run.one.work / run.two.work),
      ]),
      summary: `The geometric mean is ${times(geometricMean(runs.map(speedUp)))}. As an estimate for more cores, the useful share of counted work on the first two is ${useful.join(", and ")}.`,
    };
  },
};

const answers: Suite = {
  name: "threads-answers",
  needsData: true,
  run(data) {
    const rows = [];
    for (const [folder, timeLimit] of [
      ["cities", 10],
      ["resources", 5],
    ] as const) {
      const shorts: number[][] = [[], []];
      const cases = fileCases(data, folder).filter((_, at) => at % 3 === 0);
      for (const { load, reference } of cases) {
        const instance = load();
        for (const threads of [1, 2])
          shorts[threads - 1].push(
            Math.max(0, 1 - checked(instance, threads, { timeLimit: timeLimit / threads }).value / reference),
          );
      }
      rows.push([
        `\`${folder}\`, ${cases.length} files`,
        seconds(timeLimit),
        ...shorts.map((own) => percent(mean(own), 4)),
      ]);
    }
    return { header: ["Every third file", "Limit", "Mean shortfall, 1 thread", "2 threads, in half the time"], rows };
  },
};

function manySets(): TypedInstance {
  const [setCount, itemCount, setSize] = [200_000, 500_000, 20];
  const random = new Random(1);
  return {
    profits: Float64Array.from({ length: itemCount }, () => 1 + random.below(100)),
    costs: Float64Array.from({ length: setCount }, () => 10 + random.below(90)),
    setStart: Int32Array.from({ length: setCount + 1 }, (_, j) => setSize * j),
    setItems: new Int32Array(setSize * setCount).map(() => random.below(itemCount)),
    capacities: [400_000, 400_000],
  };
}

const overhead: Suite = {
  name: "threads-overhead",
  run() {
    const quick = [
      generate("cargo", 100),
      generate("skewed", 60),
      field("clinics", 500),
      field("grants", 100),
      field("suite", 200),
    ];
    const added = [];
    for (const instance of quick) {
      const least = [Infinity, Infinity];
      for (let n = 0; n < 10; n++)
        least[n % 2] = Math.min(least[n % 2], checked(instance, 1 + (n % 2), {}).stats.seconds);
      if (least[0] < 0.25) added.push(1000 * (least[1] - least[0]));
    }
    const [one, two] = [1, 2].map((threads) => {
      const { stats, megabytes } = checked(manySets(), threads, { workLimit: 3e9 });
      ensure(
        stats.history.some(({ phase }) => phase === "search"),
        "the run did not reach its searches",
      );
      return megabytes;
    });
    return {
      header: ["A second thread adds", "Figure"],
      rows: [
        [`To ${added.length} proofs of under 0.25 s, at most`, `${Math.max(0, ...added).toFixed(1)} ms`],
        ["To the peak memory at 200,000 sets", `${one} MB to ${two} MB (${times(two / one)})`],
      ],
    };
  },
};

export const THREAD_SUITES = [proofs, answers, overhead];
