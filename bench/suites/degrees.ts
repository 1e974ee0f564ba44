/** Degrees of coverage: users' files, Marxan projects, and a large map with decay. */

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { CheapestInstance, Instance } from "../../src/index.js";
import { readTables } from "../../src/io/index.js";
import { COMMAND, checkedCheapest, checkedSolve, runNode } from "../cold.js";
import { referenceRows } from "../data.js";
import { count, ensure, ensureClose, geometricMean, percent, type Suite, seconds, times } from "../measure.js";
import { runNativeModel } from "../native.js";
import { answerOn, withCountry } from "./command.js";

const graded: Suite = {
  name: "graded",
  needsData: true,
  run(data) {
    const rows = referenceRows(data, "users", "graded.csv").map(({ command, right }) => {
      const [name, file, ...flags] = command.split(" ");
      const limit = name === "nearest" ? "2" : "5";
      const { output } = runNode(COMMAND, name, join(data, "users", file), ...flags, "--time-limit", limit, "--json");
      const { status, distance, cost, value, stats } = JSON.parse(output);
      ensureClose(distance ?? cost ?? value, Number(right), command);
      const shown = command.replace(/\.\.\//g, "").replace(/ --column \S+/g, "");
      return [`\`${shown}\``, status, seconds(stats.seconds)];
    });
    return { header: ["Command", "Status", "Time"], rows, summary: "Every answer is the known optimum." };
  },
};

function marxanProject(data: string, { folder, budget }: Record<string, string>): Instance {
  const path = join(data, "marxan", folder);
  const names = (readdirSync(path, { recursive: true }) as string[]).filter((name) =>
    statSync(join(path, name)).isFile(),
  );
  const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(path, name))]));
  return readTables(files, budget ? { budgets: [Number(budget)] } : { goal: "cheapest" });
}

const nameOf = ({ folder, budget }: Record<string, string>): string =>
  `\`${folder}\`${budget ? `, budget ${count(Number(budget))}` : ""}`;

const marxan: Suite = {
  name: "marxan",
  needsData: true,
  run: (data) => ({
    header: ["Project", "Cost or shortfall against the best known", "Proved gap", "Time"],
    rows: referenceRows(data, "marxan").map((row) => {
      const instance = marxanProject(data, row);
      const best = Number(row.best);
      const result = row.budget
        ? checkedSolve(instance, { timeLimit: 10 })
        : checkedCheapest(instance, { timeLimit: 10 }, best * (1 + 1e-9));
      const figure = "cost" in result ? result.cost : result.total - result.value;
      ensure(figure >= Number(row.bound) * (1 - 1e-8), `${row.folder}: ${figure} is below the known bound`);
      const excess =
        Math.abs(figure / best - 1) < 1e-8 ? "equal" : `${figure > best ? "+" : ""}${percent(figure / best - 1, 3)}`;
      return [
        nameOf(row),
        excess,
        result.status === "optimal" ? "optimal" : percent(result.gap, 3),
        seconds(result.stats.seconds),
      ];
    }),
  }),
};

/** The textbook model of a reserve, with each feature's row divided by its need. Its objective is ours, so the gaps compare. */
function reserveModel({ items = [], sets = [] }: CheapestInstance, budget: string): string {
  const rows = new Map(items.map(({ id }): [unknown, string[]] => [id, []]));
  const needs = new Map(items.map(({ id, need }) => [id, need as number]));
  for (const [j, { items: features, amounts = [] }] of sets.entries()) {
    for (const [at, id] of features.entries())
      if (needs.get(id)) rows.get(id)?.push(`+ ${Math.min(1, amounts[at] / (needs.get(id) as number))} x${j}`);
  }
  const costs = sets.map(({ cost }, j) => `+ ${cost} x${j}`).join("\n ");
  const reach = (id: unknown): number =>
    sets.reduce((total, set) => total + (set.excluded ? 0 : (set.amounts?.[set.items.indexOf(id as string)] ?? 0)), 0);
  const constraints = items.flatMap(({ id, need }, i) => {
    const terms = rows.get(id) as string[];
    if (!need) return [];
    if (budget) return ` f${i}: ${terms.join("\n ")} - y${i} >= 0`;
    return terms.length > 0 ? ` f${i}: ${terms.join("\n ")} >= ${Math.min(1, (reach(id) / need) * (1 - 1e-12))}` : [];
  });
  return [
    budget ? `Maximize\n obj: ${items.map((_, i) => `+ y${i}`).join("\n ")}` : `Minimize\n obj: ${costs}`,
    "Subject To",
    ...constraints,
    ...(budget ? [` budget: ${costs} <= ${budget}`] : []),
    "Bounds",
    ...sets.map(({ required, excluded }, j) => ` ${required ? 1 : 0} <= x${j} <= ${excluded ? 0 : 1}`),
    ...(budget ? items.map((_, i) => ` 0 <= y${i} <= 1`) : []),
    "Generals",
    ...sets.map((_, j) => ` x${j}`),
    "End\n",
  ].join("\n");
}

const marxanNative: Suite = {
  name: "marxan-native",
  needsData: true,
  needsNative: true,
  run(data) {
    const runs = referenceRows(data, "marxan").flatMap((row) => {
      const instance = marxanProject(data, row);
      const peers = (["highs", "scip"] as const).map((peer) =>
        runNativeModel(peer, reserveModel(instance, row.budget), 10, 0.01),
      );
      const theirs = Math.min(...peers.map((peer) => (peer.optimal ? peer.seconds : Infinity)));
      if (theirs === Infinity) return [];
      const { stats } = (row.budget ? checkedSolve : checkedCheapest)(instance, { timeLimit: 10, gap: 0.01 });
      return { name: nameOf(row), ours: stats.seconds, theirs };
    });
    return {
      header: ["Project", "coverpack", "The quicker of HiGHS and SCIP"],
      rows: runs.map(({ name, ours, theirs }) => [name, seconds(ours), seconds(theirs)]),
      summary: `As a geometric mean, our time is ${times(geometricMean(runs.map(({ ours, theirs }) => ours / theirs)))} theirs.`,
    };
  },
};

const gradedMaps: Suite = {
  name: "graded-maps",
  run: () =>
    withCountry(100_000, (file) => ({
      header: ["Question", "Limit", "Proved gap", "Peak memory"],
      rows: (
        [
          ["Decay from 1,250 to 2,500", "solve", ["--inner-radius", "1250"], 30],
          ["The least total distance", "nearest", [], 60],
        ] as const
      ).map(([question, command, flags, limit]) => {
        const { gap, megabytes } = answerOn(
          file,
          command,
          [...flags, "--budget", "2000"],
          ["--time-limit", String(limit)],
        );
        return [question, seconds(limit), percent(gap, 3), `${megabytes} MB`];
      }),
    })),
};

export const DEGREE_SUITES = [graded, marxan, marxanNative, gradedMaps];
