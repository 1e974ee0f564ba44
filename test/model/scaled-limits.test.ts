import { expect, it } from "vitest";
import { check } from "../../src/check/instance.js";
import { limitsOf, withScaledLimits } from "../../src/model/scaled-limits.js";
import { refusal } from "../support/checks.js";

const instanceWith = (knapsack, siteCapacity) => ({
  sets: [
    { id: "S", items: ["a"], siteCapacity },
    { id: "T", items: ["a"] },
  ],
  knapsacks: [{ id: knapsack, capacity: 2 }],
});

it.each([
  ["budget", undefined, 2, 4, 0.1],
  ["budget", "budget", 2, 4, 0.1],
  ["budget", "siteCapacity", 3, 2, 0.3],
  ["budget", "siteCapacity", 0, 2, 0],
  ["siteCapacity", "siteCapacity", 2, 4, 0.1],
])("scales an instance with the knapsack %j and only %j by %d", (knapsack, only, scale, budget, siteCapacity) => {
  const checked = check(instanceWith(knapsack, 0.1));
  const { limits, sites } = withScaledLimits(checked, scale, limitsOf(checked, only, "only"));
  expect([limits.capacity[0], ...sites.capacity, ...sites.load]).toEqual([budget, siteCapacity, Infinity, 1]);
});

it("names the sites' capacities only where there are some", () => {
  const faultOf = (capacity, only) => refusal(() => limitsOf(check(instanceWith("budget", capacity)), only, "only"));
  expect(faultOf(undefined, "siteCapacity")).toMatch(/no site has a siteCapacity/);
  expect(faultOf(1, "site-capacity")).toMatch(/there are "siteCapacity", "knapsack:budget"/);
});
