import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ExpectedCoverage } from "../../src/algorithms/methods/paper/expected-coverage.js";
import { pipageStep } from "../../src/algorithms/methods/paper/pipage.js";
import { finish, Work } from "../../src/base/work.js";
import { cancelCycles as toForest } from "../../src/graph/cycles.js";
import { verify } from "../../src/index.js";
import * as steps from "../../src/rounding.js";
import { Frame } from "../../src/solver/point.js";
import { refusal } from "../support/checks.js";
import { cargo, instances } from "../support/instances.js";

const total = (values) => values.reduce((a, b) => a + b, 0);
const shareOf = (point, id) => total(point.filter(({ set }) => set === id).map(({ share }) => share));
const fractional = (point) => point.filter(({ share }) => share < 1);

function loadOf({ sets }, point, ids) {
  const inside = point.filter(({ knapsack }) => ids.includes(knapsack));
  return total(sets.map(({ id, cost }) => cost * shareOf(inside, id)));
}

function expected({ items, sets }, point) {
  const miss = (item) =>
    sets.reduce((chance, set) => chance * (set.items.includes(item) ? 1 - shareOf(point, set.id) : 1), 1);
  return total(items.map(({ id, profit }) => profit * (1 - miss(id))));
}

/** The connected parts of the support graph, each as its edges. */
function trees(point) {
  let parts = [];
  for (const edge of fractional(point)) {
    const touches = (part) => part.some(({ set, knapsack }) => set === edge.set || knapsack === edge.knapsack);
    parts = [...parts.filter((part) => !touches(part)), [edge, ...parts.filter(touches).flat()]];
  }
  return parts;
}

const isForest = (point) =>
  trees(point).every(
    (edges) => new Set(edges.flatMap(({ set, knapsack }) => [set, knapsack])).size === edges.length + 1,
  );

/** An instance with a dense feasible point, which is full of cycles. */
const cases = fc
  .tuple(
    instances({ least: 1, knapsacks: 5 }),
    fc.array(fc.noBias(fc.integer({ min: 0, max: 9 })), { minLength: 40, maxLength: 40 }),
  )
  .map(([instance, draws]) => {
    const { sets, knapsacks, clusters } = instance;
    const shared = ({ cluster }) => clusters.find(({ id }) => id === cluster)?.capacity ?? Infinity;
    const point = sets.flatMap((set, j) =>
      knapsacks
        .map((knapsack, k) => ({
          set: set.id,
          knapsack: knapsack.id,
          share: set.cost <= Math.min(knapsack.capacity, shared(knapsack)) ? draws[5 * j + k] / 9 : 0,
        }))
        .filter(({ share }) => share > 0),
    );
    const shrink = (test, excess) => {
      for (const entry of point.filter(test)) entry.share /= Math.max(1, excess);
    };
    for (const { id } of sets) shrink(({ set }) => set === id, shareOf(point, id));
    const limits = [
      ...knapsacks.map(({ id, capacity }) => [[id], capacity]),
      ...clusters.map(({ id, capacity }) => [
        knapsacks.filter(({ cluster }) => cluster === id).map((own) => own.id),
        capacity,
      ]),
    ];
    for (const [ids, capacity] of limits)
      shrink(({ knapsack }) => ids.includes(knapsack), loadOf(instance, point, ids) / capacity);
    return { instance, point };
  });

const forAll = (test) => fc.assert(fc.property(cases, test), { numRuns: 300 });

function expectSameLoads(instance, before, after) {
  for (const { id } of instance.knapsacks)
    expect(loadOf(instance, after, [id])).toBeCloseTo(loadOf(instance, before, [id]), 6);
}

describe("on a caller's fractional point", () => {
  it("F is the expected coverage, between (1 − 1/e) L and L", () => {
    forAll(({ instance, point }) => {
      const [f, l] = [steps.expectedCoverage(instance, point), steps.linearCoverage(instance, point)];
      expect(f).toBeCloseTo(expected(instance, point), 7);
      expect(f).toBeGreaterThanOrEqual((1 - 1 / Math.E) * l - 1e-9);
      expect(f).toBeLessThanOrEqual(l + 1e-9);
    });
  });

  it("cancelling cycles leaves a forest with the same totals and loads, and every share in [0, 1]", () => {
    let cyclic = 0;
    forAll(({ instance, point }) => {
      const forest = steps.cancelCycles(instance, point);
      cyclic += Number(!isForest(point));
      expect(isForest(forest)).toBe(true);
      expect(forest.every(({ share }) => share > 0 && share <= 1)).toBe(true);
      for (const { id } of instance.sets) expect(shareOf(forest, id)).toBeCloseTo(shareOf(point, id), 6);
      expectSameLoads(instance, point, forest);
    });
    expect(cyclic).toBeGreaterThan(200);
  });

  it("no pipage step lowers F, and the F that is kept is the true one", () => {
    let count = 0;
    forAll(({ instance, point }) => {
      const frame = new Frame(instance);
      const forest = finish(toForest(frame.problem, frame.read(point), new Work()));
      const f = new ExpectedCoverage(frame.problem, forest.toShares().totals(instance.sets.length));
      const truth = () => expected(instance, frame.write(forest.toShares()));
      for (let j = 0; j < instance.sets.length; j++) {
        const length = forest.isSetLeaf(j) ? forest.search(j, -1) : 0;
        if (length === 0) continue;
        const before = truth();
        pipageStep(forest, f, length);
        expect(truth()).toBeGreaterThanOrEqual(before - 1e-7);
        expect(frame.profit(f.value)).toBeCloseTo(truth(), 6);
        count++;
      }
    });
    expect(count).toBeGreaterThan(300);
  });

  it("pipage ends in a forest with no set-to-set path, whose matching saturates the sets", () => {
    forAll(({ instance, point }) => {
      const rounded = steps.removeSetToSetPaths(instance, point);
      expect(isForest(rounded)).toBe(true);
      expectSameLoads(instance, point, rounded);
      for (const edges of trees(rounded)) {
        const leaves = edges.filter(({ set }) => edges.filter((other) => other.set === set).length === 1);
        expect(leaves.length).toBeLessThanOrEqual(1);
      }
      const matching = steps.saturateSets(instance, rounded);
      expect(new Set(matching.map(({ set }) => set))).toEqual(new Set(fractional(rounded).map(({ set }) => set)));
      expect(new Set(matching.map(({ knapsack }) => knapsack)).size).toBe(matching.length);
      for (const pair of matching) expect(rounded).toContainEqual(expect.objectContaining(pair));
    });
  });

  it("round gives a feasible answer worth ½ or ⅓ of F, also when the point ignores the reduced capacities", () => {
    forAll(({ instance, point }) => {
      const answer = steps.round(instance, point);
      expect(verify(instance, answer).problems).toEqual([]);
      expect(answer.value).toBeGreaterThanOrEqual(expected(instance, point) / answer.trace.candidates.length - 1e-6);
    });
  });
});

describe("a small example", () => {
  const instance = cargo(
    [
      [4, 1],
      [4, 1],
      [9, 1],
    ],
    [[10, [6, 8, 3]]],
  );
  const at = (set, knapsack, share) => ({ set, knapsack, share });

  it("hands out the cluster's capacity largest first", () => {
    expect(steps.reducedCapacities(instance)).toEqual([
      { knapsack: "k0", capacity: 2, critical: true },
      { knapsack: "k1", capacity: 8, critical: false },
      { knapsack: "k2", capacity: 0, critical: false },
    ]);
  });

  it.each([
    [[at("nope", "k0", 1)], /point\[0\]\.set: "nope" is not a set/],
    [[at("i0", "k0", -1)], /point\[0\]\.share/],
    [[at("i0", "k0", 0.2), at("i0", "k0", 0.2)], /repeated/],
    [[at("i2", "k1", 0.5)], /does not fit/],
    [[at("i0", "k0", 0.7), at("i0", "k1", 0.7)], /add up to 1.4/],
    [[at("i0", "k0", 1), at("i1", "k0", 1)], /"k0" holds 8/],
  ])("refuses the point %j", (point, message) => {
    expect(refusal(() => steps.round(instance, point))).toMatch(message);
  });

  it("refuses to match before the paths are gone", () => {
    expect(refusal(() => steps.saturateSets(instance, [at("i0", "k0", 0.5), at("i1", "k0", 0.5)]))).toMatch(
      /set-to-set path/,
    );
  });
});
