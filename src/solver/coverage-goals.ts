/** The goals of `solve` and `cheapest`. */

import { auto, MOST_VALUE_STEPS, type ObjectiveSteps } from "../algorithms/auto.js";
import { greedy } from "../algorithms/construction/greedy.js";
import type { Entry } from "../algorithms/engine/judge.js";
import type { Run } from "../algorithms/engine/run.js";
import { LEAST_COST_STEPS } from "../algorithms/least-cost.js";
import { greedyLpRounding, iterative, pipage } from "../algorithms/methods/paper/algorithms.js";
import { plainGreedy } from "../algorithms/plain-greedy.js";
import type { Task } from "../base/work.js";
import { finder, nameOf } from "../model/checked.js";
import { COST } from "../model/limits.js";
import { objectiveOf } from "../model/objective.js";
import { emptyAssignment, hasRuleRows, type Problem } from "../model/problem.js";
import type { Algorithm, CheapestResult, Result, ResultBase } from "../model/result.js";
import { unscale } from "../model/scale.js";
import { costOf } from "../model/target.js";
import { leadersOnly } from "../model/together.js";
import { explainConflict } from "./conflict.js";
import { beginRun, defaultWorkLimit, type Goal } from "./goal.js";
import type { SolveOptions } from "./options.js";
import { leastCost, mostValue, resultOf } from "./outcome.js";
import { exactCost, exactValue, type Name } from "./plan.js";
import type { Prepared } from "./prepare.js";
import { explainRules } from "./rule-conflict.js";
import { readStart } from "./start.js";

const STRATEGIES: Readonly<Record<Algorithm, (run: Run, steps: ObjectiveSteps) => Task>> = {
  auto,
  pipage,
  "greedy-lp": greedyLpRounding,
  iterative,
  greedy: plainGreedy,
};

const WRITTEN_PER_MS = 4000;
/** The code that writes a result runs once, so its first entries take twice as long, until it is compiled. */
const COLD_ENTRIES = 100_000;
/** With degrees of coverage, writing takes this many times as long, and the last step of a proof is a node for each chosen set. */
const GRADED = { writingFactor: 6, graceFactor: 4 } as const;

function writingMs(problem: Problem, factor: number): number {
  const { nonzeroCount, setCount, itemCount, limits } = problem;
  const entries = factor * (nonzeroCount / 16 + setCount + itemCount) + 8 * limits.node.length;
  return (entries + Math.min(entries, COLD_ENTRIES)) / WRITTEN_PER_MS;
}

/** What the two goals have in common. */
function coverageGoal(
  prepared: Prepared,
  options: SolveOptions,
  steps: ObjectiveSteps,
): Omit<Goal<ResultBase<Name>>, "figures" | "result"> {
  const { checked, numbering, problem } = prepared;
  const { algorithm = "auto", alternatives = 0 } = options;
  const isOurs = algorithm === "auto" || algorithm === "greedy";
  const mayRunLong = algorithm === "auto" || problem.hasRequired || hasRuleRows(problem);
  const findSet = alternatives > 0 && !checked.hasSets ? finder(checked, "sets") : null;
  const given = options.start ? readStart(checked, options.start) : null;
  const isRounded = problem.hasRoundedUses || problem.profitScale.isRounded;
  const { writingFactor, graceFactor } = problem.degrees
    ? GRADED
    : { writingFactor: isRounded ? 2 : 1, graceFactor: 0 };
  return {
    checked,
    defaultWorkLimit: mayRunLong ? defaultWorkLimit(problem) : Infinity,
    writingMs: writingMs(problem, writingFactor),
    graceFactor,
    begin: (frame, team) =>
      beginRun(
        {
          ...frame,
          team,
          problem,
          start: given && leadersOnly(problem.exact.ties, numbering?.sets.map((j) => given[j]) ?? given),
          explain: (sets) => explainConflict(checked, numbering ? sets.map((j) => numbering.sets[j]).sort() : sets),
          explainRules: (places) => explainRules(prepared.given, places),
          ...(prepared.shortfallText && { explainShortfall: prepared.shortfallText }),
        },
        {
          alternatives,
          kindOf: (j) => (findSet ? findSet(nameOf(checked, "sets", j)) : j),
          dropsRedundantSets: algorithm === "auto" || problem.target > 0,
        },
      ),
    strategy: (run) => STRATEGIES[algorithm](run, steps),
    gapBase: ({ objective, bound }) => objectiveOf(problem).gapBase(problem, objective, bound),
    *fallback({ incumbent, work, monitor }) {
      // The paper's algorithms have no answer until their end.
      if (isOurs) return;
      monitor.begin("greedy", "greedy");
      yield* greedy(problem, emptyAssignment(problem), incumbent, work);
    },
  };
}

/** Returns a function that gives the value and the cost of an entry as the result would state them. It remembers the last. */
function figuresOfEntries(problem: Problem): (entry: Entry | undefined) => { value: number; cost: number } {
  let last: { entry: Entry | undefined; value: number; cost: number } | undefined;
  return (entry) => {
    if (last && last.entry === entry) return last;
    const { profitScale, scales, valueOffset } = problem;
    const assignment = entry?.assignment ?? emptyAssignment(problem);
    last = {
      entry,
      value: profitScale.isRounded
        ? exactValue(problem, assignment)
        : unscale(profitScale, valueOffset + (entry?.value ?? 0)),
      cost: scales[COST].isRounded
        ? exactCost(problem, assignment)
        : unscale(scales[COST], costOf(problem, assignment)),
    };
    return last;
  };
}

export function mostValueGoal(prepared: Prepared, options: SolveOptions): Goal<Result<Name>> {
  const { problem } = prepared;
  const figuresOf = figuresOfEntries(problem);
  return {
    ...coverageGoal(prepared, options, MOST_VALUE_STEPS),
    figures({ entries, bound, isOptimal }) {
      const { value } = figuresOf(entries[0]);
      return { value, bound: isOptimal ? value : Math.max(value, objectiveOf(problem).unscaled(problem, bound)) };
    },
    result: (run, ending) => resultOf(prepared, run, ending, mostValue),
  };
}

export function leastCostGoal(prepared: Prepared, options: SolveOptions): Goal<CheapestResult<Name>> {
  const { problem } = prepared;
  const figuresOf = figuresOfEntries(problem);
  return {
    ...coverageGoal(prepared, options, LEAST_COST_STEPS),
    figures({ entries, bound, hasAnswer, isOptimal }) {
      const { value, cost } = figuresOf(entries[0]);
      const proved = objectiveOf(problem).unscaled(problem, bound);
      return hasAnswer ? { value, cost, bound: isOptimal ? cost : Math.min(cost, proved) } : { value, bound: proved };
    },
    result: (run, ending) => resultOf(prepared, run, ending, leastCost),
  };
}
