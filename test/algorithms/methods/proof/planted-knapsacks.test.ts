import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { runBranchAndCut } from "../../../../src/algorithms/methods/proof/branch-and-cut.js";
import { runPlainTree } from "../../../../src/algorithms/methods/proof/plain-tree.js";
import { presolve } from "../../../../src/algorithms/presolve/presolve.js";
import { Random } from "../../../../src/base/random.js";
import { finish } from "../../../../src/base/work.js";
import { deafRun, rankedAnswers, runnerUp, scattered, watchBound } from "../../../support/planted.js";

afterEach(() => vi.restoreAllMocks());

const LOWERED = { coldStartNonzeros: 0, maxSetsWithoutCuts: 0, treeAllowance: 0.02, restartFraction: 0.95 };

/** Three knapsacks of one or two sets each, so that many selections fit their total capacity and cannot be packed. */
function tightKnapsacks(seed) {
  const random = new Random(seed);
  const { items, sets } = scattered(seed, { sets: 8, items: 24, density: 0.2 });
  const ruleOf = (draw) => [{ onlyKnapsacks: ["a", "c"] }, { onlyClusters: ["yard"] }][draw];
  const knapsack = (id, cluster) => ({ id, cluster, capacity: 9 + random.below(7) });
  return {
    items,
    sets: sets.map((set) => ({ ...set, cost: 4 + random.below(8), ...(seed % 2 && ruleOf(random.below(6))) })),
    knapsacks: [knapsack("a", "yard"), knapsack("b", "yard"), knapsack("c")],
    clusters: [{ id: "yard", capacity: 19 + random.below(8) }],
  };
}

describe.each([
  ["the most value", false],
  ["the least cost", true],
])("with several knapsacks, for %s", (_, isCheapest) => {
  it("no reduction, cut, fixing or failed packing removes the optimum", () => {
    const reached = { trees: 0, fixings: 0 };
    fc.assert(
      fc.property(fc.noBias(fc.nat()), (seed) => {
        const instance = tightKnapsacks(seed);
        const target = isCheapest ? Math.floor(0.9 * rankedAnswers(instance)[0].figure) : undefined;
        const answers = rankedAnswers(instance, target);
        fc.pre(runnerUp(answers) !== undefined);
        for (const prove of [runBranchAndCut, runPlainTree]) {
          for (const start of [runnerUp(answers), answers.at(-1)]) {
            // The quick test of a node's packing gives up at its first pause.
            const { run, plant } = deafRun(instance, target, LOWERED, false);
            plant(start);
            const found = watchBound(prove(finish(presolve(run.problem, run.work)), run), run, answers);
            expect([found.figure, run.incumbent.isOptimal]).toEqual([answers[0].figure, true]);
            reached.trees += Number(run.work.counts.nodes > 2);
            reached.fixings += Number(run.work.counts.fixings > 0);
          }
        }
      }),
      { numRuns: 16 },
    );
    expect(Math.min(reached.trees, reached.fixings)).toBeGreaterThan(10);
  });
});
