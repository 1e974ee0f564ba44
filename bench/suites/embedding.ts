/** Rules, responsiveness, small solves and size: what a program that embeds the solver sees. */

import { statSync } from "node:fs";
import { type Instance, solve, solveAsync, verify } from "../../src/index.js";
import { bundleSize } from "../bundle.js";
import { checkedSolve, type Delays } from "../cold.js";
import { FAMILIES, generate } from "../generate.js";
import { ensure, milliseconds, percent, type Suite, seconds, times, typicalTime } from "../measure.js";
import { watchLoop } from "../watch-loop.mjs";

const kilobytes = (bytes: number): string => `${(bytes / 1000).toFixed(1)} kB`;

const rules: Suite = {
  name: "rules",
  run() {
    const [sites, cargo] = [generate("sites", 2000), generate("cargo", 100)];
    const clusters = sites.clusters ?? [];
    const tied = {
      ...sites,
      sets: sites.sets?.map((set, j) => ({ ...set, onlyClusters: [clusters[j % clusters.length].id] })),
    };
    const larger = <T extends { capacity: number }>(row: T): T => ({ ...row, capacity: 1000 * row.capacity + 1 });
    const copies = {
      items: cargo.items?.map((item) => ({ ...item, count: 1000 })),
      knapsacks: cargo.knapsacks.map(larger),
      clusters: cargo.clusters?.map(larger),
    };
    const runs = [
      ["sites, 2,000 sets, each tied to one cluster; 5 s", checkedSolve(tied, { timeLimit: 5 })],
      ["cargo, 100 items with `count` 1,000; default limit", checkedSolve(copies, {})],
    ] as const;
    const work = { workLimit: 3e8 };
    const idle = { ...sites, maxSets: 2000 };
    const [plain, ruled] = [sites, idle].map((instance) =>
      typicalTime(() => checkedSolve(instance, work).stats.seconds),
    );
    return {
      header: ["Instance", "Time", "Proved gap"],
      rows: runs.map(([label, { stats, gap }]) => [label, seconds(stats.seconds), percent(gap, 4)]),
      summary: `At an equal work limit, a \`maxSets\` that never binds takes ${times(ruled / plain)} the time of no rule.`,
    };
  },
};

/** The longest wait of another task during a solve, and the time from an abort to the result. */
async function respond(instance: Instance, abortAfter: number): Promise<Delays> {
  const call = (signal: AbortSignal) => solveAsync(instance, { timeLimit: Infinity, signal });
  const { result, delays } = await watchLoop(call, abortAfter);
  ensure(result.stoppedBy === "abort" || result.stoppedBy === "proof", `stopped by ${result.stoppedBy}`);
  return delays;
}

function sparseInstance(): Instance {
  const dense = generate("random", 20_000);
  return { ...dense, sets: dense.sets?.map((set) => ({ ...set, items: set.items.slice(0, 5) })) };
}

const responsiveness: Suite = {
  name: "responsiveness",
  isWarm: true,
  async run() {
    const rows: string[][] = [];
    const kinds = [
      ...FAMILIES.map((family) => ({ label: family, make: () => generate(family, 20_000) })),
      { label: "random, 5 items a set", make: sparseInstance },
    ];
    for (const { label, make } of kinds) {
      const instance = make();
      const runs: Delays[] = [];
      for (const abortAfter of [30, 300, 6000]) {
        globalThis.gc?.();
        runs.push(await respond(instance, abortAfter));
      }
      const overruns = [0.5, 1, 2].map((timeLimit) => checkedSolve(instance, { timeLimit }).stats.seconds - timeLimit);
      const worst = [
        runs.map(({ held }) => held),
        runs.map(({ returned }) => returned),
        overruns.map((over) => 1000 * over),
      ];
      rows.push([label, ...worst.map((values) => milliseconds(Math.max(0, ...values)))]);
    }
    return {
      header: [
        "Family, 20,000 sets",
        "Longest hold of the event loop",
        "Longest wait after an abort",
        "Longest overrun of a time limit",
      ],
      rows,
    };
  },
};

const smallSolves: Suite = {
  name: "small",
  run() {
    const heap = (): number => {
      globalThis.gc?.();
      return process.memoryUsage().heapUsed;
    };
    const pooled = (instance: Instance): Instance => ({
      items: instance.items,
      knapsacks: [
        { id: "all", capacity: instance.clusters?.reduce((total, { capacity }) => total + capacity, 0) ?? 0 },
      ],
    });
    const kinds: [string, (seed: number) => Instance, number][] = [
      ["20 items, one knapsack", (seed) => pooled(generate("cargo", 20, seed)), 10_000],
      ["20 items, four knapsacks in two clusters", (seed) => generate("cargo", 20, seed), 1000],
      ["20 items and 8 sets, six knapsacks", (seed) => generate("random", 8, seed), 10_000],
    ];
    const rows = kinds.map(([label, make, solves]) => {
      const instances = Array.from({ length: 200 }, (_, seed) => make(seed + 1));
      for (const instance of [...instances, ...instances]) {
        const result = solve(instance);
        ensure(result.status === "optimal" && verify(instance, result).ok, label);
      }
      const taken = new Float64Array(solves);
      const before = heap();
      for (let n = 0; n < solves; n++) taken[n] = 1000 * solve(instances[n % instances.length]).stats.seconds;
      taken.sort();
      return [
        label,
        solves,
        milliseconds(taken[solves / 2]),
        milliseconds(taken[0.9 * solves]),
        kilobytes(heap() - before),
      ];
    });
    return { header: ["Problem, solved to proof", "Solves", "Median", "90th percentile", "Change in the heap"], rows };
  },
};

const size: Suite = {
  name: "size",
  run: () => ({
    header: ["Bundle", "Size"],
    rows: [
      ["`solve`, minified and gzipped", kilobytes(bundleSize('export { solve } from "./src/index.js"'))],
      ["`coverpack/mip`, minified and gzipped", kilobytes(bundleSize('export * from "./src/mip/index.js"'))],
      ["`coverpack/lp`, minified and gzipped", kilobytes(bundleSize('export * from "./src/lp/index.js"'))],
      [
        "The WebAssembly of `highs`, not compressed",
        kilobytes(statSync(new URL("../node_modules/highs/build/highs.wasm", import.meta.url)).size),
      ],
    ],
  }),
};

export const EMBEDDING_SUITES = [rules, responsiveness, smallSolves, size];
