/** `coverpack/rounding`: the paper's steps one by one, on a fractional assignment that the caller brings. */
export { InputError, type InputProblem } from "./base/errors.js";
export type { FractionalAssignment, Share } from "./solver/point.js";
export {
  cancelCycles,
  expectedCoverage,
  linearCoverage,
  type ReducedCapacity,
  type Rounded,
  reducedCapacities,
  removeSetToSetPaths,
  round,
  saturateSets,
  solveRelaxation,
} from "./solver/steps.js";
