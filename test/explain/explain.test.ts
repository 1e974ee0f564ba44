import fc from "fast-check";
import { expect, it } from "vitest";
import { cheapest, explain, solve, verify } from "../../src/index.js";
import { writeReport } from "../../src/io/index.js";
import { refusal } from "../support/checks.js";
import { AWKWARD, anyInstances, instances } from "../support/instances.js";
import { isAllowed, ownersOf } from "../support/oracles.js";

const hasAnswer = ({ status }) => status === "optimal" || status === "feasible";
const chosenOf = ({ knapsacks }) => knapsacks.flatMap(({ sets }) => sets);
const worth = (instance, ids) => {
  const covered = instance.sets.flatMap((set) => (set.existing || ids.includes(set.id) ? set.items : []));
  return instance.items.reduce((total, { id, profit }) => total + (covered.includes(id) ? profit : 0), 0);
};
const goals = fc.constantFrom(solve, (instance) => cheapest(instance, { target: "30%" }));

it("the ranking holds every chosen set, with falling gains that end at the value", () => {
  fc.assert(
    fc.property(anyInstances({ rules: true, numbers: AWKWARD }), goals, (instance, find) => {
      const result = find(instance);
      fc.pre(hasAnswer(result) && chosenOf(result).length > 0);
      const { ranking } = explain(instance, result);
      expect(ranking.map(({ set }) => set).sort()).toEqual(chosenOf(result).sort());
      expect(ranking.at(-1).cumulative).toBe(result.value);
      const gains = ranking.map(({ gain }) => gain);
      expect(gains).toEqual(gains.toSorted((a, b) => b - a));
    }),
    { numRuns: 200 },
  );
});

it("sets are ranked by added value, and none is redundant", () => {
  fc.assert(
    fc.property(instances({ rules: true }), goals, (instance, find) => {
      const result = find(instance);
      fc.pre(hasAnswer(result));
      const { ranking } = explain(instance, result);
      const ids = ranking.map(({ set }) => set);
      for (const [at, { set, gain }] of ranking.entries()) {
        const before = ids.slice(0, at);
        expect(gain).toBe(Math.max(...ids.map((id) => worth(instance, [...before, id]) - worth(instance, before))));
        if (!instance.sets.find(({ id }) => id === set).required)
          expect(worth(instance, ids.toSpliced(at, 1))).toBeLessThan(result.value);
      }
    }),
    { numRuns: 300 },
  );
});

it("the tight limits are those that a useful set would break wherever it went", () => {
  let found = 0;
  fc.assert(
    fc.property(instances({ rules: true }), goals, (instance, find) => {
      const result = find(instance);
      fc.pre(hasAnswer(result));
      const chosen = chosenOf(result);
      const useOf = (set, resource) => ({ ...set.uses, cost: set.cost, sets: 1 })[resource] ?? 0;
      const broken = (set, knapsack) =>
        ownersOf(instance, knapsack).flatMap((owner) => {
          const inside = instance.knapsacks.flatMap((own, k) =>
            ownersOf(instance, own).includes(owner) ? result.knapsacks[k].sets : [],
          );
          const sets = [set, ...instance.sets.filter(({ id }) => inside.includes(id))];
          return Object.entries({ ...owner.limits, cost: owner.capacity, sets: owner.maxSets })
            .filter(([resource, most]) => sets.reduce((total, own) => total + useOf(own, resource), 0) > most)
            .map(([resource]) => `${owner.id ?? null} ${resource}`);
        });
      const expected = instance.sets
        .filter(({ id }) => worth(instance, [...chosen, id]) > result.value)
        .map((set) => instance.knapsacks.filter((own) => isAllowed(instance, set, own)).map((own) => broken(set, own)))
        .filter((places) => places.every((own) => own.length > 0));
      const { tight } = explain(instance, result);
      expect(new Set(tight.map(({ owner, resource }) => `${owner} ${resource}`))).toEqual(new Set(expected.flat(2)));
      found += tight.length;
    }),
    { numRuns: 400 },
  );
  expect(found).toBeGreaterThan(50);
});

const masts = {
  items: [
    ["town", 30],
    ["mill", 12],
    ["farm", 8],
    ["isle", 9],
  ].map(([id, profit]) => ({ id, profit })),
  sets: [
    { id: "<b>", cost: 4, items: ["town", "mill"] },
    { id: "tall", cost: 7, items: ["mill", "farm"] },
    { id: "low", cost: 5, items: ["farm"] },
  ],
  knapsacks: [{ id: "grant", capacity: 8 }],
};

it("names what is missed, with its cheapest set", () => {
  expect(explain(masts, solve(masts))).toEqual({
    ranking: [{ set: "<b>", gain: 42, cumulative: 42, alone: 42 }],
    tight: [{ owner: "grant", resource: "cost", used: 4, limit: 8 }],
    missed: [
      { item: "isle", profit: 9, set: null, cost: null },
      { item: "farm", profit: 8, set: "low", cost: 5 },
    ],
  });
});

it("refuses a plan that verify would", () => {
  const plan = { knapsacks: [{ id: "grant", sets: ["tall", "low"] }] };
  expect(refusal(() => explain(masts, plan))).toContain(verify(masts, plan).problems[0]);
});

it("is drawn in the report of either goal, with ids as text", () => {
  for (const result of [solve(masts), cheapest(masts, { target: 40 })]) {
    const page = writeReport(masts, result);
    expect(page).toMatch(/The chosen sets.*&#60;b&#62;.*>42<.*farm.*>low .*the capacity of grant/s);
    expect(page).not.toMatch(/NaN|undefined/);
  }
});
