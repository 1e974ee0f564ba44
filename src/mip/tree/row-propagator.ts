/**
 * Bound propagation by the rows' least activities (Savelsbergh, 1994). Activities are summed anew at each visit, so no
 * rounding error builds up, and undoing a change costs nothing.
 */

import type { Work } from "../../base/work.js";
import type { Matrix, Program } from "../../lp/simplex/program.js";
import { leniency, NEGLIGIBLE_NOISE, SUM_NOISE } from "../tolerances.js";
import { type Domain, lowerSide, type Propagator, upperSide } from "./domain.js";

/** A continuous column's bound is moved only if that takes this fraction off its range. Otherwise bounds would creep. */
const MIN_SHRINK = 0.1;
/** It must also move by this fraction of its own size, so that noise never moves it. */
const MIN_MOVE = 1e-5;
/** A larger bound is of no use, and would make sums noisy. */
export const MAX_DERIVED_BOUND = 1e9;
/** One call visits each row at most about this often. Unbounded integers could push each other up for ever. */
const MAX_VISITS = 20;

/** Whether a continuous bound gains enough by moving this far. `range` is the column's range before the move. */
export function isWorthMoving(distance: number, range: number, bound: number): boolean {
  return distance > MIN_MOVE * (1 + Math.abs(bound)) && distance >= MIN_SHRINK * Math.min(range, 1 + Math.abs(bound));
}

export class RowPropagator implements Propagator {
  /** A ring of the inequalities to visit: 2 × row for its upper side, and 2 × row + 1 for its lower side. */
  private readonly queue: Int32Array;
  private readonly isQueued: Uint8Array;
  private first = 0;
  private size = 0;

  /** `rows` is the matrix of the program by rows. */
  constructor(
    private readonly program: Program,
    private readonly rows: Matrix,
    private readonly isInteger: Uint8Array,
    private readonly work: Work,
  ) {
    this.queue = new Int32Array(2 * program.rowLower.length);
    this.isQueued = new Uint8Array(this.queue.length);
  }

  propagate(domain: Domain): boolean {
    const { queue, isQueued } = this;
    let isFeasible = true;
    for (let visitsLeft = MAX_VISITS * queue.length; ; visitsLeft--) {
      for (let side = domain.nextChange(); side >= 0; side = domain.nextChange())
        if (isFeasible && visitsLeft > 0) this.#queueRowsOf(side);
      if (this.size === 0) return isFeasible;
      const inequality = queue[this.first];
      this.first = this.first + 1 === queue.length ? 0 : this.first + 1;
      this.size--;
      isQueued[inequality] = 0;
      isFeasible &&= this.#visit(inequality, domain);
    }
  }

  /** Queues the inequalities whose least activity has risen. */
  #queueRowsOf(side: number): void {
    const { queue, isQueued } = this;
    const { columnStart, rowIndex, values, rowLower, rowUpper } = this.program;
    const end = columnStart[(side >> 1) + 1];
    this.work.done += 5 + 2 * (end - columnStart[side >> 1]);
    for (let e = columnStart[side >> 1]; e < end; e++) {
      const row = rowIndex[e];
      const isLower = +(values[e] > 0) ^ (side & 1);
      if (isQueued[2 * row + isLower] === 1) continue;
      if (isLower ? rowLower[row] === -Infinity : rowUpper[row] === Infinity) continue;
      isQueued[2 * row + isLower] = 1;
      queue[(this.first + this.size++) % queue.length] = 2 * row + isLower;
    }
  }

  #visit(inequality: number, domain: Domain): boolean {
    const { program, rows } = this;
    const { index, value } = rows;
    const { lower, upper } = domain;
    const row = inequality >> 1;
    const sign = inequality & 1 ? -1 : 1;
    const end = rows.start[row + 1];
    let slack = sign > 0 ? program.rowUpper[row] : -program.rowLower[row];
    let magnitude = Math.abs(slack);
    let widest = 0;
    let infiniteEntry = -1;
    this.work.done += 10 + 3 * (end - rows.start[row]);
    for (let e = rows.start[row]; e < end; e++) {
      const column = index[e];
      const entry = sign * value[e];
      const term = entry * (entry > 0 ? lower[column] : upper[column]);
      if (term === -Infinity) {
        if (infiniteEntry >= 0) return true;
        infiniteEntry = e;
        continue;
      }
      slack -= term;
      magnitude += Math.abs(term);
      const width = Math.abs(entry) * (upper[column] - lower[column]);
      if (width > widest) widest = width;
    }
    if (infiniteEntry >= 0)
      return this.#limit(domain, index[infiniteEntry], sign * value[infiniteEntry], 0, slack, magnitude);
    if (slack < -leniency(magnitude)) return false;
    for (let e = rows.start[row]; e < end && widest > slack; e++) {
      const column = index[e];
      const entry = sign * value[e];
      if (Math.abs(entry) * (upper[column] - lower[column]) <= slack || upper[column] === lower[column]) continue;
      const from = entry > 0 ? lower[column] : upper[column];
      if (!this.#limit(domain, column, entry, from, Math.max(slack, 0), magnitude)) return false;
    }
    return true;
  }

  /** Applies entry × (column − from) ≤ slack. */
  #limit(domain: Domain, column: number, entry: number, from: number, slack: number, magnitude: number): boolean {
    const { lower, upper } = domain;
    const side = entry > 0 ? upperSide(column) : lowerSide(column);
    if (this.isInteger[column] === 1) {
      const steps = Math.floor((slack + leniency(magnitude)) / Math.abs(entry));
      return (
        Math.abs(from) + Math.abs(steps) > MAX_DERIVED_BOUND || domain.tighten(side, from + Math.sign(entry) * steps)
      );
    }
    const noise = SUM_NOISE * magnitude;
    const bound = from + (noise > NEGLIGIBLE_NOISE * Math.abs(entry) ? slack + noise : slack) / entry;
    const distance = entry > 0 ? upper[column] - bound : bound - lower[column];
    if (Math.abs(bound) > MAX_DERIVED_BOUND || !isWorthMoving(distance, upper[column] - lower[column], bound))
      return true;
    // Bounds that cross are left to the next visit of the row, which is lenient.
    return domain.tighten(side, Math.max(lower[column], Math.min(upper[column], bound)));
  }
}
