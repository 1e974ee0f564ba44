import { sequence } from "../../../base/arrays.js";
import { type Task, WORK, type Work } from "../../../base/work.js";
import type { BranchModel, LeafOutcome } from "../../../mip/tree/branch-and-bound.js";
import type { LpEngine, Relaxation } from "../../../mip/tree/relaxation.js";
import { LIGHT_STRONG_BRANCHING } from "../../../mip/tree/reliability-branching.js";
import { type Assignment, emptyAssignment, type Problem } from "../../../model/problem.js";
import type { Incumbent } from "../../engine/incumbent.js";
import { dealBundles, kindsOf } from "./kinds.js";

/** The branch-and-bound model of a manifest, on the program of `program.ts`. */
export class CountModel implements BranchModel {
  readonly priorityClasses: readonly Int32Array[];
  readonly strongBranching = LIGHT_STRONG_BRANCHING;
  private readonly kinds: readonly Int32Array[];

  constructor(
    private readonly problem: Problem,
    readonly engine: LpEngine,
    private readonly run: { incumbent: Incumbent; work: Work },
  ) {
    this.kinds = kindsOf(problem);

    this.priorityClasses = [sequence(this.engine.program.objective.length)];
  }

  #columnOf(kind: number, k: number): number {
    return this.kinds.length + kind * this.problem.knapsackCount + k;
  }

  /** It is `null` if a kind has too few copies for its counts. */
  #assignmentOf(values: Float64Array): Assignment | null {
    const { problem } = this;
    const assignment = emptyAssignment(problem);
    for (const [kind, sets] of this.kinds.entries()) {
      const wanted = problem.capacity.map((_, k) => Math.round(values[this.#columnOf(kind, k)]));
      dealBundles(problem, sets, wanted, assignment);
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
