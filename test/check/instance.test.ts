import { describe, expect, it } from "vitest";
import { solve, verify } from "../../src/index.js";
import { refusal } from "../support/checks.js";

const one = [{ id: "k", capacity: 10 }];
const item = (id, cost, profit, more = {}) => ({ id, cost, profit, ...more });
const set = (id, items, more = {}) => ({ id, items, ...more });

describe("edge inputs are solved", () => {
  it.each([
    ["empty lists", { items: [], sets: [], knapsacks: [], clusters: [] }, 0],
    ["no knapsack", { items: [item("a", 0, 5)], knapsacks: [] }, 0],
    [
      "zero cost into zero capacity",
      { items: [item("a", 0, 5), item("b", 1, 9)], knapsacks: [{ id: "k", capacity: 0 }] },
      5,
    ],
    ["zero profit", { items: [item("a", 1, 0)], knapsacks: one }, 0],
    [
      "a set that fits nowhere or covers nothing",
      { sets: [set("a", ["x"], { cost: 11 }), set("b", [], { cost: 1 })], knapsacks: one },
      0,
    ],
    ["implied items, costs and profits", { sets: [set("a", ["x", "y", "x"]), set("b", [1, "1"])], knapsacks: one }, 3],
    [
      "a knapsack larger than its cluster",
      {
        items: [item("a", 8, 9), item("b", 4, 2)],
        knapsacks: [{ ...one[0], cluster: "c" }],
        clusters: [{ id: "c", capacity: 5 }],
      },
      2,
    ],
    [
      "a cluster with no knapsack",
      { items: [item("a", 8, 9)], knapsacks: one, clusters: [{ id: "c", capacity: 0 }] },
      9,
    ],
    [
      "ids from Object.prototype",
      { sets: [set("__proto__", ["constructor", "toString"])], knapsacks: [{ id: "__proto__", capacity: 1 }] },
      2,
    ],
    ["other keys", { note: "x", items: [item("a", 1, 2, { colour: "red", weight: 99 })], knapsacks: one }, 2],
    [
      "the typed form",
      {
        profits: Float64Array.of(3, 4, 5),
        costs: [2, 2],
        setStart: Int32Array.of(0, 2, 4),
        setItems: [0, 1, 1, 2],
        capacities: [2, 2],
        clusterOf: [0, 0],
        clusterCapacities: [3],
      },
      9,
    ],
  ])("%s", (_, instance, value) => {
    const result = solve(instance);
    expect(result).toMatchObject({ status: "optimal", value, upperBound: value, gap: 0 });
    expect(verify(instance, result).problems).toEqual([]);
    for (const algorithm of ["pipage", "greedy"])
      expect(verify(instance, solve(instance, { algorithm })).problems).toEqual([]);
  });

  it("a number means the decimal it prints as", () => {
    const items = [item("a", 0.1, 0.1), item("b", 0.2, 0.2)];
    expect(solve({ items, knapsacks: [{ id: "k", capacity: 0.3 }] })).toMatchObject({
      value: 0.3,
      knapsacks: [{ load: 0.3 }],
    });
    expect(solve({ items, knapsacks: [{ id: "k", capacity: 0.29999999999999993 }] }).value).toBe(0.2);
    expect(
      solve({ items: [item("a", 1e9, 5), item("b", 1e-12, 1)], knapsacks: [{ id: "k", capacity: 1e9 }] }).value,
    ).toBe(5);
  });
});

describe("bad input is refused with its place", () => {
  it.each([
    [null, /instance: expected an object/],
    [{ items: [] }, /knapsacks: is missing/],
    [{ items: [item("a", -1, 1)], knapsacks: one }, /items\[0\]\.cost: must not be negative/],
    [{ items: [item("a", 1, Infinity)], knapsacks: one }, /items\[0\]\.profit: must be finite/],
    [{ items: [item("a", "3", 1)], knapsacks: one }, /items\[0\]\.cost: expected a number, found "3"/],
    [{ items: [item("a", 1, 1), { id: "b", cost: 1 }], knapsacks: one }, /items\[1\]\.profit: is missing/],
    [{ items: [item(1, 1, 1), item("1", 1, 1)], knapsacks: one }, /items\[1\]\.id: "1" is repeated/],
    [{ items: [{ id: "a", weight: 1, value: 2 }], knapsacks: one }, /weight: .*"cost".*\n.*value: .*"profit"/],
    [{ items: [], knapsacks: [{ id: "k", capcity: 1 }] }, /knapsacks\[0\]\.capcity: .*"capacity"/],
    [{ items: [], sets: [set("s", ["x"])], knapsacks: one }, /sets\[0\]\.items\[0\]: "x" is not in items/],
    [{ items: [], knapsacks: [{ ...one[0], cluster: "c" }] }, /knapsacks\[0\]\.cluster: "c" is not in clusters/],
    [{ sets: [set("s", [], { onlyKnapsacks: ["z"] })], knapsacks: one }, /sets\[0\]\.onlyKnapsacks\[0\]/],
    [{ sets: [set("s", [], { required: true, excluded: true })], knapsacks: one }, /both required and excluded/],
    [{ sets: [set("s", [], { count: 2 })], knapsacks: one }, /sets\[0\]\.count/],
    [{ items: [item("a", 1, 1, { count: 1e12 })], knapsacks: one }, /limit of 5,000,000 items/],
    [{ items: [], knapsacks: new Array(100_001) }, /limit of 100,000 knapsacks/],
    [{ profits: [1], costs: [1], setStart: [0, 1], setItems: [4], capacities: [1] }, /setItems\[0\]/],
  ])("case %#", (instance, message) => {
    expect(refusal(() => solve(instance))).toMatch(message);
  });

  it.each([
    [{ timeLimit: -1 }, /options\.timeLimit/],
    [{ timelimit: 1 }, /did you mean "timeLimit"/],
    [{ algorithm: "best" }, /one of auto/],
    [{ algorithm: "iterative" }, /only instances without sets/],
    [{ algorithm: "pipage" }, /cannot honour required/],
  ])("options %j", (options, message) => {
    expect(refusal(() => solve({ sets: [set("s", [], { required: true })], knapsacks: one }, options))).toMatch(
      message,
    );
  });
});
