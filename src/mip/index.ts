/** `coverpack/mip`: branch and cut for any mixed-integer program. */
export { InputError, type InputProblem } from "../base/errors.js";
export { solveMip, solveMipAsync } from "./api/solve-mip.js";
export { solveModel, solveModelAsync } from "./api/solve-model.js";
export type {
  ByName,
  IntegerProgram,
  MipOptions,
  MipProgress,
  MipResult,
  MipStats,
  MipStatus,
  MipStopReason,
  ModelResult,
  NamedModel,
  NamedModelOptions,
  VariableMarks,
} from "./api/types.js";
