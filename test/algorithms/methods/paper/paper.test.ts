import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { solve } from "../../../../src/index.js";
import { reducedCapacities, solveRelaxation } from "../../../../src/rounding.js";
import { expectSound } from "../../../support/checks.js";
import { anyInstances, cargo, instances } from "../../../support/instances.js";
import { bruteForce, paperLp } from "../../../support/oracles.js";

const E = 1 - 1 / Math.E;
const binds = (instance) => reducedCapacities(instance).some(({ critical }) => critical);
const full = { least: 1, sets: 9, knapsacks: 5 };

function expectFactor(instance, result, factor) {
  expectSound(instance, result, bruteForce(instance));
  expect(result.stoppedBy).toBe("finished");
  expect(result.guarantee).toBeCloseTo(factor, 9);
  expect(result.value).toBeGreaterThanOrEqual(factor * paperLp(instance) - 1e-7);
}

describe("the relaxation", () => {
  it("collapsed, equals the paper's LP with z variables", () => {
    fc.assert(
      fc.property(fc.oneof(anyInstances(), anyInstances(full)), (instance) => {
        expect(solve(instance, { algorithm: "pipage" }).lpValue).toBeCloseTo(paperLp(instance), 6);
      }),
      { numRuns: 300 },
    );
  });

  it("is solved by GREEDY where there are no sets", () => {
    fc.assert(
      fc.property(instances({ ...full, coverage: false }), (instance) => {
        expect(solve(instance, { algorithm: "greedy-lp" }).lpValue).toBeCloseTo(paperLp(instance), 6);
      }),
      { numRuns: 300 },
    );
  });
});

describe("the guarantees, against the LP value", () => {
  it("pipage gives ½(1 − 1/e), or ⅓(1 − 1/e) where a cluster binds", () => {
    const winners = new Set();
    fc.assert(
      fc.property(instances(full), (instance) => {
        const result = solve(instance, { algorithm: "pipage" });
        const { fBefore, fAfter, candidates } = result.trace;
        expectFactor(instance, result, E / (binds(instance) ? 3 : 2));
        expect(fBefore).toBeGreaterThanOrEqual(E * result.lpValue - 1e-7);
        expect(fAfter).toBeGreaterThanOrEqual(fBefore - 1e-7);
        expect(candidates.reduce((total, { value }) => total + value, 0)).toBeGreaterThanOrEqual(fAfter - 1e-7);
        expect(result.value).toBe(Math.max(...candidates.map(({ value }) => value)));
        winners.add(`${candidates.length} ${candidates.find(({ value }) => value === result.value).name}`);
      }),
      { numRuns: 300 },
    );
    expect([...winners].sort()).toEqual(["2 integral", "2 matched", "3 critical", "3 integral", "3 matched"]);
  });

  it("greedy-lp gives ½, or ⅓ where a cluster binds", () => {
    fc.assert(
      fc.property(instances({ ...full, coverage: false }), (instance) => {
        expectFactor(instance, solve(instance, { algorithm: "greedy-lp" }), binds(instance) ? 1 / 3 : 1 / 2);
      }),
      { numRuns: 250 },
    );
  });

  it("iterative gives what it claims, and never claims less than ⅓", () => {
    fc.assert(
      fc.property(instances({ ...full, coverage: false }), (instance) => {
        const result = solve(instance, { algorithm: "iterative" });
        expectFactor(instance, result, result.guarantee === 1 / 2 ? 1 / 2 : 1 / 3);
      }),
      { numRuns: 250 },
    );
  });

  it("iterative gives ½ on disentangled clusters", () => {
    const int = (min, max) => fc.noBias(fc.integer({ min, max }));
    const items = fc.array(fc.tuple(int(1, 20), int(1, 30)), { minLength: 3, maxLength: 8 });
    fc.assert(
      fc.property(
        items,
        fc.array(int(4, 24), { minLength: 4, maxLength: 5 }),
        int(0, 100),
        int(0, 100),
        (pairs, sizes, ...cuts) => {
          const sorted = sizes.toSorted((a, b) => a - b);
          const clusters = [sorted.slice(0, 2), sorted.slice(2)].map((own, l) => {
            const [largest, all] = [own.at(-1), own.reduce((a, b) => a + b)];
            return [largest + Math.floor(((all - largest) * cuts[l]) / 100), own];
          });
          const instance = cargo(pairs, clusters);
          expectFactor(instance, solve(instance, { algorithm: "iterative" }), 1 / 2);
        },
      ),
      { numRuns: 300 },
    );
  });
});

describe("where the Rounding Lemma fails for interleaved clusters", () => {
  /** The best Σ p (bonus + f) over the feasible choices for a cluster, and its W, from the LP's own point. */
  function bestChoice(instance, cluster, bonus) {
    const knapsacks = instance.knapsacks.filter((knapsack) => knapsack.cluster === cluster);
    const { point } = solveRelaxation(instance);
    const inside = ({ id }) =>
      point.reduce(
        (total, { set, knapsack, share }) =>
          total + (set === id && knapsacks.some((own) => own.id === knapsack) ? share : 0),
        0,
      );
    const items = instance.items.filter((item) => inside(item) > 0);
    const weighted = items.map((item) => ({ ...item, profit: item.profit * (bonus + inside(item)) }));
    const worth = items.reduce((total, item) => total + item.profit * inside(item), 0);
    return { best: bruteForce({ ...instance, items: weighted, knapsacks }), worth };
  }

  it("an isolated cluster may keep less than half of its W", () => {
    const instance = cargo(
      [
        [6, 23],
        [14, 8],
        [16, 8],
      ],
      [
        [18, [16, 9]],
        [17, [12, 5]],
      ],
    );
    const { best, worth } = bestChoice(instance, "c0", 0);
    expect(worth).toBeCloseTo(50 / 3, 9);
    expect(best).toBeCloseTo(8, 9);
    const result = solve(instance, { algorithm: "iterative" });
    expectFactor(instance, result, result.guarantee);
  });

  it("an isolated cluster may have no feasible choice that meets the condition", () => {
    const instance = cargo(
      [
        [15, 150],
        [13, 133],
        [5, 50],
        [12, 121],
      ],
      [
        [24, [20, 17]],
        [23, [20, 18]],
      ],
    );
    const { best, worth } = bestChoice(instance, "c0", 1);
    expect(best).toBeLessThan(worth);
    const result = solve(instance, { algorithm: "iterative" });
    expectFactor(instance, result, result.guarantee);
  });
});
