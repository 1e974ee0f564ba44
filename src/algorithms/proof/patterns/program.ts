/**
 * The relaxation over whole patterns: each knapsack takes a mix of patterns that really fit it, and X_j is the weight
 * of those that hold set j. Where a knapsack holds two or three sets, this sees the wasted room that the collapsed
 * relaxation pours away.
 */
import { CoveragePart } from "../../../lp/relaxation/coverage-program.js";
import type { Program } from "../../../lp/simplex/program.js";
import { type Assignment, emptyAssignment, type Problem } from "../../../model/problem.js";

export interface Pattern {
  readonly knapsack: number;
  readonly sets: Int32Array;
}

export function assignmentOf(problem: Problem, patterns: readonly Pattern[]): Assignment {
  const assignment = emptyAssignment(problem);
  for (const { knapsack, sets } of patterns) for (const j of sets) assignment[j] = knapsack;
  return assignment;
}

export class PatternProgram {
  readonly program: Program;
  /** Pattern f is this column + f. */
  readonly firstPattern: number;
  /** Set j and knapsack k have these rows + j and + k. */
  readonly firstSetRow: number;
  readonly firstKnapsackRow: number;
  /** By cluster, or −1 where it cannot bind. */
  private readonly costRow: Int32Array;
  private readonly slotRow: Int32Array;
  private readonly totalRow: number;

  /** Without `exclusive`, a set may lie in more patterns than it needs: the same optimum, with duals of one sign. */
  constructor(
    private readonly problem: Problem,
    patterns: readonly Pattern[],
    exclusive: boolean,
  ) {
    const { builder } = new CoveragePart(problem);
    const { entries } = builder;
    const { cost, clusterOf, members } = problem;
    this.firstSetRow = builder.rowLower.length;
    for (let j = 0; j < problem.setCount; j++) entries.add(builder.addRow(exclusive ? 0 : -Infinity, 0), j, 1);
    this.firstKnapsackRow = builder.rowLower.length;
    for (let k = 0; k < problem.knapsackCount; k++) builder.addRow(-Infinity, 1);
    const rowFor = (limit: number): number => (limit < Infinity ? builder.addRow(-Infinity, limit) : -1);
    this.costRow = Int32Array.from(problem.clusterCapacity, (limit, l) => {
      const offered = members.index
        .subarray(members.start[l], members.start[l + 1])
        .reduce((total, k) => total + problem.capacity[k], 0);
      return offered > limit ? rowFor(limit) : -1;
    });
    this.slotRow = Int32Array.from(problem.clusterSlots, rowFor);
    this.totalRow = rowFor(problem.totalSlots);
    this.firstPattern = builder.objective.length;
    for (const { knapsack, sets } of patterns) {
      // The knapsack's row already keeps a pattern below 1. Leaving that to the row keeps its dual meaningful.
      const column = builder.addColumn(0, 0, exclusive ? 1 : 2);
      const l = clusterOf[knapsack];
      let load = 0;
      for (let at = 0; at < sets.length; at++) {
        entries.add(this.firstSetRow + sets[at], column, -1);
        load += cost[sets[at]];
      }
      entries.add(this.firstKnapsackRow + knapsack, column, 1);
      if (this.costRow[l] >= 0) entries.add(this.costRow[l], column, load);
      if (this.slotRow[l] >= 0) entries.add(this.slotRow[l], column, sets.length);
      if (this.totalRow >= 0) entries.add(this.totalRow, column, sets.length);
    }
    this.program = builder.build("maximize");
  }

  /** What the duals charge in knapsack k for a unit of cost and for a slot. */
  charges(duals: Float64Array, k: number): readonly [cost: number, slot: number] {
    const l = this.problem.clusterOf[k];
    const price = (row: number): number => (row < 0 ? 0 : duals[row]);
    return [price(this.costRow[l]), price(this.slotRow[l]) + price(this.totalRow)];
  }
}
