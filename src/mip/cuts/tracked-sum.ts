import { SparseVector } from "../../lp/simplex/vector.js";

/** A sum this much smaller than its terms has cancelled, and what is left of it is rounding noise. */
const CANCELLED = 1e-11;

/** A sparse vector that also adds up the sizes of the terms that went into each entry. */
export class TrackedSum extends SparseVector {
  readonly size: Float64Array;

  constructor(length: number) {
    super(length);
    this.size = new Float64Array(length);
  }

  addTerm(at: number, amount: number): void {
    this.size[at] = (this.value[at] === 0 ? 0 : this.size[at]) + Math.abs(amount);
    this.add(at, amount);
  }

  hasCancelled(at: number): boolean {
    return Math.abs(this.value[at]) <= CANCELLED * this.size[at];
  }
}
