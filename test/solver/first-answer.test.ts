import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { generate } from "../../bench/generate.js";
import { solve, solveAsync, verify } from "../../src/index.js";
import { expectSound } from "../support/checks.js";
import { textOf } from "../support/files.js";
import { AWKWARD, anyInstances, instances } from "../support/instances.js";
import { bruteForce, setsOf } from "../support/oracles.js";

const caseOf = (name) => JSON.parse(textOf(`test/fixtures/cases/${name}.json`));

afterEach(() => vi.restoreAllMocks());

it.each([
  ["one-huge-cost", 1463],
  ["identical-thirds", 3.333333333333333],
  ["count-1m", 2000338],
  ["count-5m", 12],
])("%s is proved at %d", (name, value) => {
  expect(solve(caseOf(name))).toMatchObject({ status: "optimal", value });
});

it("the certified bound is never under the value", () => {
  const instance = caseOf("cert-below-value");
  const result = solve(instance);
  expect(verify(instance, result).certifiedBound).toBeGreaterThanOrEqual(result.value);
});

it("copies in bundles give the optimum of single copies, and a start is kept", () => {
  // So many copies of something that fits nowhere make every item's copies go into bundles.
  const ballast = { id: "ballast", cost: 1e60, profit: 0, count: 1100 };
  fc.assert(
    fc.property(
      instances({ coverage: false, rules: true, sets: 3, knapsacks: 2, numbers: AWKWARD }),
      fc.nat(5),
      (given, count) => {
        const small = { ...given, items: given.items.map((item, at) => (at === 0 ? { ...item, count } : item)) };
        const instance = { ...small, items: [...small.items, ballast] };
        const [result, optimum] = [solve(instance), bruteForce(small)];
        expectSound(instance, result, optimum);
        expect(result.status).toBe(optimum === null ? "infeasible" : "optimal");
        expect(solve(instance, { start: result, algorithm: "greedy" }).value).toBe(result.value);
      },
    ),
    { numRuns: 300 },
  );
});

it.each([{ timeLimit: 0 }, { workLimit: 0 }, { signal: { aborted: true } }, { workLimit: 0, algorithm: "pipage" }])(
  "a run that is cut short by %j has greedy's answer",
  (options) => {
    const instance = generate("random", 5000);
    expect(solve(instance, options).value).toBeGreaterThanOrEqual(solve(instance, { algorithm: "greedy" }).value);
  },
);

it("without overlap, a run that is cut short has the bound of the LP", () => {
  const instance = generate("cargo", 5000);
  expect(solve(instance, { workLimit: 0 }).upperBound).toBe(solve(instance, { algorithm: "greedy-lp" }).upperBound);
});

it("a time limit ends a run where the clock stands still", async () => {
  vi.spyOn(performance, "now").mockReturnValue(5);
  const instance = generate("random", 600);
  expect(solve(instance, { timeLimit: 0.2 }).stoppedBy).toBe("time");
  expect((await solveAsync(instance, { timeLimit: 0.2 })).stoppedBy).toBe("time");
});

it("no answer of auto holds an idle set", () => {
  fc.assert(
    fc.property(anyInstances({ rules: true }), (instance) => {
      const isRequired = (id) => setsOf(instance).some((set) => set.id === id && set.required);
      expect(solve(instance).contributions.filter(({ id, soleProfit }) => soleProfit === 0 && !isRequired(id))).toEqual(
        [],
      );
    }),
    { numRuns: 300 },
  );
});
