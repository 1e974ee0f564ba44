/** What is written of an instance and an answer of `assign`. */
import fc from "fast-check";
import { expect, it } from "vitest";
import { assign, solve, sweepAssign } from "../../src/index.js";
import * as io from "../../src/io/index.js";
import { solveMip } from "../../src/mip/index.js";
import { allObjectives, assignments } from "../support/assignments.js";

const QUICK = { workLimit: 2e5 };
const rowsOf = (csv) => csv.slice(1).trimEnd().split("\r\n");

it("the integer model has the optimum of the question, with its rules and moves", () => {
  fc.assert(
    fc.property(assignments({ maxCopies: 5 }), ({ instance, options }) => {
      const { program, integers } = io.readMps(io.writeMps(instance, { goal: "assign", ...options }));
      const [{ status, objective }, [least]] = [solveMip({ ...program, integers }), allObjectives(instance, options)];
      expect(status).toBe(least === undefined ? "infeasible" : "optimal");
      if (least !== undefined) expect(objective).toBeCloseTo(least, 4);
    }),
    { numRuns: 80 },
  );
});

it("the view and the plan account for every copy and every charge", () => {
  fc.assert(
    fc.property(assignments(), ({ instance, options }) => {
      const result = assign(instance, { ...options, ...QUICK });
      const { plan, firstLine } = io.viewAnswer(instance, result);
      expect(io.writeReport(instance, result) + io.writeSummary(instance, result)).not.toMatch(
        /undefined|NaN|Infinity|\[object/,
      );
      if (!plan) return void expect(firstLine).toContain(result.reason ?? "Unknown");
      const listed = ({ rows }) => rows(99).rows.reduce((sum, { listedCopies }) => sum + listedCopies, 0);
      const placed = result.knapsacks.flatMap(({ sets }) => sets).length;
      expect([listed(plan.lists.chosen), listed(plan.lists.leftOut)]).toEqual([placed, result.unassigned.length]);
      expect(plan.loads.lines.filter(({ kind }) => kind === "knapsack")).toHaveLength(result.knapsacks.length);
      const rows = rowsOf(io.writePlan(instance, result))
        .slice(1)
        .map((row) => row.split(","));
      expect(
        rows
          .filter(([, knapsack]) => knapsack)
          .map(([item, id, copy]) => `${id} ${copy} ${item}`)
          .sort(),
      ).toEqual(result.knapsacks.flatMap(({ id, copy, sets }) => sets.map((item) => `${id} ${copy} ${item}`)).sort());
    }),
    { numRuns: 50 },
  );
});

const TOWN = {
  items: [
    { id: "=mill<b>", cost: 4, profit: 900, lat: 50, lon: 8, owner: "co-op" },
    { id: "farm", cost: 4, profit: 900, lat: 50.01, lon: 8 },
    { id: "hut", cost: 4, profit: 1, lat: 50.02, lon: 8 },
  ],
  knapsacks: [
    { id: "van\u001b", capacity: 5, charge: 10, count: 3, lat: 50, lon: 8 },
    { id: "far", capacity: 50, charge: 500, lat: 51, lon: 8 },
  ],
  rate: 0.001,
  optional: true,
  names: { items: "shops", knapsacks: "vans", cost: "t", profit: "€" },
};

it("speaks in the user's words, and keeps their text as text", () => {
  const result = assign(TOWN);
  const summary = io.writeSummary(TOWN, result);
  expect(summary).toMatch(/^Charge plus loss 25.4478, .*\nThe plan places 2 of 3 shops in 2 of 4 vans, .* loses 1 €/);
  expect(summary).toMatch(/van\\u001b 2 {2}4 of 5 t, charge .*Paid for: vans 20, shops 4.4478\nVans not used: far/s);
  expect(io.writeReport(TOWN, result)).toMatch(/=mill&#60;b&#62;.*opening van\\u001b would cost 18.8956/s);
  expect(rowsOf(io.writePlan(TOWN, result))).toEqual([
    "item,knapsack,copy,cluster,cost,charge,distance",
    expect.stringMatching(/^'=mill<b>,van.,\d,,4,0,0$/),
    expect.stringMatching(/^farm,van.,\d,,4,4\.4478\d+,1111\.95\d+$/),
    "hut,,,,4,,",
  ]);
  expect(io.writeLp(TOWN, { goal: "assign" })).toMatch(/^\\ item 1 is "%003dmill%003cb%003e"$/m);
});

it("maps the items to their knapsacks, with the unused ones", () => {
  const result = assign(TOWN);
  const { servedBy, layers } = io.viewAnswer(TOWN, result).plan.map();
  expect([servedBy, layers.chosen, layers.spare, layers.missed].map((list) => [...list])).toEqual([
    [0, 0, -1],
    [0],
    [1],
    [2],
  ]);
  expect(JSON.parse(io.writeGeoJson(TOWN, result)).features.map(({ properties }) => properties)).toMatchObject([
    { kind: "knapsack", inUse: 2, load: 8, capacity: 5 },
    { id: "far", chosen: false },
    { kind: "item", knapsack: "van\u001b", distance: 0, owner: "co-op" },
    { id: "farm", placed: 1 },
    { id: "hut", placed: 0, knapsack: null },
  ]);
});

it("shows a point of a sweep with its own limits", () => {
  const report = io.writeSweepReport(TOWN, sweepAssign(TOWN, [2, 4]));
  expect(report).toMatch(/The charge plus loss as all capacities grow.*8 of 10 t/s);
});

it("stays short with 20,000 items in 1,000 knapsacks", () => {
  const items = Array.from({ length: 20_000 }, (_, i) => ({
    id: `item-${i}`,
    cost: 1,
    x: i % 200,
    y: Math.floor(i / 200),
  }));
  const instance = { items, knapsacks: [{ id: "van", capacity: 20, count: "unlimited", x: 0, y: 0 }] };
  const small = assign({ ...instance, items: items.slice(0, 1) });
  const knapsacks = Array.from({ length: 1000 }, (_, at) => ({
    ...small.knapsacks[0],
    copy: at + 1,
    sets: items.slice(20 * at, 20 * at + 20).map(({ id }) => id),
  }));
  const result = { ...small, knapsacks, charge: 1000, objective: 1000, lowerBound: 1000 };
  const summary = io.writeSummary(instance, result);
  expect([summary.split("\n").length < 40, summary]).toEqual([true, expect.stringContaining("and 976 more")]);
  expect(io.writeReport(instance, result).length).toBeLessThan(500_000);
});

it("labels the copies of a knapsack under the other goals", () => {
  const instance = {
    items: [
      { id: "a", cost: 3, profit: 3 },
      { id: "b", cost: 3, profit: 4 },
      { id: "c", cost: 3, profit: 1 },
    ],
    knapsacks: [{ id: "van", capacity: 4, count: 2 }],
  };
  const result = solve(instance, { start: { knapsacks: [{ id: "van", copy: 2, sets: ["c"] }] } });
  expect(io.writeSummary(instance, result)).toMatch(/van 1 +3 of 4.*Added: .*\(to van 1\).*Dropped: c \(from van 2\)/s);
  expect(rowsOf(io.writePlan(instance, result))[0]).toBe("set,knapsack,cluster,cost,soleProfit,copy");
  expect(io.readTables(io.writeTables(instance)).knapsacks).toEqual(instance.knapsacks);
});

it("does not blame the items for an unknown status, since a rule may be what is unmet", () => {
  const instance = { items: [{ id: "a", cost: 2, profit: 1 }], knapsacks: [{ id: "k", capacity: 3 }], optional: true };
  const result = { ...assign(instance), status: "unknown" };
  expect(io.writeSummary(instance, result)).toContain("before it had found a plan that keeps every rule");
});
