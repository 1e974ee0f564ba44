/** Small problems that one rule, or one kind of structure, could keep from a proof. The optima come from HiGHS or enumeration. */
import { describe, expect, it } from "vitest";
import { country } from "../../bench/country.js";
import { everyday } from "../../bench/everyday/families.js";
import { Random } from "../../src/base/random.js";
import { cheapest, solve, verify } from "../../src/index.js";
import { readInstance } from "../../src/io/index.js";
import { solverCase } from "../support/files.js";

function expectProved({ goal, instance, options }, optimum, workLimit) {
  const result = { solve, cheapest }[goal](instance, { ...options, workLimit });
  expect([result.status, result.cost ?? result.value]).toEqual(["optimal", optimum]);
  expect(verify(instance, result).problems).toEqual([]);
}

// Each limit is three to five times the work of the proof.
it.each([
  ["manifest-minimums", 6, 5, 3008, 1.5e7],
  ["diet-servings", 30, 1, 12.73, 5e7],
  ["assignment", 150, 7, 530, 8e8],
  ["fair-cover", 150, 2, 11_922, 1e8],
  ["fair-grants", 190, 5, 5783, 5e7],
])("%s of size %d and seed %d is proved", (family, size, seed, optimum, workLimit) => {
  expectProved(everyday(family, size, seed), optimum, workLimit);
});

it("a long limit does not put off a proof", () => {
  const { instance } = everyday("fair-grants", 190, 5);
  const { status, stats } = solve(instance, { workLimit: 2e9 });
  expect(status).toBe("optimal");
  expect(stats.work).toBeLessThan(5e7);
});

it.each([
  ["a manifest", everyday("manifest", 6, 3).instance, 3080, 6e6],
  ["300 orders for 30 vans", solverCase("vans300"), 30_207, 1.5e8],
])("an idle minSets leaves the proof of %s", (_, instance, optimum, workLimit) => {
  expectProved({ goal: "solve", instance: { ...instance, minSets: 1 } }, optimum, workLimit);
});

it.each([
  [3, 1603],
  [4, 1680],
])("the best %d of a hundred dense products are proved", (capacity, optimum) => {
  const { instance } = everyday("few-products", 100, 1);
  expectProved({ goal: "solve", instance: { ...instance, knapsacks: [{ id: "k", capacity }] } }, optimum, 1.2e8);
});

it.each([
  ["one knapsack", "solve", [600_000]],
  ["two knapsacks", "solve", [300_000, 300_000]],
  ["a target", "cheapest", []],
])("no tree puts off the dynamic program for 300 correlated items with %s", (_, goal, capacities) => {
  const random = new Random(2);
  const items = Array.from({ length: 300 }, (_, id) => {
    const cost = 1 + random.below(10_000);
    return { id, cost, profit: cost + 1000 + random.below(40) };
  });
  const knapsacks = capacities.map((capacity, id) => ({ id, capacity }));
  const workLimit = 2.5e7;
  const result =
    goal === "solve" ? solve({ items, knapsacks }, { workLimit }) : cheapest({ items }, { target: 600_000, workLimit });
  expect(result.status).toBe("optimal");
});

describe.each([1, 2, 3])("150 items in two knapsacks, seed %i,", (seed) => {
  const random = new Random(seed);
  const items = Array.from({ length: 150 }, (_, id) => {
    const cost = 1 + random.below(1000);
    return { id, cost, profit: cost + 1 + random.below(200) };
  });
  const knapsacks = [0, 1].map((id) => ({ id, capacity: 7500 }));

  it("are quickly proved under a binding maxSets in all", () => {
    expect(solve({ items, knapsacks, maxSets: 45 }, { workLimit: 2e7 }).status).toBe("optimal");
  });

  it("get a good answer early under a binding maxSets for each", () => {
    const instance = { items, knapsacks: knapsacks.map((knapsack) => ({ ...knapsack, maxSets: 22 })) };
    const { value, upperBound } = solve(instance, { workLimit: 1.5e7 });
    expect(value).toBeGreaterThan(0.995 * upperBound);
  });

  it("get a descent that improves on greedy under maxSets", () => {
    const { stats } = solve({ items, knapsacks, maxSets: 45 }, { workLimit: 1e5 });
    expect(stats.methods).toContainEqual(expect.objectContaining({ name: "fast interchange", improvements: 1 }));
  });
});

it.each([
  ["100 items", 100, () => 1, 100, [1, 3, 5]],
  ["20 kinds of item", 20, (random) => 1 + random.below(8), 80, [1, 5]],
])(
  "with %s for six knapsacks, a tree does not keep the searches from the optimum",
  (_, kinds, countOf, copies, seeds) => {
    for (const seed of seeds) {
      const random = new Random(seed);
      const items = Array.from({ length: kinds }, (_, id) => {
        const cost = 100 + random.below(900);
        return { id, cost, profit: cost + 100, count: countOf(random) };
      });
      const knapsacks = Array.from({ length: 6 }, (_, id) => ({
        id,
        capacity: Math.round((copies / 6) * (150 + random.below(200))),
      }));
      expect(solve({ items, knapsacks }, { workLimit: 1.9e7 }).status).toBe("optimal");
    }
  },
);

it("a dense random set cover is proved", () => {
  const random = new Random(1);
  const ids = Array.from({ length: 200 }, (_, id) => id);
  const sets = Array.from({ length: 2000 }, (_, id) => ({
    id,
    cost: 1 + random.below(100),
    items: ids.filter(() => random.unit() < 0.05),
  }));
  expectProved({ goal: "cheapest", instance: { items: ids.map((id) => ({ id, profit: 1 })), sets } }, 83, 2e8);
});

it("a swap descent follows greedy at once", () => {
  const map = readInstance(country(3000, 1), { radius: 2500, budgets: [60] });
  const greedy = solve(map, { algorithm: "greedy" });
  const { value, stats } = solve(map, { workLimit: 1.5 * greedy.stats.work });
  expect(value).toBeGreaterThan(1.01 * greedy.value);
  const finders = stats.methods.filter(({ improvements }) => improvements > 0);
  expect(finders.map(({ name }) => name)).toEqual(["greedy", "fast interchange"]);
});
