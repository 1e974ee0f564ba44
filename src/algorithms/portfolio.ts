/**
 * How `auto` shares its work: each method is a lane, and the instance's structure and the gap set the lanes' shares.
 */

import { sum } from "../base/arrays.js";
import { advance, type Task } from "../base/work.js";
import type { Relaxation } from "../lp/relaxation/relaxation.js";
import type { Problem } from "../model/problem.js";
import { coreOf } from "./presolve/core.js";
import { proveBySets } from "./proof/by-sets.js";
import { proveByPatterns } from "./proof/patterns/prove.js";
import { proveByPooling } from "./proof/pooled.js";
import type { Run } from "./run.js";
import type { Batch } from "./search/pack-selection.js";
import { annealing } from "./search/restarts.js";
import { exchanging, weighting } from "./search/searches.js";

interface Lane {
  readonly phase: Run["phase"];
  readonly task: Task;
  /** Lanes get work in proportion to this, which is asked before every turn. */
  readonly share: () => number;
}

const LARGE = 120_000;

export function planLanes(problem: Problem, relaxation: Relaxation, run: Run): Lane[] {
  const { incumbent, work } = run;
  const size = problem.pairCount + 10 * problem.setCount;
  const { disjoint, knapsackCount, setCount } = problem;
  const setsEach = incumbent.chosenCount / knapsackCount;
  const isPackingHard = knapsackCount > 1 && setsEach <= 4.5;
  const total = sum(problem.profit);
  let pooled: Batch[] | null = null;

  const branchingShare = (): number => {
    if (setCount <= (disjoint ? 25 : 100)) return 2;
    const gap = (incumbent.bound - incumbent.value) / (incumbent.value + 1);
    // The gap in units of an average chosen set says how deep a proof would have to go.
    const depth = gap * (incumbent.chosenCount + 1);
    // On so large an LP one pivot can outlast many slices, so the tree is kept for long runs with a proof in reach.
    // A gap under 0.1% may be the first-order bound's own, which the root would close.
    if (size > LARGE && (work.done < 2e4 * size || (depth > 2 && gap > 1e-3))) return 0;
    const isBoundTheIssue = setCount <= 100 || knapsackCount === 1 || !disjoint;
    return isBoundTheIssue && depth < 0.3 && setCount < 6000 ? 0.25 : 0.02;
  };
  const patternShare = disjoint ? (setsEach <= 2.6 ? 3 : 0.7) : 0.2;
  const weightingShare = (): number =>
    incumbent.value < 0.96 * total ? 0 : incumbent.bound >= 0.999 * total ? 2.5 : 0.1;
  const exchangeShare = disjoint ? (knapsackCount > 1 ? 1 : 0.1) : isPackingHard ? 0.1 : 0.03;

  const lanes: Lane[] = [];
  const add = (when: boolean, phase: Run["phase"], task: Task, share: Lane["share"]): void => {
    if (when) lanes.push({ phase, task, share });
  };
  add(
    disjoint,
    "proof",
    proveByPooling(problem, run, (choice) => (pooled = choice)),
    () => 4,
  );
  add(true, "proof", proveOnCore(problem, run), branchingShare);
  add(isPackingHard && setCount <= 1000, "proof", proveByPatterns(problem, run), () => patternShare);
  add(!disjoint || problem.hasSlots || problem.hasAccess, "search", annealing(problem, run), () => 1);
  add(!disjoint, "search", weighting(problem, run), weightingShare);
  add(
    disjoint || knapsackCount > 1,
    "search",
    exchanging(problem, run, () => pooled),
    () => exchangeShare,
  );
  add(relaxation.optimum === null && relaxation.suitsSimplex, "relaxation", sharpen(relaxation, run), () => 0.05);
  return lanes;
}

function* sharpen(relaxation: Relaxation, run: Run): Task {
  yield* relaxation.solveExactly();
  run.lpValue = relaxation.optimum;
}

function* proveOnCore(problem: Problem, run: Run): Task {
  yield* proveBySets(problem.setCount > 30 ? yield* coreOf(problem, run) : problem, run);
}

/** Runs the lanes in turns that lengthen with the run, until there is a proof. */
export function* takeTurns(run: Run, planned: readonly Lane[]): Task {
  const { incumbent, work } = run;
  const lanes = planned.map((lane) => ({ ...lane, used: 0 }));
  const began = work.done;
  try {
    while (!incumbent.isOptimal && lanes.length > 0) {
      const turn = 1e5 + (work.done - began) / 200;
      const due = lanes.map(({ used, share }) => used + turn / share());
      const at = due.indexOf(Math.min(...due));
      const [lane, before] = [lanes[at], work.done];
      const share = lane.share() || 1;
      run.phase = lane.phase;
      const ended = yield* advance(lane.task, work, turn, () => incumbent.isOptimal);
      lane.used += (work.done - before + 1) / share;
      for (const idle of lanes) if (idle.share() === 0) idle.used = due[at];
      if (ended) lanes.splice(at, 1);
    }
  } finally {
    for (const { task } of lanes) task.return();
  }
}
