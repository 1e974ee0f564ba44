import { describe, expect, it } from "vitest";
import { Random } from "../../../src/base/random.js";
import { check } from "../../../src/check/instance.js";
import { checkNearest } from "../../../src/check/nearest.js";
import { cheapest, nearest, solve, sweep, verify } from "../../../src/index.js";
import { driveNearestAsync } from "../../../src/solver/nearest/nearest.js";
import { solveCheckedAsync } from "../../../src/solver/solve.js";
import { refusal, withoutStats } from "../../support/checks.js";
import { fakeThreads } from "../../support/threads.js";

const valley = {
  items: [
    { id: "town", profit: 70, group: "low" },
    { id: "village", profit: 40, group: "low" },
    { id: "farms", profit: 20, group: "high" },
  ],
  sets: [
    { id: "central", items: ["town", "village", "farms"], siteCapacity: 100 },
    { id: "small", items: ["village", "farms"], siteCapacity: 30 },
  ],
  knapsacks: [{ id: "fund", capacity: 1 }],
};
const withSet = (changes) => ({ ...valley, sets: [{ ...valley.sets[0], ...changes }, valley.sets[1]] });
const withTown = (changes) => ({ ...valley, items: [{ ...valley.items[0], ...changes }, ...valley.items.slice(1)] });

/** Random points, each of which is a site. `slack` is the capacity of so many sites, as a multiple of all loads. */
function square(size, sites, slack, radius) {
  const random = new Random(size);
  const points = Array.from({ length: size }, (_, id) => ({
    id,
    x: random.unit(),
    y: random.unit(),
    profit: 1 + random.below(20),
  }));
  const siteCapacity = Math.ceil((slack * points.reduce((sum, { profit }) => sum + profit, 0)) / sites);
  const knapsacks = [{ id: "budget", capacity: sites }];
  if (!radius) return { items: points.map((point) => ({ ...point, siteCapacity })), knapsacks };
  const near = (site) => points.filter(({ x, y }) => Math.hypot(x - site.x, y - site.y) <= radius).map(({ id }) => id);
  return { items: points, sets: points.map((site) => ({ id: site.id, items: near(site), siteCapacity })), knapsacks };
}

describe("the input", () => {
  it.each([
    [withSet({ siteCapacity: -1 }), "sets[0].siteCapacity: must not be negative, found -1"],
    [withSet({ siteCapacity: "80" }), 'sets[0].siteCapacity: expected a number, found "80"'],
    [withTown({ load: -2 }), "items[0].load: must not be negative, found -2"],
    [{ ...valley, coverage: "best" }, 'sets[0].siteCapacity: does not combine with the coverage "best"'],
    [
      { profits: [1], costs: [1], setStart: [0, 1], setItems: [0], capacities: [1], siteCapacities: [-1] },
      "siteCapacities[0]: must not",
    ],
  ])("is refused with its place: %#", (instance, message) => {
    expect(refusal(() => solve(instance))).toContain(message);
  });

  it("is refused by the paper's algorithms", () => {
    expect(refusal(() => solve(valley, { algorithm: "pipage" }))).toContain("cannot honour siteCapacity");
  });

  it("is read as before, with a note, where the word means something else", () => {
    const { value, sites, notes } = solve({
      ...valley,
      sets: valley.sets.map((set) => ({ ...set, siteCapacity: "large" })),
    });
    expect([value, sites, notes]).toEqual([130, undefined, [expect.stringContaining("must be a number")]]);
  });

  it("gets a note where only some items have a load, and none where all is read", () => {
    expect(solve(withTown({ load: 5 })).notes).toEqual([expect.stringContaining("only 1 of 3 items")]);
    expect(solve(valley).notes).toEqual([]);
  });

  it("may be typed", () => {
    const typed = { profits: [7, 4, 2], costs: [1], setStart: [0, 3], setItems: [0, 1, 2], capacities: [1] };
    const result = solve({ ...typed, siteCapacities: [3], loads: [3, 2, 1] });
    expect([result.value, result.sites]).toEqual([7, [{ set: 0, load: 3, siteCapacity: 3 }]]);
  });
});

describe("what the capacities rule out is named", () => {
  it("an item that no site has room for", () => {
    expect(solve(withTown({ profit: 101 })).notes).toEqual([expect.stringContaining('"town" (load 101)')]);
    expect(cheapest({ ...withTown({ profit: 101 }), knapsacks: undefined }).target).toBe(60);
    const items = [0, 1].map((x) => ({ id: `p${x}`, x, y: 0, load: 2 + 7 * x, siteCapacity: 8 }));
    expect(nearest({ items, maxSets: 2 })).toMatchObject({
      status: "infeasible",
      reason: expect.stringContaining('"p1" (load 9)'),
    });
  });

  it("too little room in all", () => {
    const { status, reason } = nearest(square(60, 3, 0.9));
    expect([status, reason]).toEqual(["infeasible", expect.stringMatching(/come to \d+, .* room for at most \d+/)]);
  });

  it("how much can be served, and the groups", () => {
    expect(cheapest({ ...valley, knapsacks: undefined }).reason).toMatch(
      /at most 90 can be served; no target was given/,
    );
    expect(solve({ ...valley, groupTargets: { low: "100%" } }).reason).toContain('the target 100% of the group "low"');
  });
});

it.each([
  ["solve", solve, square(80, 4, 1e3, 0.2), {}],
  ["cheapest", cheapest, square(80, 40, 1e3, 0.2), {}],
  ["nearest", nearest, square(80, 4, 1e3), {}],
  ["the worst distance", nearest, square(80, 4, 1e3), { measure: "worst" }],
])("a capacity that cannot bind leaves the run of %s as it is", (_, run, instance, options) => {
  const plain = JSON.parse(JSON.stringify(instance, (key, value) => (key === "siteCapacity" ? undefined : value)));
  const [ours, theirs] = [run(instance, options), run(plain, options)];
  expect(withoutStats(ours)).toMatchObject(withoutStats(theirs));
  expect([ours.stats.work, verify(instance, ours).problems]).toEqual([theirs.stats.work, []]);
});

it("chooses no site whose items the others have room for", () => {
  const sets = ["a", "b", "c", "d"].map((id) => ({ id, items: ["town", "village", "farms"], siteCapacity: 100 }));
  expect(solve({ ...valley, sets, knapsacks: [{ id: "fund", capacity: 4 }] }).sites).toHaveLength(2);
});

it("has a first answer where the best sites without capacities are too small", () => {
  const { items } = square(400, 8, 1.2);
  const sets = items.slice(0, 80).map(({ id, x, y, siteCapacity }) => {
    const isLarge = id % 4 === 0;
    return { id, x, y, cost: isLarge ? 3 : 2, siteCapacity: isLarge ? siteCapacity : siteCapacity / 5 };
  });
  const instance = {
    items: items.map(({ siteCapacity: _, ...item }) => item),
    sets,
    knapsacks: [{ id: "budget", capacity: 24 }],
  };
  for (const measure of ["total", "worst"]) {
    const result = nearest(instance, { measure, workLimit: 0 });
    expect([result.status, verify(instance, result).problems]).toEqual(["feasible", []]);
  }
});

it.each([
  ["few sites with many items each", square(1500, 4, 1.05)],
  [
    "a fleet that must be packed",
    { ...square(40, 6, 1.02), knapsacks: [2.5, 2.5, 2.5].map((capacity, id) => ({ id, capacity })) },
  ],
])("keeps to its work limit with %s", (_, instance) => {
  for (const measure of ["total", "worst"])
    expect(nearest(instance, { measure, workLimit: 6e7 }).stats.work).toBeLessThan(8e7);
});

it("never loses value along a sweep", () => {
  const instance = square(100, 4, 0.5, 0.2);
  const points = sweep(instance, [1, 1.25, 1.5], { workLimit: 2e6 });
  expect(points.map(({ value }) => value)).toEqual(points.map(({ value }) => value).sort((a, b) => a - b));
  for (const point of points) expect(verify(instance, point).problems).toEqual([]);
});

it.each([
  ["solve", square(200, 12, 0.9, 0.15), (instance, ...rest) => solveCheckedAsync(check(instance), ...rest)],
  ["nearest", square(150, 12, 1.02), (instance, ...rest) => driveNearestAsync(checkNearest(instance), ...rest)],
])("%s runs with a helper thread, and repeats", async (_, instance, run) => {
  const teams = [fakeThreads(2), fakeThreads(2, { delay: () => 3 })];
  const results = [];
  for (const threads of teams) results.push(await run(instance, { workLimit: 1.1e8 }, performance.now(), threads));
  expect(withoutStats(results[0])).toEqual(withoutStats(results[1]));
  expect([teams[0].seen.started, results[0].notes, verify(instance, results[0]).problems]).toEqual([1, [], []]);
});

describe("verify", () => {
  const result = solve(valley);
  const problemsWith = (changes) => verify(valley, { ...result, ...changes }).problems.join("\n");

  it.each([
    [
      { served: valley.items.map(({ id }) => ({ item: id, set: "central" })) },
      '"central" is over its siteCapacity 100 by 30',
    ],
    [{ served: [{ item: "farms", set: "small" }] }, '"small" is neither chosen nor there already'],
    [{ served: [...result.served, result.served[0]] }, "is served twice"],
    [{ served: undefined }, "served: is missing"],
    [{ sites: [{ set: "central", load: 80 }] }, "sites[0].load: is 80, but should be 90"],
    [{ sites: [] }, 'has no entry for "central"'],
    [{ certificate: { ...result.certificate, bound: 89 } }, "certificate.bound: is 89"],
  ])("refuses a false claim: %#", (changes, message) => {
    expect(problemsWith(changes)).toContain(message);
  });

  it("adds up loads exactly", () => {
    const tenths = (load) => ({
      ...withSet({ siteCapacity: 0.3 }),
      items: valley.items.map((item, i) => ({ ...item, load: [0.1, load, 50][i] })),
    });
    const full = solve(tenths(0.2));
    expect([full.value, verify(tenths(0.2), full).ok]).toEqual([110, true]);
    expect(verify(tenths(0.20000000000000004), full).problems[0]).toContain("is over its siteCapacity 0.3");
  });

  it("proves a bound that only the capacities give", () => {
    const instance = square(100, 4, 0.2, 0.3);
    const full = solve(instance);
    expect(verify(instance, full)).toMatchObject({
      certifiedBound: 4 * instance.sets[0].siteCapacity,
      statusProved: true,
    });
  });

  it("leaves another solver's own key alone", () => {
    const sets = valley.sets.map(({ siteCapacity: _, ...set }) => set);
    expect(verify({ ...valley, sets }, { knapsacks: result.knapsacks, sites: ["central"] }).ok).toBe(true);
  });
});
