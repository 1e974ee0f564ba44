/** Disjoint sets with union by size and path halving. */
export class UnionFind {
  /** The parent, or minus the size at a root. */
  private readonly parent: Int32Array;

  constructor(count: number) {
    this.parent = new Int32Array(count).fill(-1);
  }

  find(node: number): number {
    const { parent } = this;
    let at = node;
    while (parent[at] >= 0) {
      if (parent[parent[at]] >= 0) parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  sizeOf(root: number): number {
    return -this.parent[root];
  }

  /** Returns false if the two were joined already. */
  union(a: number, b: number): boolean {
    const [rootA, rootB] = [this.find(a), this.find(b)];
    if (rootA === rootB) return false;
    const [large, small] = this.parent[rootA] <= this.parent[rootB] ? [rootA, rootB] : [rootB, rootA];
    this.parent[large] += this.parent[small];
    this.parent[small] = large;
    return true;
  }
}
