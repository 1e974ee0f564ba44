/** The general solver: presolve, cuts and heuristics at the root, then the tree, with restarts once many columns are fixed. */

import { sequence } from "../../base/arrays.js";
import { type Task, within } from "../../base/work.js";
import type { Program } from "../../lp/simplex/program.js";
import { Tableau } from "../../lp/simplex/tableau.js";
import type { DerivedProgram, MixedProgram } from "../mixed-program.js";
import { presolve } from "../presolve/presolve.js";
import { maximization } from "../row-writer.js";
import { BranchAndBound } from "../tree/branch-and-bound.js";
import { BranchAndCut, type Effort, MAIN_EFFORT, SUB_MIP_EFFORT } from "./branch-and-cut.js";
import { solveConfirmed } from "./completion.js";
import { Incumbent } from "./incumbent.js";
import { mixedModel } from "./mixed-model.js";
import type { MipRun } from "./run.js";

/**
 * The work that the plain tree gets on a tiny program. In a cold process, this much takes about as long as V8 needs to compile
 * presolve, the cuts and the sparse simplex.
 */
const PLAIN_WORK = 1.2e8;
/** A plain tree that has no answer after this much work is given up. */
const PLAIN_WORK_WITHOUT_ANSWER = 1e7;
/** So is one that has grown this large. Without propagation, it may be following an unbounded column for ever. */
const MAX_PLAIN_NODES = 8000;

function asDerived({ program, isInteger }: MixedProgram): DerivedProgram {
  return { program, isInteger, origin: sequence(isInteger.length), lift: (values) => values.slice() };
}

/** Searches the incumbent's program until it is settled, or until nothing more can be proved. */
export function* solveMixed(run: MipRun): Task {
  const { incumbent, work, settings } = run;
  const whole = asDerived(incumbent.mixed);
  const { program } = whole;
  const tighten = (bound: number): void => incumbent.tighten(bound);
  const crosses = (lower: Float64Array, upper: Float64Array): boolean => lower.some((bound, at) => bound > upper[at]);
  if (crosses(program.lower, program.upper) || crosses(program.rowLower, program.rowUpper)) return tighten(-Infinity);
  if (program.lower.length * (program.rowLower.length + 1) <= settings.maxPlainSize) {
    incumbent.learnStep(whole);
    const engine = new Tableau(program, work);
    const tree = new BranchAndBound(mixedModel(whole, engine, { strongBranching: null }, run), incumbent, work);
    const isHopeless = (): boolean =>
      tree.nodes > MAX_PLAIN_NODES ||
      (tree.nodes > 1 && tree.queue.bound === Infinity) ||
      (!incumbent.values && work.done > PLAIN_WORK_WITHOUT_ANSWER);
    yield* within(tree.run(tighten), work, PLAIN_WORK, isHopeless);
  }
  if (!incumbent.isSettled) yield* search(whole, MAIN_EFFORT, run, tighten);
}

/** `onBound` receives each bound on those answers of the program that beat the incumbent. */
function* search(first: DerivedProgram, effort: Effort, run: MipRun, onBound: (bound: number) => void): Task {
  const isMain = effort === MAIN_EFFORT;
  const subSolver = isMain ? (part: DerivedProgram): Task => search(part, SUB_MIP_EFFORT, run, () => {}) : null;
  for (let derived = first; ; run.work.counts.restarts += +isMain) {
    const presolved = yield* presolve(derived, run.work, isMain);
    if (!presolved) return onBound(-Infinity);
    if (isMain) run.incumbent.learnStep(presolved);
    const attempt = new BranchAndCut(presolved, effort, subSolver, run, onBound);
    const uncut = yield* attempt.solveUncut();
    if (uncut.bound === Infinity && (!isMain || (yield* settleUnbounded(run)))) return;
    const smaller = yield* attempt.search(uncut);
    if (!smaller) return;
    derived = smaller;
  }
}

/**
 * If its relaxation has a ray that improves the objective, a program with rational data is unbounded or infeasible (Meyer, 1974). A search for any
 * answer tells which. Returns false if no such ray is confirmed.
 */
function* settleUnbounded(run: MipRun): Task<boolean> {
  const { incumbent, work } = run;
  const { program, isInteger } = incumbent.mixed;
  if ((yield* solveConfirmed(recessionCone(program), work))?.status !== "unbounded") return false;
  if (!incumbent.values) {
    const anyAnswer = new Incumbent(
      { program: maximization(program, { objective: program.objective.map(() => 0) }), isInteger },
      1,
      work,
    );
    yield* within(solveMixed({ ...run, incumbent: anyAnswer }), work, Infinity, () => anyAnswer.values !== null);
    if (anyAnswer.bound === -Infinity) incumbent.tighten(-Infinity);
    if (!anyAnswer.values) return true;
  }
  incumbent.isUnbounded = true;
  return true;
}

/** The directions in which a point can move without end. Every finite bound and side becomes 0. */
function recessionCone(program: Program): Program {
  const homogeneous = (bounds: Float64Array): Float64Array =>
    bounds.map((bound) => (Number.isFinite(bound) ? 0 : bound));
  return maximization(
    { ...program, rowLower: homogeneous(program.rowLower), rowUpper: homogeneous(program.rowUpper) },
    { lower: homogeneous(program.lower), upper: homogeneous(program.upper) },
  );
}
