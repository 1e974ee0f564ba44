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
import { isOpening, SHARE } from "../../method.js";
import type { Run } from "../../run.js";
import { BranchAndBound } from "../branch.js";
import { withHelp } from "../with-help.js";
import { dive } from "./dive.js";
import { keyOf, Master, type Mix } from "./master.js";
import { patternModel } from "./model.js";
import { type CountRange, type Pattern, PatternProgram } from "./program.js";

/** A number of sets this close to a whole one is not worth deciding. */
const NEARLY_WHOLE = 0.02;
/** Dives before the first list, which is shorter for every unit that they gain. */
const FIRST_DIVES = 2;
/** The first list may hold this many patterns for each knapsack, and each later one twice as many. */
const FIRST_LIST = 60;
const MOST_LISTED = 50_000;

/** Up to this many sets, a list that stays too long is shortened by deciding a set both ways. */
const MOST_TO_BRANCH = 100;

/** Beyond this many sets, the tables that price a pattern are too large. */
const MOST_SETS = 1000;
/** With no more sets than this in a knapsack, patterns are few, and their bound is nearly the optimum. */
const VERY_FEW_SETS_PER_KNAPSACK = 2.6;

export const branchAndPrice: Method = {
  phase: "proof",
  // A pattern is priced on cost and the number of single sets alone.
  suits: ({ problem, isPackingHard }) =>
    problem.target === null &&
    isPackingHard &&
    problem.setCount <= MOST_SETS &&
    !problem.hasNamedUses &&
    largest(problem.copies) <= 1,
  share: ({ problem, setsPerKnapsack }, run) => {
    if (!problem.disjoint) return SHARE.helping;
    if (isOpening(run)) return SHARE.minor;
    return setsPerKnapsack <= VERY_FEW_SETS_PER_KNAPSACK ? 2 * SHARE.leading : 1.5 * SHARE.main;
  },
  start: (problem, run) => proveByPatterns(problem, run),
};

export function* proveByPatterns(problem: Problem, run: Run, firstList = FIRST_LIST): Task {
  if (yield* close(new Master(problem, run), firstList)) run.incumbent.tighten(-Infinity);
}

/** Finds the best answer under the master's decisions. Returns false if an LP failed, and there is no proof. */
function* close(master: Master, firstList: number): Task<boolean> {
  const { problem, run, decided } = master;
  const { incumbent, work } = run;
  const mix = yield* master.solveAll();
  if (!mix) return false;
  const sides = problem.disjoint && decided.size === 0 ? yield* splitByCount(master, mix) : null;
  if (sides) return yield* branchOnCount(master, sides, firstList);
  const split = problem.setCount <= MOST_TO_BRANCH ? mostSplit(master, mix) : -1;
  if (decided.size === 0) for (let n = 0; n < FIRST_DIVES; n++) yield* dive(master, mix);
  for (let round = 0; master.bound >= incumbent.cutoff; round++) {
    const most = Math.min(MOST_LISTED, firstList * (problem.knapsackCount + 10) * 2 ** round);
    const allowance = 100 * most * master.rows.program.rowLower.length;
    const { cutoff } = incumbent;
    const patterns = yield* within(listPromising(master, most), work, allowance);
    if (patterns && (yield* searchAmong(master, patterns))) return true;
    if (!patterns && split >= 0 && round >= (decided.size > 0 ? 0 : 2))
      return yield* (decided.size > 0 ? branchOn : branchFromTop)(master, split, mix, firstList);
    for (let spent = 0; !patterns && spent < allowance && incumbent.cutoff === cutoff; ) {
      spent += 1e4 + (yield* effortOf(dive(master, mix), work));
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
function* splitByCount(master: Master, { values }: Mix): Task<CountSides | null> {
  const { bound, count, problem, run } = master;
  const total = sum(values.subarray(0, problem.setCount));
  if (bound < run.incumbent.cutoff || Math.abs(total - Math.round(total)) < NEARLY_WHOLE) return null;
  const fewer: CountRange = [count[0], Math.floor(total)];
  const more: CountRange = [Math.ceil(total), count[1]];
  const halfway = (bound + run.incumbent.cutoff) / 2;
  if ((yield* master.estimateWith(more)) < halfway) return { strong: fewer, weak: more };
  return (yield* master.estimateWith(fewer)) < halfway ? { strong: more, weak: fewer } : null;
}

function* branchOnCount(master: Master, { strong, weak }: CountSides, firstList: number): Task<boolean> {
  const { bound, count, elsewhere, run } = master;
  master.elsewhere = Math.max(elsewhere, bound);
  master.decideCount(weak);
  if (!(yield* master.solveAll())) return false;
  const weakBound = master.bound;
  master.elsewhere = Math.max(elsewhere, weakBound);
  master.decideCount(strong);
  if (!(yield* close(master, firstList))) return false;
  master.elsewhere = elsewhere;
  master.decideCount(weak);
  if (weakBound >= run.incumbent.cutoff && !(yield* close(master, firstList))) return false;
  master.decideCount(count);
  return true;
}

/** The undecided set whose fractional share leaves the most cost in doubt, or −1. */
function mostSplit({ problem, decided }: Master, { values }: Mix): number {
  const doubt = problem.cost.map((cost, j) =>
    decided.has(j) ? 0 : (cost + 1) * (Math.min(values[j], 1 - values[j]) - 1e-6),
  );
  return largest(doubt) > 0 ? doubt.indexOf(largest(doubt)) : -1;
}

function* branchOn(master: Master, set: number, { values }: Mix, firstList: number): Task<boolean> {
  const { elsewhere, bound } = master;
  for (const [at, side] of (values[set] > 0.5 ? [1, 0] : [0, 1]).entries()) {
    master.decided.set(set, side);
    master.elsewhere = at === 0 ? Math.max(elsewhere, bound) : elsewhere;
    if (!(yield* close(master, firstList))) return false;
  }
  return master.decided.delete(set);
}

/** Tells whether better answers have since halved the present slack. A new and shorter list is then quicker. */
function watchSlack({ bound, run: { incumbent } }: Master): () => boolean {
  const slack = bound - incumbent.cutoff;
  return () => bound - incumbent.cutoff < slack / 2 - 1;
}

/** Decided sets flatten the prices, so the list may be too long below although it has become short at the top. */
function* branchFromTop(master: Master, set: number, mix: Mix, firstList: number): Task<boolean> {
  const { elsewhere, run } = master;
  const isProved = yield* within(branchOn(master, set, mix, firstList), run.work, Infinity, watchSlack(master));
  if (isProved !== undefined) return isProved;
  master.decided.clear();
  master.elsewhere = elsewhere;
  return yield* close(master, firstList);
}

/** Returns false if it was given up for a shorter list. */
function* searchAmong(master: Master, patterns: readonly Pattern[]): Task<boolean> {
  const { incumbent, work } = master.run;
  const { program, firstPattern } = new PatternProgram(master.problem, patterns, true, master.count);
  for (const [j, side] of master.decided) [program.lower[j], program.upper[j]] = [side, side];
  const basis = master.basisFor(patterns, keyOf);
  const recipe = { kind: "patterns", problem: master.problem, program, patterns, firstPattern, basis } as const;
  const tree = new BranchAndBound(patternModel(recipe, master.run), incumbent, work);
  const task = withHelp(master.run, tree, recipe, (bound) => master.report(bound));
  try {
    return yield* advance(task, work, Infinity, watchSlack(master));
  } finally {
    task.return();
  }
}

/** Every pattern that a better answer could use, or `null` if there are more than `most`. */
function* listPromising(master: Master, most: number): Task<Pattern[] | null> {
  const { centre, rows, run } = master;
  const allowed = master.bound - run.incumbent.cutoff + 1e-3;
  const listed: Pattern[] = [];
  yield* master.eachKnapsack(centre, [], (knapsack, search) => {
    const threshold = (): number =>
      listed.length > most ? Infinity : centre[rows.firstKnapsackRow + knapsack] - allowed;
    return search.search(knapsack, threshold(), (sets) => {
      listed.push({ knapsack, sets });
      run.work.done += 100;
      return threshold();
    });
  });
  return listed.length > most ? null : listed;
}
