import fc from "fast-check";
import { expect, it } from "vitest";
import { greedyLp } from "../../../src/lp/relaxation/greedy-lp.js";
import { lagrangianBound } from "../../../src/lp/relaxation/lagrangian-bound.js";
import { reduceCapacities } from "../../../src/lp/relaxation/reduced-capacities.js";
import { cargo } from "../../support/instances.js";
import { problemOf } from "../../support/runs.js";

const upTo = (max) => fc.integer({ min: 0, max });
const items = fc.array(fc.tuple(upTo(9), upTo(20)), { minLength: 3, maxLength: 9 });
const clusters = fc.array(fc.tuple(upTo(25), fc.array(upTo(10), { minLength: 1, maxLength: 3 })), {
  minLength: 1,
  maxLength: 2,
});

it("its multipliers prove its value, also where sets overflow into larger knapsacks", () => {
  fc.assert(
    fc.property(fc.noBias(items), fc.noBias(clusters), (...parts) => {
      const problem = problemOf(cargo(...parts));
      const { value, costMultiplier } = greedyLp(problem, reduceCapacities(problem), problem.setProfit);
      const account = new Float64Array(problem.limits.innermost.length);
      account.set(costMultiplier);
      expect(lagrangianBound(problem, { item: problem.profit, account }).bound).toBeCloseTo(value, 6);
    }),
    { numRuns: 2000 },
  );
});
