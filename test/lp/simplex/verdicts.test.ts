import fc from "fast-check";
import { expect, it } from "vitest";
import { readMps } from "../../../src/io/index.js";
import { Simplex, solveLp } from "../../../src/lp/index.js";
import { checkProgram } from "../../../src/lp/simplex/check-program.js";
import { provesInfeasible, provesOptimal, provesUnbounded } from "../../../src/lp/simplex/verdicts.js";
import { refusal } from "../../support/checks.js";
import { textOf } from "../../support/files.js";
import { exactVerdict, wildProgram } from "../../support/rationals.js";

const agrees = (result, { status, objective }) => {
  expect(result.status).toBe(status);
  if (status === "optimal")
    expect(Math.abs(result.objective - objective)).toBeLessThanOrEqual(1e-6 * Math.abs(objective) + 1e-25);
};

it.each([2, 4, 6])("agrees with exact fractions on coefficients from 1e-%i on", (k) => {
  fc.assert(
    fc.property(fc.integer(), (seed) => {
      const program = wildProgram(seed, k, 4);
      agrees(solveLp(program), exactVerdict(program));
    }),
    { numRuns: 120 },
  );
});

it("agrees after a change, from the last basis", () => {
  fc.assert(
    fc.property(fc.integer(), (seed) => {
      const program = wildProgram(seed, 6, 3);
      const simplex = new Simplex(program);
      simplex.solve();
      program.upper[0] = 0.5;
      simplex.setBounds(0, 0, 0.5);
      agrees(simplex.solve(), exactVerdict(program));
    }),
  );
});

it.each([
  ["lp-false-optimal", 33],
  ["lp-false-infeasible", -54000002000],
  ["pulp-sense-comment", -1],
  ["pulp-objsense-first", -1],
  ["dollar-comment", -7],
])("%s.mps has the optimum %d", (name, objective) => {
  agrees(solveLp(readMps(textOf(`test/fixtures/cases/${name}.mps`)).program), { status: "optimal", objective });
});

it("the checks refuse evidence that is wrong on the program's own numbers", () => {
  const list = (...values) => Float64Array.from(values);
  const bounded = checkProgram(
    { sense: "maximize", objective: [1], rows: [{ values: [1e-9], upper: 2e-9 }] },
    () => {},
  );
  expect(provesOptimal(bounded, list(2), list(1e9))).toBe(true);
  expect([provesOptimal(bounded, list(3), list(1e9)), provesOptimal(bounded, list(1), list(1e9))]).toEqual([
    false,
    false,
  ]);
  expect([provesUnbounded(bounded, list(0), list(1)), provesInfeasible(bounded, list(1))]).toEqual([false, false]);
});

it("a number that is itself rounded does not make a program infeasible", () => {
  const rows = [{ values: [1, 1], lower: 0.1 + 0.2 }];
  expect(solveLp({ objective: [1, 1], upper: [0.1, 0.2], rows }).status).toBe("optimal");
});

it.each([
  [{ rows: [{ values: [1], max: 4 }] }, /rows\[0\]\.max: .*"upper"/],
  [{ rows: [{ values: [1], min: 4 }] }, /"lower"/],
  [{ rows: [{ values: [1], equal: 4 }] }, /"lower" and "upper"/],
  [{ rows: [{ values: [1], uper: 4 }] }, /did you mean "upper"/],
  [{ direction: "maximize" }, /"sense"/],
  [{ integers: [0] }, /no integer variables/],
  [{ ub: [1] }, /"upper"/],
  [{ rowUpper: [1] }, /other form/],
])("refuses %j", (keys, message) => {
  expect(refusal(() => solveLp({ objective: [1], rows: [], ...keys }))).toMatch(message);
});

it("ignores harmless keys, and gives a reason with a limit", () => {
  const program = { name: "p", integers: [], objective: [1], rows: [{ name: "r", values: [1], lower: 2 }] };
  expect(solveLp(program).objective).toBe(2);
  const rows = [
    { values: [1, 2, 1], lower: 2 },
    { values: [3, 1, 1], lower: 2 },
  ];
  expect(solveLp({ objective: [1, 1, 1], rows }, { iterationLimit: 0 }).reason).toMatch(/iteration limit/);
});
