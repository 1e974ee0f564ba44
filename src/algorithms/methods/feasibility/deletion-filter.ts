/** A deletion filter (Chinneck and Dravnieks, 1991), which first tries to leave out large blocks of a conflict. */

import type { Task, Work } from "../../../base/work.js";

/** Returns a part of `conflict` that still fails. It is minimal unless `allowance` runs out or `stillFails` gives up on a part. */
export function* shrinkConflict(
  first: Int32Array,
  stillFails: (rest: Int32Array) => Task<boolean>,
  work: Work,
  allowance: number,
): Task<Int32Array> {
  const giveUpAt = work.done + allowance;
  let conflict = first;
  for (let size = Math.ceil(conflict.length / 2); size >= 1; size = size === 1 ? 0 : Math.ceil(size / 2)) {
    for (let at = 0; at < conflict.length && work.done < giveUpAt; ) {
      const rest = conflict.filter((_, place) => place < at || place >= at + size);
      if (yield* stillFails(rest)) conflict = rest;
      else at += size;
    }
  }
  return conflict;
}
