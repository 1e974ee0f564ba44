/** Several resources, trees of clusters, and the first answer on very large input. */

import { Random } from "../../src/base/random.js";
import type { Instance } from "../../src/index.js";
import { readInstance } from "../../src/io/index.js";
import { checkedSolve } from "../cold.js";
import { fieldCases, fileCases } from "../data.js";
import { field } from "../field.js";
import { count, mean, percent, type Suite, seconds, times } from "../measure.js";
import { runNative } from "../native.js";

const resources: Suite = {
  name: "resources",
  needsData: true,
  run(data) {
    const runs = fileCases(data, "resources").map(({ name, load, reference }) => ({
      name,
      reference,
      ...checkedSolve(load(), { timeLimit: 5 }, reference),
    }));
    const groups = { "5": "cb-5.", "10": "cb-10.", "30": "cb-30.", All: "cb-" };
    const rows = Object.entries(groups).map(([label, prefix]) => {
      const own = runs.filter(({ name }) => name.startsWith(prefix));
      const shorts = own.map(({ value, reference }) => Math.max(0, 1 - value / reference));
      const proved = own.filter(({ status }) => status === "optimal").length;
      return [label, own.length, proved, percent(mean(shorts), 4), percent(Math.max(...shorts), 4)];
    });
    const small = runs.filter(({ name, status }) => name.startsWith("cb-5.100") && status === "optimal");
    return {
      header: ["Resources", "Files", "Proved optimal", "Mean shortfall", "Worst shortfall"],
      rows,
      summary: `The proofs for 5 resources and 100 items take ${small.map(({ stats }) => seconds(stats.seconds)).join(", ")}.`,
    };
  },
};

const freight: Suite = {
  name: "freight",
  needsNative: true,
  run: () => ({
    header: ["Consignments", "Value in 2 s", "Proved gap", "Native HiGHS in 10 s"],
    rows: [200, 2000].map((size) => {
      const instance = field("freight", size);
      const peer = Math.round(runNative("highs", instance, 10).value ?? 0);
      const { value, gap } = checkedSolve(instance, { timeLimit: 2 }, peer);
      return [count(size), count(value), percent(gap), count(peer)];
    }),
  }),
};

const towers: Suite = {
  name: "towers",
  needsData: true,
  run(data) {
    const rows = fieldCases(data)
      .filter(({ row }) => row.family === "towers")
      .map(({ row, load, reference }) => {
        const { value, gap } = checkedSolve(load(), { timeLimit: 2 }, reference);
        return [count(Number(row.size)), percent(1 - value / reference, 3), percent(gap)];
      });
    const [small, large] = [1200, 12_000].map((size) => checkedSolve(field("towers", size), { timeLimit: 10 }));
    return {
      header: ["Options", "Shortfall in 2 s", "Proved gap"],
      rows,
      summary: `With 12,000 options and 4,000 resources, the proved gap after 10 s is ${percent(large.gap)}. That solve adds ${large.addedMegabytes} MB to its process, ${times(large.addedMegabytes / small.addedMegabytes)} what 1,200 options do.`,
    };
  },
};

function hugeInstances(): Record<string, () => Instance> {
  const random = new Random(1);
  const list = <T>(length: number, make: (id: number) => T): T[] => Array.from({ length }, (_, id) => make(id));
  return {
    "200,000 items with full-precision floats": () => ({
      items: list(200_000, (id) => ({ id, cost: (100 * random.unit()) / 1.1, profit: (100 * random.unit()) / 1.1 })),
      knapsacks: list(100, (id) => ({ id, capacity: 50_000 * random.unit() })),
    }),
    "20,000 items with lists over 10,000 knapsacks": () => ({
      items: list(20_000, (id) => ({
        id,
        cost: 10 + random.below(90),
        profit: 1 + random.below(100),
        onlyClusters: list(3, () => random.below(100)),
      })),
      knapsacks: list(10_000, (id) => ({ id, capacity: 50 + random.below(100), cluster: id % 100 })),
      clusters: list(100, (id) => ({ id, capacity: 6000 })),
    }),
    "200,000 points, each a site": () => {
      const points = list(200_000, () => `${1000 * random.unit()},${1000 * random.unit()},${1 + random.below(100)}`);
      return readInstance(["x,y,demand", ...points].join("\n"), { budgets: [2000], radius: 5 });
    },
  };
}

const firstAnswers: Suite = {
  name: "first",
  run: () => ({
    header: ["Instance, with a limit of 1 s", "Time", "Value as a share of `greedy`'s", "Proved gap"],
    rows: Object.entries(hugeInstances()).map(([label, make]) => {
      const instance = make();
      const greedy = checkedSolve(instance, { algorithm: "greedy" }).value;

      const { value, gap, stats } = checkedSolve(instance, { timeLimit: 1 }, greedy);
      return [label, seconds(stats.seconds), percent(value / greedy), percent(gap, 4)];
    }),
  }),
};

export const LIMIT_SUITES = [resources, freight, towers, firstAnswers];
