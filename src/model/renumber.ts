/**
 * Renumbers the sets and items of a large instance so that neighbours are near each other in memory. In the caller's
 * order, nearly every step of a pass over the nonzeros would miss the cache.
 */

import { type Rows, selectAmountRows, selectRows, sequence, transpose } from "../base/arrays.js";
import type { Checked } from "./checked.js";
import { valuesAt } from "./indices.js";
import { growRegions } from "./regions.js";
import { selectItems, selectSets } from "./select.js";

/** With fewer items and sets than this, their arrays stay in the cache whatever their order. */
const MIN_ENTRIES = 50_000;
/** The sets are numbered in compact regions of this many. */
const REGION_SIZE = 1024;

/** By the solver's index: the caller's index. */
export interface Numbering {
  readonly sets: Int32Array;
  readonly items: Int32Array;
}

/** Covers that a reader has found in a spatial order already. They are put into the caller's order only if that is read. */
export class OrderedCovers implements Rows {
  private restored: Rows | null = null;

  constructor(
    readonly ordered: Rows,
    readonly numbering: Numbering,
  ) {}

  get start(): Int32Array {
    return this.#inCallersOrder().start;
  }

  get index(): Int32Array {
    return this.#inCallersOrder().index;
  }

  #inCallersOrder(): Rows {
    if (this.restored) return this.restored;
    const { sets, items } = this.numbering;
    const { start, index } = selectRows(this.ordered, inCallersOrder(sequence(sets.length), sets));
    for (let e = 0; e < index.length; e++) index[e] = items[index[e]];
    // Each set lists its items in the caller's order, as it would in an instance that was written out.
    this.restored = transpose(transpose({ start, index }, items.length), sets.length, index);
    return this.restored;
  }
}

/** It does not ask `instanceof`, which would bring the class into a bundle that has no reader. */
function isOrdered(covers: Rows): covers is OrderedCovers {
  return "numbering" in covers;
}

export interface Renumbered {
  /** The instance in the solver's order. It has no ids. */
  readonly checked: Checked;
  readonly coveredBy?: Rows;
  readonly numbering: Numbering;
}

/** Returns `null` for an instance that would gain nothing. */
export function renumber(checked: Checked, minEntries = MIN_ENTRIES): Renumbered | null {
  const { covers, profit, cost } = checked;
  if (!checked.hasSets || profit.length + cost.length < minEntries) return null;
  const { ordered, numbering, buffer } =
    isOrdered(covers) && !checked.degrees ? { ...covers, buffer: undefined } : orderByRegion(covers, profit.length);
  const { sets, items } = numbering;
  const { degrees } = checked;
  return {
    checked: {
      ...checked,
      ids: null,
      covers: ordered,
      degrees: degrees && {
        coverage: degrees.coverage,
        amount: selectAmountRows({ start: covers.start, index: covers.index, amount: degrees.amount }, sets).amount,
        need: valuesAt(degrees.need, items),
      },
      ...selectSets(checked, sets),
      ...selectItems(checked, items),
    },
    coveredBy: degrees ? undefined : transpose(ordered, profit.length, buffer),
    numbering,
  };
}

/** Finds an order from the overlap of the sets alone. `buffer` is an array as long as the nonzeros that is free for reuse. */
function orderByRegion(covers: Rows, itemCount: number): { ordered: Rows; numbering: Numbering; buffer: Int32Array } {
  const transposed = transpose(covers, itemCount);
  const sets = growRegions(covers, transposed, REGION_SIZE).index;
  const ordered = selectRows(covers, sets);
  return { ordered, numbering: { sets, items: numberByFirstUse(ordered.index, itemCount) }, buffer: transposed.index };
}

/** Replaces each entry of `index` by the rank of its first occurrence. Returns the old number of each new one. */
function numberByFirstUse(index: Int32Array, count: number): Int32Array {
  const rank = new Int32Array(count).fill(-1);
  const old = new Int32Array(count);
  let size = 0;
  for (let e = 0; e < index.length; e++) {
    if (rank[index[e]] < 0) {
      old[size] = index[e];
      rank[index[e]] = size++;
    }
    index[e] = rank[index[e]];
  }
  for (let i = 0; i < count; i++) if (rank[i] < 0) old[size++] = i;
  return old;
}

/** Values by the solver's index, put into the caller's order. */
export function inCallersOrder<T extends Int32Array | Float64Array>(values: T, order: Int32Array | undefined): T {
  if (!order) return values;
  const reordered = values.slice() as T;
  for (let at = 0; at < order.length; at++) reordered[order[at]] = values[at];
  return reordered;
}
