import { withRoom } from "../../base/arrays.js";

/** Sparse rows or columns in one pool, each able to grow: a line that runs out of room moves to the pool's end. */
export class Lines {
  readonly start: Int32Array;
  readonly end: Int32Array;
  readonly limit: Int32Array;
  index = new Int32Array(64);
  value = new Float64Array(64);
  used = 0;

  constructor(count: number) {
    this.start = new Int32Array(count);
    this.end = new Int32Array(count);
    this.limit = new Int32Array(count);
  }

  /** Frees the pool. Each line must be opened again before use. */
  reset(): void {
    this.used = 0;
  }

  /** Empties a line and gives it room for `room` entries. */
  open(line: number, room: number): void {
    this.start[line] = this.used;
    this.end[line] = this.used;
    this.used += room;
    this.limit[line] = this.used;
    if (this.used > this.index.length) {
      this.index = withRoom(this.index, this.used);
      this.value = withRoom(this.value, this.used);
    }
  }

  length(line: number): number {
    return this.end[line] - this.start[line];
  }

  push(line: number, at: number, value: number): void {
    if (this.end[line] === this.limit[line]) this.#relocate(line);
    const e = this.end[line]++;
    this.index[e] = at;
    this.value[e] = value;
  }

  /** Where the line keeps its entry `at`, which must exist. */
  find(line: number, at: number): number {
    const { index } = this;
    let e = this.end[line] - 1;
    while (index[e] !== at) e--;
    return e;
  }

  /** Deletes the entry `at`, which must exist, and returns its value. */
  take(line: number, at: number): number {
    const e = this.find(line, at);
    const value = this.value[e];
    const last = --this.end[line];
    this.index[e] = this.index[last];
    this.value[e] = this.value[last];
    return value;
  }

  #relocate(line: number): void {
    const from = this.start[line];
    const length = this.length(line);
    this.open(line, 2 * length + 4);
    const { index, value } = this;
    const to = this.start[line];
    for (let e = 0; e < length; e++) {
      index[to + e] = index[from + e];
      value[to + e] = value[from + e];
    }
    this.end[line] = to + length;
  }
}

/** x −= `amount` × a sparse line. Unrolled, because V8 checks each typed array once in every iteration of a loop. */
export function subtractLine(
  x: Float64Array,
  amount: number,
  index: Int32Array,
  value: Float64Array,
  from: number,
  to: number,
): void {
  let e = from;
  for (; e + 3 < to; e += 4) {
    x[index[e]] -= amount * value[e];
    x[index[e + 1]] -= amount * value[e + 1];
    x[index[e + 2]] -= amount * value[e + 2];
    x[index[e + 3]] -= amount * value[e + 3];
  }
  for (; e < to; e++) x[index[e]] -= amount * value[e];
}
