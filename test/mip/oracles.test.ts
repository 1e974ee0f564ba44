import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { finish, Work } from "../../src/base/work.js";
import { WarmEngine } from "../../src/lp/simplex/warm.js";
import { checkMip } from "../../src/mip/api/check-mip.js";
import { solveMip } from "../../src/mip/index.js";
import { tolerantBound } from "../../src/mip/search/tolerant-bound.js";
import { provedBound } from "../../src/mip/tree/relaxation.js";
import {
  anyProgram,
  enumerate,
  expectAnswer,
  expectValidBound,
  expectVerdict,
  listOf,
  lotSizing,
  PATHS,
  packing,
  sequencing,
  solveBy,
} from "../support/integer-programs.js";

const seeds = fc.noBias(fc.nat());

/** Returns the statuses that occurred. */
function expectEveryPathAgrees(caseOf, numRuns) {
  const statuses = new Set();
  fc.assert(
    fc.property(seeds, (seed) => {
      const made = caseOf(seed);
      const answers = enumerate(made);
      for (const settings of Object.values(PATHS)) {
        const result = solveBy(settings, made.program, { workLimit: 1e9 });
        expectVerdict(made.program, answers, result);
        statuses.add(result.status);
      }
    }),
    { numRuns, endOnFailure: true },
  );
  return [...statuses].sort();
}

it("equals brute force on integer programs", () => {
  expect(expectEveryPathAgrees(anyProgram, 500)).toEqual(["infeasible", "optimal"]);
});

it("equals enumeration with solveLp on mixed programs", () => {
  const mixed = (seed) => anyProgram(seed, 1 + (seed % 3));
  expect(expectEveryPathAgrees(mixed, 250)).toEqual(["infeasible", "optimal", "unbounded"]);
});

describe.each([1e4, 1e6, 1e9])("with a big M of %d", (bigM) => {
  it("no fixed charge is dodged", () => {
    expect(expectEveryPathAgrees((seed) => lotSizing(seed, bigM), 6)).toEqual(["optimal"]);
  });

  it("no two jobs overlap", () => {
    expect(expectEveryPathAgrees((seed) => sequencing(seed, bigM), 6)).toEqual(["optimal"]);
  });
});

describe.each(Object.entries(PATHS))("by %s", (_, settings) => {
  const solve = (program) => solveBy(settings, program, { workLimit: 1e9 });

  it("a row of large whole numbers is kept to the unit", () => {
    const rows = [{ values: [5e11, 5e11 + 1], upper: 1e12 }];
    const { status, objective } = solve({ sense: "maximize", objective: [2, 3], upper: [1, 1], rows, integers: true });
    expect([status, objective]).toEqual(["optimal", 3]);
  });

  it("a value just short of a whole number is not rounded up", () => {
    const rows = [{ values: [1], upper: 2.9999999 }];
    expect(solve({ sense: "maximize", objective: [1], rows, integers: true }).objective).toBe(2);
  });

  it("a number means the decimal that it prints as", () => {
    const rows = [{ values: [0.1, 0.2], lower: 0.3, upper: 0.3 }];
    expect([...solve({ objective: [1, 1], lower: [1, 1], rows, integers: true }).values]).toEqual([1, 1]);
  });

  it.each([
    [0.1, 500, 50],
    [0.7, 365, 255.5],
  ])("a long row of %d adds up as decimals do", (size, count, total) => {
    const ones = listOf(count, () => 1);
    const rows = [{ values: ones.map(() => size), lower: total, upper: total }];
    expect(solve({ objective: ones, upper: ones, rows, integers: true })).toMatchObject({
      status: "optimal",
      objective: count,
    });
  });

  it("noise from one row does not make another infeasible", () => {
    for (let tenths = 300; tenths < 340; tenths++) {
      const side = (tenths + 7) / 10;
      const rows = [
        { values: [1, tenths / 10, 0, 0], lower: side, upper: side },
        { values: [10, 0, 1, 1], lower: 9, upper: 9 },
      ];
      const program = { objective: [0, 0, 2, 3], lower: [0, 1, 0, 0], upper: [9, 1, 9, 9], rows, integers: [1, 2, 3] };
      expect(solve(program)).toMatchObject({ status: "optimal", objective: 4 });
    }
  });

  it("nearly parallel rows within finite bounds are not called infeasible", () => {
    const rows = [
      { values: [1, -1], lower: 1 },
      { values: [-1, 1 + 2 ** -38], lower: 0 },
    ];
    expect(solve({ objective: [0, 0], upper: [1e13, 1e13], rows }).status).not.toBe("infeasible");
  });

  it("an equation of unbounded integers with no solution is infeasible", () => {
    expect(solve({ objective: [1, 1], rows: [{ values: [2, -2], lower: 1, upper: 1 }], integers: true }).status).toBe(
      "infeasible",
    );
  });

  it("a cent in a hundred million counts, also in a start", () => {
    const rows = [
      { values: [0, 0, 1, 1], lower: 100_000_000.01 },
      { values: [-1e8, 0, 1, 0], upper: 0 },
      { values: [0, -1e8, 0, 1], upper: 0 },
    ];
    const program = { objective: [5, 7, 0, 0], upper: [1, 1, Infinity, Infinity], rows, integers: [0, 1] };
    expect(solve(program).objective).toBe(12);
    expect(solveBy(settings, program, { start: [1, 0, 1e8, 0] })).toMatchObject({
      objective: 12,
      notes: [expect.any(String)],
    });
  });

  it("noise in an unrelated row does not hide that a program is unbounded", () => {
    const rows = [
      { values: [0, 7.68, -0.17, -2.07 * 100, 3.43], lower: -203.74, upper: -203.74 },
      { values: [0, 4.21, 0, 4.74, 7.37], lower: 12.11, upper: 12.11 },
    ];
    const columns = {
      objective: [-66.3, -8.2, 35.6, 0, -1.22],
      lower: [0, 0, 0, 0, -1],
      upper: [Infinity, 1, 1, 1, 6],
    };
    expect(solve({ ...columns, rows, integers: true }).status).toBe("unbounded");
  });

  it("tiny costs and a huge constant hide no difference", () => {
    const program = { sense: "maximize", rows: [{ values: [4, 3, 3], upper: 6 }], upper: [1, 1, 1], integers: true };
    expect([...solve({ ...program, objective: [5e-9, 3e-9, 3e-9] }).values]).toEqual([0, 1, 1]);
    expect([...solve({ ...program, objective: [5, 3, 3], offset: 1e10 }).values]).toEqual([0, 1, 1]);
  });

  it("an unbounded relaxation is not enough for unbounded", () => {
    const free = { objective: [-1, 0, 0], lower: [0, -Infinity, -Infinity], integers: true };
    const withRow = (rhs) => solve({ ...free, rows: [{ values: [0, 2, 4], lower: rhs, upper: rhs }] });
    expect(withRow(3)).toMatchObject({ status: "infeasible", bound: Infinity, objective: null });
    expect(withRow(6)).toMatchObject({ status: "unbounded", bound: -Infinity, objective: null });
  });

  it("the bound holds wherever a run is cut", () => {
    let unproved = 0;
    for (let seed = 1; seed <= 6; seed++) {
      const made = seed % 2 ? packing(seed) : lotSizing(seed);
      const [best] = enumerate(made);
      for (const workLimit of [0, 1, 1e5, 2e5, 4e5, 8e5]) {
        const result = solveBy(settings, made.program, { workLimit });
        expectValidBound(made.program, best.objective, result.bound);
        if (result.values) expectAnswer(made.program, result);
        unproved += Number(result.status !== "optimal");
      }
    }
    expect(unproved).toBeGreaterThan(5);
  });
});

it("a reduced cost that the simplex takes for 0 does not cost the bound", () => {
  // Raising both columns together gains 1e-10 a unit, which is within the simplex's tolerance.
  const rows = [
    { values: [1, -1], upper: 0 },
    { values: [1, 1], upper: 2 },
  ];
  const { program } = checkMip({ sense: "maximize", objective: [1, -1 + 1e-10], rows });
  const engine = new WarmEngine(program, new Work());
  const verdict = finish(engine.solve());
  const boundWith = (boundFrom) =>
    provedBound(engine, verdict, program, new Float64Array(2), new Float64Array(2), boundFrom);
  expect(boundWith()).toBe(Infinity);
  expect(boundWith(tolerantBound)).toBeCloseTo(0, 9);
});

it("solves programs without rows, without columns, and without integers", () => {
  expect(solveMip({ objective: [1, -1], upper: [4, 2.5], rows: [], integers: true }).objective).toBe(-2);
  expect(solveMip({ objective: [], offset: 3, rows: [] })).toMatchObject({ status: "optimal", objective: 3 });
  expect(solveMip({ objective: [], rows: [{ values: [], lower: 1 }] }).status).toBe("infeasible");
  expect(solveMip({ objective: [1], lower: [0.2], upper: [0.8], rows: [], integers: [0] }).status).toBe("infeasible");
  expect(solveMip({ objective: [-1], rows: [{ values: [2], upper: 7 }] }).objective).toBe(-3.5);
});
