/** The steps of a proof that only prerequisites and group rows reach, with a known optimum that the heuristics cannot supply. */
import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { runBranchAndCut } from "../../../../src/algorithms/methods/proof/branch-and-cut.js";
import { extendedRelaxation } from "../../../../src/algorithms/methods/proof/extended-relaxation.js";
import { lpNeighbourhoods } from "../../../../src/algorithms/methods/search/lp-neighbourhoods.js";
import { presolve } from "../../../../src/algorithms/presolve/presolve.js";
import { finish, within } from "../../../../src/base/work.js";
import { readMps, writeMps } from "../../../../src/io/index.js";
import { solveLp } from "../../../../src/lp/index.js";
import { collapse } from "../../../../src/lp/relaxation/budgets.js";
import { Pdhg } from "../../../../src/lp/relaxation/pdhg.js";
import { deafRun, discs, rankedAnswers, runnerUp, watchBound } from "../../../support/planted.js";
import { runOf } from "../../../support/runs.js";

afterEach(() => vi.restoreAllMocks());

/** With these, a dozen sets take the paths of thousands. */
const LOWERED = { coldStartNonzeros: 0, maxSetsWithoutCuts: 0, treeAllowance: 0.02, restartFraction: 0.95 };
const seeds = fc.noBias(fc.nat());
const targets = fc.noBias(fc.constantFrom(undefined, 500));

/** Masts that each need the hub of their half of the map. A hub covers nothing. */
function mastsWithHubs(seed) {
  const { items, sets, knapsacks } = discs(seed, { sets: 10, items: 40, radius: 0.35, budget: 26 });
  const masts = sets.map((set) => ({ ...set, requires: [items[set.id].x < 0.5 ? "west" : "east"] }));
  return { items, sets: [...masts, ...["west", "east"].map((id) => ({ id, cost: 8, items: [] }))], knapsacks };
}

/** Two groups that must each earn this share. The targets are whole amounts, so the solver does not round them. */
function districts(seed, options = { sets: 11, items: 40, radius: 0.28, budget: 17 }, share = 0.45) {
  const { items: points, ...rest } = discs(seed, options);
  const items = points.map((item) => ({ ...item, group: item.x < 0.25 ? "edge" : "rest" }));
  const totals = {};
  for (const { group, profit } of items) totals[group] = (totals[group] ?? 0) + profit;
  const targets = Object.entries(totals).map(([group, total]) => [group, Math.ceil(share * total)]);
  return { ...rest, items, groupTargets: Object.fromEntries(targets) };
}

const relaxedOptimum = (instance, options) => solveLp(readMps(writeMps(instance, options)).program).objective;

it.each([
  ["prerequisites", mastsWithHubs],
  ["group rows", districts],
])("with %s, no reduction, cut, fixing or pruning removes the optimum", (_, instanceOf) => {
  let runsWithCuts = 0;
  fc.assert(
    fc.property(seeds, targets, (seed, target) => {
      const instance = instanceOf(seed);
      const answers = rankedAnswers(instance, target);
      fc.pre(runnerUp(answers) !== undefined);
      const { run, plant } = deafRun(instance, target, LOWERED);
      plant(seed % 2 ? runnerUp(answers) : answers.at(-1));
      const found = watchBound(runBranchAndCut(finish(presolve(run.problem, run.work)), run), run, answers);
      expect([found.figure, run.incumbent.isOptimal]).toEqual([answers[0].figure, true]);
      runsWithCuts += Number(run.work.counts.cuts > 0);
    }),
    { numRuns: 30 },
  );
  expect(runsWithCuts).toBeGreaterThan(2);
});

it("the extended relaxation keeps the optimum, and is sharper than the plain one", () => {
  let sharper = 0;
  fc.assert(
    fc.property(seeds, targets, (seed, target) => {
      const instance = mastsWithHubs(seed);
      const answers = rankedAnswers(instance, target);
      fc.pre(runnerUp(answers) !== undefined);
      const { run, plant } = deafRun(instance, target, {});
      plant(runnerUp(answers));
      watchBound(extendedRelaxation.start(run.problem, run), run, answers);
      if (target === undefined) sharper += Number(run.incumbent.bound < relaxedOptimum(instance) - 1);
    }),
    { numRuns: 24 },
  );
  expect(sharper).toBeGreaterThan(2);
});

it("the bound of the LP neighbourhood search keeps the optimum", () => {
  fc.assert(
    fc.property(seeds, targets, (seed, target) => {
      const instance = mastsWithHubs(seed);
      const answers = rankedAnswers(instance, target);
      fc.pre(runnerUp(answers) !== undefined);
      const { run, plant } = deafRun(instance, target, {});
      plant(runnerUp(answers));
      const before = run.incumbent.bound;
      watchBound(within(lpNeighbourhoods.start(run.problem, run), run.work, 1e6), run, answers);
      expect(run.incumbent.bound).toBeLessThan(before);
    }),
    { numRuns: 16 },
  );
});

it.each([undefined, 6000])(
  "with group rows and the target %s, PDHG's bound nears the LP's optimum from the safe side",
  (target) => {
    for (const seed of [1, 2, 3]) {
      const instance = districts(seed, { sets: 120, items: 400, radius: 0.1, budget: 75 }, 0.62);
      const { problem, work } = runOf(instance, target);
      const method = new Pdhg(problem, collapse(problem), 100, work);
      for (let round = 0; round < 200 && method.gap > 1e-4; round++) finish(method.round());
      // The numbers have no common divisor, so the scaled units are the instance's own.
      const ratio = Math.abs(method.best.bound) / relaxedOptimum(instance, { target });
      const excess = target === undefined ? ratio - 1 : 1 - ratio;
      expect(excess).toBeGreaterThan(-1e-9);
      expect(excess).toBeLessThan(5e-3);
    }
  },
);
