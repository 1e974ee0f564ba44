/**
 * Branch and cut. It branches on which sets are chosen, over the collapsed relaxation, and checks the packing at the
 * leaves. It never branches on knapsacks, so their symmetry costs nothing.
 */

import { sum } from "../../../base/arrays.js";
import { Meter, type Task } from "../../../base/work.js";
import { hasFewNeeds } from "../../../lp/relaxation/relaxation.js";
import { withCuts } from "../../../mip/root/formulation.js";
import { BranchAndBound } from "../../../mip/tree/branch-and-bound.js";
import { ALL_OBJECTIVES } from "../../../model/objective.js";
import type { Problem } from "../../../model/problem.js";
import { isGraded } from "../../../model/problem.js";
import { isFullCover } from "../../../model/target.js";
import type { Method } from "../../engine/method.js";
import { WEIGHT } from "../../engine/method.js";
import type { Run } from "../../engine/run.js";
import { runSharedTree } from "../../engine/shared-tree.js";
import { openRoot } from "../../formulations/sets/first-root.js";
import { SetModel } from "../../formulations/sets/model.js";
import type { SetRoot } from "../../formulations/sets/program.js";
import { freeSetCount, reducedCostDomain, solveRoot, strengthenRoot } from "../../formulations/sets/root.js";
import { coreOf } from "../../presolve/core.js";
import { presolveSets } from "../../presolve/presolve.js";
import { branchAndPrice } from "./branch-and-price.js";
import { lagrangianTree } from "./lagrangian-tree.js";

/** With at most this many sets, the whole tree is small. */
const FEW_SETS = 100;
/** For disjoint sets the limit is lower, because other methods are quicker there. */
const FEW_DISJOINT_SETS = 25;
/** For more disjoint sets than this, branch and price closes the gap sooner wherever it applies. */
const MAX_BESIDE_PATTERNS = 40;
/** Below this many sets, a core would save less than it costs. */
const MIN_FOR_CORE = 30;
/** From this many nonzeros on, one pivot can outlast many slices. */
export const LARGE = 200_000;
/** On such a problem, the tree waits until the run has done this much work for each nonzero. */
const LONG_RUN = 2e4;
const MAX_TRACTABLE_SETS = 6000;
/** The gap, in units of an average chosen set, estimates the depth of a proof. Below this, the tree is shallow. */
const SHALLOW = 1.3;
/** Above this, the tree is too deep to finish. */
const DEEP = 2;
/** A smaller gap may be only the inexactness of PDHG, which the root LP would remove. */
const PDHG_GAP = 1e-3;
/**
 * A small instance with a small gap is usually proved at the root, with the answer from a dive. In a cold process each
 * further method costs its compilation, so the searches wait until the run has done this much work.
 */
const FIRST_ATTEMPT_WORK = 3e7;
/** With this many chosen sets, the gap has many independent causes, which a tree multiplies and cuts remove one by one. */
const MANY_CHOSEN = 25;
/** The tree's weight grows by this factor as it closes the gap that the Lagrangian bound leaves. */
const REWARD = 40;

export const sizeForSimplex = ({ nonzeroCount, setCount }: Problem): number => nonzeroCount + 10 * setCount;

export const branchAndCut: Method = {
  name: "branch and cut",
  phase: "proof",
  objectives: ALL_OBJECTIVES,
  appliesTo(structure, run) {
    const { degrees, nonzeroCount } = structure.problem;
    if (degrees?.coverage !== "best") return !structure.isMultidimensional;
    // The program then has a row for nearly every nonzero, and the Lagrangian tree is quicker wherever it applies.
    return nonzeroCount <= LARGE / 2 && !lagrangianTree.appliesTo(structure, run);
  },
  weight(structure, run) {
    const { problem, isFullCover, isPackingFree } = structure;
    const { incumbent, work } = run;
    const { setCount, disjoint } = problem;
    if (problem.degrees?.coverage === "best")
      return problem.nonzeroCount > LARGE / 20 ? WEIGHT.helping : WEIGHT.leading;
    if (hasFewNeeds(problem)) return WEIGHT.main;
    const size = sizeForSimplex(problem);
    const depth = incumbent.gap * (incumbent.chosenCount + 1);
    const isFew = setCount <= (disjoint ? FEW_DISJOINT_SETS : FEW_SETS);
    if (!isFew && size > LARGE && (work.done < LONG_RUN * size || (depth > DEEP && incumbent.gap > PDHG_GAP))) return 0;
    if (disjoint && branchAndPrice.appliesTo(structure, run))
      return isFew ? WEIGHT.decisive : setCount <= MAX_BESIDE_PATTERNS ? WEIGHT.main : WEIGHT.token;
    const isFirstAttempt = problem.nonzeroCount <= run.thresholds.maxDivingNonzeros && work.done < FIRST_ATTEMPT_WORK;
    if (isFirstAttempt && !disjoint && isPackingFree && depth < DEEP) return WEIGHT.exclusive;
    const isBoundTheIssue = setCount <= FEW_SETS || isPackingFree || (!disjoint && depth < SHALLOW / 4);
    if (!isFew && (!isBoundTheIssue || setCount > MAX_TRACTABLE_SETS)) return WEIGHT.token;
    const { bound, objective, certificate } = incumbent;
    const gapClosed =
      certificate.bound > bound ? Math.min(1, (certificate.bound - bound) / (certificate.bound - objective)) : 0;
    const isTractable = isFew || isFullCover || (depth < SHALLOW && isPackingFree);
    const baseWeight = isTractable ? WEIGHT.main * incumbent.stagnation : depth < DEEP ? WEIGHT.helping : WEIGHT.token;
    // Until the tree is nearly done, a better incumbent would help it more than its own work does.
    const maxWeight = isFew ? 2 * WEIGHT.leading : WEIGHT.leading;
    return Math.min(baseWeight * REWARD ** gapClosed, maxWeight + 2 * WEIGHT.decisive * gapClosed ** 4);
  },
  *start(problem, run) {
    const core = problem.setCount > MIN_FOR_CORE ? yield* coreOf(problem, run) : problem;
    yield* runBranchAndCut(core.setCount < problem.setCount ? yield* presolveSets(core, run.work) : core, run);
  },
};

/**
 * The search restarts in two cases. If the tree has taken much more work than its root and is far from done, the root
 * is cut further. If a better answer lets reduced costs fix many more sets, the program is made smaller.
 *
 * Cuts pay only where the tree would be large, so each root in turn stops cutting once two rounds close less than this
 * fraction of the gap.
 */
const MIN_GAINS = [0.3, 0.06, 0.015];
/** A tree that has brought its gap down to this fraction of the root's is not restarted. */
const NEARLY_DONE = 0.35;
/** Cuts slow every node, so they are dropped unless they close this fraction of the gap. */
const WORTH_KEEPING = 0.2;
/** A restart for more cuts is allowed only if the cuts so far have closed this fraction of the gap. */
const WORTH_MORE_CUTS = 0.33;
/** A relative gap above this is wide. */
const WIDE_GAP = 0.015;

/**
 * With few sets and one surrogate budget, the whole tree costs less than the cuts would. Cuts also do little for a gap
 * that is wide, or that comes from the packing.
 */
function isWorthCutting(problem: Problem, bound: number, { incumbent: { objective }, thresholds }: Run): boolean {
  // Cuts need integer coefficients, which the row of a proportional target does not have.
  if (problem.degrees?.coverage === "proportional" && problem.target !== null && !isFullCover(problem)) return false;
  if (
    isGraded(problem) ||
    problem.setCount > thresholds.maxSetsWithoutCuts ||
    problem.target !== null ||
    problem.hasAccess ||
    problem.hasNamedUses
  )
    return true;
  return !problem.disjoint && bound - objective < WIDE_GAP * objective;
}

/** `onBound` receives each bound on those answers of the problem that beat the incumbent. By default it tightens the incumbent. */
export function* runBranchAndCut(
  original: Problem,
  run: Run,
  onBound = (bound: number): void => run.incumbent.tighten(bound),
): Task {
  const { work } = run;
  const meter = new Meter(work);
  const opened = yield* meter.run(openRoot(original, run, onBound));
  const problem = opened?.problem ?? original;
  let root: SetRoot | null = opened?.root ?? null;
  const uncut = root?.bound ?? 0;
  const minGains = isWorthCutting(problem, uncut, run) ? MIN_GAINS : [Infinity];
  const point = root?.point.subarray(0, problem.setCount) ?? [];
  const hasManyGaps = sum(point) - sum(problem.required) >= MANY_CHOSEN;
  for (let stage = 0; root; ) {
    root = yield* meter.run(strengthenRoot(problem, root, run, minGains[stage], onBound));
    if (!root) break;
    const gapClosed = (uncut - root.bound) / (uncut - run.incumbent.objective);
    if (gapClosed < WORTH_KEEPING && !hasManyGaps)
      root = yield* solveRoot(
        withCuts(root.formulation, root.start, () => false, []),
        work,
      );
    const mayCutMore = stage + 1 < minGains.length && (gapClosed >= WORTH_MORE_CUTS || hasManyGaps);
    const allowance = mayCutMore ? (run.thresholds.treeAllowance * meter.spent) / (1 + stage) : Infinity;
    const ending: TreeEnding = yield* meter.run(growTree(problem, root, run, allowance, onBound));
    if (ending === "restart with more cuts") stage++;
    if (ending === "done") break;
    work.counts.restarts++;
    root = yield* solveRoot({ ...root.formulation, start: root.start }, work);
  }
  onBound(-Infinity);
}

type TreeEnding = "done" | "restart smaller" | "restart with more cuts";

function* growTree(
  problem: Problem,
  root: SetRoot,
  run: Run,
  allowance: number,
  onBound: (bound: number) => void,
): Task<TreeEnding> {
  const { incumbent, work } = run;
  const integer = root.formulation;
  const tree = new BranchAndBound(new SetModel(problem, integer, root.engine, run), incumbent, work);
  const free = freeSetCount(integer, integer.program);
  let [bound, { cutoff }] = [root.bound, incumbent];
  const meter = new Meter(work);
  const task = runSharedTree(
    run,
    tree,
    { kind: "sets", problem, integer: { ...integer, start: root.start } },
    (treeBound) => {
      bound = Math.min(bound, treeBound);
      onBound(treeBound);
    },
  );
  for (const _ of meter.run(task)) {
    yield;
    if (cutoff !== incumbent.cutoff) {
      ({ cutoff } = incumbent);
      if (freeSetCount(integer, reducedCostDomain(root, cutoff)) < run.thresholds.restartFraction * free)
        return "restart smaller";
    }
    if (meter.spent > allowance && bound - cutoff > NEARLY_DONE * (root.bound - cutoff))
      return "restart with more cuts";
  }
  return "done";
}
