/** The paths that only large maps take: renumbering, diving on PDHG, and the decomposition on several threads. */
import fc from "fast-check";
import { expect, it, onTestFinished, vi } from "vitest";
import { country } from "../../bench/country.js";
import { PORTFOLIO } from "../../src/algorithms/portfolio.js";
import { check } from "../../src/check/instance.js";
import { solve, verify } from "../../src/index.js";
import { Context } from "../../src/io/context.js";
import { readInstance } from "../../src/io/index.js";
import { load } from "../../src/io/load.js";
import { openFile } from "../../src/io/read.js";
import { mostValueGoal } from "../../src/solver/coverage-goals.js";
import { drive } from "../../src/solver/drivers.js";
import { prepare } from "../../src/solver/prepare.js";
import { solveCheckedAsync } from "../../src/solver/solve.js";
import { discs, ladderOf } from "../support/planted.js";
import { fakeThreads } from "../support/threads.js";

/** Of 90 sites on `country(4500, 2)`, as native HiGHS proves it. */
const MAP_OPTIMUM = 523_281;

const methodOf = ({ stats }, name) => stats.methods.find((method) => method.name === name);

it("a renumbered instance has the same optimum, and its result is in the caller's terms", () => {
  fc.assert(
    fc.property(fc.noBias(fc.nat()), (seed) => {
      const instance = discs(seed, { sets: 18, items: 50 });
      const prepared = prepare(check(instance), "auto", 0);
      expect(prepared.numbering.sets).not.toEqual(prepared.numbering.sets.toSorted());
      const result = drive(mostValueGoal(prepared, {}), { timeLimit: Infinity }, performance.now());
      expect([result.value, result.status]).toEqual([ladderOf(instance)[0].objective, "optimal"]);
      expect(verify(instance, result).problems).toEqual([]);
    }),
    { numRuns: 20 },
  );
});

it("a dive on PDHG brings a map to within a small gap", () => {
  const instance = readInstance(country(8000, 1), { radius: 2500, budgets: [160] });
  const result = solve(instance, { workLimit: 2e8 });
  expect(methodOf(result, "PDHG diving").improvements).toBeGreaterThan(0);
  expect(result.gap).toBeLessThan(0.005);
  expect(verify(instance, result).problems).toEqual([]);
});

it.each([
  ["a helper solves parts of a decomposition", Infinity, []],
  ["the parts of a lost helper prove nothing", 1, [expect.stringContaining("thread 2 stopped early")]],
])("%s", async (_, diesAfter, notes) => {
  // Branch and cut on the whole map would end the run before many parts were lent.
  for (const method of PORTFOLIO) if (method.name === "branch and cut") vi.spyOn(method, "share").mockReturnValue(0);
  onTestFinished(() => vi.restoreAllMocks());
  // The command line solves what the reader gives, whose covers are not plain arrays.
  const context = new Context({ radius: 2500, budgets: [90] });
  const { outline } = load(openFile(country(4500, 2), context), context);
  const threads = fakeThreads(2, { diesAfter });
  const result = await solveCheckedAsync(check(outline), { workLimit: 3e8 }, performance.now(), threads);
  expect(result.notes).toEqual(notes);
  expect(threads.seen.parts).toBeGreaterThan(1);
  expect(result.upperBound).toBeLessThan(Math.floor(result.certificate.bound));
  expect(result.upperBound).toBeGreaterThanOrEqual(MAP_OPTIMUM);
});
