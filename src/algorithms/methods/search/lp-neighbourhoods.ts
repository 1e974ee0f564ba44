/**
 * Neighbourhoods of the LP's optimum, after RENS (Berthold, 2014) and RINS (Danna, Rothberg and Le Pape, 2005). Under tight side rows,
 * almost every exchange breaks one, but the LP keeps them all and has few fractional sets. So most sets are fixed as the LP or the
 * incumbent has them, and a tree decides the others.
 */

import { indicesWhere, largest, sortBy, tabulate } from "../../../base/arrays.js";
import { isFractional } from "../../../mip/tolerances.js";
import type { Problem } from "../../../model/problem.js";
import type { Method } from "../../engine/method.js";
import type { Run } from "../../engine/run.js";
import { kindsOf } from "../../formulations/counts/kinds.js";
import { openRoot } from "../../formulations/sets/first-root.js";
import type { SetRoot } from "../../formulations/sets/program.js";
import { type Core, MIN_SETS_FOR_CORES, searchCores } from "./core-search.js";

/** The first core frees this many sets beside the fractional ones. */
const FIRST_SIZE = 30;
/** Where sets overlap, the other searches do better unless the side rows have this many sets on average. */
const DENSE_ROW = 20;
/** Each reduced cost is raised by this fraction of the gap for each freed set, so that cores differ. */
const NOISE = 0.3;
/** Around the LP's optimum alone, the noise only breaks ties. */
const TIE_BREAKING_NOISE = 1e-6;
/** The LP's count of copies may lie this far below the whole number that it stands for. */
const COUNT_TOLERANCE = 1e-6;

export const lpNeighbourhoods: Method = {
  name: "LP neighbourhood search",
  phase: "search",
  needs: ["one row for each item"],
  appliesTo: ({ problem: { sideRows, setCount, disjoint } }) =>
    sideRows.count > 0 &&
    setCount >= MIN_SETS_FOR_CORES &&
    (disjoint || (sideRows.addLocked.includes(1) && sideRows.bySet.index.length >= DENSE_ROW * sideRows.count)),
  *start(whole, run) {
    const opened = yield* openRoot(whole, run, () => {});
    if (!opened) return;
    const { problem, root } = opened;
    run.incumbent.tighten(root.bound);
    const point = withWholeBundles(problem, root.point);
    yield* searchCores(problem, run, FIRST_SIZE, (size) => coreNear({ ...root, point }, problem, size, run));
  },
};

/** The same shares of each kind, given to its largest bundles that they fill. The smaller ones then allow the counts nearby. */
function withWholeBundles(problem: Problem, point: Float64Array): Float64Array {
  const { copies } = problem;
  const shares = point.slice();
  for (const sets of largest(copies) > 1 ? kindsOf(problem) : []) {
    let left = sets.reduce((count, j) => count + copies[j] * point[j], 0);
    for (const j of sets) {
      shares[j] = copies[j] <= left + COUNT_TOLERANCE ? 1 : copies[j] === 1 ? Math.max(0, left) : 0;
      left -= shares[j] * copies[j];
    }
  }
  return shares;
}

/** Frees the fractional sets, and `size` more. An incumbent that is far from the LP's optimum is passed over. */
function coreNear(
  { point, reduced, bound }: SetRoot,
  problem: Problem,
  size: number,
  { incumbent, random }: Run,
): Core {
  const { setCount, usable, required, copies } = problem;
  const open = indicesWhere(setCount, (j) => usable[j] === 1 && !required[j]);
  const best = incumbent.bestIn(problem);
  const differs = (j: number): boolean => point[j] > 0.5 !== best[j] >= 0;
  const isNear = open.filter(differs).length < 2 * size;
  const noise = isNear ? (NOISE * (bound - incumbent.objective)) / size : TIE_BREAKING_NOISE;
  const reluctance = tabulate(setCount, (j) => {
    if (isFractional(point[j])) return -2;
    return random.unit() * (isNear && differs(j) ? -1 : Math.abs(reduced[j]) + noise * copies[j] ** 2);
  });
  const fractionalCount = open.filter((j) => isFractional(point[j])).length;
  return {
    freed: sortBy(open, reluctance).subarray(0, fractionalCount + size),
    isChosen: (j) => required[j] === 1 || (isNear ? best[j] >= 0 : point[j] > 0.5),
  };
}
