import { expect, it } from "vitest";
import { everyday } from "../../../bench/everyday/families.js";
import { cheapest, nearest, solve } from "../../../src/index.js";

it.each([
  ["fair-grants", 60],
  ["diet-servings", 12],
  ["median-budget", 30],
])("on %s, each method that the history names for a bound has that counted", (family, size) => {
  const { goal, instance, options } = everyday(family, size, 1);
  const { status, stats } = { solve, cheapest, nearest }[goal](instance, { ...options, workLimit: 1e8 });
  const provers = stats.history
    .filter(({ bound, provedBy }, at) => provedBy && bound !== stats.history[at - 1]?.bound)
    .map(({ provedBy }) => provedBy);
  const boundsOf = Object.fromEntries(stats.methods.map(({ name, bounds }) => [name, bounds]));
  expect([status, provers.length > 0]).toEqual(["optimal", true]);
  for (const name of provers) expect(boundsOf[name], name).toBeGreaterThan(0);
});

it("each better bound is counted once, and a method that proves none has 0", () => {
  // The greedy LP proves 10 + 8 / 2, and the proof brings that down to 10 in one step.
  const items = [10, 8, 1].map((profit, id) => ({ id, cost: 2, profit }));
  const { stats } = solve({ items, knapsacks: [{ id: "k", capacity: 3 }] });
  const provers = stats.methods.filter(({ bounds }) => bounds > 0);
  expect(provers.map(({ name, bounds }) => [name, bounds])).toEqual([
    ["greedy LP", 1],
    [stats.history.at(-1).provedBy, 1],
  ]);
});
