import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cheapest, nearest, solve } from "../../../src/index.js";
import { expectSound, expectSoundCost, expectSoundDistance } from "../../support/checks.js";
import { AWKWARD, gradedInstances, nearestInstances, WHOLE } from "../../support/instances.js";
import { RULES, withRules } from "../../support/rules.js";
import { bruteForceSites, withCapacities } from "../../support/sites.js";

const RUNS = Number(process.env.RUNS ?? 25);

const covering = (numbers) =>
  gradedInstances("any", { numbers, sets: 6, knapsacks: 3, least: 1 }).filter(({ sets }) => sets !== undefined);
const located = (numbers) => nearestInstances({ numbers, sets: 6, knapsacks: 3, least: 1 });

const QUESTIONS = {
  value: { instances: covering, run: solve, expectSound },
  cost: { instances: covering, run: cheapest, expectSound: expectSoundCost },
  total: { instances: located, run: nearest, expectSound: expectSoundDistance },
  worst: { instances: located, run: nearest, expectSound: expectSoundDistance },
};

describe.each(Object.keys(QUESTIONS))("sites with capacities, for the %s", (seeks) => {
  const { instances, run, expectSound: check } = QUESTIONS[seeks];
  const rules = run === nearest ? RULES.filter((rule) => rule !== "groupTargets") : RULES;

  it.each([
    ["whole", WHOLE],
    ["awkward", AWKWARD],
  ])("equal brute force with %s numbers, and the bound holds wherever a run is cut", (_, numbers) => {
    const plain = instances(numbers);
    fc.assert(
      fc.property(
        withCapacities(fc.oneof(plain, withRules(plain, rules, numbers)), numbers),
        fc.nat(400_000),
        fc.constantFrom("20%", "35%", "50%", undefined),
        (instance, workLimit, target) => {
          const question = { ...(run === nearest && { measure: seeks }), ...(run === cheapest && { target }) };
          const result = run(instance, { ...question, workLimit: 2e9 });
          const optimum = bruteForceSites(instance, seeks, result.target);
          check(instance, result, optimum);
          if (result.stoppedBy === "gap") expect(result.gap).toBeLessThan(1e-8);
          else expect(result.status).toBe(optimum === null ? "infeasible" : "optimal");
          check(instance, run(instance, { ...question, workLimit, alternatives: 2 }), optimum);
          check(instance, run(instance, { ...question, algorithm: "greedy" }), optimum);
          const again = run(instance, { ...question, workLimit: 0, start: result });
          check(instance, again, optimum);
          const figureOf = ({ value, cost, distance }) => distance ?? cost ?? value;
          if (result.status === "optimal") expect(figureOf(again)).toBe(figureOf(result));
        },
      ),
      { numRuns: RUNS, endOnFailure: true },
    );
  });
});
