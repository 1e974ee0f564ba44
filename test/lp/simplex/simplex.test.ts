import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Random } from "../../../src/base/random.js";
import { Simplex, solveLp } from "../../../src/lp/index.js";
import { refusal } from "../../support/checks.js";

const dot = (a, b) => Array.from(a).reduce((total, value, at) => total + value * b[at], 0);
const int = (min, max) => fc.noBias(fc.integer({ min, max }));
const exactly = (entry, length) => fc.array(entry, { minLength: length, maxLength: length });

/** Free, one-sided, ranged and fixed alike. */
const range = fc.tuple(int(0, 6), int(-4, 3), int(1, 9)).map(([kind, low, width]) => ({
  lower: kind === 0 || kind === 1 ? -Infinity : low,
  upper: kind === 0 || kind === 2 || kind === 3 ? Infinity : kind === 4 ? low : low + width,
}));

const programs = fc.tuple(int(1, 7), int(0, 6)).chain(([n, m]) =>
  fc
    .record({
      sense: fc.constantFrom("minimize", "maximize"),
      objective: exactly(int(-5, 5), n),
      bounds: exactly(range, n),
      rows: exactly(
        fc
          .tuple(range, exactly(fc.oneof(fc.constant(0), int(-4, 4)), n))
          .map(([sides, values]) => ({ ...sides, values })),
        m,
      ),
    })
    .map(({ bounds, ...rest }) => ({
      ...rest,
      lower: bounds.map(({ lower }) => lower),
      upper: bounds.map(({ upper }) => upper),
    })),
);

/** A feasible point and a dual solution with the same objective prove each other optimal. */
function expectOptimal({ sense, objective, lower, upper, rows }, result) {
  const { values, duals, reducedCosts } = result;
  expect(result.status).toBe("optimal");
  let dualValue = 0;
  const account = (level, least, most, price) => {
    const slack = 1e-6 * (1 + Math.abs(level));
    expect(level >= least - slack && level <= most + slack).toBe(true);
    if (Math.abs(price) > 1e-7) dualValue += price * (price > 0 === (sense === "maximize") ? most : least);
  };
  for (const [i, row] of rows.entries()) account(dot(row.values, values), row.lower, row.upper, duals[i]);
  for (const [j, cost] of objective.entries()) {
    const reduced =
      cost -
      dot(
        rows.map((row) => row.values[j]),
        duals,
      );
    expect(reducedCosts[j]).toBeCloseTo(reduced, 5);
    account(values[j], lower[j], upper[j], reduced);
  }
  expect(Math.abs(dualValue - result.objective)).toBeLessThan(1e-6 * (1 + Math.abs(dualValue)));
  expect(result.objective).toBeCloseTo(dot(objective, values), 6);
}

/** Each other verdict is settled by a related program whose optimum is checked by duality. */
function expectVerdict(program, result) {
  if (result.status === "optimal") return expectOptimal(program, result);
  const proved = (related) => {
    const own = solveLp(related);
    expectOptimal(related, own);
    return own.objective;
  };
  const slacks = program.rows.flatMap((_, i) => [
    [i, 1],
    [i, -1],
  ]);
  const violation = proved({
    sense: "minimize",
    objective: [...program.objective.map(() => 0), ...slacks.map(() => 1)],
    lower: [...program.lower, ...slacks.map(() => 0)],
    upper: [...program.upper, ...slacks.map(() => Infinity)],
    rows: program.rows.map((row, i) => ({
      ...row,
      values: [...row.values, ...slacks.map(([own, sign]) => (own === i ? sign : 0))],
    })),
  });
  expect(result.status).toBe(violation > 1e-7 ? "infeasible" : "unbounded");
  if (result.status === "infeasible") return;
  const cone = (side) => (Number.isFinite(side) ? 0 : side);
  const ray = proved({
    ...program,
    lower: program.lower.map((side) => Math.max(-1, cone(side))),
    upper: program.upper.map((side) => Math.min(1, cone(side))),
    rows: program.rows.map((row) => ({ ...row, lower: cone(row.lower), upper: cone(row.upper) })),
  });
  expect(Math.abs(ray)).toBeGreaterThan(1e-7);
}

/** Feasible and bounded by construction, degenerate, badly scaled, and with repeated rows. */
function largeProgram(seed) {
  const random = new Random(seed);
  const [n, m, density] = [60 + random.below(120), 40 + random.below(120), 0.02 + 0.2 * random.unit()];
  const point = Array.from({ length: n }, () => random.below(3));
  const rows = Array.from({ length: m }, () => {
    const scale = 10 ** (random.below(5) - 2);
    const values = point.map(() => (random.unit() < density ? scale * (random.below(9) - 4) : 0));
    const level = dot(values, point);
    return {
      values,
      lower: [-Infinity, level, level - scale][random.below(3)],
      upper: level + scale * random.below(2),
    };
  });
  const objective = point.map(() => random.below(11) - 5);
  return {
    sense: "minimize",
    objective,
    lower: point.map(() => 0),
    upper: objective.map((cost) => (cost > 0 ? Infinity : 9)),
    rows: [...rows, ...rows.slice(0, 5)],
  };
}

describe("solveLp", () => {
  it("proves each verdict on small programs", () => {
    const seen = { optimal: 0, infeasible: 0, unbounded: 0 };
    fc.assert(
      fc.property(programs, (program) => {
        const result = solveLp(program);
        expectVerdict(program, result);
        seen[result.status]++;
      }),
      { numRuns: 1500 },
    );
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(200);
  });

  it("is optimal by duality on larger, degenerate programs", () => {
    fc.assert(
      fc.property(fc.integer(), (seed) => expectOptimal(largeProgram(seed), solveLp(largeProgram(seed)))),
      { numRuns: 40 },
    );
  });

  it.each([
    [
      "Beale",
      [-0.75, 150, -0.02, 6],
      [
        [0.25, -60, -0.04, 9, 0],
        [0.5, -90, -0.02, 3, 0],
        [0, 0, 1, 0, 1],
      ],
      -0.05,
    ],
    [
      "Kuhn",
      [-2, -3, 1, 12],
      [
        [-2, -9, 1, 9, 0],
        [1 / 3, 1, -1 / 3, -2, 0],
        [2, 3, -1, -12, 2],
      ],
      -2,
    ],
    [
      "Chvátal",
      [-10, 57, 9, 24],
      [
        [0.5, -5.5, -2.5, 9, 0],
        [0.5, -1.5, -0.5, 1, 0],
        [1, 0, 0, 0, 1],
      ],
      -1,
    ],
  ])("does not cycle on the example of %s, by either method", (_, objective, table, optimum) => {
    const rows = table.map((row) => ({ values: row.slice(0, -1), upper: row.at(-1) }));
    expect(solveLp({ objective, rows }).objective).toBeCloseTo(optimum, 9);
    // From the optimum of a zero objective, the re-solve is by the primal method.
    const simplex = new Simplex({ objective: [0, 0, 0, 0], rows });
    simplex.solve();
    for (const [j, cost] of objective.entries()) simplex.setObjective(j, cost);
    expect(simplex.solve().objective).toBeCloseTo(optimum, 9);
  });

  it("reports a limit as a status, and goes on from there", () => {
    const simplex = new Simplex(largeProgram(5));
    expect(simplex.solve({ iterationLimit: 3 })).toMatchObject({ status: "limit", objective: null });
    expectOptimal(largeProgram(5), simplex.solve());
  });

  it.each([
    [{ objective: [1, Number.NaN], rows: [] }, /objective\[1\]/],
    [{ objective: [1], rows: [{ columns: [3], values: [1] }] }, /rows\[0\]\.columns\[0\]/],
    [{ objective: [1], lower: [0, 0], rows: [] }, /lower: has 2 entries, expected 1/],
    [{ objective: [1], sense: "max", rows: [] }, /sense/],
  ])("refuses %j", (program, message) => {
    expect(refusal(() => solveLp(program))).toMatch(message);
  });
});

describe("Simplex", () => {
  it("is right after each change of a bound, a side or a cost", () => {
    fc.assert(
      fc.property(programs, exactly(fc.tuple(int(0, 2), int(0, 41), range, int(-5, 5)), 5), (given, changes) => {
        const program = structuredClone(given);
        const simplex = new Simplex(program);
        simplex.solve();
        for (const [kind, at, { lower, upper }, cost] of changes) {
          const [j, i] = [at % program.objective.length, at % program.rows.length];
          if (kind === 0) {
            simplex.setObjective(j, cost);
            program.objective[j] = cost;
          } else if (kind === 1 && i >= 0) {
            simplex.setRowBounds(i, lower, upper);
            Object.assign(program.rows[i], { lower, upper });
          } else {
            simplex.setBounds(j, lower, upper);
            [program.lower[j], program.upper[j]] = [lower, upper];
          }
          expectVerdict(program, simplex.solve());
        }
      }),
      { numRuns: 500 },
    );
  });

  it("needs far fewer pivots for a re-solve than for the first", () => {
    const simplex = new Simplex(largeProgram(2));
    const first = simplex.solve();
    const j = first.values.findIndex((value) => !Number.isInteger(value));
    simplex.setBounds(j, 0, 0.99 * first.values[j]);
    expect(simplex.solve().stats.iterations).toBeLessThan(first.stats.iterations / 4);
  });
});
