/**
 * Row generation. The methods work without a side row or a group row until some answer of theirs, or the LP's optimum, breaks it. A row
 * that cannot bind then changes nothing in a run, and every bound holds for the whole problem, of which theirs is a relaxation.
 */

import { indicesWhere } from "../../base/arrays.js";
import type { Assignment, Problem } from "../../model/problem.js";
import { linearSlacksAt, lowerEnds, slacksAt } from "../../model/rule-rows.js";

/** Once some row is broken, another stays out only if it is above its lower end by this fraction of that end. */
const CLEAR_MARGIN = 0.5;
/** After this many rounds all rows are enforced, since each round starts the methods anew. */
const MAX_ROUNDS = 3;
/** A point of the LP may miss a row by this fraction of its lower end. */
const TOLERANCE = 1e-9;

export class LazyRows {
  private readonly lower: Float64Array;
  /** By row: 1 while the methods work without it. */
  private readonly isLazy: Uint8Array;
  private rounds = 0;
  /** Whether the methods still work without a row that has been broken. What they prove from then on does not count. */
  needsRestart = false;

  constructor(private readonly problem: Problem) {
    this.lower = lowerEnds(problem);
    this.isLazy = new Uint8Array(this.lower.length);
  }

  /** Begins a round, and returns the rows that its methods must keep. The first has none. */
  beginRound(): Int32Array {
    if (this.rounds++ === 0) this.isLazy.fill(1);
    if (this.rounds > MAX_ROUNDS) this.isLazy.fill(0);
    this.needsRestart = false;
    return indicesWhere(this.lower.length, (row) => this.isLazy[row] === 0);
  }

  /** Whether the methods of this round may break all of these rows: they are lazy, or the round is about to end. */
  mayBeBroken(rows: Int32Array): boolean {
    return this.needsRestart || rows.every((row) => this.isLazy[row] === 1);
  }

  /** Takes an answer that is better than the best one, except that it breaks these lazy rows. */
  enforce(broken: Int32Array, assignment: Assignment): void {
    for (const row of broken) this.isLazy[row] = 0;
    // Only a round's first such answer says which rows are near. A later one may be far worse, such as greedy's single set.
    if (!this.needsRestart) this.#enforceNear(slacksAt(this.problem, assignment));
  }

  /** Takes the optimum of the LP without the lazy rows. Returns whether it keeps them, and so is the optimum with them too. */
  admits(totalsOf: () => Float64Array): boolean {
    if (!this.isLazy.includes(1)) return true;
    const slack = linearSlacksAt(this.problem, totalsOf());
    const isKept = slack.every((above, row) => !this.isLazy[row] || above >= -TOLERANCE * Math.abs(this.lower[row]));
    if (!isKept) this.#enforceNear(slack);
    return isKept;
  }

  #enforceNear(slack: Float64Array): void {
    for (const [row, lower] of this.lower.entries())
      if (lower <= 0 || slack[row] < CLEAR_MARGIN * lower) this.isLazy[row] = 0;
    this.needsRestart = true;
  }
}
