import fc from "fast-check";
import { expect, it } from "vitest";
import { stepsFor } from "../../../../src/algorithms/least-cost.js";
import { decompose } from "../../../../src/algorithms/methods/decomposition/decomposition.js";
import { presolve } from "../../../../src/algorithms/presolve/presolve.js";
import { finish } from "../../../../src/base/work.js";
import { readMps, writeMps } from "../../../../src/io/index.js";
import { Relaxation } from "../../../../src/lp/relaxation/relaxation.js";
import { solveMip } from "../../../../src/mip/index.js";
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
        const relaxation = new (stepsFor(problem).Relaxation)(problem, work, (bound) =>
          incumbent.offerMultipliers(bound),
        );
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

it("keeps the optimum where a side row pays a set, even if presolve has removed that row", () => {
  for (let seed = 1; seed <= 12; seed++) {
    const plain = islands(seed);
    const withFirstAt = ([first, second], capacity) => ({
      ...plain,
      sets: [{ ...plain.sets[0], cost: first }, { ...plain.sets[1], cost: second }, ...plain.sets.slice(2)],
      knapsacks: [{ id: "k", capacity }],
    });
    // To force two sets is to get them free, under a smaller budget. What pays for the dear one overpays the cheap one.
    const ladder = ladderOf(withFirstAt([0, 0], 20));
    const constraints = [{ id: "both", terms: { 0: 1, 1: 1 }, min: 2 }];
    const run = runOf({ ...withFirstAt([99, 1], 120), constraints }, undefined, { dropsRedundantSets: false });
    const { problem, incumbent, work } = run;
    const { selection } = ladder.find((own, at) => at > 2 && own.selection[0] === 0 && own.selection[1] === 1);
    incumbent.offer(
      problem,
      Int32Array.from(problem.cost, (_, j) => (selection.includes(j) ? 0 : -1)),
    );
    incumbent.offer = () => false;
    finish(new Relaxation(problem, work, (bound) => incumbent.offerMultipliers(bound)).solveExactly());
    expect(finish(presolve(problem, work)).sideRows.count).toBe(0);
    finish(decompose(run, 2));
    expect(incumbent.bound).toBeGreaterThanOrEqual(ladder[0].objective);
  }
});

it("keeps the optimum under the multiplier of a group row", () => {
  let [tightened, priced] = [0, 0];
  for (let seed = 1; seed <= 40; seed++) {
    const plain = (seed % 2 ? islands : rings)(seed);
    const items = plain.items.map((item) => ({ ...item, group: item.id < 30 ? "first" : null }));
    const firstAlone = { ...plain, items: items.map((item) => ({ ...item, profit: item.group ? item.profit : 0 })) };
    const [{ objective: most, selection }] = ladderOf(firstAlone);
    const instance = { ...plain, items, groupTargets: { first: Math.floor(0.97 * most) } };
    const { program, integers } = readMps(writeMps(instance));
    const optimum = Math.round(solveMip({ ...program, integers }).objective);
    const run = runOf(instance, undefined, { dropsRedundantSets: false });
    const { problem, incumbent, work } = run;
    incumbent.offer(
      problem,
      Int32Array.from(problem.cost, (_, j) => (selection.includes(j) ? 0 : -1)),
    );
    incumbent.offer = () => false;
    finish(new Relaxation(problem, work, (bound) => incumbent.offerMultipliers(bound)).solveExactly());
    const before = incumbent.bound;
    finish(decompose(run, 2));
    expect(incumbent.bound).toBeGreaterThanOrEqual(optimum);
    priced += Number(incumbent.certificate.multipliers.group[0] > 0);
    tightened += Number(incumbent.bound < before);
  }
  expect(Math.min(priced, tightened)).toBeGreaterThan(2);
});
