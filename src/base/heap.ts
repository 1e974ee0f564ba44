/** A binary max-heap of indices, sized once. */
export class MaxHeap {
  size = 0;
  private readonly keys: Float64Array;
  private readonly values: Int32Array;

  constructor(capacity: number) {
    this.keys = new Float64Array(capacity);
    this.values = new Int32Array(capacity);
  }

  get topKey(): number {
    return this.size > 0 ? this.keys[0] : -Infinity;
  }

  /** This heap, or a copy of it if that is needed to hold `capacity` entries. */
  withRoom(capacity: number): MaxHeap {
    if (capacity <= this.keys.length) return this;
    const larger = new MaxHeap(2 * capacity);
    larger.keys.set(this.keys);
    larger.values.set(this.values);
    larger.size = this.size;
    return larger;
  }

  push(value: number, key: number): void {
    this.#rise(this.size++, value, key);
  }

  pop(): number {
    const { keys, values } = this;
    const top = values[0];
    const size = --this.size;
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size) child += +(keys[child + 1] > keys[child]);
      keys[at] = keys[child];
      values[at] = values[child];
      at = child;
    }
    this.#rise(at, values[size], keys[size]);
    return top;
  }

  #rise(from: number, value: number, key: number): void {
    const { keys, values } = this;
    let at = from;
    for (; at > 0 && keys[(at - 1) >> 1] < key; at = (at - 1) >> 1) {
      keys[at] = keys[(at - 1) >> 1];
      values[at] = values[(at - 1) >> 1];
    }
    keys[at] = key;
    values[at] = value;
  }
}
