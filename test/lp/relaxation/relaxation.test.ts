import fc from "fast-check";
import { expect, it } from "vitest";
import { FAMILIES, generate } from "../../../bench/generate.js";
import { Random } from "../../../src/base/random.js";
import { finish, Work } from "../../../src/base/work.js";
import { check } from "../../../src/check/instance.js";
import { solve, verify } from "../../../src/index.js";
import { integerModel } from "../../../src/io/models/integer-model.js";
import { solveLp } from "../../../src/lp/index.js";
import { collapse } from "../../../src/lp/relaxation/budgets.js";
import { CoverageProgram } from "../../../src/lp/relaxation/coverage-program.js";
import { lagrangianBound } from "../../../src/lp/relaxation/lagrangian-bound.js";
import { Relaxation } from "../../../src/lp/relaxation/relaxation.js";
import { unscale } from "../../../src/model/scale.js";
import { anyInstances } from "../../support/instances.js";
import { bruteForce } from "../../support/oracles.js";
import { problemOf } from "../../support/runs.js";

it("any prices give a bound", () => {
  fc.assert(
    fc.property(anyInstances({ rules: true }), fc.integer(), (instance, seed) => {
      const [problem, random] = [problemOf(instance), new Random(seed)];
      const { bound } = lagrangianBound(problem, {
        item: problem.profit.map((profit) => profit * random.unit()),
        account: Float64Array.from(problem.limits.innermost, (limit) => (limit < 0 ? 0 : 2 * random.unit())),
      });
      expect(unscale(problem.profitScale, problem.valueOffset + Math.floor(bound))).toBeGreaterThanOrEqual(
        bruteForce(instance) ?? -Infinity,
      );
    }),
    { numRuns: 500 },
  );
});

const tied = (instance) => ({
  ...instance,
  sets: instance.sets.map((set, j) => (j % 3 ? { ...set, onlyClusters: [`c${j % 2}`] } : set)),
  knapsacks: instance.knapsacks.map((knapsack, k) => (k % 2 ? { ...knapsack, maxSets: 3 } : knapsack)),
});

it.each([
  ...FAMILIES.map((family) => [family, generate(family, 300)]),
  ["sites with rules", tied(generate("sites", 300))],
])("on %s, the first-order method brackets the optimum and the warm start reaches it", (_, instance) => {
  const problem = problemOf(instance);
  const cold = solveLp(new CoverageProgram(problem, collapse(problem)).program).objective;
  const relaxation = new Relaxation(problem, new Work(), () => {});
  finish(relaxation.approximate(1e-3));
  expect(relaxation.value / cold).toBeLessThan(1 + 1e-9);
  expect(relaxation.best.bound / cold).toBeGreaterThan(1 - 1e-9);
  expect(relaxation.value / relaxation.best.bound).toBeGreaterThan(1 - 1e-3);
  finish(relaxation.solveExactly());
  expect(relaxation.optimum / cold).toBeCloseTo(1, 8);
});

it("where slots are pooled to save placements, the bound is still no lower than the natural LP", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const [{ items, knapsacks, clusters }, random] = [generate("crates", 200, seed), new Random(seed)];
      const limited = (most) => (row) => ({ ...row, maxSets: random.unit() < 0.7 ? random.below(most) : undefined });
      const instance = { items, knapsacks: knapsacks.map(limited(5)), clusters: clusters.map(limited(14)) };
      fc.pre(!collapse(problemOf(instance)).complete);
      const result = solve(instance, { workLimit: 1e7 });
      expect(verify(instance, result).problems).toEqual([]);
      expect(result.lpValue).toBeNull();
      expect(result.certificate.bound + 1).toBeGreaterThan(solveLp(integerModel(check(instance)).program).objective);
    }),
    { numRuns: 4 },
  );
});

it("a binding maxSets does not derail the search", () => {
  const instance = { ...generate("crates", 300), maxSets: 120 };
  expect(solve(instance, { workLimit: 6e7 }).gap).toBeLessThan(0.01);
});
