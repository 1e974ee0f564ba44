/** The root of the tree: rounds of cuts, with fixing by reduced cost and presolve between them. */

import { indicesWhere, rowOf, sortBy, tabulate } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import { WORK } from "../../base/work.js";
import type { Domain } from "../../lp/relaxation/dual-bound.js";
import { dualBound } from "../../lp/relaxation/dual-bound.js";
import { BASIC } from "../../lp/simplex/engine.js";
import { costOf } from "../../model/objective/target.js";
import type { Problem } from "../../model/problem.js";
import { assemble } from "../../model/problem.js";
import { fill } from "../greedy.js";
import { interchangeAndOffer } from "../interchange.js";
import { presolveSets } from "../presolve/presolve.js";
import type { Run } from "../run/run.js";
import { BestFit } from "../state/best-fit.js";
import { Loads } from "../state/loads.js";
import { Solution } from "../state/solution.js";
import { separate } from "./cuts/separate.js";
import { diveFrom } from "./diving.js";
import type { IntegerProgram, RootLp } from "./integer-program.js";
import { domainOf, engineFor, FIXED_IN, FIXED_OUT, ITEM, LOAD, SET, valueOfSet, withCuts } from "./integer-program.js";
import { propagate, reduceProgram } from "./root-presolve.js";

/** Presolve runs again once only this fraction of the sets that it left is still free. */
const PRESOLVE_AGAIN = 0.8;
/** The dive is repeated once cuts have closed this fraction of the gap since the last one. */
const DIVE_AGAIN = 0.3;
/** Rounding takes the sets whose LP value is above this. */
const MIN_ROUNDED_VALUE = 0.3;
/**
 * For `minCost`, the incumbent may find redundant sets to drop, so it is also offered answers that cost slightly too
 * much.
 */
const NEAR_MISS = 0.98;

export function* solveRoot(integer: IntegerProgram, work: Work, engine = engineFor(integer, work)): Task<RootLp> {
  const { program } = integer;
  const [duals, reduced] = [new Float64Array(program.rowUpper.length), new Float64Array(integer.kind.length)];
  if (work.due()) yield;
  const verdict = yield* engine.solve({ quick: true });
  const isEmpty = verdict === "infeasible" && dualBound(program, program, engine.readRay(duals), reduced, 0) < 0;
  const bound = isEmpty ? -Infinity : dualBound(program, program, engine.readDuals(duals), reduced);
  work.done += 2 * program.values.length;
  return {
    integer,
    engine,
    bound,
    reduced,
    point: engine.readValues(new Float64Array(reduced.length)),
    start: { basis: engine.basis(), duals },
  };
}

/**
 * Reduced-cost fixing: the domain that holds every answer with an objective of at least `cutoff`. Choosing a set also
 * sets the columns of its items to 1, so their reduced costs count too.
 */
export function reducedCostDomain({ integer, bound, reduced }: RootLp, cutoff: number): Domain {
  const { rows, defines, kind } = integer;
  const domain = domainOf(integer.program);
  const dropIfChosen = reduced.map((reducedCost) => Math.max(0, -reducedCost));
  for (const [row, item] of defines.entries()) {
    if (item < 0 || kind[item] !== ITEM || reduced[item] >= 0 || domain.upper[item] === 0) continue;
    for (const column of rowOf(rows, row)) if (column !== item) dropIfChosen[column] -= reduced[item];
  }
  const slack = (bound - cutoff) * (1 + 1e-9);
  for (let column = 0; column < kind.length; column++) {
    if (kind[column] === LOAD || domain.lower[column] === domain.upper[column]) continue;
    if (dropIfChosen[column] > slack) domain.upper[column] = 0;
    else if (reduced[column] > slack) domain.lower[column] = 1;
  }
  return domain;
}

export function freeSetCount({ kind }: IntegerProgram, { lower, upper }: Domain): number {
  return kind.reduce((count, columnKind, column) => count + +(columnKind === SET && lower[column] < upper[column]), 0);
}

/** Runs presolve on the problem with the domain's fixings as rules, and adds what it fixes to the domain. */
function* presolveWithin(problem: Problem, { columnOf }: IntegerProgram, domain: Domain, work: Work): Task {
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
export function* strengthenRoot(
  problem: Problem,
  first: RootLp,
  run: Run,
  minGain: number,
  onBound: (bound: number) => void,
): Task<RootLp | null> {
  const { incumbent, work } = run;
  const bounds: number[] = [];
  let presolvedAt = problem.setCount;
  let divedAt = Infinity;
  for (let solved = first; ; ) {
    onBound(solved.bound);
    if (solved.bound >= incumbent.cutoff) yield* roundPoint(problem, solved, run);
    if (solved.bound < incumbent.cutoff) return null;
    const { integer, engine } = solved;
    const domain = reducedCostDomain(solved, incumbent.cutoff);
    if (!propagate(integer, domain, work)) return null;
    if (freeSetCount(integer, domain) < PRESOLVE_AGAIN * presolvedAt) {
      yield* presolveWithin(problem, integer, domain, work);
      if (!propagate(integer, domain, work)) return null;
      presolvedAt = freeSetCount(integer, domain);
    }
    const isTight = (row: number): boolean => solved.start.basis[integer.kind.length + row] !== BASIC;
    const recent = bounds[bounds.length - 2] - solved.bound;
    const hasStalled = minGain === Infinity || recent < minGain * (solved.bound - incumbent.cutoff + incumbent.step);
    // The first program may have fixed columns, which cuts do not allow for, or many that the domain fixes.
    const { lower, upper } = integer.program;
    const isRaw =
      !integer.start &&
      (lower.some((bound, column) => bound === upper[column]) ||
        freeSetCount(integer, domain) < PRESOLVE_AGAIN * problem.setCount);
    const cuts = isRaw || hasStalled ? [] : yield* separate(integer, engine, solved.point, run);
    work.counts.cuts += cuts.length;
    if (!isRaw) bounds.push(solved.bound);
    const isDiveDue = cuts.length === 0 || !(solved.bound > divedAt - DIVE_AGAIN * (divedAt - incumbent.cutoff));
    if (!isRaw && isDiveDue && integer.rows.index.length <= run.thresholds.maxDivingNonzeros) {
      divedAt = solved.bound;
      yield* roundPoint(problem, { integer, point: yield* diveFrom(solved, domain, incumbent.cutoff - 0.5) }, run);
      if (solved.bound < incumbent.cutoff) return null;
    }
    const cut = withCuts(integer, solved.start, isTight, cuts);
    const next = yield* solveRoot(reduceProgram(cut, domain, work), work);
    if (!isRaw && cuts.length === 0) return next.bound < incumbent.cutoff ? null : next;
    solved = next;
  }
}

function roundPoint(problem: Problem, { integer, point }: Pick<RootLp, "integer" | "point">, run: Run): Task {
  return roundValues(
    problem,
    tabulate(problem.setCount, (j) => valueOfSet(integer, point, j)),
    run,
  );
}

/** A rounding heuristic: it takes the sets with the largest LP values that fit and add value, and fills up greedily. */
export function* roundValues(problem: Problem, lpValue: Float64Array, { incumbent, work }: Run): Task {
  const order = sortBy(
    indicesWhere(lpValue.length, (j) => lpValue[j] > MIN_ROUNDED_VALUE),
    lpValue.map((value, j) => -value - problem.required[j]),
  );
  // With degrees, adding sets one by one to an empty state is slow, so those above a half go in together.
  const loads = new Loads(problem);
  const fit = new BestFit(loads);
  for (const j of problem.degrees ? order : []) {
    const k = lpValue[j] > 0.5 ? fit.find(j) : -1;
    if (k >= 0) loads.assign(j, k);
  }
  const solution = new Solution(loads);
  const { score, chosen } = solution.coverage;
  for (const j of order)
    if (!chosen[j] && (score[j] > 0 || problem.required[j] || problem.minimums)) solution.move(j, fit.find(j));
  if (work.due(solution.coverage.takeEffort() + WORK.sort * order.length)) yield;
  yield* fill(solution, work);
  if (problem.degrees?.coverage === "best") return yield* interchangeAndOffer(solution, incumbent, work);
  const objective = problem.target === null ? solution.value : -NEAR_MISS * costOf(problem, solution.loads.knapsackOf);
  if (solution.value >= incumbent.threshold && objective >= incumbent.cutoff)
    incumbent.offer(problem, solution.loads.knapsackOf);
}
