import { expect, it } from "vitest";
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

it("runs on a map only where the costs are unequal", () => {
  const applies = (family) => {
    const run = runOf(field(family, 200, 1));
    return coreSearch.appliesTo(structureOf(run.problem, run), run);
  };
  expect(["districts", "clinics"].map(applies)).toEqual([true, false]);
});
