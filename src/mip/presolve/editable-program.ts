/**
 * A mixed-integer program that presolve can edit, with the record by which its answers are lifted again. Columns are only
 * ever removed, never rescaled or shifted. A fixed column stays in a row until that row is next compacted.
 */

import { indicesWhere, tabulate } from "../../base/arrays.js";
import { cleanSum, errorOfSum, withoutNoise } from "../../base/rounding-error.js";
import type { Work } from "../../base/work.js";
import { Lines } from "../../lp/simplex/lines.js";
import { columnsOf, type Matrix, transposeMatrix } from "../../lp/simplex/program.js";
import type { DerivedProgram } from "../mixed-program.js";
import { RowWriter } from "../row-writer.js";
import { CANCELLED_IN_PRESOLVE } from "../tolerances.js";

/** column = constant + Σ value × index. */
interface Substitution {
  readonly column: number;
  readonly constant: number;
  readonly index: Int32Array;
  readonly value: Float64Array;
}

export class EditableProgram {
  readonly objective: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly isInteger: Uint8Array;
  /** By column: whether it has been substituted. */
  readonly isGone: Uint8Array;
  /** A row that is removed has no entries and no finite side. */
  readonly rows: Lines;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** By row: the sizes of the terms that have been moved into its sides. Their rounding errors are in those sides. */
  readonly movedSize: Float64Array;
  isInfeasible = false;
  /** The number of reductions so far. */
  changes = 0;
  private offset: number;
  /** By column: the rows that it has been in. Some may no longer hold it. */
  private readonly columns: Lines;
  private readonly substitutions: Substitution[] = [];
  private readonly placeInRow: Int32Array;

  constructor(
    private readonly source: DerivedProgram,
    readonly work: Work,
  ) {
    const { program, isInteger } = source;
    this.objective = program.objective.slice();
    this.offset = program.offset;
    this.lower = program.lower.slice();
    this.upper = program.upper.slice();
    this.isInteger = isInteger.slice();
    this.isGone = new Uint8Array(isInteger.length);
    this.rowLower = program.rowLower.slice();
    this.rowUpper = program.rowUpper.slice();
    this.movedSize = new Float64Array(this.rowLower.length);
    this.columns = linesOf(columnsOf(program));
    this.rows = linesOf(transposeMatrix(columnsOf(program), this.rowLower.length));
    this.placeInRow = new Int32Array(isInteger.length).fill(-1);
    work.done += 10 * program.values.length;
  }

  isFree(column: number): boolean {
    return this.isGone[column] === 0 && this.lower[column] < this.upper[column];
  }

  /** Moves the row's fixed columns into its sides. Returns false if the row has been removed. */
  compact(row: number): boolean {
    const { rows, lower, upper, rowLower, rowUpper } = this;
    if (rowLower[row] === -Infinity && rowUpper[row] === Infinity) {
      rows.end[row] = rows.start[row];
      return false;
    }
    const { index, value } = rows;
    let kept = rows.start[row];
    let shift = 0;
    let lostDigits = 0;
    let size = 0;
    for (let e = kept, end = rows.end[row]; e < end; e++) {
      const column = index[e];
      if (lower[column] === upper[column]) {
        const term = -value[e] * lower[column];
        lostDigits += errorOfSum(shift, term, shift + term);
        shift += term;
        size += Math.abs(term);
      } else if (value[e] !== 0) {
        index[kept] = column;
        value[kept++] = value[e];
      }
    }
    this.work.done += 10 + 3 * rows.length(row);
    rows.end[row] = kept;
    if (size > 0) this.#shiftSides(row, withoutNoise(shift + lostDigits, size), size);
    return true;
  }

  #shiftSides(row: number, amount: number, size = Math.abs(amount)): void {
    this.rowLower[row] = cleanSum(this.rowLower[row], amount);
    this.rowUpper[row] = cleanSum(this.rowUpper[row], amount);
    this.movedSize[row] += size;
  }

  removeRow(row: number): void {
    this.rowLower[row] = -Infinity;
    this.rowUpper[row] = Infinity;
    this.rows.end[row] = this.rows.start[row];
    this.changes++;
  }

  fix(column: number, value: number): void {
    this.lower[column] = value;
    this.upper[column] = value;
    this.changes++;
  }

  /** Compacts the rows that hold the column, and lists them. */
  rowsOf(column: number): Set<number> {
    const { columns } = this;
    const found = new Set<number>();
    for (let e = columns.start[column]; e < columns.end[column]; e++) {
      const row = columns.index[e];
      if (this.compact(row) && this.entry(row, column) !== 0) found.add(row);
    }
    return found;
  }

  entry(row: number, column: number): number {
    const { start, end, index, value } = this.rows;
    for (let e = start[row]; e < end[row]; e++) if (index[e] === column) return value[e];
    return 0;
  }

  /** Replaces a free column by constant + Σ value × index, in every row and in the objective. Its bounds are forgotten. */
  substitute(substitution: Substitution): void {
    const { column, constant, index, value } = substitution;
    const { rows, objective, placeInRow } = this;
    for (const row of this.rowsOf(column)) {
      const weight = rows.take(row, column);
      this.#shiftSides(row, -weight * constant);
      for (let e = rows.start[row]; e < rows.end[row]; e++) placeInRow[rows.index[e]] = e - rows.start[row];
      for (let at = 0; at < index.length; at++) {
        const amount = weight * value[at];
        if (placeInRow[index[at]] < 0) {
          rows.push(row, index[at], amount);
          this.columns.push(index[at], row, 0);
        } else {
          const e = rows.start[row] + placeInRow[index[at]];
          rows.value[e] = cancellingSum(rows.value[e], amount);
        }
      }
      for (let e = rows.start[row]; e < rows.end[row]; e++) placeInRow[rows.index[e]] = -1;
    }
    for (let at = 0; at < index.length; at++)
      objective[index[at]] = cancellingSum(objective[index[at]], objective[column] * value[at]);
    this.offset += objective[column] * constant;
    this.isGone[column] = 1;
    this.substitutions.push(substitution);
    this.changes++;
  }

  /** The program as it stands. `kept` lists the columns that are its own. */
  build(): DerivedProgram & { readonly rows: Matrix; readonly kept: Int32Array } {
    const { rows, source, isGone } = this;
    const kept = indicesWhere(isGone.length, (column) => this.isFree(column));
    const placeOf = new Int32Array(isGone.length);
    for (let at = 0; at < kept.length; at++) placeOf[kept[at]] = at;
    const writer = new RowWriter();
    for (let row = 0; row < this.rowLower.length; row++) {
      if (!this.compact(row) || rows.length(row) === 0) continue;
      for (let e = rows.start[row]; e < rows.end[row]; e++) writer.add(placeOf[rows.index[e]], rows.value[e]);
      writer.endRow(this.rowUpper[row], this.rowLower[row]);
    }
    let { offset } = this;
    const fixedValues = this.lower.map((bound, column) => (isGone[column] || this.isFree(column) ? 0 : bound));
    for (let column = 0; column < isGone.length; column++) offset += this.objective[column] * fixedValues[column];
    const ofKept = (all: Float64Array): Float64Array => tabulate(kept.length, (at) => all[kept[at]]);
    const substitutions = this.substitutions.slice().reverse();
    return {
      ...writer.build({
        objective: ofKept(this.objective),
        offset,
        lower: ofKept(this.lower),
        upper: ofKept(this.upper),
      }),
      isInteger: Uint8Array.from(kept, (column) => this.isInteger[column]),
      origin: kept.map((column) => source.origin[column]),
      kept,
      lift(values) {
        const all = fixedValues.slice();
        for (let at = 0; at < kept.length; at++) all[kept[at]] = values[at];
        for (const { column, constant, index, value } of substitutions) {
          all[column] = constant;
          for (let at = 0; at < index.length; at++) all[column] += value[at] * all[index[at]];
        }
        return source.lift(all);
      },
    };
  }
}

function cancellingSum(a: number, b: number): number {
  return Math.abs(a + b) <= CANCELLED_IN_PRESOLVE * Math.abs(a) ? 0 : cleanSum(a, b);
}

function linesOf({ start, index, value }: Matrix): Lines {
  const lines = new Lines(start.length - 1);
  for (let line = 0; line + 1 < start.length; line++) {
    lines.open(line, start[line + 1] - start[line]);
    lines.end[line] = start[line + 1];
  }
  lines.index.set(index);
  lines.value.set(value);
  return lines;
}
