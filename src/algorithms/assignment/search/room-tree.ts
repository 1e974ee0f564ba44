/** Finds the first of many slots that has room, by a tree over their free amounts. Each inner node holds the most that any slot below it has free. */

/** It looks at this many resources, and gives up after this many nodes. With one resource, it never needs that many. */
const MAX_RESOURCES = 3;
const MAX_VISITS = 400;

export class RoomTree {
  /** The nodes that the last search has looked at. */
  visits = 0;
  private leaves = 1;
  /** By node × `width` + resource. The root is node 1. */
  private free: Float64Array;
  private readonly width: number;

  constructor(private readonly resourceCount: number) {
    this.width = Math.min(MAX_RESOURCES, resourceCount);
    this.free = new Float64Array(2 * this.width).fill(-Infinity);
  }

  /** Takes the free amounts of the slot at a position from `slack`, which is by slot and resource. */
  update(position: number, slack: Float64Array, slot: number): void {
    while (position >= this.leaves) this.#grow();
    const { free, width } = this;
    for (let r = 0; r < width; r++) free[(this.leaves + position) * width + r] = slack[slot * this.resourceCount + r];
    for (let node = (this.leaves + position) >> 1; node >= 1; node >>= 1) this.#refresh(node);
  }

  #refresh(node: number): void {
    const { free, width } = this;
    for (let r = 0; r < width; r++)
      free[node * width + r] = Math.max(free[2 * node * width + r], free[(2 * node + 1) * width + r]);
  }

  #grow(): void {
    const { free, width, leaves } = this;
    this.free = new Float64Array(4 * leaves * width).fill(-Infinity);
    this.free.set(free.subarray(leaves * width), 2 * leaves * width);
    this.leaves *= 2;
    for (let node = this.leaves - 1; node >= 1; node--) this.#refresh(node);
  }

  /** The first position that has `need` free, by resource, and that passes the test, or −1. */
  find(need: Float64Array, fits: (position: number) => boolean): number {
    const { free, width, leaves } = this;
    this.visits = 0;
    for (let node = 1; node > 0 && this.visits < MAX_VISITS; this.visits++) {
      let hasRoom = true;
      for (let r = 0; r < width && hasRoom; r++) hasRoom = free[node * width + r] >= need[r];
      if (hasRoom && node < leaves) node *= 2;
      else if (hasRoom && fits(node - leaves)) return node - leaves;
      else {
        // On to the next subtree on the right.
        while (node % 2 === 1) node >>= 1;
        if (node > 0) node++;
      }
    }
    return -1;
  }
}
