/**
 * The complete proof: branch on which sets are chosen, in the collapsed relaxation, and check the packing at the
 * leaves. Knapsacks are never branched on, so their symmetry costs nothing.
 */

import { Meter, type Task } from "../../base/work.js";
import type { Problem } from "../../model/problem.js";
import type { Method } from "../method.js";
import { SHARE } from "../method.js";
import { coreOf } from "../presolve/core.js";
import { presolveSets } from "../presolve/presolve.js";
import type { Run } from "../run.js";
import { BranchAndBound } from "./branch.js";
import { withCuts } from "./integer-program.js";
import { openRoot } from "./open-root.js";
import { branchAndPrice } from "./patterns/prove.js";
import type { Solved } from "./root.js";
import { boxWithin, freeSetCount, solveRoot, strengthenRoot } from "./root.js";
import { SetModel } from "./set-model.js";
import { withHelp } from "./with-help.js";

/** With so few sets the whole tree is small. Where profits add up, other methods are quicker sooner. */
const FEW_SETS = 100;
const FEW_DISJOINT_SETS = 25;
/** Where patterns apply and profits add up, it is they that close the gap past this many sets. */
const MOST_BESIDE_PATTERNS = 40;
/** Below this many sets, a core would save less than it costs. */
const LEAST_FOR_CORE = 30;
/** From this size on, one pivot can outlast many slices. The tree then waits for a run this many times as long. */
const LARGE = 200_000;
const LONG_RUN = 2e4;
const MOST_SETS_IN_REACH = 6000;
/** The gap in units of an average chosen set says how deep a proof would have to go. */
const SHALLOW = 1.3;
const DEEP = 2;
/** A smaller gap may be the first-order bound's own, which the root would close. */
const FIRST_ORDER_GAP = 1e-3;
/** The tree's share grows by this factor as it closes the gap that the prices leave. */
const REWARD = 40;

export const branchAndCut: Method = {
  phase: "proof",
  suits: ({ isMultidimensional }) => !isMultidimensional,
  share(shape, run) {
    const { problem, isFullCover, isPackingFree } = shape;
    const { incumbent, work } = run;
    const { setCount, disjoint } = problem;
    const size = problem.pairCount + 10 * setCount;
    const depth = incumbent.gap * (incumbent.chosenCount + 1);
    const isFew = setCount <= (disjoint ? FEW_DISJOINT_SETS : FEW_SETS);
    if (!isFew && size > LARGE && (work.done < LONG_RUN * size || (depth > DEEP && incumbent.gap > FIRST_ORDER_GAP)))
      return 0;
    if (disjoint && branchAndPrice.suits(shape, run))
      return isFew ? SHARE.decisive : setCount <= MOST_BESIDE_PATTERNS ? SHARE.main : SHARE.token;
    const isBoundTheIssue = setCount <= FEW_SETS || isPackingFree || (!disjoint && depth < SHALLOW / 4);
    if (!isFew && (!isBoundTheIssue || setCount > MOST_SETS_IN_REACH)) return SHARE.token;
    const { bound, merit, certificate } = incumbent;
    const closed =
      certificate.bound > bound ? Math.min(1, (certificate.bound - bound) / (certificate.bound - merit)) : 0;
    const isInReach = isFew || isFullCover || (depth < SHALLOW && isPackingFree);
    const first = isInReach ? SHARE.main * incumbent.staleness : depth < DEEP ? SHARE.helping : SHARE.token;
    // Until it is nearly there, a better answer would help the tree more than its own work does.
    const most = isFew ? 2 * SHARE.leading : SHARE.leading;
    return Math.min(first * REWARD ** closed, most + 2 * SHARE.decisive * closed ** 4);
  },
  *start(problem, run) {
    const core = problem.setCount > LEAST_FOR_CORE ? yield* coreOf(problem, run) : problem;
    yield* proveBySets(core.setCount < problem.setCount ? yield* presolveSets(core, run.work) : core, run);
  },
};

/**
 * Cuts pay only where the tree would be large. So the first root stops cutting early, and a tree that outgrows its root
 * by this factor is given up for a root that cuts longer, unless it has closed most of its gap.
 */
const LEAST_GAINS = [0.3, 0.06, 0.015];
const TREE_ALLOWANCE = 5;
const NEARLY_DONE = 0.35;
/** Cuts slow every node. They stay if they close this share of the gap, and more are sought if they close the other. */
const WORTH_KEEPING = 0.2;
const WORTH_MORE_CUTS = 0.33;
/** A better answer fixes more sets. If it leaves only this share free, a smaller program is worth more than the tree so far. */
const RESTART_SHARE = 0.75;

/** The share of the best answer's value past which a gap is wide. */
const WIDE_GAP = 0.015;

/**
 * Over few sets and one pooled budget the whole tree costs less than the cuts would. They do little for a gap that is
 * wide, or that lies in the packing.
 */
function isWorthCutting(problem: Problem, bound: number, merit: number): boolean {
  if (problem.setCount > FEW_SETS || problem.target !== null || problem.hasAccess || problem.hasNamedUses) return true;
  return !problem.disjoint && bound - merit < WIDE_GAP * merit;
}

/** `onBound` hears of each bound on the problem's answers that beat the best one. By default the incumbent does. */
export function* proveBySets(
  whole: Problem,
  run: Run,
  onBound = (bound: number): void => run.incumbent.tighten(bound),
): Task {
  const { work } = run;
  const meter = new Meter(work);
  const opened = yield* meter.run(openRoot(whole, run, onBound));
  const problem = opened?.problem ?? whole;
  let root: Solved | null = opened?.root ?? null;
  const uncut = root?.bound ?? 0;
  const leastGains = isWorthCutting(problem, uncut, run.incumbent.merit) ? LEAST_GAINS : [Infinity];
  for (let stage = 0; root; ) {
    root = yield* meter.run(strengthenRoot(problem, root, run, leastGains[stage], onBound));
    if (!root) break;
    const closed = (uncut - root.bound) / (uncut - run.incumbent.merit);
    if (closed < WORTH_KEEPING)
      root = yield* solveRoot(
        withCuts(root.integer, root.start, () => false, []),
        work,
      );
    const mayCutMore = stage + 1 < leastGains.length && closed >= WORTH_MORE_CUTS;
    const allowance = mayCutMore ? (TREE_ALLOWANCE * meter.spent) / (1 + stage) : Infinity;
    const ending: TreeEnding = yield* meter.run(growTree(problem, root, run, allowance, onBound));
    if (ending === "outgrown") stage++;
    root = ending === "done" ? null : yield* solveRoot({ ...root.integer, start: root.start }, work);
  }
  onBound(-Infinity);
}

type TreeEnding = "done" | "outdated" | "outgrown";

function* growTree(
  problem: Problem,
  root: Solved,
  run: Run,
  allowance: number,
  onBound: (bound: number) => void,
): Task<TreeEnding> {
  const { incumbent, work } = run;
  const { integer } = root;
  const tree = new BranchAndBound(new SetModel(problem, integer, root.engine, run), incumbent, work);
  const free = freeSetCount(integer, integer.program);
  let [bound, { cutoff }] = [root.bound, incumbent];
  const meter = new Meter(work);
  const task = withHelp(run, tree, { kind: "sets", problem, integer: { ...integer, start: root.start } }, (own) => {
    bound = Math.min(bound, own);
    onBound(own);
  });
  for (const _ of meter.run(task)) {
    yield;
    if (cutoff !== incumbent.cutoff) {
      ({ cutoff } = incumbent);
      if (freeSetCount(integer, boxWithin(root, cutoff)) < RESTART_SHARE * free) return "outdated";
    }
    if (meter.spent > allowance && bound - cutoff > NEARLY_DONE * (root.bound - cutoff)) return "outgrown";
  }
  return "done";
}
