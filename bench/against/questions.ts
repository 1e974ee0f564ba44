/** The questions on which two versions are compared: every goal, and every proof and search method at least once. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../src/base/random.js";
import type { CheapestInstance, Instance, Measure, NearestInstance } from "../../src/index.js";
import { readInstance } from "../../src/io/index.js";
import { fileCases } from "../data.js";
import { field } from "../field.js";
import { FAMILIES, generate } from "../generate.js";
import type { Goal } from "../outcome.js";

export interface Question {
  readonly name: string;
  readonly call: Goal;
  readonly load: () => CheapestInstance | NearestInstance;
  readonly options?: { readonly target?: number | string; readonly measure?: Measure };
}

const listOf = <T>(length: number, make: (at: number) => T): T[] => Array.from({ length }, (_, at) => make(at));

/** Weighted set covering in the manner of OR-Library: random sets, with costs from 1 to 100. */
function setCover(itemCount: number, setCount: number, density: number, seed: number): CheapestInstance {
  const random = new Random(seed);
  const ids = listOf(itemCount, (id) => id);
  return {
    items: ids.map((id) => ({ id, profit: 1 })),
    sets: listOf(setCount, (id) => ({
      id,
      cost: 1 + random.below(100),
      items: ids.filter(() => random.unit() < density),
    })),
  };
}

/** A multidimensional knapsack problem in the manner of Chu and Beasley: profits follow the uses, and a quarter fits. */
function manyResources(itemCount: number, resourceCount: number, seed: number): Instance {
  const random = new Random(seed);
  const byResource = (amount: () => number): Record<string, number> =>
    Object.fromEntries(listOf(resourceCount - 1, (at) => [`r${at}`, amount()]));
  const items = listOf(itemCount, (id) => {
    const [cost, uses] = [1 + random.below(1000), byResource(() => 1 + random.below(1000))];
    const total = Object.values(uses).reduce((a, b) => a + b, cost);
    return { id, cost, uses, profit: Math.round(total / resourceCount) + random.below(500) };
  });
  const capacity = 125 * itemCount;
  return { items, knapsacks: [{ id: "hold", capacity, limits: byResource(() => capacity) }] };
}

/** Random points as a table, each a candidate site. */
function points(count: number, seed: number): string {
  const random = new Random(seed);
  const rows = listOf(count, (id) => `p${id},${random.below(1000)},${random.below(1000)},${1 + random.below(100)}`);
  return ["id,x,y,profit", ...rows].join("\n");
}

const SOLVED_SIZES: Record<string, number[]> = {
  stores: [10_000],
  clinics: [500, 2000, 5000],
  districts: [200, 400],
  network: [500],
  towers: [600],
  survey: [60],
  suite: [2000],
  fleet: [120],
  grants: [100],
  freight: [40],
  manifest: [6, 12],
  sites: [60, 2000],
  random: [60],
  skewed: [60],
  cargo: [2000],
  crates: [60, 200],
};

const TARGETS = [
  ["clinics", 1000, "90%"],
  ["suite", 2000, "60%"],
  ["districts", 200, "70%"],
  ["network", 200, undefined],
] as const;

export function generatedQuestions(seed: number): Question[] {
  const family = (name: string, size: number): Instance =>
    (FAMILIES.includes(name) ? generate : field)(name, size, seed);
  const solved = Object.entries(SOLVED_SIZES).flatMap(([name, sizes]) =>
    sizes.map((size): Question => ({ name: `${name} ${size}`, call: "solve", load: () => family(name, size) })),
  );
  const cheapest = TARGETS.map(
    ([name, size, target]): Question => ({
      name: `${name} ${size}, ${target ?? "all"}`,
      call: "cheapest",
      options: { target },
      load() {
        const { items, sets } = family(name, size);
        return { items, sets: sets?.map(({ id, cost, items: own }) => ({ id, cost, items: own })) };
      },
    }),
  );
  const onMap = (count: number, options: Parameters<typeof readInstance>[1]) => (): Instance =>
    readInstance(points(count, seed), { name: "points.csv", ...options });
  return [
    ...solved,
    ...cheapest,
    { name: "5 resources, 60 items", call: "solve", load: () => manyResources(60, 5, seed) },
    { name: "set cover 300 × 3000", call: "cheapest", load: () => setCover(300, 3000, 0.02, seed) },
    { name: "set cover 400 × 4000", call: "cheapest", load: () => setCover(400, 4000, 0.05, seed) },
    { name: "decay 400", call: "solve", load: onMap(400, { radius: 120, innerRadius: 60, budgets: [20] }) },
    { name: "backup 300", call: "cheapest", load: onMap(300, { radius: 130, need: 2, goal: "cheapest" }) },
    { name: "threshold 150", call: "solve", load: onMap(150, { radius: 150, need: 2, budgets: [10] }) },
    { name: "median 400", call: "nearest", load: onMap(400, { budgets: [20], goal: "nearest" }) },
    {
      name: "center 300",
      call: "nearest",
      options: { measure: "worst" },
      load: onMap(300, { budgets: [15], goal: "nearest" }),
    },
  ];
}

export function publicQuestions(data: string): Question[] {
  const covers = ["scpb2.txt", "scpd1.txt", "scpd2.txt"].map(
    (file): Question => ({
      name: file,
      call: "cheapest",
      load: () => readInstance(readFileSync(join(data, "cheapest", file)), { format: "scp", goal: "cheapest" }),
    }),
  );
  const names = ["SJC818.csv 80", "SJC818.csv 6", "ZDS1800.csv 15", "cb-5.100-00.json"];
  const files = [...fileCases(data, "siting"), ...fileCases(data, "resources")]
    .filter(({ name }) => names.includes(name))
    .map(({ name, load }): Question => ({ name, call: "solve", load }));
  return [...covers, ...files];
}
