/** The public face of the simplex. */

import { Clock } from "../../base/clock.js";
import { refuse, show } from "../../base/errors.js";
import { type Task, Work } from "../../base/work.js";
import { checkIndex, checkNumber, checkProgram } from "./check-program.js";
import { Engine } from "./engine.js";
import { rejectForeignKeys } from "./foreign-keys.js";
import { Presolve } from "./presolve.js";
import type { LinearProgram } from "./program.js";
import { boundsConflict } from "./propagate.js";
import { type Outcome, outcomeOf, type PivotCount, settle, solveCounted } from "./settle.js";

/** Limits on one solve. Reaching one gives the status `limit`. */
export interface LpOptions {
  /** Seconds. */
  timeLimit?: number;
  /** Pivots. */
  iterationLimit?: number;
}

/** How a solve ended. */
export type LpStatus = "optimal" | "infeasible" | "unbounded" | "limit";

/** The outcome of a solve. The arrays describe the last basis, and are a solution only when `status` is `optimal`. */
export interface LpResult {
  status: LpStatus;
  /** With `limit`: which limit was reached, or that no verdict could be confirmed. */
  reason?: string;
  /** `null` unless `status` is `optimal`. */
  objective: number | null;
  /** By column. */
  values: Float64Array;
  /** By row: the objective's change for a unit more on the row's binding side. */
  duals: Float64Array;
  /** By column: its objective coefficient less what the duals charge for it. */
  reducedCosts: Float64Array;
  stats: { seconds: number; iterations: number };
}

function limitOf(options: LpOptions, key: keyof LpOptions): number {
  const value = options[key] ?? Infinity;
  return typeof value === "number" && value >= 0
    ? value
    : refuse(key, `expected a number, 0 or more, found ${show(value)}`);
}

/** A linear program that can be changed and solved again, each time from the last basis. */
export class Simplex {
  private readonly work = new Work();
  private readonly engine: Engine;
  private untouched = true;

  /** Copies and checks the program. Throws `InputError` if it is malformed. */
  constructor(program: LinearProgram) {
    this.engine = new Engine(checkProgram(program, rejectForeignKeys), this.work);
  }

  /** Changes a column's bounds. */
  setBounds(column: number, lower: number, upper: number): void {
    const { program } = this.engine;
    checkIndex(column, "column", -1, 0, program.lower.length - 1);
    this.engine.setBounds(
      column,
      checkNumber(lower, "lower", -1, -Infinity),
      checkNumber(upper, "upper", -1, Infinity),
    );
    program.lower[column] = lower;
    program.upper[column] = upper;
  }

  /** Changes a row's bounds. */
  setRowBounds(row: number, lower: number, upper: number): void {
    const { program } = this.engine;
    checkIndex(row, "row", -1, 0, program.rowLower.length - 1);
    this.engine.setRowBounds(
      row,
      checkNumber(lower, "lower", -1, -Infinity),
      checkNumber(upper, "upper", -1, Infinity),
    );
    program.rowLower[row] = lower;
    program.rowUpper[row] = upper;
  }

  /** Changes a column's objective coefficient. */
  setObjective(column: number, coefficient: number): void {
    const { objective } = this.engine.program;
    checkIndex(column, "column", -1, 0, objective.length - 1);
    objective[column] = checkNumber(coefficient, "coefficient");
    this.engine.setObjective(column, coefficient);
  }

  /** Solves the program as it now stands. */
  solve(options: LpOptions = {}): LpResult {
    const clock = new Clock(this.work);
    const deadline = 1000 * limitOf(options, "timeLimit");
    const pivots = { made: 0, max: limitOf(options, "iterationLimit") };
    const task = this.#run(pivots);
    let step = task.next();
    while (!step.done && clock.read() < deadline) step = task.next();
    task.return(null);
    const { status, objective, ...arrays } = step.value ?? outcomeOf(this.engine, "limit");
    const reason = !step.done
      ? "the time limit was reached"
      : pivots.made >= pivots.max
        ? "the iteration limit was reached"
        : "no verdict held on the program's own numbers; rescale rows and columns whose entries differ widely";
    return {
      status,
      ...(status === "limit" && { reason }),
      objective: status === "optimal" ? objective : null,
      ...arrays,
      stats: { seconds: clock.read() / 1000, iterations: pivots.made },
    };
  }

  *#run(pivots: PivotCount): Task<Outcome | null> {
    const { engine, work } = this;
    const presolve = this.untouched ? new Presolve(engine.program) : null;
    const smaller = presolve?.reduce();
    this.untouched = false;
    // Presolve gives a basis or a suspicion, never a verdict: that is reached on the program as it was given.
    if (presolve?.seemsInfeasible && boundsConflict(engine.program)) return outcomeOf(engine, "infeasible");
    if (presolve && smaller) {
      const presolved = new Engine(smaller, work);
      yield* solveCounted(presolved, pivots);
      engine.setBasis(presolve.restore(presolved.basis()));
    }
    const verdict = yield* solveCounted(engine, pivots);
    return verdict === "limit" && pivots.made >= pivots.max ? null : yield* settle(engine, verdict, pivots, work);
  }
}

/** Solves a linear program. Infeasible, unbounded and limit are statuses; only malformed input throws. */
export function solveLp(program: LinearProgram, options?: LpOptions): LpResult {
  const started = performance.now();
  const result = new Simplex(program).solve(options);
  result.stats.seconds = (performance.now() - started) / 1000;
  return result;
}
