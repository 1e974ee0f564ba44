/** Refuses a column with too many different ids, before an entry is made for each. */

import { mix } from "../../base/random.js";
import { enforceSize, SIZE_LIMITS } from "../../check/sizes.js";
import type { Sheet } from "./sheet.js";

/** The hash table has this many slots, which is well above the limit on ids. */
const SLOTS = 2 ** 23;

/** It counts hashes of 52 bits. Two ids that share one are counted once, and the reader then meets the limit itself. */
export function enforceDistinct(sheet: Sheet, column: number, kind: "sets" | "items"): void {
  if (sheet.rowCount <= SIZE_LIMITS[kind]) return;
  const table = new Float64Array(SLOTS);
  for (let row = 0, count = 0; row < sheet.rowCount; row++) {
    const cell = sheet.cell(row, column);
    let low = 1;
    let high = 2;
    for (let at = 0; at < cell.length; at++) {
      low = mix(low ^ cell.charCodeAt(at));
      high = mix(high + low);
    }
    const hash = (high >>> 12) * 2 ** 32 + (low >>> 0) + 1;
    let slot = low & (SLOTS - 1);
    while (table[slot] !== 0 && table[slot] !== hash) slot = (slot + 1) & (SLOTS - 1);
    if (table[slot] === 0) enforceSize(kind, ++count, sheet.name);
    table[slot] = hash;
  }
}
