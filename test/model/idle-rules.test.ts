import fc from "fast-check";
import { expect, it } from "vitest";
import { everyday } from "../../bench/everyday/families.js";
import { withIdleRules } from "../../bench/everyday/idle-rules.js";
import { Random } from "../../src/base/random.js";
import { cheapest, solve } from "../../src/index.js";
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
    // A cluster adds a row to the LP, and a degree of coverage takes other methods.
    if (!/cluster|amounts of 1/.test(rule)) expect(stats.work, rule).toBeLessThan(1.3 * plain.stats.work);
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
