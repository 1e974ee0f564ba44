/** Chooses a round's cuts: the most efficacious, with a preference for sparse ones, and no two that are nearly parallel. */

import { sequence, sortBy } from "../../base/arrays.js";
import type { Work } from "../../base/work.js";
import type { Cut, Formulation } from "./formulation.js";

export interface CutSelection {
  /** By column: the length of a typical step in it. Distances are measured in these units. */
  readonly columnScale: Float64Array;
  /** A round adds at most this many cuts. */
  readonly maxCuts: number;
  /** A cut needs at least this fraction of the best cut's efficacy. */
  readonly minRelativeEfficacy: number;
}

/** The cuts of a round may have this many nonzeros. */
const MIN_ENTRIES = 2000;
/** They may also have this fraction of the model's nonzeros. */
const ENTRY_FRACTION = 0.3;
/** A cut's cosine with each cut that is already taken must be at most this. */
const MAX_COSINE = 0.8;

export function selectCuts(
  cuts: readonly Cut[],
  { rows, modelRowCount }: Formulation,
  point: Float64Array,
  { columnScale, maxCuts, minRelativeEfficacy }: CutSelection,
  work: Work,
): Cut[] {
  const norm = new Float64Array(cuts.length);
  const efficacy = new Float64Array(cuts.length);
  for (let at = 0; at < cuts.length; at++) {
    const { index, value, rhs } = cuts[at];
    let squares = 0;
    let excess = -rhs;
    for (let e = 0; e < index.length; e++) {
      squares += (value[e] * columnScale[index[e]]) ** 2;
      excess += value[e] * point[index[e]];
    }
    norm[at] = Math.sqrt(squares);
    efficacy[at] = excess / norm[at] / Math.sqrt(index.length);
  }
  const taken: number[] = [];
  const dense = new Float64Array(point.length);
  const isParallel = (other: number): boolean => {
    const { index, value } = cuts[other];
    let product = 0;
    for (let e = 0; e < index.length; e++) product += value[e] * dense[index[e]];
    work.done += index.length;
    return product > MAX_COSINE * norm[other];
  };
  let entriesLeft = ENTRY_FRACTION * rows.start[modelRowCount] + MIN_ENTRIES;
  for (const at of sortBy(sequence(cuts.length), efficacy).reverse()) {
    if (entriesLeft < 0 || taken.length === maxCuts || efficacy[at] < minRelativeEfficacy * efficacy[taken[0]]) break;
    const { index, value } = cuts[at];
    for (let e = 0; e < index.length; e++) dense[index[e]] = (value[e] * columnScale[index[e]] ** 2) / norm[at];
    if (!taken.some(isParallel)) {
      taken.push(at);
      entriesLeft -= index.length;
    }
    for (let e = 0; e < index.length; e++) dense[index[e]] = 0;
  }
  return taken.map((at) => cuts[at]);
}
