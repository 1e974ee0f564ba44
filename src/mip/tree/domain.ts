/** The bounds of the columns at a node, with a trail by which changes are undone. */

import { withRoom } from "../../base/arrays.js";
import type { Bounds } from "../../lp/simplex/dual-bound.js";

/** A *side* names one bound of one column: 2 × column for its upper bound, and 2 × column + 1 for its lower bound. */
export const upperSide = (column: number): number => 2 * column;
export const lowerSide = (column: number): number => 2 * column + 1;

/** Derives further bounds from changed ones. */
export interface Propagator {
  /** Takes the domain's changes by `nextChange`. Returns false if the domain holds no answer. */
  propagate(domain: Domain): boolean;
}

export class Domain implements Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The number of changes on the trail. */
  length = 0;
  /** By change: its side, and the bound that it replaced. */
  sides = new Int32Array(16);
  private replaced = new Float64Array(8);
  /** The changes before this one have been propagated. */
  private head = 0;

  /** `onChange` is told of each column whose bounds have changed, also by `undo`. */
  constructor(
    { lower, upper }: Bounds,
    private readonly propagator: Propagator | null = null,
    private readonly onChange: ((column: number) => void) | null = null,
  ) {
    this.lower = lower.slice();
    this.upper = upper.slice();
  }

  /** Moves a bound to `value`, unless it is that tight already. Returns false if that would leave the column no value. */
  tighten(side: number, value: number): boolean {
    const column = side >> 1;
    const isLower = (side & 1) === 1;
    const { lower, upper, length } = this;
    if (isLower ? value <= lower[column] : value >= upper[column]) return true;
    if (isLower ? value > upper[column] : value < lower[column]) return false;
    if (length === this.sides.length) this.sides = withRoom(this.sides, length + 1);
    if (length === this.replaced.length) this.replaced = withRoom(this.replaced, length + 1);
    const bounds = isLower ? lower : upper;
    this.sides[length] = side;
    this.replaced[length] = bounds[column];
    this.length++;
    bounds[column] = value;
    this.onChange?.(column);
    return true;
  }

  /** Draws the consequences of all changes so far. Returns false if the domain holds no answer. */
  propagate(): boolean {
    return this.propagator === null || this.propagator.propagate(this);
  }

  /** `tighten` and `propagate` in one. */
  assume(side: number, value: number): boolean {
    return this.tighten(side, value) && this.propagate();
  }

  /** The side of the oldest change that has not been propagated, or −1. */
  nextChange(): number {
    return this.head < this.length ? this.sides[this.head++] : -1;
  }

  /** Undoes the changes back to this length of the trail. */
  undo(length: number): void {
    while (this.length > length) {
      const side = this.sides[--this.length];
      ((side & 1) === 1 ? this.lower : this.upper)[side >> 1] = this.replaced[this.length];
      this.onChange?.(side >> 1);
    }
    this.head = Math.min(this.head, length);
  }
}
