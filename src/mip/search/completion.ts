/** Completes the integer part of a point to an answer, by the LP over the caller's continuous columns. */

import { indicesWhere, tabulate } from "../../base/arrays.js";
import { withoutNoise } from "../../base/rounding-error.js";
import type { Task, Work } from "../../base/work.js";
import { AT_LOWER, AT_UPPER, BASIC, Engine } from "../../lp/simplex/engine.js";
import { type Program, ProgramBuilder } from "../../lp/simplex/program.js";
import { type Outcome, settle, solveCounted } from "../../lp/simplex/settle.js";
import { FEASIBILITY, TIGHT_FEASIBILITY } from "../tolerances.js";
import type { MipRun } from "./run.js";

/**
 * Solves a linear program, from the basis `guess` if there is one. Returns `null` if no verdict holds on the program's own
 * numbers.
 */
export function* solveConfirmed(program: Program, work: Work, guess?: Uint8Array): Task<Outcome | null> {
  const engine = new Engine(program, work);
  if (guess) engine.setBasis(guess, true);
  const pivots = { made: 0, max: Infinity };
  return yield* settle(engine, yield* solveCounted(engine, pivots), pivots, work);
}

/** Where a value would stand in the basis of a vertex. */
function statusAt(value: number, lower: number, upper: number): number {
  const near = FEASIBILITY.fraction * (1 + Math.abs(value));
  return value < lower + near ? AT_LOWER : value > upper - near ? AT_UPPER : BASIC;
}

/**
 * Offers the best answer that has the integer part of `values`, which are the caller's. Returns a bound on all such answers:
 * −∞ if there is none, and ∞ if the LP could not be confirmed or is unbounded. The integer terms are moved into the rows'
 * sides first, so no big-M coefficient reaches the simplex.
 */
export function* complete(values: Float64Array, { incumbent, work }: MipRun): Task<number> {
  const { check, mixed } = incumbent;
  const { program, isInteger } = mixed;
  check.snap(values);
  if (!values.every(Number.isFinite)) return Infinity;
  if (check.brokenRow(values, { fraction: Infinity, units: Infinity }) >= 0) return -Infinity;
  const continuous = indicesWhere(values.length, (j) => !isInteger[j]);
  const builder = new ProgramBuilder();
  builder.offset = values.reduce(
    (total, value, j) => total + isInteger[j] * value * program.objective[j],
    program.offset,
  );
  if (continuous.length === 0) return incumbent.offer(values, FEASIBILITY) ? builder.offset : Infinity;
  const rest = (side: number, row: number): number =>
    withoutNoise(side - check.integerActivity[row], Math.abs(side) + check.integerSize[row]);
  const placeOf = tabulate(program.rowLower.length, () => -1);
  const activities: number[] = [];
  for (const j of continuous) {
    const column = builder.addColumn(program.objective[j], program.lower[j], program.upper[j]);
    for (let e = program.columnStart[j]; e < program.columnStart[j + 1]; e++) {
      const row = program.rowIndex[e];
      if (placeOf[row] < 0) {
        placeOf[row] = builder.addRow(rest(program.rowLower[row], row), rest(program.rowUpper[row], row));
        activities.push(check.continuousActivity[row]);
      }
      builder.entries.add(placeOf[row], column, program.values[e]);
    }
  }
  const lp = builder.build("maximize");
  const guess = Uint8Array.from([
    ...Array.from(continuous, (j) => statusAt(values[j], program.lower[j], program.upper[j])),
    ...activities.map((activity, i) => statusAt(activity, lp.rowLower[i], lp.rowUpper[i])),
  ]);
  const outcome = yield* solveConfirmed(lp, work, guess);
  if (outcome?.status === "infeasible") return -Infinity;
  if (outcome?.status === "unbounded") incumbent.isUnbounded = true;
  if (outcome?.status !== "optimal") return Infinity;
  for (let at = 0; at < continuous.length; at++) values[continuous[at]] = outcome.values[at];
  incumbent.offer(values, FEASIBILITY);
  return outcome.objective;
}

/** Offers a point whose integer columns are nearly whole. If rounding them breaks a row, the continuous ones are solved anew. */
export function* offerPoint(values: Float64Array, run: MipRun): Task {
  if (!run.incumbent.offer(values, TIGHT_FEASIBILITY)) yield* complete(values, run);
}
