/** Each exact method alone, from the worst answer, against brute force: without side rows, and with each kind of rule. */
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { branchAndCut } from "../../../../src/algorithms/methods/proof/branch-and-cut.js";
import { branchAndPrice } from "../../../../src/algorithms/methods/proof/branch-and-price.js";
import { cardinalityBranching } from "../../../../src/algorithms/methods/proof/cardinality-branching.js";
import { countBranching } from "../../../../src/algorithms/methods/proof/count-branching.js";
import { fewSets } from "../../../../src/algorithms/methods/proof/few-sets.js";
import { plainTree } from "../../../../src/algorithms/methods/proof/plain-tree.js";
import { complementKnapsack, surrogateRelaxation } from "../../../../src/algorithms/methods/proof/surrogate.js";
import { presolve } from "../../../../src/algorithms/presolve/presolve.js";
import { Random } from "../../../../src/base/random.js";
import { finish } from "../../../../src/base/work.js";
import { meetsNeeds } from "../../../../src/model/properties.js";
import { plantIn, rankedAnswers, runnerUp, watchBound } from "../../../support/planted.js";
import { runOf } from "../../../support/runs.js";

const times = (length, make) => Array.from({ length }, (_, id) => ({ id, ...make() }));

/** Some items and sets earn nothing, so that only a row can need them. */
const goods = (random, length, count) =>
  times(length, () => ({ cost: 3 + random.below(7), profit: random.below(5) && 5 + random.below(20), count }));

const SHAPES = {
  "one knapsack": (random) => ({ items: goods(random, 7), knapsacks: [{ id: 0, capacity: 22 }] }),
  "two knapsacks": (random) => ({
    items: goods(random, 7),
    knapsacks: times(2, () => ({ capacity: 9 + random.below(6) })),
  }),
  "a manifest": (random) => ({
    items: goods(random, 4, 2),
    knapsacks: times(2, () => ({ capacity: 9 + random.below(6) })),
  }),
  "overlapping sets": (random) => ({
    items: times(7, () => ({ profit: 1 + random.below(20) })),
    sets: times(8, () => ({
      cost: 3 + random.below(4),
      items: [0, 1, 2, 3, 4, 5, 6].filter(() => random.below(3) === 0),
    })),
    knapsacks: [{ id: 0, capacity: 16 }],
  }),
};

const rowsOf = (instance) => instance.sets ?? instance.items;
const withEach = (instance, keysOf) => ({
  ...instance,
  [instance.sets ? "sets" : "items"]: rowsOf(instance).map((row) => ({ ...row, ...keysOf() })),
});

const RULES = {
  "no side rows": (instance) => instance,
  minimums: (instance, random) => ({
    ...withEach(instance, () => ({ uses: { rare: random.below(2) * (1 + random.below(3)) } })),
    minimums: { rare: 3 + random.below(2) },
    minSets: random.below(4),
  }),
  constraints(instance, random) {
    const constraintOf = (id) => ({
      id,
      terms: Object.fromEntries(rowsOf(instance).map((row) => [row.id, random.below(2) * (random.below(7) - 3)])),
      min: random.below(4) - 1,
    });
    return { ...instance, constraints: ["a", "b"].map(constraintOf) };
  },
  requires: (instance, random) =>
    withEach(instance, () => ({ requires: random.below(2) ? [random.below(rowsOf(instance).length)] : [] })),
  together: (instance, random) =>
    withEach(instance, () => (random.below(2) ? { together: random.below(2), count: 1 } : {})),
  groupTargets: (instance, random) => ({
    ...instance,
    items: instance.items.map((item, at) => ({ ...item, group: at < 2 ? "few" : "rest" })),
    groupTargets: { few: `${50 + random.below(40)}%`, rest: "10%" },
  }),
};

/** The surrogate relaxations only bound. Every other method here ends with a proof. */
const METHODS = {
  "one knapsack": [surrogateRelaxation, complementKnapsack, cardinalityBranching, plainTree],
  "two knapsacks": [surrogateRelaxation, complementKnapsack, branchAndPrice, branchAndCut, plainTree],
  "a manifest": [countBranching, plainTree],
  "overlapping sets": [fewSets, plainTree, branchAndCut],
};

describe.each(Object.keys(RULES))("with %s", (rules) => {
  it.each(Object.keys(SHAPES))("the methods for %s keep the optimum of either goal", (shape) => {
    let binding = 0;
    const tried = new Set();
    fc.assert(
      fc.property(fc.noBias(fc.nat()), fc.noBias(fc.constantFrom(undefined, 25)), (seed, target) => {
        const random = new Random(seed);
        const plain = SHAPES[shape](random);
        const instance = RULES[rules](plain, random);
        const answers = rankedAnswers(instance, target);
        fc.pre(runnerUp(answers) !== undefined);
        if (rules !== "no side rows") binding += Number(rankedAnswers(plain, target)[0].rank > answers[0].rank);
        for (const method of METHODS[shape]) {
          const run = runOf(instance, target, { pausesOften: true });
          plantIn(run, answers.at(-1));
          const problem = finish(presolve(run.problem, run.work));
          if (!meetsNeeds(problem, method)) continue;
          const found = watchBound(method.start(problem, run), run, answers);
          expect(found, `${method.name} has an answer that keeps the rows`).toBeDefined();
          if (method.name !== surrogateRelaxation.name)
            expect([found.figure, run.incumbent.isOptimal], method.name).toEqual([answers[0].figure, true]);
          tried.add(method);
        }
      }),
      { numRuns: rules === "no side rows" ? 10 : 24 },
    );
    expect(tried.size).toBe(METHODS[shape].length);
    expect(binding > 2).toBe(rules !== "no side rows");
  });
});
