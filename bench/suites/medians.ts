/** The p-median and p-center problems, on OR-Library's graphs and TSPLIB's points. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { sequence } from "../../src/base/arrays.js";
import type { Measure, NearestResult, TypedInstance } from "../../src/index.js";
import { readInstance } from "../../src/io/index.js";
import { checkedNearest } from "../cold.js";
import { referenceRows } from "../data.js";
import { ensureClose, geometricMean, mean, percent, type Suite, seconds, times } from "../measure.js";
import { runNativeModel } from "../native.js";

type Reference = Record<string, string>;

/** The full matrix. TSPLIB's published values are for distances that are rounded down. */
function instanceOf(data: string, { file, budget }: Reference): TypedInstance & { setDistances: Float64Array } {
  const { items = [], sets = [] } = readInstance(readFileSync(join(data, "medians", file)), {
    name: file,
    goal: "nearest",
    budgets: [1],
  });
  const count = items.length;
  const setDistances = new Float64Array(count * count);
  for (const [j, { distances, x = 0, y = 0 }] of sets.entries())
    setDistances.set(
      distances ?? items.map((item) => Math.floor(Math.sqrt(((item.x ?? 0) - x) ** 2 + ((item.y ?? 0) - y) ** 2))),
      j * count,
    );
  const ones = new Float64Array(count).fill(1);
  return {
    profits: ones,
    costs: ones,
    setStart: sequence(count + 1).map((j) => j * count),
    setItems: sequence(count * count).map((e) => e % count),
    setDistances,
    capacities: [Number(budget)],
  };
}

function solveCase(data: string, row: Reference, timeLimit: number): NearestResult {
  const known = row.proved === "yes" || row.measure === "total" ? Number(row.best) : Infinity;
  return checkedNearest(instanceOf(data, row), { measure: row.measure as Measure, timeLimit }, known);
}

const GROUPS = [
  { name: "`pmed`, total", file: /^pmed/, measure: "total", timeLimit: 10 },
  { name: "`pmed`, worst", file: /^pmed/, measure: "worst", timeLimit: 10 },
  { name: "`rl1304`, `pcb3038`, `rl5934`", file: /csv$/, measure: "total", timeLimit: 20 },
];

const medians: Suite = {
  name: "medians",
  needsData: true,
  run: (data) => ({
    header: [
      "Files",
      "Limit",
      "Reference reached",
      "Latest at",
      "Proved",
      "Mean excess",
      "Worst excess",
      "Mean proved gap",
      "Worst proved gap",
    ],
    rows: GROUPS.map(({ name, file, measure, timeLimit }) => {
      const runs = referenceRows(data, "medians")
        .filter((row) => file.test(row.file) && row.measure === measure)
        .map((row) => {
          const { distance, gap, status, stats } = solveCase(data, row, timeLimit);
          const reachedAt = stats.history.find((moment) => (moment.distance ?? Infinity) <= Number(row.best))?.seconds;
          return { excess: distance / Number(row.best) - 1, gap, status, reachedAt };
        });
      const reached = runs.flatMap(({ reachedAt }) => reachedAt ?? []);
      const [excesses, gaps] = [runs.map(({ excess }) => excess), runs.map(({ gap }) => gap)];
      return [
        name,
        seconds(timeLimit),
        `${reached.length} of ${runs.length}`,
        seconds(Math.max(...reached)),
        runs.filter(({ status }) => status === "optimal").length,
        ...[mean(excesses), Math.max(...excesses), mean(gaps), Math.max(...gaps)].map((share) => percent(share, 3)),
      ];
    }),
  }),
};

/** ReVelle and Swain's model: a variable for each site, and one for each pair. */
function textbookModel({ setDistances, profits, capacities }: ReturnType<typeof instanceOf>): string {
  const nodes = Array.from(sequence(profits.length));
  const pairs = nodes.flatMap((j) => nodes.map((i) => [i, j]));
  return [
    `Minimize\n obj: ${pairs.map(([i, j]) => `+ ${setDistances[j * nodes.length + i]} x${i}_${j}`).join("\n ")}`,
    "Subject To",
    ...nodes.map((i) => ` a${i}: ${nodes.map((j) => `+ x${i}_${j}`).join("\n ")} = 1`),
    ...pairs.map(([i, j]) => ` l${i}_${j}: x${i}_${j} - y${j} <= 0`),
    ` p: ${nodes.map((j) => `+ y${j}`).join("\n ")} = ${capacities[0]}`,
    "Binaries",
    ...nodes.map((j) => ` y${j}`),
    "End\n",
  ].join("\n");
}

const PROOF_LIMIT = 30;

const medianProofs: Suite = {
  name: "median-proofs",
  needsData: true,
  needsNative: true,
  run(data) {
    const runs = referenceRows(data, "medians")
      .filter(({ file, measure }) => measure === "total" && Number(/^pmed(\d+)/.exec(file)?.[1]) <= 15)
      .map((row) => {
        const peers = (["highs", "scip"] as const).map((peer) =>
          runNativeModel(peer, textbookModel(instanceOf(data, row)), PROOF_LIMIT),
        );
        for (const peer of peers) if (peer.optimal) ensureClose(peer.value, Number(row.best), row.file);
        const { status, stats } = solveCase(data, row, PROOF_LIMIT);
        const all = [{ optimal: status === "optimal", seconds: stats.seconds }, ...peers];
        return { file: row.file, spent: all.map((run) => (run.optimal ? run.seconds : PROOF_LIMIT)) };
      });
    const ratio = geometricMean(runs.map(({ spent: [ours, ...peers] }) => ours / Math.min(...peers)));
    return {
      header: ["File", "coverpack", "HiGHS", "SCIP"],
      rows: runs.map(({ file, spent }) => [
        `\`${file.replace(".txt", "")}\``,
        ...spent.map((time) => (time < PROOF_LIMIT ? seconds(time) : "no proof")),
      ]),
      summary: `As a geometric mean, our time is ${times(ratio)} that of the quicker.`,
    };
  },
};

export const MEDIAN_SUITES = [medians, medianProofs];
