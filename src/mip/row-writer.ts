/** Builds maximisations, row by row or from the parts of another. */

import { withRoom } from "../base/arrays.js";
import { type Matrix, type Program, transposeMatrix } from "../lp/simplex/program.js";

export interface ProgramWithRows {
  readonly program: Program;
  /** The same matrix by rows. */
  readonly rows: Matrix;
}

/**
 * The maximisation of `parts`, with `changes`. Programs are made here and never by spreading, because V8 gives each spread
 * a shape of its own, and compiles the simplex anew for each shape that it meets.
 */
export function maximization(parts: Omit<Program, "sense">, changes: Partial<Program> = {}): Program {
  const { objective = parts.objective, offset = parts.offset, lower = parts.lower, upper = parts.upper } = changes;
  const { rowLower, rowUpper, columnStart, rowIndex, values } = parts;
  return { sense: "maximize", objective, offset, lower, upper, rowLower, rowUpper, columnStart, rowIndex, values };
}

/** Collects rows, one entry at a time. */
export class RowWriter {
  private lower: number[] = [];
  private upper: number[] = [];
  private start = [0];
  private index = new Int32Array(1024);
  private value = new Float64Array(1024);
  private size = 0;

  add(column: number, value: number): void {
    if (this.size === this.index.length) {
      this.index = withRoom(this.index, this.size + 1);
      this.value = withRoom(this.value, this.size + 1);
    }
    this.index[this.size] = column;
    this.value[this.size++] = value;
  }

  addAll(columns: Int32Array, values: Float64Array): void {
    this.index = withRoom(this.index, this.size + columns.length);
    this.value = withRoom(this.value, this.size + columns.length);
    this.index.set(columns, this.size);
    this.value.set(values, this.size);
    this.size += columns.length;
  }

  /** Begins with the first `count` rows of a program, and then its rows `others`. */
  copyRows({ program, rows }: ProgramWithRows, count: number, others: Int32Array): void {
    const { start, index, value } = rows;
    this.addAll(index.subarray(0, start[count]), value.subarray(0, start[count]));
    this.start = Array.from(start.subarray(0, count + 1));
    this.lower = Array.from(program.rowLower.subarray(0, count));
    this.upper = Array.from(program.rowUpper.subarray(0, count));
    for (const row of others) {
      this.addAll(index.subarray(start[row], start[row + 1]), value.subarray(start[row], start[row + 1]));
      this.endRow(program.rowUpper[row], program.rowLower[row]);
    }
  }

  endRow(upper: number, lower = -Infinity): void {
    this.lower.push(lower);
    this.upper.push(upper);
    this.start.push(this.size);
  }

  /** The maximisation with the rows so far, over the columns of `columns`. */
  build(columns: Pick<Program, "objective" | "offset" | "lower" | "upper">): ProgramWithRows {
    const { objective, offset, lower, upper } = columns;
    const rows = {
      start: new Int32Array(this.start),
      index: this.index.subarray(0, this.size),
      value: this.value.subarray(0, this.size),
    };
    const { start: columnStart, index: rowIndex, value: values } = transposeMatrix(rows, objective.length);
    const [rowLower, rowUpper] = [new Float64Array(this.lower), new Float64Array(this.upper)];
    const parts = { objective, offset, lower, upper, rowLower, rowUpper, columnStart, rowIndex, values };
    return { rows, program: maximization(parts) };
  }
}
