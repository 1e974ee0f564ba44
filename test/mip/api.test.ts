import { describe, expect, it } from "vitest";
import { Random } from "../../src/base/random.js";
import { InputError, solveMip, solveMipAsync } from "../../src/mip/index.js";
import { listOf, marketSplit, timetable } from "../support/integer-programs.js";

const SMALL = { sense: "maximize", objective: [3, 2], rows: [{ values: [2, 2], upper: 7 }], integers: [0, 1] };
const withoutClock = ({ stats: { seconds: _, ...stats }, ...result }) => ({ ...result, stats });

it("takes compressed columns, and leaves its input as it was", () => {
  const columns = { rowLower: [-Infinity], rowUpper: [7], columnStart: [0, 1, 2], rowIndex: [0, 0], values: [2, 2] };
  const program = { sense: "maximize", objective: Float64Array.of(3, 2), ...columns, integers: Int32Array.of(0) };
  const copy = structuredClone(program);
  expect(solveMip(program)).toMatchObject({ status: "optimal", objective: 10, values: Float64Array.of(3, 0.5) });
  expect(program).toEqual(copy);
});

it.each([
  [{ integers: [0, 2] }, {}, /^integers\[1\]: expected a whole number from 0 to 1, found 2/],
  [{ integers: [1, 1] }, {}, /^integers\[1\]: the column 1 is repeated/],
  [{ integers: "all" }, {}, /^integers: expected a list of columns/],
  [{ objective: [3, NaN] }, {}, /^objective\[1\]: expected a finite number, found NaN/],
  [{ rows: [{ columns: [5], values: [1] }] }, {}, /^rows\[0\]\.columns\[0\]: .*found 5/],
  [{ rows: [{ values: [1, 1], max: 1 }] }, {}, /^rows\[0\]\.max: this key is not supported; the keys are .*upper/],
  [{ rows: [{ values: [1, 1], lazy: true }] }, {}, /^rows\[0\]\.lazy: this key is not supported/],
  [{ binaries: [0] }, {}, /^binaries: this key is not supported; the keys are .*integers/],
  [{ indicators: [{}] }, {}, /^indicators: this key is not supported/],
  [{ variables: {} }, {}, /^variables: .*use solveModel/],
  [{}, { timeLimit: -1 }, /^options\.timeLimit: expected a number of seconds/],
  [{}, { timeout: 5 }, /^options\.timeout: unknown option/],
  [{}, { start: [1] }, /^options\.start: has 1 entries, expected 2/],
  [{}, { start: [1, NaN] }, /^options\.start\[1\]: expected a finite number/],
])("refuses %j with %j, and names the place", async (change, options, message) => {
  expect(() => solveMip({ ...SMALL, ...change }, options)).toThrow(message);
  await expect(solveMipAsync({ ...SMALL, ...change }, options)).rejects.toBeInstanceOf(InputError);
});

describe("a start", () => {
  it("is the answer if there is no time for a better one", () => {
    const result = solveMip(SMALL, { start: [1, 1], workLimit: 0 });
    expect(result).toMatchObject({ status: "feasible", stoppedBy: "work", objective: 5, bound: Infinity, notes: [] });
  });

  it("gets a note if it is changed or of no use", () => {
    expect(solveMip(SMALL, { start: [0.4, -1] }).notes).toEqual([expect.stringMatching(/rounded/)]);
    expect(solveMip(SMALL, { start: [3, 3] })).toMatchObject({
      objective: 9,
      notes: ["the start breaks row 0, so it is not used"],
    });
    expect(solveMip({ ...SMALL, integers: [0] }, { start: [2, 9] }).notes.join()).toMatch(/only its integer values/);
  });
});

describe("a long solve", () => {
  const hard = marketSplit(1);

  it("repeats at a work limit, also in turns", async () => {
    const options = { workLimit: 2e7, seed: 5 };
    const result = solveMip(hard, options);
    expect(result).toMatchObject({ status: "feasible", stoppedBy: "work" });
    expect(withoutClock(await solveMipAsync(hard, options))).toEqual(withoutClock(result));
  });

  it("reports each better answer, and stops on the signal", async () => {
    const controller = new AbortController();
    const objectives = [];
    const onProgress = ({ objective, bound }) => {
      expect(bound).toBeLessThanOrEqual(objective ?? Infinity);
      if (objective !== null && objectives.push(objective) === 2) setImmediate(() => controller.abort());
    };
    const result = await solveMipAsync(hard, { onProgress, signal: controller.signal });
    expect(result).toMatchObject({ status: "feasible", stoppedBy: "abort", objective: objectives.at(-1) });
    expect(objectives).toEqual(objectives.toSorted((a, b) => b - a));
  });

  it("stops at the time limit, or at a gap", () => {
    expect(solveMip(hard, { timeLimit: 0 })).toMatchObject({
      status: "unknown",
      stoppedBy: "time",
      values: null,
      gap: Infinity,
    });
    const { status, stoppedBy, gap } = solveMip({ ...hard, offset: 1000 }, { gap: 0.1 });
    expect([status, stoppedBy, gap <= 0.1]).toEqual(["feasible", "gap", true]);
  });
});

it("overruns a work limit by little, also where presolve substitutes into a long row", () => {
  const pairs = listOf(5000, (at) => ({ columns: [2 * at, 2 * at + 1], values: [1, 1], lower: 1, upper: 1 }));
  const sizes = listOf(10_000, (j) => 1 + ((j * j) % 89));
  const program = { objective: sizes.toReversed(), rows: [...pairs, { values: sizes, upper: 2e5 }], integers: true };
  expect(solveMip(program, { workLimit: 5e6 }).stats.work).toBeLessThan(6e6);
});

it("has an answer and a bound long before the first LP of a large cover is solved", () => {
  const random = new Random(1);
  const row = () => ({ columns: [...new Set(listOf(10, () => random.below(2000)))], lower: 1 });
  const rows = listOf(2000, row).map((own) => ({ ...own, values: own.columns.map(() => 1) }));
  const program = {
    objective: listOf(2000, () => 50 + random.below(50)),
    upper: listOf(2000, () => 1),
    rows,
    integers: true,
  };
  const { status, objective, bound } = solveMip(program, { workLimit: 6e7 });
  expect([status, objective < 50_000, Number.isFinite(bound)]).toEqual(["feasible", true, true]);
});

it("finds a timetable, in which dives fail", () => {
  expect(solveMip(timetable(8), { workLimit: 1e9 })).toMatchObject({ status: "optimal", objective: 0 });
});
