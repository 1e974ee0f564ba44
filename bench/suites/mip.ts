/** The general integer solver, beside native HiGHS and the other solvers in pure JavaScript. */
import { join } from "node:path";
import { solve as solveYalps } from "yalps";
import { Random } from "../../src/base/random.js";
import type { MipResult } from "../../src/mip/index.js";
import { referenceRows } from "../data.js";
import {
  checkedMip,
  JAVASCRIPT_PEERS,
  miplibProgram,
  type PeerOutcome,
  runJavaScriptPeer,
} from "../integer-programs.js";
import {
  ensure,
  ensureClose,
  geometricMean,
  median,
  percent,
  REPORTING_SEED,
  type Suite,
  seconds,
  timed,
  times,
} from "../measure.js";
import { runNativeFile } from "../native.js";

const LIMIT = 10;

const nameOf = (file: string): string => `\`${file.replace(".mps", "")}\``;
const excessOver = (best: number, objective: number): number =>
  Math.max(0, objective - best) / Math.max(1, Math.abs(best));

/** Throws if the result claims more than is true of a minimisation whose optimum is `best`. */
function solveFile(data: string, { file, best }: Record<string, string>): MipResult {
  const result = checkedMip(miplibProgram(data, file), { timeLimit: LIMIT });
  ensure(excessOver(Number(best), result.bound) <= 1e-7, `${file}: the bound ${result.bound} is above ${best}`);
  if (result.status === "optimal") ensureClose(result.objective, Number(best), file);
  return result;
}

/** The time of a proof, or else what the run left. */
function cellOf({ status, objective, seconds: time }: PeerOutcome, best: number): string {
  const excess = objective === null ? Infinity : excessOver(best, objective);
  if (status === "optimal") return excess <= 1e-6 ? seconds(time) : "wrong";
  if (status === "infeasible" || status === "unbounded") return "wrong";
  return objective === null ? "no answer" : `no proof, +${percent(excess)}`;
}

const easy: Suite = {
  name: "miplib",
  needsData: true,
  needsNative: true,
  run(data) {
    const runs = referenceRows(data, "miplib")
      .filter(({ group }) => group === "easy")
      .map((row) => {
        const { status, objective, stats } = solveFile(data, row);
        const highs = runNativeFile("highs", join(data, "miplib", row.file), LIMIT);
        const outcomes: PeerOutcome[] = [
          { status, objective, seconds: stats.seconds },
          { status: highs.optimal ? "optimal" : "timedout", objective: highs.value, seconds: highs.seconds },
          ...Object.keys(JAVASCRIPT_PEERS).map((peer) => runJavaScriptPeer(peer, miplibProgram(data, row.file), LIMIT)),
        ];
        const [ours, theirs] = outcomes.map((outcome) => (outcome.status === "optimal" ? outcome.seconds : LIMIT));
        return {
          file: row.file,
          ratio: ours / theirs,
          cells: outcomes.map((outcome) => cellOf(outcome, Number(row.best))),
        };
      });
    const solvers = ["coverpack", "HiGHS", ...Object.values(JAVASCRIPT_PEERS)];
    const countRow = (label: string, pattern: RegExp): (string | number)[] => [
      label,
      ...solvers.map((_, at) => runs.filter(({ cells }) => pattern.test(cells[at])).length),
    ];
    return {
      header: ["Program", ...solvers],
      rows: [
        ...runs.map(({ file, cells }) => [nameOf(file), ...cells]),
        countRow("Proved", / s$/),
        countRow("Wrong", /wrong/),
      ],
      summary: `As a geometric mean, our time is ${times(geometricMean(runs.map(({ ratio }) => ratio)))} that of HiGHS.`,
    };
  },
};

const hard: Suite = {
  name: "miplib-hard",
  needsData: true,
  run: (data) => ({
    header: ["Program", "Above the optimum", "Proved gap", "Time"],
    rows: referenceRows(data, "miplib")
      .filter(({ group }) => group === "hard")
      .map((row) => {
        const { status, objective, gap, stats } = solveFile(data, row);
        const excess = objective === null ? "no answer" : percent(excessOver(Number(row.best), objective));
        return [nameOf(row.file), excess, status === "optimal" ? "optimal" : percent(gap), seconds(stats.seconds)];
      }),
  }),
};

const NAMES = Array.from({ length: 10 }, (_, j) => `x${j}`);

/** A product mix: each of ten products earns a profit, and uses some of each resource. */
function smallModel(seed: number, resourceCount: number, marks: { integers?: boolean | string[]; binaries?: boolean }) {
  const random = new Random(seed);
  const byResource = <T>(make: () => T): Record<string, T> =>
    Object.fromEntries(Array.from({ length: resourceCount }, (_, i) => [`r${i}`, make()]));
  return {
    direction: "maximize" as const,
    objective: "profit",
    constraints: byResource(() => ({ max: marks.binaries ? 40 + random.below(20) : 60 + random.below(60) })),
    variables: Object.fromEntries(
      NAMES.map((name) => [name, { profit: 5 + random.below(30), ...byResource(() => 1 + random.below(20)) }]),
    ),
    ...marks,
  };
}

const SMALL_KINDS = [
  ["Integers, 5 constraints", 5, { integers: true }],
  ["Integers, 3 constraints", 3, { integers: true }],
  ["Binaries, 4 constraints", 4, { binaries: true }],
  ["Binaries, 1 constraint", 1, { binaries: true }],
  ["Half integers, 5 constraints", 5, { integers: NAMES.slice(5) }],
  ["No integers, 5 constraints", 5, {}],
] as const;

const small: Suite = {
  name: "small-models",
  async run() {
    const { solveModel } = await import(new URL("../../dist/mip/index.js", import.meta.url).href);
    const rows = SMALL_KINDS.map(([label, resourceCount, marks]) => {
      const models = Array.from({ length: 40 }, (_, at) => smallModel(REPORTING_SEED + at, resourceCount, marks));
      for (const model of models) ensureClose(solveModel(model).objective, solveYalps(model).result, label);
      const pass = (solve: (model: (typeof models)[0]) => unknown): number =>
        timed(() => models.map((model) => solve(model)))[1] / models.length;
      // The two take turns, and the first half of the passes is the warm-up.
      const passes = Array.from({ length: 200 }, () => [pass(solveModel), pass(solveYalps)]).slice(100);
      const [ours, theirs] = [0, 1].map((side) => median(passes.map((pair) => pair[side])));
      return [label, ...[ours, theirs].map((time) => `${Math.round(1e6 * time)} µs`), times(ours / theirs)];
    });
    return { header: ["Model", "`solveModel`", "YALPS", "Ratio"], rows };
  },
};

export const MIP_SUITES = [easy, hard, small];
