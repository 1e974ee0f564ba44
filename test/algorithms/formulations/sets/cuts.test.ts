import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { knapsackCuts } from "../../../../src/algorithms/formulations/sets/cuts/knapsack-cuts.js";
import { Aggregation } from "../../../../src/algorithms/formulations/sets/cuts/mir.js";
import { runBranchAndCut } from "../../../../src/algorithms/methods/proof/branch-and-cut.js";
import { presolve } from "../../../../src/algorithms/presolve/presolve.js";
import { Random } from "../../../../src/base/random.js";
import { finish, Work } from "../../../../src/base/work.js";
import { zeroHalfCuts } from "../../../../src/mip/cuts/zero-half.js";
import { RowWriter } from "../../../../src/mip/row-writer.js";
import { runOf } from "../../../support/runs.js";

const COLUMNS = 7;
const int = (min, max) => fc.noBias(fc.integer({ min, max }));
const listOf = (entry, length) => fc.array(entry, { minLength: length, maxLength: length });
const corners = Array.from({ length: 2 ** COLUMNS }, (_, bits) =>
  Array.from({ length: COLUMNS }, (_, j) => (bits >> j) & 1),
);
const activity = (entries, point) => entries.reduce((total, entry, j) => total + entry * point[j], 0);

/** Rows over 0-1 columns that a fractional point keeps tightly, so that there is something to cut off. */
const systems = fc
  .record({
    rows: fc.constantFrom(1, 1, 40, 1e6, 1e13).chain((size) => listOf(listOf(int(-size, size), COLUMNS), 5)),
    point: listOf(fc.constantFrom(0, 0, 1, 1, 0.5, 0.5, 1 / 3, 0.8), COLUMNS),
    weights: listOf(
      fc.oneof(
        int(-6, 6).map((n) => n / 6),
        fc.double({ min: -2, max: 2, noNaN: true }),
      ),
      5,
    ),
  })
  .map(({ rows, point, weights }) => {
    const writer = new RowWriter();
    const sides = rows.map((row) => Math.ceil(activity(row, point)));
    for (const [at, row] of rows.entries()) {
      for (const [j, entry] of row.entries()) if (entry !== 0) writer.add(j, entry);
      writer.endRow(sides[at]);
    }
    const zeros = new Float64Array(COLUMNS);
    const built = writer.build({ objective: zeros, offset: 0, lower: zeros, upper: zeros.map(() => 1) });
    const integer = { ...built, kind: new Uint8Array(COLUMNS), defines: new Int32Array(5).fill(-1) };
    const feasible = corners.filter((corner) => rows.every((row, at) => activity(row, corner) <= sides[at]));
    const size = Math.max(1, ...rows.flat());
    return {
      sums: new Aggregation(integer, Float64Array.from(point), new Work()),
      feasible,
      weights: weights.map((own) => own / size),
    };
  });

function anyRounding({ sums, weights }, offer) {
  for (const [row, weight] of weights.entries()) sums.weights.add(row, weight);
  sums.addUp();
  for (const scale of [1, 2, 3, 5, 7]) offer(sums.round(scale));
}

describe.each([
  ["mixed-integer rounding", anyRounding],
  ["{0, ½}", ({ sums }, offer) => finish(zeroHalfCuts(sums, new Random(1), offer))],
  ["knapsack", ({ sums }, offer) => finish(knapsackCuts(sums, offer))],
])("%s cuts", (_, find) => {
  it("are whole, cut off the point, and keep every whole solution", () => {
    let count = 0;
    fc.assert(
      fc.property(systems, (system) =>
        find(system, (cut) => {
          if (!cut) return;
          const at = (point) => cut.value.reduce((total, entry, e) => total + entry * point[cut.index[e]], 0);
          expect([...cut.value, cut.rhs].every(Number.isInteger)).toBe(true);
          expect(at(system.sums.point)).toBeGreaterThan(cut.rhs);
          expect(system.feasible.filter((corner) => at(corner) > cut.rhs)).toEqual([]);
          count += Number(system.feasible.length > 0);
        }),
      ),
      { numRuns: 1500 },
    );
    expect(count).toBeGreaterThan(30);
  });
});

/** Large enough for cuts, shrinking and probing, and small enough to try every choice. */
function overlapping(seed) {
  const random = new Random(seed);
  const [hasCosts, hasProfits] = [random.below(2), random.below(2)];
  const sets = Array.from({ length: 15 }, (_, id) => ({
    id,
    cost: hasCosts ? 5 + random.below(20) : 1,
    items: Array.from({ length: 3 + random.below(5) }, () => random.below(24)),
    onlyKnapsacks: [id % 2],
  }));
  const capacity = hasCosts ? 30 + random.below(40) : 2 + random.below(3);
  return {
    items: Array.from({ length: 24 }, (_, id) => ({ id, profit: hasProfits ? 1 + random.below(50) : 1 })),
    sets,
    knapsacks: [0, 1].map((id) => ({ id, capacity, cluster: "c" })),
    clusters: [{ id: "c", capacity: Math.ceil(1.7 * capacity) }],
  };
}

function everyChoice({ items, sets, knapsacks: [{ capacity }], clusters: [cluster] }) {
  const masks = sets.map((set) => set.items.reduce((mask, i) => mask | (1 << i), 0));
  const found = [];
  const extend = (from, mask, loads) => {
    const cost = loads[0] + loads[1];
    if (Math.max(...loads) > capacity || cost > cluster.capacity) return;
    found.push({ cost, value: items.reduce((total, { id, profit }) => total + profit * ((mask >> id) & 1), 0) });
    for (let j = from; j < sets.length; j++)
      extend(j + 1, mask | masks[j], loads.with(j % 2, loads[j % 2] + sets[j].cost));
  };
  extend(0, 0, [0, 0]);
  return found;
}

it("branch and cut proves both goals from a poor first answer", () => {
  fc.assert(
    fc.property(fc.noBias(fc.nat()), fc.boolean(), (seed, isPresolved) => {
      const instance = overlapping(seed);
      const choices = everyChoice(instance);
      const prove = (run) => {
        finish(runBranchAndCut(isPresolved ? finish(presolve(run.problem, run.work)) : run.problem, run));
        expect(run.incumbent.isOptimal).toBe(true);
        return run.incumbent;
      };
      const rhs = prove(runOf(instance));
      expect(Number(rhs.problem.profitScale.step) * rhs.value).toBe(Math.max(...choices.map(({ value }) => value)));
      const target = Math.floor(0.85 * rhs.value);
      const run = runOf(instance, target);
      run.incumbent.offer(run.problem, rhs.entries[0].assignment);
      expect(-prove(run).objective).toBe(
        Math.min(...choices.flatMap(({ cost, value }) => (value >= target ? cost : []))),
      );
    }),
    { numRuns: 150 },
  );
});
