import fc from "fast-check";
import { expect, it } from "vitest";
import { fill } from "../../../../src/algorithms/construction/greedy.js";
import { Annealer } from "../../../../src/algorithms/methods/search/anneal.js";
import { Exchange } from "../../../../src/algorithms/packing/exchange.js";
import { Replacements, TabledReplacements } from "../../../../src/algorithms/state/replacements.js";
import { Solution } from "../../../../src/algorithms/state/solution.js";
import { sequence } from "../../../../src/base/arrays.js";
import { finish } from "../../../../src/base/work.js";
import { coveredProfit } from "../../../../src/model/earning/binary.js";
import { instances } from "../../../support/instances.js";
import { problemOf, runOf } from "../../../support/runs.js";

function startOf(instance) {
  const run = runOf(instance);
  const solution = Solution.from(run.problem, null);
  finish(fill(solution, run.work));
  return { ...run, solution };
}

it("the running solution's value, scores and loads equal those computed afresh", () => {
  fc.assert(
    fc.property(instances({ least: 1 }), (instance) => {
      const { problem, solution, random } = startOf(instance);
      const { knapsackOf, load } = solution.loads;
      for (let step = 0; step < 30; step++) {
        const [j, k] = [random.below(problem.setCount), random.below(problem.knapsackCount + 1) - 1];
        const predicted = solution.value + solution.coverage.score[j] * (Number(k >= 0) - Number(knapsackOf[j] >= 0));
        solution.move(j, k);
        expect([solution.value, coveredProfit(problem, knapsackOf)]).toEqual([predicted, predicted]);
      }
      expect(load.slice(0, problem.knapsackCount)).toEqual(
        problem.capacity.map((_, k) =>
          problem.cost.reduce((sum, cost, j) => sum + (knapsackOf[j] === k ? cost : 0), 0),
        ),
      );
    }),
  );
});

it("an annealing move changes the value by what it predicted", () => {
  let changes = 0;
  fc.assert(
    fc.property(instances({ least: 1, rules: true }), (instance) => {
      const { problem, solution, random } = startOf(instance);
      const annealer = new Annealer(problem, solution.loads.knapsackOf, random);
      const { chosen, placementOf } = annealer.softBudgets;
      annealer.temperature = 5;
      for (let step = 0; step < 20 && chosen.size > 0; step++) {
        const before = coveredProfit(problem, placementOf);
        const change = annealer.replace(chosen.values[random.below(chosen.size)]);
        expect(coveredProfit(problem, placementOf)).toBe(before + change);
        changes += Number(change !== 0);
      }
    }),
  );
  expect(changes).toBeGreaterThan(100);
});

it("the table of successors stays equal to what a pass finds", () => {
  const bonusesOf = (replacements, out) => {
    const found = Array.from(replacements.sets.subarray(0, replacements.find(out, 0)), (j) => [
      j,
      replacements.bonus[j],
    ]);
    replacements.bonus.fill(0);
    return new Map(found.filter(([, bonus]) => bonus > 0));
  };
  let compared = 0;
  fc.assert(
    fc.property(instances({ least: 1, sets: 10 }), (instance) => {
      const { problem, solution, random } = startOf(instance);
      const { coverage } = solution;
      const [table, pass] = [new TabledReplacements(coverage), new Replacements(coverage)];
      for (let step = 0; step < 20; step++) {
        const [out, into] = [random.below(problem.setCount), random.below(problem.setCount)];
        table.exchange(coverage.chosen[out] ? out : -1, coverage.chosen[into] ? -1 : into);
        for (const j of sequence(problem.setCount).filter((own) => coverage.chosen[own])) {
          const expected = bonusesOf(pass, j);
          expect(bonusesOf(table, j)).toEqual(expected);
          compared += expected.size;
        }
      }
    }),
  );
  expect(compared).toBeGreaterThan(1000);
});

it("a successor is listed once, also where items are worth nothing", () => {
  const problem = problemOf({
    sets: [
      { id: "chosen", items: [1, 2, 3] },
      { id: "there", items: [1, 2], existing: true },
      { id: "other", items: [1, 2, 3] },
    ],
    knapsacks: [{ id: "k", capacity: 1 }],
  });
  const replacements = new Replacements(Solution.from(problem, Int32Array.of(0, -1, -1)).coverage);
  expect(Array.from(replacements.sets.subarray(0, replacements.find(0, 0)))).toEqual([0, 2]);
});

function penaltyOf({ solution: { problem, loads, value }, softLimits, valueWeight, wanted }) {
  const overflow = (total, price, limit) =>
    total + price * Math.max(0, loads.load[limit] - problem.limits.capacity[limit]);
  return softLimits.weight.reduce(overflow, 0) + valueWeight * Math.max(0, wanted - value);
}

it("an exchange changes the penalty by what it predicted", () => {
  let changes = 0;
  fc.assert(
    fc.property(instances({ least: 1, rules: true, coverage: false }), (instance) => {
      const { problem, solution, random } = startOf(instance);
      const exchange = new Exchange(
        solution,
        sequence(problem.setCount).filter((j) => problem.usable[j]),
        random,
      );
      exchange.wanted = solution.value + 1;
      for (let step = 0; step < 40; step++) {
        const before = penaltyOf(exchange);
        const change = exchange.step();
        if (change === null) continue;
        expect(penaltyOf(exchange)).toBeCloseTo(before + change, 6);
        changes++;
      }
    }),
  );
  expect(changes).toBeGreaterThan(100);
});
