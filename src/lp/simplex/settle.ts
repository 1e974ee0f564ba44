/** From a verdict of the floating-point simplex to one that holds on the caller's numbers, or else to `limit`. */
import { largest } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import { Engine, type Verdict } from "./engine.js";
import { ExactSimplex } from "./exact.js";
import type { Program } from "./program.js";
import { chooseScaling, noScaling, type Scaling } from "./scaling.js";
import { provesInfeasible, provesOptimal, provesUnbounded } from "./verdicts.js";

export interface Outcome {
  readonly status: "optimal" | "infeasible" | "unbounded" | "limit";
  readonly objective: number;
  readonly values: Float64Array;
  readonly duals: Float64Array;
  readonly reducedCosts: Float64Array;
}

/** The pivots that a solve has made, and may make. */
export interface PivotCount {
  made: number;
  readonly max: number;
}

/** Up to this many rows × columns, exact arithmetic is so cheap that it always decides the verdict. */
const TINY = 120;
/**
 * The same limit for a program whose entries span more than `WIDE_RANGE`. There, a nearly feasible point may be far
 * from any feasible one.
 */
const SMALL = 2500;
const WIDE_RANGE = 1e6;
/** Beyond this, a dense exact tableau would take minutes. */
const MAX_EXACT = 12_000;

export function outcomeOf(engine: Engine, status: Outcome["status"]): Outcome {
  const { objective, rowLower } = engine.program;
  return withObjective(engine.program, {
    status,
    objective: 0,
    values: engine.readValues(new Float64Array(objective.length)),
    duals: engine.readDuals(new Float64Array(rowLower.length)),
    reducedCosts: engine.readReducedCosts(new Float64Array(objective.length)),
  });
}

function withObjective({ objective, offset }: Program, outcome: Outcome): Outcome {
  return { ...outcome, objective: outcome.values.reduce((total, value, j) => total + value * objective[j], offset) };
}

/** The engine's outcome if its evidence holds, and otherwise `null`. */
function confirmed(engine: Engine, verdict: Verdict): Outcome | null {
  if (verdict === "limit" || verdict === "cutoff") return null;
  const { program } = engine;
  const outcome = outcomeOf(engine, verdict);
  const { values, duals } = outcome;
  const holds = {
    optimal: () => provesOptimal(program, values, duals),
    infeasible: () => provesInfeasible(program, engine.readRay(new Float64Array(duals.length))),
    unbounded: () => provesUnbounded(program, values, engine.readPrimalRay(new Float64Array(values.length))),
  };
  return holds[verdict]() ? withObjective(program, outcome) : null;
}

/** Solves with an engine, and counts its pivots even if the solve is cut short. */
export function* solveCounted(engine: Engine, pivots: PivotCount): Task<Verdict> {
  const before = engine.iterations;
  try {
    return yield* engine.solve({ iterations: pivots.max - pivots.made });
  } finally {
    pivots.made += engine.iterations - before;
  }
}

/** Magnifying all values and costs is the same as dividing the tolerances. */
function magnified({ row, column, objective }: Scaling, factor: number): Scaling {
  return {
    row: row.map((scale) => scale * factor),
    column: column.map((scale) => scale / factor),
    objective: objective * factor * factor,
  };
}

/** What to try, in order, from the basis of a verdict that does not hold. */
const RETRIES: readonly ((program: Program) => Scaling)[] = [
  (program) => magnified(chooseScaling(program), 2 ** 8),
  (program) => magnified(noScaling(program), 2 ** 8),
  (program) => magnified(chooseScaling(program), 2 ** 16),
];

function spansWidely({ values }: Program): boolean {
  const sizes = values.map(Math.abs);
  return largest(sizes) > WIDE_RANGE * sizes.reduce((min, size) => Math.min(min, size), Infinity);
}

/** Numbers such as 0.1 + 0.2 are themselves rounded, so a program that is infeasible in their last digit is not meant to be. */
function hasRoundedNumbers({ values, objective, lower, upper, rowLower, rowUpper }: Program): boolean {
  return [values, objective, lower, upper, rowLower, rowUpper].some((list) =>
    list.some((value) => Number.isFinite(value) && Number(value.toPrecision(14)) !== value),
  );
}

/** Leaves `engine` at the final basis. Returns `null` if no verdict can be confirmed. */
export function* settle(engine: Engine, verdict: Verdict, pivots: PivotCount, work: Work): Task<Outcome | null> {
  const { program } = engine;
  const size = (program.rowLower.length + 1) * program.objective.length;
  const needsExact = size <= TINY || (size <= SMALL && spansWidely(program));
  let outcome = confirmed(engine, verdict);
  let basis = engine.basis();
  for (const scalingOf of needsExact ? [] : RETRIES) {
    if (outcome || pivots.made >= pivots.max) break;
    const retry = new Engine(program, work, scalingOf(program));
    retry.setBasis(basis);
    outcome = confirmed(retry, yield* solveCounted(retry, pivots));
    if (outcome) basis = retry.basis();
    if (outcome) engine.setBasis(basis);
  }
  if (outcome ? !needsExact : size > MAX_EXACT) return outcome;

  const exact = new ExactSimplex(program, work);
  const status = yield* exact.solve(basis, pivots.max - pivots.made);
  pivots.made += exact.iterations;
  if (status === "limit") return null;
  if (status !== "optimal" && outcome?.status === "optimal" && hasRoundedNumbers(program)) return outcome;
  if (exact.iterations > 0) engine.setBasis(exact.basis());
  return { status, ...exact.read() };
}
