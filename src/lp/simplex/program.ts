/** The forms of a linear program. */
import { withRoom } from "../../base/arrays.js";

/** What both forms of a linear program say about its columns. */
export interface Columns {
  /** Default `minimize`. */
  sense?: "minimize" | "maximize";
  /** One coefficient for each column. */
  objective: ArrayLike<number>;
  /** A constant added to the objective. */
  offset?: number;
  /** Default 0; `-Infinity` for none. */
  lower?: ArrayLike<number>;
  /** Default `Infinity`. */
  upper?: ArrayLike<number>;
}

/** A constraint: lower ≤ Σ values[e] · x[columns[e]] ≤ upper. A side left out is open. */
export interface Constraint {
  /** Default 0, 1, 2, …: `values` is then a dense row. */
  columns?: ArrayLike<number>;
  values: ArrayLike<number>;
  lower?: number;
  upper?: number;
}

/** A linear program written row by row. */
export interface RowProgram extends Columns {
  rows: readonly Constraint[];
}

/** A linear program as compressed columns: column j has `values[e]` in row `rowIndex[e]`, from `columnStart[j]` on. */
export interface ColumnProgram extends Columns {
  rowLower: ArrayLike<number>;
  rowUpper: ArrayLike<number>;
  columnStart: ArrayLike<number>;
  rowIndex: ArrayLike<number>;
  values: ArrayLike<number>;
}

/** A linear program in either form. */
export type LinearProgram = RowProgram | ColumnProgram;

/** The checked form: no zero or repeated entries. */
export interface Program {
  readonly sense: "minimize" | "maximize";
  readonly objective: Float64Array;
  readonly offset: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly columnStart: Int32Array;
  readonly rowIndex: Int32Array;
  readonly values: Float64Array;
}

/** Line r holds `value[e]` at `index[e]`, for e from `start[r]` to `start[r + 1]`. */
export interface Matrix {
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly value: Float64Array;
}

export function columnsOf(program: Program): Matrix {
  return { start: program.columnStart, index: program.rowIndex, value: program.values };
}

export function transposeMatrix({ start, index, value }: Matrix, count: number): Matrix {
  const lines = start.length - 1;
  const next = new Int32Array(count + 2);
  for (let e = 0; e < start[lines]; e++) next[index[e] + 2]++;
  for (let i = 0; i < count; i++) next[i + 2] += next[i + 1];
  const result = {
    start: next.subarray(0, count + 1),
    index: new Int32Array(start[lines]),
    value: new Float64Array(start[lines]),
  };
  for (let j = 0; j < lines; j++) {
    for (let e = start[j]; e < start[j + 1]; e++) {
      const at = next[index[e] + 1]++;
      result.index[at] = j;
      result.value[at] = value[e];
    }
  }
  return result;
}

/** A growing list of matrix entries. */
export class Entries {
  size = 0;
  row = new Int32Array(64);
  column = new Int32Array(64);
  value = new Float64Array(64);

  reserve(size: number): void {
    this.row = withRoom(this.row, size);
    this.column = withRoom(this.column, size);
    this.value = withRoom(this.value, size);
  }

  add(row: number, column: number, value: number): void {
    if (this.size === this.row.length) this.reserve(this.size + 1);
    this.row[this.size] = row;
    this.column[this.size] = column;
    this.value[this.size++] = value;
  }
}

/** Builds a program from rows, columns and entries in any order. Repeated entries add up. */
export class ProgramBuilder {
  readonly objective: number[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  readonly rowLower: number[] = [];
  readonly rowUpper: number[] = [];
  readonly entries = new Entries();
  offset = 0;

  addColumn(objective: number, lower: number, upper: number): number {
    this.lower.push(lower);
    this.upper.push(upper);
    return this.objective.push(objective) - 1;
  }

  addRow(lower: number, upper: number): number {
    this.rowUpper.push(upper);
    return this.rowLower.push(lower) - 1;
  }

  build(sense: Program["sense"]): Program {
    return {
      sense,
      objective: new Float64Array(this.objective),
      offset: this.offset,
      lower: new Float64Array(this.lower),
      upper: new Float64Array(this.upper),
      rowLower: new Float64Array(this.rowLower),
      rowUpper: new Float64Array(this.rowUpper),
      ...this.#compress(),
    };
  }

  #compress(): Pick<Program, "columnStart" | "rowIndex" | "values"> {
    const { size, row, column, value } = this.entries;
    const first = new Int32Array(this.objective.length).fill(-1);
    const next = new Int32Array(size);
    for (let e = size - 1; e >= 0; e--) {
      next[e] = first[column[e]];
      first[column[e]] = e;
    }
    const columnStart = new Int32Array(first.length + 1);
    const rowIndex = new Int32Array(size);
    const values = new Float64Array(size);
    const total = new Float64Array(this.rowLower.length);
    let count = 0;
    for (let j = 0; j < first.length; j++) {
      for (let e = first[j]; e >= 0; e = next[e]) total[row[e]] += value[e];
      for (let e = first[j]; e >= 0; e = next[e]) {
        if (total[row[e]] === 0) continue;
        rowIndex[count] = row[e];
        values[count++] = total[row[e]];
        total[row[e]] = 0;
      }
      columnStart[j + 1] = count;
    }
    return { columnStart, rowIndex: rowIndex.subarray(0, count), values: values.subarray(0, count) };
  }
}
