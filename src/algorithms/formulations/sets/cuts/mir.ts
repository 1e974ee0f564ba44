/**
 * Mixed-integer rounding of a weighted sum of rows (Nemhauser and Wolsey, 1990). With integers z ≥ 0,
 *
 *     Σ a z ≤ b   implies   Σ F(a) z ≤ ⌊b⌋,   F(a) = ⌈a⌉ − min(1, (⌈a⌉ − a) / (⌈b⌉ − b)).
 *
 * The z are the columns, each measured from its nearer bound, and the rows' slacks. The inequality holds for any
 * weights, and each step adds a bound on its floating-point error to the right-hand side. The cut is scaled to integer
 * coefficients, so that its own slack is an integer too.
 */

import { roundingMargin } from "../../../../base/rounding-error.js";
import type { Work } from "../../../../base/work.js";
import type { Matrix } from "../../../../lp/simplex/program.js";
import { SparseVector } from "../../../../lp/simplex/vector.js";
import type { RowSums } from "../../../../mip/cuts/row-sums.js";
import type { Cut } from "../../../../mip/root/formulation.js";
import type { IntegerProgram } from "../program.js";

/** A right-hand side nearer than this to an integer gives a steep F, and so a numerically unsafe cut. */
const MIN_FRACTION = 0.02;
/** A cut is scaled to integers exactly if a multiplier up to this does that. */
const MAX_MULTIPLE = 60;
/** Otherwise it is scaled until its largest coefficient is this, and then rounded safely. */
const LARGEST_ENTRY = 1000;
const INTEGRALITY_TOLERANCE = 1e-6;

/** A load's entry is smaller than a set's by about that set's cost, so it needs finer units. */
const LOAD_SCALE = 1e8;
/** Sums up to this are exact. */
const MAX_SIZE = 1e15;
export const MIN_VIOLATION = 1e-3;

function roundedEntry(entry: number, complement: number): number {
  const above = Math.ceil(entry);
  return above - Math.min(1, (above - entry) / complement);
}

/** The least multiplier that makes all coefficients nearly integral, or 0 if there is no small one. */
function integralMultiple({ index, value, count }: SparseVector): number {
  let multiple = 1;
  for (let e = 0; e < count; e++) {
    const entry = value[index[e]];
    let candidate = multiple;
    while (
      candidate <= MAX_MULTIPLE &&
      Math.abs(candidate * entry - Math.round(candidate * entry)) > INTEGRALITY_TOLERANCE
    )
      candidate += multiple;
    if (candidate > MAX_MULTIPLE) return 0;
    multiple = candidate;
  }
  return multiple;
}

/** Every row of the program has only an upper side, and every column is an integer from 0 to a finite bound. */
export class Aggregation implements RowSums {
  readonly rows: Matrix;
  /** By row. The caller fills it, and then calls `addUp`. */
  readonly weights: SparseVector;
  /** The weighted sum of the rows: its coefficients by column, and its right-hand side. */
  readonly entries: SparseVector;
  rhs = 0;
  /** By row: its slack at the point, and the sum of its terms' largest sizes. */
  readonly slack: Float64Array;
  private readonly rowSize: Float64Array;
  private size = 0;
  private readonly cut: SparseVector;

  constructor(
    readonly integer: IntegerProgram,
    readonly point: Float64Array,
    readonly work: Work,
  ) {
    const { program, rows } = integer;
    this.rows = rows;
    this.weights = new SparseVector(program.rowUpper.length);
    this.entries = new SparseVector(point.length);
    this.cut = new SparseVector(point.length);
    this.slack = program.rowUpper.slice();
    this.rowSize = program.rowUpper.map(Math.abs);
    for (let row = 0; row < this.slack.length; row++) {
      for (let e = rows.start[row]; e < rows.start[row + 1]; e++) {
        this.slack[row] -= rows.value[e] * point[rows.index[e]];
        this.rowSize[row] += Math.abs(rows.value[e]) * program.upper[rows.index[e]];
      }
    }
    work.done += 3 * rows.index.length;
  }

  /** Whether the column is measured down from its upper bound. Every lower bound is 0. */
  isHigh(column: number): boolean {
    return 2 * this.point[column] > this.integer.program.upper[column];
  }

  wholeSide(row: number): number {
    return this.integer.program.rowUpper[row];
  }

  nearerBound(column: number): number {
    return this.isHigh(column) ? this.integer.program.upper[column] : 0;
  }

  roundSum(): Cut | null {
    this.addUp();
    return this.round(1);
  }

  #addRow(into: SparseVector, row: number, weight: number): number {
    const { start, index, value } = this.integer.rows;
    for (let e = start[row], end = start[row + 1]; e < end; e++) into.add(index[e], weight * value[e]);
    this.work.done += 5 + 3 * (start[row + 1] - start[row]);
    return weight * this.integer.program.rowUpper[row];
  }

  addUp(): void {
    const { weights, entries } = this;
    entries.clear();
    this.rhs = 0;
    this.size = 0;
    for (let e = 0; e < weights.count; e++) {
      const row = weights.index[e];
      this.rhs += this.#addRow(entries, row, weights.value[row]);
      this.size += Math.abs(weights.value[row]) * this.rowSize[row];
    }
  }

  /** The MIR cut of `scale` times the sum, or `null` if the LP point does not violate it. */
  round(scale: number): Cut | null {
    const { weights, entries, cut, point, slack } = this;
    const { upper } = this.integer.program;
    const errorBound = roundingMargin(scale * this.size, weights.count + entries.count);
    let rhs = scale * this.rhs + errorBound;
    for (let e = 0; e < entries.count; e++) {
      const column = entries.index[e];
      if (this.isHigh(column)) rhs -= scale * entries.value[column] * upper[column];
    }
    let cutRhs = Math.floor(rhs);
    const complement = cutRhs + 1 - rhs;
    if (!(complement >= MIN_FRACTION && complement <= 1 - MIN_FRACTION)) return null;

    cut.clear();
    let activity = 0;
    for (let e = 0; e < entries.count; e++) {
      const column = entries.index[e];
      const entry = scale * entries.value[column];
      const coefficient = this.isHigh(column) ? -roundedEntry(-entry, complement) : roundedEntry(entry, complement);
      if (coefficient === 0) continue;
      if (this.isHigh(column)) cutRhs += coefficient * upper[column];
      cut.add(column, coefficient);
      activity += coefficient * point[column];
    }
    for (let e = 0; e < weights.count; e++)
      activity += roundedEntry(scale * weights.value[weights.index[e]], complement) * slack[weights.index[e]];
    this.work.done += 12 * (entries.count + weights.count);
    if (activity <= cutRhs + MIN_VIOLATION) return null;
    for (let e = 0; e < weights.count; e++) {
      const coefficient = roundedEntry(scale * weights.value[weights.index[e]], complement);
      if (coefficient !== 0) cutRhs += this.#addRow(cut, weights.index[e], -coefficient);
    }
    // F is never steeper than this, so no term has grown by more.
    return this.#toIntegerCut(cutRhs + (4 * errorBound) / MIN_FRACTION);
  }

  #toIntegerCut(rhs: number): Cut | null {
    const { cut, point } = this;
    const { upper } = this.integer.program;
    let largestEntry = 0;
    for (let e = 0; e < cut.count; e++) largestEntry = Math.max(largestEntry, Math.abs(cut.value[cut.index[e]]));
    if (largestEntry < INTEGRALITY_TOLERANCE) return null;
    const hasLoad = cut.index
      .subarray(0, cut.count)
      .some((column) => upper[column] > 1 && Math.abs(cut.value[column]) > 1e-12);
    const scale = hasLoad
      ? LOAD_SCALE / largestEntry
      : (largestEntry < LARGEST_ENTRY && integralMultiple(cut)) || LARGEST_ENTRY / largestEntry;
    const [index, value] = [new Int32Array(cut.count), new Float64Array(cut.count)];
    let cutRhs = scale * rhs;
    let size = Math.abs(cutRhs);
    let count = 0;
    let activity = 0;
    for (let e = 0; e < cut.count; e++) {
      const column = cut.index[e];
      const entry = scale * cut.value[column];
      const rounded = this.isHigh(column)
        ? Math.ceil(entry - INTEGRALITY_TOLERANCE)
        : Math.floor(entry + INTEGRALITY_TOLERANCE);
      if (rounded > entry) cutRhs += (rounded - entry) * upper[column];
      size += (Math.abs(entry) + Math.abs(rounded)) * upper[column];
      activity += rounded * point[column];
      index[count] = column;
      value[count] = rounded;
      count += +(rounded !== 0);
    }
    this.work.done += 200 + 15 * cut.count;
    cutRhs = Math.floor(cutRhs + roundingMargin(size, cut.count));
    return activity > cutRhs + MIN_VIOLATION && size < MAX_SIZE
      ? { index: index.subarray(0, count), value: value.subarray(0, count), rhs: cutRhs }
      : null;
  }
}
