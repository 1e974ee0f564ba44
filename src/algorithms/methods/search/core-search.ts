/**
 * Core search, a large neighbourhood search for problems that have most of their sets decided by reduced costs, as a reserve
 * has. Each step frees the sets whose reduced costs are nearest to 0 or disagree with the incumbent, with some noise, and
 * branch and cut solves for those.
 */

import { indicesWhere, sortBy, tabulate } from "../../../base/arrays.js";
import { type Task, WORK } from "../../../base/work.js";
import { assemble, type Problem } from "../../../model/problem.js";
import { meetsNeeds } from "../../../model/properties.js";
import type { Method, Structure } from "../../engine/method.js";
import type { Run } from "../../engine/run.js";
import { subSolve } from "../../engine/sub-solve.js";
import { presolveSets } from "../../presolve/presolve.js";
import { runBranchAndCut } from "../proof/branch-and-cut.js";

/** With fewer sets, the whole tree is as quick. */
export const MIN_SETS_FOR_CORES = 100;
const FIRST_SIZE = 60;
/** The work that one core may take. Sizes follow what the tree manages within it. */
const ALLOWANCE = 2e7;
const GROWTH = 1.25;
const SHRINKING = 0.8;

export const coreSearch: Method = {
  name: "core search",
  phase: "search",
  needs: [],
  appliesTo: (structure) =>
    structure.problem.setCount >= MIN_SETS_FOR_CORES && (structure.hasFewNeeds || suitsCores(structure)),
  start: (problem, run) => searchCores(problem, run, FIRST_SIZE, (size) => noisyCore(problem, size, run)),
};

/** The sets that a tree is to decide, and which of the others are chosen. */
export interface Core {
  readonly freed: Int32Array;
  isChosen(j: number): boolean;
}

/** Solves one core after another. */
export function* searchCores(problem: Problem, run: Run, firstSize: number, coreOf: (size: number) => Core): Task {
  const { work } = run;
  for (let size = firstSize; ; ) {
    const { freed, isChosen } = coreOf(size);
    const required = Uint8Array.from(problem.required, (_, j) => +isChosen(j));
    const excluded = required.map((isRequired) => 1 - isRequired);
    for (const j of freed) required[j] = excluded[j] = 0;
    if (work.due(WORK.sort * problem.setCount + problem.nonzeroCount)) yield;
    const core = yield* presolveSets(assemble({ ...problem, required, excluded }, problem.coveredBy), work);
    // The core's bounds say nothing of the answers outside it.
    const { spent } = yield* subSolve(run, {
      solver: (inner) => runBranchAndCut(core, inner, () => {}),
      allowance: ALLOWANCE,
    });
    size = spent >= ALLOWANCE ? Math.max(firstSize / 2, SHRINKING * size) : Math.min(problem.setCount, GROWTH * size);
  }
}

/** Disjoint sets under named limits, and overlapping sets with unequal costs. A tree fills such limits more closely than exchanges do. */
function suitsCores({ problem, isPackingFree, isMultidimensional, isFullCover }: Structure): boolean {
  if (!isPackingFree || isMultidimensional || !meetsNeeds(problem, { needs: ["binary"] })) return false;
  return problem.disjoint ? problem.hasNamedUses : !isFullCover && !meetsNeeds(problem, { needs: ["equal costs"] });
}

/** All but `size` sets are as in the incumbent. */
function noisyCore(problem: Problem, size: number, { incumbent, random }: Run): Core {
  const { setCount, origin, usable, required } = problem;
  const { reducedCost } = incumbent.certificate;
  const best = incumbent.bestIn(problem);
  const noise = (incumbent.certificate.bound - incumbent.objective) / Math.sqrt(size);
  // What changing a set takes off the bound. It is negative where the incumbent disagrees with the reduced cost.
  const signedReducedCost = tabulate(
    setCount,
    (j) => ((best[j] >= 0 ? 1 : -1) * reducedCost[origin[j]] + noise) * random.unit(),
  );
  const optional = sortBy(
    indicesWhere(setCount, (j) => usable[j] === 1 && !required[j]),
    signedReducedCost,
  );
  // Chosen sets and the others get half of the places each, however few of one kind there are.
  const freed = [true, false].flatMap((isChosen) => [
    ...optional.filter((j) => best[j] >= 0 === isChosen).subarray(0, size / 2),
  ]);
  return { freed: Int32Array.from(freed), isChosen: (j) => best[j] >= 0 };
}
