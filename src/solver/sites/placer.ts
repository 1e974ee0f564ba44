/** Finds knapsacks for a choice of sites, and decides whether there are any. */

import { packExactly, packQuickly } from "../../algorithms/packing/exact-packing.js";
import { packBestFit } from "../../algorithms/packing/minimum-slack.js";
import { Loads } from "../../algorithms/state/loads.js";
import { finish, type Task, WORK, Work } from "../../base/work.js";
import { flaggedIn } from "../../model/indices.js";
import { type Assignment, emptyAssignment, type Problem } from "../../model/problem.js";

export class Placer {
  /** Whether all usable sets fit at once, so that no limit matters. */
  readonly holdsAll: boolean;
  /** Whether a choice that keeps the rows on opening may still be no answer. */
  readonly isNeeded: boolean;
  /** Placements to build on. The earlier ones are tried first, so that sets stay where a start had them. */
  readonly hints: Assignment[] = [];
  private readonly all: Assignment;
  private latest: Assignment;
  /** By choice, for those that the tree has been told fit: their knapsacks. */
  private readonly promised = new Map<string, Int32Array>();

  /** `problem` is the instance without its items. */
  constructor(
    readonly problem: Problem,
    private readonly work: Work,
  ) {
    const [loads, usable] = [new Loads(problem), flaggedIn(problem.usable)];
    packBestFit(loads, usable);
    this.holdsAll = loads.totalHeld === usable.length;
    this.all = loads.knapsackOf;
    this.latest = emptyAssignment(problem);
    const isPackingInDoubt = !this.holdsAll && (problem.knapsackCount > 1 || problem.hasRoundedUses);
    this.isNeeded = isPackingInDoubt || problem.sideRows.isRounded;
  }

  /** Returns `null` if the quick packers find no place for the sets, which ascend. */
  place(sets: Int32Array): Assignment | null {
    const { problem, work } = this;
    const only = (knapsackOf: (j: number, at: number) => number): Assignment => {
      const assignment = emptyAssignment(problem);
      for (const [at, j] of sets.entries()) assignment[j] = knapsackOf(j, at);
      return assignment;
    };
    for (const hint of [...this.hints, this.holdsAll ? this.all : this.latest]) {
      const loads = new Loads(problem);
      loads.adopt(only((j) => hint[j]));
      if (loads.totalHeld < sets.length) packBestFit(loads, sets);
      work.done += 2 * WORK.setUp + WORK.pass * problem.setCount + WORK.sort * (sets.length + problem.knapsackCount);
      if (loads.totalHeld === sets.length) return this.#remember(loads.knapsackOf);
    }
    const promised = this.promised.get(sets.join());
    if (promised) return this.#remember(only((_, at) => promised[at]));
    // This cannot pause, so it counts its work apart. It would otherwise use up the pauses of the search.
    const own = new Work();
    const packed = finish(packQuickly(problem, sets, own));
    work.done += own.done;
    return this.#remember(packed);
  }

  #remember(assignment: Assignment | null): Assignment | null {
    this.latest = assignment ?? this.latest;
    return assignment;
  }

  /** Whether the sets fit, which may take long to find out. With `isPromised`, `place` will then always find a place for just these. */
  *fits(sets: Int32Array, isPromised: boolean): Task<boolean> {
    const assignment = this.place(sets) ?? (yield* packExactly(this.problem, sets, this.work));
    if (assignment === "infeasible") return false;
    if (isPromised)
      this.promised.set(
        sets.join(),
        sets.map((j) => assignment[j]),
      );
    return true;
  }

  /** Whether the sets keep the linear rules, on the caller's own numbers. The rows on opening must hold already. */
  keepsRules(sets: Int32Array): boolean {
    const { sideRows, exact } = this.problem;
    return sideRows.origin.every((place) => sideRows.error[place] === 0 || exact.keepsRule(place, sets));
  }
}
