import fc from "fast-check";
import { expect, it } from "vitest";
import { field } from "../../../../bench/field.js";
import { countBranching } from "../../../../src/algorithms/methods/proof/count-branching.js";
import { presolve } from "../../../../src/algorithms/presolve/presolve.js";
import { finish } from "../../../../src/base/work.js";
import { cheapest, solve, verify } from "../../../../src/index.js";
import { objectiveOf } from "../../../../src/model/objective.js";
import { solverCase } from "../../../support/files.js";
import { AWKWARD, instances } from "../../../support/instances.js";
import { bruteForce, bruteForceCost } from "../../../support/oracles.js";
import { runOf } from "../../../support/runs.js";

const manifests = (numbers) =>
  instances({ coverage: false, rules: true, least: 1, sets: 4, knapsacks: 3, numbers }).map((instance) => ({
    ...instance,
    items: instance.items.map((item, at) => ({ ...item, count: item.required ? 1 : 1 + (at % 3) })),
  }));

it.each([undefined, 30])(
  "integer branching alone finds the optimum and never bounds it away, with the target %s",
  (target) => {
    let trees = 0;
    fc.assert(
      fc.property(manifests(), (instance) => {
        const run = runOf(instance, target, { pausesOften: true });
        const { problem, incumbent, work } = run;
        const optimum = target ? bruteForceCost(instance, target) : bruteForce(instance);
        fc.pre(optimum !== null && !incumbent.isOptimal);
        const figure = (objective) => objectiveOf(problem).unscaled(problem, objective);
        const sign = target ? -1 : 1;
        for (const _ of countBranching.start(finish(presolve(problem, work)), run))
          expect(sign * figure(incumbent.bound)).toBeGreaterThanOrEqual(sign * optimum);
        expect([figure(incumbent.objective), incumbent.isOptimal]).toEqual([optimum, true]);
        trees += Number(work.counts.nodes > 2);
      }),
      { numRuns: 200 },
    );
    expect(trees).toBeGreaterThan(20);
  },
);

it("copies with long decimals are solved exactly", () => {
  fc.assert(
    fc.property(manifests(AWKWARD), (instance) => {
      const optimum = bruteForce(instance);
      expect(solve(instance)).toMatchObject(
        optimum === null ? { status: "infeasible" } : { status: "optimal", value: optimum },
      );
    }),
    { numRuns: 150 },
  );
});

// HiGHS gives the same optima, except for the long capacity, which its tolerance lets it overfill.
it.each([
  ["cliff-long-capacity", 11],
  ["cliff-long-profit", 3.9999999999999996],
  ["cliff-count-resources", 39],
  ["cliff-count-wide-gap", 223646660249],
  ["cliff-count-misses-optimum", 464633872768],
  ["cliff-count-clusters", 4646],
])("%s is proved with little work", (name, value) => {
  expect(solve(solverCase(name), { workLimit: 2e7 })).toMatchObject({ status: "optimal", value });
});

it("fifteen copies of a long cost are proved the cheapest", () => {
  expect(cheapest(solverCase("cliff-long-cost"), { target: 15, workLimit: 2e7 })).toMatchObject({
    status: "optimal",
    value: 15,
  });
});

it("bundles of many copies are dealt out to the knapsacks", () => {
  const { items, ...rest } = field("manifest", 6, 2);
  const instance = { ...rest, items: items.map((item) => ({ ...item, count: 400 })) };
  const singles = { ...rest, items: items.map((item) => ({ ...item, count: 100 })) };
  const result = solve(instance);
  expect([result.status, result.value, verify(instance, result).ok]).toEqual(["optimal", solve(singles).value, true]);
});

it("a gap below 1e-12 ends a run that could not close it", () => {
  // Forty profits that differ only in their last digits are equal on the solver's scale.
  const items = Array.from({ length: 40 }, (_, id) => ({ id, cost: 1, profit: 1 / 3 + id * 2 ** -54 }));
  const result = solve({ items, knapsacks: [{ id: "k", capacity: 20 }] }, { timeLimit: Infinity });
  expect(result).toMatchObject({ status: "feasible", stoppedBy: "gap" });
  expect(result.gap).toBeLessThan(1e-12);
});
