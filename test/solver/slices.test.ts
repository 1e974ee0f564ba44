import { expect, it } from "vitest";
import { generate } from "../../bench/generate.js";
import { structureOf } from "../../src/algorithms/engine/method.js";
import { PORTFOLIO } from "../../src/algorithms/portfolio.js";
import { collapse } from "../../src/lp/relaxation/budgets.js";
import { CoverageProgram } from "../../src/lp/relaxation/coverage-program.js";
import { Engine } from "../../src/lp/simplex/engine.js";
import { runOf } from "../support/runs.js";

const large = generate("random", 8000);

it("the simplex pauses after factorising, and again before its first pivot", () => {
  const { problem, work } = runOf(large);
  const { program } = new CoverageProgram(problem, collapse(problem));
  const engine = new Engine(program, work);
  const task = engine.solve();
  const slices = [];
  while (engine.iterations === 0) {
    const before = work.done;
    task.next();
    slices.push(work.done - before);
  }
  const total = slices.reduce((sum, slice) => sum + slice);
  expect(Math.max(...slices)).toBeLessThan(total / 2);
});

it.each([
  { done: 0, bound: 1_000_100, runs: false },
  { done: 1e12, bound: 1_000_100, runs: true },
  { done: 1e12, bound: 1_020_000, runs: false },
])("on a large LP, the tree after $done work with the bound at $bound: $runs", ({ done, bound, runs }) => {
  const run = {
    ...runOf(large),
    incumbent: {
      objective: 1_000_000,
      bound,
      certificate: { bound },
      gap: bound / 1_000_000 - 1,
      chosenCount: 1000,
    },
  };
  run.work.done = done;
  const { share } = PORTFOLIO.find(({ name }) => name === "branch and cut");
  expect(share(structureOf(run.problem, run), run, done) > 0).toBe(runs);
});
