import fc from "fast-check";
import { expect, it } from "vitest";
import { LazyRows } from "../../../src/algorithms/engine/lazy-rows.js";
import { Random } from "../../../src/base/random.js";
import { solve } from "../../../src/index.js";
import { expectSound } from "../../support/checks.js";
import { bruteForce } from "../../support/oracles.js";
import { runOf, sideRowsFrom } from "../../support/runs.js";

/** Set 0 alone breaks the first row, just keeps the second, and is far above the third. */
const ROWS = [
  { amounts: [0, 4], lower: 4 },
  { amounts: [5, 0], lower: 4 },
  { amounts: [9, 0], lower: 4 },
];
const [FIRST, SECOND] = [Int32Array.of(0, -1), Int32Array.of(-1, 0)];

it("a broken row comes in with those that nearly bind, and all come in after a few rounds", () => {
  const lazy = new LazyRows(sideRowsFrom(ROWS));
  expect([...lazy.beginRound()]).toEqual([]);
  lazy.enforce(Int32Array.of(0), FIRST);
  expect(lazy.isOutdated).toBe(true);
  expect([[...lazy.beginRound()], lazy.isOutdated]).toEqual([[0, 1], false]);
  expect([lazy.areUnknown(Int32Array.of(2)), lazy.areUnknown(Int32Array.of(1, 2))]).toEqual([true, false]);
  lazy.beginRound();
  expect([...lazy.beginRound()]).toEqual([0, 1, 2]);
});

it.each([
  [[1, 1], true, []],
  [[1, 0.5], false, [0, 1]],
])("the LP's point %j is admitted: %s", (totals, isAdmitted, enforced) => {
  const lazy = new LazyRows(sideRowsFrom(ROWS));
  lazy.beginRound();
  expect([lazy.admits(() => Float64Array.from(totals)), lazy.isOutdated]).toEqual([isAdmitted, !isAdmitted]);
  expect([...lazy.beginRound()]).toEqual(enforced);
});

it("an answer that breaks a lazy row is not kept, and what its round proves from then on does not count", () => {
  const items = [9, 5].map((profit, id) => ({ id, cost: 1, profit }));
  const { problem, incumbent } = runOf({ items, knapsacks: [{ id: "k", capacity: 1 }] }, undefined, {
    signedRows: ROWS.slice(0, 1),
  });
  incumbent.lazyRows.beginRound();
  const { bound } = incumbent;
  expect([incumbent.offer(problem, FIRST), incumbent.hasAnswer]).toEqual([true, false]);
  incumbent.tighten(-Infinity);
  expect(incumbent.bound).toBe(bound);
  incumbent.lazyRows.beginRound();
  expect([incumbent.offer(problem, FIRST), incumbent.offer(problem, SECOND), incumbent.value]).toEqual([
    false,
    true,
    5,
  ]);
});

it("several minimums, of which some bind, give the value and the status of brute force", () => {
  const names = ["a", "b", "c", "d"];
  const kinds = { idle: 0, binding: 0 };
  fc.assert(
    fc.property(fc.noBias(fc.nat()), fc.nat(3e5), (seed, workLimit) => {
      const random = new Random(seed);
      const amounts = (draw) => Object.fromEntries(names.map((name) => [name, draw()]));
      const items = Array.from({ length: 7 }, (_, id) => ({
        id,
        cost: 3 + random.below(5),
        profit: 1 + random.below(30),
        uses: amounts(() => random.below(2) * (1 + random.below(5))),
      }));
      const plain = { items, knapsacks: [{ id: "k", capacity: 19 }] };
      const instance = { ...plain, minimums: amounts(() => 1 + random.below(4)) };
      const optimum = bruteForce(instance);
      const result = solve(instance);
      expectSound(instance, result, optimum);
      expect(result.status).toBe(optimum === null ? "infeasible" : "optimal");
      expectSound(instance, solve(instance, { workLimit }), optimum);
      if (optimum !== null) kinds[optimum < bruteForce(plain) ? "binding" : "idle"]++;
    }),
    { numRuns: 40 },
  );
  expect(Math.min(kinds.idle, kinds.binding)).toBeGreaterThan(3);
});
