/**
 * The second stage of an LU factorisation: sparse elimination of what the singletons leave. Each pivot is an entry
 * that is large within its column and has a small Markowitz count, (row length − 1) × (column length − 1). The search
 * looks at the shortest few rows and columns only, as in Suhl and Suhl (1990).
 */
import type { Task, Work } from "../../base/work.js";
import { eliminateDense } from "./dense.js";
import { Lines } from "./lines.js";
import type { Pivots } from "./pivots.js";
import type { Matrix } from "./program.js";
import { LU_THRESHOLD, SINGULAR } from "./tolerances.js";

const LINES_SEARCHED = 4;
/** From this fraction of nonzeros on, dense elimination is faster. */
const DENSE = 0.4;

/** Lines, linked by their length. */
class ByLength {
  readonly first: Int32Array;
  readonly next: Int32Array;
  /** The line before, or −1 − length at the head of a list. */
  private readonly previous: Int32Array;

  constructor(lineCount: number, longest: number) {
    this.first = new Int32Array(longest + 1);
    this.next = new Int32Array(lineCount);
    this.previous = new Int32Array(lineCount);
  }

  add(line: number, length: number): void {
    const head = this.first[length];
    this.next[line] = head;
    this.previous[line] = -1 - length;
    if (head >= 0) this.previous[head] = line;
    this.first[length] = line;
  }

  remove(line: number): void {
    const before = this.previous[line];
    const after = this.next[line];
    if (before >= 0) this.next[before] = after;
    else this.first[-1 - before] = after;
    if (after >= 0) this.previous[after] = before;
  }
}

export class Markowitz {
  threshold = LU_THRESHOLD;
  private readonly columns: Lines;
  /** The pattern only: values live in `columns`. */
  private readonly rows: Lines;
  private readonly columnsByLength: ByLength;
  private readonly rowsByLength: ByLength;
  private readonly columnMax: Float64Array;
  private readonly multiplier: Float64Array;
  /** 1: the row is in the pivot column. 2: and in the column being updated. */
  private readonly mark: Uint8Array;
  private liveEntries = 0;
  private bestRow = -1;
  private bestColumn = -1;

  constructor(
    private readonly matrix: Matrix,
    private readonly pivots: Pivots,
    private readonly work: Work,
  ) {
    const [rowCount, columnCount] = [pivots.rowDone.length, pivots.rowOf.length];
    this.columns = new Lines(columnCount);
    this.rows = new Lines(rowCount);
    this.columnsByLength = new ByLength(columnCount, columnCount);
    this.rowsByLength = new ByLength(rowCount, columnCount);
    this.columnMax = new Float64Array(columnCount);
    this.multiplier = new Float64Array(rowCount);
    this.mark = new Uint8Array(rowCount);
  }

  *eliminate(variables: Int32Array): Task {
    const { pivots } = this;
    if (pivots.sequence.size === variables.length) return;
    this.#load(variables);
    for (;;) {
      const rowsLeft = pivots.rowDone.length - pivots.sequence.size;
      const columnsLeft = variables.length - pivots.sequence.size;
      if (rowsLeft > 24 && this.liveEntries > DENSE * rowsLeft * columnsLeft) {
        return yield* eliminateDense(this.columns, variables.length, pivots, this.work);
      }
      if (!this.#choosePivot(Math.max(rowsLeft, columnsLeft))) return;
      if (this.work.due(this.#pivot(this.bestRow, this.bestColumn))) yield;
    }
  }

  #load(variables: Int32Array): void {
    const { start, index, value } = this.matrix;
    const { columns, rows, pivots } = this;
    const { rowDone, rowOf } = pivots;
    columns.reset();
    rows.reset();
    this.columnsByLength.first.fill(-1);
    this.rowsByLength.first.fill(-1);
    this.liveEntries = 0;
    for (let r = 0; r < rowDone.length; r++) if (!rowDone[r]) rows.open(r, 8);
    for (let c = 0; c < variables.length; c++) {
      if (rowOf[c] >= 0) continue;
      const end = start[variables[c] + 1];
      columns.open(c, end - start[variables[c]] + 4);
      for (let e = start[variables[c]]; e < end; e++) {
        if (rowDone[index[e]]) pivots.upper.add(index[e], c, value[e]);
        else {
          columns.push(c, index[e], value[e]);
          rows.push(index[e], c, 0);
        }
      }
      this.columnMax[c] = -1;
      this.liveEntries += columns.length(c);
      this.columnsByLength.add(c, columns.length(c));
    }
    for (let r = 0; r < rowDone.length; r++) if (!rowDone[r]) this.rowsByLength.add(r, rows.length(r));
  }

  /** The smallest entry of a column that may be a pivot. */
  #minPivot(c: number): number {
    if (this.columnMax[c] < 0) {
      const { start, end, value } = this.columns;
      let max = 0;
      for (let e = start[c]; e < end[c]; e++) if (Math.abs(value[e]) > max) max = Math.abs(value[e]);
      this.columnMax[c] = max;
    }
    return Math.max(SINGULAR, this.threshold * this.columnMax[c]);
  }

  #choosePivot(longest: number): boolean {
    const { columns, rows, columnsByLength, rowsByLength } = this;
    let best = Infinity;
    let searched = 0;
    for (let length = 1; length <= longest; length++) {
      const unbeatable = (length - 1) * (length - 1);
      for (let c = columnsByLength.first[length]; c >= 0; c = columnsByLength.next[c]) {
        const min = this.#minPivot(c);
        for (let e = columns.start[c]; e < columns.end[c]; e++) {
          const count = (length - 1) * (rows.length(columns.index[e]) - 1);
          if (count >= best || Math.abs(columns.value[e]) < min) continue;
          best = count;
          this.bestRow = columns.index[e];
          this.bestColumn = c;
        }
        if (best <= unbeatable || (++searched >= LINES_SEARCHED && best < Infinity)) return true;
      }
      for (let r = rowsByLength.first[length]; r >= 0; r = rowsByLength.next[r]) {
        for (let e = rows.start[r]; e < rows.end[r]; e++) {
          const c = rows.index[e];
          const count = (length - 1) * (columns.length(c) - 1);
          if (count >= best || Math.abs(columns.value[columns.find(c, r)]) < this.#minPivot(c)) continue;
          best = count;
          this.bestRow = r;
          this.bestColumn = c;
        }
        if (best <= unbeatable || (++searched >= LINES_SEARCHED && best < Infinity)) return true;
      }
    }
    return best < Infinity;
  }

  #pivot(row: number, column: number): number {
    const { columns, rows, multiplier, mark, pivots } = this;
    this.liveEntries -= columns.length(column) + rows.length(row) - 1;
    const pivot = columns.take(column, row);
    rows.take(row, column);
    this.columnsByLength.remove(column);
    this.rowsByLength.remove(row);
    pivots.add(row, column, pivot);
    for (let e = columns.start[column]; e < columns.end[column]; e++) {
      const r = columns.index[e];
      multiplier[r] = columns.value[e] / pivot;
      mark[r] = 1;
      if (multiplier[r] !== 0) pivots.lower.add(r, row, multiplier[r]);
      rows.take(r, column);
      this.rowsByLength.remove(r);
    }
    let work = 200;
    for (let e = rows.start[row]; e < rows.end[row]; e++) {
      const c = rows.index[e];
      const above = columns.take(c, row);
      if (above !== 0) pivots.upper.add(row, c, above);
      this.columnsByLength.remove(c);
      if (columns.length(column) > 0) this.#subtract(c, column, above);
      this.columnMax[c] = -1;
      this.columnsByLength.add(c, columns.length(c));
      work += 30 + 5 * columns.length(c);
    }
    for (let e = columns.start[column]; e < columns.end[column]; e++) {
      mark[columns.index[e]] = 0;
      this.rowsByLength.add(columns.index[e], rows.length(columns.index[e]));
    }
    return work;
  }

  /** Column c −= `amount` × the multipliers of the pivot column. */
  #subtract(c: number, pivotColumn: number, amount: number): void {
    const { columns, multiplier, mark } = this;
    const { index, value } = columns;
    for (let e = columns.start[c], end = columns.end[c]; e < end; e++) {
      const r = index[e];
      if (mark[r] === 0) continue;
      value[e] -= amount * multiplier[r];
      mark[r] = 2;
    }
    for (let e = columns.start[pivotColumn], end = columns.end[pivotColumn]; e < end; e++) {
      const r = index[e];
      if (mark[r] === 2) mark[r] = 1;
      else {
        columns.push(c, r, -amount * multiplier[r]);
        this.rows.push(r, c, 0);
        this.liveEntries++;
      }
    }
  }
}
