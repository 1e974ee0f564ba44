import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { Master } from "../../../../src/algorithms/formulations/patterns/master.js";
import { runBranchAndPrice } from "../../../../src/algorithms/methods/proof/branch-and-price.js";
import { patternDiving } from "../../../../src/algorithms/methods/proof/pattern-diving.js";
import { sequence } from "../../../../src/base/arrays.js";
import { finish } from "../../../../src/base/work.js";
import { unscale } from "../../../../src/model/scale.js";
import { bruteForce } from "../../../support/oracles.js";
import { runOf } from "../../../support/runs.js";

afterEach(() => vi.restoreAllMocks());

const multipleKnapsack = (costs, profitOf, capacities) => ({
  items: costs.map((cost, j) => ({ id: `i${j}`, cost, profit: profitOf(cost) })),
  knapsacks: capacities.map((capacity, k) => ({ id: `k${k}`, capacity })),
});
const between = (min, max, minLength, maxLength) => fc.array(fc.integer({ min, max }), { minLength, maxLength });

// The optimum is seldom on the side that the estimate calls weak, so a false estimate is what tests that side.
it.each([
  ["its own estimates", null],
  ["an estimate that always prefers fewer", () => -Infinity],
  ["an estimate that always prefers more", ([least]) => (least > 0 ? Infinity : -Infinity)],
])("deciding the number of sets by %s keeps the optimum", (_, estimate) => {
  const estimates = vi.spyOn(Master.prototype, "estimateWith");
  if (estimate)
    estimates.mockImplementation(function* (count) {
      yield;
      return estimate(count);
    });
  const decisions = vi.spyOn(Master.prototype, "decideCount");
  const cases = fc.tuple(between(21, 70, 7, 8), fc.constantFrom(-20, 10, 60), between(70, 140, 2, 3));
  fc.assert(
    fc.property(cases, ([costs, constant, capacities]) => {
      const instance = multipleKnapsack(costs, (cost) => cost + constant, capacities);
      const run = runOf(instance);
      const { problem, incumbent } = run;
      const optimum = bruteForce(instance);
      const real = (value) => unscale(problem.profitScale, problem.valueOffset + value);
      for (const _ of runBranchAndPrice(problem, run)) expect(real(incumbent.bound)).toBeGreaterThanOrEqual(optimum);
      expect([real(incumbent.value), incumbent.isOptimal]).toEqual([optimum, true]);
    }),
    { numRuns: 300 },
  );
  // A true estimate decides twice, and a branch four times.
  const branches = (decisions.mock.calls.length - (estimate ? 0 : 2 * estimates.mock.calls.length)) / 4;
  expect(branches).toBeGreaterThan(10);
});

function runWithChoice(instance, count) {
  const run = runOf(instance);
  run.hints.surrogateSelection = [{ sets: sequence(count), knapsacks: sequence(run.problem.knapsackCount) }];
  return run;
}

it("dives pack a choice that fills every knapsack exactly", () => {
  const loads = fc.array(between(100, 999, 3, 3), { minLength: 8, maxLength: 8 });
  fc.assert(
    fc.property(loads, (planted) => {
      const capacities = planted.map(([a, b, c]) => a + b + c);
      const run = runWithChoice(
        multipleKnapsack(planted.flat(), (cost) => cost, capacities),
        24,
      );
      finish(patternDiving.start(run.problem, run));
      expect(run.incumbent.chosenCount).toBe(24);
    }),
    { numRuns: 20 },
  );
});

it("a choice's own bound is not taken for the problem's", () => {
  const run = runWithChoice(
    multipleKnapsack([5, 6, 7, 9, 10], (cost) => cost, [10, 9]),
    3,
  );
  const before = run.incumbent.bound;
  finish(patternDiving.start(run.problem, run));
  expect(run.incumbent.bound).toBe(before);
});
