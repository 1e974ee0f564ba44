/** The rules between sets against brute force: each alone and mixed, for every goal and coverage, with trees and resources. */
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cheapest, nearest, solve } from "../../src/index.js";
import { expectSound, expectSoundCost, expectSoundDistance } from "../support/checks.js";
import { AWKWARD, anyInstances, gradedInstances, nearestInstances, WHOLE } from "../support/instances.js";
import { bruteForce, bruteForceCost, bruteForceDistance } from "../support/oracles.js";
import { RULES, withRules } from "../support/rules.js";

const RUNS = Number(process.env.RUNS ?? 50);

const shapes = (numbers) => [
  anyInstances({ least: 1, numbers }),
  anyInstances({ least: 1, knapsacks: 2, resources: true, numbers }),
  anyInstances({ rules: true, numbers }),
  ...["any", "best", "proportional", "threshold"].map((coverage) => gradedInstances(coverage, { least: 1, numbers })),
];
const cuts = fc.record({
  workLimit: fc.noBias(fc.nat(2e5)),
  algorithm: fc.constantFrom("auto", "auto", "greedy"),
  alternatives: fc.constantFrom(0, 2),
});
const targets = fc.noBias(fc.integer({ min: -10, max: 50 })).map((percent) => `${Math.max(0, percent)}%`);

/** A run that ends on a negligible gap has an answer that is optimal to twelve digits. */
function expectSettled(result, optimum) {
  if (result.stoppedBy === "gap") expect(result.gap).toBeLessThan(1e-9);
  else expect(result.status).toBe(optimum === null ? "infeasible" : "optimal");
  if (optimum === null) expect(result.reason).toMatch(/\w/);
}

describe.each([
  ...RULES.map((rule) => [`${rule} alone`, [rule], WHOLE, RUNS]),
  ["a mixture of rules", RULES, WHOLE, 3 * RUNS],
  ["a mixture of rules and awkward numbers", RULES, AWKWARD, 3 * RUNS],
])("with %s", (_, rules, numbers, numRuns) => {
  const instances = withRules(fc.oneof(...shapes(numbers)), rules, numbers);

  it("solve equals brute force, and its bound holds wherever a run is cut", () => {
    const statuses = new Set();
    fc.assert(
      fc.property(instances, cuts, (instance, cut) => {
        const [optimum, result] = [bruteForce(instance), solve(instance)];
        expectSound(instance, result, optimum);
        expectSettled(result, optimum);
        expectSound(instance, solve(instance, cut), optimum);
        expectSound(instance, solve(instance, { ...cut, start: result }), optimum);
        statuses.add(result.status);
      }),
      { numRuns },
    );
    expect([...statuses]).toEqual(expect.arrayContaining(["optimal", "infeasible"]));
  });

  it("cheapest does too", () => {
    fc.assert(
      fc.property(instances, targets, cuts, (instance, target, cut) => {
        const result = cheapest(instance, { target });
        const least = bruteForceCost(instance, result.target);
        expectSoundCost(instance, result, least);
        expectSettled(result, least);
        expectSoundCost(instance, cheapest(instance, { target, ...cut }), least);
      }),
      { numRuns },
    );
  });

  it("and so does nearest, where groups have no targets", () => {
    const located = nearestInstances({ numbers, sets: 7, knapsacks: 3, least: 1 });
    const own = rules.map((rule) => (rule === "groupTargets" ? "groups" : rule));
    fc.assert(
      fc.property(
        withRules(located, own, numbers),
        fc.constantFrom("total", "worst"),
        cuts,
        (instance, measure, cut) => {
          const [least, result] = [bruteForceDistance(instance, measure), nearest(instance, { measure })];
          expectSoundDistance(instance, result, least);
          expectSettled(result, least);
          expectSoundDistance(instance, nearest(instance, { measure, ...cut }), least);
        },
      ),
      { numRuns: Math.ceil(numRuns / 2) },
    );
  });
});
