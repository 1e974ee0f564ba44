/** `coverpack/node`: what needs Node. */
export { InputError, type InputProblem } from "../base/errors.js";
export { cheapestParallel, solveParallel, type ThreadOptions } from "./parallel.js";
