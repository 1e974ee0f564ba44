/** The first stage of an LU factorisation: pivots that cause no fill, which is most of a typical basis. */
import { Lines } from "./lines.js";
import type { Pivots } from "./pivots.js";
import type { Matrix } from "./program.js";
import { SINGULAR } from "./tolerances.js";

export class Singletons {
  private readonly rows: Lines;
  private readonly rowLength: Int32Array;
  private readonly columnLength: Int32Array;
  private readonly stack: Int32Array;

  constructor(
    private readonly matrix: Matrix,
    private readonly pivots: Pivots,
  ) {
    const rowCount = pivots.rowDone.length;
    this.rows = new Lines(rowCount);
    this.rowLength = new Int32Array(rowCount);
    this.columnLength = new Int32Array(pivots.rowOf.length);
    this.stack = new Int32Array(pivots.rowOf.length);
  }

  /** Pivots on columns, then rows, with one live entry, as long as there are any. Returns the work done. */
  eliminate(columns: Int32Array): number {
    const { start, index, value } = this.matrix;
    const { rowDone } = this.pivots;
    for (let c = 0; c < columns.length; c++) {
      const e = start[columns[c]];
      if (start[columns[c] + 1] !== e + 1 || rowDone[index[e]] || Math.abs(value[e]) < SINGULAR) continue;
      this.pivots.add(index[e], c, value[e]);
    }
    const entries = this.#listRows(columns);
    this.#peelColumns(columns);
    this.#peelRows(columns);
    return 10 * (entries + columns.length);
  }

  #listRows(columns: Int32Array): number {
    const { start, index } = this.matrix;
    const { rowDone, rowOf } = this.pivots;
    const { rows, rowLength, columnLength } = this;
    let entries = 0;
    rowLength.fill(0);
    for (let c = 0; c < columns.length; c++) {
      if (rowOf[c] >= 0) continue;
      for (let e = start[columns[c]]; e < start[columns[c] + 1]; e++) rowLength[index[e]]++;
      entries += start[columns[c] + 1] - start[columns[c]];
    }
    rows.reset();
    for (let r = 0; r < rowDone.length; r++) if (!rowDone[r]) rows.open(r, rowLength[r]);
    for (let c = 0; c < columns.length; c++) {
      columnLength[c] = 0;
      if (rowOf[c] >= 0) continue;
      for (let e = start[columns[c]]; e < start[columns[c] + 1]; e++) {
        if (rowDone[index[e]]) continue;
        rows.index[rows.end[index[e]]++] = c;
        columnLength[c]++;
      }
    }
    return entries;
  }

  #peelColumns(columns: Int32Array): void {
    const { start, index } = this.matrix;
    const { rowDone, rowOf } = this.pivots;
    const { rows, columnLength, stack } = this;
    let top = 0;
    for (let c = 0; c < columns.length; c++) if (columnLength[c] === 1) stack[top++] = c;
    while (top > 0) {
      const c = stack[--top];
      if (columnLength[c] !== 1) continue;
      let at = start[columns[c]];
      while (rowDone[index[at]]) at++;
      const row = index[at];
      if (!this.#pivot(columns[c], c, at)) continue;
      for (let e = rows.start[row]; e < rows.end[row]; e++) {
        const other = rows.index[e];
        if (rowOf[other] < 0 && --columnLength[other] === 1) stack[top++] = other;
      }
    }
  }

  #peelRows(columns: Int32Array): void {
    const { start, index } = this.matrix;
    const { rowDone, rowOf } = this.pivots;
    const { rows, rowLength, stack } = this;
    let top = 0;
    for (let r = 0; r < rowDone.length; r++) if (!rowDone[r] && rowLength[r] === 1) stack[top++] = r;
    while (top > 0) {
      const row = stack[--top];
      if (rowLength[row] !== 1) continue;
      let live = rows.start[row];
      while (rowOf[rows.index[live]] >= 0) live++;
      const c = rows.index[live];
      let at = start[columns[c]];
      while (index[at] !== row) at++;
      if (!this.#pivot(columns[c], c, at)) continue;
      for (let e = start[columns[c]]; e < start[columns[c] + 1]; e++) {
        if (!rowDone[index[e]] && --rowLength[index[e]] === 1) stack[top++] = index[e];
      }
    }
  }

  #pivot(variable: number, c: number, at: number): boolean {
    const { start, index, value } = this.matrix;
    const { pivots } = this;
    if (Math.abs(value[at]) < SINGULAR) return false;
    for (let e = start[variable]; e < start[variable + 1]; e++) {
      if (pivots.rowDone[index[e]]) pivots.upper.add(index[e], c, value[e]);
      else if (e !== at) pivots.lower.add(index[e], index[at], value[e] / value[at]);
    }
    pivots.add(index[at], c, value[at]);
    return true;
  }
}
