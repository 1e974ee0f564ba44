import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Random } from "../../src/base/random.js";
import { explain, nearest, nearestAsync, solve, sweepNearest, verify } from "../../src/index.js";
import { nearestParallel } from "../../src/node/index.js";
import { expectSoundDistance, refusal, withoutStats } from "../support/checks.js";
import { AWKWARD, nearestInstances, WHOLE } from "../support/instances.js";
import { bruteForceDistance } from "../support/oracles.js";

const RUNS = Number(process.env.RUNS ?? 60);

describe.each(["total", "worst"])("the %s distance", (measure) => {
  it.each([
    ["whole", WHOLE],
    ["awkward", AWKWARD],
  ])("equals brute force with %s numbers, and the bound holds wherever a run is cut", (_, numbers) => {
    fc.assert(
      fc.property(
        nearestInstances({ numbers, sets: 7, knapsacks: 3, least: 1 }),
        fc.nat(80_000),
        (instance, workLimit) => {
          const least = bruteForceDistance(instance, measure);
          const result = nearest(instance, { measure, timeLimit: Infinity });
          expectSoundDistance(instance, result, least);
          if (result.stoppedBy === "gap") expect(result.gap).toBeLessThan(1e-9);
          else expect(result.status).toBe(least === null ? "infeasible" : "optimal");
          expectSoundDistance(instance, nearest(instance, { measure, workLimit, alternatives: 2 }), least);
          expectSoundDistance(instance, nearest(instance, { measure, algorithm: "greedy" }), least);
        },
      ),
      { numRuns: RUNS },
    );
  });

  it("is right where the lists are cut short, from positions and from a matrix", () => {
    for (let seed = 1; seed <= 4; seed++) {
      const random = new Random(seed);
      const point = (id) => ({ id, x: random.below(1000), y: random.below(100) });
      const items = Array.from({ length: 40 }, (_, id) => ({
        ...point(id),
        profit: id % 8 === 0 ? 1 : 1 + random.below(300),
      }));
      const sets = Array.from({ length: 400 }, (_, id) => ({ ...point(id), cost: 1 }));
      const distances = sets.map((set) =>
        items.map((item) => Math.sqrt((set.x - item.x) ** 2 + (set.y - item.y) ** 2)),
      );
      const figureOf = (a, b) => {
        const nearer = a.map((distance, i) => Math.min(distance, b[i]));
        return measure === "worst"
          ? Math.max(...nearer)
          : nearer.reduce((total, own, i) => total + own * items[i].profit, 0);
      };
      const least = Math.min(...distances.map((a, j) => Math.min(...distances.slice(j).map((b) => figureOf(a, b)))));
      // Sets that cost nothing but serve nobody make an answer look large, and so the first lists short.
      const idle = Array.from({ length: 20 }, (_, at) => ({ id: `idle${at}`, cost: 0, x: 1e5, y: at }));
      const listed = sets.map((set, j) => ({ ...set, items: items.map(({ id }) => id), distances: distances[j] }));
      for (const sites of [
        [...sets, ...idle],
        [...listed, ...idle.map((set) => ({ ...set, items: [] }))],
      ]) {
        const instance = { items, sets: sites, knapsacks: [{ id: "k", capacity: 2 }] };
        const result = nearest(instance, { measure, timeLimit: Infinity });
        expect([result.status, verify(instance, result).problems]).toEqual(["optimal", []]);
        expect(result.distance / least).toBeCloseTo(1, 12);
      }
    }
  });
});

const street = {
  items: [0, 1, 2, 10, 14].map((x, at) => ({ id: "abcde"[at], x, y: 0, profit: at === 4 ? 3 : 1 })),
  knapsacks: [{ id: "k", capacity: 2 }],
};

it("says who serves whom, and what closing each site would cost", () => {
  const result = nearest(street);
  expect(result).toMatchObject({
    goal: "nearest",
    measure: "total",
    distance: 6,
    worstDistance: 4,
    meanDistance: 6 / 7,
    value: 7,
  });
  expect(result.served.map(({ set }) => set).join("")).toBe("bbbee");
  expect(explain(street, result).closing).toEqual([
    { set: "e", items: 2, profit: 4, distance: 50, increase: 44 },
    { set: "b", items: 3, profit: 3, distance: 43, increase: 37 },
  ]);
  expect(sweepNearest(street, [0, 0.5, 1, 1.5]).map(({ status, distance }) => [status, distance])).toEqual([
    ["infeasible", 0],
    ["optimal", 39],
    ["optimal", 6],
    ["optimal", 2],
  ]);
});

it("verify finds a forged distance, site, bound or certificate", () => {
  const result = nearest(street);
  const problemsWith = (changes, base = result) => verify(street, { ...base, ...changes }).problems.join();
  expect(problemsWith({ distance: 5 })).toMatch(/distance: is 5, but the sets give 6/);
  expect(problemsWith({ served: result.served.map((entry) => ({ ...entry, set: "b" })) })).toMatch(
    /served: .*"d", "e"/,
  );
  expect(problemsWith({ lowerBound: 7 })).toMatch(/lowerBound: 7 is above/);
  const worst = nearest(street, { measure: "worst" });
  for (const honest of [result, worst])
    expect(problemsWith({ certificate: { ...honest.certificate, bound: honest.distance + 1 } }, honest)).toMatch(
      /certificate.bound/,
    );
});

it("gives the same answer from every driver, from arrays and from a start", async () => {
  const result = withoutStats(nearest(street));
  expect(withoutStats(await nearestAsync(street))).toEqual(result);
  expect(withoutStats(await nearestParallel(street, { threads: 2 }))).toEqual(result);
  expect(nearest(street, { start: result, workLimit: 0 }).distance).toBe(6);
  const typed = {
    profits: [1, 2],
    costs: [1, 1],
    setStart: [0, 2, 4],
    setItems: [0, 1, 0, 1],
    setDistances: [0, 5, 3, 1],
    capacities: [1],
  };
  expect(nearest(typed).served).toEqual([
    { item: 0, set: 1, distance: 3 },
    { item: 1, set: 1, distance: 1 },
  ]);
});

const withSets = (...sets) => ({ items: [{ id: "a" }, { id: "b" }], sets, knapsacks: street.knapsacks });

it("names an item that nothing can serve, and solve notes distances that it does not read", () => {
  const instance = withSets({ id: "s", items: ["a"], distances: [1] });
  const result = nearest(instance);
  expect([result.reason, verify(instance, result).statusProved]).toEqual([
    'no set that may be chosen can serve "b"',
    true,
  ]);
  expect(solve(instance).notes.join()).toMatch(/distances are not read/);
});

it.each([
  [withSets({ id: "s", items: ["a", "b"], distances: [1, -1] }), /sets\[0\]\.distances\[1\]: must not be negative/],
  [withSets({ id: "s", items: ["a", "b"], distances: [1] }), /sets\[0\]\.distances: has 1 entries, expected 2/],
  [withSets({ id: "s", x: 0, y: 0 }), /items\[0\]: has neither a distance nor a position/],
  [withSets({ id: "s", items: ["b"], x: 0, y: 0 }), /sets\[0\]\.distances: is missing.*"b"/],
  [{ ...street, coverage: "best", sets: [] }, /coverage: does not apply/],
])("refuses bad distances with their place (%#)", (instance, message) => {
  expect(refusal(() => nearest(instance))).toMatch(message);
});
