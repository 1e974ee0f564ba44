import fc from "fast-check";
import { expect, it } from "vitest";
import { placeRequired } from "../../../../src/algorithms/methods/feasibility/required.js";
import { enumerateFewSets, fewSets, holdsFewSets } from "../../../../src/algorithms/methods/proof/few-sets.js";
import { finish } from "../../../../src/base/work.js";
import { meetsNeeds } from "../../../../src/model/properties.js";
import { AWKWARD, instances } from "../../../support/instances.js";
import { heldBy, ladderOf, plantIn, rankedAnswers, scattered } from "../../../support/planted.js";
import { runOf } from "../../../support/runs.js";

it.each([
  ["the most value", undefined],
  ["the least cost", 600],
])("for %s, the bound from the largest gains never prunes the one better answer", (_, target) => {
  fc.assert(
    fc.property(fc.noBias(fc.nat()), (seed) => {
      const instance = scattered(seed, { sets: 20, budget: 19 });
      const [best, second] = ladderOf(instance, target);
      fc.pre(second !== undefined);
      const run = runOf(instance, target);
      plantIn(run, second);
      finish(enumerateFewSets(run.problem, run));
      expect([run.incumbent.objective, run.incumbent.isOptimal]).toEqual([best.objective, true]);
    }),
    { numRuns: 40 },
  );
});

it("the enumeration equals brute force under every rule, and with long decimals", () => {
  const inOneKnapsack = instances({ rules: true, numbers: AWKWARD, least: 1, knapsacks: 2 }).map((instance) => ({
    ...instance,
    sets: instance.sets.map(({ onlyKnapsacks: _, ...set }) => set),
    knapsacks: instance.knapsacks.slice(0, 1),
  }));
  fc.assert(
    fc.property(inOneKnapsack, (instance) => {
      const run = runOf(instance);
      const { problem, incumbent } = run;
      fc.pre(finish(placeRequired(run)) !== null && !incumbent.isOptimal && !problem.disjoint);
      finish(enumerateFewSets(problem, run));
      const answers = rankedAnswers(instance);
      expect([heldBy(incumbent, answers).rank, incumbent.isOptimal]).toEqual([answers[0].rank, true]);
    }),
    { numRuns: 80 },
  );
});

it("applies only to one knapsack that holds few sets", () => {
  const applies = (changes) => {
    const { problem, incumbent } = runOf({ ...scattered(1, { budget: 100 }), ...changes });
    return meetsNeeds(problem, fewSets) && holdsFewSets(problem, incumbent);
  };
  const knapsacks = (...capacities) => ({ knapsacks: capacities.map((capacity, id) => ({ id, capacity })) });
  expect([{}, { maxSets: 3 }, knapsacks(16), knapsacks(8, 8)].map(applies)).toEqual([false, true, true, false]);
});
