/** Near-ties: answers that the scaled numbers and the LP cannot tell apart, so that only the rule at a leaf finds the better. */
import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { setThatCouldImprove } from "../../../../src/algorithms/formulations/sets/leaf.js";
import { SetModel } from "../../../../src/algorithms/formulations/sets/model.js";
import { integerProgramOf } from "../../../../src/algorithms/formulations/sets/program.js";
import { runBranchAndCut } from "../../../../src/algorithms/methods/proof/branch-and-cut.js";
import { LagrangianTree } from "../../../../src/algorithms/methods/proof/lagrangian-tree.js";
import { runPlainTree } from "../../../../src/algorithms/methods/proof/plain-tree.js";
import { Random } from "../../../../src/base/random.js";
import { finish } from "../../../../src/base/work.js";
import { collapse } from "../../../../src/lp/relaxation/budgets.js";
import { CoverageProgram } from "../../../../src/lp/relaxation/coverage-program.js";
import { deafRun, heldBy, plantIn, rankedAnswers, runnerUp, scattered } from "../../../support/planted.js";
import { problemOf, runOf } from "../../../support/runs.js";

afterEach(() => vi.restoreAllMocks());

/** A few large profits, which many selections earn alike, and tiny ones that decide. For the least cost, the last digits decide. */
function nearTies(seed, coverage, capacities, isCheapest) {
  const random = new Random(seed);
  const { items, sets } = scattered(seed, { sets: 7, items: 10, density: 0.35 });
  const profitOf = ({ id, profit }) => (isCheapest ? profit : id % 5 === 4 ? 1e9 * profit : profit / 1e12);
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
  ["branch and cut", "any", [22], false, fromLeavesAlone(runBranchAndCut)],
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
    { numRuns: 16 },
  );
  expect(ties).toBeGreaterThan(5);
});

it.each([
  ["branch and cut", runBranchAndCut],
  ["the plain tree", runPlainTree],
])("%s adds a set whose profit is too small for the LP to see", (_, prove) => {
  const instance = {
    items: [1e9, 1e-12, 2e-12].map((profit, id) => ({ id, profit })),
    sets: [0, 1, 2].map((id) => ({ id, cost: 1, items: [id], required: id === 0 })),
    knapsacks: [{ id: "k", capacity: 2 }],
  };
  const incumbent = fromLeavesAlone(prove)(instance, undefined, { selection: [0] });
  expect([...incumbent.entries[0].assignment, incumbent.isOptimal]).toEqual([0, -1, 0, true]);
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

  it("keeps the leaf open, whatever the LP has made of that set", () => {
    const run = runOf(instanceWith(5));
    const integer = integerProgramOf(new CoverageProgram(run.problem, collapse(run.problem)));
    const { lower, upper } = integer.program;
    const values = lower.with(integer.columnOf[0], 1);
    const model = new SetModel(run.problem, integer, null, run);
    expect(finish(model.evaluateLeaf({ values, domain: { lower: values, upper } }, 0))).toBe(integer.columnOf[2]);
  });

  it("may be one that fits only after repacking", () => {
    expect(setIn(problemOf(instanceWith(3, 2)), true)).toBe(2);
  });

  it("is any that fits if the selection is no answer, and none if an answer can only get dearer", () => {
    expect(setIn(problemOf(instanceWith(5)), false)).toBe(1);
    expect(setIn(runOf(instanceWith(5), 1).problem, true)).toBe(-1);
  });
});
