import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cheapest, solve, verify } from "../../src/index.js";
import { solverCase } from "../support/files.js";
import { AWKWARD, anyInstances } from "../support/instances.js";
import { bruteForce, bruteForceCost } from "../support/oracles.js";

it.each([
  ["verify-forged-prices", /prove only 0/],
  ["verify-no-upper-bound", /prove only 6/],
  ["verify-search-claim", /alternatives\[0\] is an answer with the value 6/],
  ["verify-false-infeasible", /prove only 2/],
  ["verify-tolerance", /proves? only 10000000009/],
])("rejects %s", (name, message) => {
  const { instance, result } = solverCase(name);
  const { ok, problems, statusProved } = verify(instance, result);
  expect([ok, statusProved]).toEqual([false, false]);
  expect(problems.join("\n")).toMatch(message);
});

const twins = {
  items: ["a", "b"].map((id) => ({ id, cost: 2, profit: 3 })),
  knapsacks: [{ id: "k", capacity: 4 }],
};
const holding = (...sets) => ({ knapsacks: [{ id: "k", sets }] });
const honest = { bound: 6, boundSource: "prices", itemPrices: null, costPrices: [0], slotPrices: null };
const searched = { ...honest, boundSource: "search" };

it.each([
  ["optimal without a bound", { status: "optimal", certificate: honest }, /status: is optimal/],
  ["a gap without a bound", { gap: 0, certificate: honest }, /gap: is 0/],
  ["a gap that is a little too small", { upperBound: 6, gap: 0.4999999999 }, /gap/],
  ["a bound below an alternative", { upperBound: 5, alternatives: [holding("a", "b")] }, /upperBound: is 5/],
  ["infeasible beside its own answer", { status: "infeasible" }, /hold an answer/],
  ["an unknown source", { certificate: { ...honest, boundSource: "trust" } }, /boundSource/],
])("rejects %s", (_, claims, message) => {
  expect(verify(twins, { ...holding("a"), ...claims }).problems.join("\n")).toMatch(message);
});

it("accepts a claim that rests on a search, and says that it is not proved", () => {
  expect(verify(twins, { ...holding("a"), status: "optimal", upperBound: 3, certificate: searched })).toMatchObject({
    ok: true,
    statusProved: false,
  });
  expect(verify(twins, solve(twins))).toMatchObject({ ok: true, statusProved: true });
  expect(verify(twins, cheapest(twins, { target: 7 }))).toMatchObject({ ok: true, statusProved: true });
});

describe("whatever the prices", () => {
  const cases = anyInstances({ rules: true, numbers: AWKWARD, sets: 6 });
  const factor = fc.constantFrom(1, 1, 0, 1 - 1e-15, 1 + 1e-15, 0.5, 3, 1e17);
  const distorted = ({ certificate, ...result }, [a, b]) => ({
    ...result,
    certificate: {
      ...certificate,
      targetPrice: a * certificate.targetPrice,
      itemPrices: certificate.itemPrices?.map((price) => a * price),
      costPrices: certificate.costPrices.map((price) => b * price),
    },
  });

  it("the certified bound holds, and a proved status is true", () => {
    const proved = new Set();
    fc.assert(
      fc.property(cases, fc.tuple(factor, factor), (instance, factors) => {
        const optimum = bruteForce(instance);
        const result = solve(instance, { algorithm: "greedy" });
        const { certifiedBound } = verify(instance, distorted(result, factors));
        expect(certifiedBound).toBeGreaterThanOrEqual(optimum ?? 0);
        for (const status of ["optimal", "infeasible"]) {
          const claim = {
            status,
            knapsacks: status === "optimal" ? result.knapsacks : [],
            certificate: result.certificate,
          };
          if (!verify(instance, claim).statusProved) continue;
          expect(optimum).toBe(status === "optimal" ? result.value : null);
          proved.add(status);
        }
      }),
      { numRuns: 400 },
    );
    expect(proved.size).toBe(2);
  });

  it("the certified cost is never above the least cost", () => {
    let positive = 0;
    fc.assert(
      fc.property(cases, fc.tuple(factor, factor), (instance, factors) => {
        const result = cheapest(instance, { target: "40%" });
        const least = bruteForceCost(instance, result.target);
        const { certifiedBound } = verify(instance, distorted(result, factors));
        expect(certifiedBound).toBeLessThanOrEqual(least ?? Infinity);
        positive += Number(least !== null && certifiedBound > 0);
      }),
      { numRuns: 400 },
    );
    expect(positive).toBeGreaterThan(5);
  });
});
