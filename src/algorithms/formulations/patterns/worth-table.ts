/**
 * A bound for pricing from one resource: the best worth of each suffix of the sets within each room. Uses are rounded down to the
 * table's unit, so the table is an upper bound for any capacity, and exact for small ones.
 */

const MAX_COLUMNS = 2048;

export class WorthTable {
  private readonly unit: number;
  private readonly width: number;
  private readonly table: Float64Array;
  /** By place: its row of the table. Sets without a positive worth share the next one's. */
  private readonly rowOf: Int32Array;

  /** `use` is by place in the order of the search. No room is above `maxRoom`. */
  constructor(
    readonly resource: number,
    readonly use: Float64Array,
    maxRoom: number,
  ) {
    this.unit = Math.max(1, Math.ceil(maxRoom / MAX_COLUMNS));
    this.width = Math.floor(maxRoom / this.unit) + 1;
    this.table = new Float64Array((use.length + 1) * this.width);
    this.rowOf = new Int32Array(use.length + 1);
  }

  /** Returns the work done. */
  fill(worth: Float64Array): number {
    const { table, width, rowOf } = this;
    let row = 0;
    for (let at = worth.length - 1; at >= 0; at--) {
      const gain = worth[at];
      if (gain > 0) {
        const size = Math.floor(this.use[at] / this.unit);
        table.copyWithin(row + width, row, row + width);
        for (let from = row, to = row + width + size, end = row + 2 * width; to < end; from++, to++) {
          if (table[from] + gain > table[to]) table[to] = table[from] + gain;
        }
        row += width;
      }
      rowOf[at] = row;
    }
    return row + 10 * worth.length;
  }

  /** The most that the sets from this place on could be worth within the room. */
  best(at: number, room: number): number {
    return this.table[this.rowOf[at] + Math.floor(room / this.unit)];
  }
}
