/** Helpers over typed arrays. */

/** Rows of varying length: row r is `index[start[r]]` … `index[start[r + 1] − 1]`. */
export interface Rows {
  readonly start: Int32Array;
  readonly index: Int32Array;
}

export function sequence(count: number): Int32Array {
  const values = new Int32Array(count);
  for (let i = 0; i < count; i++) values[i] = i;
  return values;
}

/** The indices below `count` that pass `test`, ascending. */
export function indicesWhere(count: number, test: (index: number) => boolean): Int32Array {
  const found = new Int32Array(count);
  let size = 0;
  for (let i = 0; i < count; i++) if (test(i)) found[size++] = i;
  return found.slice(0, size);
}

export function tabulate(count: number, valueAt: (index: number) => number): Float64Array {
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) values[i] = valueAt(i);
  return values;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** The largest value, or 0 if that is larger. */
export function largest(values: ArrayLike<number>): number {
  let max = 0;
  for (let i = 0; i < values.length; i++) if (values[i] > max) max = values[i];
  return max;
}

export function greatestCommonDivisor(values: ArrayLike<number>): number {
  let divisor = 0;
  for (let i = 0; i < values.length && divisor !== 1; i++) {
    for (let rest = values[i]; rest > 0; ) {
      const next = divisor % rest;
      divisor = rest;
      rest = next;
    }
  }
  return divisor || 1;
}

/** The first position in `from` … `to` of an ascending array whose value is at least `value`, or `to`. */
export function firstAtLeast(sorted: Float64Array | Int32Array, value: number, from = 0, to = sorted.length): number {
  let low = from;
  let high = to;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A copy of `array` with room for at least `size` entries, or `array` itself if it has that room. */
export function withRoom<T extends Int32Array | Float64Array>(array: T, size: number): T {
  if (size <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.max(size, 2 * array.length));
  larger.set(array);
  return larger;
}

/** For each column, the rows that hold it, ascending. `buffer` is an array of the right size to reuse. */
export function transpose({ start, index }: Rows, columnCount: number, buffer?: Int32Array): Rows {
  const rowCount = start.length - 1;
  const columnStart = new Int32Array(columnCount + 2);
  for (let e = 0; e < start[rowCount]; e++) columnStart[index[e] + 2]++;
  for (let c = 0; c < columnCount; c++) columnStart[c + 2] += columnStart[c + 1];
  const rows = buffer ?? new Int32Array(start[rowCount]);
  for (let r = 0; r < rowCount; r++) {
    for (let e = start[r]; e < start[r + 1]; e++) rows[columnStart[index[e] + 1]++] = r;
  }
  return { start: columnStart.subarray(0, columnCount + 1), index: rows };
}

/**
 * Sorts `indices` in place by ascending `key[index]`, keeping the order of ties. A merge sort that moves the keys
 * along.
 */
export function sortBy(indices: Int32Array, key: ArrayLike<number>): Int32Array {
  const count = indices.length;
  let from = { indices, keys: new Float64Array(count) };
  let to: typeof from = { indices: new Int32Array(count), keys: new Float64Array(count) };
  for (let i = 0; i < count; i++) from.keys[i] = key[indices[i]];
  for (let width = 1; width < count; width *= 2) {
    mergeRuns(from.indices, from.keys, to.indices, to.keys, width);
    [from, to] = [to, from];
  }
  if (from.indices !== indices) indices.set(from.indices);
  return indices;
}

function mergeRuns(
  from: Int32Array,
  fromKeys: Float64Array,
  to: Int32Array,
  toKeys: Float64Array,
  width: number,
): void {
  const count = from.length;
  for (let out = 0; out < count; ) {
    const middle = Math.min(out + width, count);
    const end = Math.min(middle + width, count);
    for (let left = out, right = middle; out < end; out++) {
      const next = right === end || (left < middle && fromKeys[left] <= fromKeys[right]) ? left++ : right++;
      to[out] = from[next];
      toKeys[out] = fromKeys[next];
    }
  }
}

/** A set of small integers with constant-time add, delete and random access. */
export class IndexSet {
  size = 0;
  readonly values: Int32Array;
  private readonly position: Int32Array;

  constructor(limit: number) {
    this.values = new Int32Array(limit);
    this.position = new Int32Array(limit).fill(-1);
  }

  has(value: number): boolean {
    return this.position[value] >= 0;
  }

  add(value: number): void {
    if (this.position[value] >= 0) return;
    this.position[value] = this.size;
    this.values[this.size++] = value;
  }

  delete(value: number): void {
    const at = this.position[value];
    if (at < 0) return;
    const last = this.values[--this.size];
    this.values[at] = last;
    this.position[last] = at;
    this.position[value] = -1;
  }

  /** Exchanges two places in `values`. */
  swap(a: number, b: number): void {
    const { values, position } = this;
    const value = values[a];
    values[a] = values[b];
    values[b] = value;
    position[values[a]] = a;
    position[value] = b;
  }
}

// The next two loops are unrolled, because V8 checks each typed array once in every iteration of a loop.

/** Adds `amount` to each of `totals` that the row names. */
export function addToRow(totals: Float64Array, { start, index }: Rows, row: number, amount: number): void {
  const end = start[row + 1];
  let e = start[row];
  for (; e + 3 < end; e += 4) {
    totals[index[e]] += amount;
    totals[index[e + 1]] += amount;
    totals[index[e + 2]] += amount;
    totals[index[e + 3]] += amount;
  }
  for (; e < end; e++) totals[index[e]] += amount;
}

/** The sum of the `values` that the row names. */
export function sumOfRow(values: Float64Array, { start, index }: Rows, row: number): number {
  const end = start[row + 1];
  let e = start[row];
  let total = 0;
  for (; e + 3 < end; e += 4)
    total += values[index[e]] + values[index[e + 1]] + (values[index[e + 2]] + values[index[e + 3]]);
  for (; e < end; e++) total += values[index[e]];
  return total;
}

/** The listed rows, in that order. */
export function selectRows({ start, index }: Rows, rows: Int32Array): Rows {
  const newStart = new Int32Array(rows.length + 1);
  for (let at = 0; at < rows.length; at++) newStart[at + 1] = newStart[at] + start[rows[at] + 1] - start[rows[at]];
  const newIndex = new Int32Array(newStart[rows.length]);
  for (let at = 0, size = 0; at < rows.length; at++)
    for (let e = start[rows[at]]; e < start[rows[at] + 1]; e++) newIndex[size++] = index[e];
  return { start: newStart, index: newIndex };
}

/** Rows in which each entry has an amount. */
export interface AmountRows extends Rows {
  readonly amount: Float64Array;
}

/** The listed rows with their amounts, in that order. */
export function selectAmountRows(all: AmountRows, rows: Int32Array): AmountRows {
  const { start, index } = selectRows(all, rows);
  const amount = new Float64Array(index.length);
  for (let at = 0, size = 0; at < rows.length; at++)
    for (let e = all.start[rows[at]]; e < all.start[rows[at] + 1]; e++) amount[size++] = all.amount[e];
  return { start, index, amount };
}

export function emptyRows(count: number): AmountRows {
  return { start: new Int32Array(count + 1), index: new Int32Array(0), amount: new Float64Array(0) };
}

export function rowOf({ start, index }: Rows, row: number): Int32Array {
  return index.subarray(start[row], start[row + 1]);
}

/** For each value below `count`, the positions that hold it, ascending. */
export function positionsBy(values: Int32Array, count: number): Rows {
  return transpose({ start: sequence(values.length + 1), index: values }, count);
}
