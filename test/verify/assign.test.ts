import { expect, it } from "vitest";
import { assign, verify } from "../../src/index.js";

const instance = {
  items: [
    { id: "a", cost: 6, uses: { volume: 1 }, charges: { van: 2 } },
    { id: "b", cost: 6, uses: { volume: 1 }, costs: { lorry: 7 }, together: "order" },
    { id: "c", cost: 1, uses: { volume: 2 }, together: "order" },
    { id: "d", cost: 5, uses: { volume: 1 }, onlyKnapsacks: ["van"] },
  ],
  knapsacks: [
    { id: "van", capacity: 10, limits: { volume: 3 }, charge: 10, count: 3, cluster: "depot" },
    { id: "lorry", capacity: 14, charge: 25 },
  ],
  clusters: [{ id: "depot", capacity: 30, maxKnapsacks: 3 }],
  maxKnapsacks: 3,
};
const result = assign(instance);
const plan = (...loads) => ({ goal: "assign", knapsacks: loads.map(([id, ...sets]) => ({ id, sets })) });
const problemsOf = (given, of = instance) => verify(of, given).problems.join("\n");

it("takes another solver's plan, and says what it comes to", () => {
  expect(verify(instance, plan(["lorry", "a", "b", "c"], ["van", "d"]))).toMatchObject({
    ok: true,
    objective: 35,
    certifiedBound: null,
  });
  expect(verify(instance, result)).toMatchObject({ ok: true, objective: 32 });
});

it.each([
  [plan(["van", "a", "d"], ["van", "b", "c"]), 'copy 1 of "van" is over its capacity 10 by 1'],
  [plan(["lorry", "a", "b", "c"]), '"d" must be placed'],
  [plan(["lorry", "b", "c", "d"], ["van", "a"]), '"d" may not go into "lorry"'],
  [plan(["lorry", "a", "b"], ["van", "c", "d"]), '"b" and "c" are apart'],
  [plan(["lorry", "a"], ["lorry", "b", "c"], ["van", "d"]), 'is 2, but the count of "lorry" is 1'],
  [
    plan(["lorry", "a"], ["van", "b"], ["van", "c"], ["van", "d"]),
    "the instance has 4 knapsacks in use, over its maxKnapsacks 3",
  ],
  [plan(["lorry", "a", "b", "c"], ["van", "d"], ["van", "d"]), '"d" is assigned more often than it exists'],
])("rejects the plan %j", (given, message) => expect(problemsOf(given)).toContain(message));

it.each([
  [{ objective: 31 }, "objective: is 31, but should be 32"],
  [{ charge: 31 }, "charge: is 31"],
  [{ lost: 1 }, "lost: is 1"],
  [{ lowerBound: 33 }, "lowerBound: 33 is above the objective 32"],
  [{ status: "infeasible" }, "status: is infeasible, but its own knapsacks hold an answer"],
  [{ unassigned: ["a"] }, "unassigned: does not match"],
  [{ knapsacks: result.knapsacks.map((load) => ({ ...load, charge: 0 })) }, "knapsacks[0].charge: is 0"],
  [{ certificate: { ...result.certificate, bound: 40 } }, "certificate.bound: is 40, but its prices prove only"],
  [
    { certificate: { bound: 0, boundSource: "prices", itemPrices: [0, 0, 0, 0] } },
    "lowerBound: is 32, but the certificate proves only 20",
  ],
  [{ certificate: { ...result.certificate, itemPrices: [1] } }, "certificate.itemPrices: expected a list of 4 numbers"],
  [
    { certificate: { ...result.certificate, limitPrices: [{ key: "maxSets", price: 1 }] } },
    "limitPrices[0]: names no limit",
  ],
  [
    { certificate: { ...result.certificate, limitPrices: [{ key: "maxKnapsacks", price: -1 }] } },
    "limitPrices[0].price: expected a number, 0 or more",
  ],
])("rejects the claim %j", (changes, message) => expect(problemsOf({ ...result, ...changes })).toContain(message));

it("counts the moves from the start that the result names", () => {
  const moved = { ...plan(["lorry", "a", "b", "c"], ["van", "d"]), moveCharge: 2, start: result };
  expect(verify(instance, moved).objective).toBeGreaterThanOrEqual(35 + 3 * 2);
  expect(problemsOf({ ...moved, moves: 0 })).toContain("moves: is 0");
});

it.each([1e308, 5e-324, 0, 1])("is not misled by limits with the weight %d", (weight) => {
  const sizes = [
    [5, 1],
    [1, 5],
    [4, 4],
    [5, 1],
    [1, 5],
    [4, 4],
  ];
  const tight = {
    items: sizes.map(([cost, volume], id) => ({ id, cost, uses: { volume } })),
    knapsacks: [{ id: "van", capacity: 10, limits: { volume: 10 }, count: "unlimited" }],
  };
  for (const price of [0.4, 0.5, 1]) {
    const certificate = { boundSource: "search", itemPrices: sizes.map(() => price), limitWeights: [[weight, weight]] };
    const wasteful = plan(...sizes.map((_, id) => ["van", id]));
    expect(verify(tight, { ...wasteful, certificate }).certifiedBound).toBeLessThanOrEqual(2);
  }
});
