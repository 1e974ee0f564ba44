/**
 * A stronger bound, good answers and a proof, for knapsacks that hold only a few sets.
 *
 * Column generation solves the relaxation over patterns. Its prices give each pattern a regret: how far it falls short
 * of its knapsack's best. An answer is worth at most the bound less its patterns' regrets, so a better answer can use
 * only patterns of small regret. Those are listed and branched on (Baldacci, Christofides and Mingozzi, 2008). While
 * they are too many, dives look for a better answer, or a set is decided both ways. Either shortens the list, and so
 * may deciding the number of sets first.
 */

import { largest, sum } from "../../../base/arrays.js";
import { advance, effortOf, type Task, within } from "../../../base/work.js";
import type { Problem } from "../../../model/problem.js";
import type { Method } from "../../method.js";
import { isOpening, WEIGHT } from "../../method.js";
import type { Run } from "../../run/run.js";
import { BranchAndBound } from "../branch-and-bound.js";
import { runSharedTree } from "../shared-tree.js";
import { dive } from "./dive.js";
import { keyOf, Master, type MasterSolution } from "./master.js";
import { patternModel } from "./model.js";
import { type CountRange, type Pattern, PatternProgram } from "./program.js";

/** A number of sets this close to a whole one is not worth deciding. */
const INTEGRALITY_TOLERANCE = 0.02;
/** Dives before the first list, which is shorter for every unit that they gain. */
const FIRST_DIVES = 2;
/** The first list may hold this many patterns for each knapsack, and each later one twice as many. */
const FIRST_LIST = 60;
const MAX_LISTED = 50_000;

/** Up to this many sets, a list that stays too long is shortened by deciding a set both ways. */
const MAX_TO_BRANCH = 100;

/** Beyond this many sets, the tables that price a pattern are too large. */
const MAX_SETS = 1000;
/** With no more sets than this in a knapsack, patterns are few, and their bound is nearly the optimum. */
const VERY_FEW_SETS_PER_KNAPSACK = 2.6;

export const branchAndPrice: Method = {
  name: "branch and price",
  phase: "proof",
  objectives: ["maxCoverage"],
  // A pattern is priced on cost and the number of single sets alone.
  appliesTo: ({ problem, isPackingHard }) =>
    problem.target === null &&
    isPackingHard &&
    problem.setCount <= MAX_SETS &&
    !problem.hasNamedUses &&
    largest(problem.copies) <= 1,
  weight: ({ problem, setsPerKnapsack }, run) => {
    if (!problem.disjoint) return WEIGHT.helping;
    if (isOpening(run)) return WEIGHT.minor;
    return setsPerKnapsack <= VERY_FEW_SETS_PER_KNAPSACK ? 2 * WEIGHT.leading : 1.5 * WEIGHT.main;
  },
  start: (problem, run) => runBranchAndPrice(problem, run),
};

export function* runBranchAndPrice(problem: Problem, run: Run, firstList = FIRST_LIST): Task {
  if (yield* solveSubproblem(new Master(problem, run), firstList)) run.incumbent.tighten(-Infinity);
}

/** Finds the best answer under the master's decisions. Returns false if an LP failed, and there is no proof. */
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

/** The two sides of a fractional number of sets. */
interface CountSides {
  readonly strong: CountRange;
  readonly weak: CountRange;
}

/**
 * Where each set's profit is its cost and a constant, the relaxation gains mostly by a fraction of one set more, which
 * no decision on a single set takes away. Returns `null` unless a whole number would cost one side much of the slack.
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

/** The undecided set whose fractional share leaves the most cost in doubt, or −1. */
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

/** Tells whether better answers have since halved the present slack. A new and shorter list is then quicker. */
function watchSlack({ bound, run: { incumbent } }: Master): () => boolean {
  const slack = bound - incumbent.cutoff;
  return () => bound - incumbent.cutoff < slack / 2 - 1;
}

/** Decided sets flatten the prices, so the list may be too long below although it has become short at the top. */
function* branchFromTop(master: Master, set: number, solution: MasterSolution, firstList: number): Task<boolean> {
  const { boundElsewhere, run } = master;
  const isProved = yield* within(branchOn(master, set, solution, firstList), run.work, Infinity, watchSlack(master));
  if (isProved !== undefined) return isProved;
  master.decided.clear();
  master.boundElsewhere = boundElsewhere;
  return yield* solveSubproblem(master, firstList);
}

/** Returns false if it was given up for a shorter list. */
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

/** Every pattern that a better answer could use, or `null` if there are more than `max`. */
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
