import { expect, it } from "vitest";
import { everyday } from "../../../../bench/everyday/families.js";
import { field } from "../../../../bench/field.js";
import { greedy } from "../../../../src/algorithms/construction/greedy.js";
import { structureOf } from "../../../../src/algorithms/engine/method.js";
import { startRelaxation } from "../../../../src/algorithms/methods/proof/relaxation-methods.js";
import { coreSearch } from "../../../../src/algorithms/methods/search/core-search.js";
import { finish, within } from "../../../../src/base/work.js";
import { emptyAssignment } from "../../../../src/model/problem.js";
import { runOf } from "../../../support/runs.js";

it("improves greedy's answer under several budgets, and claims no bound from its cores", () => {
  const run = runOf(field("districts", 200, 1));
  const { problem, incumbent, work } = run;
  finish(greedy(problem, emptyAssignment(problem), incumbent, work));
  finish(startRelaxation(run).approximate(1e-3));
  const { objective, bound } = incumbent;
  finish(within(coreSearch.start(problem, run), work, 1e7));
  expect(incumbent.objective).toBeGreaterThan(objective + (bound - objective) / 2);
  expect(incumbent.bound).toBe(bound);
});

it.each([
  ["a map with unequal costs", true, () => runOf(field("districts", 200, 1))],
  ["a map with equal costs", false, () => runOf(field("clinics", 200, 1))],
  [
    "an assignment",
    true,
    () => runOf({ ...everyday("assignment", 150, 1).instance, knapsacks: [{ id: "all", capacity: 1e4 }] }, 30),
  ],
  ["a plain knapsack", false, () => runOf(everyday("correlated", 150, 1).instance)],
])("whether it applies to %s is %s", (_, applies, makeRun) => {
  const run = makeRun();
  expect(run.problem.setCount).toBeGreaterThan(100);
  expect(coreSearch.appliesTo(structureOf(run.problem, run), run)).toBe(applies);
});
