import { afterEach, describe, expect, it, vi } from "vitest";
import * as leaves from "../../../../src/algorithms/formulations/sets/leaf.js";
import { runBranchAndCut } from "../../../../src/algorithms/methods/proof/branch-and-cut.js";
import { LagrangianTree } from "../../../../src/algorithms/methods/proof/lagrangian-tree.js";
import { presolve } from "../../../../src/algorithms/presolve/presolve.js";
import { Random } from "../../../../src/base/random.js";
import { finish } from "../../../../src/base/work.js";
import { coveredProfit } from "../../../../src/model/earning/binary.js";
import { everyAnswer } from "../../../support/oracles.js";
import { deafRun, scattered } from "../../../support/planted.js";

afterEach(() => vi.restoreAllMocks());

const LOWERED = { coldStartNonzeros: 0, fewNeeds: 0, treeAllowance: 0.02, restartFraction: 0.95 };

function gradedInstance(seed, coverage) {
  const random = new Random(seed);
  const { items, sets, knapsacks } = scattered(seed, { sets: 13, items: 14, density: 0.4, budget: 21 });
  const amount = () => (coverage === "best" ? (1 + random.below(10)) / 10 : 1 + random.below(4));
  return {
    coverage,
    items: items.map((item) => ({ ...item, need: coverage === "any" ? undefined : 2 + random.below(4) })),
    sets: sets.map((set) => ({
      ...set,
      cost: 3 + random.below(5),
      amounts: coverage === "any" ? undefined : set.items.map(amount),
      uses: { rare: random.below(3) === 0 ? 1 + random.below(3) : 0 },
    })),
    knapsacks,
    minimums: coverage === "any" || seed % 2 === 0 ? { rare: 3 } : undefined,
  };
}

/** One answer for each objective that occurs, best first, and for the least cost a target that half of the value reaches. */
function ladderOf(instance, isCheapest) {
  const answers = everyAnswer(instance).map(({ value, cost, chosen }) => ({
    value: Number(`${value}e-120`),
    cost: Number(`${cost}e-60`),
    selection: chosen.map(({ id }) => id),
  }));
  const target = isCheapest ? Math.floor(0.7 * Math.max(0, ...answers.map(({ value }) => value))) : undefined;
  const objectiveOf = ({ value, cost }) => (isCheapest ? -cost : value);
  const byObjective = new Map(
    answers.filter(({ value }) => value >= (target ?? 0)).map((own) => [objectiveOf(own), own]),
  );
  return { target, ladder: [...byObjective].sort(([a], [b]) => b - a).map(([, own]) => own) };
}

describe.each(["any", "best", "proportional", "threshold"])("under %s, with minimums", (coverage) => {
  it.each([false, true])("no cut, fixing or pruning removes the optimum (least cost: %s)", (isCheapest) => {
    const totals = { cuts: 0, nodes: 0, fixings: 0, proofs: 0 };
    for (let seed = 1; seed <= 16; seed++) {
      const instance = gradedInstance(seed, coverage);
      const { target, ladder } = ladderOf(instance, isCheapest);
      if (ladder.length < 2) continue;
      const { run, plant } = deafRun(instance, target, LOWERED);
      const { incumbent, work } = run;
      plant(ladder[seed % 3 === 0 ? ladder.length >> 1 : 1]);
      finish(runBranchAndCut(finish(presolve(run.problem, work)), run));
      const [found] = incumbent.entries;
      plant(ladder[0]);
      expect([incumbent.entries[0].objective, incumbent.isOptimal]).toEqual([found.objective, true]);
      for (const key of ["cuts", "nodes", "fixings"]) totals[key] += work.counts[key];
      totals.proofs++;
    }
    const { cuts, ...others } = totals;
    expect(Math.min(...Object.values(others))).toBeGreaterThan(2);
    expect(cuts > 0).toBe(!(coverage === "proportional" && isCheapest));
  });
});

it("the Lagrangian tree keeps the optimum until a leaf reaches it", () => {
  let fixings = 0;
  for (let seed = 1; seed <= 30; seed++) {
    const instance = gradedInstance(seed, "best");
    const { ladder } = ladderOf(instance, false);
    if (ladder.length < 2) continue;
    const { run, plant } = deafRun(instance);
    const { problem, incumbent } = run;
    const optimum = Math.round(10 * ladder[0].value);
    plant(ladder[1]);
    const atLeaves = [];
    const { setThatCouldImprove } = leaves;
    vi.spyOn(leaves, "setThatCouldImprove").mockImplementation((own, packing, ...rest) => {
      atLeaves.push(coveredProfit(own, packing));
      return setThatCouldImprove(own, packing, ...rest);
    });
    const onBound = (bound) => expect(bound >= optimum || atLeaves.includes(optimum)).toBe(true);
    finish(new LagrangianTree(problem, run).search(onBound));
    expect([atLeaves.includes(optimum), incumbent.objective < optimum]).toEqual([true, true]);
    fixings += run.work.counts.fixings;
  }
  expect(fixings).toBeGreaterThan(50);
});
