import fc from "fast-check";
import { expect, it } from "vitest";
import { decompose } from "../../../../src/algorithms/methods/decomposition/decomposition.js";
import { finish } from "../../../../src/base/work.js";
import { Relaxation } from "../../../../src/lp/relaxation/relaxation.js";
import { discs, ladderOf } from "../../../support/planted.js";
import { runOf } from "../../../support/runs.js";

/** Three copies of a map's shape that share no item, so that the problem falls into parts. */
function islands(seed) {
  const maps = [0, 1, 2].map((island) => discs(3 * seed + island, { sets: 8, items: 30, radius: 0.35 }));
  return {
    items: maps.flatMap(({ items }, island) => items.map((item) => ({ ...item, id: 30 * island + item.id }))),
    sets: maps.flatMap(({ sets }, island) =>
      sets.map((set) => ({ ...set, id: 8 * island + set.id, items: set.items.map((i) => 30 * island + i) })),
    ),
    knapsacks: [{ id: "k", capacity: 30 }],
  };
}

/** The same shape with overlaps that the LP cannot resolve: each item of an island lies in two of its sets. */
function rings(seed) {
  const instance = islands(seed);
  const inRing = (j) => [j, 8 * (j >> 3) + ((j + 1) % 8), 8 * (j >> 3) + ((j + 3) % 8)];
  return {
    ...instance,
    sets: instance.sets.map((set, j) => ({ ...set, items: [...inRing(j), ...(j % 3 ? [] : [40 + j])] })),
  };
}

it.each([
  ["the most value", () => undefined],
  ["the least cost", (instance) => Math.ceil(0.9 * ladderOf(instance)[0].objective)],
])("for %s, the parts never bring the bound below an optimum that the incumbent lacks", (_, targetOf) => {
  let tightened = 0;
  fc.assert(
    fc.property(
      fc.noBias(fc.nat(1e8)),
      fc.constantFrom(islands, rings),
      fc.constantFrom(1, 2, 4),
      (seed, make, setsPerPart) => {
        const instance = make(seed);
        const target = targetOf(instance);
        const ladder = ladderOf(instance, target);
        fc.pre(ladder.length > 3);
        const run = runOf(instance, target, { dropsRedundantSets: false, pausesOften: true });
        const { problem, incumbent, work } = run;
        const { selection } = ladder[3];
        incumbent.offer(
          problem,
          Int32Array.from(problem.cost, (_, j) => (selection.includes(j) ? 0 : -1)),
        );
        incumbent.offer = () => false;
        const relaxation = new Relaxation(problem, work, (bound) => incumbent.offerMultipliers(bound));
        relaxation.byGreedy();
        // Every third run keeps the poor multipliers of the greedy LP, since the bound must hold for any.
        if (seed % 3 > 0) finish(relaxation.solveExactly());
        const before = incumbent.bound;
        finish(decompose(run, setsPerPart));
        expect(incumbent.bound).toBeGreaterThanOrEqual(ladder[0].objective);
        tightened += Number(incumbent.bound < before);
      },
    ),
    { numRuns: 40 },
  );
  expect(tightened).toBeGreaterThan(2);
});
