/** `assign` on generalised assignment, bin packing and facility location, and on fleets of vans and warehouses. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { AssignInstance, AssignResult } from "../../src/index.js";
import { ASSIGNMENT_READERS, assignmentModel, vans, warehouses } from "../assignments.js";
import { coldCall, type Memory } from "../cold.js";
import { referenceRows } from "../data.js";
import {
  count,
  ensure,
  ensureClose,
  geometricMean,
  percent,
  type Suite,
  seconds,
  seedsOf,
  seedWords,
  times,
  tracked,
} from "../measure.js";
import { type NativeOutcome, runNativeModel } from "../native.js";

const LIMIT = 10;

interface FileCase {
  readonly name: string;
  readonly best: number;
  load(): AssignInstance;
}

function casesIn(data: string, folder: string, pattern = /./): FileCase[] {
  return referenceRows(data, folder)
    .filter(({ file }) => pattern.test(file))
    .map(({ file, best }) => ({
      name: file,
      best: Number(best),
      load: () => ASSIGNMENT_READERS[folder](readFileSync(join(data, folder, file), "utf8"), file),
    }));
}

/** Throws unless `verify` accepts the result, it has an answer, and its bound is at most `known`, an objective that is attained. */
function checkedAssign(instance: AssignInstance, timeLimit: number, known = Infinity): AssignResult & Memory {
  const result = coldCall<AssignResult>("assign", instance, { timeLimit });
  ensure(result.status === "optimal" || result.status === "feasible", `the status is ${result.status}`);
  ensure(
    result.lowerBound <= known * (1 + 1e-9),
    `the bound ${result.lowerBound} is above the known objective ${known}`,
  );
  return result;
}

const peersOn = (instance: AssignInstance): NativeOutcome[] =>
  (["highs", "scip"] as const).map((peer) => runNativeModel(peer, assignmentModel(instance), LIMIT));

const GROUPS = [
  { name: "Generalised assignment: types A, B, C and E, up to 200 items", folder: "gap", files: /^[abce]\d\d[12]00$/ },
  { name: "Generalised assignment: type D, and up to 1,600 items", folder: "gap", files: /^(d|.\d\d[49]00$)/ },
  { name: "Bin packing", folder: "binpacking", files: /./ },
  { name: "Facility location: Holmberg, and Díaz", folder: "sscflp", files: /^(holmberg|diaz)/ },
  { name: "Facility location: Yang", folder: "sscflp", files: /^yang/ },
];

const files: Suite = {
  name: "assign-files",
  needsData: true,
  run: (data) => ({
    header: ["Files", "Reference reached", "Proved", "Worst excess", "Worst proved gap"],
    rows: GROUPS.map(({ name, folder, files: pattern }) => {
      const runs = tracked(casesIn(data, folder, pattern), ({ load, best }) => ({
        best,
        ...checkedAssign(load(), LIMIT, best),
      }));
      const most = (figureOf: (run: (typeof runs)[number]) => number): number => Math.max(...runs.map(figureOf));
      const inUnits = (amount: number, share: number): string =>
        folder === "binpacking" ? `${amount} ${amount === 1 ? "bin" : "bins"}` : percent(share);
      return [
        name,
        `${runs.filter(({ objective, best }) => objective <= best).length} of ${runs.length}`,
        runs.filter(({ status }) => status === "optimal").length,
        inUnits(
          most(({ objective, best }) => objective - best),
          most(({ objective, best }) => objective / best - 1),
        ),
        inUnits(
          most(({ objective, lowerBound }) => objective - lowerBound),
          most(({ gap }) => gap),
        ),
      ];
    }),
  }),
};

const proofs: Suite = {
  name: "assign-proofs",
  needsData: true,
  needsNative: true,
  run(data) {
    const race = ({ name, load, best }: FileCase): { isProved: boolean; ratio: number }[] => {
      const proved = peersOn(load()).filter(({ optimal }) => optimal);
      for (const { value } of proved) ensureClose(value, best, name);
      if (proved.length === 0) return [];
      const { status, stats } = checkedAssign(load(), LIMIT, best);
      const isProved = status === "optimal";
      return [
        { isProved, ratio: (isProved ? stats.seconds : LIMIT) / Math.min(...proved.map((peer) => peer.seconds)) },
      ];
    };
    const [gap, sscflp] = ["gap", "sscflp"].map((folder) => tracked(casesIn(data, folder), race).flat());
    const rowOf = (label: string, races: typeof gap): (string | number)[] => [
      label,
      races.length,
      races.filter(({ isProved }) => isProved).length,
      times(geometricMean(races.map(({ ratio }) => ratio))),
      times(Math.max(...races.map(({ ratio }) => ratio))),
    ];
    return {
      header: [
        "Files",
        "HiGHS or SCIP proves",
        "Of those, we prove",
        "Our time as a multiple of the quicker one's",
        "The worst",
      ],
      rows: [
        rowOf("Generalised assignment", gap),
        rowOf("Facility location", sscflp),
        rowOf("All", [...gap, ...sscflp]),
      ],
    };
  },
};

const FAMILIES = { vans, warehouses };
const SEED_COUNT = 3;

const fleets: Suite = {
  name: "assign-fleets",
  needsNative: true,
  run: (_, selection) => ({
    header: [
      "Family",
      "Proved",
      "Longest proof",
      "Worst proved gap",
      "HiGHS or SCIP proves",
      "The better of their answers, above ours",
    ],
    rows: (
      [
        ["vans", 40],
        ["vans", 200],
        ["warehouses", 80],
        ["warehouses", 400],
      ] as const
    ).map(([family, size]) => {
      const runs = seedsOf(selection, SEED_COUNT).map((seed) => {
        const instance = FAMILIES[family](size, seed);
        const peers = peersOn(instance);
        const theirs = Math.min(...peers.map(({ value }) => value ?? Infinity));
        const ours = checkedAssign(instance, LIMIT, theirs * (1 + 1e-6));
        // The peers' own tolerances leave this much doubt.
        const excess = Math.abs(theirs / ours.objective - 1) < 1e-7 ? 0 : theirs / ours.objective - 1;
        return { ours, excess, isProvedByPeer: peers.some(({ optimal }) => optimal) };
      });
      const proofTimes = runs.flatMap(({ ours }) => (ours.status === "optimal" ? [ours.stats.seconds] : []));
      const excesses = runs.map(({ excess }) => excess).sort((a, b) => a - b);
      const range = [excesses[0], excesses[runs.length - 1]].map((excess) =>
        excess < Infinity ? percent(excess) : "no answer",
      );
      return [
        `\`${family}\` ${size}`,
        `${proofTimes.length} of ${runs.length}`,
        proofTimes.length > 0 ? seconds(Math.max(...proofTimes)) : "",
        percent(Math.max(...runs.map(({ ours }) => ours.gap))),
        runs.filter(({ isProvedByPeer }) => isProvedByPeer).length,
        [...new Set(range)].join(" to "),
      ];
    }),
    summary: `Each row has ${seedWords(selection, SEED_COUNT)}.`,
  }),
};

const LARGE_LIMIT = 30;

const large: Suite = {
  name: "assign-large",
  run: (_, selection) => ({
    header: ["Family", "Proved gaps", "Peak memory"],
    rows: (
      [
        ["vans", 5000],
        ["warehouses", 20_000],
      ] as const
    ).map(([family, size]) => {
      const runs = seedsOf(selection, SEED_COUNT).map((seed) =>
        checkedAssign(FAMILIES[family](size, seed), LARGE_LIMIT),
      );
      return [
        `\`${family}\` ${count(size)}`,
        runs.map(({ gap }) => percent(gap)).join(", "),
        `${Math.max(...runs.map(({ megabytes }) => megabytes))} MB`,
      ];
    }),
    summary: `Each row has ${seedWords(selection, SEED_COUNT)}.`,
  }),
};

export const ASSIGN_SUITES = [files, proofs, fleets, large];
