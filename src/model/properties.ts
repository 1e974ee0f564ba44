/** What a method or a reduction may need of a problem. Each declares its needs, and is skipped where one is not met. */

import type { Problem } from "./problem.js";
import { isFullCover } from "./target.js";

const PROPERTIES = {
  /** An item earns all its profit from any one of its sets. */
  binary: ({ coverage }) => coverage === "any",
  /** An item earns what its best set gives it. */
  "best set": ({ coverage }) => coverage === "best",
  /** The amounts of an item's sets add up towards its need. */
  needs: ({ coverage }) => coverage === "proportional" || coverage === "threshold",
  /** The LP has one row for each item, which is so unless an item earns what its best set gives it. */
  "one row for each item": ({ coverage }) => coverage !== "best",
  /** A set gains no more when other sets are added. */
  submodular: ({ coverage }) => coverage !== "threshold",
  /** The value of a selection is the sum of its sets' profits. This implies `binary`. */
  disjoint: ({ disjoint }) => disjoint,
  overlapping: ({ disjoint }) => !disjoint,
  "most value": ({ objective }) => objective === "mostValue",
  "least cost": ({ objective }) => objective === "leastCost",
  /** The target needs every item. */
  "full cover": isFullCover,
  /** No set has a lock, so every subset of an answer keeps the rows, and so does every superset. */
  "no side rows": ({ sideRows }) => sideRows.count === 0,
  /** The scaled costs and uses are exactly the caller's, so comparing them compares the caller's. */
  "exact uses": ({ hasRoundedUses }) => !hasRoundedUses,
  /** The same for the profits. */
  "exact profits": ({ profitScale }) => !profitScale.isRounded,
} satisfies Record<string, (problem: Problem) => boolean>;

export type Property = keyof typeof PROPERTIES;

/** Something that is valid only for some problems. */
export interface Conditional {
  readonly needs: readonly Property[];
}

export function meetsNeeds(problem: Problem, { needs }: Conditional): boolean {
  return needs.every((property) => PROPERTIES[property](problem));
}
