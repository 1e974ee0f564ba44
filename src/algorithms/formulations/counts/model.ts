import { rowOf, sequence } from "../../../base/arrays.js";
import { type Task, WORK, type Work } from "../../../base/work.js";
import { type Program, ProgramBuilder } from "../../../lp/simplex/program.js";
import { WarmEngine } from "../../../lp/simplex/warm.js";
import type { BranchModel, LeafOutcome } from "../../../mip/tree/branch-and-bound.js";
import type { Relaxation } from "../../../mip/tree/relaxation.js";
import { LIGHT_STRONG_BRANCHING } from "../../../mip/tree/reliability-branching.js";
import type { Use } from "../../../model/checked.js";
import { accountOf, COST, effectiveCapacity } from "../../../model/limits.js";
import { objectiveAt } from "../../../model/objective.js";
import { type Assignment, emptyAssignment, mayEnter, type Problem } from "../../../model/problem.js";
import type { Incumbent } from "../../engine/incumbent.js";
import { kindsOf } from "./kinds.js";

/**
 * The integer program of a manifest: how many copies of each kind go into each knapsack. Unlike the collapsed
 * relaxation it keeps every knapsack's own limits, and it has no symmetry between copies.
 *
 * Column t is the total of kind t, and the columns of its knapsacks follow. One more column for each knapsack counts all
 * its copies. It adds nothing to the relaxation, but branching on it removes the gain from a fraction of one more copy.
 */
export class CountModel implements BranchModel {
  readonly engine: WarmEngine;
  readonly priorityClasses: readonly Int32Array[];
  readonly strongBranching = LIGHT_STRONG_BRANCHING;
  private readonly kinds: readonly Int32Array[];

  constructor(
    private readonly problem: Problem,
    private readonly run: { incumbent: Incumbent; work: Work },
  ) {
    this.kinds = kindsOf(problem);
    this.engine = new WarmEngine(this.#buildProgram(), run.work);
    this.priorityClasses = [sequence(this.engine.program.objective.length)];
  }

  #columnOf(kind: number, k: number): number {
    return this.kinds.length + kind * this.problem.knapsackCount + k;
  }

  /** What one copy in the bundle j uses of each limited resource. */
  #usesOfCopy(j: number): Use[] {
    const { cost, uses, copies } = this.problem;
    const others = Array.from(
      rowOf(uses, j),
      (resource, at): Use => [resource, uses.amount[uses.start[j] + at] / copies[j]],
    );
    return [[COST, cost[j] / copies[j]], ...others];
  }

  #buildProgram(): Program {
    const { problem, kinds } = this;
    const { limits, copies, knapsackCount, target, sideRows } = problem;
    const builder = new ProgramBuilder();
    const { entries } = builder;
    const limitRow = Array.from(limits.capacity, (capacity) =>
      capacity < Infinity ? builder.addRow(-Infinity, capacity) : -1,
    );
    const countRow = Array.from(problem.capacity, () => builder.addRow(0, 0));
    const targetRow = target > 0 ? builder.addRow(target, Infinity) : -1;
    const sideRow = Array.from(sideRows.lower, (lower) => builder.addRow(lower, Infinity));
    const { start, index, amount } = sideRows.bySet;
    const totalRow = kinds.map((sets) => {
      const [j] = sets;
      const available = sets.reduce((count, set) => count + copies[set], 0);
      const profit = problem.setProfit[j] / copies[j];
      const column = builder.addColumn(
        objectiveAt(problem, profit, problem.cost[j] / copies[j]),
        problem.required[j] * available,
        available,
      );
      const row = builder.addRow(0, 0);
      entries.add(row, column, -1);
      if (targetRow >= 0) entries.add(targetRow, column, profit);
      for (let e = start[j]; e < start[j + 1]; e++) entries.add(sideRow[index[e]], column, amount[e] / copies[j]);
      return row;
    });
    const maxHeld = new Float64Array(knapsackCount);
    for (const [kind, [j]] of kinds.entries()) {
      const uses = this.#usesOfCopy(j);
      for (let k = 0; k < knapsackCount; k++) {
        const fitting = uses.map(([resource, amount]) =>
          amount > 0 ? Math.floor(effectiveCapacity(limits, resource, k) / amount) : Infinity,
        );
        const isAllowed = problem.usable[j] === 1 && mayEnter(problem, j, k);
        const column = builder.addColumn(0, 0, isAllowed ? Math.min(builder.upper[kind], ...fitting) : 0);
        maxHeld[k] += builder.upper[column];
        entries.add(totalRow[kind], column, 1);
        entries.add(countRow[k], column, 1);
        for (const [resource, amount] of uses) {
          for (let limit = limits.innermost[accountOf(limits, resource, k)]; limit >= 0; limit = limits.above[limit])
            entries.add(limitRow[limit], column, amount);
        }
      }
    }
    for (let k = 0; k < knapsackCount; k++) entries.add(countRow[k], builder.addColumn(0, 0, maxHeld[k]), -1);
    return builder.build("maximize");
  }

  /** Deals each kind's bundles to the knapsacks, largest first. `bundleSizes` explains why that meets any counts. */
  #assignmentOf(values: Float64Array): Assignment | null {
    const { problem } = this;
    const assignment = emptyAssignment(problem);
    for (const [kind, sets] of this.kinds.entries()) {
      const wanted = problem.capacity.map((_, k) => Math.round(values[this.#columnOf(kind, k)]));
      for (const j of sets) {
        assignment[j] = wanted.findIndex((count) => count >= problem.copies[j]);
        if (assignment[j] >= 0) wanted[assignment[j]] -= problem.copies[j];
      }
      if (wanted.some((count) => count !== 0)) return null;
    }
    return assignment;
  }

  *evaluateLeaf({ values: point, domain: { lower, upper } }: Relaxation): Task<LeafOutcome> {
    const { kinds } = this;
    const values = point.map((value, column) => (lower[column] === upper[column] ? lower[column] : value));
    const assignment = this.#assignmentOf(values);
    const isAnswer = assignment !== null && this.run.incumbent.offer(this.problem, assignment);
    if (this.run.work.due(WORK.setUp)) yield;
    // The totals decide value, cost and side rows. So once they are fixed and one answer has them, the node holds no better one.
    const hasItsTotals = kinds.every(
      (_, kind) =>
        this.problem.capacity.reduce(
          (left, _room, k) => left - Math.round(values[this.#columnOf(kind, k)]),
          lower[kind],
        ) === 0,
    );
    const free = lower.findIndex((bound, column) => bound < upper[column]);
    return free < 0 || (free >= kinds.length && isAnswer && hasItsTotals) ? "closed" : free;
  }
}
