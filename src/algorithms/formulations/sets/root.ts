/** The root of the tree: rounds of cuts, with fixing by reduced cost and presolve between them. */

import { indicesWhere, rowOf, sortBy, tabulate } from "../../../base/arrays.js";
import { type Task, WORK, type Work, within } from "../../../base/work.js";
import type { Bounds } from "../../../lp/simplex/dual-bound.js";
import { type CutModel, runCutLoop } from "../../../mip/root/cut-loop.js";
import { solveRootLp } from "../../../mip/root/formulation.js";
import { isFractional } from "../../../mip/tolerances.js";
import { type DiveRule, dive } from "../../../mip/tree/dive.js";
import { Domain, lowerSide } from "../../../mip/tree/domain.js";
import { fixByReducedCost } from "../../../mip/tree/reduced-cost-fixing.js";
import { Relaxation } from "../../../mip/tree/relaxation.js";
import { objectiveAt } from "../../../model/objective.js";
import { assemble, type Problem } from "../../../model/problem.js";
import { costOf } from "../../../model/target.js";
import { descendAndOffer } from "../../construction/descent.js";
import { fill } from "../../construction/greedy.js";
import type { Run } from "../../engine/run.js";
import { needsExchanges, packByExchanges } from "../../packing/pack-selection.js";
import { presolveSets } from "../../presolve/presolve.js";
import { BestFit } from "../../state/best-fit.js";
import { Loads } from "../../state/loads.js";
import { Solution } from "../../state/solution.js";
import { separate } from "./cuts/separate.js";
import {
  engineFor,
  FIXED_IN,
  FIXED_OUT,
  type IntegerProgram,
  ITEM,
  LOAD,
  SET,
  type SetRoot,
  valueOfSet,
} from "./program.js";
import { propagate, reduceProgram } from "./root-presolve.js";

/** Presolve runs again once only this fraction of the sets that it left is still free. */
const PRESOLVE_AGAIN = 0.8;
/** Rounding takes the sets whose LP value is above this. */
const MIN_ROUNDED_VALUE = 0.3;
/** Where exchanges pack the sets that the LP takes whole: which sets count as whole, and the work for each. */
const WHOLE = { minValue: 0.99, workPerSet: 3000 } as const;
/**
 * For the least cost, the incumbent may find redundant sets to drop, so it is also offered answers that cost slightly too
 * much.
 */
const NEAR_MISS = 0.98;
/** The pivots of one step of a dive. */
const DIVE_PIVOTS = 100;

export function solveRoot(integer: IntegerProgram, work: Work, engine = engineFor(integer, work)): Task<SetRoot> {
  return solveRootLp(integer, engine, work);
}

/**
 * The domain that holds every answer with an objective of at least `cutoff`, by reduced-cost fixing. Choosing a set also
 * sets the columns of its items to 1, so their reduced costs count too.
 */
export function reducedCostDomain({ formulation, bound, reduced }: SetRoot, cutoff: number): Bounds {
  const { program, rows, defines, kind } = formulation;
  const ifChosen = reduced.map((reducedCost) => Math.min(0, reducedCost));
  for (const [row, item] of defines.entries()) {
    if (item < 0 || kind[item] !== ITEM || reduced[item] >= 0 || program.upper[item] === 0) continue;
    for (const column of rowOf(rows, row)) if (column !== item) ifChosen[column] += reduced[item];
  }
  const domain = new Domain(program);
  const binaries = indicesWhere(kind.length, (column) => kind[column] !== LOAD);
  for (const costs of [ifChosen, reduced])
    fixByReducedCost(binaries, costs, domain, bound - cutoff, (side, value) => domain.tighten(side, value));
  return domain;
}

export function freeSetCount({ kind }: IntegerProgram, { lower, upper }: Bounds): number {
  return kind.reduce((count, columnKind, column) => count + +(columnKind === SET && lower[column] < upper[column]), 0);
}

/** Runs presolve on the problem with the domain's fixings as rules, and adds what it fixes to the domain. */
function* presolveWithin(problem: Problem, { columnOf }: IntegerProgram, domain: Bounds, work: Work): Task {
  const isFixed = (bounds: Float64Array, value: number, mark: number): Uint8Array =>
    Uint8Array.from(columnOf, (column) => +(column === mark || (column >= 0 && bounds[column] === value)));
  const [required, excluded] = [isFixed(domain.lower, 1, FIXED_IN), isFixed(domain.upper, 0, FIXED_OUT)];
  const smaller = yield* presolveSets(assemble({ ...problem, required, excluded }, problem.coveredBy), work);
  const placeOf = new Map(Array.from(smaller.origin, (set, at) => [set, at]));
  for (const [j, column] of columnOf.entries()) {
    const at = placeOf.get(problem.origin[j]);
    if (column < 0 || domain.lower[column] === domain.upper[column]) continue;
    if (at === undefined) domain.upper[column] = 0;
    else if (smaller.required[at]) domain.lower[column] = 1;
  }
}

/**
 * Adds cuts until two rounds close less than the fraction `minGain` of the gap. With `Infinity` it only fixes columns
 * and presolves. Returns `null` once it is proved that the program holds no better answer.
 */
export function strengthenRoot(
  problem: Problem,
  first: SetRoot,
  run: Run,
  minGain: number,
  onBound: (bound: number) => void,
): Task<SetRoot | null> {
  const { incumbent, work } = run;
  let presolvedAt = problem.setCount;
  const model: CutModel<IntegerProgram> = {
    round: ({ formulation, point }) => roundPoint(problem, formulation, point, run),
    *narrow(root) {
      const { formulation } = root;
      const domain = reducedCostDomain(root, incumbent.cutoff);
      if (!propagate(formulation, domain, work)) return null;
      if (freeSetCount(formulation, domain) < PRESOLVE_AGAIN * presolvedAt) {
        yield* presolveWithin(problem, formulation, domain, work);
        if (!propagate(formulation, domain, work)) return null;
        presolvedAt = freeSetCount(formulation, domain);
      }
      return domain;
    },
    // The first program may have fixed columns, which the cuts do not allow for, or many that the domain fixes.
    isRaw: ({ formulation }, domain) =>
      !formulation.start &&
      (formulation.program.lower.some((bound, column) => bound === formulation.program.upper[column]) ||
        freeSetCount(formulation, domain) < PRESOLVE_AGAIN * problem.setCount),
    hasStalled(history) {
      const bound = history[history.length - 1];
      const recentGain = history[history.length - 3] - bound;
      return minGain === Infinity || recentGain < minGain * (bound - incumbent.cutoff + incumbent.step);
    },
    separate: (root) => separate(root, run),
    *dive({ formulation, engine, point }, domain) {
      if (formulation.rows.index.length > run.thresholds.maxDivingNonzeros) return;
      const lp = new Relaxation(engine, {}, { cutoff: incumbent.cutoff - 0.5 }, work, domain);
      lp.values.set(point);
      yield* dive(lp, largestFractionalSet(formulation), { pivotsPerStep: DIVE_PIVOTS, finishesLastLp: false });
      yield* roundPoint(problem, formulation, lp.values, run);
    },
    solve: (integer, domain) => solveRoot(reduceProgram(integer, domain, work), work),
  };
  return runCutLoop(first, model, incumbent, work, onBound);
}

/** Fractional diving: it chooses the set with the largest fractional LP value. */
function largestFractionalSet({ kind }: IntegerProgram): DiveRule {
  return ({ values, domain: { lower, upper } }) => {
    let best = -1;
    for (let column = 0; column < kind.length; column++) {
      if (kind[column] !== SET || lower[column] === upper[column] || !isFractional(values[column])) continue;
      if (best < 0 || values[column] > values[best]) best = column;
    }
    return best < 0 ? -1 : lowerSide(best);
  };
}

function roundPoint(problem: Problem, integer: IntegerProgram, point: Float64Array, run: Run): Task {
  return roundValues(
    problem,
    tabulate(problem.setCount, (j) => valueOfSet(integer, point, j)),
    run,
  );
}

/** A rounding heuristic: it takes the sets with the largest LP values that fit and add value, and fills up greedily. */
export function* roundValues(problem: Problem, lpValue: Float64Array, { incumbent, work, random }: Run): Task {
  const order = sortBy(
    indicesWhere(lpValue.length, (j) => lpValue[j] > MIN_ROUNDED_VALUE),
    lpValue.map((value, j) => -value - problem.required[j]),
  );
  const loads = new Loads(problem);
  if (needsExchanges(problem)) {
    const whole = order.filter((j) => lpValue[j] > WHOLE.minValue);
    const packing = yield* within(packByExchanges(problem, whole, random, work), work, WHOLE.workPerSet * whole.length);
    if (packing) loads.adopt(packing);
  }
  // Under `best`, adding sets one by one to an empty state is slow, so those above a half go in together.
  const fit = new BestFit(loads);
  for (const j of order) {
    const k = lpValue[j] > 0.5 && loads.knapsackOf[j] < 0 ? fit.find(j) : -1;
    if (k >= 0) loads.assign(j, k);
  }
  const solution = new Solution(loads);
  const { score, chosen } = solution.coverage;
  for (const j of order)
    if (!chosen[j] && (score[j] > 0 || problem.required[j] || problem.sideRows.dropLocked[j]))
      solution.move(j, fit.find(j));
  if (work.due(solution.coverage.takeEffort() + WORK.sort * order.length)) yield;
  yield* fill(solution, work);
  // Under `best`, fast interchange is quick beside the LP, and gains much.
  if (problem.coverage === "best") return yield* descendAndOffer(problem, loads.knapsackOf, incumbent, work);
  const objective = objectiveAt(problem, solution.value, NEAR_MISS * costOf(problem, loads.knapsackOf));
  if (solution.value >= incumbent.threshold && objective >= incumbent.cutoff)
    incumbent.offer(problem, solution.loads.knapsackOf);
}
