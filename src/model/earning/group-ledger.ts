/** What each group row has to spare, while sets come and go. It keeps no scores, so trying a move costs only that set's items. */

import { type GroupRows, groupSlacks } from "../group-rows.js";
import type { Assignment, Problem } from "../problem.js";
import { earningsOf, itemEarning, itemLevels } from "./binary.js";
import type { ScaledDegrees } from "./degrees.js";

export class GroupLedger {
  /** By row: how far the sets are above its lower end. */
  readonly slack: Float64Array;
  /** What the broken rows lack together, each unit counted by its row's penalty. */
  shortfall = 0;
  /** By row. It is 1 unless `penalise` has changed it. */
  private readonly penalty: Float64Array;
  private effort = 0;
  private readonly rowOf: Int32Array;
  private readonly isChosen: Uint8Array;
  /** By item: the number of its chosen sets, or its level under degrees of coverage, and what it earns. */
  private readonly level: Float64Array;
  private readonly earning: Float64Array;

  /** The problem must have group rows. */
  constructor(
    private readonly problem: Problem,
    assignment: Assignment,
  ) {
    const rows = problem.groupRows as GroupRows;
    this.rowOf = rows.rowOf;
    this.isChosen = Uint8Array.from(assignment, (k) => +(k >= 0));
    this.level = itemLevels(problem, assignment);
    this.earning = earningsOf(problem, assignment);
    this.slack = groupSlacks(rows, this.earning);
    this.penalty = new Float64Array(this.slack.length);
    this.penalise(() => 1);
  }

  get isMet(): boolean {
    return this.slack.every((above) => above >= 0);
  }

  /** Gives each row a new penalty, from its old one and its slack. */
  penalise(penaltyOf: (penalty: number, slack: number) => number): void {
    const { penalty, slack } = this;
    this.shortfall = 0;
    for (let row = 0; row < slack.length; row++) {
      penalty[row] = penaltyOf(penalty[row], slack[row]);
      this.shortfall += penalty[row] * Math.max(0, -slack[row]);
    }
  }

  /** Returns the work done since the last call. */
  takeEffort(): number {
    const { effort } = this;
    this.effort = 0;
    return effort;
  }

  /** Adds set j (1), or drops it (−1). */
  toggle(j: number, sign: number): void {
    const { rowOf, level, earning, slack, penalty } = this;
    const { covers, degrees } = this.problem;
    const { start, index } = covers;
    this.isChosen[j] = +(sign > 0);
    for (let e = start[j], end = start[j + 1]; e < end; e++) {
      const i = index[e];
      const row = rowOf[i];
      if (row < 0) continue;
      if (degrees?.coverage === "best") level[i] = this.#leastDeficit(i, degrees.bySet.amount[e], sign);
      else level[i] += degrees ? sign * degrees.bySet.amount[e] : sign;
      const earned = itemEarning(this.problem, i, level[i]);
      if (earned === earning[i]) continue;
      this.shortfall -= penalty[row] * Math.max(0, -slack[row]);
      slack[row] += earned - earning[i];
      this.shortfall += penalty[row] * Math.max(0, -slack[row]);
      earning[i] = earned;
    }
    this.effort += 5 + 4 * (start[j + 1] - start[j]);
  }

  /** The shortfall as it would be after dropping the set `out` and adding the set `into`. Either may be −1. */
  shortfallAfter(out: number, into: number): number {
    if (into >= 0) this.toggle(into, 1);
    if (out >= 0) this.toggle(out, -1);
    const { shortfall } = this;
    if (out >= 0) this.toggle(out, 1);
    if (into >= 0) this.toggle(into, -1);
    return shortfall;
  }

  /** Item i's level under `best`, once a set with this deficit has come or gone. */
  #leastDeficit(i: number, deficit: number, sign: number): number {
    if (sign > 0 || deficit > this.level[i]) return Math.min(deficit, this.level[i]);
    const { start, index, amount } = (this.problem.degrees as ScaledDegrees).byItem;
    for (let f = start[i]; f < start[i + 1]; f++) if (this.isChosen[index[f]]) return amount[f];
    return this.problem.profit[i];
  }
}
