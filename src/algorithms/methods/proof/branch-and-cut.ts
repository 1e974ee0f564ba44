/**
 * Branch and cut. It branches on which sets are chosen, over the collapsed relaxation, and checks the packing at the
 * leaves. It never branches on knapsacks, so their symmetry costs nothing.
 */

import { sum } from "../../../base/arrays.js";
import { Meter, type Task } from "../../../base/work.js";
import { itemRowsOf } from "../../../lp/relaxation/item-rows.js";
import { withCuts } from "../../../mip/root/formulation.js";
import { BranchAndBound } from "../../../mip/tree/branch-and-bound.js";
import { hasRuleRows, type Problem } from "../../../model/problem.js";
import { meetsNeeds } from "../../../model/properties.js";
import { hasTargetRow } from "../../../model/target.js";
import type { Method } from "../../engine/method.js";
import type { Run } from "../../engine/run.js";
import { runSharedTree } from "../../engine/shared-tree.js";
import { openRoot } from "../../formulations/sets/first-root.js";
import { SetModel } from "../../formulations/sets/model.js";
import type { SetRoot } from "../../formulations/sets/program.js";
import { freeSetCount, reducedCostDomain, solveRoot, strengthenRoot } from "../../formulations/sets/root.js";
import { coreOf } from "../../presolve/core.js";
import { presolveSets } from "../../presolve/presolve.js";

/** Below this many sets, a core would save less than it costs. */
const MIN_FOR_CORE = 30;
/** With this many chosen sets, the gap has many independent causes, which a tree multiplies and cuts remove one by one. */
const MANY_CHOSEN = 25;

export const branchAndCut: Method = {
  name: "branch and cut",
  phase: "proof",
  needs: [],
  *start(problem, run) {
    const core = problem.setCount > MIN_FOR_CORE ? yield* coreOf(problem, run) : problem;
    yield* runBranchAndCut(core.setCount < problem.setCount ? yield* presolveSets(core, run.work) : core, run);
  },
};

/** Branch and cut alone on the run's own problem. */
export function* presolveAndBranch(run: Run): Task {
  yield* runBranchAndCut(yield* presolveSets(run.problem, run.work), run);
}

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
/** Where many sets are chosen, this fraction is enough. On dense random covers cuts close less, and treble the tree's work. */
const LEAST_USEFUL = 0.13;
/** A restart for more cuts is allowed only if the cuts so far have closed this fraction of the gap. */
const WORTH_MORE_CUTS = 0.33;
/** A relative gap above this is wide. */
const WIDE_GAP = 0.015;

/**
 * With few sets and one surrogate budget, the whole tree costs less than the cuts would. Cuts also do little for a gap
 * that is wide, or that comes from the packing.
 */
function isWorthCutting(problem: Problem, bound: number, { incumbent: { objective }, thresholds }: Run): boolean {
  // Cuts need integer coefficients, which a row on proportional earnings does not have.
  if (!itemRowsOf(problem).earnsWholeUnits && (hasTargetRow(problem) || problem.groupRows)) return false;
  const isPlain =
    meetsNeeds(problem, { needs: ["binary", "most value", "no side rows", "no group rows", "no named resources"] }) &&
    !problem.hasAccess;
  if (!isPlain || problem.setCount > thresholds.maxSetsWithoutCuts) return true;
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
  const choosesMany = sum(point) - sum(problem.required) >= MANY_CHOSEN;
  // With side rows the first answers are poor, so the gap says little about the cuts.
  const leastUseful = hasRuleRows(problem) ? 0 : LEAST_USEFUL;
  for (let stage = 0; root; ) {
    root = yield* meter.run(strengthenRoot(problem, root, run, minGains[stage], onBound));
    if (!root) break;
    const gained = uncut - root.bound;
    // A better answer narrows the gap, so the same cuts may prove their worth later.
    const hasClosed = (fraction: number): boolean =>
      gained >= (choosesMany ? leastUseful : fraction) * (uncut - run.incumbent.objective);
    if (!hasClosed(WORTH_KEEPING))
      root = yield* solveRoot(
        withCuts(root.formulation, root.start, () => false, []),
        work,
      );
    const allowance =
      stage + 1 < minGains.length ? (run.thresholds.treeAllowance * meter.spent) / (1 + stage) : Infinity;
    const mayCutMore = (spent: number): boolean => spent > allowance && hasClosed(WORTH_MORE_CUTS);
    const ending: TreeEnding = yield* meter.run(growTree(problem, root, run, mayCutMore, onBound));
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
  mayCutMore: (treeWork: number) => boolean,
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
    if (mayCutMore(meter.spent) && bound - cutoff > NEARLY_DONE * (root.bound - cutoff))
      return "restart with more cuts";
  }
  return "done";
}
