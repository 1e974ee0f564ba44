import fc from "fast-check";
import { expect, it } from "vitest";
import { Usage } from "../../../src/algorithms/assignment/model/packing.js";
import { FleetTree } from "../../../src/algorithms/assignment/proof/fleet-tree.js";
import { Random } from "../../../src/base/random.js";
import { finish, Work } from "../../../src/base/work.js";
import { checkAssign } from "../../../src/check/assign.js";
import { questionOf } from "../../../src/check/assign-question.js";
import { compileAssignment } from "../../../src/solver/assign/compile.js";
import { allObjectives, assignments } from "../../support/assignments.js";

/**
 * A heuristic that finds the optimum early would hide a false proof. Here the cutoff never falls, so the tree has to find an answer for every objective up to it,
 * and any unsound bound, fixing or use of symmetry loses some.
 */
it("the tree offers every objective up to its cutoff, and its bound never passes one that it has yet to offer", () => {
  let listed = 0;
  fc.assert(
    fc.property(assignments(), fc.integer({ min: 0, max: 6 }), ({ instance, options }, rank) => {
      const wanted = allObjectives(instance, options).slice(0, rank + 1);
      const { checked, origin } = questionOf(checkAssign(instance), options);
      const { problem, chargeFactor } = compileAssignment(checked, origin);
      // With a rebate on some of an item's copies, the tree only has to find the cheapest way to count them.
      if (wanted.length === 0 || problem.stays.index.length > 0) wanted.length = Math.min(wanted.length, 1);
      if (wanted.length === 0) return;
      let missing = wanted.map((objective) => objective * chargeFactor);
      const client = {
        cutoff: problem.step > 0 ? Math.round(missing.at(-1)) : missing.at(-1) + 1e-9,
        offer(packing) {
          const usage = new Usage(problem, packing);
          if (usage.fits()) missing = missing.filter((charge) => Math.abs(charge - usage.charge) > 1e-9);
          return usage.fits();
        },
      };
      const work = new Work();
      const tree = new FleetTree(problem, client, work, new Random(1));
      finish(tree.boundRoot(null));
      for (const _ of tree.search()) {
        if (missing.length === 0) break;
        expect(tree.bound).toBeLessThanOrEqual(missing[0] + 1e-9);
      }
      expect(missing).toEqual([]);
      listed += wanted.length;
    }),
    { numRuns: 200 },
  );
  expect(listed).toBeGreaterThan(250);
});
