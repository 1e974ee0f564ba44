/** `coverpack/lp`: a sparse bounded-variable revised simplex for any linear program. */
export { InputError, type InputProblem } from "../base/errors.js";
export { type LpOptions, type LpResult, type LpStatus, Simplex, solveLp } from "./simplex/api.js";
export type { ColumnProgram, Columns, Constraint, LinearProgram, RowProgram } from "./simplex/program.js";
