/** Near-ties: answers that the scaled numbers and the LP cannot tell apart, so that only the rule at a leaf finds the better. */
import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { setThatCouldImprove } from "../../../../src/algorithms/formulations/sets/leaf.js";
import { runBranchAndCut } from "../../../../src/algorithms/methods/proof/branch-and-cut.js";
import { LagrangianTree } from "../../../../src/algorithms/methods/proof/lagrangian-tree.js";
import { runPlainTree } from "../../../../src/algorithms/methods/proof/plain-tree.js";
import { Random } from "../../../../src/base/random.js";
import { finish } from "../../../../src/base/work.js";
import { deafRun, heldBy, plantIn, rankedAnswers, runnerUp, scattered } from "../../../support/planted.js";
import { problemOf, runOf } from "../../../support/runs.js";

afterEach(() => vi.restoreAllMocks());

/** A few large profits, which many selections earn alike, and tiny ones that decide. For the least cost, the last digits decide. */
function nearTies(seed, coverage, capacities, isCheapest) {
  const random = new Random(seed);
  const { items, sets } = scattered(seed, { sets: 7, items: 10, density: 0.35 });
  const profitOf = ({ id, profit }) => (isCheapest ? profit : id % 4 === 2 ? 1e9 * profit : profit / 1e12);
  const amountsOf = (set) => (coverage === "best" ? set.items.map(() => (1 + random.below(2)) / 2) : undefined);
  return {
    coverage,
    items: items.map((item) => ({ ...item, profit: profitOf(item) })),
    sets: sets.map((set) => ({
      ...set,
      cost: isCheapest ? 4 + random.below(8) * 2 ** -50 : set.cost,
      amounts: amountsOf(set),
    })),
    knapsacks: capacities.map((capacity, id) => ({ id, capacity })),
  };
}

const fromLeavesAlone = (prove) => (instance, target, start) => {
  const { run, plant } = deafRun(instance, target);
  plant(start);
  finish(prove(run.problem, run));
  return run.incumbent;
};

function byLagrangianTree(instance, target, start) {
  const run = runOf(instance, target, { dropsRedundantSets: false });
  plantIn(run, start);
  finish(new LagrangianTree(run.problem, run).search((bound) => run.incumbent.tighten(bound)));
  return run.incumbent;
}

it.each([
  ["branch and cut", "any", [16], false, fromLeavesAlone(runBranchAndCut)],
  ["branch and cut", "any", [9, 11], false, fromLeavesAlone(runBranchAndCut)],
  ["branch and cut", "best", [16], false, fromLeavesAlone(runBranchAndCut)],
  ["branch and cut", "any", [21], true, fromLeavesAlone(runBranchAndCut)],
  ["the plain tree", "any", [16], false, fromLeavesAlone(runPlainTree)],
  ["the Lagrangian tree", "best", [16], false, byLagrangianTree],
])("%s settles near-ties exactly under %s, in %j (least cost: %s)", (_, coverage, capacities, isCheapest, prove) => {
  let ties = 0;
  fc.assert(
    fc.property(fc.noBias(fc.nat()), (seed) => {
      const instance = nearTies(seed, coverage, capacities, isCheapest);
      const target = isCheapest ? Math.floor(0.7 * rankedAnswers(instance)[0].figure) : undefined;
      const answers = rankedAnswers(instance, target);
      const second = runnerUp(answers);
      fc.pre(second !== undefined);
      const incumbent = prove(instance, target, second);
      expect([heldBy(incumbent, answers).rank, incumbent.isOptimal]).toEqual([answers[0].rank, true]);
      ties += Number(Math.abs(second.figure / answers[0].figure - 1) < 1e-14);
    }),
    { numRuns: 25 },
  );
  expect(ties).toBeGreaterThan(10);
});

describe("the set to branch on, once all chosen sets are fixed", () => {
  const instanceWith = (...capacities) => ({
    items: ["a", "b"].map((id) => ({ id, profit: 1 })),
    sets: [
      { id: "chosen", cost: 2, items: ["a"] },
      { id: "adds nothing", cost: 1, items: ["a"] },
      { id: "adds b", cost: 3, items: ["b"] },
    ],
    knapsacks: capacities.map((capacity, id) => ({ id, capacity })),
  });
  const packing = Int32Array.of(0, -1, -1);
  const setIn = (problem, isAnswer, isFree = () => true) => setThatCouldImprove(problem, packing, isAnswer, isFree);

  it("is a free one that fits and adds value", () => {
    expect(setIn(problemOf(instanceWith(5)), true)).toBe(2);
    expect(setIn(problemOf(instanceWith(5)), true, (j) => j !== 2)).toBe(-1);
    expect(setIn(problemOf(instanceWith(4)), true)).toBe(-1);
  });

  it("may be one that fits only after repacking", () => {
    expect(setIn(problemOf(instanceWith(3, 2)), true)).toBe(2);
  });

  it("is any that fits if the selection is no answer, and none if an answer can only get dearer", () => {
    expect(setIn(problemOf(instanceWith(5)), false)).toBe(1);
    expect(setIn(runOf(instanceWith(5), 1).problem, true)).toBe(-1);
  });
});
