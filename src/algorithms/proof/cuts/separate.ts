/** One round of separation: all families of cuts are tried, and the most efficacious that are not parallel are kept. */

import { indicesWhere, sequence, sortBy, tabulate } from "../../../base/arrays.js";
import type { Random } from "../../../base/random.js";
import type { Task, Work } from "../../../base/work.js";
import type { WarmEngine } from "../../../lp/simplex/warm.js";
import type { Run } from "../../run/run.js";
import type { Cut, IntegerProgram } from "../integer-program.js";
import { LOAD, SET } from "../integer-program.js";
import { knapsackCuts } from "./knapsack-cuts.js";
import { Aggregation } from "./mir.js";
import { zeroHalfCuts } from "./zero-half.js";

const MAX_TABLEAU_ROWS = 60;
/** A round adds at most this many cuts. */
const MAX_CUTS = 100;
/** The cuts of a round may have this many nonzeros. */
const MIN_ENTRIES = 2000;
/** They may also have this fraction of the program's nonzeros. */
const ENTRY_FRACTION = 0.3;
/** A cut needs at least this fraction of the best cut's efficacy. */
const MIN_RELATIVE_EFFICACY = 0.1;
/** Its cosine with each cut that is already taken must be at most this. */
const MAX_COSINE = 0.8;
/** A column this near to an integer gives no useful Gomory cut. */
const MIN_FRACTION = 0.02;

/** Gomory's mixed-integer cuts: the rounding of a fractional column's row of the tableau. */
function* gomoryCuts(sums: Aggregation, engine: WarmEngine, random: Random, offer: (cut: Cut | null) => void): Task {
  const { point, integer, work } = sums;
  const fraction = point.map((value) => Math.min(value, 1 - value));
  const columns = sortBy(
    indicesWhere(point.length, (column) => fraction[column] > MIN_FRACTION && integer.kind[column] !== LOAD),
    fraction.map((distance, column) => -distance * (1 + random.unit()) - +(integer.kind[column] === SET) / 4),
  );
  for (const column of columns.subarray(0, MAX_TABLEAU_ROWS)) {
    if (!engine.readInverseRow(column, sums.weights)) continue;
    sums.addUp();
    offer(sums.round(1));
    if (work.due()) yield;
  }
}

export function* separate(
  integer: IntegerProgram,
  engine: WarmEngine,
  point: Float64Array,
  { work, random }: Pick<Run, "work" | "random">,
): Task<Cut[]> {
  const sums = new Aggregation(integer, point, work);
  const found: Cut[] = [];
  const offer = (cut: Cut | null): void => void (cut && found.push(cut));
  yield* knapsackCuts(sums, offer);
  yield* zeroHalfCuts(sums, random, offer);
  yield* gomoryCuts(sums, engine, random, offer);
  return select(found, integer, point, work);
}

/**
 * Takes the cuts in order of efficacy, with a preference for sparse ones, and skips any that is nearly parallel to one
 * taken.
 */
function select(
  cuts: readonly Cut[],
  { program, rows, defines }: IntegerProgram,
  point: Float64Array,
  work: Work,
): Cut[] {
  const { upper } = program;
  const norm = tabulate(cuts.length, (at) =>
    Math.sqrt(
      cuts[at].value.reduce((total, coefficient, e) => total + (coefficient * upper[cuts[at].index[e]]) ** 2, 0),
    ),
  );
  const efficacy = norm.map((length, at) => {
    const { index, value, rhs } = cuts[at];
    return (
      value.reduce((excess, entry, e) => excess + entry * point[index[e]], -rhs) / length / Math.sqrt(index.length)
    );
  });
  const taken: number[] = [];
  const dense = new Float64Array(point.length);
  let entriesLeft = ENTRY_FRACTION * rows.start[defines.length] + MIN_ENTRIES;
  for (const at of sortBy(sequence(cuts.length), efficacy).reverse()) {
    if (entriesLeft < 0 || taken.length === MAX_CUTS || efficacy[at] < MIN_RELATIVE_EFFICACY * efficacy[taken[0]])
      break;
    const { index, value } = cuts[at];
    for (let e = 0; e < index.length; e++) dense[index[e]] = (value[e] * upper[index[e]] ** 2) / norm[at];
    const isParallel = (other: number): boolean => {
      const { index: columns, value: entries } = cuts[other];
      let product = 0;
      for (let e = 0; e < columns.length; e++) product += entries[e] * dense[columns[e]];
      work.done += columns.length;
      return product > MAX_COSINE * norm[other];
    };
    if (!taken.some(isParallel)) {
      taken.push(at);
      entriesLeft -= index.length;
    }
    for (const column of index) dense[column] = 0;
  }
  return taken.map((at) => cuts[at]);
}
