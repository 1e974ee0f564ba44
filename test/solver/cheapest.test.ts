import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { field } from "../../bench/field.js";
import { cheapest, cheapestAsync, solve, verify } from "../../src/index.js";
import { readMps, writeMps } from "../../src/io/index.js";
import { solveLp } from "../../src/lp/index.js";
import { expectSoundCost, refusal, withoutStats } from "../support/checks.js";
import { AWKWARD, anyInstances } from "../support/instances.js";
import { bruteForce, bruteForceCost } from "../support/oracles.js";

const targets = fc.oneof(
  fc.constant(undefined),
  fc.noBias(fc.integer({ min: 0, max: 100 })).map((percent) => `${percent}%`),
  fc.noBias(fc.integer({ min: 0, max: 50 })).map((percent) => `${percent}%`),
);

/** The same without knapsacks, and so without what refers to them. */
function opened({ knapsacks: _, clusters: __, ...instance }) {
  return JSON.parse(JSON.stringify(instance, (key, value) => (key.startsWith("only") ? undefined : value)));
}

describe.each([
  ["plain instances", anyInstances({ least: 1 })],
  ["resources, trees and rules", anyInstances({ rules: true })],
  ["awkward numbers", anyInstances({ rules: true, numbers: AWKWARD })],
  ["no knapsacks", anyInstances({ rules: true, numbers: AWKWARD, sets: 10 }).map(opened)],
])("with %s", (_, instances) => {
  it("the cost equals brute force, and infeasible is said exactly when it is true", () => {
    const statuses = new Set();
    fc.assert(
      fc.property(instances, targets, (instance, target) => {
        const result = cheapest(instance, { target });
        const least = bruteForceCost(instance, result.target);
        expectSoundCost(instance, result, least);
        expect(result.status).toBe(least === null ? "infeasible" : "optimal");
        statuses.add(result.status);
      }),
      { numRuns: 300 },
    );
    expect(statuses.size).toBe(2);
  });

  it("the bound holds wherever a run is cut", () => {
    const ways = fc.record({ workLimit: fc.nat(3e5), algorithm: fc.constantFrom("auto", "auto", "greedy") });
    fc.assert(
      fc.property(instances, targets, ways, (instance, target, options) => {
        const result = cheapest(instance, { target, ...options });
        expectSoundCost(instance, result, bruteForceCost(instance, result.target));
      }),
      { numRuns: 200 },
    );
  });
});

it("reaches the value of solve, and says how much can be reached beyond it", () => {
  fc.assert(
    fc.property(anyInstances({ least: 1 }), (instance) => {
      const most = bruteForce(instance);
      expect(cheapest(instance, { target: most }).status).toBe("optimal");
      expect(cheapest(instance, { target: most + 1 }).reason).toContain(`at most ${most} can be covered`);
    }),
    { numRuns: 150 },
  );
});

it.each([
  ["a share", "70%"],
  ["everything", undefined],
])("the first-order bound for %s is near that of the exported model's relaxation", (_, target) => {
  const { items, sets } = field("districts", 300);
  const instance = { items, sets: sets.map(({ id, cost, items: own }) => ({ id, cost, items: own })) };
  const result = cheapest(instance, { target, workLimit: 1e8 });
  const { objective } = solveLp(readMps(writeMps(instance, { target: result.target })).program);
  expect(verify(instance, result).problems).toEqual([]);
  expect(result.certificate.bound).toBeLessThanOrEqual(Math.ceil(objective));
  expect(result.certificate.bound).toBeGreaterThan(0.995 * objective);
});

const tests = {
  items: [..."abcdef"].map((id) => ({ id, profit: 10 })).concat({ id: "lost", profit: 40 }),
  sets: [
    { id: "t1", cost: 1, items: [..."abde"] },
    { id: "t2", cost: 1, items: [..."abc"] },
    { id: "t3", cost: 1, items: [..."def"] },
  ],
};

it("covers all that can be covered by default, in one knapsack", () => {
  expect(cheapest(tests)).toMatchObject({
    goal: "cheapest",
    status: "optimal",
    target: 60,
    cost: 2,
    lowerBound: 2,
    gap: 0,
    total: 100,
    knapsacks: [{ id: "all", sets: ["t2", "t3"] }],
    notes: [],
  });
  expect(cheapest({ profits: [3, 4, 5], costs: [2, 2, 5] }, { target: 7 }).knapsacks[0].sets).toEqual([0, 1]);
});

it("names the items that no set covers", () => {
  expect(cheapest(tests, { target: "100%" })).toMatchObject({
    status: "infeasible",
    reason: 'the target 100 is out of reach: at most 60 can be covered, and no set that may be chosen covers "lost"',
  });
});

it.each([
  [-1, "must not be negative"],
  ["-5%", "must not be negative"],
  ["100.5%", "must not be over 100%"],
  ["most", "expected an amount"],
  ["", "expected an amount"],
  [Number.NaN, "expected an amount"],
  [[5], "expected an amount"],
])("refuses the target %j", (target, cause) => {
  expect(refusal(() => cheapest(tests, { target }))).toContain(`options.target: ${cause}`);
});

it("speaks up where the question may be another", () => {
  expect(cheapest(tests, { target: 0.95 }).notes.join()).toContain("write 95%");
  expect(solve({ ...tests, knapsacks: [{ id: "k", capacity: 1 }] }, { target: 5 }).notes.join()).toContain("cheapest");
  expect(refusal(() => cheapest(tests, { traget: 5 }))).toContain('did you mean "target"');
  expect(refusal(() => cheapest({ ...tests, budget: 1 }))).toContain('did you mean "knapsacks"');
  expect(refusal(() => cheapest(tests, { algorithm: "pipage" }))).toContain("use auto or greedy");
});

it("verify finds a missed target, a wrong cost and a bound that the prices do not prove", () => {
  const result = cheapest(tests);
  const faults = (changes) => verify(tests, { ...result, ...changes }).problems.join("\n");
  expect(faults({ target: 61 })).toContain("short of the target 61");
  expect(faults({ cost: 1 })).toContain("the sets cost 2");
  expect(faults({ lowerBound: 3 })).toContain("above the cost 2");
  expect(faults({ certificate: { ...result.certificate, targetPrice: 0 } })).toContain("its prices prove only");
});

describe("the options of solve", () => {
  const instance = field("network", 600);
  const options = { target: "60%", workLimit: 2e7 };

  it("repeat by seed, in either driver, with progress on the cost", async () => {
    const seen = [];
    const result = cheapest(instance, { ...options, onProgress: (progress) => seen.push(progress) });
    expect(withoutStats(await cheapestAsync(instance, options))).toEqual(withoutStats(result));
    const costs = seen.flatMap(({ cost }) => cost ?? []);
    expect(costs).toEqual(costs.toSorted((a, b) => b - a));
    expect(seen.at(-1)).toMatchObject({ cost: result.cost, bound: result.lowerBound });
  });

  it("abort, stop at a gap, start and keep alternatives", async () => {
    const aborted = await cheapestAsync(instance, { target: "60%", signal: AbortSignal.abort() });
    expect(aborted).toMatchObject({ status: "feasible", stoppedBy: "abort" });
    expect(cheapest(instance, { target: "60%", gap: 0.2 })).toMatchObject({ stoppedBy: "gap" });
    const start = cheapest(instance, { ...options, alternatives: 3 });
    expect(cheapest(instance, { ...options, workLimit: 0, start }).cost).toBeLessThanOrEqual(start.cost);
    expect(start.alternatives.map(({ cost }) => cost >= start.cost)).toEqual([true, true, true]);
    expect(verify(instance, start).problems).toEqual([]);
  });
});
