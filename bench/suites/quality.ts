/** The answers of `auto`, beside reference values, greedy and HiGHS. */

import type { Instance } from "../../src/index.js";
import { writeLp, writeMps } from "../../src/io/index.js";
import { checkedSolve } from "../cold.js";
import { type Case, fileCases, generatedCase } from "../data.js";
import { FAMILIES, generate } from "../generate.js";
import { count, ensure, ensureClose, mean, percent, type Suite, seconds } from "../measure.js";
import { runHighs, runHighsMip } from "../peers.js";

const greedyValue = (instance: Instance): number => checkedSolve(instance, { algorithm: "greedy" }).value;

/** A folder, which of its files, and the time limit. */
const GROUPS: readonly (readonly [label: string, folder: string, test: (own: Case) => boolean, limit: number])[] = [
  ["`bmcp`", "bmcp", () => true, 5],
  ["`cities`", "cities", () => true, 10],
  ["`scp`", "scp", () => true, 5],
  ["`mkp`", "mkp", () => true, 1],
  ["`mkp`, group SMALL", "mkp", ({ row }) => row.group === "SMALL", 10],
  ["`kp` without `jooken`", "kp", ({ name }) => !name.includes("jooken"), 1],
  ["`kp`, `jooken`", "kp", ({ name }) => name.includes("jooken"), 1],
];

const files: Suite = {
  name: "files",
  needsData: true,
  run(data) {
    const beaten = new Set<string>();
    const rows = GROUPS.map(([label, folder, test, timeLimit]) => {
      const runs = fileCases(data, folder)
        .filter(test)
        .map(({ name, load, reference }) => {
          const instance = load();
          const { value, status, gap } = checkedSolve(instance, { timeLimit }, reference);
          if (value > reference * (1 + 1e-7)) beaten.add(`\`${name}\` (${value} against ${reference})`);
          const short = Math.max(0, 1 - value / reference);
          return {
            short: short < 1e-12 ? 0 : short,
            proved: status === "optimal",
            gap,
            greedy: 1 - greedyValue(instance) / reference,
          };
        });
      const shorts = runs.map(({ short }) => short);
      return [
        label,
        seconds(timeLimit),
        `${shorts.filter((short) => short === 0).length} of ${runs.length}`,
        runs.filter(({ proved }) => proved).length,
        percent(mean(shorts), 4),
        percent(Math.max(...shorts), 4),
        percent(mean(runs.map(({ gap }) => gap))),
        percent(mean(runs.map(({ greedy }) => greedy))),
      ];
    });
    return {
      header: [
        "Files",
        "Limit",
        "Reference reached",
        "Proved optimal",
        "Mean shortfall",
        "Worst shortfall",
        "Mean proved gap",
        "Greedy's mean shortfall",
      ],
      rows,
      summary: beaten.size > 0 ? `Verified answers beat the reference on ${[...beaten].join(", ")}.` : undefined,
    };
  },
};

const proofs: Suite = {
  name: "proofs",
  isWarm: true,
  run: () => ({
    header: ["Family, 60 sets", "Optimum", "`auto`", "`highs`"],
    rows: FAMILIES.map((family) => {
      const instance = generate(family, 60);
      const peer = runHighsMip(instance, 120);
      const { status, value, stats } = checkedSolve(instance, { timeLimit: Infinity }, peer.objective);
      ensure(
        status === "optimal" && peer.status === "optimal" && value === peer.objective,
        `${family}: the proofs differ`,
      );
      for (const source of [
        { format: "lp", data: writeLp(instance) },
        { format: "mps", data: writeMps(instance) },
      ] as const) {
        ensureClose(runHighs(source, { mip_rel_gap: 0 }).objective, value, `${family} as ${source.format}`);
      }
      return [family, value, seconds(stats.seconds), seconds(peer.seconds)];
    }),
    summary: "`highs` also reads each exported LP and MPS file, and finds the same optimum.",
  }),
};

const generated: Suite = {
  name: "generated",
  run: (data) => ({
    header: ["Family", "Sets", "Limit", "`auto`, share of the LP optimum", "Proved gap", "Greedy"],
    rows: [
      [2000, 5],
      [20_000, 10],
    ].flatMap(([sets, timeLimit]) =>
      FAMILIES.map((family) => {
        const { load, reference } = generatedCase(data, family, sets);
        const instance = load();
        const lp = reference || checkedSolve(instance, { algorithm: "pipage" }).certificate.bound;
        const { value, gap, status } = checkedSolve(instance, { timeLimit });
        const proved = status === "optimal" ? "optimal" : percent(gap, 3);
        return [
          family,
          count(sets),
          seconds(timeLimit),
          percent(value / lp, 3),
          proved,
          percent(greedyValue(instance) / lp),
        ];
      }),
    ),
  }),
};

export const QUALITY_SUITES = [files, proofs, generated];
