import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { assign, verify } from "../../../src/index.js";
import { AWKWARD, allObjectives, assignments } from "../../support/assignments.js";

const KINDS = {
  "whole numbers": [{}, 250],
  "long decimals": [{ numbers: AWKWARD }, 120],
};

/** `optimum` is `undefined` if there is no answer. */
function expectSound(instance, result, optimum) {
  const { problems, certifiedBound } = verify(instance, JSON.parse(JSON.stringify(result)));
  expect(problems).toEqual([]);
  if (optimum === undefined) return expect(["infeasible", "unknown"]).toContain(result.status);
  expect(result.status).not.toBe("infeasible");
  expect(Math.max(result.lowerBound, certifiedBound)).toBeLessThanOrEqual(optimum);
  if (result.status === "optimal") expect(result.objective).toBe(optimum);
}

describe.each(Object.entries(KINDS))("with %s, trees, resources, rules and moves", (_, [settings, numRuns]) => {
  it("assign has the status and the objective of brute force, and its bound holds wherever it is cut", () => {
    const seen = new Set();
    fc.assert(
      fc.property(
        assignments(settings),
        fc.noBias(fc.double({ min: 0, max: 1, noNaN: true })),
        ({ instance, options }, fraction) => {
          const [optimum] = allObjectives(instance, options);
          const result = assign(instance, options);
          expectSound(instance, result, optimum);
          expect(result.objective).toBe(optimum ?? 0);
          // Where long decimals tie, the run may end on a gap that only rounding leaves open.
          if (settings.numbers && result.stoppedBy === "gap") expect(result.gap).toBeLessThan(1e-8);
          else expect(result.status).toBe(optimum === undefined ? "infeasible" : "optimal");
          seen.add(result.status).add(result.certificate.boundSource);
          expectSound(
            instance,
            assign(instance, { ...options, workLimit: Math.sqrt(fraction) * result.stats.work }),
            optimum,
          );
          expectSound(instance, assign(instance, { ...options, algorithm: "greedy" }), optimum);
        },
      ),
      { numRuns },
    );
    expect([...seen]).toEqual(expect.arrayContaining(["infeasible", "optimal", "prices", "search"]));
  });
});
