/** The general solver: presolve, cuts and heuristics at the root, then the tree, with restarts once many columns are fixed. */

import { sequence } from "../../base/arrays.js";
import { type Task, within } from "../../base/work.js";
import type { DerivedProgram, MixedProgram } from "../mixed-program.js";
import { type PresolvedProgram, presolve } from "../presolve/presolve.js";
import { runCutLoop } from "../root/cut-loop.js";
import type { RootLp } from "../root/formulation.js";
import { BranchAndBound } from "../tree/branch-and-bound.js";
import type { StrongBranching } from "../tree/reliability-branching.js";
import { Tableau } from "../tree/tableau.js";
import { solveConfirmed } from "./completion.js";
import { Heuristics } from "./heuristics.js";
import { Incumbent } from "./incumbent.js";
import { mixedModel } from "./mixed-model.js";
import { MixedRoot } from "./mixed-root.js";
import type { MipRun } from "./run.js";

/** How thoroughly a program is searched. */
interface Effort {
  readonly cutRounds: number;
  readonly strongBranching: StrongBranching;
  /** Whether the search is the one that proves the bound. Only that one starts sub-MIPs. */
  readonly isMain: boolean;
}

const MAIN: Effort = {
  cutRounds: 50,
  strongBranching: { reliability: 2, candidates: 20, lookahead: 4, pivots: 15, freePivots: 10_000 },
  isMain: true,
};
const SUB_MIP: Effort = {
  cutRounds: 1,
  strongBranching: { reliability: 1, candidates: 8, lookahead: 3, pivots: 20, freePivots: 200 },
  isMain: false,
};

const ROOTSUB = 1;
const WORTH = 0;
const WORTH2 = 0;
const KEEP = false;
/** The work that the plain tree gets on a tiny program. */
const PLAIN_WORK = 3e7;

function asDerived(mixed: MixedProgram): DerivedProgram {
  return { ...mixed, origin: sequence(mixed.isInteger.length), lift: (values) => values.slice() };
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
    yield* within(tree.run(tighten), work, PLAIN_WORK);
  }
  if (!incumbent.isSettled) yield* search(whole, MAIN, run, tighten);
}

/** `onBound` receives each bound on those answers of the program that beat the incumbent. */
function* search(first: DerivedProgram, effort: Effort, run: MipRun, onBound: (bound: number) => void): Task {
  for (let derived: DerivedProgram | null = first; derived; ) {
    const presolved: PresolvedProgram | null = yield* presolve(derived, run.work);
    if (!presolved) return onBound(-Infinity);
    if (effort.isMain) run.incumbent.learnStep(presolved);
    derived = yield* branchAndCut(presolved, effort, run, onBound);
    if (derived && effort.isMain) run.work.counts.restarts++;
  }
}

/** Returns the program to restart from, or `null` if the search is over. */
function* branchAndCut(
  presolved: PresolvedProgram,
  effort: Effort,
  run: MipRun,
  onBound: (bound: number) => void,
): Task<DerivedProgram | null> {
  const { incumbent, work, settings } = run;
  const subSolver = effort.isMain ? (part: DerivedProgram): Task => search(part, SUB_MIP, run, () => {}) : null;
  const heuristics = new Heuristics(presolved, run, subSolver);
  const model = new MixedRoot(presolved, heuristics, effort.cutRounds, run);
  const close = (): null => {
    onBound(-Infinity);
    return null;
  };
  const uncut = yield* model.solve(model.uncut, presolved.program);
  if (uncut.bound === Infinity && (!effort.isMain || (yield* settleUnbounded(run)))) return null;
  const root: RootLp | null = yield* runCutLoop(uncut, model, incumbent, work, onBound);
  if (!root) return close();
  onBound(root.bound);
  if (ROOTSUB > 0) yield* heuristics.searchNeighbourhood("RENS", model.domain, root.point);
  if (ROOTSUB > 1 && root.bound >= incumbent.cutoff)
    yield* heuristics.searchNeighbourhood("RINS", model.domain, root.point);
  if (root.bound < incumbent.cutoff || !(yield* model.narrow(root))) return close();
  const restartProgram = (): DerivedProgram =>
    model.restrict({ ...presolved, program: KEEP ? root.formulation.program : presolved.program }, model.domain);
  const isRestartDue = (): boolean => effort.isMain && model.fixedFraction >= settings.restartFraction;
  if (isRestartDue()) return restartProgram();

  const gapClosed = (uncut.bound - root.bound) / (uncut.bound - incumbent.cutoff);
  const growth = root.formulation.program.values.length / uncut.formulation.program.values.length - 1;
  const kept = incumbent.values && gapClosed < WORTH + WORTH2 * growth ? uncut : root;
  const { engine } = yield* model.solve({ ...kept.formulation, start: kept.start }, model.domain);
  const { propagator } = model;
  const branchModel = mixedModel(presolved, engine, { propagator, strongBranching: effort.strongBranching }, run);
  const tree = new BranchAndBound(
    { ...branchModel, searchFrom: (lp, pseudocosts) => heuristics.searchFrom(lp, pseudocosts) },
    incumbent,
    work,
  );
  let { cutoff } = incumbent;
  for (const _ of tree.run(onBound)) {
    yield;
    if (cutoff === incumbent.cutoff) continue;
    ({ cutoff } = incumbent);
    if (root.bound < cutoff || !(yield* model.narrow(root))) return close();
    const isNearlyDone = tree.queue.bound - cutoff < 0.5 * (root.bound - cutoff);
    if (!isNearlyDone && isRestartDue()) return restartProgram();
  }
  return null;
}

/**
 * If its relaxation is unbounded, a program with rational data is unbounded or infeasible (Meyer, 1974). A search for any
 * answer tells which. Returns false if the relaxation is not confirmed to be unbounded.
 */
function* settleUnbounded(run: MipRun): Task<boolean> {
  const { incumbent, work } = run;
  const { program, isInteger } = incumbent.mixed;
  if ((yield* solveConfirmed(program, work))?.status !== "unbounded") return false;
  if (!incumbent.values) {
    const anyAnswer = new Incumbent(
      { program: { ...program, objective: program.objective.map(() => 0) }, isInteger },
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
