/** Guesses a simplex basis from a first-order solution. The guess need not be a basis: the factorisation mends it. */
import { addToRow } from "../model/arrays.js";
import { totalShares } from "./budgets.js";
import type { CoverageProgram } from "./coverage-program.js";
import type { FirstOrder } from "./first-order.js";
import { AT_LOWER, AT_UPPER, BASIC } from "./simplex/engine.js";

export function guessBasis(model: CoverageProgram, solution: FirstOrder): Uint8Array {
  const { part, program, budgets, placementColumn, loadColumn, firstBudgetRow } = model;
  const { problem, itemRow, itemColumn } = part;
  const firstRow = program.objective.length;
  const basis = new Uint8Array(firstRow + program.rowLower.length).fill(AT_UPPER, firstRow);
  const standing = (share: number): number => (share <= 0 ? AT_LOWER : share >= 1 - 1e-12 ? AT_UPPER : BASIC);

  const shares = solution.shares.point;
  const totals = totalShares(budgets, shares);
  const splitCovers = new Float64Array(problem.itemCount);
  for (let v = 0; v < shares.length; v++) basis[placementColumn[v]] = shares[v] > 0 ? BASIC : AT_LOWER;
  for (let j = 0; j < problem.setCount; j++) {
    basis[j] = standing(totals[j]);
    if (basis[j] === BASIC) addToRow(splitCovers, problem.covers, j, 1);
  }

  // An item priced strictly between 0 and its profit is covered exactly once, and holds some split set in place.
  for (let i = 0; i < problem.itemCount; i++) {
    if (itemRow[i] < 0) continue;
    const paid = solution.itemPrices.point[i] / problem.profit[i];
    const status = standing(splitCovers[i] > 0 ? paid : Math.ceil(paid));
    basis[itemColumn[i]] = status === AT_UPPER ? BASIC : AT_UPPER;
    if (status === AT_LOWER) basis[firstRow + itemRow[i]] = BASIC;
  }
  solution.budgetPrices.point.forEach((price, b) => {
    const slack = loadColumn[b] < 0 ? firstRow + firstBudgetRow + b : loadColumn[b];
    basis[slack] = price > 0 ? AT_UPPER : BASIC;
  });
  return basis;
}
