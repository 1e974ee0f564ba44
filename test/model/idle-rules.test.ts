import fc from "fast-check";
import { expect, it } from "vitest";
import { everyday } from "../../bench/everyday/families.js";
import { withIdleRules } from "../../bench/everyday/idle-rules.js";
import { capacityTightening } from "../../src/algorithms/presolve/capacities.js";
import { Random } from "../../src/base/random.js";
import { finish, Work } from "../../src/base/work.js";
import { cheapest, solve, verify } from "../../src/index.js";
import { bruteForce } from "../support/oracles.js";
import { problemOf } from "../support/runs.js";

it.each([
  ["manifest", 6, 3],
  ["diet-servings", 12, 1],
  ["fair-cover", 24, 1],
])("rules that cannot bind keep the value and the status on %s, and idle limits add little work", (...draws) => {
  const run = ({ goal, instance, options }) => ({ solve, cheapest })[goal](instance, { ...options, workLimit: 1e8 });
  const plain = run(everyday(...draws));
  const variants = withIdleRules(everyday(...draws));
  expect(variants.length).toBeGreaterThan(3);
  for (const { rule, problem } of variants) {
    const { status, cost, value, stats } = run(problem);
    expect([status, cost ?? value], rule).toEqual(["optimal", plain.cost ?? plain.value]);
    expect(stats.work, rule).toBeLessThan(1.3 * plain.stats.work);
  }
});

it("a limit near the most that could be used is dropped only if it excludes no answer", () => {
  const isKept = [];
  fc.assert(
    fc.property(fc.noBias(fc.nat()), fc.noBias(fc.constantFrom(1, 3)), (seed, divisor) => {
      const random = new Random(seed);
      // Profit follows volume, so the optimum breaks any limit that was dropped wrongly.
      const volumes = Array.from({ length: 6 }, () => 1 + random.below(9));
      const items = volumes.map((profit, id) => ({
        id,
        cost: random.below(8),
        profit,
        uses: { volume: profit / divisor },
      }));
      const free = { items, knapsacks: [0, 1].map((id) => ({ id, capacity: 3 + random.below(6) })) };
      const instance = { ...free, limits: { volume: Math.max(0, bruteForce(free) - 2 + random.below(8)) / divisor } };
      expect(solve(instance)).toMatchObject({ status: "optimal", value: bruteForce(instance) });
      isKept.push(problemOf(instance).hasNamedUses);
    }),
    { numRuns: 60 },
  );
  expect(Math.min(...[true, false].map((kind) => isKept.filter((own) => own === kind).length))).toBeGreaterThan(4);
});

it("a list of knapsacks is dropped only if it names them all, itself or by their clusters", () => {
  const hasAccess = (rule) =>
    problemOf({
      items: [{ id: "i", cost: 1, profit: 1, ...rule }],
      knapsacks: ["a", "b", "c"].map((id) => ({ id, capacity: 2, cluster: id === "c" ? undefined : "yard" })),
      clusters: [{ id: "yard", capacity: 3 }],
    }).hasAccess;
  expect(hasAccess({ onlyKnapsacks: ["a", "b", "c"] })).toBe(false);
  expect(hasAccess({ onlyKnapsacks: ["c"], onlyClusters: ["yard"] })).toBe(false);
  expect(hasAccess({ onlyKnapsacks: ["a", "c"] })).toBe(true);
  // These name three knapsacks, but one of them twice.
  expect(hasAccess({ onlyKnapsacks: ["a"], onlyClusters: ["yard"] })).toBe(true);
  expect(hasAccess({ onlyKnapsacks: ["a", "a", "b"] })).toBe(true);
});

it("degrees are dropped only if every set meets its items' needs, and the certificate is then that of plain coverage", () => {
  const isDropped = [];
  const coverages = fc.constantFrom("best", "proportional", "threshold");
  fc.assert(
    fc.property(fc.noBias(fc.nat()), fc.noBias(coverages), (seed, coverage) => {
      const random = new Random(seed);
      const needs = Array.from({ length: 8 }, () => (coverage === "best" ? 1 : 0.5 * (1 + random.below(5))));
      const sets = Array.from({ length: 6 }, (_, id) => ({
        id,
        cost: 1 + random.below(5),
        existing: random.below(8) === 0,
        items: [...needs.keys()].filter(() => random.below(3) === 0),
      }));
      const items = needs.map((_, id) => ({ id, profit: random.below(20) }));
      const plain = { items, sets, knapsacks: [{ id: "budget", capacity: 5 }] };
      const amountOf = (i) => needs[i] * (random.below(30) === 0 ? 0.5 : coverage === "best" ? 1 : 1 + random.below(2));
      const instance = {
        ...plain,
        coverage,
        items: items.map((item) => (coverage === "best" ? item : { ...item, need: needs[item.id] })),
        sets: sets.map((set) => ({ ...set, amounts: set.items.map(amountOf) })),
      };
      const result = solve(instance);
      expect(result.status).toBe("optimal");
      expect(result.value).toBeCloseTo(bruteForce(instance), 9);
      expect(verify(instance, result).problems).toEqual([]);
      expect(verify(instance, cheapest(instance)).problems).toEqual([]);
      isDropped.push(problemOf(instance).degrees === null);
      if (isDropped.at(-1)) expect(result.certificate.bound).toBeLessThan(solve(plain).certificate.bound + 1.001);
    }),
    { numRuns: 90 },
  );
  expect(Math.min(...[true, false].map((kind) => isDropped.filter((own) => own === kind).length))).toBeGreaterThan(4);
});

it("a cluster keeps its budget unless its knapsacks' own capacities stay within it", () => {
  fc.assert(
    fc.property(fc.noBias(fc.nat()), (seed) => {
      const random = new Random(seed);
      const knapsacks = ["a", "b", "c"].map((id) => ({ id, capacity: 3 + random.below(6), cluster: "yard" }));
      const held = knapsacks.reduce((total, { capacity }) => total + capacity, 0);
      // Lists tell the knapsacks apart, so a cluster that was wrongly handed out would starve some of them.
      const items = Array.from({ length: 6 }, (_, id) => ({
        id,
        cost: 1 + random.below(5),
        profit: 1 + random.below(20),
        uses: { volume: 1 + random.below(3) },
        onlyKnapsacks: [knapsacks[random.below(3)].id],
      }));
      const limits = random.below(2) ? { volume: 3 + random.below(4) } : undefined;
      const clusters = [
        { id: "yard", capacity: held - random.below(2) * random.below(held), limits, parent: "port" },
        { id: "port", capacity: random.below(2) ? 1e9 : 2 + random.below(4) },
      ];
      const instance = { items, knapsacks, clusters };
      expect(solve(instance)).toMatchObject({ status: "optimal", value: bruteForce(instance) });
    }),
    { numRuns: 100 },
  );
});

it("a huge cluster does not keep presolve from tightening the knapsacks", () => {
  const problem = problemOf({
    items: [4, 7].map((cost, id) => ({ id, cost, profit: 1 })),
    knapsacks: [{ id: "k", capacity: 10, cluster: "yard" }],
    clusters: [{ id: "yard", capacity: 1e12 }],
  });
  expect([...finish(capacityTightening.apply(problem, new Work())).problem.capacity]).toEqual([7]);
});
