import type { Assignment, Problem } from "../../model/problem.js";
import { coverageStateOf } from "./coverage.js";
import { Loads } from "./loads.js";

/** The running solution that greedy, repair and search share: where the sets lie, and what they cover. */
export class Solution {
  readonly problem: Problem;
  readonly coverage: ReturnType<typeof coverageStateOf>;

  /** Takes over `loads` and whatever it already holds. */
  constructor(readonly loads: Loads) {
    this.problem = loads.problem;
    this.coverage = coverageStateOf(loads.problem, loads.knapsackOf);
  }

  /** A solution with as much of the assignment as is allowed. */
  static from(problem: Problem, assignment: Assignment | null): Solution {
    const loads = new Loads(problem);
    if (assignment) loads.adopt(assignment);
    return new Solution(loads);
  }

  get value(): number {
    return this.coverage.value;
  }

  /** Puts set j into knapsack k, or with −1 into none, wherever it was before. */
  move(j: number, k: number): void {
    const wasChosen = this.loads.knapsackOf[j] >= 0;
    if (wasChosen) this.loads.remove(j);
    if (k >= 0) this.loads.assign(j, k);
    if (k >= 0 && !wasChosen) this.coverage.add(j);
    if (k < 0 && wasChosen) this.coverage.remove(j);
  }
}
