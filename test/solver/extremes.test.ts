import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cheapest, explain, solve, verify } from "../../src/index.js";
import { expectSound } from "../support/checks.js";
import { solverCase } from "../support/files.js";
import { AWKWARD, anyInstances } from "../support/instances.js";
import { bruteForce, bruteForceCost } from "../support/oracles.js";

describe("the default target", () => {
  it("counts every copy, however the copies are bundled", () => {
    expect(cheapest(solverCase("default-target-bundles"))).toMatchObject({ status: "infeasible", target: 2047 });
  });

  it("leaves out a set that fits none of many knapsacks", () => {
    expect(cheapest(solverCase("default-target-64-knapsacks"))).toMatchObject({
      status: "optimal",
      target: 1,
      cost: 1,
    });
  });

  it("leaves out a set that fits only once its cost is rounded", () => {
    const items = [
      { id: "a", cost: 1.0000000000000002, profit: 5 },
      { id: "b", cost: 1 / 3, profit: 1 },
    ];
    expect(cheapest({ items, knapsacks: [{ id: "k", capacity: 1 }] })).toMatchObject({ status: "optimal", target: 1 });
  });
});

describe("prices outside the range of numbers", () => {
  it("leave a certificate that verifies", () => {
    const [most, least] = ["price-overflow", "price-overflow-cheapest"].map(solverCase);
    expectSound(most, solve(most), 6e200);
    const result = cheapest(least, { target: 5e-200 });
    expect([result.cost, verify(least, result).problems]).toEqual([3e200, []]);
  });

  it("never reach a result as Infinity or NaN", () => {
    const numbers = [1e-200, 1e-160 / 3, 1e150, 1e200].map((unit) => (n) => n * unit);
    const finiteOnly = (key, value) => {
      if (typeof value === "number") expect([key, Number.isFinite(value)]).toEqual([key, true]);
      return value;
    };
    fc.assert(
      fc.property(anyInstances({ rules: true, numbers, sets: 5 }), (instance) => {
        for (const result of [solve(instance), cheapest(instance, { target: "40%" })])
          expect(verify(instance, JSON.parse(JSON.stringify(result, finiteOnly))).problems).toEqual([]);
      }),
      { numRuns: 150 },
    );
  });
});

it("a limit is tight when a set misses it by less than a number can show", () => {
  const instance = solverCase("explain-tight");
  expect(explain(instance, solve(instance)).tight).toMatchObject([{ owner: "k", resource: "cost" }]);
});

describe("the history", () => {
  it("has the exact cost of a set that is below the scale's unit", () => {
    expect(cheapest(solverCase("history-bound"), { target: 1 }).stats.history.at(-1)).toMatchObject({
      cost: 1e-20,
      bound: 1e-20,
    });
  });

  it("ends at the result, and none of its bounds is on the wrong side", () => {
    fc.assert(
      fc.property(anyInstances({ numbers: AWKWARD, least: 1, sets: 6 }), (instance) => {
        const [most, least] = [solve(instance), cheapest(instance, { target: "30%" })];
        expect(most.stats.history.at(-1)).toMatchObject({ value: most.value, bound: most.upperBound });
        expect(Math.min(...most.stats.history.map(({ bound }) => bound))).toBeGreaterThanOrEqual(bruteForce(instance));
        if (least.status !== "optimal") return;
        expect(least.stats.history.at(-1)).toMatchObject({
          value: least.value,
          cost: least.cost,
          bound: least.lowerBound,
        });
        expect(Math.max(...least.stats.history.map(({ bound }) => bound))).toBeLessThanOrEqual(
          bruteForceCost(instance, least.target),
        );
      }),
      { numRuns: 200 },
    );
  });
});
