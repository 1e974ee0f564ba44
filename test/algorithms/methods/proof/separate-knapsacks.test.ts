import fc from "fast-check";
import { expect, it } from "vitest";
import { separateKnapsacks } from "../../../../src/algorithms/methods/proof/separate-knapsacks.js";
import { finish } from "../../../../src/base/work.js";
import { readMps, writeMps } from "../../../../src/io/index.js";
import { solveMip } from "../../../../src/mip/index.js";
import { objectiveOf } from "../../../../src/model/objective.js";
import { runOf } from "../../../support/runs.js";

const whole = (min, max) => fc.noBias(fc.integer({ min, max }));
const instancesWith = (count) =>
  fc
    .record({
      items: fc.array(fc.record({ cost: whole(3, 17), profit: whole(1, 40), count }), { minLength: 2, maxLength: 4 }),
      capacities: fc.array(whole(17, 40), { minLength: 2, maxLength: 4 }),
    })
    .map(({ items, capacities }) => ({
      items: items.map((item, id) => ({ id, ...item })),
      knapsacks: capacities.map((capacity, id) => ({ id, capacity })),
    }));

/** The optimum by the general solver, and the value and the bound of the method alone. */
function figuresOf(instance) {
  const { program, integers } = readMps(writeMps(instance));
  const run = runOf(instance);
  const { problem, incumbent } = run;
  finish(separateKnapsacks.start(problem, run));
  const [value, bound] = [incumbent.objective, incumbent.bound].map((own) =>
    objectiveOf(problem).unscaled(problem, own),
  );
  return { optimum: Math.round(solveMip({ ...program, integers }).objective), value, bound };
}

it("finds and proves the optimum where copies are unlimited", () => {
  fc.assert(
    fc.property(instancesWith(fc.constant("unlimited")), (instance) => {
      const { optimum, value, bound } = figuresOf(instance);
      expect([value, bound]).toEqual([optimum, optimum]);
    }),
    { numRuns: 40 },
  );
});

it("keeps the optimum where some copies run out", () => {
  fc.assert(
    fc.property(instancesWith(fc.oneof(whole(1, 6), fc.constant("unlimited"))), (instance) => {
      const { optimum, bound } = figuresOf(instance);
      expect(bound).toBeGreaterThanOrEqual(optimum);
    }),
    { numRuns: 60 },
  );
});
