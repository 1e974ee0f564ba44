import fc from "fast-check";
import { expect, it } from "vitest";
import { everyday } from "../../bench/everyday/families.js";
import { withIdleRules } from "../../bench/everyday/idle-rules.js";
import { countProgram } from "../../src/algorithms/formulations/counts/program.js";
import { capacityTightening } from "../../src/algorithms/presolve/capacities.js";
import { Random } from "../../src/base/random.js";
import { finish, Work } from "../../src/base/work.js";
import { cheapest, solve, verify } from "../../src/index.js";
import { groupKnapsacks } from "../../src/lp/relaxation/groups.js";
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

/** Lists tell the two knapsacks apart, so a cluster that was wrongly folded would starve one of them. */
const yardOf = (yard) =>
  problemOf({
    items: ["a", "b"].map((id) => ({ id, cost: 2, profit: 3, count: 30, uses: { volume: 1 }, onlyKnapsacks: [id] })),
    knapsacks: ["a", "b"].map((id) => ({ id, capacity: 10, cluster: "yard" })),
    clusters: [{ id: "yard", ...yard }],
  });

it.each([
  ["its knapsacks just fill it", yardOf({ capacity: 20 }), 1],
  ["it is one short of that", yardOf({ capacity: 19 }), 0],
  ["it has a limit of its own", yardOf({ capacity: 20, limits: { volume: 3 } }), 0],
])("folds a cluster only if it cannot bind: %s", (_, problem, isFolded) => {
  expect(groupKnapsacks(problem).isFolded[problem.knapsackCount]).toBe(isFolded);
});

it("the program on counts has a row for a cluster only if it can bind", () => {
  const [ample, tight] = [20, 19].map((capacity) => countProgram(yardOf({ capacity })).rowUpper.length);
  expect(tight - ample).toBe(1);
});

it("presolve tightens the knapsacks under a huge cluster, and the cluster still cannot bind", () => {
  const problem = problemOf({
    items: [4, 7, 1e9].map((cost, id) => ({ id, cost, profit: 1 })),
    knapsacks: ["a", "b"].map((id) => ({ id, capacity: 10, cluster: "yard" })),
    clusters: [{ id: "yard", capacity: 1e12 }],
  });
  const { limits } = finish(capacityTightening.apply(problem, new Work())).problem;
  expect([...limits.capacity.subarray(0, 3)]).toEqual([7, 7, 14]);
});
