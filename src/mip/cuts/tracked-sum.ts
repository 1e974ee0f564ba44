import { SparseVector } from "../../lp/simplex/vector.js";
import { CANCELLED_IN_CUT } from "../tolerances.js";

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
    return Math.abs(this.value[at]) <= CANCELLED_IN_CUT * this.size[at];
  }
}
