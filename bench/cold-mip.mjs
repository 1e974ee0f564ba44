/** One solve of an integer program in a fresh process. The request comes on standard input, and the reply goes to standard output. */
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { deserialize, serialize } from "node:v8";

const { solver, entry, model, options } = deserialize(readFileSync(0));
const milliseconds = 1000 * options.timeLimit;

const SOLVERS = {
  async coverpack() {
    const { solveMip } = await import(pathToFileURL(entry).href);
    return () => solveMip(model, options);
  },
  async yalps() {
    const { solve } = await import("yalps");
    return () => {
      const { status, variables } = solve(model, {
        timeout: milliseconds,
        maxIterations: Infinity,
        maxPivots: Infinity,
      });
      return { status, variables: Object.fromEntries(variables) };
    };
  },
  async "javascript-lp-solver"() {
    const { default: library } = await import("javascript-lp-solver");
    return () => {
      const started = performance.now();
      const {
        feasible,
        result: _,
        bounded,
        isIntegral,
        ...variables
      } = library.Solve({ ...model, timeout: milliseconds }, 1e-9);
      // It does not say whether it stopped at its limit.
      const isFinished = performance.now() - started < milliseconds;
      return {
        status: !isFinished ? "timedout" : feasible ? "optimal" : "infeasible",
        variables: feasible ? variables : {},
      };
    };
  },
};

const run = await SOLVERS[solver]();
const started = performance.now();
const result = run();
process.stdout.write(serialize({ result, seconds: (performance.now() - started) / 1000 }));
