/**
 * The relaxation with the number of chosen sets fixed. With several dense resources, few numbers leave room for a better
 * answer, and each has a lower bound and sharper reduced costs than the whole (Vasquez and Hao, 2001).
 */
import { sum } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import type { Problem } from "../../model/problem.js";
import { dualBound } from "../simplex/dual-bound.js";
import { Engine } from "../simplex/engine.js";
import type { Program } from "../simplex/program.js";
import { collapse } from "./budgets.js";
import { CoverageProgram } from "./coverage-program.js";

export interface CardinalityLp {
  readonly count: number;
  /** Its last row counts the sets, and is bounded in `program`. */
  readonly model: CoverageProgram;
  readonly program: Program;
  readonly bound: number;
  /** By column, of which the sets are the first. */
  readonly values: Float64Array;
  readonly reduced: Float64Array;
}

/**
 * The relaxation for each cardinality whose bound reaches `cutoff`, best first. No answer of another cardinality
 * reaches it.
 */
export function* cardinalityLps(problem: Problem, cutoff: number, work: Work): Task<CardinalityLp[]> {
  const model = new CoverageProgram(problem, collapse(problem));
  const { builder } = model.part;
  const row = builder.addRow(0, problem.setCount);
  for (let j = 0; j < problem.setCount; j++) builder.entries.add(row, j, 1);
  const engine = new Engine(model.program, work);

  function* solveBetween(min: number, max: number): Task<CardinalityLp> {
    const { rowLower, rowUpper, objective } = model.program;
    const program = {
      ...model.program,
      rowLower: rowLower.slice().fill(min, row),
      rowUpper: rowUpper.slice().fill(max, row),
    };
    const [duals, reduced] = [new Float64Array(row + 1), new Float64Array(objective.length)];
    engine.setRowBounds(row, min, max);
    const isEmpty =
      (yield* engine.solve()) === "infeasible" && dualBound(program, program, engine.readRay(duals), reduced, 0) < 0;
    const bound = isEmpty ? -Infinity : dualBound(program, program, engine.readDuals(duals), reduced);
    return {
      count: min,
      model,
      program,
      bound,
      reduced,
      values: engine.readValues(new Float64Array(objective.length)),
    };
  }

  const middle = Math.floor(sum((yield* solveBetween(0, problem.setCount)).values.subarray(0, problem.setCount)));
  const slices: CardinalityLp[] = [];
  for (let count = middle; count >= 0 && (yield* solveBetween(0, count)).bound >= cutoff; count--)
    slices.push(yield* solveBetween(count, count));
  for (let count = middle + 1; count <= problem.setCount; count++) {
    if ((yield* solveBetween(count, problem.setCount)).bound < cutoff) break;
    slices.push(yield* solveBetween(count, count));
  }
  return slices.filter(({ bound }) => bound >= cutoff).sort((a, b) => b.bound - a.bound);
}
