/** `coverpack/node`: what needs Node. */
export { InputError, type InputProblem } from "../base/errors.js";
export { cheapestParallel, nearestParallel, solveParallel, type ThreadOptions } from "./parallel.js";
