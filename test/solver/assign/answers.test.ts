import { describe, expect, it } from "vitest";
import { vans, warehouses } from "../../../bench/assignments.js";
import { Random } from "../../../src/base/random.js";
import { checkAssign } from "../../../src/check/assign.js";
import { assign, assignAsync, solve, sweepAssign, verify } from "../../../src/index.js";
import { driveAssignAsync } from "../../../src/solver/assign/assign.js";
import { fakeThreads } from "../../support/threads.js";

function checked(instance, options) {
  const result = assign(instance, options);
  expect(verify(instance, JSON.parse(JSON.stringify(result))).problems).toEqual([]);
  return result;
}

const bins = (costs, capacity) => ({
  items: costs.map((cost, at) => ({ id: `i${at}`, cost })),
  knapsacks: [{ id: "bin", capacity, count: "unlimited" }],
});

describe("bin packing", () => {
  it("finds planted triplets, which leave no room to spare", () => {
    const random = new Random(3);
    const costs = Array.from({ length: 30 }, () => [380 + random.below(110), 251 + random.below(4)]).flatMap(
      ([a, b]) => [a, b, 1000 - a - b],
    );
    expect(checked(bins(costs, 1000))).toMatchObject({ status: "optimal", objective: 30, charge: 30, lost: 0 });
  });

  it("proves more bins than the sizes add up to, by its certificate", () => {
    const instance = bins(
      Array.from({ length: 40 }, (_, at) => 34 + (at % 5)),
      100,
    );
    const result = checked(instance);
    expect(result.knapsacks.map(({ copy }) => copy)).toEqual(Array.from({ length: 20 }, (_, at) => at + 1));
    expect(verify(instance, result)).toMatchObject({ certifiedBound: 20, statusProved: true });
  });

  it("takes thousands of copies, and knapsacks that are listed one by one", () => {
    const items = [
      { id: "large", cost: 6, count: 3000 },
      { id: "small", cost: 4, count: 3000 },
    ];
    const knapsacks = Array.from({ length: 4000 }, (_, at) => ({ id: `van-${at}`, capacity: 10 }));
    expect(checked({ items, knapsacks })).toMatchObject({ status: "optimal", objective: 3000 });
  });

  it("never overfills with sums that are a trace too high", () => {
    expect(checked(bins(new Array(60).fill(0.1 * 3), 1.2))).toMatchObject({ status: "optimal", objective: 20 });
    // The errors of many copies and of many items that go together add up.
    const cost = 1.00000000000099;
    const items = [
      { id: "loose", cost, count: 50 },
      ...Array.from({ length: 50 }, (_, id) => ({ id, cost, together: "order" })),
    ];
    expect(
      checked({ items, knapsacks: [{ id: "van", capacity: 100.00000000007, count: 2 }] }, { workLimit: 1e7 }).objective,
    ).toBe(2);
  });
});

describe("fleets and facilities", () => {
  // The optima are those of HiGHS and SCIP.
  it.each([
    [1, 1084],
    [3, 998],
  ])("proves the cheapest fleet of vans, seed %d", (seed, objective) => {
    expect(checked(vans(40, seed))).toMatchObject({ status: "optimal", objective });
  });

  it("gives the same optimum from positions as from the matrix of their charges", () => {
    const { rate, items, ...rest } = warehouses(48, 2);
    const chargesOf = ({ x, y, cost }) =>
      Object.fromEntries(
        rest.knapsacks.map((site) => [site.id, rate * Math.sqrt((x - site.x) ** 2 + (y - site.y) ** 2) * cost]),
      );
    const listed = checked({ ...rest, items: items.map((item) => ({ ...item, charges: chargesOf(item) })) });
    expect(listed.status).toBe("optimal");
    expect(checked({ ...rest, items, rate })).toMatchObject({ status: "optimal", objective: listed.objective });
  });

  it.each([
    ["one limit", {}, {}],
    ["two limits", { uses: { stops: 1 } }, { limits: { stops: 18 } }],
  ])("bounds a large map with %s by a certificate that holds", (_, ofItem, ofKnapsack) => {
    const { items, knapsacks, rate } = warehouses(2100, 1);
    const result = checked(
      {
        items: items.map((item) => ({ ...item, ...ofItem })),
        knapsacks: knapsacks.map(({ cluster: _cluster, ...site }) => ({ ...site, ...ofKnapsack })),
        rate,
      },
      { workLimit: 2.5e8 },
    );
    expect(result.certificate.bound).toBeGreaterThan(0.7 * result.objective);
  });

  it("proves an answer from one depot, where all ways to load the vans tie", () => {
    const items = Array.from({ length: 30 }, (_, at) => ({ id: `i${at}`, cost: 1 + (at % 7), x: at, y: 1 }));
    const knapsacks = [{ id: "van", capacity: 25, charge: 40, count: "unlimited", x: 0, y: 0 }];
    const result = checked({ items, knapsacks, rate: 0.3 });
    expect([result.status, result.knapsacks.length]).toEqual(["optimal", 5]);
  });
});

it("ends where every search is shorter than a slice of work", () => {
  const items = [0, 5, 0, 0].map((cost, id) => ({ id, cost }));
  const knapsacks = [
    [15, 72, 3],
    [11, 147, 1],
  ].map(([capacity, charge, maxSets], id) => ({ id, capacity, charge, maxSets, count: "unlimited" }));
  expect(checked({ items, knapsacks })).toMatchObject({ status: "optimal", objective: 144 });
});

it("meets a group's target at once, though no item pays for its place", () => {
  const random = new Random(1);
  const items = Array.from({ length: 300 }, (_, id) => ({
    id,
    cost: 50 + random.below(400),
    profit: 1 + random.below(20),
    group: `g${id % 3}`,
  }));
  const knapsacks = [{ id: "van", capacity: 1500, charge: 200, count: "unlimited" }];
  expect(
    checked({ items, knapsacks, maxKnapsacks: 10, groupTargets: { g0: "70%" } }, { optional: true, workLimit: 0 })
      .status,
  ).toBe("feasible");
});

describe("planning again", () => {
  const instance = {
    items: [
      ["a", 6, 10],
      ["b", 4, 10],
      ["c", 6, 10],
      ["d", 2, 10],
      ["e", 6, 7],
    ].map(([id, cost, profit]) => ({ id, cost, profit })),
    knapsacks: [{ id: "van", capacity: 10, count: 2 }],
  };
  const start = {
    knapsacks: [
      { id: "van", copy: 1, sets: ["a", "b"] },
      { id: "van", copy: 2, sets: ["c", "d"] },
    ],
  };
  const cancelled = {
    ...instance,
    items: instance.items.filter(({ id }) => id !== "a").map((item) => (item.id === "e" ? { ...item, cost: 8 } : item)),
  };

  it("makes a move only where it pays for itself", () => {
    const dear = checked(cancelled, { optional: true, start, moveCharge: 8 });
    expect(dear).toMatchObject({ objective: 7, lost: 7, moves: 0, changes: { moved: [], added: [] } });
    const cheap = checked(cancelled, { optional: true, start, moveCharge: 3 });
    expect(cheap).toMatchObject({ objective: 3, charge: 3, moves: 1, unassigned: [] });
  });

  it("keeps the copies' numbers without a charge too, and starts from a result of solve", () => {
    const first = solve(instance);
    expect(checked(instance, { optional: true, start: first }).changes).toEqual({ added: [], dropped: [], moved: [] });
    const second = { knapsacks: [{ id: "van", copy: 2, sets: ["a", "b"] }] };
    expect(checked({ ...instance, items: instance.items.slice(0, 2) }, { start: second }).knapsacks).toMatchObject([
      { copy: 2 },
    ]);
  });

  it("says which knapsacks of the start are gone", () => {
    const { notes } = checked(
      { ...cancelled, knapsacks: [{ id: "van", capacity: 10, count: 1 }] },
      { optional: true, start, moveCharge: 1 },
    );
    expect(notes).toEqual([
      expect.stringContaining('the start uses copy 2 of "van", which the instance does not have'),
    ]);
  });
});

describe("the session", () => {
  const hard = warehouses(120, 4);
  const timeless = ({ stats, ...rest }) => ({ ...rest, work: stats.work });

  it("repeats a run, also in turns, and reports its objective", async () => {
    const seen = [];
    const result = checked(hard, { workLimit: 3e7, onProgress: (progress) => seen.push(progress) });
    expect(timeless(await assignAsync(hard, { workLimit: 3e7 }))).toEqual(timeless(result));
    expect(seen.at(-1).objective).toBe(result.objective);
    expect(result.stoppedBy).toBe("work");
  });

  it("stops on a gap, and has an answer after an abort or with no time", () => {
    expect(checked(hard, { gap: 0.3 })).toMatchObject({ status: "feasible", stoppedBy: "gap" });
    expect(checked(hard, { signal: { aborted: true } })).toMatchObject({ status: "feasible", stoppedBy: "abort" });
    expect(checked(hard, { workLimit: 0 }).status).toBe("feasible");
    expect(checked(bins([4, 4, 4, 4, 4], 9), { workLimit: 0 }).lowerBound).toBe(3);
  });

  it("lists other answers, best first", () => {
    const { objective, alternatives } = checked(hard, { workLimit: 3e7, alternatives: 2 });
    expect(alternatives.map((plan) => plan.objective > objective)).toEqual([true, true]);
  });

  it("sweeps, and verify takes each point", () => {
    const instance = bins([5, 5, 5, 5, 4, 4], 5);
    const points = sweepAssign(instance, [2, 0.5, 1]);
    expect(points.map(({ status, objective }) => [status, objective])).toEqual([
      ["infeasible", 0],
      ["optimal", 6],
      ["optimal", 3],
    ]);
    expect(points.flatMap((point) => verify(instance, point).problems)).toEqual([]);
  });

  it("repeats on several threads, however late their messages come", async () => {
    const instance = warehouses(200, 1);
    const run = async (delay) => {
      const threads = fakeThreads(2, { delay });
      const result = await driveAssignAsync(checkAssign(instance), { workLimit: 1.3e8 }, performance.now(), threads);
      expect(threads.seen).toMatchObject({ started: 1, closed: 1 });
      expect(verify(instance, result).problems).toEqual([]);
      return { ...timeless(result), nodes: result.stats.nodes };
    };
    expect(await run(() => 3)).toEqual(await run(() => 0));
  });
});
