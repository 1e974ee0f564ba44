/** The decisions on which facilities and clusters are open. */

import { addAmountsOfRow } from "../../../base/amount-rows.js";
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
   * Opens the clusters above what is open, and closes what lies in a closed one. It also opens whatever can be opened for nothing, since
   * that only allows more. Returns false if the decisions contradict each other or a limit on opening.
   */
  propagate({ parent, charge, facilityCount, rows }: AssignmentProblem): boolean {
    const { fewest, most } = this;
    const { byOpening } = rows;
    const root = parent.length - 1;
    const opened = new Float64Array(rows.capacity.length);
    for (let k = 0; k < facilityCount; k++) addAmountsOfRow(opened, byOpening, k, fewest[k]);
    fewest[root] = 1;
    for (let node = 0; node < root; node++) if (fewest[node] > 0) fewest[parent[node]] = 1;
    for (let node = root - 1; node >= 0; node--) {
      let costsNothing = charge[node] === 0 && fewest[parent[node]] > 0;
      if (most[parent[node]] === 0) most[node] = 0;
      for (let e = byOpening.start[node]; node < facilityCount && e < byOpening.start[node + 1]; e++) {
        const row = byOpening.index[e];
        if (byOpening.amount[e] === 0) continue;
        most[node] = Math.min(
          most[node],
          fewest[node] + Math.floor((rows.capacity[row] - opened[row]) / byOpening.amount[e]),
        );
        costsNothing = false;
      }
      if (fewest[node] > most[node]) return false;
      if (costsNothing) fewest[node] = most[node];
    }
    return true;
  }
}
