/**
 * Large neighbourhood search: most of the incumbent is fixed, and branch and cut solves the rest. The candidate sets
 * come in turns from those with good reduced costs, and from those that annealing has ended with.
 */

import { indicesWhere, rowOf, sortBy, tabulate } from "../../../base/arrays.js";
import type { Random } from "../../../base/random.js";
import type { Task } from "../../../base/work.js";
import { effortOf, WORK } from "../../../base/work.js";
import type { Problem } from "../../../model/problem.js";
import { assemble } from "../../../model/problem.js";
import type { Method } from "../../engine/method.js";
import type { Run } from "../../engine/run.js";
import { coreBy, coreOf } from "../../presolve/core.js";
import { presolveSets } from "../../presolve/presolve.js";
import { BinaryCoverage } from "../../state/coverage.js";
import { runBranchAndCut } from "../proof/branch-and-cut.js";

/** The work that one neighbourhood may take. Sizes follow what the tree manages within it. */
const ALLOWANCE = 3e7;
const [GROWTH, SHRINKING] = [1.2, 0.8];
/** The core that candidates are drawn from has at least about this many sets. */
const MIN_CORE = 2000;
/** It also has about this many sets for each chosen one. */
const CORE_A_SET = 5;
/** Neighbourhoods that are drawn from one core. */
const BATCH = 5;

export const largeNeighbourhoodSearch: Method = {
  name: "large neighbourhood search",
  phase: "search",
  needs: ["binary", "overlapping"],
  appliesTo: ({ isPackingFree, isFullCover }) => !isFullCover && isPackingFree,
  start: searchNeighbourhoods,
};

function* searchNeighbourhoods(problem: Problem, run: Run): Task {
  const { incumbent, random } = run;
  let [pricedSize, annealedSize, breadth] = [8, 30, 1];
  for (;;) {
    const coreSize = breadth * Math.max(MIN_CORE, CORE_A_SET * incumbent.chosenCount) * (0.5 + 1.5 * random.unit());
    pricedSize = yield* searchBatch(yield* coreOf(problem, run, coreSize), pricedSize, BATCH, run);
    if (pricedSize >= incumbent.chosenCount) breadth *= 2;
    const timesChosen = tabulate(problem.setCount, (j) => run.hints.timesChosen[problem.origin[j]]);
    annealedSize = yield* searchBatch(yield* coreBy(problem, run, timesChosen, 1), annealedSize, 2, run);
  }
}

/** Tries some neighbourhoods that free about `size` sets. Returns the size to go on with. */
function* searchBatch(core: Problem, firstSize: number, count: number, run: Run): Task<number> {
  const { incumbent, work } = run;
  let size = firstSize;
  for (let n = 0; n < count; n++) {
    const part = neighbourhood(core, size, run);
    if (work.due(6 * core.nonzeroCount + 2 * WORK.sort * core.setCount)) yield;
    const smaller = yield* presolveSets(part, work);
    const effort = yield* effortOf(
      runBranchAndCut(
        smaller,
        { ...run, team: null, thresholds: { ...run.thresholds, maxDivingNonzeros: 0 } },
        () => {},
      ),
      work,
      ALLOWANCE,
    );
    if (effort >= ALLOWANCE) size = Math.max(3, SHRINKING * size);
    else if (size >= incumbent.chosenCount) break;
    else if (effort < ALLOWANCE / 3) size *= GROWTH;
  }
  return size;
}

/** For each freed set, this many may come in. */
const CANDIDATES_A_SET = 20;
/** So that budget can move between regions, this many of the weakest chosen sets are freed too. */
const WEAKEST = 2;
/** This many of the strongest other sets may come in as well. */
const STRONGEST = 10;

/** The problem in which the chosen sets are required, except for about `size` of them in one or two regions. */
function neighbourhood(problem: Problem, size: number, { incumbent, random }: Run): Problem {
  const { coveredBy, setCount, cost, origin } = problem;
  const best = incumbent.bestIn(problem);
  const chosen = indicesWhere(setCount, (j) => best[j] >= 0);
  const { count, owner, score } = new BinaryCoverage(problem, best);
  const isFreed = freeRegions(problem, chosen, size, random);
  const isOpen = new Uint8Array(setCount);
  for (let i = 0; i < count.length; i++)
    if (count[i] === 1 && isFreed[owner[i]]) for (const j of rowOf(coveredBy, i)) isOpen[j] = 1;
  const noisyReducedCost = tabulate(
    setCount,
    (j) => -incumbent.certificate.reducedCost[origin[j]] * (0.2 + random.unit()),
  );
  const near = indicesWhere(setCount, (j) => isOpen[j] === 1);
  for (const j of sortBy(near, noisyReducedCost).subarray(CANDIDATES_A_SET * size)) isOpen[j] = 0;

  const rate = score.map((gain, j) => gain / (cost[j] + 1e-9));
  const others = indicesWhere(setCount, (j) => best[j] < 0);
  for (const j of sortBy(chosen, rate).subarray(0, WEAKEST)) isFreed[j] = 1;
  for (const j of sortBy(others, rate).subarray(-STRONGEST)) isOpen[j] = 1;
  const required = problem.required.map((isRequired, j) => isRequired | +(best[j] >= 0 && !isFreed[j]));
  const excluded = problem.excluded.map((isExcluded, j) => isExcluded | +(best[j] < 0 && !isOpen[j] && !required[j]));
  return assemble({ ...problem, required, excluded }, coveredBy);
}

/** Marks the first chosen sets that breadth-first walks over overlapping sets come to. */
function freeRegions(
  { covers, coveredBy, setCount, itemCount }: Problem,
  chosen: Int32Array,
  size: number,
  random: Random,
): Uint8Array {
  const [isKept, isFreed, isReached] = [setCount, setCount, setCount].map((length) => new Uint8Array(length));
  const isSeen = new Uint8Array(itemCount);
  for (const j of chosen) isKept[j] = 1;
  const regions = 1 + random.below(2);
  for (let region = 1, freed = 0; region <= regions; region++) {
    const queue: number[] = [];
    for (let at = 0; freed < Math.min((size * region) / regions, chosen.length); at++) {
      if (at === queue.length) queue.push(chosen[random.below(chosen.length)]);
      const j = queue[at];
      freed += isKept[j];
      isFreed[j] |= isKept[j];
      isKept[j] = 0;
      for (const i of rowOf(covers, j)) {
        for (let e = coveredBy.start[i]; !isSeen[i] && e < coveredBy.start[i + 1]; e++) {
          if (!isReached[coveredBy.index[e]]) queue.push(coveredBy.index[e]);
          isReached[coveredBy.index[e]] = 1;
        }
        isSeen[i] = 1;
      }
    }
  }
  return isFreed;
}
