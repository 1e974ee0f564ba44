/**
 * The collapsed relaxation as a linear program for the simplex.
 *
 *     maximise Σ p_i y_i   subject to   y_i ≤ Σ_{j ∋ i} X_j,   0 ≤ y_i ≤ 1,   X within the budgets.
 *
 * For the least cost it maximises −Σ c_j X_j instead. A target makes Σ p_i y_i a row, though a full cover needs neither that
 * row nor y. A group row is such a row on some of the items. `item-rows.ts` has the items of each earning.
 *
 * A budget passes its load up to its
 * parent through one variable, which keeps the chain sparse. Every variable is boxed, so any basis can be made dual
 * feasible and any duals give a bound.
 */

import { sum } from "../../base/arrays.js";
import { roundingMargin } from "../../base/rounding-error.js";
import { earningError } from "../../model/earning/degrees.js";
import { weightsOfItems } from "../../model/group-rows.js";
import { objectiveAt, objectiveOf } from "../../model/objective.js";
import { hasRuleRows, type Problem } from "../../model/problem.js";
import { hasTargetRow, isFullCover, spareProfit } from "../../model/target.js";
import { type Program, ProgramBuilder } from "../simplex/program.js";
import { type Budgets, leastChargeOf, multipliersFrom } from "./budgets.js";
import { type ItemRows, itemRowsOf } from "./item-rows.js";
import type { Multipliers } from "./lagrangian-bound.js";

/** The sets and items of a program, before anything limits the sets. */
export class CoveragePart {
  readonly builder = new ProgramBuilder();
  /** Set j is column j. By item: its row and its column, or −1. */
  readonly itemRow: Int32Array;
  readonly itemColumn: Int32Array;

  /** The row of a target short of a full cover, or −1. */
  readonly targetRow: number;
  /** By group row of the problem: its row here, or −1 if it asks nothing. */
  readonly groupRow: Int32Array;

  readonly itemRows: ItemRows;
  private readonly valueWeight: number;

  constructor(readonly problem: Problem) {
    const { builder } = this;
    const { usable, profit, cost, target } = problem;
    const { valueWeight, costWeight } = objectiveOf(problem);
    this.valueWeight = valueWeight;
    this.itemRows = itemRowsOf(problem);
    builder.entries.reserve(problem.nonzeroCount + 2 * (problem.itemCount + problem.setCount));
    for (let j = 0; j < problem.setCount; j++)
      builder.addColumn(0 - costWeight * cost[j], usable[j] & problem.required[j], usable[j]);
    const spare = isFullCover(problem) ? spareProfit(problem) + earningError(problem) : null;
    // A row with fractional coefficients allows for their rounding, and for that of the earnings.
    const slack = this.itemRows.earnsWholeUnits
      ? 0
      : earningError(problem) + roundingMargin(sum(profit), profit.length);
    this.targetRow = hasTargetRow(problem) ? builder.addRow(-Infinity, slack - target) : -1;
    this.groupRow = Int32Array.from(problem.groupRows?.lower ?? [], (lower) =>
      lower > 0 ? builder.addRow(-Infinity, slack - lower) : -1,
    );
    this.itemRow = new Int32Array(problem.itemCount).fill(-1);
    this.itemColumn = this.itemRow.slice();
    for (let i = 0; i < problem.itemCount; i++) if (profit[i] > 0) this.itemRows.add(this, i, spare);
  }

  /** Lets a column earn this profit of item i for each unit: in the objective or towards the target, and for the item's group. */
  earn(i: number, column: number, profit: number): void {
    const group = this.problem.groupRows?.rowOf[i] ?? -1;
    if (group >= 0) this.builder.entries.add(this.groupRow[group], column, -profit);
    this.builder.objective[column] += this.valueWeight * profit;
    if (this.targetRow >= 0) this.builder.entries.add(this.targetRow, column, -profit);
  }

  itemMultipliers(duals: Float64Array): Float64Array {
    const { itemRow, itemColumn } = this;
    const { groupRows } = this.problem;
    const common = this.profitWeight(duals);
    const weights = groupRows && weightsOfItems(groupRows, common, this.groupMultipliers(duals));
    return this.problem.profit.map((itemProfit, i) => {
      const profitWeight = weights ? weights[i] : common;
      if (itemRow[i] < 0) return profitWeight * itemProfit;
      const multiplier = this.itemRows.multiplierOf(this.problem, i, duals[itemRow[i]], profitWeight);
      return Math.max(0, Math.min(itemColumn[i] < 0 ? Infinity : profitWeight * itemProfit, multiplier));
    });
  }

  groupMultipliers(duals: Float64Array): Float64Array {
    return Float64Array.from(this.groupRow, (row) => (row < 0 ? 0 : Math.max(0, duals[row])));
  }

  profitWeight(duals: Float64Array): number {
    return this.valueWeight + (this.targetRow < 0 ? 0 : Math.max(0, duals[this.targetRow]));
  }
}

export class CoverageProgram {
  readonly part: CoveragePart;
  /** By placement: its column, which is the set's own where the set has no other placement. */
  readonly placementColumn: Int32Array;
  /** Budget b has the row `firstBudgetRow` + b and, if it has a parent, a column for its load. */
  readonly firstBudgetRow: number;
  readonly loadColumn: Int32Array;
  private built?: Program;

  constructor(
    problem: Problem,
    readonly budgets: Budgets,
  ) {
    this.part = new CoveragePart(problem);
    const { builder } = this.part;
    const { parent, limit, firstPlacement, costBudget, draws } = budgets;
    const first = builder.rowLower.length;
    this.firstBudgetRow = first;
    this.loadColumn = parent.map((above, b) => {
      builder.addRow(-Infinity, above < 0 ? limit[b] : 0);
      if (above < 0) return -1;
      const load = builder.addColumn(0, 0, limit[b]);
      builder.entries.add(first + b, load, -1);
      builder.entries.add(first + above, load, 1);
      return load;
    });
    this.placementColumn = new Int32Array(costBudget.length);
    for (let j = 0; j < problem.setCount; j++) {
      const link = firstPlacement[j + 1] - firstPlacement[j] > 1 ? builder.addRow(-Infinity, 0) : -1;
      if (link >= 0) builder.entries.add(link, j, 1);
      for (let v = firstPlacement[j]; v < firstPlacement[j + 1]; v++) {
        const column = link < 0 ? j : builder.addColumn(0, 0, 1);
        this.placementColumn[v] = column;
        if (link >= 0) builder.entries.add(link, column, -1);
        builder.entries.add(first + costBudget[v], column, problem.cost[j]);
        for (let e = draws.start[v]; e < draws.start[v + 1]; e++) {
          // A side row counts the set itself, since its placements may add up to more.
          if (draws.index[e] < budgets.firstSideRow)
            builder.entries.add(first + draws.index[e], column, draws.amount[e]);
          else if (v === firstPlacement[j]) builder.entries.add(first + draws.index[e], j, draws.amount[e]);
        }
      }
    }
  }

  /** Whether some rows have coefficients of very different sizes, so that they are best scaled by their columns' ranges. */
  get hasWideRows(): boolean {
    return !this.part.itemRows.isUnit || hasRuleRows(this.part.problem);
  }

  /** Built on first use, so that a task can pause between listing the entries and sorting them into columns. */
  get program(): Program {
    const { builder, problem } = this.part;
    this.built ??= { ...builder.build("maximize"), offset: objectiveAt(problem, earningError(problem), 0) };
    return this.built;
  }

  multipliers(duals: Float64Array): Multipliers {
    const { parent } = this.budgets;
    const total = duals.slice(this.firstBudgetRow, this.firstBudgetRow + parent.length);
    // The dual of an unused budget is not unique. One below its parent's would make the budget look cheaper, and weaken
    // the bound.
    for (let b = 0; b < parent.length; b++) if (parent[b] >= 0) total[b] = Math.max(total[b], total[parent[b]]);
    const multipliers = multipliersFrom(this.budgets, this.part.itemMultipliers(duals), total);
    return { ...multipliers, profitWeight: this.part.profitWeight(duals), group: this.part.groupMultipliers(duals) };
  }

  /** The row duals that stand for these multipliers of items, of single budgets, of the target and of the group rows. */
  duals(
    itemMultipliers: Float64Array,
    budgetMultipliers: Float64Array,
    profitWeight: number,
    groupMultipliers?: Float64Array,
  ): Float64Array {
    const { parent, firstPlacement } = this.budgets;
    const { itemRow, itemRows, problem } = this.part;
    const duals = new Float64Array(this.program.rowLower.length);
    for (let i = 0; i < itemRow.length; i++)
      if (itemRow[i] >= 0) duals[itemRow[i]] = itemMultipliers[i] / itemRows.multiplierOf(problem, i, 1, 0);
    if (this.part.targetRow >= 0) duals[this.part.targetRow] = profitWeight;
    for (const [group, row] of this.part.groupRow.entries()) if (row >= 0) duals[row] = groupMultipliers?.[group] ?? 0;
    const total = duals.subarray(this.firstBudgetRow);
    const multiplierOf = (b: number): number => (b < 0 ? 0 : total[b]);
    for (let b = 0; b < parent.length; b++) total[b] = budgetMultipliers[b] + multiplierOf(parent[b]);
    // The rows that link sets to their placements come last, and each is worth its set's cheapest place.
    for (let j = 0, link = parent.length; j < problem.setCount; j++) {
      if (firstPlacement[j + 1] - firstPlacement[j] > 1)
        total[link++] = leastChargeOf(this.budgets, total, problem.cost[j], j);
    }
    return duals;
  }

  placed(values: Float64Array): Float64Array {
    return Float64Array.from(this.placementColumn, (column) => Math.max(0, Math.min(1, values[column])));
  }
}
