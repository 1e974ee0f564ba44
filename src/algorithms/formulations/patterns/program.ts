/**
 * The Dantzig–Wolfe relaxation: each knapsack takes a convex combination of patterns that really fit it, and X_j is the
 * weight of the patterns that hold set j. Where a knapsack holds two or three sets, this accounts for the wasted room
 * that the collapsed relaxation ignores.
 */
import { largest, rowOf, sumOfRow } from "../../../base/arrays.js";
import { CoveragePart } from "../../../lp/relaxation/coverage-program.js";
import type { Program } from "../../../lp/simplex/program.js";
import { accountOf, COST } from "../../../model/limits.js";
import { type Assignment, emptyAssignment, type Problem } from "../../../model/problem.js";

export interface Pattern {
  readonly knapsack: number;
  readonly sets: Int32Array;
}

/** The least and the most sets that an answer may have. */
export type CountRange = readonly [minSets: number, maxSets: number];

/** The big-M penalty for each set too few, in multiples of the largest profit. Any penalty gives a valid bound. */
const SHORTFALL_PENALTY = 100;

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
  /** It adds up the chosen sets, and is the one row whose dual may be negative. */
  readonly countRow: number;
  /** By limit above the knapsacks, or −1 where it cannot bind. */
  private readonly limitRow: Int32Array;

  /**
   * Without `exclusive`, a set may lie in more patterns than it needs, which gives the same optimum with duals of one
   * sign. There may then also be too few sets, at a penalty, so that the program is feasible whichever patterns it has.
   */
  constructor(
    private readonly problem: Problem,
    patterns: readonly Pattern[],
    exclusive: boolean,
    [minSets, maxSets]: CountRange,
  ) {
    const { builder } = new CoveragePart(problem);
    const { entries } = builder;
    const { limits, tree } = problem;
    this.firstSetRow = builder.rowLower.length;
    for (let j = 0; j < problem.setCount; j++) entries.add(builder.addRow(exclusive ? 0 : -Infinity, 0), j, 1);
    this.firstKnapsackRow = builder.rowLower.length;
    for (let k = 0; k < problem.knapsackCount; k++) builder.addRow(-Infinity, 1);
    this.limitRow = limits.node.map((node, limit) => {
      const below = limits.resource[limit] === COST ? sumOfRow(problem.capacity, tree.members, node) : Infinity;
      return node >= problem.knapsackCount && below > limits.capacity[limit]
        ? builder.addRow(-Infinity, limits.capacity[limit])
        : -1;
    });
    const { lower, bySet } = problem.sideRows;
    const sideRow = Array.from(lower, (end) => builder.addRow(-Infinity, -end));
    for (let j = 0; j < problem.setCount; j++)
      for (let e = bySet.start[j]; e < bySet.start[j + 1]; e++)
        entries.add(sideRow[bySet.index[e]], j, -bySet.amount[e]);
    this.countRow = builder.addRow(minSets > 0 ? minSets : -Infinity, maxSets);
    const shortfall = builder.addColumn(
      minSets > 0 ? -SHORTFALL_PENALTY * largest(problem.setProfit) : 0,
      0,
      exclusive ? 0 : minSets,
    );
    entries.add(this.countRow, shortfall, 1);
    if (minSets > 0 || maxSets < Infinity) for (let j = 0; j < problem.setCount; j++) entries.add(this.countRow, j, 1);
    this.firstPattern = builder.objective.length;
    for (const { knapsack, sets } of patterns) {
      // The knapsack's row already keeps a pattern below 1. Leaving that to the row keeps its dual meaningful.
      const column = builder.addColumn(0, 0, exclusive ? 1 : 2);
      const loads = new Map<number, number>();
      for (const j of sets) {
        entries.add(this.firstSetRow + j, column, -1);
        this.#eachLimitRow(j, knapsack, (row, use) => loads.set(row, (loads.get(row) ?? 0) + use));
      }
      entries.add(this.firstKnapsackRow + knapsack, column, 1);
      for (const [row, load] of loads) entries.add(row, column, load);
    }
    this.program = builder.build("maximize");
  }

  /** What the duals of the limits above knapsack k charge set j there. */
  charge(duals: Float64Array, j: number, k: number): number {
    let total = 0;
    this.#eachLimitRow(j, k, (row, use) => {
      total += duals[row] * use;
    });
    return total;
  }

  /** A text that two knapsacks share only if every set pays the same in both. */
  chargesKey(duals: Float64Array, k: number): string {
    const { limits, tree } = this.problem;
    const isAbove = (limit: number): boolean => rowOf(tree.members, limits.node[limit]).includes(k);
    return this.limitRow.filter((row, limit) => row >= 0 && duals[row] > 0 && isAbove(limit)).join();
  }

  /** Visits the rows of the limits that set j draws on in knapsack k, each with what the set uses of it. */
  #eachLimitRow(j: number, k: number, visit: (row: number, use: number) => void): void {
    const { cost, uses, limits } = this.problem;
    const draw = (resource: number, use: number): void => {
      for (let limit = limits.innermost[accountOf(limits, resource, k)]; limit >= 0; limit = limits.above[limit])
        if (this.limitRow[limit] >= 0) visit(this.limitRow[limit], use);
    };
    draw(COST, cost[j]);
    for (let e = uses.start[j]; e < uses.start[j + 1]; e++) draw(uses.index[e], uses.amount[e]);
  }
}
