/** What a method or a reduction may need of a problem. Each declares its needs, and is skipped where one is not met. */

import { largest, rowOf } from "../base/arrays.js";
import { SETS } from "./limits.js";
import type { Problem } from "./problem.js";
import { isFullCover } from "./target.js";

function isOneKnapsack({ allowed, tree }: Problem, list: number): boolean {
  return list >= 0 && allowed[list].length === 1 && rowOf(tree.members, allowed[list][0]).length === 1;
}

/** Each names the coverages or objectives that have it, so a new one has none until it is added here. */
const PROPERTIES = {
  /** An item earns all its profit from any one of its sets. */
  binary: ({ coverage }) => coverage === "any",
  /** An item earns what its best set gives it. */
  "best set": ({ coverage }) => coverage === "best",
  /** The amounts of an item's sets add up towards its need. */
  "additive amounts": ({ coverage }) => coverage === "proportional" || coverage === "threshold",
  /** The LP has one row for each item, which is so unless an item earns what its best set gives it. */
  "one row for each item": ({ coverage }) => ["any", "proportional", "threshold"].includes(coverage),
  /** The value of a selection is the sum of its sets' profits. This implies `binary`. */
  disjoint: ({ disjoint }) => disjoint,
  overlapping: ({ disjoint }) => !disjoint,
  "most value": ({ objective }) => objective === "mostValue",
  "least cost": ({ objective }) => objective === "leastCost",
  /** The target needs every item. */
  "full cover": isFullCover,
  /** No set has a lock, so every subset of an answer keeps the side rows, and so does every superset. */
  "no side rows": ({ sideRows }) => sideRows.count === 0,
  /** It does not matter which items earn the value. */
  "no group rows": ({ groupRows }) => groupRows === null,
  "one knapsack": ({ knapsackCount }) => knapsackCount === 1,
  /** Choosing the sets is all there is to do. */
  "no choice of knapsack": (problem) =>
    problem.knapsackCount === 1 || problem.access.every((list) => isOneKnapsack(problem, list)),
  "equal costs": ({ cost }) => cost.every((setCost) => setCost === cost[0]),
  /** Only cost and the number of sets are limited. */
  "no named resources": ({ hasNamedUses }) => !hasNamedUses,
  /** No set stands for several copies of an item, or counts as several towards `maxSets`. */
  "single copies": ({ copies, uses }) =>
    largest(copies) <= 1 && uses.amount.every((amount, e) => uses.index[e] !== SETS || amount <= 1),
  /** The scaled costs and uses are exactly the caller's, so comparing them compares the caller's. */
  "exact uses": ({ hasRoundedUses }) => !hasRoundedUses,
} satisfies Record<string, (problem: Problem) => boolean>;

export type Property = keyof typeof PROPERTIES;

/** Something that is valid only for some problems. */
export interface Conditional {
  readonly needs: readonly Property[];
}

export function meetsNeeds(problem: Problem, { needs }: Conditional): boolean {
  return needs.every((property) => PROPERTIES[property](problem));
}
