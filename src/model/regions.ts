/** Groups sets that overlap into compact regions, by growing each region breadth-first from a seed. */

import type { Rows } from "../base/arrays.js";

/**
 * By region: its sets, in the order in which they were reached. A region has `size` sets unless its part of the graph
 * runs out first. Each seed is taken from the border of earlier regions, so neighbouring regions are near in the list too.
 */
export function growRegions(covers: Rows, coveredBy: Rows, size: number): Rows {
  const setCount = covers.start.length - 1;
  const order = new Int32Array(setCount);
  const starts = [0];
  const isTaken = new Uint8Array(setCount);
  const isExpanded = new Uint8Array(coveredBy.start.length - 1);
  let count = 0;
  let end = 0;

  /** Takes the free sets that share an item with set j, as long as the region has room. Returns whether it took all. */
  const expand = (j: number): boolean => {
    for (let e = covers.start[j], last = covers.start[j + 1]; e < last; e++) {
      const i = covers.index[e];
      if (isExpanded[i]) continue;
      for (let f = coveredBy.start[i], stop = coveredBy.start[i + 1]; f < stop; f++) {
        const other = coveredBy.index[f];
        if (isTaken[other]) continue;
        if (count === end) return false;
        isTaken[other] = 1;
        order[count++] = other;
      }
      isExpanded[i] = 1;
    }
    return true;
  };

  /** The sets that were taken but not expanded, which lie on the borders. */
  const border: number[] = [];
  for (let nextBorder = 0, nextFree = 0; count < setCount; starts.push(count)) {
    let at = count;
    end = count + 1;
    while (count < end && nextBorder < border.length) if (expand(border[nextBorder])) nextBorder++;
    if (count < end) {
      while (isTaken[nextFree]) nextFree++;
      isTaken[nextFree] = 1;
      order[count++] = nextFree;
    }
    end = at + size;
    while (at < count && expand(order[at])) at++;
    for (; at < count; at++) border.push(order[at]);
  }
  return { start: Int32Array.from(starts), index: order };
}
