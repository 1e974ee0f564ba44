/** Which column holds what an item takes of a capacity. Under `assign`, a table often has money beside it, and that is no load. */

import type { Context } from "../context.js";
import { isPositionHeader, suggests } from "../tables/headers.js";
import type { Mapping } from "../tables/mapping.js";
import { couldHold, LARGE_SAMPLE, type Profile, profilesOf } from "../tables/profile.js";
import { isBareCost, isLoad, isMoney, mismatchOf, shareQuantity } from "./measures.js";

/** What is needed here of a mapping that is being made. */
interface Claims extends Mapping {
  readonly context: Context;
  readonly rivals: Map<string, readonly number[]>;
  readonly open: readonly Profile[];
  has(key: string): boolean;
  isNamed(key: string): boolean;
  profile(key: string): Profile;
  assign(key: string, column: number): void;
}

export function capacityIn(knapsacks: Claims | undefined): Profile | undefined {
  return knapsacks?.has("capacity") && !knapsacks.rivals.has("capacity") ? knapsacks.profile("capacity") : undefined;
}

/** The likeliest load first, and money last. Those that cannot be compared with the capacity are left out, unless all are so. */
export function rankLoads(columns: readonly Profile[], capacity: Profile | undefined): Profile[] {
  const comparable = columns.filter((own) => !(capacity && mismatchOf(own, capacity)));
  const standing = (own: Profile): number => (isMoney(own) ? -1 : isLoad(own) ? 2 : +suggests("cost", own.header));
  return [...(comparable.length > 0 ? comparable : columns)].sort((a, b) => standing(b) - standing(a));
}

/** The columns that could be the cost, given those that a header names as it and the other amounts. */
function contenders(named: readonly Profile[], others: readonly Profile[], capacity: Profile | undefined): Profile[] {
  const matching = capacity ? [...named, ...others].filter((own) => shareQuantity(own, capacity)) : [];
  if (matching.length > 0) {
    const ranked = rankLoads(matching, capacity);
    return ranked.some((own) => named.includes(own)) ? ranked.filter((own) => named.includes(own)) : ranked;
  }
  if (!named.some(isMoney)) return [...named];
  // The model's own word yields only to a column that is plainly a load.
  const loads = others.filter((own) => (named.every(isBareCost) ? isLoad(own) : !isMoney(own)));
  return [...named, ...loads.filter((own) => !(capacity && mismatchOf(own, capacity)))];
}

/** Gives the role `cost` to the column that matches the capacity. Where money stands beside a load and nothing settles it, they become rivals. */
export function settleLoad(claims: Claims, knapsacks: Claims | undefined): void {
  const { sheet, context, kind } = claims;
  if (claims.isNamed("cost") || !context.reads("cost", sheet)) return;
  const own = claims.rivals.get("cost") ?? (claims.has("cost") ? [claims.profile("cost").column] : []);
  const named = own.map((column) => profilesOf(sheet)[column]);
  // A column that is headed by a knapsack belongs to a matrix, whatever unit that name ends in.
  const ids = knapsacks?.has("id") ? knapsacks.sheet.column(knapsacks.profile("id").column, LARGE_SAMPLE) : [];
  const others = claims.open.filter(
    (open) =>
      !named.includes(open) && couldHold("cost", open) && !isPositionHeader(open.plain) && !ids.includes(open.header),
  );
  if (named.length === 0 && kind === "items" && context.sideSheets.costs) return;
  const capacity = capacityIn(knapsacks);
  const found = contenders(named, others, capacity);
  if (found.length === 0) return;
  const columns = rankLoads(found, capacity).map(({ column }) => column);
  claims.assign("cost", columns[0]);
  if (columns.length > 1) claims.rivals.set("cost", columns);
}
