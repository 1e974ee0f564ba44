/**
 * Crossover: starts the simplex from PDHG's solution. The guess need not be a basis, since the factorisation repairs
 * it.
 */

import { addToRow, indicesWhere, sortBy } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import { weightsOfItems } from "../../model/group-rows.js";
import { objectiveOf } from "../../model/objective.js";
import { AT_LOWER, AT_UPPER, BASIC } from "../simplex/engine.js";
import { chooseScaling, scalingByRange } from "../simplex/scaling.js";
import { WarmEngine } from "../simplex/warm.js";
import { totalShares } from "./budgets.js";
import type { CoverageProgram } from "./coverage-program.js";
import type { Pdhg } from "./pdhg.js";

/** At this gap, PDHG's solution identifies the optimal basis well enough. */
export const CROSSOVER_GAP = 6e-5;
/** PDHG gets at most this many rounds to reach that gap. */
export const CROSSOVER_ROUNDS = 80;

/** An engine for the model, cold if there is no solution. Each stage reads the whole program, so it pauses between. */
export function* startSimplex(model: CoverageProgram, solution: Pdhg | null, work: Work): Task<WarmEngine> {
  work.done += 10 * model.part.problem.nonzeroCount;
  yield;
  const { program } = model;
  yield;
  const scaling = model.hasWideRows ? scalingByRange(program) : chooseScaling(program);
  yield;
  const engine = new WarmEngine(program, work, scaling);
  yield;
  if (solution) {
    const { problem } = model.part;
    const { point } = solution.itemMultipliers;
    const { profitWeight: leastWeight = 0, group } = solution.ceilings.multipliers;
    const { profitWeight } = objectiveOf(problem).itemTerm(problem, point, leastWeight);
    engine.setGuess(
      guessBasis(model, solution, profitWeight),
      model.duals(point, solution.budgetMultipliers.point, profitWeight, group),
    );
    yield;
  }
  return engine;
}

function guessBasis(model: CoverageProgram, solution: Pdhg, profitWeight: number): Uint8Array {
  const { part, program, budgets, placementColumn, loadColumn, firstBudgetRow } = model;
  const { problem, itemRow, itemColumn } = part;
  const firstRow = program.objective.length;
  const basis = new Uint8Array(firstRow + program.rowLower.length).fill(AT_UPPER, firstRow);
  const standing = (share: number): number => (share <= 0 ? AT_LOWER : share >= 1 - 1e-12 ? AT_UPPER : BASIC);

  const shares = solution.shares.point;
  const totals = totalShares(budgets, shares);
  const splitCovers = new Float64Array(problem.itemCount);
  // By nonbasic variable: how far its reduced cost is from zero.
  const absoluteReducedCost = new Float64Array(basis.length).fill(Infinity);
  for (let v = 0; v < shares.length; v++) basis[placementColumn[v]] = shares[v] > 0 ? BASIC : AT_LOWER;
  for (let j = 0; j < problem.setCount; j++) {
    basis[j] = standing(totals[j]);
    if (basis[j] === BASIC) addToRow(splitCovers, problem.covers, j, 1);
    else if (!problem.required[j]) absoluteReducedCost[j] = Math.abs(solution.best.reducedCost[j]);
  }

  const { group } = solution.ceilings.multipliers;
  const weights = problem.groupRows && weightsOfItems(problem.groupRows, profitWeight, group);
  for (const [g, row] of part.groupRow.entries()) if (row >= 0 && !group?.[g]) basis[firstRow + row] = BASIC;
  // By complementary slackness, an item whose multiplier is strictly between 0 and its profit is covered exactly once.
  for (let i = 0; i < problem.itemCount; i++) {
    if (itemRow[i] < 0) continue;
    const [multiplier, maxMultiplier] = [
      solution.itemMultipliers.point[i],
      (weights?.[i] ?? profitWeight) * problem.profit[i],
    ];
    if (itemColumn[i] < 0) {
      if (multiplier === 0) basis[firstRow + itemRow[i]] = BASIC;
      else absoluteReducedCost[firstRow + itemRow[i]] = multiplier;
      continue;
    }
    const status = standing(splitCovers[i] > 0 ? multiplier / maxMultiplier : Math.ceil(multiplier / maxMultiplier));
    basis[itemColumn[i]] = status === AT_UPPER ? BASIC : AT_UPPER;
    if (status === AT_LOWER) basis[firstRow + itemRow[i]] = BASIC;
    if (status !== BASIC) continue;
    absoluteReducedCost[itemColumn[i]] = maxMultiplier - multiplier;
    absoluteReducedCost[firstRow + itemRow[i]] = multiplier;
  }
  solution.budgetMultipliers.point.forEach((multiplier, b) => {
    const slack = loadColumn[b] < 0 ? firstRow + firstBudgetRow + b : loadColumn[b];
    basis[slack] = multiplier > 0 ? AT_UPPER : BASIC;
  });
  // An incomplete basis would be filled with arbitrary slacks, whose zero duals distort all the others.
  const missing = program.rowLower.length - basis.filter((status) => status === BASIC).length;
  const nearest = sortBy(
    indicesWhere(basis.length, (v) => absoluteReducedCost[v] < Infinity),
    absoluteReducedCost,
  );
  for (const v of nearest.subarray(0, Math.max(0, missing))) basis[v] = BASIC;
  return basis;
}
