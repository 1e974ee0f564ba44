import fc from "fast-check";
import { expect, it } from "vitest";
import { PatternSearch } from "../../../../src/algorithms/formulations/patterns/pricing.js";
import { runBranchAndPrice } from "../../../../src/algorithms/methods/proof/branch-and-price.js";
import { Loads } from "../../../../src/algorithms/state/loads.js";
import { Random } from "../../../../src/base/random.js";
import { finish, Work } from "../../../../src/base/work.js";
import { solve } from "../../../../src/index.js";
import { unscale } from "../../../../src/model/scale.js";
import { textOf } from "../../../support/files.js";
import { bruteForce } from "../../../support/oracles.js";
import { problemOf, runOf } from "../../../support/runs.js";

/** Trucks that hold two or three orders by volume or by weight. They often differ in just one limit, or in what may go into them. */
function trucks(seed) {
  const random = new Random(seed);
  const pick = (...values) => values[random.below(values.length)];
  // The larger unit makes the pricing tables round.
  const unit = pick(1, 1, 997);
  const items = Array.from({ length: 8 }, (_, j) => ({
    id: `o${j}`,
    profit: 10 + random.below(40),
    cost: 3 + random.below(8),
    uses: { kg: unit * 2 + random.below(unit * 9), ...pick({}, {}, { cold: 1 }), ...pick({}, {}, { fee: 3 }) },
    ...pick({}, {}, {}, {}, { onlyKnapsacks: ["t0", "t2"] }),
  }));
  const knapsacks = ["t0", "t1", "t2"].map((id) => ({
    id,
    capacity: pick(15, 15, 19),
    limits: pick({ kg: unit * 14 }, { kg: unit * 14 }, { kg: unit * 18, cold: 1 }, {}),
    ...pick({}, {}, { maxSets: 2 }),
    ...pick({}, { cluster: "yard" }),
  }));
  const clusters = [
    { id: "yard", capacity: pick(22, 99), limits: pick({ kg: unit * 20 }, {}), ...pick({}, { maxSets: 3 }) },
  ];
  return { items, knapsacks, clusters, limits: pick({}, { fee: 4 }, { kg: unit * 33 }) };
}
const seeds = fc.noBias(fc.nat());

it("pricing lists just the patterns that fit and reach the threshold, and the same for twins", () => {
  let twins = 0;
  fc.assert(
    fc.property(seeds, (seed) => {
      const problem = problemOf(trucks(seed));
      const random = new Random(seed);
      const worth = Array.from(problem.cost, () => random.below(20) - 4);
      const threshold = random.below(25);
      const search = new PatternSearch(problem, new Work());
      search.setWorth((j) => worth[j]);
      const listed = [0, 1, 2].map((k) => {
        const masks = [];
        const visit = (sets) => masks.push(sets.reduce((mask, j) => mask | (1 << j), 0)) && threshold;
        finish(search.search(k, threshold, visit));
        return masks.sort((a, b) => a - b);
      });
      for (const [k, masks] of listed.entries()) {
        const qualifies = (mask) => {
          const sets = [...worth.keys()].filter((j) => mask & (1 << j));
          const loads = new Loads(problem);
          for (const j of sets) {
            if (!loads.canAssign(j, k)) return false;
            loads.assign(j, k);
          }
          return sets.reduce((total, j) => total + worth[j], 0) >= threshold;
        };
        expect(masks).toEqual(Array.from({ length: 255 }, (_, at) => at + 1).filter(qualifies));
        expect(masks).toEqual(listed[search.twinOf[k]]);
        twins += Number(search.twinOf[k] !== k);
      }
    }),
    { numRuns: 200 },
  );
  expect(twins).toBeGreaterThan(10);
});

it.each([60, 0.2])("branch and price alone keeps the optimum under several resources (first list %s)", (firstList) => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const instance = trucks(seed);
      const run = runOf(instance, undefined, { pausesOften: true });
      const { problem, incumbent } = run;
      const optimum = bruteForce(instance);
      const real = (value) => unscale(problem.profitScale, problem.valueOffset + value);
      let lowest = Infinity;
      for (const _ of runBranchAndPrice(problem, run, firstList)) lowest = Math.min(lowest, real(incumbent.bound));
      expect([lowest >= optimum, real(incumbent.value), incumbent.isOptimal]).toEqual([true, optimum, true]);
    }),
    { numRuns: 120 },
  );
});

it("proves eight trucks with a volume and a weight limit within little work", () => {
  const instance = JSON.parse(textOf("test/fixtures/solver/two-resources-eight-trucks.json"));
  expect(solve(instance, { workLimit: 5e7 })).toMatchObject({ status: "optimal", value: 61_500 });
});
