/** Adds a set to a solution together with the prerequisites that it lacks, as one move. */

import { type Prerequisites, prerequisitesOf } from "../../model/prerequisites.js";
import { BestFit } from "../state/best-fit.js";
import type { Solution } from "../state/solution.js";

/**
 * Along a chain, listing what every set lacks takes quadratic time. So the lists by which sets are ranked share this many entries,
 * and the full lists of moves that then fail may have as many again.
 */
const LISTED_ENTRIES = 2e6;
/** However many sets there are, a list may be this long. */
const MIN_LIST_LENGTH = 32;

type Outcome = "added" | "breaks a row" | "no room";

export class Additions {
  /** After `gather`: the set, and then the prerequisites that it lacks, the nearest first. */
  readonly sets: Int32Array;
  count = 0;
  fit: BestFit;
  private readonly prerequisites: Prerequisites | null;
  private readonly isGathered: Uint8Array;
  private readonly maxListLength: number;
  /** Whether the last list was cut off at that length. */
  private isCutOff = false;
  private entriesLeftForFailures = LISTED_ENTRIES;
  private effort = 0;

  /** The set `banned` is never added. At most `rankedCount` sets will be ranked. */
  constructor(
    private readonly solution: Solution,
    private readonly banned: number,
    rankedCount: number = solution.problem.setCount,
  ) {
    const { problem, loads } = solution;
    this.prerequisites = prerequisitesOf(problem);
    this.sets = new Int32Array(this.prerequisites ? problem.setCount : 1);
    this.isGathered = new Uint8Array(this.prerequisites ? problem.setCount : 0);
    this.maxListLength = Math.max(MIN_LIST_LENGTH, LISTED_ENTRIES / rankedCount);
    this.fit = new BestFit(loads);
  }

  /** Returns the work done since the last call, with that of the solution's coverage. */
  takeEffort(): number {
    const { effort } = this;
    this.effort = 0;
    return effort + this.solution.coverage.takeEffort();
  }

  /**
   * Lists the unchosen set j and what it lacks. Returns false if a prerequisite cannot be chosen. A long list is cut off, so that
   * its totals are estimates, and `add` completes it.
   */
  gather(j: number, maxLength: number = this.maxListLength): boolean {
    const { sets, isGathered, prerequisites } = this;
    sets[0] = j;
    this.count = 1;
    if (!prerequisites) return true;
    const { problem, loads, coverage } = this.solution;
    const { start, index, amount } = problem.sideRows.bySet;
    let isPossible = true;
    isGathered[j] = 1;
    for (let at = 0; at < this.count && this.count <= maxLength && isPossible; at++) {
      for (let e = start[sets[at]]; e < start[sets[at] + 1]; e++) {
        const needed = prerequisites.supplier[index[e]];
        if (amount[e] > 0 || needed < 0 || loads.slack[index[e]] + amount[e] >= 0) continue;
        if (isGathered[needed] || coverage.chosen[needed]) continue;
        isPossible &&= problem.usable[needed] === 1 && needed !== this.banned;
        isGathered[needed] = 1;
        sets[this.count++] = needed;
      }
      this.effort += 10 + 2 * (start[sets[at] + 1] - start[sets[at]]);
    }
    for (let at = 0; at < this.count; at++) isGathered[sets[at]] = 0;
    this.isCutOff = this.count > maxLength;
    return isPossible;
  }

  /** The sum of a figure by set over the gathered sets. */
  total(bySet: Float64Array): number {
    let total = 0;
    for (let at = 0; at < this.count; at++) total += bySet[this.sets[at]];
    return total;
  }

  /** Adds the gathered sets, unless they would break a side row or do not fit. */
  add(): Outcome {
    if (!this.isCutOff) return this.#addListed();
    if (this.entriesLeftForFailures <= 0) return "breaks a row";
    const outcome = this.gather(this.sets[0], Infinity) ? this.#addListed() : "breaks a row";
    if (outcome !== "added") this.entriesLeftForFailures -= this.count;
    return outcome;
  }

  #addListed(): Outcome {
    const { sets, count, solution } = this;
    const { loads, coverage } = solution;
    if (count === 1 && !loads.keepsSideRows(sets[0], 1)) return "breaks a row";
    let placed = 0;
    for (; placed < count; placed++) {
      const k = this.fit.find(sets[placed]);
      if (k < 0) break;
      loads.assign(sets[placed], k);
    }
    if (placed === count && !this.#breaksRow()) {
      for (let at = 0; at < count; at++) coverage.add(sets[at]);
      return "added";
    }
    for (let at = 0; at < placed; at++) loads.remove(sets[at]);
    if (placed > 0) this.noteRemoval();
    return placed < count ? "no room" : "breaks a row";
  }

  /** Must be called after a set has left the solution, since the search for room assumes that sets are only added. */
  noteRemoval(): void {
    this.fit = new BestFit(this.solution.loads);
    this.effort += 100 + 20 * this.solution.problem.knapsackCount;
  }

  /** Whether a row is broken in which one of the sets that have just been placed has a negative amount. */
  #breaksRow(): boolean {
    const { problem, loads } = this.solution;
    const { start, index, amount } = problem.sideRows.bySet;
    for (let at = 0; at < this.count && loads.breaksSideRow; at++) {
      for (let e = start[this.sets[at]]; e < start[this.sets[at] + 1]; e++)
        if (amount[e] < 0 && loads.slack[index[e]] < 0) return true;
    }
    return false;
  }

  /** After sets have been added, this appends the unchosen sets that one of them was a prerequisite of. Those have become cheaper. */
  listUnlocked(found: number[]): void {
    const { prerequisites } = this;
    if (!prerequisites) return;
    const { problem, coverage } = this.solution;
    const { start, index, amount } = problem.sideRows.bySet;
    const { byRow, supplier } = prerequisites;
    for (let at = 0; at < this.count; at++) {
      const j = this.sets[at];
      for (let e = start[j]; e < start[j + 1]; e++) {
        if (amount[e] < 0 || supplier[index[e]] < 0) continue;
        for (let f = byRow.start[index[e]]; f < byRow.start[index[e] + 1]; f++)
          if (byRow.amount[f] < 0 && !coverage.chosen[byRow.index[f]]) found.push(byRow.index[f]);
      }
    }
  }
}
