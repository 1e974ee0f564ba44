/** Lists of indices, such as the sets of a selection, and the values at them. */

import { indicesWhere, tabulate } from "../base/arrays.js";

/** The sets that an assignment puts somewhere, ascending. */
export function chosenIn(assignment: Int32Array): Int32Array {
  return indicesWhere(assignment.length, (j) => assignment[j] >= 0);
}

/** The indices whose flag is 1, ascending. */
export function flaggedIn(flags: Uint8Array): Int32Array {
  return indicesWhere(flags.length, (at) => flags[at] === 1);
}

export function valuesAt(values: ArrayLike<number>, indices: ArrayLike<number>): Float64Array {
  return tabulate(indices.length, (at) => values[indices[at]]);
}

export function sumAt(values: ArrayLike<number>, indices: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < indices.length; at++) total += values[indices[at]];
  return total;
}
