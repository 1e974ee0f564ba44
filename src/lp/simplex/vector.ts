import { DROP } from "./tolerances.js";

/** Stands in for an entry that cancelled to zero, so that it is not listed a second time. */
const LISTED_ZERO = 1e-100;

/** A dense array with a list of its nonzeros, so that work follows the nonzeros and not the length. */
export class SparseVector {
  count = 0;
  /** A running estimate of the fraction of nonzeros after a solve, which picks the sparse or the dense loop. */
  density = 0.01;
  readonly index: Int32Array;
  readonly value: Float64Array;

  constructor(length: number) {
    this.index = new Int32Array(length);
    this.value = new Float64Array(length);
  }

  clear(): void {
    const { index, value, count } = this;
    if (count * 8 > value.length) value.fill(0);
    else for (let e = 0; e < count; e++) value[index[e]] = 0;
    this.count = 0;
  }

  add(at: number, amount: number): void {
    const old = this.value[at];
    if (old === 0) this.index[this.count++] = at;
    const total = old + amount;
    this.value[at] = total === 0 ? LISTED_ZERO : total;
  }

  /** Rebuilds the list after `value` was written directly. It has no branch, since none could be predicted. */
  relist(): void {
    const { index, value } = this;
    let count = 0;
    for (let at = 0; at < value.length; at++) {
      const keep = +(Math.abs(value[at]) > DROP);
      value[at] *= keep;
      index[count] = at;
      count += keep;
    }
    this.count = count;
  }

  copyFrom(other: SparseVector): void {
    this.clear();
    const { index, value } = this;
    for (let e = 0; e < other.count; e++) {
      const at = other.index[e];
      index[e] = at;
      value[at] = other.value[at];
    }
    this.count = other.count;
  }

  squaredNorm(): number {
    const { index, value, count } = this;
    let total = 0;
    for (let e = 0; e < count; e++) total += value[index[e]] * value[index[e]];
    return total;
  }
}
