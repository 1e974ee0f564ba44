/** The cheapest way to a target. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { CheapestInstance } from "../../src/index.js";
import { type Format, readInstance } from "../../src/io/index.js";
import { checkedCheapest } from "../cold.js";
import { referenceRows } from "../data.js";
import { field } from "../field.js";
import { percent, type Suite, seconds } from "../measure.js";

/** A family's items and sets, without its knapsacks and rules. */
function bare(family: string, size: number): CheapestInstance {
  const { items, sets } = field(family, size);
  return { items, sets: sets?.map(({ id, cost, items: own }) => ({ id, cost, items: own })) };
}

interface Question {
  load: () => CheapestInstance;
  best: number;
  target?: string;
}

function groups(data: string): [label: string, questions: Question[], timeLimit: number][] {
  const fromFile = (folder: string, file: string, format: Format, best: string): Question => ({
    load: () => readInstance(readFileSync(join(data, folder, file)), { name: file, format, goal: "cheapest" }),
    best: Number(best),
  });
  const covers = (test: (row: Record<string, string>) => boolean): Question[] =>
    referenceRows(data, "cheapest")
      .filter(test)
      .map(({ file, best }) => fromFile("cheapest", file, "scp", best));
  const rails = referenceRows(data, "scp").filter(({ format }) => format === "rail");
  const targets = referenceRows(data, "generated", "targets.csv").map((row) => ({
    load: () => bare(row.family, Number(row.size)),
    best: Number(row.cheapest),
    target: row.target || undefined,
  }));
  return [
    ["Weighted, `scp41` to `scpd2`", covers(({ file }) => /^scp[\dabd]|^scpc\d/.test(file)), 5],
    ["Weighted, `scpnre1` to `scpnrh1`", covers(({ file }) => file.startsWith("scpnr")), 5],
    ["Unicost", covers(({ unicost }) => unicost === "yes"), 10],
    ["`rail`", rails.map(({ file, budget }) => fromFile("scp", file, "rail", budget)), 10],
    ["Generated, targets from 60% to all", targets, 5],
  ];
}

export const cheapestSuite: Suite = {
  name: "cheapest",
  needsData: true,
  run(data) {
    const rows = groups(data).map(([label, questions, timeLimit]) => {
      const runs = questions.map(({ load, best, target }) => ({
        best,
        ...checkedCheapest(load(), { target, timeLimit }, best),
      }));
      return [
        label,
        seconds(timeLimit),
        `${runs.filter(({ cost, best }) => cost <= best).length} of ${runs.length}`,
        runs.filter(({ status }) => status === "optimal").length,
        percent(Math.max(...runs.map(({ cost, best }) => cost / best - 1)), 3),
      ];
    });
    const { gap } = checkedCheapest(bare("suite", 20_000), { timeLimit: 5 });
    return {
      header: ["Instances", "Limit", "Best known cost reached", "Proved optimal", "Worst excess"],
      rows,
      summary: `For all that the 20,000 tests of \`suite\` cover, the proved gap after 5 s is ${percent(gap, 3)}.`,
    };
  },
};
