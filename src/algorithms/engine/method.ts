/** What a method of the portfolio declares about itself. */

import { sum } from "../../base/arrays.js";
import type { Task } from "../../base/work.js";
import { FEW_NEEDS } from "../../lp/relaxation/relaxation.js";
import { SETS } from "../../model/limits.js";
import type { Problem } from "../../model/problem.js";
import { type Conditional, meetsNeeds, type Property } from "../../model/properties.js";
import { denseResources } from "../../model/resources.js";
import type { Progress } from "../../model/result.js";
import type { Run } from "./run.js";

/** The structure by which methods decide whether they apply: the presolved problem, and what the first answer shows of it. */
export interface Structure {
  readonly problem: Problem;
  readonly totalProfit: number;
  readonly setsPerKnapsack: number;
  readonly isPackingHard: boolean;
  /** No set has a choice of knapsacks, so choosing the sets is all there is to do. */
  readonly isPackingFree: boolean;
  /** Few needs, whose LP is small however many sets there are, as in a reserve. */
  readonly hasFewNeeds: boolean;
  /** Knapsacks hold so few sets that their patterns can be priced. */
  readonly hasPatterns: boolean;
  /** The Lagrangian relaxation of the assignment rows is cheap enough to branch on. */
  readonly isMedian: boolean;
  /** A target needs every item: the set covering problem. */
  readonly isFullCover: boolean;
  /** Profits add up, and there is no named resource or side row for the surrogate relaxation to leave out. */
  readonly isKnapsack: boolean;
  /** One knapsack, profits that add up, and named resources that are all dense: the multidimensional knapsack problem. */
  readonly isMultidimensional: boolean;
}

export interface Method extends Conditional {
  /** The textbook name, under which `stats.methods` lists it. */
  readonly name: string;
  readonly phase: Progress["phase"];
  /** Whether it can be of use, where its `needs` are met. It must be valid wherever those are. */
  readonly appliesTo?: (structure: Structure, run: Run) => boolean;
  /** The task may end, or go on for ever. It offers its answers and bounds to the incumbent. */
  readonly start: (problem: Problem, run: Run) => Task;
}

/** What the methods for three of those structures need. */
export const NEEDS_OF_PATTERNS = ["binary", "most value", "single copies", "no group rows"] as const;
export const NEEDS_OF_MEDIAN = ["best set", "most value", "no choice of knapsack"] as const;
export const NEEDS_OF_MULTIDIMENSIONAL = ["disjoint", "most value", "one knapsack", "single copies"] as const;

/** Beyond this many sets, the pricing tables of patterns are too large. */
const MAX_SETS_FOR_PATTERNS = 1000;
/** Each level of the Lagrangian tree keeps a copy of the multipliers, so it is not grown for more items than this. */
const MAX_ITEMS_FOR_MEDIAN = 20_000;
/** The methods for a multidimensional knapsack keep a full column for each side row. */
const MAX_DENSE_SIDE_ROWS = 48;
/** With at most this many sets in a knapsack, packing is the hard part, and the surrogate bound is far too high. */
const FEW_SETS_PER_KNAPSACK = 4.5;

export function structureOf(problem: Problem, { incumbent }: Run): Structure {
  const setsPerKnapsack = incumbent.chosenCount / problem.knapsackCount;
  const has = (...needs: Property[]): boolean => meetsNeeds(problem, { needs });
  const isPackingFree = has("no choice of knapsack");
  const isPackingHard = problem.knapsackCount > 1 && setsPerKnapsack <= FEW_SETS_PER_KNAPSACK;
  return {
    problem,
    totalProfit: sum(problem.profit),
    setsPerKnapsack,
    isPackingFree,
    isPackingHard,
    isFullCover: has("full cover"),
    hasFewNeeds: has("additive amounts") && problem.itemCount <= FEW_NEEDS,
    hasPatterns:
      has(...NEEDS_OF_PATTERNS) &&
      (problem.disjoint || !isPackingFree) &&
      isPackingHard &&
      problem.setCount <= MAX_SETS_FOR_PATTERNS,
    isMedian: has(...NEEDS_OF_MEDIAN) && problem.itemCount <= MAX_ITEMS_FOR_MEDIAN,
    isKnapsack: has("disjoint", "no named resources", "no side rows"),
    isMultidimensional:
      has(...NEEDS_OF_MULTIDIMENSIONAL) &&
      problem.hasNamedUses &&
      problem.sideRows.count <= MAX_DENSE_SIDE_ROWS &&
      problem.uses.index.every((resource) => resource === SETS || denseResources(problem).placeOf[resource] >= 0),
  };
}
