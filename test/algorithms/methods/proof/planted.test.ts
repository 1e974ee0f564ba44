import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { runBranchAndCut } from "../../../../src/algorithms/methods/proof/branch-and-cut.js";
import { presolve } from "../../../../src/algorithms/presolve/presolve.js";
import { finish } from "../../../../src/base/work.js";
import { Engine } from "../../../../src/lp/simplex/engine.js";
import { WarmEngine } from "../../../../src/lp/simplex/warm.js";
import { deafRun, discs, ladderOf, scattered } from "../../../support/planted.js";

afterEach(() => vi.restoreAllMocks());

/** With these, 32 sets take the paths of thousands. */
const LOWERED = { coldStartNonzeros: 0, maxSetsWithoutCuts: 0, treeAllowance: 0.02, restartFraction: 0.95 };
const coverable = ({ items, sets }) =>
  [...new Set(sets.flatMap((set) => set.items))].reduce((total, i) => total + items[i].profit, 0);

const GOALS = {
  "the most value": {
    instanceOf: discs,
    targetOf: () => undefined,
    reductions: ["dominated sets", "settled items", "duplicate items", "useless sets"],
  },
  "the least cost of half the profit": {
    instanceOf: discs,
    targetOf: (instance) => Math.ceil(coverable(instance) / 2),
    reductions: ["dominated sets"],
  },
  "the least cost of all profit": {
    instanceOf: scattered,
    targetOf: coverable,
    reductions: ["forced sets", "dominated items"],
  },
};

/** Proves one instance from a poor answer. The second-best answer arrives once the tree has begun, or at once. */
function provePlanted(instance, target, thresholds, startsNear, disturb = () => {}) {
  const ladder = ladderOf(instance, target);
  if (ladder.length < 2) return null;
  const { run, plant } = deafRun(instance, target, thresholds);
  const { problem, incumbent, work } = run;
  // The profits have no common divisor, so the scaled units are the instance's own.
  const [{ objective: optimum }, second] = ladder;
  disturb();
  plant(startsNear ? second : ladder[Math.min(ladder.length - 1, 40)]);
  const task = runBranchAndCut(finish(presolve(problem, work)), run);
  while (!task.next().done) {
    if (incumbent.bound < optimum) expect(incumbent.bound).toBeGreaterThanOrEqual(optimum);
    if (work.counts.nodes > 1 && incumbent.objective < second.objective) plant(second);
  }
  expect([incumbent.objective, incumbent.isOptimal]).toEqual([optimum, true]);
  return work.counts;
}

describe.each(Object.entries(GOALS))("for %s", (_, { instanceOf, targetOf, reductions }) => {
  it("no reduction, cut, fixing or pruning removes the optimum", () => {
    const runs = [];
    fc.assert(
      fc.property(fc.noBias(fc.nat()), fc.noBias(fc.boolean()), (seed, startsNear) => {
        const instance = instanceOf(seed);
        const counts = provePlanted(instance, targetOf(instance), LOWERED, startsNear);
        fc.pre(counts !== null);
        runs.push(counts);
      }),
      { numRuns: 60 },
    );
    const runsWith = (test) => runs.filter(test).length;
    const reached = {
      pdhgRoots: runsWith(({ pdhgRoots }) => pdhgRoots > 0),
      cuts: runsWith(({ cuts }) => cuts > 0),
      trees: runsWith(({ nodes }) => nodes > 1),
      fixings: runsWith(({ fixings }) => fixings > 0),
      restarts: runsWith(({ restarts }) => restarts > 0),
      ...Object.fromEntries(reductions.map((name) => [name, runsWith((counts) => counts.reductions[name] > 0)])),
    };

    expect(Object.entries(reached).filter(([, count]) => count < 2)).toEqual([]);
  });
});

it.each([NaN, 1e308, -1e308])("a simplex that sometimes returns %d closes no branch", (fault) => {
  let faults = 0;
  const disturb = () => {
    const { readDuals } = Engine.prototype;
    let calls = 0;
    vi.spyOn(WarmEngine.prototype, "estimate", "get").mockReturnValue(NaN);
    vi.spyOn(Engine.prototype, "readDuals").mockImplementation(function (into) {
      readDuals.call(this, into);
      if (++calls % 5 < 3) return into;
      faults++;
      return into.fill(fault);
    });
  };
  for (let seed = 1; seed <= 25; seed++)
    provePlanted(scattered(seed, { budget: 17 }), undefined, {}, seed % 2 === 0, disturb);
  expect(faults).toBeGreaterThan(12);
});
