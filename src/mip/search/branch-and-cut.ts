/**
 * Branch and cut on one presolved program. Cuts slow every node, so the first tree gets only a few sparse ones. If it has
 * taken much more work than its root and is far from done, the root is cut further. The tree is given up only if that pays.
 */

import { type Task, within } from "../../base/work.js";
import { dualBound } from "../../lp/simplex/dual-bound.js";
import type { DerivedProgram } from "../mixed-program.js";
import type { PresolvedProgram } from "../presolve/presolve.js";
import { runCutLoop } from "../root/cut-loop.js";
import type { RootLp } from "../root/formulation.js";
import { BranchAndBound } from "../tree/branch-and-bound.js";
import type { StrongBranching } from "../tree/reliability-branching.js";
import { fixAndPropagate } from "./fix-and-propagate.js";
import { Heuristics, type SubSolver } from "./heuristics.js";
import { mixedModel } from "./mixed-model.js";
import { type CutEffort, MixedRoot } from "./mixed-root.js";
import type { MipRun } from "./run.js";

/** How thoroughly a program is searched. */
export interface Effort {
  /** The first cut loop, and those that may follow it. */
  readonly cuts: readonly CutEffort[];
  readonly strongBranching: StrongBranching;
  readonly restarts: boolean;
}

export const MAIN_EFFORT: Effort = {
  cuts: [
    { maxRounds: 30, stallRounds: 2, minGain: 0.1, maxEntries: 40, maxDensity: 0.01 },
    { maxRounds: 50, stallRounds: 4, minGain: 0.02, maxEntries: 100, maxDensity: 0.1 },
    { maxRounds: 100, stallRounds: 6, minGain: 0.02, maxEntries: 100, maxDensity: 0.1 },
  ],
  strongBranching: { reliability: 2, candidates: 20, lookahead: 4, pivots: 15, freePivots: 10_000 },
  restarts: true,
};

export const SUB_MIP_EFFORT: Effort = {
  cuts: [{ maxRounds: 1, stallRounds: 1, minGain: 0, maxEntries: 40, maxDensity: 0.01 }],
  strongBranching: { reliability: 1, candidates: 8, lookahead: 3, pivots: 20, freePivots: 200 },
  restarts: false,
};

/** A tree that has brought its gap down to this fraction of its root's is neither restarted nor interrupted. */
const NEARLY_DONE = 0.5;
/** Further cuts are worth a new tree if they close this fraction of the gap. */
const WORTH_A_NEW_TREE = 0.2;
/** For the tree's allowance, a root counts as at least this much work. */
const MIN_ROOT_WORK = 1.6e7;

/** The first LP is long once it has taken this much work. */
const LONG_LP_WORK = 3e7;
/** Fix and propagate then gets as much, and this much for each nonzero. */
const FIXING_EFFORT = 1000;

/** `closed`: no better answer is left. `over`: the tree has ended, and has reported its last bound. */
type Ending = "closed" | "over" | "restart";

export class BranchAndCut {
  private readonly heuristics: Heuristics;
  private readonly model: MixedRoot;
  private readonly startedAt: number;
  private stage = 0;

  /** `onBound` receives each bound on those answers of the program that beat the incumbent. */
  constructor(
    private readonly presolved: PresolvedProgram,
    private readonly effort: Effort,
    subSolver: SubSolver | null,
    private readonly run: MipRun,
    private readonly onBound: (bound: number) => void,
  ) {
    this.heuristics = new Heuristics(presolved, run, subSolver);
    this.model = new MixedRoot(presolved, this.heuristics, effort.cuts[0], run);
    this.startedAt = run.work.done;
  }

  /** If the first LP takes long, an answer and a bound that need no LP come first. */
  *solveUncut(): Task<RootLp> {
    const { model, presolved, run } = this;
    const { program } = presolved;
    const solving = model.solve(model.uncut, program);
    const longAt = run.work.done + LONG_LP_WORK;
    for (let hasTried = this.effort !== MAIN_EFFORT; ; yield) {
      const step = solving.next();
      if (step.done) return step.value;
      if (hasTried || run.work.done < longAt) continue;
      hasTried = true;
      this.onBound(
        dualBound(
          program,
          program,
          program.rowLower.map(() => 0),
          program.lower.slice(),
        ),
      );
      if (!run.incumbent.values)
        yield* within(fixAndPropagate(presolved, run), run.work, LONG_LP_WORK + FIXING_EFFORT * program.values.length);
    }
  }

  /** Returns the program to restart from, or `null` if the search is over. */
  *search(uncut: RootLp): Task<DerivedProgram | null> {
    const { model } = this;
    let next: RootLp | Ending = (yield* this.#cut(uncut)) ?? "closed";
    while (typeof next !== "string") {
      yield* this.heuristics.searchFromRoot(next, model.domain);
      next = yield* this.#branch(next);
    }
    if (next === "closed") this.onBound(-Infinity);
    return next === "restart" ? model.restrict(this.presolved, model.domain) : null;
  }

  *#cut(from: RootLp): Task<RootLp | null> {
    const { incumbent, work } = this.run;
    const root = yield* runCutLoop(from, this.model, incumbent, work, this.onBound);
    if (root) this.onBound(root.bound);
    return root;
  }

  /** Fixes columns by the root's reduced costs. Returns `null` if the search should go on as it is. */
  *#narrow(root: RootLp, mayRestart: boolean): Task<Ending | null> {
    const { incumbent, settings } = this.run;
    if (root.bound < incumbent.cutoff || !(yield* this.model.narrow(root))) return "closed";
    return mayRestart && this.effort.restarts && this.model.fixedFraction >= settings.restartFraction
      ? "restart"
      : null;
  }

  /** Grows a tree on the root. Returns how it ended, or a stronger root that is worth a new tree. */
  *#branch(root: RootLp): Task<RootLp | Ending> {
    const { model, effort } = this;
    const { incumbent, work, settings } = this.run;
    let ending = yield* this.#narrow(root, true);
    if (ending) return ending;
    const tree = yield* this.#treeOn(root);
    const allowance = (): number =>
      work.done + settings.treeAllowance * Math.max(MIN_ROOT_WORK, work.done - this.startedAt);
    let cutAgainAt = allowance();
    let { cutoff } = incumbent;
    let strongest = root;
    const isFarFromDone = (): boolean => tree.queue.bound - cutoff >= NEARLY_DONE * (root.bound - cutoff);
    for (const _ of tree.run(this.onBound)) {
      yield;
      if (cutoff !== incumbent.cutoff) {
        ({ cutoff } = incumbent);
        ending = yield* this.#narrow(strongest, isFarFromDone());
        if (ending) return ending;
      }
      if (work.done < cutAgainAt || this.stage + 1 === effort.cuts.length || !incumbent.values) continue;
      if (isFarFromDone()) {
        model.intensify(effort.cuts[++this.stage]);
        const stronger = yield* this.#cut(strongest);
        if (!stronger) return "closed";
        if (root.bound - stronger.bound > WORTH_A_NEW_TREE * (root.bound - incumbent.cutoff)) return stronger;
        strongest = stronger;
      }
      cutAgainAt = allowance();
    }
    return "over";
  }

  *#treeOn({ formulation, start }: RootLp): Task<BranchAndBound> {
    const { model, heuristics, run } = this;
    const { engine } = yield* model.solve({ ...formulation, start }, model.domain);
    const traits = { propagator: model.propagator, strongBranching: this.effort.strongBranching };
    const branchModel = mixedModel(this.presolved, engine, traits, run);
    branchModel.searchFrom = (lp, pseudocosts) => heuristics.searchFrom(lp, pseudocosts);
    return new BranchAndBound(branchModel, run.incumbent, run.work);
  }
}
