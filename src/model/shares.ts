import { withRoom } from "../base/arrays.js";

/** A fractional assignment: entry e puts `share[e]` of `set[e]` into `knapsack[e]`. No pair appears twice. */
export class Shares {
  size = 0;
  set = new Int32Array(16);
  knapsack = new Int32Array(16);
  share = new Float64Array(16);

  add(set: number, knapsack: number, share: number): void {
    if (this.size === this.set.length) {
      this.set = withRoom(this.set, this.size + 1);
      this.knapsack = withRoom(this.knapsack, this.size + 1);
      this.share = withRoom(this.share, this.size + 1);
    }
    this.set[this.size] = set;
    this.knapsack[this.size] = knapsack;
    this.share[this.size++] = share;
  }

  /** X_j, the total share of each set. */
  totals(setCount: number): Float64Array {
    const totals = new Float64Array(setCount);
    for (let e = 0; e < this.size; e++) totals[this.set[e]] = Math.min(1, totals[this.set[e]] + this.share[e]);
    return totals;
  }
}
