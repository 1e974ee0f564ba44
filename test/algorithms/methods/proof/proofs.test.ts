import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fillAndOffer } from "../../../../src/algorithms/construction/greedy.js";
import { placeRequired } from "../../../../src/algorithms/methods/feasibility/required.js";
import { runBranchAndCut } from "../../../../src/algorithms/methods/proof/branch-and-cut.js";
import { runBranchAndPrice } from "../../../../src/algorithms/methods/proof/branch-and-price.js";
import { cardinalityBranching } from "../../../../src/algorithms/methods/proof/cardinality-branching.js";
import { complementKnapsack } from "../../../../src/algorithms/methods/proof/surrogate.js";
import { packExactly } from "../../../../src/algorithms/packing/exact-packing.js";
import { solveKnapsack } from "../../../../src/algorithms/packing/knapsack.js";
import { presolve } from "../../../../src/algorithms/presolve/presolve.js";
import { Solution } from "../../../../src/algorithms/state/solution.js";
import { sequence } from "../../../../src/base/arrays.js";
import { finish, Work } from "../../../../src/base/work.js";
import { unscale } from "../../../../src/model/scale.js";
import { anyInstances, instances } from "../../../support/instances.js";
import { bruteForce, bruteForceCost } from "../../../support/oracles.js";
import { problemOf, runOf } from "../../../support/runs.js";

// In a whole run the search finds the optimum first, which would hide a proof that cuts it off.
describe.each([
  ["branching on sets", runBranchAndCut],
  ["branching on sets, for each number of them", cardinalityBranching.start],
  ["branching on patterns", runBranchAndPrice],
  ["deciding sets because the list of patterns is too long", (problem, run) => runBranchAndPrice(problem, run, 0.01)],
])("%s, with no search to help", (_, prove) => {
  it.each([
    ["as given", false],
    ["after the reductions", true],
  ])("finds and proves the optimum of a problem %s", (_, isReduced) => {
    let checkedBeforeFound = 0;
    fc.assert(
      fc.property(fc.oneof(anyInstances({ least: 1, sets: 9 }), anyInstances({ rules: true })), (instance) => {
        const run = runOf(instance, undefined, { pausesOften: true });
        const { problem, incumbent, work } = run;
        fc.pre(prove === runBranchAndCut || prove === cardinalityBranching.start || !problem.hasNamedUses);
        fc.pre(finish(placeRequired(run)) !== null && !incumbent.isOptimal);
        const optimum = bruteForce(instance);
        let leastBound = Infinity;
        for (const _ of prove(isReduced ? finish(presolve(problem, work)) : problem, run)) {
          leastBound = Math.min(leastBound, unscale(problem.profitScale, problem.valueOffset + incumbent.bound));
          // Once the optimum is found, the incumbent holds the bound up by itself.
          checkedBeforeFound += Number(unscale(problem.profitScale, problem.valueOffset + incumbent.value) < optimum);
        }
        expect(leastBound).toBeGreaterThanOrEqual(optimum);
        expect(unscale(problem.profitScale, problem.valueOffset + incumbent.value)).toBe(optimum);
        expect(incumbent.isOptimal).toBe(true);
      }),
      { numRuns: 250 },
    );
    expect(checkedBeforeFound).toBeGreaterThan(250);
  });
});

it.each([
  ["branch and cut", runBranchAndCut],
  ["leaving out the dearest sets", complementKnapsack.start],
])("%s never bounds the least cost from above", (_, prove) => {
  let proved = 0;
  const cases = fc.oneof(anyInstances({ least: 1, sets: 9 }), anyInstances({ rules: true }));
  fc.assert(
    fc.property(cases, fc.constantFrom(9, 25, 40, "100%"), (instance, target) => {
      const run = runOf(instance, target, { pausesOften: true });
      const { problem, incumbent, work } = run;
      const base = finish(placeRequired(run));
      fc.pre(base !== null && (prove === runBranchAndCut || problem.disjoint));
      finish(
        fillAndOffer(Solution.from(problem, base), incumbent, work, {
          size: problem.cost.map((cost) => 1 / (cost + 1)),
        }),
      );
      fc.pre(incumbent.hasAnswer);
      const least = bruteForceCost(instance, unscale(problem.profitScale, problem.valueOffset + problem.target));
      for (const _ of prove(finish(presolve(problem, work)), run)) expect(-incumbent.bound).toBeLessThanOrEqual(least);
      expect(-incumbent.bound).toBeLessThanOrEqual(least);
      if (prove === runBranchAndCut) expect([0 - incumbent.objective, incumbent.isOptimal]).toEqual([least, true]);
      proved += Number(incumbent.isOptimal);
    }),
    { numRuns: 400 },
  );
  expect(proved).toBeGreaterThan(200);
});

it("exact packing agrees with brute force", () => {
  const verdicts = new Set();
  fc.assert(
    fc.property(instances({ coverage: false, rules: true, least: 1, sets: 6, knapsacks: 5 }), (given) => {
      const instance = {
        ...given,
        items: given.items.map((item) => ({ ...item, excluded: false, existing: false, required: true })),
      };
      const problem = problemOf(instance);
      const fits = finish(packExactly(problem, sequence(problem.setCount), new Work())) !== "infeasible";
      expect(fits).toBe(bruteForce(instance) !== null);
      verdicts.add(fits);
    }),
    { numRuns: 1500 },
  );
  expect(verdicts.size).toBe(2);
});

describe("the 0-1 knapsack", () => {
  const item = fc.tuple(fc.integer({ min: 0, max: 90 }), fc.integer({ min: 0, max: 12 }));
  const cases = fc.tuple(fc.array(item, { maxLength: 60, size: "max" }), fc.integer({ min: 0, max: 1200 }));
  const run = ([items, capacity], width) => {
    const costs = Float64Array.from(items, ([cost]) => cost);
    const profits = Float64Array.from(items, ([cost, extra]) => cost + extra);
    const table = new Array(capacity + 1).fill(0);
    for (const [j, cost] of costs.entries()) {
      for (let room = capacity; room >= cost; room--)
        table[room] = Math.max(table[room], table[room - cost] + profits[j]);
    }
    const answer = finish(solveKnapsack(costs, profits, capacity, width, new Work()));
    const total = (values) => answer.chosen.reduce((sum, j) => sum + values[j], 0);
    expect(total(costs)).toBeLessThanOrEqual(capacity);
    expect(total(profits)).toBe(answer.value);
    return { ...answer, optimum: table[capacity] };
  };

  it("equals the textbook table", () => {
    fc.assert(
      fc.property(cases, (given) => {
        const { value, bound, optimum } = run(given, 1e5);
        expect([value, bound]).toEqual([optimum, optimum]);
      }),
      { numRuns: 300 },
    );
  });

  it("keeps a valid bound when it has to drop states", () => {
    let unproved = 0;
    fc.assert(
      fc.property(cases, (given) => {
        const { value, bound, optimum } = run(given, 3);
        expect(bound).toBeGreaterThanOrEqual(optimum);
        unproved += Number(value < bound);
      }),
      { numRuns: 300 },
    );
    expect(unproved).toBeGreaterThan(10);
  });
});
