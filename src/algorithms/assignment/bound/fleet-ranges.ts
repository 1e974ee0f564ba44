/** The decisions on which facilities and clusters are open. */

import type { AssignmentProblem } from "../model/problem.js";

/** By node: the fewest and the most slots of a facility. For a cluster, 0 is closed and 1 is open. */
export class FleetRanges {
  constructor(
    readonly fewest: Int32Array,
    readonly most: Int32Array,
  ) {}

  static of(problem: AssignmentProblem): FleetRanges {
    const most = new Int32Array(problem.parent.length).fill(1);
    most.set(problem.count);
    const ranges = new FleetRanges(new Int32Array(most.length), most);
    ranges.propagate(problem);
    return ranges;
  }

  clone(): FleetRanges {
    return new FleetRanges(this.fewest.slice(), this.most.slice());
  }

  isFree(node: number): boolean {
    return this.fewest[node] < this.most[node];
  }

  /** Whether a node from `first` on is still free. */
  hasFree(first = 0): boolean {
    for (let node = first; node < this.most.length; node++) if (this.isFree(node)) return true;
    return false;
  }

  /**
   * Opens the clusters above what is open, closes what lies in a closed one, and narrows each range to what the rows on opening allow. It also opens
   * whatever can be opened for nothing, since that only allows more. Returns false if the decisions contradict each other or such a row.
   */
  propagate(problem: AssignmentProblem): boolean {
    const { parent, charge, facilityCount, rows } = problem;
    const { fewest, most } = this;
    const { start, amount } = rows.byOpening;
    const root = parent.length - 1;
    if (!this.#keepRows(problem)) return false;
    fewest[root] = 1;
    for (let node = 0; node < root; node++) if (fewest[node] > 0) fewest[parent[node]] = 1;
    for (let node = root - 1; node >= 0; node--) {
      let costsNothing = charge[node] === 0 && fewest[parent[node]] > 0;
      if (most[parent[node]] === 0) most[node] = 0;
      for (let e = start[node]; node < facilityCount && e < start[node + 1]; e++) costsNothing &&= amount[e] <= 0;
      if (fewest[node] > most[node]) return false;
      if (costsNothing) fewest[node] = most[node];
    }
    return true;
  }

  /** Narrows the ranges until each of their ends fits every row, if all the other facilities take their most helpful ends. */
  #keepRows({ facilityCount, rows }: AssignmentProblem): boolean {
    const { fewest, most } = this;
    const { start, index, amount } = rows.byOpening;
    const hasNegatives = amount.some((own) => own < 0);
    for (let isNarrowed = amount.length > 0; isNarrowed; ) {
      const slack = rows.capacity.slice();
      for (let k = 0; k < facilityCount; k++)
        for (let e = start[k]; e < start[k + 1]; e++) slack[index[e]] -= amount[e] * (amount[e] > 0 ? fewest : most)[k];
      isNarrowed = false;
      for (let k = 0; k < facilityCount; k++) {
        const [low, high] = [fewest[k], most[k]];
        for (let e = start[k]; e < start[k + 1]; e++) {
          if (amount[e] > 0) most[k] = Math.min(most[k], low + Math.floor(slack[index[e]] / amount[e]));
          else if (amount[e] < 0) fewest[k] = Math.max(fewest[k], high - Math.floor(slack[index[e]] / -amount[e]));
          if (amount[e] !== 0 && slack[index[e]] < 0) return false;
        }
        if (fewest[k] > most[k]) return false;
        // Without negative amounts, a lower upper end changes no slack.
        isNarrowed ||= hasNegatives && (fewest[k] > low || most[k] < high);
      }
    }
    return true;
  }
}
