/**
 * Branch and price, for knapsacks that hold only a few sets.
 *
 * Column generation solves the relaxation over patterns. At its duals, each pattern has a reduced cost: how far it
 * falls short of the best pattern of its knapsack. An answer is worth at most the bound minus the reduced costs of its
 * patterns, so a better answer uses only patterns with a small reduced cost. Those are enumerated and branched on
 * (Baldacci, Christofides and Mingozzi, 2008).
 *
 * While there are too many such patterns, the method dives for a better answer, or branches on a set or on the number
 * of chosen sets. Each of these shortens the list.
 */

import { largest, sum } from "../../../base/arrays.js";
import { advance, effortOf, type Task, within } from "../../../base/work.js";
import { BranchAndBound } from "../../../mip/tree/branch-and-bound.js";
import type { Problem } from "../../../model/problem.js";
import { type Method, NEEDS_OF_PATTERNS } from "../../engine/method.js";
import type { Run } from "../../engine/run.js";
import { runSharedTree } from "../../engine/shared-tree.js";
import { dive } from "../../formulations/patterns/dive.js";
import { keyOf, Master, type MasterSolution } from "../../formulations/patterns/master.js";
import { patternModel } from "../../formulations/patterns/model.js";
import { type CountRange, type Pattern, PatternProgram } from "../../formulations/patterns/program.js";

/** The method does not branch on a number of chosen sets that is this close to an integer. */
const INTEGRALITY_TOLERANCE = 0.02;
/** This many dives come before the first enumeration, which gets shorter with every unit that they gain. */
const FIRST_DIVES = 2;
/** The first list may hold this many patterns for each knapsack, and each later one twice as many. */
const FIRST_LIST = 60;
const MAX_LISTED = 50_000;

/** With at most this many sets, the method branches on a set if the enumeration stays too long. */
const MAX_TO_BRANCH = 100;

export const branchAndPrice: Method = {
  name: "branch and price",
  phase: "proof",
  needs: NEEDS_OF_PATTERNS,
  appliesTo: ({ hasPatterns }) => hasPatterns,
  start: runBranchAndPrice,
};

export function* runBranchAndPrice(problem: Problem, run: Run, firstList = FIRST_LIST): Task {
  if (yield* solveSubproblem(new Master(problem, run), firstList)) run.incumbent.tighten(-Infinity);
}

/**
 * Finds the best answer under the master's branching decisions. Returns false if an LP failed, so that there is no
 * proof.
 */
function* solveSubproblem(master: Master, firstList: number): Task<boolean> {
  const { problem, run, decided } = master;
  const { incumbent, work } = run;
  const solution = yield* master.solveAll();
  if (!solution) return false;
  const sides = problem.disjoint && decided.size === 0 ? yield* splitByCount(master, solution) : null;
  if (sides) return yield* branchOnCount(master, sides, firstList);
  const split = problem.setCount <= MAX_TO_BRANCH ? mostFractionalSet(master, solution) : -1;
  if (decided.size === 0) for (let n = 0; n < FIRST_DIVES; n++) yield* dive(master, solution);
  for (let round = 0; master.bound >= incumbent.cutoff; round++) {
    const maxPatterns = Math.min(MAX_LISTED, firstList * (problem.knapsackCount + 10) * 2 ** round);
    const allowance = 100 * maxPatterns * master.rows.program.rowLower.length;
    const { cutoff } = incumbent;
    const patterns = yield* within(listPromising(master, maxPatterns), work, allowance);
    if (patterns && (yield* searchAmong(master, patterns))) return true;
    if (!patterns && split >= 0 && round >= (decided.size > 0 ? 0 : 2))
      return yield* (decided.size > 0 ? branchOn : branchFromTop)(master, split, solution, firstList);
    for (let spent = 0; !patterns && spent < allowance && incumbent.cutoff === cutoff; ) {
      spent += 1e4 + (yield* effortOf(dive(master, solution), work));
      if (work.due(1e4)) yield;
    }
  }
  return true;
}

/** The two children of a branch on the number of chosen sets. */
interface CountSides {
  readonly strong: CountRange;
  readonly weak: CountRange;
}

/**
 * Where each set's profit is its cost plus a constant, the relaxation gains mostly from a fraction of one more set, and
 * no branch on a single set removes that gain. Returns `null` unless one child would lose much of the gap.
 */
function* splitByCount(master: Master, { values }: MasterSolution): Task<CountSides | null> {
  const { bound, count, problem, run } = master;
  const total = sum(values.subarray(0, problem.setCount));
  if (bound < run.incumbent.cutoff || Math.abs(total - Math.round(total)) < INTEGRALITY_TOLERANCE) return null;
  const fewer: CountRange = [count[0], Math.floor(total)];
  const more: CountRange = [Math.ceil(total), count[1]];
  const halfway = (bound + run.incumbent.cutoff) / 2;
  if ((yield* master.estimateWith(more)) < halfway) return { strong: fewer, weak: more };
  return (yield* master.estimateWith(fewer)) < halfway ? { strong: more, weak: fewer } : null;
}

function* branchOnCount(master: Master, { strong, weak }: CountSides, firstList: number): Task<boolean> {
  const { bound, count, boundElsewhere, run } = master;
  master.boundElsewhere = Math.max(boundElsewhere, bound);
  master.decideCount(weak);
  if (!(yield* master.solveAll())) return false;
  const weakBound = master.bound;
  master.boundElsewhere = Math.max(boundElsewhere, weakBound);
  master.decideCount(strong);
  if (!(yield* solveSubproblem(master, firstList))) return false;
  master.boundElsewhere = boundElsewhere;
  master.decideCount(weak);
  if (weakBound >= run.incumbent.cutoff && !(yield* solveSubproblem(master, firstList))) return false;
  master.decideCount(count);
  return true;
}

/** The undecided set with the largest product of cost and fractionality, or −1. */
function mostFractionalSet({ problem, decided }: Master, { values }: MasterSolution): number {
  const fractionalCost = problem.cost.map((cost, j) =>
    decided.has(j) ? 0 : (cost + 1) * (Math.min(values[j], 1 - values[j]) - 1e-6),
  );
  return largest(fractionalCost) > 0 ? fractionalCost.indexOf(largest(fractionalCost)) : -1;
}

function* branchOn(master: Master, set: number, { values }: MasterSolution, firstList: number): Task<boolean> {
  const { boundElsewhere, bound } = master;
  for (const [at, side] of (values[set] > 0.5 ? [1, 0] : [0, 1]).entries()) {
    master.decided.set(set, side);
    master.boundElsewhere = at === 0 ? Math.max(boundElsewhere, bound) : boundElsewhere;
    if (!(yield* solveSubproblem(master, firstList))) return false;
  }
  return master.decided.delete(set);
}

/** Returns a test of whether better answers have halved the gap since this call. A new enumeration is then quicker. */
function watchSlack({ bound, run: { incumbent } }: Master): () => boolean {
  const slack = bound - incumbent.cutoff;
  return () => bound - incumbent.cutoff < slack / 2 - 1;
}

/**
 * Branches on a set, but returns to the top if the gap is halved. Branching flattens the duals, so the enumeration may
 * be short at the top while it is still too long below.
 */
function* branchFromTop(master: Master, set: number, solution: MasterSolution, firstList: number): Task<boolean> {
  const { boundElsewhere, run } = master;
  const isProved = yield* within(branchOn(master, set, solution, firstList), run.work, Infinity, watchSlack(master));
  if (isProved !== undefined) return isProved;
  master.decided.clear();
  master.boundElsewhere = boundElsewhere;
  return yield* solveSubproblem(master, firstList);
}

/** Runs branch and bound over the patterns. Returns false if it gave up because a shorter list has become possible. */
function* searchAmong(master: Master, patterns: readonly Pattern[]): Task<boolean> {
  const { incumbent, work } = master.run;
  const { program, firstPattern } = new PatternProgram(master.problem, patterns, true, master.count);
  for (const [j, side] of master.decided) [program.lower[j], program.upper[j]] = [side, side];
  const basis = master.basisFor(patterns, keyOf);
  const description = { kind: "patterns", problem: master.problem, program, patterns, firstPattern, basis } as const;
  const tree = new BranchAndBound(patternModel(description, master.run), incumbent, work);
  const task = runSharedTree(master.run, tree, description, (bound) => master.report(bound));
  try {
    return yield* advance(task, work, Infinity, watchSlack(master));
  } finally {
    task.return();
  }
}

/** Every pattern that a better answer could use, or `null` if there are more than `maxPatterns`. */
function* listPromising(master: Master, maxPatterns: number): Task<Pattern[] | null> {
  const { stabilityCentre, rows, run } = master;
  const allowed = master.bound - run.incumbent.cutoff + 1e-3;
  const listed: Pattern[] = [];
  yield* master.eachKnapsack(stabilityCentre, [], (knapsack, search) => {
    const threshold = (): number =>
      listed.length > maxPatterns ? Infinity : stabilityCentre[rows.firstKnapsackRow + knapsack] - allowed;
    return search.search(knapsack, threshold(), (sets) => {
      listed.push({ knapsack, sets });
      run.work.done += 100;
      return threshold();
    });
  });
  return listed.length > maxPatterns ? null : listed;
}
