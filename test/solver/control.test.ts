import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { FAMILIES, generate } from "../../bench/generate.js";
import harbour from "../../examples/harbour.json";
import { solve, solveAsync, sweep, verify } from "../../src/index.js";
import { refusal, withoutStats } from "../support/checks.js";
import { anyInstances, cargo } from "../support/instances.js";
import { bruteForce } from "../support/oracles.js";

const hard = generate("random", 400);
const short = { workLimit: 2e7 };

describe("limits and seeds", () => {
  it.each(FAMILIES)("%s: a seed repeats, with solveAsync too, also when solves run at once", async (family) => {
    const instance = generate(family, 300);
    const before = structuredClone(instance);
    const first = solve(instance, short);
    const [second, , third] = await Promise.all([
      solveAsync(instance, short),
      solveAsync(hard, short),
      solveAsync(instance, short),
    ]);
    expect(verify(instance, first).problems).toEqual([]);
    expect(first.value).toBeGreaterThan(solve(instance, { algorithm: "greedy" }).value);
    expect([withoutStats(second), withoutStats(third)]).toEqual([withoutStats(first), withoutStats(first)]);
    expect(instance).toEqual(before);
  });

  // The optima are those that the MIP solver HiGHS proves.
  it.each(Object.entries({ random: 6518, sites: 5654, skewed: 3706, cargo: 16132, crates: 18028 }))(
    "%s at 60 sets is proved, and no cut run has a lower bound",
    (family, optimum) => {
      const instance = generate(family, 60);
      expect(solve(instance, { timeLimit: Infinity })).toMatchObject({ status: "optimal", value: optimum });
      for (const workLimit of [1e5, 1e6, 3e6, 1e7])
        expect(solve(instance, { workLimit }).upperBound).toBeGreaterThanOrEqual(optimum);
    },
  );

  it.each([
    [{ workLimit: 0 }, "work"],
    [{ timeLimit: 0 }, "time"],
    [{ gap: 0.2 }, "gap"],
    [{ algorithm: "greedy" }, "finished"],
  ])("%j ends with a valid answer and says why", (options, stoppedBy) => {
    const result = solve(hard, options);
    expect(result).toMatchObject({ status: "feasible", stoppedBy });
    expect(result.value).toBeGreaterThan(0);
    expect(result.gap).toBeLessThanOrEqual(options.gap ?? 1);
    expect(verify(hard, result).problems).toEqual([]);
  });

  it("progress only improves, and ends at the result", () => {
    const seen = [];
    const result = solve(hard, { ...short, onProgress: (progress) => seen.push(progress) });
    expect(
      seen.filter((now, at) => at > 0 && (now.value < seen[at - 1].value || now.bound > seen[at - 1].bound)),
    ).toEqual([]);
    expect(seen.at(-1)).toMatchObject({ value: result.value, bound: result.upperBound });
    expect(seen.map(({ phase }) => phase)).toEqual(expect.arrayContaining(["greedy", "relaxation", "search"]));
  });

  it("the statistics account for all time, all work and every better answer", () => {
    const seen = [];
    const { stats } = solve(generate("random", 60), {
      timeLimit: Infinity,
      onProgress: (progress) => seen.push(progress),
    });
    const total = (values) => values.reduce((sum, value) => sum + value, 0);
    expect(total(Object.values(stats.phases))).toBeCloseTo(stats.seconds, 9);
    expect(total(stats.methods.map(({ work }) => work))).toBe(stats.work);
    const finders = stats.methods.filter(({ improvements }) => improvements > 0).map(({ name }) => name);
    expect(finders).toEqual(expect.arrayContaining(["greedy", ...seen.flatMap(({ foundBy }) => foundBy ?? [])]));
    expect(seen.at(-1).provedBy).toBe("branch and cut");
    expect(Math.min(stats.nodes, stats.pivots)).toBeGreaterThan(0);
  });

  it("an abort from another task resolves with the best answer so far", async () => {
    const result = await solveAsync(hard, { timeLimit: Infinity, signal: AbortSignal.timeout(50) });
    expect(result).toMatchObject({ status: "feasible", stoppedBy: "abort" });
    expect(verify(hard, result).problems).toEqual([]);
  });

  it("bad input rejects the promise", async () => {
    await expect(solveAsync({})).rejects.toMatchObject({ name: "InputError" });
  });
});

describe("start", () => {
  const start = solve(hard, short);

  it("is never lost", () => {
    expect(solve(hard, { start, workLimit: 0 }).value).toBe(start.value);
  });

  it("is repaired when the instance has changed", () => {
    const gone = start.knapsacks.flatMap(({ sets }) => sets)[0];
    const changed = {
      ...hard,
      sets: hard.sets.filter(({ id }) => id !== gone),
      knapsacks: hard.knapsacks.slice(1).map((own) => ({ ...own, capacity: own.capacity - 30 })),
    };
    const result = solve(changed, { start, workLimit: 0 });
    expect(verify(changed, result).problems).toEqual([]);

    expect(result.stats.methods.find(({ name }) => name === "warm start").improvements).toBeGreaterThan(0);
  });

  it("keeps every set that still fits, even where greedy alone would do worse", () => {
    const instance = cargo(
      [
        [6, 13],
        [5, 10],
        [5, 10],
        [9, 1],
      ],
      [[99, [10]]],
    );
    const stale = {
      knapsacks: [
        { id: "k0", sets: ["i1", "gone", "i2", "i3"] },
        { id: "closed", sets: ["i0"] },
      ],
    };
    expect(solve(instance, { algorithm: "greedy" }).value).toBe(13);
    expect(solve(instance, { start: stale, workLimit: 0 }).knapsacks[0].sets).toEqual(["i1", "i2"]);
  });
});

describe("what a planner asks", () => {
  it("alternatives are valid, different choices, best first", () => {
    let count = 0;
    fc.assert(
      fc.property(anyInstances({ least: 1, rules: true }), (instance) => {
        const result = solve(instance, { alternatives: 3 });
        const plans = [result, ...result.alternatives];
        expect(verify(instance, result).problems).toEqual([]);
        expect(result.status === "infeasible" ? null : result.value).toBe(bruteForce(instance));
        expect(plans.length).toBeLessThanOrEqual(4);
        expect(new Set(plans.map(({ unassigned }) => String(unassigned))).size).toBe(plans.length);
        expect(plans.map(({ value }) => value)).toEqual(plans.map(({ value }) => value).sort((a, b) => b - a));
        count += result.alternatives.length;
      }),
      { numRuns: 200 },
    );
    expect(count).toBeGreaterThan(300);
  });

  it("a sweep is the optimum at each scale", () => {
    const scaled = (scale) => (row) => ({ ...row, capacity: row.capacity * scale });
    const optimum = (scale) =>
      bruteForce({
        ...harbour,
        knapsacks: harbour.knapsacks.map(scaled(scale)),
        clusters: harbour.clusters.map(scaled(scale)),
      });
    expect(sweep(harbour, [2, 0, 0.5, 1]).map(({ scale, value }) => [scale, value])).toEqual(
      [0, 0.5, 1, 2].map((scale) => [scale, optimum(scale)]),
    );
    expect(refusal(() => sweep(harbour, [1, -1]))).toMatch(/scales\[1\]/);
  });

  it("a sweep never falls, however short its runs", () => {
    const values = sweep(hard, [1, 1.001, 1.002, 1.003, 1.004, 1.005], { workLimit: 2e6 }).map(({ value }) => value);
    expect(values).toEqual(values.toSorted((a, b) => a - b));
  });

  it("the shadow price falls on the capacity that binds", () => {
    const prices = (capacity) => {
      const { clusters, knapsacks } = solve(
        cargo(
          [
            [4, 20],
            [4, 12],
            [4, 6],
          ],
          [[capacity, [5, 5]]],
        ),
      );
      return [...clusters, ...knapsacks].map(({ shadowPriceEstimate }) => shadowPriceEstimate);
    };
    expect(prices(6)).toEqual([3, 0, 0]);
    expect(prices(99)).toEqual([0, 1.5, 1.5]);
  });

  it("a sole contribution is what removing the set would lose", () => {
    const result = solve(hard, { algorithm: "greedy" });
    for (const { id, soleProfit } of result.contributions) {
      const knapsacks = result.knapsacks.map((own) => ({ id: own.id, sets: own.sets.filter((set) => set !== id) }));
      expect(result.value - verify(hard, { knapsacks }).value).toBe(soleProfit);
    }
    expect(result.contributions.length).toBe(400 - result.unassigned.length);
  });

  it("infeasible names the sets and the capacity at fault, and no others", () => {
    const instance = cargo(
      [
        [1, 1],
        [6, 1],
        [7, 1],
      ],
      [[12, [8, 8]]],
    );
    const { status, reason } = solve({
      ...instance,
      items: instance.items.map((item) => ({ ...item, required: true })),
    });
    expect(status).toBe("infeasible");
    expect(reason).toMatch(/sets "i1", "i2" \(cost 13 in all\).*"c0" \(capacity 12\)/);
  });

  it("unknown is the status when the limit comes before the required sets are settled", () => {
    // Even costs can never fill an odd capacity, and only a long search finds that out.
    const items = Array.from({ length: 40 }, (_, j) => ({ id: j, cost: 200 + 2 * j, required: true }));
    const knapsacks = Array.from({ length: 8 }, (_, k) => ({ id: k, capacity: 1195 }));
    expect(solve({ items, knapsacks }, { workLimit: 1e5 })).toMatchObject({ status: "unknown", stoppedBy: "work" });
  });

  it("there is no guarantee where a rule breaks the paper's proof", () => {
    const sets = harbour.sets.map((set) => ({ ...set, onlyKnapsacks: ["grant-a"] }));
    expect(solve({ ...harbour, sets }, { algorithm: "pipage" }).guarantee).toBeNull();
  });
});
