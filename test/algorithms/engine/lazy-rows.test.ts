import fc from "fast-check";
import { expect, it } from "vitest";
import { LazyRows } from "../../../src/algorithms/engine/lazy-rows.js";
import { Random } from "../../../src/base/random.js";
import { solve } from "../../../src/index.js";
import { withRows } from "../../../src/model/rule-rows.js";
import { Helper } from "../../../src/solver/threads/helper.js";
import { plain } from "../../../src/solver/threads/messages.js";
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

const lazyRowsOf = (rows) => new LazyRows({ sideRows: sideRowsFrom(rows), groupRows: null });

it("a broken row comes in with those that nearly bind, and all come in after a few rounds", () => {
  const lazy = lazyRowsOf(ROWS);
  expect([...lazy.beginRound()]).toEqual([]);
  lazy.enforce(Int32Array.of(0), FIRST);
  expect(lazy.needsRestart).toBe(true);
  expect([[...lazy.beginRound()], lazy.needsRestart]).toEqual([[0, 1], false]);
  expect([lazy.mayBeBroken(Int32Array.of(2)), lazy.mayBeBroken(Int32Array.of(1, 2))]).toEqual([true, false]);
  lazy.beginRound();
  expect([...lazy.beginRound()]).toEqual([0, 1, 2]);
});

it("once a round must restart, a further answer brings in only the rows that it breaks", () => {
  const lazy = lazyRowsOf([...ROWS.slice(0, 1), { amounts: [9, 0], lower: 4 }, { amounts: [9, 4], lower: 4 }]);
  lazy.beginRound();
  lazy.enforce(Int32Array.of(0), FIRST);
  // Set 1 alone breaks the second row, and just keeps the third.
  lazy.enforce(Int32Array.of(1), SECOND);
  expect([...lazy.beginRound()]).toEqual([0, 1]);
});

it.each([
  [[1, 1], true, []],
  [[1, 0.5], false, [0, 1]],
])("the LP's point %j is admitted: %s", (totals, isAdmitted, enforced) => {
  const lazy = lazyRowsOf(ROWS);
  lazy.beginRound();
  expect([lazy.admits(() => Float64Array.from(totals)), lazy.needsRestart]).toEqual([isAdmitted, !isAdmitted]);
  expect([...lazy.beginRound()]).toEqual(enforced);
});

it("an answer that breaks a lazy row is not kept, and what its round proves from then on does not count", () => {
  const items = [9, 5].map((profit, id) => ({ id, cost: 1, profit }));
  const { problem, incumbent } = runOf({
    items,
    knapsacks: [{ id: "k", capacity: 1 }],
    constraints: [{ id: "r", terms: { 1: 4 }, min: 4 }],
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

it("alternatives are completed although the best answer is proved in a round that a broken row ends", () => {
  const sets = [
    [3, 2],
    [1, 1],
    [5, 1],
  ].map(([cost, a], id) => ({ id, cost, items: ["x"], uses: { a } }));
  const instance = {
    items: [{ id: "x", profit: 11 }],
    sets,
    knapsacks: [{ id: "k", capacity: 7 }],
    minimums: { a: 2 },
  };
  expect(solve(instance, { alternatives: 3 }).alternatives.length).toBeGreaterThan(0);
});

it("a helper thread reports an answer that it gets by dropping a set which a lazy row needs", () => {
  const sets = [
    { id: "a", cost: 2, items: ["x", "y"] },
    { id: "b", cost: 3, items: ["x"], uses: { g: 1 } },
    { id: "c", cost: 4, items: ["x", "y"], uses: { g: 1 } },
  ];
  const instance = {
    items: [{ id: "x" }, { id: "y" }],
    sets,
    knapsacks: [{ id: "k", capacity: 9 }],
    minimums: { g: 1 },
  };
  const { problem, incumbent } = runOf(instance, "100%");
  const round = withRows(problem, incumbent.lazyRows.beginRound());
  incumbent.offer(round, Int32Array.of(0, 0, -1));
  const helper = new Helper({
    checked: problem.exact.checked,
    problem: plain(round),
    presolved: plain(round),
    certificate: incumbent.certificate,
    best: incumbent.entries[0].assignment,
    seed: 1,
    horizon: 1e9,
    workDone: 0,
  });
  const { best } = helper.carryOut({ best: null, bound: incumbent.bound, tree: 0, nodes: [], wanted: 0, parts: [] });
  expect([...best]).toEqual([0, -1, -1]);
  incumbent.offer(round, best);
  expect(incumbent.lazyRows.needsRestart).toBe(true);
});
