/** The public face of the simplex. */
import { refuse, show } from "../../base/errors.js";
import { type Task, Work } from "../../base/work.js";
import { checkIndex, checkNumber, checkProgram } from "./check-program.js";
import { Engine, type Verdict } from "./engine.js";
import { Presolve } from "./presolve.js";
import type { LinearProgram } from "./program.js";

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
  private presolved: Engine | null = null;

  /** Copies and checks the program. Throws `InputError` if it is malformed. */
  constructor(program: LinearProgram) {
    this.engine = new Engine(checkProgram(program), this.work);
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
    const started = performance.now();
    const deadline = started + 1000 * limitOf(options, "timeLimit");
    const before = this.iterations;
    const task = this.#run(limitOf(options, "iterationLimit"));
    let step = task.next();
    while (!step.done && performance.now() < deadline) step = task.next();
    const status = step.done ? (step.value as LpStatus) : "limit";

    const { engine } = this;
    const { objective, offset, rowLower } = engine.program;
    const values = engine.readValues(new Float64Array(objective.length));
    return {
      status,
      objective: status === "optimal" ? values.reduce((total, value, j) => total + value * objective[j], offset) : null,
      values,
      duals: engine.readDuals(new Float64Array(rowLower.length)),
      reducedCosts: engine.readReducedCosts(new Float64Array(objective.length)),
      stats: { seconds: (performance.now() - started) / 1000, iterations: this.iterations - before },
    };
  }

  private get iterations(): number {
    return this.engine.iterations + (this.presolved?.iterations ?? 0);
  }

  *#run(iterationLimit: number): Task<Verdict> {
    let iterations = iterationLimit;
    const presolve = this.untouched ? new Presolve(this.engine.program) : null;
    const smaller = presolve?.reduce();
    this.untouched = false;
    if (presolve?.infeasible) return "infeasible";
    if (presolve && smaller) {
      const engine = new Engine(smaller, this.work);
      this.presolved = engine;
      if ((yield* engine.solve({ iterations })) === "infeasible") return "infeasible";
      iterations -= engine.iterations;
      this.engine.setBasis(presolve.restore(engine.basis()));
    }
    return yield* this.engine.solve({ iterations });
  }
}

/** Solves a linear program. Infeasible, unbounded and limit are statuses; only malformed input throws. */
export function solveLp(program: LinearProgram, options?: LpOptions): LpResult {
  const started = performance.now();
  const result = new Simplex(program).solve(options);
  result.stats.seconds = (performance.now() - started) / 1000;
  return result;
}
