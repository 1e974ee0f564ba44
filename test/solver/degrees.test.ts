import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cheapest, explain, solve, sweep, verify } from "../../src/index.js";
import { expectSound, refusal } from "../support/checks.js";
import { AWKWARD, gradedInstances, WHOLE } from "../support/instances.js";
import { bruteForce, bruteForceCost } from "../support/oracles.js";

const RUNS = Number(process.env.RUNS ?? 60);
const viaJson = (value) => JSON.parse(JSON.stringify(value));

/** With very long decimals, a run may end at a gap of 1e-12 without a proof. */
function expectProved(result, numbers) {
  if (numbers === WHOLE || result.stoppedBy !== "gap") expect(result.status).toBe("optimal");
  else expect(result.gap).toBeLessThan(2e-12);
}

describe.each([
  ...["any", "best", "proportional", "threshold"].flatMap((coverage) => [
    [coverage, "whole", WHOLE],
    [coverage, "awkward", AWKWARD],
  ]),
])("under %s, with minimums and %s numbers", (coverage, _, numbers) => {
  const generated = gradedInstances(coverage, { numbers, sets: 7, knapsacks: 3, least: 1 });

  it("solve equals brute force, and its bound holds wherever it is cut", () => {
    fc.assert(
      fc.property(generated, fc.nat(40_000), (instance, workLimit) => {
        const optimum = bruteForce(instance);
        const result = solve(instance, { timeLimit: Infinity });
        expectSound(instance, result, optimum);
        if (optimum === null) expect(result.status).toBe("infeasible");
        else {
          expectProved(result, numbers);
          expect(explain(instance, result).ranking.at(-1)?.cumulative ?? result.value).toBe(result.value);
        }
        expectSound(instance, solve(instance, { workLimit, alternatives: 2 }), optimum);
        expectSound(instance, solve(instance, { algorithm: "greedy" }), optimum);
      }),
      { numRuns: RUNS },
    );
  });

  it("cheapest equals brute force, and its bound holds wherever it is cut", () => {
    fc.assert(
      fc.property(
        generated,
        fc.constantFrom(undefined, 0, 0.4, 0.8, 1),
        fc.nat(40_000),
        (instance, share, workLimit) => {
          const target = share === undefined ? undefined : share * (bruteForce(instance) ?? 1);
          for (const limit of [{ timeLimit: Infinity }, { workLimit }]) {
            const result = cheapest(instance, { target, ...limit });
            const least = bruteForceCost(instance, result.target);
            expect(verify(instance, viaJson(result)).problems).toEqual([]);
            if (least === null)
              expect(limit.timeLimit ? ["infeasible"] : ["infeasible", "unknown"]).toContain(result.status);
            else {
              expect(result.status).not.toBe("infeasible");
              expect(Math.max(result.lowerBound, result.certificate.bound)).toBeLessThanOrEqual(least);
              if (limit.timeLimit) expectProved(result, numbers);
              if (result.status === "optimal") expect(result.cost).toBe(least);
            }
          }
        },
      ),
      { numRuns: RUNS },
    );
  });
});

const reserve = {
  coverage: "proportional",
  items: [
    { id: "heath", profit: 1, need: 30 },
    { id: "bog", profit: 1, need: 3 },
    { id: "scree", profit: 1, need: 0 },
    { id: "fen", profit: 1, need: 8 },
  ],
  sets: [
    { id: "a", cost: 4, items: ["heath", "bog"], amounts: [12.5, 1] },
    { id: "b", cost: 5, items: ["heath", "fen"], amounts: [20, 2] },
    { id: "c", cost: 9, items: ["bog"], amounts: [7] },
  ],
  knapsacks: [{ id: "fund", capacity: 9 }],
};

it("lists what is short and what earns nothing, and verify checks both", () => {
  const result = solve(reserve);
  expect(result.short).toEqual([
    { item: "bog", held: 1, need: 3 },
    { item: "fen", held: 2, need: 8 },
  ]);
  expect([result.value, result.uncovered]).toEqual([31 / 12, []]);
  expect(solve({ ...reserve, coverage: "threshold" }).value).toBe(2);
  expect(verify(reserve, { ...result, short: [{ item: "bog", held: 2, need: 3 }] }).problems).toEqual([
    'short: does not match the knapsacks for "fen"',
    "short[0].held: is 2, but should be 1",
  ]);
});

it("aims by default at what all sets earn together, and names the needs that are out of reach", () => {
  const { knapsacks: _, ...open } = reserve;
  const { target, cost, notes } = cheapest(open);
  expect([target, cost]).toEqual([3.25, 18]);
  expect(notes).toEqual(['even all allowed sets together do not meet the need of "fen" (2 of 8)']);
});

it("takes the typed form, a start and a sweep", () => {
  const typed = {
    coverage: "proportional",
    profits: [1, 1, 1, 1],
    needs: [30, 3, 0, 8],
    costs: [4, 5, 9],
    setStart: [0, 2, 4, 5],
    setItems: [0, 1, 0, 3, 1],
    setAmounts: [12.5, 1, 20, 2, 7],
    capacities: [9],
  };
  expect(solve(typed).value).toBe(31 / 12);
  expect(solve(reserve, { start: solve(reserve), workLimit: 0 }).value).toBe(31 / 12);
  expect(sweep(reserve, [0, 1, 2]).map(({ value }) => value)).toEqual([1, 31 / 12, 3.25]);
});

it("keeps a set that only a minimum needs, and names a minimum that cannot be met", () => {
  const team = {
    items: [
      { id: "keeper", profit: 0, cost: 5, uses: { keepers: 1 } },
      { id: "back", profit: 1, cost: 5, uses: { backs: 1 } },
      { id: "wing", profit: 9, cost: 5, uses: { wings: 1 } },
    ],
    knapsacks: [{ id: "team", capacity: 10 }],
  };
  expect(solve({ ...team, minimums: { keepers: 1 } }).knapsacks[0].sets).toEqual(["keeper", "wing"]);
  expect(solve({ ...team, minimums: { keepers: 2 } }).reason).toMatch(/minimum 2 of "keepers".*come to 1/);
  expect(solve({ ...team, minSets: 3, minimums: { wings: 1 } }).reason).toBe(
    "minSets 3 cannot be met within the limits",
  );
  expect(verify({ ...team, minimums: { keepers: 1 } }, solve(team)).problems[0]).toMatch(
    /short of the minimum 1 of "keepers"/,
  );
});

const withSet = (set, more = {}) => ({ ...reserve, sets: [{ id: "a", items: ["heath", "bog"], ...set }], ...more });

it.each([
  [withSet({ amounts: [1] }), /sets\[0\]\.amounts: has 1 entries, expected 2/],
  [withSet({ amounts: [1, -2] }), /sets\[0\]\.amounts\[1\]: must not be negative/],
  [withSet({ amounts: [1, 1.5] }, { coverage: "best" }), /sets\[0\]\.amounts\[1\]: must be at most 1/],
  [withSet({ items: ["bog", "bog"], amounts: [1, 2] }), /sets\[0\]\.items\[1\]: "bog" is listed twice/],
  [withSet({ amount: [1, 2] }), /sets\[0\]\.amount: .*did you mean "amounts"/],
  [
    { ...reserve, items: reserve.items.map((item) => ({ ...item, need: -1 })) },
    /items\[0\]\.need: must not be negative/,
  ],
  [{ ...reserve, coverage: "treshold" }, /coverage: .*did you mean "threshold"/],
  [{ ...reserve, minSets: 3, maxSets: 2 }, /minSets: 3 is above its own limit, 2/],
  [
    withSet({ uses: { area: 1 } }, { minimums: { area: 3 }, limits: { area: 2 } }),
    /minimums\.area: 3 is above its own limit/,
  ],
])("refuses bad degrees with their place (%#)", (instance, message) => {
  expect(refusal(() => solve(instance))).toMatch(message);
});

it("notes amounts and needs without a coverage, and the paper's algorithms refuse degrees and minimums", () => {
  const { coverage: _, ...plain } = reserve;
  expect(solve(plain).notes).toEqual([
    expect.stringMatching(/"need" on items/),
    expect.stringMatching(/"amounts" on sets/),
  ]);
  expect(refusal(() => solve(reserve, { algorithm: "pipage" }))).toMatch(/cannot honour the coverage "proportional"/);
  expect(refusal(() => solve({ ...plain, minSets: 1 }, { algorithm: "pipage" }))).toMatch(/cannot honour minimums/);
});
