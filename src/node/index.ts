/** `coverpack/node`: what needs Node. */
export { InputError, type InputProblem } from "../base/errors.js";
export { assignParallel, cheapestParallel, nearestParallel, solveParallel, type ThreadOptions } from "./parallel.js";
