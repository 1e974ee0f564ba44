import fc from "fast-check";
import { expect, it } from "vitest";
import { assign, explain, verify } from "../../src/index.js";
import { assignments } from "../support/assignments.js";
import { refusal } from "../support/checks.js";

const instance = {
  items: [
    { id: "steel", cost: 9, profit: 50, charges: { van: 2 } },
    { id: "piano", cost: 30, profit: 99 },
    { id: "sand", cost: 8, profit: 20 },
    { id: "tin", cost: 1, profit: 3, charges: { van: 4, cart: 1 } },
    { id: "lid", cost: 1, profit: 2, requires: ["sand"] },
    { id: "gem", cost: 1, profit: 1 },
    { id: "fuel", cost: 1, profit: 7, excluded: true },
  ],
  knapsacks: [
    { id: "van", capacity: 10, charge: 10, cluster: "depot" },
    { id: "cart", capacity: 2, charge: 6, count: 2 },
  ],
  clusters: [{ id: "depot", charge: 5, maxKnapsacks: 1 }],
};
const plan = { goal: "assign", optional: true, knapsacks: [{ id: "van", copy: 1, sets: ["steel"] }] };

it("says what is paid, what is full, and why each item stays out", () => {
  const start = { knapsacks: [{ id: "cart", copy: 2, sets: ["steel"] }] };
  const { tight, assignment } = explain(instance, { ...plan, moveCharge: 3, start });
  expect(assignment).toMatchObject({
    charges: { knapsacks: 10, clusters: 5, items: 2, moves: 3 },
    knapsacks: [{ id: "van", copy: 1, items: 1, ownCharge: 10, itemCharges: 2, fullest: "cost", share: 0.9 }],
    moved: [{ set: "steel", from: "cart", fromCopy: 2, to: "van" }],
  });
  expect(assignment.leftOut.map(({ item, reason, place }) => [item, reason, place?.charge])).toEqual([
    ["piano", "fits nowhere", undefined],
    ["sand", "no room", undefined],
    ["tin", "too dear", 4],
    ["lid", "rule", 0],
    ["gem", "would pay", 0],
    ["fuel", "excluded", undefined],
  ]);
  expect(tight).toEqual([
    { owner: "depot", resource: "knapsacks", used: 1, limit: 1 },
    { owner: "van", copy: 1, resource: "cost", used: 9, limit: 10 },
  ]);
});

it("refuses a plan that is not valid", () => {
  const knapsacks = [{ id: "van", sets: ["steel", "sand"] }];
  expect(refusal(() => explain(instance, { ...plan, knapsacks }))).toMatch(
    /^result.knapsacks: .*over its capacity 10 by 7/,
  );
});

it("the parts add up to the charge, and an item has a place just where the verifier accepts one", () => {
  fc.assert(
    fc.property(assignments({ rules: false }), ({ instance: given, options }) => {
      const result = assign(given, { ...options, optional: true, workLimit: 2e5 });
      const { charges, leftOut } = explain(given, result).assignment;
      expect(Object.values(charges).reduce((sum, part) => sum + part)).toBeCloseTo(result.charge, 9);
      const loads = result.knapsacks.map(({ id, copy, sets }) => ({ id, copy, sets }));
      for (const { item, place } of leftOut) {
        const trials = [
          ...loads.map((load) => loads.map((own) => (own === load ? { ...own, sets: [...own.sets, item] } : own))),
          ...given.knapsacks.map(({ id }) => [...loads, { id, sets: [item] }]),
        ];
        const fits = trials.some((knapsacks) => verify(given, { goal: "assign", optional: true, knapsacks }).ok);
        expect(place !== undefined).toBe(fits);
      }
    }),
    { numRuns: 60 },
  );
});
