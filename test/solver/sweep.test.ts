import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { sweep, sweepNearest, verify } from "../../src/index.js";
import { refusal } from "../support/checks.js";
import { coverpack } from "../support/command.js";
import { scratchFolder } from "../support/files.js";

const folder = scratchFolder();
const items = ["a", "b", "c"].map((id) => ({ id, cost: 1, profit: 10 }));
const van = { items, knapsacks: [{ id: "van", capacity: 3 }] };
const crates = items.map((item) => ({ ...item, uses: { volume: 1 } }));
const roomy = { id: "van", capacity: 30 };
const capacitiesAt = (capacity, scales) =>
  sweep({ items: [], knapsacks: [{ id: "van", capacity }] }, scales).map(({ result }) => result.knapsacks[0].capacity);

it.each([
  ["a knapsack's capacity", van],
  ["a cluster's capacity", { items, knapsacks: [{ ...roomy, cluster: "c" }], clusters: [{ id: "c", capacity: 3 }] }],
  ["a knapsack's limit", { items: crates, knapsacks: [{ ...roomy, limits: { volume: 3 } }] }],
  ["the instance's limit", { items: crates, knapsacks: [roomy], limits: { volume: 3 } }],
  ["a capacity of the typed form", { profits: [10, 10, 10], costs: [1, 1, 1], capacities: [3] }],
])("takes thirds of %s", (_, instance) => {
  expect(sweep(instance, [1 / 3, 2 / 3]).map(({ value }) => value)).toEqual([10, 20]);
});

it("takes thirds for nearest", () => {
  const street = { ...van, items: items.map((item, x) => ({ ...item, x, y: 0 })) };
  expect(sweepNearest(street, [1 / 3, 2 / 3]).map(({ distance }) => distance)).toEqual([20, 10]);
});

it("reaches the capacity that a quotient aims at, and passes it by rounding at most", () => {
  const amount = fc.tuple(fc.integer({ min: 1, max: 1e8 }), fc.nat(6)).map(([units, places]) => units / 10 ** places);
  fc.assert(
    fc.property(amount, amount, (capacity, wanted) => {
      const [scaled] = capacitiesAt(capacity, [wanted / capacity]);
      expect(scaled).toBeGreaterThanOrEqual(wanted);
      expect(scaled).toBeLessThanOrEqual(wanted * (1 + 1e-15));
    }),
    { numRuns: 1000 },
  );
});

it("takes a written scale exactly, and never gives more at a smaller one", () => {
  expect(capacitiesAt(3, [0.333333333333, 0.33333333333333, 1.1])).toEqual([0.999999999999, 0.99999999999999, 3.3]);
  const nearlyOne = 0.9999999999999999;
  expect(capacitiesAt(nearlyOne, [nearlyOne, 1, 2])).toEqual([nearlyOne, nearlyOne, 1.9999999999999998]);
});

it("makes up for steps that were added together", () => {
  expect(capacitiesAt(10, [0.7 + 0.1])).toEqual([8]);
});

it("takes fractions and their long decimals on the command line", async () => {
  const path = join(folder, "van.json");
  writeFileSync(path, JSON.stringify(van));
  const { out } = await coverpack("sweep", path, "--scales", "1/3,0.6666666666666666", "--json");
  expect(JSON.parse(out).map(({ value }) => value)).toEqual([10, 20]);
  expect(await coverpack("sweep", path, "--scales", "1/0")).toMatchObject({
    status: 2,
    err: expect.stringContaining('the fraction "1/0" has no finite value'),
  });
});

const fleet = {
  items: crates,
  knapsacks: [
    { id: "van", capacity: 1, cluster: "north", limits: { volume: 2 } },
    { id: "north", capacity: 4 },
  ],
  clusters: [{ id: "north", capacity: 8 }],
  limits: { volume: 16 },
};
const limitsOf = ({ knapsacks, clusters, limits }) => [
  ...[...knapsacks, ...clusters].map(({ capacity }) => capacity),
  knapsacks[0].limits.volume,
  limits.volume,
];

it.each([
  ["van", [3, 4, 8, 6, 16]],
  ["knapsack:north", [1, 12, 8, 2, 16]],
  ["cluster:north", [1, 4, 24, 2, 16]],
  ["volume", [1, 4, 8, 6, 48]],
  ["cost", [3, 12, 24, 2, 16]],
])("scales only %s, and the point verifies at just that", (only, limits) => {
  const [point] = sweep(fleet, [3], { only });
  expect(limitsOf(point.result)).toEqual(limits);
  expect([verify(fleet, point).ok, verify(fleet, { ...point, only: undefined }).ok]).toEqual([true, false]);
});

it.each([
  ["north", /"north" could be "knapsack:north" or "cluster:north"/],
  ["lorry", /"lorry" is no knapsack, cluster or limited resource; there are "knapsack:van", "resource:cost"/],
  [["van"], /expected the id of/],
])("refuses to scale only %j", (only, message) => {
  expect(refusal(() => sweep(fleet, [1], { only }))).toMatch(message);
});

it("names the sets that enter and leave, and keeps them out of the results' changes", () => {
  const goods = [
    { id: "small", cost: 1, profit: 2, count: 2 },
    { id: "large", cost: 3, profit: 9 },
  ];
  const points = sweep({ items: goods, knapsacks: [{ id: "van", capacity: 1 }] }, [2, 3]);
  expect(points.map(({ entering, leaving, result }) => [entering, leaving, result.changes])).toEqual([
    [["small", "small"], [], undefined],
    [["large"], ["small", "small"], undefined],
  ]);
});
