/**
 * The dual simplex on a dense tableau, for programs so small that setting up sparse factors would take longer than the whole
 * tree. It does not scale, perturb or recheck anything. Its results are safe only because the tree proves its own bounds
 * from the duals, and answers are checked.
 *
 * The variables are the program's columns and then its rows' activities. Each row of the tableau gives a basic variable as a
 * sum of the nonbasic ones, and its last row gives the objective.
 */

import type { Task, Work } from "../../base/work.js";
import type { RunOptions, Verdict } from "./engine.js";
import type { Program } from "./program.js";

const TOLERANCE = 1e-9;
/** A variable whose reduced cost points to an infinite bound stands here instead. A bound from such duals is infinite. */
const ARTIFICIAL_BOUND = 1e7;
/** After this many pivots the tableau is written anew, so that rounding errors cannot build up. */
const FRESH_PIVOTS = 500;

/** Each pivot reads all entries. Up to this many, that is still quicker than compiling the sparse simplex. */
export const MAX_TABLEAU_ENTRIES = 16_000;

export function suitsTableau({ lower, rowLower }: Program): boolean {
  return lower.length * (rowLower.length + 1) <= MAX_TABLEAU_ENTRIES;
}

export class Tableau {
  iterations = 0;
  estimate = 0;
  private readonly width: number;
  private readonly height: number;
  /** These are plain arrays, because typed ones take longer to allocate than a tiny program takes to solve. */
  private readonly entries: number[];
  /** By variable. */
  private readonly lower: number[];
  private readonly upper: number[];
  private readonly value: number[];
  /** The variables by row and by column of the tableau. */
  private readonly basic: number[];
  private readonly nonbasic: number[];
  private writtenAt = 0;
  /** After `infeasible`: the row that proves it, and 1 if its variable is too large or −1 if it is too small. */
  private failedRow = 0;
  private failedSign = 0;

  constructor(
    readonly program: Program,
    private readonly work: Work,
  ) {
    const width = program.lower.length;
    const height = program.rowLower.length;
    this.width = width;
    this.height = height;
    // Filling with a fraction makes V8 store plain doubles from the start.
    this.entries = new Array(width * (height + 1)).fill(0.5);
    this.lower = new Array(width + height).fill(0.5);
    this.upper = this.lower.slice();
    this.value = this.lower.slice();
    this.basic = new Array(height).fill(0);
    this.nonbasic = new Array(width).fill(0);
    for (let j = 0; j < width; j++) this.setBounds(j, program.lower[j], program.upper[j]);
    for (let i = 0; i < height; i++) this.setBounds(width + i, program.rowLower[i], program.rowUpper[i]);
    this.#write();
  }

  /** Starts from the basis of all rows. */
  #write(): void {
    const { entries, width, height } = this;
    const { columnStart, rowIndex, values, objective } = this.program;
    entries.fill(0);
    for (let j = 0; j < width; j++) {
      for (let e = columnStart[j]; e < columnStart[j + 1]; e++) entries[rowIndex[e] * width + j] = values[e];
      entries[height * width + j] = objective[j];
      this.nonbasic[j] = j;
    }
    for (let i = 0; i < height; i++) this.basic[i] = width + i;
    this.writtenAt = this.iterations;
  }

  setBounds(variable: number, lower: number, upper: number): void {
    this.lower[variable] = lower;
    this.upper[variable] = upper;
  }

  *reoptimize({ cutoff = -Infinity }: RunOptions = {}): Task<Verdict> {
    if (this.iterations > this.writtenAt + FRESH_PIVOTS) this.#write();
    const verdict = this.#run(cutoff);
    if (this.work.due()) yield;
    return verdict;
  }

  solve(): Task<Verdict> {
    return this.reoptimize();
  }

  #run(cutoff: number): Verdict {
    const limit = this.iterations + 5 * (this.width + this.height);
    this.#placeNonbasics();
    for (let isExact = true; this.iterations < limit; ) {
      if (this.estimate < cutoff) return "cutoff";
      const row = this.#choosePivotRow();
      if (row < 0 && isExact) return "optimal";
      // Steps as long as the artificial bound leave noise in the values.
      if (row < 0) this.#computeValues();
      if (row < 0) isExact = true;
      else {
        const leaving = this.basic[row];
        this.failedRow = row;
        this.failedSign = this.value[leaving] > this.upper[leaving] ? 1 : -1;
        const column = this.#choosePivotColumn(row, this.failedSign);
        if (column < 0) return "infeasible";
        isExact &&= Math.abs(this.value[this.nonbasic[column]]) < ARTIFICIAL_BOUND;
        this.#pivot(row, column, this.failedSign > 0 ? this.upper[leaving] : this.lower[leaving]);
      }
    }
    return "limit";
  }

  /** Puts each nonbasic variable at the bound that its reduced cost prefers. */
  #placeNonbasics(): void {
    const { entries, nonbasic, lower, upper, value, width, height } = this;
    for (let k = 0; k < width; k++) {
      const j = nonbasic[k];
      const cost = entries[height * width + k];
      if (cost > TOLERANCE) value[j] = upper[j] < Infinity ? upper[j] : Math.max(0, lower[j]) + ARTIFICIAL_BOUND;
      else if (cost < -TOLERANCE) value[j] = lower[j] > -Infinity ? lower[j] : Math.min(0, upper[j]) - ARTIFICIAL_BOUND;
      else if (value[j] !== upper[j]) value[j] = lower[j] > -Infinity ? lower[j] : upper[j] < Infinity ? upper[j] : 0;
    }
    this.#computeValues();
  }

  #computeValues(): void {
    const { entries, basic, nonbasic, value, width, height } = this;
    for (let i = 0; i <= height; i++) {
      let total = 0;
      for (let k = 0; k < width; k++) total += entries[i * width + k] * value[nonbasic[k]];
      if (i < height) value[basic[i]] = total;
      else this.estimate = total + this.program.offset;
    }
    this.work.done += 100 + entries.length;
  }

  /** The row whose variable is farthest outside its bounds for the length of the row, or −1. */
  #choosePivotRow(): number {
    const { entries, basic, lower, upper, value, width, height } = this;
    let best = -1;
    let bestScore = 0;
    for (let i = 0; i < height; i++) {
      const j = basic[i];
      const excess = Math.max(value[j] - upper[j], lower[j] - value[j]);
      if (!(excess > TOLERANCE * (1 + Math.abs(value[j])))) continue;
      let squares = 1;
      for (let e = i * width; e < (i + 1) * width; e++) squares += entries[e] * entries[e];
      if (excess * excess <= bestScore * squares) continue;
      best = i;
      bestScore = (excess * excess) / squares;
    }
    return best;
  }

  /** The dual ratio test, which prefers large pivots among near ties. Returns −1 if no variable can make the row feasible. */
  #choosePivotColumn(row: number, sign: number): number {
    const { entries, nonbasic, lower, upper, value, width, height } = this;
    let best = -1;
    let leastRatio = Infinity;
    for (let k = 0; k < width; k++) {
      const j = nonbasic[k];
      const entry = sign * entries[row * width + k];
      if (!(entry > TOLERANCE ? value[j] > lower[j] : entry < -TOLERANCE && value[j] < upper[j])) continue;
      const ratio = (Math.abs(entries[height * width + k]) + TOLERANCE / 10) / Math.abs(entry);
      if (ratio >= leastRatio) continue;
      best = k;
      leastRatio = ratio;
    }
    return best;
  }

  /** Exchanges the row's variable, which stops at `bound`, for the one at `column`. */
  #pivot(row: number, column: number, bound: number): void {
    const { entries, basic, nonbasic, value, width, height } = this;
    const from = row * width;
    const leaving = basic[row];
    const inverse = 1 / entries[from + column];
    const step = (bound - value[leaving]) * inverse;
    entries[from + column] = -1;
    for (let k = 0; k < width; k++) entries[from + k] *= -inverse;
    for (let i = 0; i <= height; i++) {
      const to = i * width;
      const weight = entries[to + column];
      if (i === row || Math.abs(weight) < 1e-14) continue;
      if (i < height) value[basic[i]] += weight * step;
      else this.estimate += weight * step;
      entries[to + column] = 0;
      for (let k = 0; k < width; k++) entries[to + k] += weight * entries[from + k];
    }
    value[nonbasic[column]] += step;
    value[leaving] = bound;
    basic[row] = nonbasic[column];
    nonbasic[column] = leaving;
    this.iterations++;
    this.work.counts.pivots++;
    this.work.done += 100 + entries.length;
  }

  readValues(into: Float64Array): Float64Array {
    for (let j = 0; j < this.width; j++) into[j] = this.value[j];
    return into;
  }

  readDuals(into: Float64Array): Float64Array {
    return this.#readRowEntries(this.height, 1, into);
  }

  readRay(into: Float64Array): Float64Array {
    const failed = this.basic[this.failedRow];
    this.#readRowEntries(this.failedRow, -this.failedSign, into);
    if (failed >= this.width) into[failed - this.width] = this.failedSign;
    return into;
  }

  /** By row of the program: `factor` times the entry that a row of the tableau has for its activity. */
  #readRowEntries(row: number, factor: number, into: Float64Array): Float64Array {
    const { entries, nonbasic, width } = this;
    for (let i = 0; i < this.height; i++) into[i] = 0;
    for (let k = 0; k < width; k++)
      if (nonbasic[k] >= width) into[nonbasic[k] - width] = factor * entries[row * width + k];
    return into;
  }
}
