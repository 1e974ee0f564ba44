/** What a method of the portfolio declares about itself. */

import { largest, rowOf, sum } from "../../base/arrays.js";
import type { Task } from "../../base/work.js";
import { SETS } from "../../model/limits.js";
import type { ObjectiveName } from "../../model/objective.js";
import type { Problem } from "../../model/problem.js";
import { denseResources } from "../../model/resources.js";
import type { Progress } from "../../model/result.js";
import { isFullCover } from "../../model/target.js";
import type { Run } from "./run.js";

/** The structure by which methods decide whether they apply: the presolved problem, and what the first answer shows of it. */
export interface Structure {
  readonly problem: Problem;
  readonly totalProfit: number;
  readonly setsPerKnapsack: number;
  readonly isPackingHard: boolean;
  /** No set has a choice of knapsacks, so choosing the sets is all there is to do. */
  readonly isPackingFree: boolean;
  /** A target needs every item: the set covering problem. */
  readonly isFullCover: boolean;
  /** One knapsack, profits that add up, and named resources that are all dense: the multidimensional knapsack problem. */
  readonly isMultidimensional: boolean;
}

export interface Method {
  /** The textbook name, under which `stats.methods` lists it. */
  readonly name: string;
  readonly phase: Progress["phase"];
  /** The objectives for which it has been shown to be valid. It is skipped for all others. */
  readonly objectives: readonly ObjectiveName[];
  readonly appliesTo: (structure: Structure, run: Run) => boolean;
  /** Methods get work in proportion to this, which is asked before every turn. With 0, a method waits. */
  readonly weight: (structure: Structure, run: Run) => number;
  /** The task may end, or go on for ever. It offers its answers and bounds to the incumbent. */
  readonly start: (problem: Problem, run: Run) => Task;
}

/** The scale of scheduling weights. */
export const WEIGHT = {
  /** The other methods should hardly start before it is done. */
  exclusive: 100,
  /** It will probably end the run, and soon. */
  decisive: 4,
  /** It is the best hope for this kind of instance. */
  leading: 2.5,
  main: 1,
  helping: 0.25,
  minor: 0.1,
  /** Just enough that it ends in time if it can. */
  token: 0.025,
} as const;

/** Within this much work, exchanges or a small tree solve an easy packing, so column generation waits until then. */
const OPENING = { min: 3e6, perSet: 3e4 } as const;

export const isOpening = ({ work, problem }: Run): boolean =>
  work.done < Math.max(OPENING.min, OPENING.perSet * problem.setCount);

/** With at most this many sets in a knapsack, packing is the hard part, and the surrogate bound is far too high. */
const FEW_SETS_PER_KNAPSACK = 4.5;

function isOneKnapsack({ allowed, tree }: Problem, list: number): boolean {
  return list >= 0 && allowed[list].length === 1 && rowOf(tree.members, allowed[list][0]).length === 1;
}

export function structureOf(problem: Problem, { incumbent }: Run): Structure {
  const setsPerKnapsack = incumbent.chosenCount / problem.knapsackCount;
  return {
    problem,
    totalProfit: sum(problem.profit),
    setsPerKnapsack,
    isPackingFree: problem.knapsackCount === 1 || problem.access.every((list) => isOneKnapsack(problem, list)),
    isFullCover: isFullCover(problem),
    isPackingHard: problem.knapsackCount > 1 && setsPerKnapsack <= FEW_SETS_PER_KNAPSACK,
    isMultidimensional:
      problem.target === null &&
      problem.knapsackCount === 1 &&
      problem.disjoint &&
      problem.hasNamedUses &&
      largest(problem.copies) === 1 &&
      problem.uses.index.every((resource) => resource === SETS || denseResources(problem).placeOf[resource] >= 0),
  };
}
