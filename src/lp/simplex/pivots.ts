import { Entries } from "./program.js";

/** The record of a Gaussian elimination on some columns, which are known by their place in the caller's list. */
export class Pivots {
  /** In order: the pivot's row, column and value. */
  readonly sequence = new Entries();
  /** Multipliers: the row they change, the pivot's row, the value. */
  readonly lower = new Entries();
  /** Entries left above the pivots: row, column, value. */
  readonly upper = new Entries();
  /** Each column's pivot row, or −1. */
  readonly rowOf: Int32Array;
  readonly rowDone: Uint8Array;

  constructor(rowCount: number, maxColumns: number) {
    this.rowOf = new Int32Array(maxColumns);
    this.rowDone = new Uint8Array(rowCount);
  }

  reset(columnCount: number): void {
    this.sequence.size = 0;
    this.lower.size = 0;
    this.upper.size = 0;
    this.rowOf.fill(-1, 0, columnCount);
    this.rowDone.fill(0);
  }

  add(row: number, column: number, value: number): void {
    this.sequence.add(row, column, value);
    this.rowOf[column] = row;
    this.rowDone[row] = 1;
  }
}
