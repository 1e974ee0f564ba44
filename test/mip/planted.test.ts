import { afterEach, expect, it, vi } from "vitest";
import { Random } from "../../src/base/random.js";
import { finish, Work } from "../../src/base/work.js";
import { Engine } from "../../src/lp/simplex/engine.js";
import { ExactSimplex } from "../../src/lp/simplex/exact.js";
import { columnsOf, transposeMatrix } from "../../src/lp/simplex/program.js";
import { Tableau } from "../../src/lp/simplex/tableau.js";
import { checkMip } from "../../src/mip/api/check-mip.js";
import { normalize } from "../../src/mip/mixed-program.js";
import { withCuts } from "../../src/mip/root/formulation.js";
import { MAIN_EFFORT } from "../../src/mip/search/branch-and-cut.js";
import { Heuristics } from "../../src/mip/search/heuristics.js";
import { Incumbent } from "../../src/mip/search/incumbent.js";
import { MixedRoot } from "../../src/mip/search/mixed-root.js";
import { solveMixed } from "../../src/mip/search/search.js";
import { FEASIBILITY } from "../../src/mip/tolerances.js";
import {
  anyProgram,
  enumerate,
  expectValidBound,
  listOf,
  lotSizing,
  PATHS,
  packing,
  solveBy,
} from "../support/integer-programs.js";

afterEach(() => vi.restoreAllMocks());

const CASES = [packing, lotSizing, packing, (seed) => anyProgram(seed, 2), anyProgram];
const caseOf = (seed) => CASES[seed % CASES.length](seed);

/** A run that pauses at every chance. */
function runOf(given, settings) {
  const { program, isInteger } = checkMip(given);
  const { factor, mixed } = normalize(program, isInteger);
  const work = new Work();
  work.due = (amount = 0) => {
    work.done += amount;
    return true;
  };
  const incumbent = new Incumbent(mixed, Math.abs(factor), work);
  return { factor, run: { incumbent, work, random: new Random(1), settings, tally: {} } };
}

it("no reduction, cut, fixing or restart removes the optimum, which only a leaf may find", () => {
  for (const name of ["dive", "searchFrom", "searchFromRoot"]) vi.spyOn(Heuristics.prototype, name).mockReturnValue([]);
  vi.spyOn(Heuristics.prototype, "round").mockReturnValue();
  const reached = {};
  for (let seed = 0; seed < 200; seed++) {
    const made = caseOf(seed);
    const answers = enumerate(made);
    if (answers === "unbounded" || answers.length < 2) continue;
    const { factor, run } = runOf(made.program, seed % 2 ? PATHS["branch and cut"] : PATHS["early restarts"]);
    const { incumbent, work, tally } = run;
    const optimum = answers[0].objective;
    const worse = answers.filter(({ objective }) => Math.abs(objective - optimum) > 1e-6);
    const plant = (at) => worse[at] && incumbent.offer(Float64Array.from(worse[at].values), FEASIBILITY);
    plant(seed % 3 === 0 ? 0 : Math.min(worse.length - 1, 20));
    for (const _ of solveMixed(run)) {
      expectValidBound(made.program, optimum, incumbent.bound / factor);
      if (work.counts.nodes > 1) plant(0);
    }
    expect(incumbent.objective / factor).toBeCloseTo(optimum, 6);
    expect(incumbent.isSettled).toBe(true);
    const { reductions, nodes, fixings, restarts } = work.counts;
    for (const [name, count] of Object.entries({ ...reductions, ...tally, trees: nodes - 1, fixings, restarts }))
      reached[name] = (reached[name] ?? 0) + Number(count > 0);
  }
  const steps = `implied bounds, redundant rows, tightened coefficients, rounded sides, dual fixing, parallel rows,
    substitution, implied integers, probing, implied bound cuts, clique cuts, MIR cuts, zero-half cuts,
    Gomory cuts, trees, fixings, restarts`.split(/,\s+/);
  expect(steps.filter((name) => !(reached[name] >= 2))).toEqual([]);
});

it("every cut keeps every answer, and cuts off the LP solution", () => {
  let checked = 0;
  for (let seed = 0; seed < 40; seed++) {
    const made = caseOf(seed);
    const random = new Random(seed);
    const objectives = [made.program.objective, made.program.objective.map(() => random.below(9) - 4)];
    const points = objectives
      .map((objective) => enumerate(made, objective))
      .filter(Array.isArray)
      .flat();
    const { run } = runOf(made.program, PATHS["branch and cut"]);
    const { mixed } = run.incumbent;
    const rows = transposeMatrix(columnsOf(mixed.program), mixed.program.rowLower.length);
    const model = new MixedRoot({ ...mixed, rows }, null, MAIN_EFFORT.cuts[1], run);
    let root = finish(model.solve(model.uncut, mixed.program));
    for (let round = 0; round < 5 && Number.isFinite(root.bound); round++) {
      const cuts = finish(model.separate(root));
      for (const { index, value, rhs } of cuts) {
        const excess = (point) => value.reduce((total, entry, e) => total + entry * point[index[e]], -rhs);
        expect(excess(root.point)).toBeGreaterThan(0);
        expect(points.filter(({ values }) => excess(values) > 1e-9 * (1 + Math.abs(rhs)))).toEqual([]);
        checked += Number(points.length > 0);
      }
      root = finish(
        model.solve(
          withCuts(root.formulation, root.start, () => true, cuts),
          mixed.program,
        ),
      );
    }
  }
  expect(checked).toBeGreaterThan(200);
});

it("dives and sub-MIPs find answers", () => {
  const found = {};
  for (let seed = 1; seed <= 6; seed++) {
    const random = new Random(seed);
    const rows = listOf(4, () => ({ values: listOf(30, () => 1 + random.below(99)), upper: 500 }));
    const objective = listOf(30, (j) => rows.reduce((total, row) => total + row.values[j], random.below(60)));
    const program = { sense: "maximize", objective, upper: objective.map(() => 1), rows, integers: true };
    const { factor, run } = runOf(program, PATHS["branch and cut"]);
    finish(solveMixed(run));
    expect(run.incumbent.objective / factor).toBe(solveBy(PATHS["the plain tree"], program).objective);
    Object.assign(found, run.tally);
  }
  expect(Object.keys(found)).toEqual(expect.arrayContaining(["upward dive", "RENS", "RINS"]));
});

it.each([NaN, 1e308, 0])("duals that are sometimes %d close no branch", (fault) => {
  let faults = 0;
  for (const { prototype } of [Engine, Tableau]) {
    for (const name of ["readDuals", "readRay"]) {
      const read = prototype[name];
      vi.spyOn(prototype, name).mockImplementation(function (into) {
        return ++faults % 5 < 3 ? read.call(this, into) : into.fill(fault);
      });
    }
  }
  for (let seed = 0; seed < 8; seed++) {
    const made = packing(seed);
    const [best] = enumerate(made);
    for (const settings of Object.values(PATHS))
      expect(solveBy(settings, made.program)).toMatchObject({ status: "optimal", objective: best.objective });
  }
  expect(faults).toBeGreaterThan(100);
});

it("a node whose LP cannot be confirmed stays in the bound, and there is then no proof", () => {
  const made = lotSizing(1);
  const [best] = enumerate(made);
  // Every LP is now called infeasible, without a ray that shows it.
  const claimsInfeasible = function* () {
    yield;
    return "infeasible";
  };
  for (const { prototype } of [Engine, Tableau]) {
    vi.spyOn(prototype, "solve").mockImplementation(claimsInfeasible);
    vi.spyOn(prototype, "readRay").mockImplementation((into) => into.fill(0));
  }
  vi.spyOn(ExactSimplex.prototype, "solve").mockImplementation(function* () {
    yield;
    return "limit";
  });
  const result = solveBy(PATHS["branch and cut"], made.program);
  expect(["feasible", "unknown"]).toContain(result.status);
  expect(result.stoppedBy).toBe("precision");
  expect(result.notes.join()).toMatch(/could not be confirmed/);
  expectValidBound(made.program, best.objective, result.bound);
});
