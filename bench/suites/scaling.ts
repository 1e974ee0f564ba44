/** How time and memory grow. Each solve has a process of its own, which loads the instance in its typed form. */

import { round } from "../../src/algorithms/methods/paper/round.js";
import { finish, Work } from "../../src/base/work.js";
import { check } from "../../src/check/instance.js";
import type { Algorithm, TypedInstance } from "../../src/index.js";
import { Relaxation } from "../../src/lp/relaxation/relaxation.js";
import { compile } from "../../src/model/compile.js";
import type { Shares } from "../../src/model/shares.js";
import { checkedSolve } from "../cold.js";
import { COVERAGE_FAMILIES, generate } from "../generate.js";
import { count, percent, type Suite, seconds, timed, times, typicalTime } from "../measure.js";

function typed(family: string, sets: number): TypedInstance {
  const { profit, cost, covers, hasSets, limits, tree } = check(generate(family, sets));
  const { knapsackCount, root } = tree;
  const [capacity, clusterCapacity] = [
    limits.capacity.slice(0, knapsackCount),
    limits.capacity.slice(knapsackCount, root),
  ];
  const clusterOf = tree.parent.slice(0, knapsackCount).map((node) => (node === root ? -1 : node - knapsackCount));
  const pairs = hasSets && { setStart: covers.start, setItems: covers.index };
  return {
    profits: profit,
    costs: cost,
    ...pairs,
    capacities: capacity,
    clusterOf,
    clusterCapacities: clusterCapacity,
  };
}

const RUNS: readonly (readonly [string, Algorithm, number])[] = [
  ...COVERAGE_FAMILIES.map((family) => [family, "pipage", 20_000] as const),
  ["cargo", "greedy-lp", 100_000],
  ["cargo", "iterative", 100_000],
];

const scaling: Suite = {
  name: "scaling",
  run: () => ({
    header: ["Run", "Sets", "Time", "Peak memory", "Time at 10× the sets", "Peak memory at 10× the sets"],
    rows: RUNS.map(([family, algorithm, sets]) => {
      const [small, large] = [sets, 10 * sets].map((size) => checkedSolve(typed(family, size), { algorithm }));
      return [
        `\`${algorithm}\` on ${family}`,
        count(sets),
        seconds(small.stats.seconds),
        `${small.megabytes} MB`,
        `${seconds(large.stats.seconds)} (${times(large.stats.seconds / small.stats.seconds)})`,
        `${large.megabytes} MB (${times(large.megabytes / small.megabytes)})`,
      ];
    }),
  }),
};

function roundingShare(family: string, sets: number): string {
  const problem = compile(check(generate(family, sets)));
  const relaxation = new Relaxation(problem, new Work(), () => {});
  const [, lp] = timed(() => {
    relaxation.byGreedy();
    finish(relaxation.solve());
  });
  const run = () => finish(round(problem, relaxation.capacities, relaxation.point() as Shares, new Work()));
  return percent(typicalTime(() => timed(run)[1]) / lp, 1);
}

const rounding: Suite = {
  name: "rounding",
  isWarm: true,
  run: () => ({
    header: ["Rounding's time as a share of the LP's", "20,000 sets", "200,000 sets"],
    rows: COVERAGE_FAMILIES.map((family) => [family, roundingShare(family, 20_000), roundingShare(family, 200_000)]),
  }),
};

export const SCALING_SUITES = [scaling, rounding];
