/** The exported models of instances whose sites have capacities, solved by the integer solver and held against brute force. */
import fc from "fast-check";
import { expect, it } from "vitest";
import { Random } from "../../src/base/random.js";
import { readMps, writeLp, writeModel, writeMps } from "../../src/io/index.js";
import { solveMip, solveModel } from "../../src/mip/index.js";

const [ITEMS, SITES] = [5, 3];
const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** With `pairs` "listed" the sets have distances, and with "all" they have positions on a line instead of lists. */
function instanceFrom(seed, pairs) {
  const random = new Random(seed);
  const items = Array.from({ length: ITEMS }, (_, i) => ({
    id: `i${i}`,
    profit: random.below(6),
    ...(random.below(3) > 0 && { load: random.below(9) / 2 }),
    group: i < 2 ? "north" : "south",
    x: random.below(9),
    y: 0,
  }));
  const sets = Array.from({ length: SITES }, (_, j) => {
    const members = items.filter(() => random.below(4) > 0).map(({ id }) => id);
    return {
      id: `s${j}`,
      cost: 1 + random.below(3),
      ...((j === 0 || random.below(5) > 0) && { siteCapacity: random.below(pairs ? 12 : 7) }),
      ...(j === 1 && random.below(3) === 0 && { existing: true }),
      ...(pairs === "all" ? { x: random.below(9), y: 0 } : { items: members }),
      ...(pairs === "listed" && { distances: members.map(() => random.below(9)) }),
    };
  });
  const hasTarget = !pairs && random.below(2) === 0;
  const north = Math.min(total(items.slice(0, 2).map(({ profit }) => profit)), random.below(6));
  return {
    items,
    sets,
    knapsacks: [{ id: "budget", capacity: 2 + random.below(5) }],
    ...(hasTarget && { groupTargets: { north } }),
  };
}

function distanceOf(item, set) {
  if (!set.items) return Math.abs(item.x - set.x);
  const at = set.items.indexOf(item.id);
  return at < 0 ? Infinity : (set.distances?.[at] ?? 0);
}

/** The figures of every way to give each item a site or none, that keeps the capacities, the budget and the group's target. */
function* plansOf({ items, sets, knapsacks, groupTargets }) {
  for (let code = 0; code < (SITES + 1) ** ITEMS; code++) {
    const served = items
      .map((item, i) => ({ item, set: sets[Math.floor(code / (SITES + 1) ** i) % (SITES + 1)] }))
      .filter(({ set }) => set);
    const distances = served.map(({ item, set }) => distanceOf(item, set));
    if (distances.includes(Infinity)) continue;
    const used = [...new Set(served.map(({ set }) => set))];
    const loadOf = (site) => total(served.map(({ item, set }) => (set === site ? (item.load ?? item.profit) : 0)));
    const cost = total(used.map((set) => (set.existing ? 0 : set.cost)));
    const north = total(served.map(({ item }) => (item.group === "north" ? item.profit : 0)));
    if (used.some((set) => loadOf(set) > (set.siteCapacity ?? Infinity))) continue;
    if (cost > knapsacks[0].capacity || north < (groupTargets?.north ?? 0)) continue;
    yield {
      cost,
      value: total(served.map(({ item }) => item.profit)),
      total: total(served.map(({ item }, at) => item.profit * distances[at])),
      worst: Math.max(0, ...distances.filter((_, at) => served[at].item.profit > 0)),
    };
  }
}

function expectOptimum(instance, options, best, figures) {
  const { program, integers } = readMps(writeMps(instance, options));
  const named = JSON.parse(writeModel(instance, options));
  for (const { status, objective } of [solveModel(named), solveMip({ ...program, integers })]) {
    expect(status).toBe(figures.length > 0 ? "optimal" : "infeasible");
    if (figures.length > 0) expect(objective).toBeCloseTo(best(...figures), 6);
  }
}

it("gives the most value, and the least cost of a target", () => {
  fc.assert(
    fc.property(fc.integer(), (seed) => {
      const instance = instanceFrom(seed);
      const plans = [...plansOf(instance)];
      const target = Math.floor(total(instance.items.map(({ profit }) => profit)) / 2);
      const [values, costs] = [
        plans.map(({ value }) => value),
        plans.filter(({ value }) => value >= target).map(({ cost }) => cost),
      ];
      expectOptimum(instance, {}, Math.max, values);
      expectOptimum(instance, { target }, Math.min, costs);
    }),
    { numRuns: 25 },
  );
});

it("gives the least distance by both measures", () => {
  fc.assert(
    fc.property(fc.integer(), fc.constantFrom("listed", "all"), (seed, pairs) => {
      const instance = instanceFrom(seed, pairs);
      const whole = total(instance.items.map(({ profit }) => profit));
      const plans = [...plansOf(instance)].filter(({ value }) => value === whole);
      for (const measure of ["total", "worst"]) {
        const distances = plans.map((plan) => plan[measure]);
        expectOptimum(instance, { measure }, Math.min, distances);
      }
    }),
    { numRuns: 25 },
  );
});

it("writes a row for each capacity that could bind, and serves each item whole", () => {
  const sets = [4, 1e30].map((siteCapacity, j) => ({ id: j, items: ["a", "b"], siteCapacity }));
  const items = ["a", "b"].map((id) => ({ id, load: 3 }));
  const text = writeLp({ items, sets, knapsacks: [{ id: "budget", capacity: 1 }] });
  expect(text).toContain(" site_1:\n  - 4 z_1 + 3 w_1_1 + 3 w_2_1\n  <= 0\n");
  expect(text).not.toContain("site_2");
  expect(text).toMatch(/General\n.*w_2_2\nEnd/s);
});
