import { expect, it } from "vitest";
import { solve, sweep, verify } from "../../src/index.js";
import { readInstance, readTables, writeReport, writeSummary } from "../../src/io/index.js";
import { refusal } from "../support/checks.js";
import { tablesOf, textOf } from "../support/files.js";

const crate = { id: "a", profit: 5, cost: 1, uses: { volume: 6 } };
const items = [
  crate,
  { id: "b", profit: 4, cost: 1, uses: { volume: 6 } },
  { id: "c", profit: 3, cost: 1, uses: { volume: 4 } },
];
const van = { id: "van", capacity: 3, limits: { volume: 10 } };
const instance = { items, knapsacks: [van] };

it("a second resource binds, and the result says what is used of it", () => {
  const result = solve(instance);
  expect(result).toMatchObject({ value: 8, notes: [], knapsacks: [{ used: { volume: 10 } }] });
  expect(writeSummary(instance, result)).toContain("volume 10 of 10");
  expect(writeReport(instance, result)).toContain("volume 10 of 10");
  expect(verify(instance, { knapsacks: [{ id: "van", sets: ["a", "b"] }] }).problems).toEqual([
    'knapsacks: "van" is over its limit on "volume" of 10 by 2',
  ]);
  expect(sweep(instance, [0.5, 2]).map(({ value }) => value)).toEqual([3, 12]);
});

it.each([
  [
    {
      clusters: [
        { id: "x", capacity: 1, parent: "y" },
        { id: "y", capacity: 1, parent: "x" },
      ],
    },
    /clusters\[1\]\.parent: makes a cycle.*"x", "y", "x"/,
  ],
  [
    {
      clusters: [
        { id: "x", capacity: 1, parent: "z" },
        { id: "y", capacity: 1, parent: "x" },
      ],
    },
    /clusters\[0\]\.parent: "z" is not in clusters/,
  ],
  [
    { clusters: Array.from({ length: 102 }, (_, id) => ({ id, capacity: 1, parent: id ? id - 1 : null })) },
    /limit of 100 levels/,
  ],
  [{ items: [{ ...crate, uses: { volume: -1 } }] }, /items\[0\]\.uses\.volume: must not be negative/],
  [{ items: [{ ...crate, uses: { volume: "6" } }] }, /items\[0\]\.uses\.volume: expected a number/],
  [{ knapsacks: [{ ...van, limits: { volme: 1 } }] }, /knapsacks\[0\]\.limits\.volme: .*"volume": did you mean/],
  [{ items: [{ ...crate, existing: true, excluded: true }] }, /both existing and excluded/],
])("refuses %j", (change, message) => {
  expect(refusal(() => solve({ ...instance, ...change }))).toMatch(message);
});

it.each([
  [{ limits: { plugs: 1 } }, /nothing uses "plugs"/],
  [{ items: [{ ...crate, uses: "storage" }], knapsacks: [{ id: "k", capacity: 1 }] }, /"uses" on items is not read/],
  [
    { knapsacks: [{ ...van, cluster: "x" }], clusters: [{ id: "x", capacity: 9, parent: "Acme" }] },
    /"parent" on clusters is not read/,
  ],
])("notes %j", (change, note) => {
  expect(solve({ ...instance, ...change }).notes).toEqual([expect.stringMatching(note)]);
});

it("names the limit that required sets break, and the paper's algorithms refuse it", () => {
  const forced = { ...instance, items: items.map((item) => ({ ...item, required: true })) };
  expect(solve(forced).reason).toMatch(/"a", "b".*12 is needed, and "van" has limit 10 on "volume"/);
  expect(refusal(() => solve(instance, { algorithm: "pipage" }))).toMatch(/cannot honour limits/);
});

it("reads resources, groups and existing sites from tables", () => {
  const bestValue = (text, options) => solve(readInstance(text, { budgets: [3], ...options })).value;
  expect(bestValue(textOf("test/fixtures/cases/weight-and-volume.csv"), { limits: { volume: 10 } })).toBe(8);
  expect(bestValue("id,cost,profit,plot\na,1,5,x\nb,1,4,x\nc,1,3,y", { maxPer: { plot: 1 } })).toBe(8);
  const sites = readTables(tablesOf("test/fixtures/cases/sites-existing"), { budgets: [1], radius: 1000 });
  expect(solve(sites)).toMatchObject({ value: 40, existing: ["F1"], unassigned: ["F2"] });
});
