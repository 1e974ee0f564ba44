import fc from "fast-check";
import { expect, it } from "vitest";
import { TabuSearch } from "../../../../src/algorithms/methods/search/tabu.js";
import { Loads } from "../../../../src/algorithms/state/loads.js";
import { Random } from "../../../../src/base/random.js";
import { finish, Work } from "../../../../src/base/work.js";
import { solve } from "../../../../src/index.js";
import { cardinalityLps } from "../../../../src/lp/relaxation/cardinality.js";
import { coveredProfit } from "../../../../src/model/earning/binary.js";
import { bruteForce } from "../../../support/oracles.js";
import { problemOf } from "../../../support/runs.js";

const amount = fc.integer({ min: 1, max: 30 });
const multidimensional = fc
  .array(fc.tuple(amount, amount, amount, amount), { minLength: 4, maxLength: 10 })
  .map((rows) => ({
    items: rows.map(([profit, cost, a, b], id) => ({ id, profit, cost, uses: { a, b } })),
    knapsacks: [{ id: "k", capacity: 8 * rows.length, limits: { a: 7 * rows.length } }],
    limits: { b: 9 * rows.length },
  }));

it("keeps its value and its verdict in step with a count from scratch", () => {
  const verdicts = new Set();
  fc.assert(
    fc.property(multidimensional, (instance) => {
      const problem = problemOf(instance);
      fc.pre(!problem.usable.includes(0));
      for (const slice of finish(cardinalityLps(problem, 1, new Work()))) {
        const search = new TabuSearch(problem, slice, new Int32Array(2 ** 15), new Random(1));
        for (let step = 0; step < 10 && search.step(0); step++) {
          expect(search.value).toBe(coveredProfit(problem, search.assignment()));
          expect(search.isFeasible).toBe(new Loads(problem).adopt(search.assignment()));
          verdicts.add(search.isFeasible);
        }
      }
    }),
    { numRuns: 60 },
  );
  expect(verdicts.size).toBe(2);
});

it("one knapsack with several resources is solved to proof", () => {
  fc.assert(
    fc.property(multidimensional, (instance) => {
      expect(solve(instance)).toMatchObject({ status: "optimal", value: bruteForce(instance) });
    }),
    { numRuns: 100 },
  );
});
