/** The multiplier of the target row, as the first-order methods find it, and the reduced-cost fixing that rests on it. */
import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { runBranchAndCut } from "../../../../src/algorithms/methods/proof/branch-and-cut.js";
import { startRelaxation } from "../../../../src/algorithms/methods/proof/relaxation-methods.js";
import { coreOf } from "../../../../src/algorithms/presolve/core.js";
import { Random } from "../../../../src/base/random.js";
import { finish } from "../../../../src/base/work.js";
import { TargetRelaxation } from "../../../../src/lp/relaxation/target-relaxation.js";
import { deafRun, rankedAnswers, runnerUp, scattered, watchBound } from "../../../support/planted.js";

afterEach(() => vi.restoreAllMocks());

function instanceOf(seed, coverage) {
  const random = new Random(seed);
  const { items, sets } = scattered(seed, { sets: 8, items: 14, density: 0.35 });
  const amount = () => (coverage === "best" ? (1 + random.below(10)) / 10 : 1 + random.below(4));
  const hasNeeds = coverage === "proportional" || coverage === "threshold";
  return {
    coverage,
    items: items.map((item) => ({ ...item, need: hasNeeds ? 2 + 2 * random.below(2) : undefined })),
    sets: sets.map((set) => ({
      ...set,
      cost: 20 + random.below(80),
      amounts: coverage === "any" ? undefined : set.items.map(amount),
    })),
    // In half of the instances, a second limit has a multiplier beside the target's.
    knapsacks: [{ id: "k", capacity: 300, maxSets: seed % 2 ? 3 : 5 }],
  };
}

it.each([
  ["best", 16],
  ["any", 8],
  ["proportional", 8],
  ["threshold", 8],
])("under %s, the target's dual keeps the cheapest answer in its bound and in its core", (coverage, numRuns) => {
  let [fixedSets, sharpened] = [0, 0];
  fc.assert(
    fc.property(fc.noBias(fc.nat()), (seed) => {
      const instance = instanceOf(seed, coverage);
      const target = Math.floor(0.7 * rankedAnswers(instance)[0].figure);
      const answers = rankedAnswers(instance, target);
      fc.pre(runnerUp(answers) !== undefined);
      const { run, plant } = deafRun(instance, target);
      const { problem, incumbent } = run;
      plant(runnerUp(answers));
      const relaxation = startRelaxation(run, TargetRelaxation);
      relaxation.knownAnswer = incumbent.entries[0].assignment;
      relaxation.byGreedy();
      const first = incumbent.bound;
      watchBound(relaxation.approximate(1e-4, { maxRounds: 40 }), run, answers);
      sharpened += Number(incumbent.bound < first);

      // Fixing rests on this: each chosen set with a negative reduced cost lowers the bound by that much.
      const { bound, reducedCost } = incumbent.certificate;
      const boundWith = (selection) => selection.reduce((left, j) => left + Math.min(0, reducedCost[j]), bound);
      expect(answers.filter(({ figure, selection }) => boundWith(selection) < -figure - 1e-6)).toEqual([]);
      const core = finish(coreOf(problem, run));
      expect([...core.origin]).toEqual(expect.arrayContaining(answers[0].selection));
      fixedSets += problem.setCount - core.setCount;
      const found = watchBound(runBranchAndCut(core, run), run, answers);
      expect([found.figure, incumbent.isOptimal]).toEqual([answers[0].figure, true]);
    }),
    { numRuns },
  );
  expect(sharpened).toBeGreaterThan(numRuns / 2);
  expect(fixedSets).toBeGreaterThan(0);
});
