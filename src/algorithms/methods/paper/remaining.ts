/** The sets that Algorithm 3 has not assigned yet, in GREEDY's order, searchable by cost: a segment tree of minima. */
export class Remaining {
  private readonly leaves: number;
  private readonly min: Float64Array;
  private readonly rankOf: Int32Array;

  constructor(
    readonly order: Int32Array,
    cost: Float64Array,
  ) {
    this.leaves = 2 ** Math.ceil(Math.log2(order.length + 1));
    this.min = new Float64Array(2 * this.leaves).fill(Infinity);
    this.rankOf = new Int32Array(cost.length);
    for (let rank = 0; rank < order.length; rank++) {
      this.min[this.leaves + rank] = cost[order[rank]];
      this.rankOf[order[rank]] = rank;
    }
    for (let node = this.leaves - 1; node > 0; node--) this.#refresh(node);
  }

  /** The first rank from `from` on whose set remains and costs at most `max`, or −1. */
  next(from: number, max: number): number {
    const { min, leaves } = this;
    let node = leaves + from;
    while (min[node] > max) {
      while (node & 1) node >>= 1;
      if (node === 0) return -1;
      node++;
    }
    while (node < leaves) node = min[2 * node] <= max ? 2 * node : 2 * node + 1;
    return node - leaves;
  }

  delete(set: number): void {
    const leaf = this.leaves + this.rankOf[set];
    this.min[leaf] = Infinity;
    for (let node = leaf >> 1; node > 0 && this.#refresh(node); ) node >>= 1;
  }

  #refresh(node: number): boolean {
    const before = this.min[node];
    this.min[node] = Math.min(this.min[2 * node], this.min[2 * node + 1]);
    return this.min[node] !== before;
  }
}
