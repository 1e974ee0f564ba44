/** The other solvers. Each model is built before the clock starts. */

import GLPK from "glpk.js/node";
import loadHighs from "highs";
import { solve as solveYalps } from "yalps";
import { check } from "../src/check/instance.js";
import { type Instance, verify } from "../src/index.js";
import { integerModel } from "../src/io/models/integer-model.js";
import { columnsOf, type Program, transposeMatrix } from "../src/lp/simplex/program.js";
import { timed } from "./measure.js";

const highs = await loadHighs();
const glpk = await GLPK();

export interface Outcome {
  /** `optimal`, `infeasible`, or something else. */
  status: string;
  objective: number;
  seconds: number;
}

/** Runs HiGHS on a program, or on the text of a file. */
export function runHighs(
  source: Program | { format: "lp" | "mps"; data: string },
  options: Record<string, string | number>,
  isInteger?: boolean[],
): Outcome & { values: Float64Array } {
  const model = highs.createModel("format" in source ? source : modelData(source, isInteger));
  try {
    model.options.set({ output_flag: false, ...options });
    const [, seconds] = timed(() => model.run());
    const [status] = Object.entries(highs.constants.modelStatus).find(
      ([, code]) => code === model.getModelStatus(),
    ) ?? [""];
    return { status, objective: model.getObjectiveValue(), seconds, values: model.getSolution().colValue };
  } finally {
    model.dispose();
  }
}

function modelData(program: Program, isInteger?: boolean[]): Parameters<typeof highs.createModel>[0] {
  const size = { numCols: program.objective.length, numRows: program.rowLower.length };
  return {
    ...size,
    sense: highs.constants.objectiveSense[program.sense],
    offset: program.offset,
    colCost: program.objective,
    colLower: program.lower,
    colUpper: program.upper,
    rowLower: program.rowLower,
    rowUpper: program.rowUpper,
    matrix: { format: "csc", ...size, starts: program.columnStart, indices: program.rowIndex, values: program.values },
    integrality: isInteger && Int32Array.from(isInteger, Number),
  };
}

/**
 * HiGHS on the natural integer model. `objective` is the value that `verify` gives its answer, or 0 without a valid
 * one.
 */
export function runHighsMip(instance: Instance, timeLimit: number): Outcome {
  const { program, columnNames, isInteger } = integerModel(check(instance));
  const { status, seconds, values } = runHighs(program, { time_limit: timeLimit, mip_rel_gap: 0 }, isInteger);
  const sets = instance.sets ?? instance.items ?? [];
  const knapsacks = instance.knapsacks.map(({ id }) => ({ id, sets: [] as unknown[] }));
  for (const [column, name] of columnNames.entries()) {
    const [kind, j, k] = name.split("_");
    if (kind === "x" && values[column] > 0.5) knapsacks[Number(k) - 1].sets.push(sets[Number(j) - 1].id);
  }
  const { ok, value } = verify(instance, { knapsacks });
  return { status, seconds, objective: ok ? value : 0 };
}

/** GLPK's simplex on a maximisation with finite column bounds and rows that are bounded above. */
export function runGlpk(program: Program, timeLimit: number): Outcome {
  const { start, index, value } = transposeMatrix(columnsOf(program), program.rowLower.length);
  const model = {
    name: "lp",
    objective: {
      direction: glpk.GLP_MAX,
      name: "value",
      vars: Array.from(program.objective, (coef, j) => ({ name: `x${j}`, coef })),
    },
    subjectTo: Array.from(program.rowUpper, (ub, i) => ({
      name: `r${i}`,
      vars: Array.from(index.subarray(start[i], start[i + 1]), (j, e) => ({
        name: `x${j}`,
        coef: value[start[i] + e],
      })),
      bnds: { type: glpk.GLP_UP, lb: 0, ub },
    })),
    bounds: Array.from(program.upper, (ub, j) => ({
      name: `x${j}`,
      type: ub > 0 ? glpk.GLP_DB : glpk.GLP_FX,
      lb: 0,
      ub,
    })),
  };
  // Its own clock leaves out the copying of the model into WebAssembly.
  const { result, time } = glpk.solve(model, { msglev: glpk.GLP_MSG_OFF, tmlim: timeLimit });
  return { status: result.status === glpk.GLP_OPT ? "optimal" : "limit", objective: result.z, seconds: time };
}

/** YALPS on the same kind of program. It has no column bounds, so they become rows. */
export function runYalps({ objective, upper, rowUpper, columnStart, rowIndex, values }: Program): Outcome {
  const constraints = [
    ...Array.from(rowUpper, (max, i) => [`r${i}`, { max }] as const),
    ...Array.from(upper, (max, j) => [`u${j}`, { max }] as const),
  ];
  const variables = Array.from(objective, (gain, j) => {
    const entries = Array.from(rowIndex.subarray(columnStart[j], columnStart[j + 1]), (i, e) => [
      `r${i}`,
      values[columnStart[j] + e],
    ]);
    return [`x${j}`, [["value", gain], [`u${j}`, 1], ...entries] as [string, number][]] as const;
  });
  const model = { direction: "maximize", objective: "value", constraints, variables } as const;
  const [{ status, result }, seconds] = timed(() => solveYalps(model, { maxPivots: 1e4 }));
  return { status, objective: result, seconds };
}
